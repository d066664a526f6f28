//! The values on one line, as models write them: in JSON's brackets, padded, or before a comment.

use super::foreign::is_literal;
use crate::common::scan::{Span, closing_quote};
use crate::toon::syntax::line::Cells;

/// What stands between the brackets of `[a, b]`, if they are the whole of `span`.
pub fn in_brackets(text: &str, span: Span) -> Option<Span> {
    let [b'[', .., b']'] = span.bytes(text) else { return None };
    let inside = Span::new(span.start + 1, span.end - 1);
    let mut items = Items::new(inside, b',');
    while items.next(text).is_some() {}
    items.is_balanced.then_some(inside)
}

/// The items of a list as JSON, YAML and Python write it on one line.
#[derive(Clone, Copy)]
pub struct Items {
    rest: Span,
    delimiter: u8,
    is_balanced: bool,
}

impl Items {
    pub fn new(inside: Span, delimiter: u8) -> Self {
        Self { rest: inside, delimiter, is_balanced: true }
    }

    /// A delimiter after the last item is allowed.
    pub fn next(&mut self, text: &str) -> Option<Span> {
        let rest = Some(self.rest.trim_start_spaces(text)).filter(|rest| !rest.is_empty())?;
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

/// The next apostrophe, if it ends an item.
fn closing_apostrophe(text: &str, span: Span) -> Option<usize> {
    let at = span.start + memchr::memchr(b'\'', span.bytes(text))?;
    let after = span.from(at + 1).trim_start_spaces(text);
    matches!(after.bytes(text), [] | [b',' | b']', ..]).then_some(at)
}

pub const APOSTROPHES: &str = "took the apostrophes for quotes, but they may be part of the string";

/// The content of Python's `'text'`, if it has nothing to unescape.
pub fn in_apostrophes(text: &str, item: Span) -> Option<Span> {
    let [b'\'', inside @ .., b'\''] = item.bytes(text) else { return None };
    let is_plain = !inside.iter().any(|byte| b"'\"\\".contains(byte));
    is_plain.then(|| Span::new(item.start + 1, item.end - 1))
}

pub fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// Where a comment follows the closing quote of one of the `tokens`, the end of that token.
pub fn quote_before_comment(text: &str, mut tokens: impl Iterator<Item = Span>) -> Option<usize> {
    tokens.find_map(|token| {
        let [b'"', ..] = token.bytes(text) else { return None };
        let end = closing_quote(text, token.from(token.start + 1))? + 1;
        is_comment(token.from(end).of(text).trim_start()).then_some(end)
    })
}

pub fn cells(text: &str, span: Span, delimiter: u8) -> impl Iterator<Item = Span> + Clone {
    let mut cells = Cells::new(span, delimiter);
    core::iter::from_fn(move || cells.next(text))
}

/// Watches the commas of one array for one that may be part of a string. Writers put no space after
/// a delimiter, and sentences always do.
#[derive(Default)]
pub struct Commas {
    /// The first two words that a comma and a space part.
    padded: Option<Span>,
    has_tight: bool,
    /// The first two tokens that share a pair of brackets or foreign quotes.
    torn: Option<Span>,
}

impl Commas {
    pub fn watch(&mut self, text: &str, tokens: impl Iterator<Item = Span> + Clone) {
        for (left, right) in tokens.clone().zip(tokens.skip(1)) {
            let is_word = |token: &str| !token.starts_with('"') && !is_literal(token);
            let is_padded = right.start > left.end + 1;
            let both = left.until(right.end);
            self.has_tight |= !is_padded;
            if is_padded && is_word(left.of(text)) && is_word(right.of(text)) {
                self.padded.get_or_insert(both);
            }
            let is_left_open = |[opener, closer]: [char; 2]| {
                left.of(text).strip_prefix(opener).is_some_and(|rest| !rest.contains(closer))
            };
            let has_open_quote =
                [['“', '”'], ['‘', '’'], ['\'', '\'']].into_iter().any(is_left_open);
            if is_padded && has_open_quote || [['[', ']'], ['{', '}']].into_iter().any(is_left_open)
            {
                self.torn.get_or_insert(both);
            }
        }
    }

    /// `is_counted` says that a count or the brackets of a list vouch for evenly padded commas.
    pub fn suspect(&self, is_counted: bool) -> Option<Span> {
        self.torn.or(self.padded.filter(|_| self.has_tight || !is_counted))
    }
}
