//! Reads a token as a string.
//!
//! A quoted token is unescaped, and a backslash that starts no escape is kept. An unquoted token is
//! taken as it stands, with a repair noted if it could mean something else.

use alloc::string::String;

use super::OutlineReader;
use super::scalar::Scalar;
use crate::common::de::{Text, Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Result};
use crate::toon::Delimiter;
use crate::toon::reply::account::{BareString, Repair, needs_judging};
use crate::toon::reply::errors::CUT_OFF;
use crate::toon::reply::tokens::is_literal;
use crate::toon::syntax::quoting::Quoting;
use crate::toon::syntax::token;

/// Whether the colon in an item such as `read:user`, `09:30` or `https://a.example` is part of a
/// string. In `id:1` and `name:"Kim"` it follows a key.
pub fn has_colon_inside_word(item: &str) -> bool {
    let Some((before, after)) = item.split_once(':') else { return false };
    let is_value = is_literal(after) || after.starts_with(['"', '[', '{']);
    !before.starts_with('"') && (!is_value || before.starts_with(|c: char| c.is_ascii_digit()))
}

impl<'a, 'de> OutlineReader<'a, 'de> {
    pub(super) fn string(&mut self, scalar: Scalar<'a, 'de>, want: Want) -> Result<Token<'de, '_>> {
        let text = scalar.text.as_str();
        if !text.starts_with('"') {
            self.record_bare(text, scalar.span, want);
            return Ok(Token::Text(scalar.text));
        }
        let spec = self.options.spec;
        let content = match token::content(text, Span::new(0, text.len()), spec, &mut self.scratch)
        {
            Err(error) if error.kind() == ErrorKind::InvalidEscape => {
                let (mended, repair) = with_backslashes_kept(text);
                let unescaped =
                    token::content(&mended, Span::new(0, mended.len()), spec, &mut self.scratch);
                unescaped.map_err(|_| self.relocate_error(error, scalar))?;
                self.note(repair, scalar.span);
                None
            }
            content => content.map_err(|error| self.relocate_error(error, scalar))?,
        };
        Ok(Token::Text(
            content
                .map_or(Text::Transient(&self.scratch), |content| scalar.text.part(content.into())),
        ))
    }

    /// Converts an error's span from offsets in the token's own text to offsets in the reply.
    #[cold]
    fn relocate_error(&self, error: Error, scalar: Scalar) -> Error {
        let is_open = error.kind() == ErrorKind::UnterminatedString;
        let error = error.map_span(|span| scalar.span_of(Span::new(span.start, span.end)).into());
        let is_cut_off = is_open && scalar.span.end == self.reply.len() && error.hint().is_none();
        error.with_hint_if(is_cut_off, CUT_OFF)
    }

    /// Notes the repair for a bare token that is read as a string, and records it for rule 4.
    fn record_bare(&mut self, text: &str, span: Span, want: Want) {
        let is_null_word = want == Want::Text && self.null_words.has_offer();
        let repair = match want {
            Want::Text if text.is_empty() && is_null_word => Some(Repair::StringOrNull),
            Want::Text if is_literal(text) && self.may_end_number(span) => {
                Some(Repair::UnclearSplit)
            }
            Want::Text if is_literal(text) || text.is_empty() => Some(Repair::AsString),
            Want::Any if self.has_other_meaning(text) => Some(Repair::StringOrOther),
            _ => None,
        };
        if let Some(repair) = repair {
            self.note(repair, span);
        } else if is_null_word {
            self.attempt.record.strings.push((span, BareString::NullWord));
        } else if needs_judging(text) {
            self.attempt.record.strings.push((span, BareString::Text));
        }
    }

    /// Whether a token may be the end of a number that was split at its comma, as `299.00` in
    /// `1,299.00`.
    fn may_end_number(&self, token: Span) -> bool {
        let (before, digits) = (&self.reply.as_bytes()[..token.start], token.bytes(self.reply));
        matches!((before, digits), ([.., b'0'..=b'9', b','], [b'0'..=b'9', _, _, b'.', ..]))
    }

    /// Whether an unquoted token may be meant as a list, an object, a number, null or a comment, when
    /// no particular type is asked for. It may if it looks like one and a writer would have quoted it as a
    /// string. A timestamp or a URL looks like none of these.
    fn has_other_meaning(&self, text: &str) -> bool {
        // With no header, the writer's delimiter is unknown. If it is a tab, commas need no quotes.
        let delimiter = self.outline.delimiter.unwrap_or(Delimiter::Tab);
        let is_list = match delimiter {
            Delimiter::Comma => text.contains(',') && !text.contains(' '),
            _ => text.contains(char::from(delimiter.byte())),
        };
        let is_other = match text.as_bytes() {
            [] | [b'-'] | [b'-' | b'#', b' ', ..] | [b'[' | b'{', ..] | [b'\'', .., b'\''] => true,
            _ => is_list || Numeral::parse(text).is_some(),
        };
        is_other && Quoting::new(self.options.spec, delimiter).needs_quotes(text)
    }
}

/// Doubles each backslash that starts no escape in a quoted token. Gives the result and the repair.
///
/// The repair is certain for `"\(x\)"`, which has one meaning. It is doubtful for `"C:\dir\new"`, where
/// `\n` is probably no escape either, and for `\'`, which is an escape in other languages.
fn with_backslashes_kept<'de>(token: &str) -> (String, Repair<'de>) {
    let (mut mended, mut is_clear) = (String::new(), true);
    let mut characters = token.chars();
    while let Some(character) = characters.next() {
        mended.push(character);
        let rest = characters.as_str();
        let Some(next) = (character == '\\').then(|| characters.next()).flatten() else { continue };
        let is_unicode = next == 'u'
            && rest
                .get(1..5)
                .is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        if is_unicode || "\\\"nrt".contains(next) {
            is_clear &= next == '"';
        } else {
            is_clear &= next.is_uppercase() || "()[]{}.dsw".contains(next);
            mended.push('\\');
        }
        mended.push(next);
    }
    (mended, if is_clear { Repair::UnknownEscape } else { Repair::UnclearEscape })
}
