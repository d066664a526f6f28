//! Turns the current scalar into the token that the target type wants, and checks prime markers such as the
//! `!` in `!count:7`.

use super::{Node, Parser};
use crate::common::de::{Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::Span;
use crate::error::{Excerpt, Result, error};
use crate::roml::syntax::prime::is_prime;
use crate::roml::syntax::token::{Meaning, Place, meaning};

impl<'de> Parser<'de> {
    pub(super) fn scalar(&mut self, place: Place, want: Want) -> Result<Token<'de, '_>> {
        let token = self.value;
        // A numeric target type accepts a number however it is written. To other target types, `3.50` is a
        // string in most styles.
        if want.is_number() {
            if let Some(numeral) = Numeral::parse(token.of(self.text)) {
                return numeral.token(want);
            }
        }
        Ok(match meaning(self.text, token, place, &mut self.scratch)? {
            Meaning::Null => Token::Null,
            Meaning::Bool(value) => Token::Bool(value),
            Meaning::Number(numeral) => numeral.token(want)?,
            Meaning::Text(text) => Token::Text(text),
        })
    }

    /// Records the `!` before the current key, and refuses it if the value is a number that is not
    /// prime.
    pub(super) fn check_marker(&mut self) -> Result<()> {
        let marker = Span::new(self.key.start - 1, self.key.start);
        self.tags.note_marker(self.key);
        let Node::Scalar(_) = self.node else { return Ok(()) };
        let digits = self.value.of(self.text);
        if digits.parse().is_ok_and(is_prime) || Numeral::parse(digits).is_none() {
            return Ok(());
        }
        Err(error!(Syntax, "`!` marks a prime of at most 64 bits, but {} is none", Excerpt(digits))
            .at(marker))
    }
}
