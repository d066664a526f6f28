//! Decides whether a string or key needs quotes (§7.2, §7.3), and appends it to the output with them or
//! without. `Ada` stays bare, while `"true"`, `"42"` and `"a: b"` need quotes.

use alloc::string::String;

use crate::common::number::Numeral;
use crate::common::output::push_escaped;
use crate::common::scan::{Block, Classes, has_any, has_any_each, is_js_space};
use crate::toon::{Delimiter, Spec};

/// The rules for one version and delimiter.
#[derive(Clone, Copy)]
pub struct Quoting {
    delimiter: u8,
    /// Before version 4, control characters without a short escape are left as they are, and any
    /// Unicode white space at the edges of a string needs quotes.
    has_v4_syntax: bool,
    /// Whether these are the default rules, of version 4 with commas.
    is_usual: bool,
}

/// Whether a string is written with quotes, and with escapes between them.
pub enum Spelling {
    /// `Ada`
    Bare,
    /// `"09:30"`
    Quoted,
    /// `"say \"yes\""`
    Escaped,
}

impl Quoting {
    pub fn new(spec: Spec, delimiter: Delimiter) -> Self {
        let has_v4_syntax = spec.has_v4_syntax();
        let is_usual = has_v4_syntax && delimiter == Delimiter::Comma;
        Self { delimiter: delimiter.byte(), has_v4_syntax, is_usual }
    }

    /// How a string is written, if the fast path can tell, as it can for most strings. `None` leaves the
    /// answer to [`needs_quotes`](Self::needs_quotes).
    #[inline(always)]
    pub fn try_spelling(&self, text: &str) -> Option<Spelling> {
        /// The bytes that may start a number, a list item, a comment, padding or a byte order mark.
        static ODD_STARTS: Classes = Classes::EMPTY.with(1, b" +-#\xEF").with_range(1, b'0', b'9');
        let (&first, &last) = (text.as_bytes().first()?, text.as_bytes().last()?);
        let [has_escape, is_structural] =
            has_any_each(text, |block| [block.escapable(), structural(block, b',')]);
        if has_escape || is_structural {
            let spelling = if has_escape { Spelling::Escaped } else { Spelling::Quoted };
            return self.is_usual.then_some(spelling);
        }
        let is_plain = ODD_STARTS.of(first) == 0
            && last != b' '
            && !is_literal(text)
            && (self.is_usual || self.delimiter != b'|' && (first | last).is_ascii());
        is_plain.then_some(Spelling::Bare)
    }

    pub fn push_string(self, out: &mut String, text: &str) {
        if self.needs_quotes(text) { self.push_quoted(out, text) } else { out.push_str(text) }
    }

    /// Appends the delimiter. The mask shows the compiler that it is ASCII, which removes the code for a
    /// character of several bytes.
    #[inline]
    pub fn push_delimiter(self, out: &mut String) {
        out.push(char::from(self.delimiter & 0x7F));
    }

    pub fn push_key(self, out: &mut String, key: &str) {
        if is_bare_key(key) {
            out.push_str(key);
        } else {
            self.push_quoted(out, key);
        }
    }

    pub fn needs_quotes(self, text: &str) -> bool {
        let [may_need_escape, is_structural] =
            has_any_each(text, |block| [block.escapable(), structural(block, self.delimiter)]);
        is_structural
            || may_need_escape && text.bytes().any(|byte| self.needs_escape(byte))
            || self.is_ambiguous(text)
    }

    #[inline(never)]
    pub fn push_quoted(self, out: &mut String, text: &str) {
        out.push('"');
        push_escaped(out, text, |byte| self.needs_escape(byte));
        out.push('"');
    }

    #[inline]
    fn needs_escape(self, byte: u8) -> bool {
        matches!(byte, b'"' | b'\\' | b'\n' | b'\r' | b'\t') || byte < b' ' && self.has_v4_syntax
    }

    /// Whether `text` without quotes would read as another type, lose white space at its ends, or start a
    /// list item or a comment.
    #[inline]
    fn is_ambiguous(self, text: &str) -> bool {
        match text.as_bytes() {
            [] | [b' ' | b'-' | b'#', ..] | [.., b' '] | b"true" | b"false" | b"null" => true,
            [b'+' | b'0'..=b'9', ..] if is_number(text) => true,
            _ => !self.has_v4_syntax && has_unicode_padding(text),
        }
    }
}

/// One bit for each byte of `block` that is a colon, bracket, brace or the delimiter. `lowercase` turns
/// brackets into braces.
#[inline(always)]
fn structural(block: Block, delimiter: u8) -> u32 {
    block.any_of([b':', delimiter]) | block.lowercase().any_of(*b"{}")
}

/// Whether `text` is `true`, `false` or `null`. The first four bytes are tested before the length, so
/// that other words of four or five letters take the same branch as any other string.
#[inline(always)]
fn is_literal(text: &str) -> bool {
    text.as_bytes().first_chunk().is_some_and(|start| [b"true", b"fals", b"null"].contains(&start))
        && matches!(text, "true" | "false" | "null")
}

fn is_number(text: &str) -> bool {
    Numeral::parse(text).is_some()
}

fn has_unicode_padding(text: &str) -> bool {
    text.starts_with(is_js_space) || text.ends_with(is_js_space)
}

/// Whether a key needs no quotes: it matches `[A-Za-z_][A-Za-z0-9_.]*`.
#[inline]
pub fn is_bare_key(key: &str) -> bool {
    !matches!(key.as_bytes(), [] | [b'.' | b'0'..=b'9', ..])
        && !has_any(key, |block| block.non_word() & block.other_than(b'.'))
}

/// Whether each part of a dotted key is an `IdentifierSegment`, which version 3 folds and expands.
pub fn is_path(key: &str) -> bool {
    key.split('.').all(is_bare_key)
}
