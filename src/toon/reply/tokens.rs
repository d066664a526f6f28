//! The values on one line, as models write them: in JSON's brackets, padded, or before a comment.

use crate::common::number::Numeral;
use crate::common::scan::{Span, closing_quote};
use crate::error::invisible::is_invisible;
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

/// `token` up to a comment that has a space before it.
pub fn before_comment(token: &str) -> &str {
    let mut spaces = token.match_indices([' ', '\t']).map(|(at, _)| at);
    spaces.find(|&at| is_comment(&token[at + 1..])).map_or(token, |at| token[..at].trim_end())
}

/// The length of the quoted string that starts `token`, if one does.
pub fn quoted_len(token: &str) -> Option<usize> {
    token
        .starts_with('"')
        .then(|| closing_quote(token, Span::new(1, token.len())))?
        .map(|close| close + 1)
}

/// For each colon in `text` that could follow a key: what stands before that key, and the key. In
/// `Kim, age: 30` these are `Kim, ` and `age`.
pub fn keys_inside(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split(':').zip(text.split(':').skip(1)).filter_map(|(before, after)| {
        let is_header = before.ends_with([']', '}']);
        let before = before.rsplit_once('[').filter(|_| is_header).map_or(before, |(key, _)| key);
        let before = before.trim_end_matches('*');
        let lead = before.trim_end_matches(|c| is_word_character(c) || is_invisible(c));
        // After a written `\n`, the `n` is no part of the key.
        let key_start =
            lead.len() + usize::from(lead.ends_with('\\') && before[lead.len()..].starts_with('n'));
        (after.is_empty() || after.starts_with(' ') || lead.ends_with([' ', ',', ';']))
            .then(|| before.split_at(key_start))
    })
}

/// Whether `text` seems to hold a field even though no target tells the names, as `Kim, age: 30` and
/// `name: Kim` do.
pub fn has_field_of_any_name(text: &str) -> bool {
    keys_inside(text).any(|(lead, key)| {
        let is_set_apart = lead.ends_with(", ")
            || lead.ends_with("\\n")
            || lead.is_empty() && text.starts_with(key);
        is_set_apart && key.starts_with(char::is_lowercase) && !matches!(key, "http" | "https")
    })
}

/// Whether `text` has a delimiter as a row has it. A comma in a sentence has a space after it.
pub fn has_cells(text: &str) -> bool {
    text.contains(['|', '\t']) || text.split(',').skip(1).any(|rest| !rest.starts_with(' '))
}

/// Whether the only item of a list may be several, as `a; b` and `a | b` may.
pub fn has_other_separator(item: &str) -> bool {
    !item.starts_with('"') && item.contains([';', '|', '\t', '，', '、', '；'])
}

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

/// The items of a list as JSON, YAML and Python write it on one line.
#[derive(Clone, Copy)]
pub struct Items {
    rest: Span,
    delimiter: u8,
    is_balanced: bool,
}

impl Items {
    pub fn new(inside: Span, delimiter: Delimiter) -> Self {
        Self { rest: inside, delimiter: delimiter.byte(), is_balanced: true }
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

/// Watches the commas of one array for one that may be part of a string. Writers put no space after
/// a delimiter, and sentences always do.
#[derive(Default)]
pub struct Commas {
    /// The first two bare strings that have a comma and a space between them.
    padded: Option<Span>,
    has_tight: bool,
    has_padded: bool,
    /// The first two tokens that share a pair of brackets or typographic quotes.
    torn: Option<Span>,
    /// The first token with the quotes or bullet of another notation, as in `'Kim', 30` or `* Kim, 30`.
    decorated: Option<Span>,
}

impl Commas {
    pub fn watch(&mut self, text: &str, tokens: impl Iterator<Item = Span> + Clone) {
        for (left, right) in tokens.clone().zip(tokens.skip(1)) {
            let is_bare_string = |token: &str| !token.starts_with('"') && !is_literal(token);
            let is_padded = right.start > left.end + 1;
            let both = left.until(right.end);
            self.has_tight |= !is_padded;
            self.has_padded |= is_padded;
            if is_padded && is_bare_string(left.of(text)) && is_bare_string(right.of(text)) {
                self.padded.get_or_insert(both);
            }
            let is_decorated = |token: &Span| {
                ["'", "‘", "“", "`", "* ", "+ ", "• "]
                    .iter()
                    .any(|sign| token.of(text).starts_with(sign))
            };
            self.decorated = self
                .decorated
                .or([left, right].into_iter().find(is_decorated).filter(|_| is_padded));
            let is_left_open = |[opener, closer]: [char; 2]| {
                left.of(text).strip_prefix(opener).is_some_and(|rest| !rest.contains(closer))
            };
            let has_open_quote = [['“', '”'], ['‘', '’'], ['\'', '\''], ['(', ')'], ['`', '`']]
                .into_iter()
                .any(is_left_open);
            if is_padded && has_open_quote || [['[', ']'], ['{', '}']].into_iter().any(is_left_open)
            {
                self.torn.get_or_insert(both);
            }
        }
    }

    /// Two values that may be one, where a count, columns or brackets confirm the number of values.
    /// A space after every comma is then only a habit.
    pub fn suspect_if_counted(&self) -> Option<Span> {
        self.torn.or(self.padded.filter(|_| self.has_tight))
    }

    /// The same where nothing confirms their number.
    pub fn suspect(&self) -> Option<Span> {
        self.torn.or(self.padded)
    }

    /// A token that no writer has written, and that may have more than its value in it.
    pub fn decorated(&self) -> Option<Span> {
        self.decorated
    }

    /// Whether some commas have a space after them and others do not, as in `12,500, 13,750`.
    pub fn are_mixed(&self) -> bool {
        self.has_tight && self.has_padded
    }
}
