//! Splits any text into pieces, for tools that need to see comments or to work on broken text.
//! `a: 1 # one` gives a word, a sign, a word and a line comment, each as a span.
//!
//! Splitting never fails: a string, annotation or block comment that is not closed reaches to the end.

use crate::common::input::bom_len;
use crate::common::scan::{Span, closing_quote, line_end};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    LineComment,
    BlockComment,
    Annotation,
    String,
    /// A name, a keyword, a number or the digits in a blob (a byte string, such as `|CA FE|`).
    Word,
    /// A bracket, a bar, a comma, a colon or any other character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub kind: Kind,
    pub span: Span,
}

impl Piece {
    pub fn is_comment(self) -> bool {
        matches!(self.kind, Kind::LineComment | Kind::BlockComment)
    }
}

/// The pieces of `text` in order. White space and a byte-order mark are left out.
pub fn pieces(text: &str) -> impl Iterator<Item = Piece> + Clone {
    let mut end = bom_len(text);
    core::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let start = text.len() - rest.len();
        let to_angle_bracket = || rest.find('>').map_or(rest.len(), |at| at + 1);
        let is_in_word = |c: char| c.is_alphanumeric() || "_.+-".contains(c);
        let (kind, length) = match rest.chars().next()? {
            '#' if rest.starts_with("#<") => (Kind::BlockComment, to_angle_bracket()),
            '#' => {
                (Kind::LineComment, text[start..line_end(text, start)].trim_end_matches('\r').len())
            }
            '<' => (Kind::Annotation, to_angle_bracket()),
            '"' => (
                Kind::String,
                closing_quote(rest, Span::new(1, rest.len())).map_or(rest.len(), |at| at + 1),
            ),
            first if is_in_word(first) => {
                (Kind::Word, rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()))
            }
            sign => (Kind::Sign, sign.len_utf8()),
        };
        end = start + length;
        Some(Piece { kind, span: Span::new(start, end) })
    })
}

/// Like [`pieces`], but a whole blob is one word, from bar to bar and with the comments inside it.
pub fn tokens(text: &str) -> impl Iterator<Item = Piece> {
    let (mut pieces, is_bar) = (pieces(text), move |piece: &Piece| piece.span.of(text) == "|");
    core::iter::from_fn(move || {
        let first = pieces.next()?;
        let last = is_bar(&first).then(|| pieces.find(is_bar)).flatten();
        Some(last.map_or(first, |last| Piece {
            kind: Kind::Word,
            span: first.span.until(last.span.end),
        }))
    })
}

/// The length of the literal (a value without its annotation) that starts `text`.
pub fn literal_len(text: &str) -> usize {
    let mut depth = 0;
    let last = tokens(text).find(|token| {
        let sign = token.span.of(text);
        depth +=
            i64::from(matches!(sign, "[" | "{" | "(")) - i64::from(matches!(sign, "]" | "}" | ")"));
        depth <= 0
    });
    last.map_or(text.len(), |last| last.span.end)
}

/// Whether a comment inside a blob looks like the text column of a hex dump, such as `#Hello#`. The
/// writer generates those, so they need not be kept.
pub fn is_dump_column(comment: &str) -> bool {
    comment.len() > 2 && comment.ends_with('#')
}
