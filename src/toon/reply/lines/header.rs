//! Parses an array's header as loosely as models write it: `users[2]{name,age}:`, `users[N]:` or
//! `users{name,age}:`.
//!
//! It takes the span of a line's body, and gives a [`Header`] with the spans of the parts. The later
//! steps work from that.

use crate::common::scan::{Span, find_unquoted};
use crate::toon::reply::tokens::{cells, is_comment, is_word};
use crate::toon::syntax::header::Header as StrictHeader;
use crate::toon::syntax::line::{Class, classify};
use crate::toon::{Delimiter, Spec};

/// What models leave between the brackets in place of a count.
const NO_COUNT: &[&str] = &["", "N", "n", "<N>", "?", "*", "...", "…", "count"];

#[derive(Clone, Copy)]
pub struct Header {
    /// The whole header, and what follows it on its line.
    pub span: Span,
    pub key: Span,
    pub has_brackets: bool,
    /// The declared number of elements. `None` for `[]`, `[N]` and a header without brackets.
    pub count: Option<usize>,
    /// Whether it starts a keyed table, as `users[2:]{name,age}:` does.
    pub is_keyed: bool,
    pub delimiter: Delimiter,
    /// The names of the columns, with their braces.
    pub columns: Option<Span>,
    /// What follows the colon.
    pub values: Span,
    /// Whether the strict grammar accepts the header without a repair.
    pub is_valid: bool,
}

impl Header {
    /// Parses `span` as a header. Gives `None` if it is not one, or is beyond repair.
    pub fn parse(reply: &str, span: Span, spec: Spec) -> Option<Self> {
        let mut header = Self::parse_loosely(reply, span)?;
        let strict = match classify(reply, span, spec) {
            Class::Header { bracket } => StrictHeader::parse(reply, span.from(bracket), spec).ok(),
            // Before version 4, `a[2 ]: 1` is a field.
            _ if header.count.is_some() && header.columns.is_none() => return None,
            _ => None,
        };
        header.is_valid = strict.is_some_and(|strict| header.agrees_with(strict, reply));
        // Brackets also occur in sentences, so a malformed header counts only if its key looks like one.
        let key = header.key.of(reply);
        let has_clear_key =
            key.is_empty() || is_word(key) || key.starts_with('"') && key.ends_with('"');
        let is_short =
            header.has_brackets && key.split(' ').count() <= 3 && key.split(' ').all(is_word);
        (header.is_valid || has_clear_key || is_short && header.columns.is_some()).then_some(header)
    }

    /// Whether the strict grammar has read the header in the same way as `parse_loosely`.
    fn agrees_with(self, strict: StrictHeader, reply: &str) -> bool {
        let has_colon = self.span.until(self.values.start).of(reply).trim_end().ends_with(':');
        let is_alike =
            strict.delimiter == self.delimiter && strict.has_fields() == self.columns.is_some();
        is_alike && has_colon && reply.as_bytes()[self.key.end] == b'['
    }

    /// Splits `span` into key, brackets, columns and values. It neither checks the key nor sets
    /// `is_valid`.
    fn parse_loosely(reply: &str, span: Span) -> Option<Self> {
        let starts_with = |rest: Span, sign: char| rest.of(reply).starts_with(sign);
        // In a header that has brackets, a brace before them belongs to the key.
        let bracket = span.from(find_unquoted(reply, span, *b":[\""));
        let has_brackets = starts_with(bracket, '[');
        let mut rest =
            if has_brackets { bracket } else { span.from(find_unquoted(reply, span, *b":{\"")) };
        let mut header = Self {
            span,
            key: span.until(rest.start).trim_end_spaces(reply),
            has_brackets,
            count: None,
            is_keyed: false,
            delimiter: Delimiter::Comma,
            columns: None,
            values: rest,
            is_valid: false,
        };
        if has_brackets {
            let close = rest.start + memchr::memchr(b']', rest.bytes(reply))?;
            header.read_brackets(&reply[rest.start + 1..close])?;
            rest = rest.from(close + 1).trim_start_spaces(reply);
        }
        if starts_with(rest, '{') {
            rest = header.read_columns(reply, rest)?;
        }
        header.values = match rest.bytes(reply) {
            [b':', ..] => rest.from(rest.start + 1).trim_start_spaces(reply),
            [] if header.columns.is_some() && has_brackets => rest,
            _ => return None,
        };
        if header.columns.is_none() && starts_with(header.values, '{') {
            header.read_columns_after_colon(reply);
        }
        let has_values = !header.values.is_empty() && !is_comment(header.values.of(reply));
        let is_table =
            header.columns.is_some() && !(has_values && header.key.is_empty() && !has_brackets);
        (is_table || has_brackets && !header.is_keyed).then_some(header)
    }

    /// Reads the count, keyed marker and delimiter from the text between the brackets, such as `2:|`.
    /// Gives `None` if that text is something else.
    fn read_brackets(&mut self, inside: &str) -> Option<()> {
        let marked = |delimiter: Delimiter| {
            Some((delimiter, inside.strip_suffix(char::from(delimiter.byte()))?))
        };
        let inside = match Delimiter::ALL.into_iter().find_map(marked) {
            Some((delimiter, rest)) => {
                self.delimiter = delimiter;
                rest
            }
            None => inside,
        };
        self.is_keyed = inside.ends_with(':');
        let count = inside.strip_suffix(':').unwrap_or(inside).trim_matches(' ');
        let count = count.strip_prefix('#').unwrap_or(count);
        if !NO_COUNT.contains(&count) {
            if !count.bytes().all(|byte| byte.is_ascii_digit()) {
                return None;
            }
            self.count = Some(count.parse().unwrap_or(usize::MAX));
        }
        Some(())
    }

    /// Reads the braces that start `rest`, and returns what follows them.
    fn read_columns(&mut self, reply: &str, rest: Span) -> Option<Span> {
        let columns = braces(reply, rest)?;
        self.columns = Some(columns);
        // If the brackets declare no delimiter, the one between the column names applies.
        let is_used = |&delimiter: &Delimiter| cells(reply, columns, delimiter).nth(1).is_some();
        if self.delimiter == Delimiter::Comma {
            self.delimiter = Delimiter::ALL.into_iter().find(is_used).unwrap_or_default();
        }
        Some(rest.from(columns.end).trim_start_spaces(reply))
    }

    /// Reads `users[2]: {name,age}`. With anything after the braces, they are a value.
    fn read_columns_after_colon(&mut self, reply: &str) {
        let mut table = *self;
        let rest = table.read_columns(reply, self.values);
        if let Some(rest) = rest.filter(|rest| matches!(rest.of(reply), "" | ":")) {
            if table.columns.is_some_and(|columns| columns.len() > "{}".len()) {
                *self = Self { values: rest.from(rest.end), ..table };
            }
        }
    }
}

/// The span from the brace that starts `span` to the one that closes it. `None` if it is not closed, or
/// an unquoted colon comes first.
fn braces(reply: &str, span: Span) -> Option<Span> {
    let (mut rest, mut open) = (span, 0_usize);
    loop {
        rest.start = find_unquoted(reply, rest, *b"{}:\"");
        match rest.bytes(reply).first()? {
            b'{' => open += 1,
            b'}' if open == 1 => return Some(span.until(rest.start + 1)),
            b'}' => open -= 1,
            _ => return None,
        }
        rest.start += 1;
    }
}
