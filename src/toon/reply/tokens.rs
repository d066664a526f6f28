//! Splits and inspects the values on one line, which models may write as `a,b`, `[a, b]` or `a # note`.
//!
//! The functions take a piece of a line, and give the spans of its parts or say what it looks like.

use crate::common::number::Numeral;
use crate::common::scan::{Span, closing_quote};

use crate::toon::Delimiter;
use crate::toon::syntax::line::Cells;

pub fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.')
}

/// Whether `text` is one name, such as `due_date`, `max-age` or `owner.name`.
pub fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && text.chars().all(is_word_character)
}

/// Whether a bare token is a number, a bool or null.
pub fn is_literal(token: &str) -> bool {
    matches!(token, "true" | "false" | "null") || Numeral::parse_json(token).is_some()
}

pub fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// The part of `token` before a comment: `30` in `30 # years`. The comment must follow a space or tab.
pub fn before_comment(token: &str) -> &str {
    let mut spaces = token.match_indices([' ', '\t']).map(|(at, _)| at);
    spaces.find(|&at| is_comment(&token[at + 1..])).map_or(token, |at| token[..at].trim_end())
}

/// The length in bytes, with both quotes, of the quoted string that starts `token`, if one does.
pub fn quoted_len(token: &str) -> Option<usize> {
    if !token.starts_with('"') {
        return None;
    }
    closing_quote(token, Span::new(1, token.len())).map(|close| close + 1)
}

/// Whether `text` has the form of a row: it has a `|`, a tab, or a comma with more right after it.
pub fn has_cells(text: &str) -> bool {
    let mut after_commas = text.strip_suffix(',').unwrap_or(text).split(',').skip(1);
    text.contains(['|', '\t']) || after_commas.any(|rest| !rest.starts_with(' '))
}

/// Whether the only item of a list may be several, as `a; b` and `a | b` may.
pub fn has_other_separator(item: &str) -> bool {
    !item.starts_with('"') && item.contains([';', '|', '\t', '，', '、', '；'])
}

/// Splits `span` at each `delimiter` that is outside quotes.
pub fn cells(text: &str, span: Span, delimiter: Delimiter) -> impl Iterator<Item = Span> + Clone {
    let mut cells = Cells::new(span, delimiter.byte());
    core::iter::from_fn(move || cells.next(text))
}

/// The span between the brackets of `[a, b]`, if they are the whole of `token`.
pub fn in_brackets(token: &str) -> Option<Span> {
    let [b'[', .., b']'] = token.as_bytes() else { return None };
    let inside = Span::new(1, token.len() - 1);
    let mut items = Items::new(inside, Delimiter::Comma);
    while items.next(token).is_some() {}
    items.is_balanced.then_some(inside)
}

/// The content of Python's `'text'`, if it has nothing to unescape.
pub fn in_apostrophes(token: &str) -> Option<&str> {
    token
        .strip_prefix('\'')?
        .strip_suffix('\'')
        .filter(|inside| !inside.contains(['\'', '"', '\\']))
}

/// Splits a list that is written on one line as in JSON, YAML or Python: `1, [2, 3], 'a, b'`. A
/// delimiter inside brackets, braces or quotes does not split.
#[derive(Clone, Copy)]
pub struct Items {
    rest: Span,
    delimiter: u8,
    /// Whether every bracket and brace in the items so far has had a partner.
    is_balanced: bool,
}

impl Items {
    pub fn new(inside: Span, delimiter: Delimiter) -> Self {
        Self { rest: inside, delimiter: delimiter.byte(), is_balanced: true }
    }

    /// The span of the next item. A delimiter after the last item is allowed.
    pub fn next(&mut self, text: &str) -> Option<Span> {
        let rest = self.rest.trim_start_spaces(text);
        if rest.is_empty() {
            return None;
        }
        let (bytes, mut at, mut open) = (text.as_bytes(), rest.start, 0_usize);
        let mut starts_item = true;
        while at < rest.end && (open > 0 || bytes[at] != self.delimiter) {
            match bytes[at] {
                b'"' => at = closing_quote(text, rest.from(at + 1)).unwrap_or(rest.end - 1),
                b'\'' if starts_item => {
                    at = closing_apostrophe(text, rest.from(at + 1)).unwrap_or(at)
                }
                b'[' | b'{' => open += 1,
                b']' | b'}' if open == 0 => self.is_balanced = false,
                b']' | b'}' => open -= 1,
                _ => {}
            }
            starts_item = b"[,".contains(&bytes[at]) || starts_item && bytes[at] == b' ';
            at += 1;
        }
        self.is_balanced &= open == 0;
        self.rest = rest.from(rest.end.min(at + 1));
        Some(rest.until(at).trim_end_spaces(text))
    }

    pub fn iter(mut self, text: &str) -> impl Iterator<Item = Span> + Clone {
        core::iter::from_fn(move || self.next(text))
    }
}

/// The offset of the first apostrophe in `span`, if a comma, a `]` or the end of `span` follows it.
fn closing_apostrophe(text: &str, span: Span) -> Option<usize> {
    let at = span.start + memchr::memchr(b'\'', span.bytes(text))?;
    let after = span.from(at + 1).trim_start_spaces(text);
    matches!(after.bytes(text), [] | [b',' | b']', ..]).then_some(at)
}

/// What confirms where the values of an array end.
#[derive(Clone, Copy, PartialEq)]
pub enum Confirmation {
    /// A count or a table's columns.
    Count,
    Brackets,
    Nothing,
}

/// Looks for a comma in an array that may be part of a value, as in `Park, Kim,30`.
///
/// Writers put no space after a delimiter. A comma with a space after it is called *padded* here, and one
/// without is *tight*. Each span is that of the first two values around such a comma.
#[derive(Default)]
pub struct CommaCheck {
    has_tight: bool,
    padded: Option<Span>,
    padded_between_strings: Option<Span>,
    /// The comma is in brackets, or is padded and next to a bullet or a quote that TOON does not have.
    in_other_notation: Option<Span>,
}

impl CommaCheck {
    /// Inspects the commas between `tokens`, which are the cells of one row or line.
    pub fn inspect(&mut self, text: &str, tokens: impl Iterator<Item = Span> + Clone) {
        const DECORATIONS: [&str; 7] = ["'", "‘", "“", "`", "* ", "+ ", "• "];
        let is_bare_string = |token: &str| !token.starts_with('"') && !is_literal(token);
        let is_decorated = |token: &str| DECORATIONS.iter().any(|sign| token.starts_with(sign));
        for (left, right) in tokens.clone().zip(tokens.skip(1)) {
            let (both, is_padded) = (left.until(right.end), right.start > left.end + 1);
            let (left, right) = (left.of(text), right.of(text));
            let mut is_other = left.starts_with('[') && !left.contains(']')
                || left.starts_with('{') && !left.contains('}');
            self.has_tight |= !is_padded;
            if is_padded {
                self.padded.get_or_insert(both);
                if is_bare_string(left) && is_bare_string(right) {
                    self.padded_between_strings.get_or_insert(both);
                }
                is_other |= is_decorated(left)
                    || is_decorated(right)
                    || is_bare_string(left) && left.rfind('(') > left.rfind(')');
            }
            if is_other {
                self.in_other_notation.get_or_insert(both);
            }
        }
    }

    /// Two values that may be one. If every comma is padded and something confirms the values, the spaces
    /// are only the model's habit.
    pub fn suspect(&self, confirmation: Confirmation) -> Option<Span> {
        self.in_other_notation.or(match (confirmation, self.has_tight) {
            (Confirmation::Count, true) | (Confirmation::Nothing, false) => {
                self.padded_between_strings
            }
            (Confirmation::Brackets | Confirmation::Nothing, true) => self.padded,
            (Confirmation::Count | Confirmation::Brackets, false) => None,
        })
    }
}

/// [`CommaCheck::suspect`] for the `tokens` of one line.
pub fn suspect_comma(
    text: &str,
    tokens: impl Iterator<Item = Span> + Clone,
    confirmation: Confirmation,
) -> Option<Span> {
    let mut commas = CommaCheck::default();
    commas.inspect(text, tokens);
    commas.suspect(confirmation)
}
