//! `None` and its like, which are null only for an option whose content cannot be that word.
//!
//! Serde has an option choose between none and some before its content says what it wants. So the
//! word is first offered to the content. If that refuses it, reading starts again with the lesson
//! learnt. There are only so many words and types of option, which bounds the attempts.

use alloc::vec::Vec;

use super::Guided;
use super::scalar::before_comment;
use crate::common::de::Reader;
use crate::error::Excerpt;
use crate::notice::NoticeKind;
use crate::toon::reply::find::LastValue;

/// The words that stand for null, and whether they can hardly mean anything else.
const WORDS: &[(&str, bool)] = &[
    ("", true),
    ("None", true),
    ("none", true),
    ("NONE", true),
    ("null", true),
    ("Null", true),
    ("NULL", true),
    ("nil", true),
    ("undefined", true),
    ("~", true),
    ("N/A", false),
    ("n/a", false),
    ("-", false),
];

/// Stands for a key with nothing after it, which is YAML's null or a reply that is cut off.
const EMPTY_KEY: &str = ":";

pub fn is_null_like(token: &str) -> bool {
    WORDS.iter().any(|(word, _)| *word == before_comment(token))
}

#[derive(Clone, Copy, PartialEq)]
struct Offer {
    /// The type name of the option's visitor.
    option: &'static str,
    word: &'static str,
    has_comment: bool,
}

#[derive(Default)]
pub struct Lessons {
    refused: Vec<Offer>,
    /// The offer that the target is considering.
    attempt: Option<Offer>,
}

impl Lessons {
    /// After an error, whether it was the refusal of an offer, so that another attempt is due.
    pub fn learn(&mut self) -> bool {
        self.attempt.take().map(|offer| self.refused.push(offer)).is_some()
    }

    pub(super) fn forget_attempt(&mut self) {
        self.attempt = None;
    }

    pub(super) fn is_attempting(&self) -> bool {
        self.attempt.is_some()
    }
}

impl Guided<'_, '_> {
    pub(super) fn take_null_like(&mut self, option: &'static str) -> bool {
        self.findings.has_used_a_value = true;
        let (offset, scalar) = (self.reader.offset(), self.reader.parser.next_scalar());
        if self.reader.take_null() {
            scalar.into_iter().for_each(|token| self.note_read(token, LastValue::Untyped));
            return true;
        }
        let (span, (word, is_certain)) = match scalar {
            Some(token) => {
                let word = before_comment(self.up_to_line_end(token));
                let Some(&known) = WORDS.iter().find(|(known, _)| *known == word) else {
                    return false;
                };
                (token, known)
            }
            None if self.is_at_empty_key() => (self.rest_of_line(offset), (EMPTY_KEY, false)),
            None => return false,
        };
        let offer =
            Offer { option, word, has_comment: scalar.is_some() && span.len() > word.len() };
        if !self.lessons.refused.contains(&offer) {
            self.lessons.attempt = Some(offer);
            return false;
        }
        self.note(
            NoticeKind::Scalar,
            is_certain,
            span,
            format_args!("read {:?} as null", Excerpt(span.of(self.text()))),
        );
        self.note_read(span, LastValue::Closed);
        true
    }

    fn is_at_empty_key(&self) -> bool {
        let offset = self.reader.offset();
        self.slot == super::Slot::Entry(offset)
            && self.mended.empty_keys.binary_search(&offset).is_ok()
    }
}
