//! The lines of a reply, with as much of their meaning as shows before the data is found.

use crate::common::scan::{Span, closing_quote, find, find_unquoted};
use crate::error::invisible::{is_invisible, is_zero_width};
use crate::toon::syntax::quoting::is_bare_key;

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Without its line feed.
    pub span: Span,
    /// The white space and invisible characters before the content.
    pub indentation: &'a str,
    pub content: &'a str,
    /// Whether it is an indented row that a header above calls for. A row can start with anything,
    /// so nothing in one is a fence or a tag.
    pub is_row: bool,
}

impl<'a> Line<'a> {
    fn new(reply: &'a str, span: Span, is_indentation: fn(char) -> bool) -> Self {
        let text = span.of(reply);
        let text = text.strip_suffix('\r').unwrap_or(text).trim_end_matches(' ');
        let content = text.trim_start_matches(is_indentation);
        Self { span, indentation: &text[..text.len() - content.len()], content, is_row: false }
    }

    pub fn content_span(&self) -> Span {
        let start = self.span.start + self.indentation.len();
        Span::new(start, start + self.content.len())
    }

    pub fn is_blank(&self) -> bool {
        self.content.is_empty()
    }

    /// Whether it is neither blank nor a comment.
    pub fn has_content(&self) -> bool {
        !self.is_blank() && !self.content.starts_with('#')
    }

    pub fn margin(&self) -> usize {
        self.indentation.chars().filter(|&c| !is_zero_width(c)).count()
    }

    /// Whether it can hardly be prose, which starts with a capital.
    pub fn is_surely_data(&self) -> bool {
        self.is_row || is_plain_field(self.content) || is_item(self.content) && self.margin() > 0
    }

    /// Whether a writer could have written it, as far as its start shows.
    fn is_written(&self) -> bool {
        let has_bare_colon = |value: &str| !value.starts_with('"') && value.contains(':');
        let is_entry = match after_key(self.content) {
            Some(rest) => self.margin() > 0 || !rest.strip_prefix(": ").is_some_and(has_bare_colon),
            None => is_item(self.content) && self.margin() > 0,
        };
        self.is_row || is_entry && self.indentation.is_ascii()
    }
}

/// What follows the key of a field or header, if `text` starts with one as a writer spells it.
pub fn after_key(text: &str) -> Option<&str> {
    let key_len = if text.starts_with('"') {
        closing_quote(text, Span::new(1, text.len()))? + 1
    } else {
        let is_key_byte = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
        let length = text.bytes().take_while(is_key_byte).count();
        (length == 0 || is_bare_key(&text[..length])).then_some(length)?
    };
    match text.as_bytes()[key_len..] {
        [b':'] | [b':', b' ', ..] if key_len > 0 => Some(&text[key_len..]),
        [b'[', b'0'..=b'9' | b'#', ..] => Some(&text[key_len..]),
        _ => None,
    }
}

/// Whether `text` starts with a field or header that no sentence starts like.
pub fn is_plain_field(text: &str) -> bool {
    after_key(text).is_some_and(|rest| {
        let is_header = rest.starts_with('[');
        if is_header { rest.contains(':') } else { !text.starts_with(char::is_uppercase) }
    })
}

/// Whether a plain field starts right after the first `sign` in `text`.
pub fn has_field_after(text: &str, sign: &str) -> bool {
    text.split_once(sign).is_some_and(|(_, rest)| is_plain_field(rest))
}

pub fn is_item(text: &str) -> bool {
    text == "-" || text.starts_with("- ")
}

/// The count in a header, if it has one.
pub fn declared_count(header: &str) -> Option<usize> {
    let bracket = find_unquoted(header, Span::new(0, header.len()), *b"[\"");
    let inside = header.get(bracket + 1..)?.trim_start_matches('#');
    inside[..inside.bytes().take_while(u8::is_ascii_digit).count()].parse().ok()
}

/// The first line of `within` that no writer of ours could have written, blank edges aside.
pub fn first_unwritten(reply: &str, within: Span) -> Option<Line<'_>> {
    let mut blank = None;
    for (index, line) in lines(reply, within).skip_while(Line::is_blank).enumerate() {
        if line.is_blank() {
            blank = Some(line);
        } else if blank.is_some() || !line.is_written() || index == 0 && line.margin() > 0 {
            return blank.or(Some(line));
        }
    }
    None
}

/// `span` without the white space at its ends.
pub fn trimmed(reply: &str, span: Span) -> Span {
    let text = span.of(reply).trim_start();
    let start = span.end - text.len();
    Span::new(start, start + text.trim_end().len())
}

pub fn lines(reply: &str, within: Span) -> Lines<'_> {
    Lines { reply, rest: within, table: None }
}

#[derive(Clone)]
pub struct Lines<'a> {
    reply: &'a str,
    rest: Span,
    table: Option<OpenTable>,
}

#[derive(Clone, Copy)]
struct OpenTable {
    header_margin: usize,
    rows_left: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        if self.rest.start >= self.rest.end {
            return None;
        }
        let span = self.rest.until(find(self.reply, self.rest, *b"\n"));
        self.rest.start = span.end + 1;

        // A first cell may start with an invisible character, so a row's indentation is ASCII.
        let row = Line::new(self.reply, span, |c| c == ' ' || c == '\t');
        match &mut self.table {
            _ if row.is_blank() => return Some(row),
            Some(table) if table.rows_left > 0 && row.margin() > table.header_margin => {
                table.rows_left -= usize::from(row.has_content());
                return Some(Line { is_row: true, ..row });
            }
            _ => {}
        }
        let line = Line::new(self.reply, span, |c| c == ' ' || c == '\t' || is_invisible(c));
        self.table = line.content.ends_with("}:").then(|| OpenTable {
            header_margin: line.margin(),
            rows_left: declared_count(line.content).unwrap_or(usize::MAX),
        });
        Some(line)
    }
}
