//! What reading has revealed about the target type: its form, its fields, and which of them are missing.
//!
//! The `read` step fills in a [`Target`]. The account then asks it whether dropped text could have been
//! meant as data.
//!
//! Below, *the target* is that Rust type, the one being deserialized.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::invisible::is_invisible;
use crate::error::typos::closest;
use crate::toon::reply::names::{is_abbreviation_pair, means, means_any, words_of};
use crate::toon::reply::tokens::{has_field_of_any_name, is_as_short_as_key, is_word, keys_inside};

#[derive(Default)]
pub struct Target<'de> {
    pub root: RootForm,
    /// The fields of the root struct that the reply has left out.
    pub missing_at_root: Vec<&'de str>,
    /// The fields that the reply has left out of any struct that was read.
    pub missing: BTreeSet<&'de str>,
    /// The fields of every struct that was read.
    pub fields: BTreeSet<&'de str>,
    /// Whether some object, at any level, was read as a map, which takes any key.
    pub has_map: bool,
    /// Whether some object was read from a table's row.
    pub has_rows: bool,
    pub last_value: LastValue,
}

/// What the target read the root value as.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum RootForm {
    Struct,
    /// A map, or an object read into a type such as `serde_json::Value`. It takes any key.
    #[default]
    Map,
    List,
    Scalar,
}

/// How the value that ends the data was read.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum LastValue {
    /// A string without quotes, a block string, or a key with nothing after it. More text could belong to it.
    #[default]
    BareString,
    /// A number, bool or null for a target that would take a string as well.
    Untyped,
    /// The value is quoted, or its target takes no string. No further text can belong to it.
    Closed,
}

impl<'de> Target<'de> {
    /// Whether a line with this key could be meant for the target.
    pub fn may_want(&self, key: &str) -> bool {
        self.root != RootForm::Struct
            || self.may_want_by_name(key)
            || self.resembles_missing_field(key)
    }

    /// Whether some struct that was read has a field of this name.
    pub fn may_want_by_name(&self, key: &str) -> bool {
        self.fields.iter().any(|field| means(key, field))
    }

    /// Whether the root, or a map in it, could have taken one more field than it got.
    pub fn has_room(&self) -> bool {
        self.root != RootForm::Struct || !self.missing_at_root.is_empty() || self.has_map
    }

    /// Whether `key` is a typo of a missing field, or has such a field among its words, as `The score`
    /// has.
    pub fn resembles_missing_field(&self, key: &str) -> bool {
        closest(key, self.missing.iter().copied()).is_some()
            || key.split(' ').any(|word| self.missing_field(word).is_some())
    }

    /// Whether `key` holds the name of any field, missing or not, as `More key points` holds `key_points`.
    pub fn has_field_in(&self, key: &str) -> bool {
        let is_in_key = |wanted| words_of(key).any(|word| means(word, wanted));
        words_of(key).any(|word| self.may_want_by_name(word))
            || self.fields.iter().any(|field| words_of(field).all(is_in_key))
    }

    /// Whether `key` may be a loose name for a missing field: it is a typo of one, or has a word that is
    /// like a word of one. `emial` may stand for `email`, `urgent` for `is_urgent`, and `ownerAge` for `age`.
    /// Its last word may also be an abbreviation, as in `Total qty` for `quantity`.
    pub fn may_stand_for_missing_field(&self, key: &str) -> bool {
        // Words such as `is` and `of` do not tell which field is meant.
        let parts = self.missing.iter().copied().flat_map(words_of).filter(|word| word.len() > 2);
        let names = Vec::from_iter(self.missing.iter().copied().chain(parts));
        core::iter::once(key)
            .chain(words_of(key))
            .any(|word| means_any(word, &names) || closest(word, names.iter().copied()).is_some())
            || words_of(key)
                .last()
                .is_some_and(|last| names.iter().any(|name| is_abbreviation_pair(last, name)))
    }

    /// Whether a string or comment seems to hold a field that is missing, as `Kim, age: 30` does if
    /// `age` is missing. If no struct was read, anything after a comma that looks like a field counts.
    pub fn misses_field_in(&self, text: &str) -> bool {
        let is_missing = |(lead, key): (&str, &str)| {
            let key = key.trim_start_matches(is_invisible);
            key.split('.').any(|segment| self.resembles_missing_field(segment))
                || key_set_apart(lead, key)
                    .is_some_and(|key| self.may_stand_for_missing_field(&key))
                || longer_keys(lead, key).any(|key| {
                    self.missing_field(&key).is_some()
                        || closest(&key, self.missing.iter().copied()).is_some()
                })
        };
        !self.missing.is_empty() && keys_inside(text).any(is_missing)
            || self.fields.is_empty() && text.contains(", ") && has_field_of_any_name(text)
    }

    /// Whether an unquoted string seems to hold a field: a missing one, one under its exact name, or an
    /// unknown one after a comma. The last may belong to a missing struct, whose fields are not known.
    pub fn has_field_in_string(&self, text: &str) -> bool {
        let is_field = |(index, piece): (usize, &str)| {
            let Some((key, value)) = piece.split_once(": ") else { return false };
            // In `Note, however: it rains`, the sentence goes on after the colon.
            let is_sentence = value.starts_with(char::is_lowercase) && value.contains(' ');
            let may_be_key = index > 0 && is_word(key) && key.starts_with(char::is_lowercase);
            self.fields.contains(key) || may_be_key && !is_sentence && !self.missing.is_empty()
        };
        self.misses_field_in(text) || text.split(", ").enumerate().any(is_field)
    }

    /// The missing field, of any struct, that `key` names in some form.
    pub fn missing_field(&self, key: &str) -> Option<&'de str> {
        self.missing.iter().copied().find(|field| means(key, field))
    }
}

/// The keys of several words that may end in `last_word`, where `lead` is the text before that word. For
/// `Kim, Date of birth: 1990` these are `ofbirth`, `Dateofbirth` and `KimDateofbirth`.
fn longer_keys(lead: &str, last_word: &str) -> impl Iterator<Item = String> {
    const MAX_WORDS: usize = 6;
    let words = lead.rsplit(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty()).take(MAX_WORDS - 1);
    words.scan(String::from(last_word), |key, word| {
        key.insert_str(0, word);
        Some(key.clone())
    })
}

/// The longest phrase that ends in `last_word`, is as short as a key, and is set apart from the text before
/// it by punctuation or by its capital. For `Pay rent, Due (ISO): Friday` it is `Due (ISO)`.
fn key_set_apart(lead: &str, last_word: &str) -> Option<String> {
    const MAX_SEPARATORS: usize = 3;
    let is_punctuation = |c: char| !c.is_alphanumeric() && !" _'’".contains(c);
    let separators = lead.rmatch_indices(is_punctuation).take(MAX_SEPARATORS);
    separators
        .map(|(at, separator)| (separator, &lead[at + separator.len()..]))
        // The hyphen of `follow-up` separates nothing.
        .filter(|&(separator, rest)| separator != "-" || rest.starts_with(' '))
        .map(|(_, rest)| [rest, last_word].concat())
        .take_while(|phrase| is_as_short_as_key(phrase))
        .last()
        .or_else(|| last_word.starts_with(char::is_uppercase).then(|| last_word.into()))
}
