//! Checks a ROD text without a target type. It gives a [`Report`] with the first error, and with
//! warnings for text that is legal but almost surely not what was meant, such as `mode: 0755`.

use serde::de::IgnoredAny;

use super::ReadOptions;
use super::syntax::causes::is_colour;
use super::syntax::ident_len;
use super::syntax::pieces::{Kind, Piece, is_dump_column, pieces};
use crate::common::hints::is_windows_path;
use crate::common::scan::Span;
use crate::error::{ErrorKind, Excerpt};
use crate::notice::{DroppedCounts, NoticeKind, Notices, Report};

/// Finds a document's first error, and warns of likely mistakes that are valid ROD.
///
/// ```
/// let report = notations::rod::validate("{\n\tport: 80, #<-- keep\n\ttls: true, # <why>\n}");
/// assert!(report.errors.is_empty() && report.warnings[0].message().contains("block comment"));
/// ```
pub fn validate(text: &str) -> Report {
    ReadOptions::new().validate(text)
}

impl ReadOptions {
    /// Like the function [`validate`], with these options.
    pub fn validate(&self, text: &str) -> Report {
        let (mut warnings, mut leftovers) = (Notices::default(), DroppedCounts::default());
        let (mut is_in_blob, has_lines) = (false, has_lines(text));
        for Piece { kind, span } in pieces(text) {
            let piece = span.of(text);
            is_in_blob ^= piece == "|";
            let is_comment = Piece { kind, span }.is_comment();
            leftovers.comments += usize::from(is_comment && !(is_in_blob && is_dump_column(piece)));
            match kind {
                Kind::LineComment => check_line_comment(text, span, &mut warnings),
                Kind::BlockComment => check_block_comment(text, span, &mut warnings),
                Kind::Annotation => check_annotation(text, span, &mut warnings),
                // The compact layout writes a line break as `\n`, so there `"C:\new"` may be just what
                // was meant. The pretty layout does not escape a lone line break.
                Kind::String if has_lines => check_string(text, span, &mut warnings),
                Kind::Word if !is_in_blob => check_number(text, span, &mut warnings),
                _ => {}
            }
        }
        if self.last_duplicate_wins {
            let strict = self.clone().last_duplicate_wins(false).from_str::<IgnoredAny>(text);
            leftovers.replaced =
                usize::from(strict.is_err_and(|error| error.kind() == ErrorKind::DuplicateKey));
        }
        Report::new(text, self.from_str::<IgnoredAny>(text).err(), warnings, leftovers)
    }
}

/// Whether the text has a line break between two pieces, as opposed to inside a string or at either
/// end.
fn has_lines(text: &str) -> bool {
    let mut previous_end = None;
    pieces(text).any(|Piece { span, .. }| {
        previous_end.replace(span.end).is_some_and(|end| text[end..span.start].contains('\n'))
    })
}

/// Warns of a colour without quotes, such as `#EBDBB2`, and of a lone carriage return, which ends no
/// comment.
fn check_line_comment(text: &str, comment: Span, warnings: &mut Notices) {
    if is_colour(comment.of(text)) && !is_dump_column(comment.of(text)) {
        let colour = Excerpt(comment.of(text).split([',', ' ']).next().unwrap_or_default());
        warnings.doubt(
            NoticeKind::Comment,
            comment,
            format_args!("`{colour}` is a comment; as a string it takes double quotes"),
        );
    }
    if let Some(at) = comment.of(text).trim_end().find('\r').map(|at| comment.start + at) {
        let rest = Excerpt(comment.from(at + 1).of(text));
        warnings.doubt(NoticeKind::LineBreak, at..at + 1, format_args!(
            "a carriage return ends no comment, so {rest:?} is part of it; end the line with LF or CRLF"
        ));
    }
}

/// Warns of a block comment that hides entries by accident. Hiding entries is often the purpose, so
/// there is a warning only if the `#<` looks like an arrow (`#<-- keep`), or the closing `>` seems to
/// belong to another comment, an annotation or a string.
fn check_block_comment(text: &str, comment: Span, warnings: &mut Notices) {
    let Some(inside) = comment.of(text)["#<".len()..].strip_suffix('>') else { return };
    let Some((_, below)) = inside.split_once('\n') else { return };
    let last_line = below.rsplit('\n').next().unwrap_or_default();
    let is_arrow = inside.starts_with(['-', '=', '<']) && !inside.ends_with(['-', '=']);
    let ends_by_chance = last_line.contains(['#', '<']) || last_line.matches('"').count() % 2 == 1;
    let is_entry = |line: &&str| {
        let code = line.split('#').next().unwrap_or_default();
        code.contains(':') || code.trim_end().ends_with(',')
    };
    if let Some(entry) = below.lines().find(is_entry).filter(|_| is_arrow || ends_by_chance) {
        let entry = Excerpt(entry.trim());
        warnings.doubt(NoticeKind::Comment, comment.until(comment.start + "#<".len()), format_args!(
            "`#<` opens a block comment up to the next `>`, which swallows `{entry}`; write `# <` for a comment of one line"
        ));
    }
}

/// Warns of an annotation that has lost its `>`, as in `a: <seconds 30, b: <bytes> 1`. Such an
/// annotation runs over a comma and a key, up to the `>` of the next annotation or of a comment on a
/// later line.
fn check_annotation(text: &str, annotation: Span, warnings: &mut Notices) {
    let inside = &annotation.of(text)[1..];
    let starts_entry = |rest: &&str| {
        let (gap, entry) = rest.split_at(rest.len() - rest.trim_start().len());
        let quoted_len = entry.strip_prefix('"').and_then(|key| Some(key.find('"')? + 2));
        let key_len = quoted_len.unwrap_or_else(|| ident_len(entry));
        let value = entry[key_len..].strip_prefix(':').filter(|_| key_len > 0).map(str::trim_start);
        value.is_some_and(|value| gap.contains('\n') || value.starts_with('<'))
            || entry.starts_with('<') && !gap.is_empty()
    };
    if let Some(entry) = inside.split(',').skip(1).find(starts_entry) {
        let entry = Excerpt(entry.trim());
        warnings.doubt(
            NoticeKind::Annotation,
            annotation.until(annotation.start + 1),
            format_args!("this annotation swallows `{entry}`; close it with `>` before its value"),
        );
    }
}

/// Warns of a Windows path such as `"C:\new"`, whose backslash is read as an escape.
fn check_string(text: &str, string: Span, warnings: &mut Notices) {
    let content = &string.of(text)[1..];
    if is_windows_path(content)
        && !content[3..].starts_with(['"'])
        && !content[3..].starts_with("r\\n")
    {
        warnings.doubt(
            NoticeKind::Scalar,
            string,
            format_args!(
                "{} has backslashes that are read as escapes; write each as `\\\\`",
                Excerpt(string.of(text))
            ),
        );
    }
}

/// Warns of a leading zero: `0755` is not octal, and `[1,000]` has two elements.
fn check_number(text: &str, word: Span, warnings: &mut Notices) {
    let [b'0', b'0'..=b'9', ..] = word.of(text).trim_start_matches(['+', '-']).as_bytes() else {
        return;
    };
    let follows_number = matches!(text.as_bytes()[..word.start], [.., b'0'..=b'9', b',']);
    let number = Excerpt(word.of(text));
    let meaning = if follows_number {
        "is a number of its own; write no comma in a number"
    } else {
        "is decimal, not octal; write it without leading zeros"
    };
    warnings.doubt(NoticeKind::Scalar, word, format_args!("`{number}` {meaning}"));
}
