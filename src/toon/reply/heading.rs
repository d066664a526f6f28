//! An array's header as loosely as models write it.

use crate::Result;
use crate::common::scan::{Span, find, find_unquoted};
use crate::toon::syntax::header::Header;
use crate::toon::syntax::line::{Cells, Class, classify};
use crate::toon::syntax::quoting::is_bare_key;
use crate::toon::{Delimiter, Spec};

/// What models leave between the brackets in place of a count.
const PLACEHOLDERS: &[&str] = &["", "N", "n", "<N>", "?", "*", "...", "…", "count"];

#[derive(Clone, Copy)]
pub struct Heading {
    /// All of it, and what follows on its line.
    pub line: Span,
    pub key: Span,
    pub count: Option<usize>,
    pub is_keyed: bool,
    pub delimiter: Delimiter,
    /// With its braces.
    pub fields: Option<Span>,
    /// What follows the colon.
    pub values: Span,
    /// Whether the grammar takes it as it stands.
    pub is_valid: bool,
}

impl Heading {
    /// `None` for a line that is no header. One that is beyond repair is an error.
    pub fn parse(text: &str, line: Span, spec: Spec) -> Result<Option<Self>> {
        let strict = match classify(text, line, spec) {
            Class::Header { bracket } => Some(Header::parse(text, line.from(bracket), spec)),
            _ => None,
        };
        match (Self::loosely(text, line), strict) {
            (Some(heading), Some(Ok(header))) if heading.is_tight(text, header) => {
                Ok(Some(Self { is_valid: true, ..heading }))
            }
            // Before version 4, `a[n]: 1` is a field.
            (Some(heading), None) if heading.count.is_some() && heading.fields.is_none() => {
                Ok(None)
            }
            (Some(heading), _) if heading.has_word_as_key(text) => Ok(Some(heading)),
            (_, Some(Err(error))) => Err(error),
            _ => Ok(None),
        }
    }

    fn is_tight(self, text: &str, header: Header) -> bool {
        let has_colon = self.line.until(self.values.start).of(text).trim_end().ends_with(':');
        header.delimiter == self.delimiter && has_colon && text.as_bytes()[self.key.end] == b'['
    }

    /// A repair needs more to go on than brackets in a sentence.
    fn has_word_as_key(self, text: &str) -> bool {
        let key = self.key.of(text);
        let is_word = key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
        is_word || is_bare_key(key) || key.starts_with('"') && key.ends_with('"')
    }

    fn loosely(text: &str, line: Span) -> Option<Self> {
        let mut rest = line.from(find_unquoted(text, line, *b":[{\""));
        if rest.bytes(text).starts_with(b"{") {
            // In a header that has brackets, a brace before them belongs to the key.
            let bracket = find_unquoted(text, line, *b":[\"");
            rest.start =
                if line.from(bracket).bytes(text).starts_with(b"[") { bracket } else { rest.start };
        }
        let mut heading = Self {
            line,
            key: line.until(rest.start).trim_end_spaces(text),
            count: None,
            is_keyed: false,
            delimiter: Delimiter::Comma,
            fields: None,
            values: rest,
            is_valid: false,
        };
        let has_brackets = rest.bytes(text).starts_with(b"[");
        if has_brackets {
            let close = Some(find(text, rest, *b"]")).filter(|&close| close < rest.end)?;
            heading.read_brackets(&text[rest.start + 1..close])?;
            rest = rest.from(close + 1).trim_start_spaces(text);
        }
        if rest.bytes(text).starts_with(b"{") {
            let fields = braces(text, rest)?;
            heading.read_fields(text, fields);
            rest = rest.from(fields.end).trim_start_spaces(text);
        }
        heading.values = match rest.bytes(text) {
            [b':', ..] => rest.from(rest.start + 1).trim_start_spaces(text),
            [] if heading.fields.is_some() && has_brackets => rest,
            _ => return None,
        };
        let has_values = !matches!(heading.values.bytes(text), [] | [b'#', ..]);
        let is_header = has_brackets || heading.fields.is_some() && !has_values;
        (is_header && (heading.fields.is_some() || !heading.is_keyed)).then_some(heading)
    }

    fn read_brackets(&mut self, inside: &str) -> Option<()> {
        let marked =
            [Delimiter::Tab, Delimiter::Pipe, Delimiter::Comma].into_iter().find_map(|delimiter| {
                Some((delimiter, inside.strip_suffix(char::from(delimiter.byte()))?))
            });
        let inside = marked.map_or(inside, |(_, rest)| rest);
        self.delimiter = marked.map_or(Delimiter::Comma, |(delimiter, _)| delimiter);
        self.is_keyed = inside.ends_with(':');
        let count = inside.strip_suffix(':').unwrap_or(inside).trim_matches(' ');
        let count = count.strip_prefix('#').unwrap_or(count);
        if !PLACEHOLDERS.contains(&count) {
            count.bytes().all(|byte| byte.is_ascii_digit()).then_some(())?;
            self.count = Some(count.parse().unwrap_or(usize::MAX));
        }
        Some(())
    }

    /// A field list shows its delimiter where the brackets do not.
    fn read_fields(&mut self, text: &str, fields: Span) {
        self.fields = Some(fields);
        let is_used = |delimiter: &Delimiter| Cells::new(fields, delimiter.byte()).count(text) > 1;
        if self.delimiter == Delimiter::Comma {
            self.delimiter = Delimiter::ALL.into_iter().find(is_used).unwrap_or_default();
        }
    }
}

/// From the brace that starts `span` to the one that closes it, if no colon stands between them.
fn braces(text: &str, span: Span) -> Option<Span> {
    let (mut rest, mut open) = (span, 0_usize);
    loop {
        rest.start = find_unquoted(text, rest, *b"{}:\"");
        match rest.bytes(text).first()? {
            b'{' => open += 1,
            b'}' if open == 1 => return Some(span.until(rest.start + 1)),
            b'}' => open -= 1,
            _ => return None,
        }
        rest.start += 1;
    }
}
