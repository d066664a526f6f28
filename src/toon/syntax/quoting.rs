//! When strings and keys are quoted (§7.2, §7.3), decided in one pass over their bytes.

use alloc::string::String;

use crate::common::number::Numeral;
use crate::common::output::push_escaped;
use crate::common::scan::{Classes, is_js_space};
use crate::toon::{Delimiter, Spec};

const STRUCTURAL: u8 = 1;
/// Has an escape of two characters.
const ESCAPED: u8 = 1 << 1;
const CONTROL: u8 = 1 << 2;
const COMMA: u8 = 1 << 3;
const PIPE: u8 = 1 << 4;
const NOT_IN_KEY: u8 = 1 << 5;

static CLASSES: Classes = Classes::EMPTY
    .with(STRUCTURAL, b":[]{}")
    .with(ESCAPED, b"\"\\\n\r\t")
    .with_range(CONTROL, 0, 0x1F)
    .with(COMMA, b",")
    .with(PIPE, b"|")
    .with_non_word(NOT_IN_KEY, b"_.");

/// The rules for one version and delimiter.
#[derive(Clone, Copy)]
pub struct Quoting {
    needs_quotes: u8,
    needs_escape: u8,
    /// Before version 4, any Unicode white space at the edges of a string needs quotes.
    trims_unicode: bool,
}

impl Quoting {
    pub fn new(spec: Spec, delimiter: Delimiter) -> Self {
        let needs_escape = if spec.has_v4_syntax() { ESCAPED | CONTROL } else { ESCAPED };
        let delimiter = match delimiter {
            Delimiter::Comma => COMMA,
            Delimiter::Tab => ESCAPED,
            Delimiter::Pipe => PIPE,
        };
        let needs_quotes = STRUCTURAL | needs_escape | delimiter;
        Self { needs_quotes, needs_escape, trims_unicode: !spec.has_v4_syntax() }
    }

    #[inline]
    pub fn push_string(self, out: &mut String, text: &str) {
        let classes = CLASSES.in_text(text);
        if self.is_unsafe(text, classes) {
            self.push_classified(out, text, classes);
        } else {
            out.push_str(text);
        }
    }

    #[inline]
    pub fn push_key(self, out: &mut String, key: &str) {
        let classes = CLASSES.in_text(key);
        if is_bare_key(key, classes) {
            out.push_str(key);
        } else {
            self.push_classified(out, key, classes);
        }
    }

    pub fn needs_quotes(self, text: &str) -> bool {
        self.is_unsafe(text, CLASSES.in_text(text))
    }

    pub fn push_quoted(self, out: &mut String, text: &str) {
        self.push_classified(out, text, CLASSES.in_text(text));
    }

    fn push_classified(self, out: &mut String, text: &str, classes: u8) {
        out.push('"');
        if classes & self.needs_escape == 0 {
            out.push_str(text);
        } else {
            push_escaped(out, text, |byte| CLASSES.of(byte) & self.needs_escape != 0);
        }
        out.push('"');
    }

    #[inline]
    fn is_unsafe(self, text: &str, classes: u8) -> bool {
        classes & self.needs_quotes != 0
            || match text.as_bytes() {
                [] | [b' ' | b'-' | b'#', ..] | [.., b' '] | b"true" | b"false" | b"null" => true,
                [b'+' | b'0'..=b'9', ..] if Numeral::parse(text).is_some() => true,
                _ => self.trims_unicode && text.trim_matches(is_js_space).len() < text.len(),
            }
    }
}

#[inline]
fn is_bare_key(key: &str, classes: u8) -> bool {
    classes & NOT_IN_KEY == 0 && !matches!(key.as_bytes(), [] | [b'.' | b'0'..=b'9', ..])
}

/// Whether each part of a dotted key is an `IdentifierSegment`, which version 3 folds and expands.
pub fn is_path(key: &str) -> bool {
    key.split('.').all(|segment| is_bare_key(segment, CLASSES.in_text(segment)))
}
