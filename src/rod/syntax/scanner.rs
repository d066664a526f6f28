//! Reads single tokens for the parser. It takes a text and an offset, and gives the token there,
//! checked and decoded: a string without its escapes, say, or the bytes of a blob (a byte string, such as
//! `|CA FE|`).

use alloc::string::String;
use alloc::vec::Vec;

use super::{errors, ident_len};
use crate::common::de::Text;
use crate::common::number::Numeral;
use crate::common::scan::{Span, byte_at, closing_quote, find, line_end, unterminated};
use crate::error::{Result, error};

/// An offset in a text. A method that is named after a token reads that token at the offset, and moves
/// past it. To look ahead, use a copy.
#[derive(Clone, Copy)]
pub struct Scanner<'de> {
    pub text: &'de str,
    pub at: usize,
}

impl<'de> Scanner<'de> {
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    pub fn rest(&self) -> &'de str {
        &self.text[self.at..]
    }

    /// Takes `keyword`, unless it is only the start of a longer word.
    #[inline]
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        let after = self.text.as_bytes()[self.at..].strip_prefix(keyword.as_bytes());
        let is_next = after.is_some_and(|after| {
            !matches!(after, [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_', ..])
        });
        self.at += if is_next { keyword.len() } else { 0 };
        is_next
    }

    /// Skips white space and comments, which the grammar calls `_`. Returns the byte after them.
    #[inline]
    pub fn skip_trivia(&mut self) -> Result<Option<u8>> {
        match self.peek() {
            next @ Some(b'"' | b'$'..0x80) => Ok(next),
            _ => self.skip_any_trivia().map(|()| self.peek()),
        }
    }

    /// Takes a comma or colon, and the one space that usually follows.
    #[inline]
    pub fn skip_separator(&mut self) {
        self.at += 1 + usize::from(byte_at(self.text, self.at + 1) == b' ');
    }

    #[inline(never)]
    fn skip_any_trivia(&mut self) -> Result<()> {
        loop {
            let start = self.at;
            match self.text.as_bytes()[start..] {
                [b' ' | b'\t'..=b'\r', ..] => self.at += 1,
                [b'#', b'<', ..] => drop(self.until_angle_bracket("#<", "block comment")?),
                [b'#', ..] => self.at = line_end(self.text, start),
                [0x80..=0xFF, ..] => self.at = self.text.len() - self.rest().trim_start().len(),
                _ => {}
            }
            if self.at == start {
                return Ok(());
            }
        }
    }

    /// Reads an `annotation`, and returns the text between its brackets.
    pub fn annotation(&mut self) -> Result<&'de str> {
        self.until_angle_bracket("<", "annotation")
    }

    /// Reads from `opener` to the next `>`, and returns the text between. `what` names the token in an
    /// error.
    fn until_angle_bracket(&mut self, opener: &str, what: &str) -> Result<&'de str> {
        let Some((content, _)) = self.rest()[opener.len()..].split_once('>') else {
            let error = error!(UnexpectedEnd, "unclosed {what}: no `>` follows `{opener}`");
            let is_arrow =
                self.rest().starts_with("#<") && !self.rest()[2..].starts_with(char::is_whitespace);
            let error = error.with_hint_if(is_arrow, "write `# <` for a comment of one line");
            return Err(error.at(self.at..self.at + opener.len()));
        };
        self.at += opener.len() + content.len() + 1;
        Ok(content)
    }

    /// Reads an `ident`. Returns the empty string if none starts here.
    #[inline]
    pub fn ident(&mut self) -> &'de str {
        let rest = self.rest();
        let ident = &rest[..ident_len(rest)];
        self.at += ident.len();
        ident
    }

    /// Reads an `int`, or a `float` that has digits. Returns `None` if neither starts here.
    #[inline]
    pub fn numeral(&mut self) -> Result<Option<Numeral<'de>>> {
        let Some(numeral) = Numeral::prefix(self.rest()) else { return Ok(None) };
        let span = Span::new(self.at, self.at + numeral.text().len());
        self.at = span.end;
        if numeral.has_exponent() || self.peek() == Some(b'.') {
            return Err(errors::malformed_number(numeral, span));
        }
        Ok(Some(numeral))
    }

    /// Reads a `float` that has no digits: `inf`, `+inf`, `-inf` or `nan`.
    pub fn non_finite(&mut self) -> Option<f64> {
        let spellings = [
            ("inf", f64::INFINITY),
            ("+inf", f64::INFINITY),
            ("-inf", f64::NEG_INFINITY),
            ("nan", f64::NAN),
        ];
        spellings.into_iter().find(|(keyword, _)| self.eat_keyword(keyword)).map(|(_, value)| value)
    }

    /// Reads a `string`. Its content is borrowed from the text, or built in `scratch` if it has an
    /// escape or a carriage return.
    #[inline]
    pub fn string<'a>(&mut self, scratch: &'a mut String) -> Result<Text<'de, 'a>> {
        let inside = Span::new(self.at + 1, self.text.len());
        let stop = find(self.text, inside, *b"\"\\\r");
        if self.text.as_bytes().get(stop) == Some(&b'"') {
            self.at = stop + 1;
            return Ok(Text::Borrowed(inside.until(stop).of(self.text)));
        }
        self.unescape(scratch)?;
        Ok(Text::Transient(scratch))
    }

    /// Reads a `string` into `out`, with its escapes decoded and each CRLF as LF.
    fn unescape(&mut self, out: &mut String) -> Result<()> {
        let mut rest = Span::new(self.at + 1, self.text.len());
        out.clear();
        loop {
            let stop = find(self.text, rest, *b"\"\\\r");
            out.push_str(rest.until(stop).of(self.text));
            let (character, length) = match rest.from(stop).bytes(self.text) {
                [b'"', ..] => {
                    self.at = stop + 1;
                    return Ok(());
                }
                [b'\r', b'\n', ..] | [b'\\', b'n', ..] => ('\n', 2),
                [b'\r', ..] => ('\r', 1),
                [b'\\', b'r', ..] => ('\r', 2),
                [b'\\', b'"', ..] => ('"', 2),
                [b'\\', b'\\', ..] => ('\\', 2),
                [b'\\', _, ..] => return Err(errors::invalid_escape(self.text, stop)),
                _ => {
                    let line = Span::rest_of_line(self.text, self.at);
                    return Err(unterminated(line.of(self.text)).reaching_end().at(line));
                }
            };
            out.push(character);
            rest.start = stop + length;
        }
    }

    /// Reads a `blob`, and puts its bytes in `out`.
    pub fn blob(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let open = self.at;
        self.at += 1;
        out.clear();
        while self.skip_trivia()? != Some(b'|') {
            let high = self.hex_digit(open, "two hex digits or `|`")?;
            out.push(high << 4 | self.hex_digit(open, "the second hex digit of a byte")?);
        }
        self.at += 1;
        Ok(())
    }

    /// Reads one digit of the blob whose opening bar is at `open`.
    #[inline]
    fn hex_digit(&mut self, open: usize, expected: &str) -> Result<u8> {
        let digit = self.peek().and_then(|byte| char::from(byte).to_digit(16));
        let digit = digit.ok_or_else(|| errors::expected_inside(*self, expected, open))?;
        self.at += 1;
        Ok(digit as u8)
    }

    /// The span that an error here points at: a string, a word or one character. The scanner does not
    /// move.
    pub fn token_span(&self) -> Span {
        let rest = Span::new(self.at, self.text.len());
        let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '+' | '-');
        let length = match self.rest().chars().next() {
            Some('"') => {
                closing_quote(self.text, rest.from(self.at + 1)).map_or(1, |end| end + 1 - self.at)
            }
            Some(first) if is_word(first) => {
                self.rest().find(|c| !is_word(c)).unwrap_or(rest.len())
            }
            first => first.map_or(0, char::len_utf8),
        };
        rest.until(self.at + length)
    }
}
