//! Decides whether a word such as `None` or `N/A` is null. It is null only for an option whose content
//! cannot be that word: for `Option<u8>`, but not for `Option<String>`.
//!
//! Serde has an option choose between none and some before its content says what it wants. So the word
//! is first offered to the content. If the content refuses it, reading starts again, and the word is
//! then null for that type of option. There are only so many words and types, which bounds the attempts.

use alloc::vec::Vec;

use super::{OutlineReader, Place};
use crate::common::de::Want;
use crate::toon::reply::account::{LastValue, Repair};

/// Words that can only mean null, once the option's content has refused them.
const CLEAR_WORDS: &[&str] =
    &["", "None", "none", "NONE", "null", "Null", "NULL", "nil", "undefined", "~"];

/// Words that may mean null, but may also mean that the model does not know the value.
const UNCLEAR_WORDS: &[&str] = &["N/A", "n/a", "-"];

fn null_word(text: &str) -> Option<&'static str> {
    CLEAR_WORDS.iter().chain(UNCLEAR_WORDS).copied().find(|&word| word == text)
}

pub fn is_null_word(text: &str) -> bool {
    null_word(text).is_some()
}

/// A possible null that is passed to an option's content, to see whether the content accepts it.
#[derive(Clone, Copy, PartialEq)]
struct Offer {
    /// The type name of the option's visitor.
    option: &'static str,
    /// The word. It is absent for a key with nothing after it, which is YAML's null or a cut-off reply.
    word: Option<&'static str>,
    has_comment: bool,
}

/// Which words the options of the target type have refused so far.
#[derive(Default)]
pub struct NullWords {
    refused: Vec<Offer>,
    /// The offer that the target type has neither accepted nor refused yet.
    offer: Option<Offer>,
}

impl NullWords {
    /// Records any pending offer as refused, after an attempt has failed. Returns whether there was one,
    /// in which case another attempt is needed.
    pub fn note_refusal(&mut self) -> bool {
        self.offer.take().map(|offer| self.refused.push(offer)).is_some()
    }

    pub(super) fn withdraw_offer(&mut self) {
        self.offer = None;
    }

    pub(super) fn has_offer(&self) -> bool {
        self.offer.is_some()
    }
}

impl OutlineReader<'_, '_> {
    /// Takes the next value if it is null for the type of option whose visitor has the type name `option`. A
    /// null word that `may_be_content`, and that this type has not refused yet, becomes the pending offer.
    pub(super) fn take_null_word(
        &mut self,
        option: &'static str,
        may_be_content: &dyn Fn(Option<&str>) -> bool,
    ) -> bool {
        let is_null = self.is_null_for(option, may_be_content);
        if is_null {
            self.record_key(Want::Any);
        }
        is_null
    }

    fn is_null_for(
        &mut self,
        option: &'static str,
        may_be_content: &dyn Fn(Option<&str>) -> bool,
    ) -> bool {
        let (scalar, word) = match self.next {
            Place::Scalar(scalar) if scalar.text.as_str() == "null" => {
                self.note_how_read(scalar, LastValue::Untyped);
                return true;
            }
            Place::Scalar(scalar) => match null_word(self.without_comment(scalar)) {
                None => return false,
                word => (Some(scalar), word),
            },
            _ if self.is_empty_key(&self.next) => (None, None),
            _ => return false,
        };
        let has_comment = scalar.is_some_and(|scalar| Some(scalar.text.as_str()) != word);
        let offer = Offer { option, word, has_comment };
        if may_be_content(word) && !self.null_words.refused.contains(&offer) {
            self.null_words.offer = Some(offer);
            return false;
        }
        let is_clear = word.is_some_and(|word| CLEAR_WORDS.contains(&word));
        self.note(
            if is_clear { Repair::Respelled("null") } else { Repair::StringOrNull },
            self.span_of(&self.next),
        );
        if let Some(scalar) = scalar {
            self.note_how_read(scalar, LastValue::Closed);
        }
        true
    }
}
