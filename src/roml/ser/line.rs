//! Writes a scalar on a line of its own, and chooses the line's style and whether the value has quotes.
//!
//! The choice depends on the key, the value, and whether the line's number is odd. The same entry is
//! `&port&8080` on an odd line, and `port:8080` on an even one.

use alloc::string::String;

use super::Writer;
use crate::common::number::{Numeral, plain_integer};
use crate::common::scan::byte_at;
use crate::roml::Dialect;
use crate::roml::syntax::prime::is_prime;
use crate::roml::syntax::quoting::{
    has_double_bracket, has_separator, is_ambiguous, is_special, push_quoted,
};
use crate::roml::syntax::style::Style;
use crate::roml::syntax::token::is_js_number;
use crate::roml::syntax::{EMPTY, NULL};

#[derive(Clone, Copy)]
pub enum Scalar<'a> {
    Null,
    Bool(bool),
    /// A number's digits are not here. They are printed straight into the output.
    Number(Number),
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub struct Number {
    pub is_prime: bool,
    /// Whether JavaScript would spell the number otherwise, as it would `9007199254740993`. Most styles
    /// read such digits as a string.
    pub is_wide: bool,
}

/// JavaScript's integers are exact up to here. No larger one is marked as a prime.
pub const MAX_EXACT: u64 = 1 << f64::MANTISSA_DIGITS;

impl Number {
    /// A number that is neither prime nor wide.
    pub const ORDINARY: Self = Self { is_prime: false, is_wide: false };

    /// Works out from its digits whether a number is prime and whether it is wide.
    pub fn of_digits(digits: &str, scratch: &mut String) -> Self {
        let is_prime = plain_integer(digits.as_bytes())
            .is_some_and(|value| value <= MAX_EXACT && is_prime(value));
        let is_wide =
            !Numeral::parse_json(digits).is_some_and(|numeral| is_js_number(numeral, scratch));
        Self { is_prime, is_wide }
    }
}

impl Scalar<'_> {
    #[inline]
    pub fn is_prime(self) -> bool {
        matches!(self, Self::Number(Number { is_prime: true, .. }))
    }
}

/// What the writer needs to know about a key to choose its quotes and the style of its line.
#[derive(Clone, Copy, Default)]
pub struct Label {
    pub is_quoted: bool,
    /// The style that the key's category asks for.
    keyword: Option<Style>,
    starts_with_vowel: bool,
}

impl Label {
    #[inline]
    pub fn new(key: &str, is_quoted: bool) -> Self {
        let starts_with_vowel = matches!(byte_at(key, 0) | 0x20, b'a' | b'e' | b'i' | b'o' | b'u');
        Self { is_quoted, keyword: Style::of_keyword(key.as_bytes()), starts_with_vowel }
    }
}

/// How a value appears between the signs of its style.
#[derive(Clone, Copy)]
enum Spelling<'a> {
    Bare(&'a str),
    Quoted(&'a str),
}

/// The type of a value, as far as it matters for the style that a keyword asks for.
#[derive(Clone, Copy, PartialEq)]
enum ValueType {
    String,
    BoolOrNumber,
}

impl Writer {
    /// Writes the pending key and `scalar`, and returns the sign that must end the line. The caller writes
    /// the indentation before this, and any digits and that sign after it. `is_marked` puts a `!`
    /// before the key.
    #[inline(always)]
    pub(super) fn begin_entry(&mut self, scalar: Scalar, is_marked: bool) -> &'static str {
        let (style, spelling) = match scalar {
            Scalar::Null => (self.special_style(), Spelling::Bare(NULL)),
            Scalar::Bool(value) => self.choose_for_bool(value),
            Scalar::Number(number) => (self.number_style(number), Spelling::Bare("")),
            Scalar::Text(text) if is_special(text) => {
                (self.special_style(), self.spell_special(text))
            }
            Scalar::Text(text) => self.choose_for_text(text),
        };
        // Passing the common styles as constants lets the compiler write each sign with one store.
        let suffix = match style {
            Style::Colon => self.push_key(Style::Colon, is_marked),
            Style::Ampersand => self.push_key(Style::Ampersand, is_marked),
            Style::Equals | Style::Quoted => self.push_key(Style::Equals, is_marked),
            Style::FakeComment => self.push_key(Style::FakeComment, is_marked),
            Style::DoubleColon => self.push_key(Style::DoubleColon, is_marked),
            _ => self.push_key(style, is_marked),
        };
        match spelling {
            Spelling::Bare(token) => self.out.push_str(token),
            Spelling::Quoted(text) => push_quoted(&mut self.out, text),
        }
        self.line_number += 1;
        suffix
    }

    /// Writes the pending key with the signs around it, and returns the sign that follows the value.
    #[inline(always)]
    fn push_key(&mut self, style: Style, is_marked: bool) -> &'static str {
        let [prefix, infix, suffix] = style.affixes();
        push_sign(&mut self.out, prefix);
        if is_marked {
            self.out.push('!');
        }
        self.key.push_to(&mut self.out);
        push_sign(&mut self.out, infix);
        suffix
    }

    #[inline]
    fn is_odd(&self) -> bool {
        self.line_number % 2 == 1
    }

    /// The style that the key's category asks for, such as `&` for `id`, on an odd line. This is the
    /// guide's priority 1. The reference applies it only to strings.
    #[inline]
    fn keyword_style(&self, value_type: ValueType) -> Option<Style> {
        let is_string = value_type == ValueType::String;
        let is_guide = self.dialect == Dialect::Guide;
        if !self.is_odd() || !(is_string || is_guide) {
            return None;
        }
        match self.label.keyword {
            Some(Style::Quoted) if !is_string => None,
            Some(Style::Pipes) if !is_guide => None,
            style => style,
        }
    }

    /// The style for null, the empty string and a string such as `__NULL__`. This is the guide's
    /// priority 3.
    #[inline]
    fn special_style(&self) -> Style {
        if self.is_odd() { Style::FakeComment } else { Style::Dollar }
    }

    /// How to write the empty string or a string such as `__NULL__`.
    fn spell_special<'a>(&self, text: &'a str) -> Spelling<'a> {
        match text {
            "" if self.dialect == Dialect::Guide => Spelling::Bare(EMPTY),
            "" if self.key.is_bracketed() => Spelling::Bare(""),
            _ => Spelling::Quoted(text),
        }
    }

    #[inline]
    fn choose_for_bool(&self, value: bool) -> (Style, Spelling<'static>) {
        if self.is_odd() {
            let style = self.keyword_style(ValueType::BoolOrNumber).unwrap_or(Style::Brackets);
            (style, Spelling::Bare(if value { "true" } else { "false" }))
        } else {
            (Style::Equals, Spelling::Bare(if value { "yes" } else { "no" }))
        }
    }

    #[inline]
    fn number_style(&self, number: Number) -> Style {
        // Under a technical key, such as `id`, wide digits after `&` would read as a string.
        let is_technical = self.label.keyword == Some(Style::Ampersand);
        if !self.is_odd() || number.is_wide && is_technical {
            return Style::Colon;
        }
        match self.keyword_style(ValueType::BoolOrNumber) {
            Some(style) if !number.is_wide => style,
            _ => Style::Ampersand,
        }
    }

    #[inline(always)]
    fn choose_for_text<'a>(&mut self, text: &'a str) -> (Style, Spelling<'a>) {
        let style = match self.keyword_style(ValueType::String) {
            // The reference looks for an even-line style before it looks for brackets.
            Some(Style::Brackets)
                if self.dialect == Dialect::Reference
                    && has_separator(text)
                    && !is_ambiguous(text, &mut self.scratch) =>
            {
                self.text_style(text)
            }
            Some(style) => style,
            None => self.text_style(text),
        };
        // The reference takes any line with `><` that ends in `>` for an array.
        let ends_in_bracket = match style {
            Style::Brackets => true,
            Style::FakeComment | Style::DoubleColon | Style::AtSandwich | Style::Pipes => false,
            _ => text.ends_with('>'),
        };
        let needs_quotes = style == Style::Quoted
            || is_ambiguous(text, &mut self.scratch)
            || ends_in_bracket && has_double_bracket(text);
        (style, if needs_quotes { Spelling::Quoted(text) } else { Spelling::Bare(text) })
    }

    /// The style for a string that its key's category does not decide. It depends on whether the key
    /// starts with a vowel, and on the string's length. This is the guide's priority 2.
    #[inline]
    fn text_style(&self, text: &str) -> Style {
        const LONG: usize = 10;
        let Label { starts_with_vowel, .. } = self.label;
        // The reference counts UTF-16 units, and the guide characters. In ASCII, both are bytes.
        let is_long = text.as_bytes().get(..=LONG).is_some_and(|start| {
            start.is_ascii()
                || match self.dialect {
                    Dialect::Reference => text.encode_utf16().nth(LONG).is_some(),
                    Dialect::Guide => text.chars().nth(LONG).is_some(),
                }
        });
        match (self.is_odd(), starts_with_vowel, is_long) {
            (true, true, _) => Style::Quoted,
            (true, false, true) => Style::DoubleColon,
            (true, false, false) => Style::FakeComment,
            (false, true, _) => Style::Tilde,
            (false, false, true) => Style::Hash,
            (false, false, false) => Style::Equals,
        }
    }
}

/// Appends a sign, which has at most two bytes: too few to repay a call to `memcpy`.
#[inline]
pub(super) fn push_sign(out: &mut String, sign: &str) {
    // With its length known in each arm, the copy is one store.
    match sign.len() {
        0 => {}
        1 => out.push_str(&sign[..1]),
        _ => out.push_str(&sign[..2]),
    }
}
