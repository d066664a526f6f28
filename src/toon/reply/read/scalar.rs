//! Reads a token as the Rust type that is wanted.
//!
//! It takes a [`Scalar`] and gives a [`Token`]. It accepts ways to write a value that TOON does not have,
//! such as `Yes` for a bool, `"+7"` for a number and `[a, b]` for an array.

use super::nulls::is_null_word;
use super::{OutlineReader, Place};
use crate::common::de::{Text, Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::{Span, plain_content};
use crate::error::Result;
use crate::error::typos::closest;
use crate::toon::Delimiter;
use crate::toon::de::number_token;
use crate::toon::reply::account::{LastValue, Repair};
use crate::toon::reply::names::only_match;
use crate::toon::reply::tokens::{
    Confirmation, Items, before_comment, has_other_separator, in_apostrophes, in_brackets,
    is_comment, is_literal, suspect_comma,
};

/// A token as it is spelled.
#[derive(Clone, Copy)]
pub struct Scalar<'a, 'de> {
    pub text: Text<'de, 'a>,
    /// The token's place in the reply. If its row is quoted whole and has escapes, this is the whole
    /// row.
    pub span: Span,
    /// Whether it is the last value of the data.
    pub is_last: bool,
    /// Whether it is an item inside another token, such as `[a, b]`.
    is_item: bool,
}

impl<'a, 'de: 'a> Scalar<'a, 'de> {
    pub fn new(text: Text<'de, 'a>, span: Span, is_last: bool) -> Self {
        Self { text, span, is_last, is_item: false }
    }

    /// The item at `part` of its text.
    pub fn item(self, part: Span) -> Self {
        let is_last = self.is_last && part.end == self.text.as_str().len();
        Self { text: self.text.part(part.into()), span: self.span_of(part), is_last, is_item: true }
    }

    /// Where a part of its text stands in the reply.
    pub fn span_of(self, part: Span) -> Span {
        match self.text {
            Text::Borrowed(_) => {
                Span::new(self.span.start + part.start, self.span.start + part.end)
            }
            Text::Transient(_) => self.span,
        }
    }
}

impl<'a, 'de> OutlineReader<'a, 'de> {
    /// Reads `scalar` as the wanted type if some spelling allows that, and otherwise by the grammar.
    pub(super) fn scalar_token(
        &mut self,
        scalar: Scalar<'a, 'de>,
        want: Want,
    ) -> Result<Token<'de, '_>> {
        let text = scalar.text.as_str();
        let variants = core::mem::take(&mut self.expected_names);
        self.note_how_read(
            scalar,
            match want {
                Want::Any | Want::Skip if is_literal(text) => LastValue::Untyped,
                Want::Any | Want::Skip | Want::Text | Want::Bytes => LastValue::BareString,
                // In `a,b` read as an array, the last item sets the final value when it is read.
                Want::Seq if in_brackets(text).is_none() => LastValue::BareString,
                _ => LastValue::Closed,
            },
        );
        if let Some(content) = in_apostrophes(text).filter(|_| scalar.is_item) {
            self.note(Repair::Decoration, scalar.span);
            return Ok(Token::Text(scalar.text.part(1..1 + content.len())));
        }
        if text == "[]" && self.options.spec.has_v4_syntax() && want != Want::Text {
            return Ok(self.start_items(scalar, Span::new(1, 1)));
        }
        if want.is_number() {
            return self.number(scalar, want);
        }
        let loose = match want {
            Want::Seq => self.loose_array(scalar),
            Want::Bool => self.loose_bool(scalar),
            Want::Variant => self.loose_variant(scalar, variants),
            _ => None,
        };
        match loose {
            Some(token) => Ok(token),
            None => self.by_grammar(scalar, want),
        }
    }

    /// Reads a token as TOON does, except that a target that wants text gets any token but null as text.
    fn by_grammar(&mut self, scalar: Scalar<'a, 'de>, want: Want) -> Result<Token<'de, '_>> {
        let text = scalar.text.as_str();
        match (text, Numeral::parse_json(text), want.is_text()) {
            ("null", ..) => Ok(Token::Null),
            ("true" | "false", _, false) => Ok(Token::Bool(text == "true")),
            (_, Some(numeral), false) => number_token(numeral, want),
            _ => self.string(scalar, want),
        }
    }

    /// Records how a token was read, if it ends the data and has no closing quote.
    pub(super) fn note_how_read(&mut self, scalar: Scalar, read_as: LastValue) {
        let last_value = &mut self.attempt.record.target.last_value;
        if scalar.is_last && *last_value == LastValue::BareString {
            *last_value = read_as;
        }
    }

    /// A token without the comment at its end. In `1 # one,2` the `#` starts no comment, since
    /// another cell follows.
    pub(super) fn without_comment(&self, scalar: Scalar<'a, 'de>) -> &'a str {
        let has_cell_after = self.reply[scalar.span.end..]
            .trim_start_matches(' ')
            .starts_with([',', '|', '\t', ']']);
        if has_cell_after { scalar.text.as_str() } else { before_comment(scalar.text.as_str()) }
    }

    /// The part of a token that may spell a number, bool or variant: without quotes or a comment.
    fn bare_word(&self, scalar: Scalar<'a, 'de>) -> &'a str {
        let text = scalar.text.as_str();
        let quoted =
            text.starts_with('"').then(|| plain_content(text, Span::new(0, text.len()))).flatten();
        quoted.map_or_else(|| self.without_comment(scalar), |content| content.of(text))
    }

    /// Reads `true`, `false`, `yes` or `no` in any letter case, with or without quotes.
    fn loose_bool(&mut self, scalar: Scalar<'a, 'de>) -> Option<Token<'de, 'a>> {
        let word = self.bare_word(scalar);
        let mut spellings =
            [("true", "true"), ("yes", "true"), ("false", "false"), ("no", "false")].into_iter();
        let (_, meaning) = spellings.find(|(spelling, _)| spelling.eq_ignore_ascii_case(word))?;
        if scalar.text.as_str() != meaning {
            self.note(Repair::Respelled(meaning), scalar.span);
        }
        Some(Token::Bool(meaning == "true"))
    }

    /// The variant that a token is another spelling of, as `very high` is of `very_high`.
    fn loose_variant(
        &mut self,
        scalar: Scalar<'a, 'de>,
        variants: &[&'de str],
    ) -> Option<Token<'de, 'a>> {
        let (text, word) = (scalar.text.as_str(), self.bare_word(scalar));
        let exact = variants.iter().copied().find(|&variant| variant == word);
        if text == "null" || variants.contains(&text) || exact.is_some() && text.starts_with('"') {
            return None;
        }
        let Some(variant) = exact.or_else(|| only_match(word, variants.iter().copied())) else {
            // An enum with `#[serde(other)]` takes any word without an error. A word with an escape may be
            // a variant once it is unescaped.
            if !variants.is_empty() && !text.contains('\\') {
                let hint = closest(word, variants.iter().copied());
                self.note(Repair::UnknownVariant(hint), scalar.span);
            }
            return None;
        };
        self.note(Repair::Respelled(variant), scalar.span);
        Some(Token::Text(Text::Borrowed(variant)))
    }

    /// Reads a number, which may have quotes, a plus sign, leading zeros or a comment. Any other token
    /// is given as what it is, for the target type to refuse.
    fn number(&mut self, scalar: Scalar<'a, 'de>, want: Want) -> Result<Token<'de, '_>> {
        let (text, mut digits) = (scalar.text.as_str(), self.bare_word(scalar));
        if Numeral::parse(digits).is_some() {
            while let [b'+', ..] | [b'0', b'0'..=b'9', ..] = digits.as_bytes() {
                digits = &digits[1..];
            }
        }
        let Some(numeral) = Numeral::parse_json(digits) else {
            return self.by_grammar(scalar, want);
        };
        // In `1,000` the cell `000` is probably the end of one number.
        let before = &self.reply.as_bytes()[..scalar.span.start];
        if matches!((before, text.as_bytes()), ([.., b'0'..=b'9', b','], [b'0', b'0'..=b'9', _])) {
            self.note(Repair::UnclearSplit, scalar.span);
        } else if digits != text {
            self.note(Repair::LooseNumber, scalar.span);
        }
        number_token(numeral, want)
    }

    /// Reads a token as an array: either `[a, b]`, or the `a,b` of `tags: a,b`, which lacks its count.
    fn loose_array(&mut self, scalar: Scalar<'a, 'de>) -> Option<Token<'de, 'a>> {
        let text = scalar.text.as_str();
        let bracketed = in_brackets(text).or_else(|| {
            let end = text.rfind(']')? + 1;
            is_comment(text[end..].trim_start()).then(|| in_brackets(&text[..end]))?
        });
        let may_lack_header = !self.is_at_root()
            && !scalar.is_item
            && !is_null_word(before_comment(text))
            && !text.starts_with(['[', '{']);
        let inside = bracketed.or(may_lack_header.then(|| Span::new(0, text.len())))?;

        let items = Items::new(inside, Delimiter::Comma).iter(text);
        let has_several = items.clone().nth(1).is_some() && !text.ends_with(',');
        let (is_clear, confirmation, repair) = if bracketed.is_some() {
            let is_clear = has_several || !has_other_separator(inside.of(text).trim_start());
            (is_clear, Confirmation::Brackets, Repair::Brackets)
        } else {
            (has_several && !may_be_one_value(text), Confirmation::Nothing, Repair::LooseHeader)
        };
        let is_clear = is_clear && suspect_comma(text, items, confirmation).is_none();
        self.note(if is_clear { repair } else { Repair::UnclearSplit }, scalar.span);
        Some(self.start_items(scalar, inside))
    }

    /// Gives the token that starts an array, whose items are the part `inside` of the scalar's text.
    fn start_items(&mut self, scalar: Scalar<'a, 'de>, inside: Span) -> Token<'de, 'a> {
        self.next = Place::Items(scalar, Items::new(inside, Delimiter::Comma));
        Token::Seq
    }
}

/// Whether a comma in a string without a header may belong to it, as in `12,500` and `f(a,b)`.
fn may_be_one_value(text: &str) -> bool {
    let marks_thousands = |window: &[u8]| {
        matches!(window, [b'0'..=b'9', b',', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'])
    };
    text.contains('(') || text.as_bytes().windows(5).any(marks_thousands)
}
