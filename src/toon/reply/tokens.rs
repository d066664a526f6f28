//! Splits and inspects the values on one line, which models may write as `a,b`, `[a, b]` or `a # note`.
//!
//! The functions take a piece of a line, and give the spans of its parts or say what it looks like.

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

/// Whether `phrase` has so few words that it may be a key, and not a sentence.
pub fn is_as_short_as_key(phrase: &str) -> bool {
    phrase.split_whitespace().nth(3).is_none()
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
    token
        .starts_with('"')
        .then(|| closing_quote(token, Span::new(1, token.len())))?
        .map(|close| close + 1)
}

/// The Markdown and quotes that may stand next to a key's colon, as in `**age:** 30` and `"age": 30`.
const KEY_MARKS: [char; 5] = ['*', '_', '`', '"', '\''];

/// Finds each word in `text` that could be a key because a colon follows it. Gives the text between the
/// previous colon and the word, and the word: `Kim, ` and `age` for `Kim, age: 30`.
pub fn keys_inside(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split(':').zip(text.split(':').skip(1)).filter_map(|(before, after)| {
        let is_header = before.ends_with([']', '}']);
        let before = before.rsplit_once('[').filter(|_| is_header).map_or(before, |(key, _)| key);
        let before = before.trim_end_matches(KEY_MARKS);
        let after = after.trim_start_matches(KEY_MARKS);
        let lead = before.trim_end_matches(|c| is_word_character(c) || is_invisible(c));
        // In `Kim\nage: 30` with a literal backslash, the `n` is not part of the key.
        let key_start =
            lead.len() + usize::from(lead.ends_with('\\') && before[lead.len()..].starts_with('n'));
        (after.is_empty() || after.starts_with(' ') || lead.ends_with([' ', ',', ';']))
            .then(|| before.split_at(key_start))
    })
}

/// Whether `text` seems to hold a field, as `Kim, age: 30` and `name: Kim` do. It goes by the text alone,
/// for target types that do not tell their field names.
pub fn has_field_of_any_name(text: &str) -> bool {
    keys_inside(text).any(|(lead, key)| {
        let is_set_apart = lead.ends_with(", ")
            || lead.ends_with("\\n")
            || lead.is_empty() && text.starts_with(key);
        is_set_apart && key.starts_with(char::is_lowercase) && !matches!(key, "http" | "https")
    })
}

/// Whether `text` looks like a row: it has a `|`, a tab, or a comma with no space after it. A comma in a
/// sentence is followed by a space.
pub fn has_cells(text: &str) -> bool {
    text.contains(['|', '\t']) || text.split(',').skip(1).any(|rest| !rest.starts_with(' '))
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

/// The offset of the first apostrophe in `span`, if a comma, a `]` or the end of `span` follows it.
fn closing_apostrophe(text: &str, span: Span) -> Option<usize> {
    let at = span.start + memchr::memchr(b'\'', span.bytes(text))?;
    let after = span.from(at + 1).trim_start_spaces(text);
    matches!(after.bytes(text), [] | [b',' | b']', ..]).then_some(at)
}

/// Looks for a comma in an array that may be part of a string, as in `Park, Kim,30`.
///
/// Writers put no space after a delimiter, and sentences always do. A comma with a space after it is
/// called *padded* here, and one without is *tight*.
#[derive(Default)]
pub struct CommaCheck {
    /// The first pair of unquoted strings that have a padded comma between them.
    padded: Option<Span>,
    has_tight: bool,
    has_padded: bool,
    /// The first pair of tokens whose comma is inside brackets or non-TOON quotes, as in `(a, b)`.
    split_in_brackets: Option<Span>,
    /// The first token with the quotes or bullet of another notation, as in `'Kim', 30` or `* Kim, 30`.
    decorated: Option<Span>,
}

impl CommaCheck {
    /// Inspects the commas between `tokens`, which are the cells of one row or line.
    pub fn inspect(&mut self, text: &str, tokens: impl Iterator<Item = Span> + Clone) {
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
            let has_open_quote =
                [['“', '”'], ['‘', '’'], ['\'', '\''], ['`', '`']].into_iter().any(is_left_open)
                    || !left.of(text).starts_with('"')
                        && left.of(text).rfind('(') > left.of(text).rfind(')');
            if is_padded && has_open_quote || [['[', ']'], ['{', '}']].into_iter().any(is_left_open)
            {
                self.split_in_brackets.get_or_insert(both);
            }
        }
    }

    /// Two values that may be one string, for an array whose number of values is confirmed by a count,
    /// columns or brackets. If every comma there is padded, that is only the model's habit.
    pub fn suspect_if_counted(&self) -> Option<Span> {
        self.split_in_brackets.or(self.padded.filter(|_| self.has_tight))
    }

    /// Two values that may be one string, for an array whose number of values nothing confirms.
    pub fn suspect(&self) -> Option<Span> {
        self.split_in_brackets.or(self.padded)
    }

    /// The first token next to a padded comma that starts with a bullet or a non-TOON quote, as in
    /// `'Kim', 30`. Writers do not pad commas, so that character may not be part of the value.
    pub fn decorated(&self) -> Option<Span> {
        self.decorated
    }

    /// Whether some commas have a space after them and others do not, as in `12,500, 13,750`.
    pub fn are_mixed(&self) -> bool {
        self.has_tight && self.has_padded
    }
}
