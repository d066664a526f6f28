//! Finds the mistake behind an error that shows only further down: a quote or a bracket that is left
//! open, or a `#` that has turned a value into a comment. It takes the parser's error and the text, and
//! gives an error at that mistake.

use alloc::format;
use alloc::vec::Vec;

use serde::de::IgnoredAny;

use super::pieces::{Kind, Piece, pieces};
use crate::common::hints;
use crate::common::scan::{Span, unterminated};
use crate::error::{Error, ErrorKind, Excerpt, error};

/// The error for such a mistake before `error`, or `error` itself if there is none. An open quote is
/// looked for first, then a comment in place of a value, then an open bracket.
#[cold]
pub fn explain(error: Error, text: &str) -> Error {
    let is_final =
        error.line().is_some() || matches!(error.kind(), ErrorKind::DepthLimit | ErrorKind::Io);
    let Some(span) = error.span().filter(|_| !is_final) else { return error };
    // A cause must start at or before `reach`. An error at an opening bracket concerns the whole
    // container, so its cause can be anywhere after it too.
    let reach =
        if text[span.start..].starts_with(['{', '[', '(']) { text.len() } else { span.start };
    let is_syntax =
        !matches!(error.kind(), ErrorKind::Data | ErrorKind::OutOfRange | ErrorKind::DuplicateKey);
    let cause = open_quote(text, reach).or_else(|| {
        value_as_comment(text, reach).filter(|_| is_syntax || !has_enough_closers(text))
    });
    // A bracket that the parser has refused, as in `{a[b: 1}`, was never open.
    let is_refused = |cause: &Error| {
        error.kind() != ErrorKind::UnexpectedEnd && is_syntax && cause.span() == error.span()
    };
    let cause = cause.or_else(|| open_bracket(text, reach).filter(|cause| !is_refused(cause)));
    match cause {
        Some(cause)
            if cause.span() == error.span()
                && cause.kind() == error.kind()
                && cause.hint().is_none() =>
        {
            error
        }
        Some(cause) => with_path(cause, text),
        None => error,
    }
}

/// Gives `cause` its own path, which is where reading stands if the text turns invalid at that place.
fn with_path(cause: Error, text: &str) -> Error {
    let before = &text[..cause.span().map_or(0, |span| span.start)];
    match crate::rod::from_str::<IgnoredAny>(&format!("{before}!")) {
        Err(there) if there.kind() != ErrorKind::DepthLimit => cause.with_path_of(&there),
        _ => cause,
    }
}

/// Finds a string whose closing quote is missing.
///
/// In `{a: "x, b: "y"}` the first string ends at the quote that should open `"y"`. That shows in two
/// ways: no comma, colon or bracket follows the string, and the string ends as text before a value does
/// or runs over a line break or comment.
fn open_quote(text: &str, reach: usize) -> Option<Error> {
    let is_open = |piece: &Piece| {
        let content = piece.span.of(text).strip_suffix('"').unwrap_or_default();
        let next = text[piece.span.end..].trim_start_matches([' ', '\t']).chars().next();
        let is_followed_well = next.is_none_or(|next| ",:]})\r\n".contains(next));
        let is_colour = next == Some('#') && text[piece.span.end..].starts_with('#');
        let ends_before_value = content.trim_end().ends_with([':', ',', '[', '(']);
        let swallows_more = content.contains('\n') || content.contains(", #");
        piece.kind == Kind::String
            && (is_colour || next != Some('#'))
            && if is_followed_well {
                false
            } else {
                ends_before_value || swallows_more && next != Some('"')
            }
    };
    let string = pieces(text).take_while(|piece| piece.span.start <= reach).find(is_open)?;
    let line = Span::rest_of_line(text, string.span.start);
    let hint = hints::for_open_string(line.of(text)).unwrap_or("end this string with `\"`");
    Some(unterminated(line.of(text)).with_hint(hint).at(line))
}

/// Whether a comment is a colour such as `#EBDBB2`, with nothing, a comma or a closing bracket after
/// it.
pub fn is_colour(comment: &str) -> bool {
    let rest = comment[1..].trim_start_matches(|c: char| c.is_ascii_hexdigit());
    matches!(comment.len() - rest.len() - 1, 3 | 4 | 6 | 8)
        && (rest.trim_end().is_empty() || rest.starts_with([',', ']', '}', ')']))
}

/// Finds a comment that stands where a value is expected and has no space after its `#`, as in
/// `channel: #general`.
fn value_as_comment(text: &str, reach: usize) -> Option<Error> {
    let before = || pieces(text).take_while(|piece| piece.span.start <= reach);
    let is_value = |(previous, piece): &(Piece, Piece)| {
        let (sign, comment) = (previous.span.of(text), piece.span.of(text));
        let is_on_its_line = !text[previous.span.end..piece.span.start].contains('\n');
        piece.kind == Kind::LineComment
            && (sign == ":" && is_on_its_line && comment[1..].starts_with(char::is_alphanumeric)
                || sign == "[" && is_on_its_line && is_colour(comment))
    };
    let (_, comment) = before().zip(before().skip(1)).find(is_value)?;
    let word = comment.span.of(text).split([',', ' ', ']', '}', ')']).next().unwrap_or_default();
    let error = error!(Syntax, "`{}` starts a comment, where a value is expected", Excerpt(word));
    Some(
        error
            .with_hint(format!("a string takes double quotes: write `\"{}\"`", Excerpt(word)))
            .at(comment.span.until(comment.span.start + word.len())),
    )
}

/// The span and byte of each bracket that is outside strings, comments and annotations.
fn brackets(text: &str) -> impl Iterator<Item = (Span, u8)> {
    let signs = pieces(text)
        .filter(|piece| piece.kind == Kind::Sign)
        .map(|piece| (piece.span, text.as_bytes()[piece.span.start]));
    signs.filter(|(_, sign)| b"[]{}()".contains(sign))
}

/// Whether the text has at least as many closing brackets as opening ones. Their kinds are not
/// compared.
fn has_enough_closers(text: &str) -> bool {
    brackets(text).map(|(_, sign)| if b"[{(".contains(&sign) { 1 } else { -1 }).sum::<i64>() <= 0
}

/// If a closing bracket is missing, finds the opening bracket that lacks it. That is the first one
/// whose apparent closing bracket is of another kind, or starts a line that is indented less than the
/// opening bracket's line.
fn open_bracket(text: &str, reach: usize) -> Option<Error> {
    if has_enough_closers(text) {
        return None;
    }
    let (mut open, mut line_start, mut scanned) = (Vec::new(), 0, 0);
    let mut margin = text.len() - text.trim_start_matches([' ', '\t']).len();
    for (span, sign) in brackets(text) {
        if let Some(feed) = text[scanned..span.start].rfind('\n') {
            line_start = scanned + feed + 1;
            margin =
                text[line_start..].len() - text[line_start..].trim_start_matches([' ', '\t']).len();
        }
        scanned = span.start;
        let closer = match sign {
            b'[' => b']',
            b'{' => b'}',
            b'(' => b')',
            _ => {
                let (opener, closer, opener_margin): (Span, u8, usize) = open.pop()?;
                if closer != sign || span.start == line_start + margin && margin < opener_margin {
                    let error = error!(UnexpectedEnd, "this `{}` is never closed", opener.of(text))
                        .at(opener);
                    let hint = format!("write `{}` after its last item", char::from(closer));
                    let error =
                        if closer == sign { error } else { error.with_kind(ErrorKind::Syntax) };
                    return (opener.start <= reach).then(|| error.with_hint(hint));
                }
                continue;
            }
        };
        open.push((span, closer, margin));
    }
    None
}
