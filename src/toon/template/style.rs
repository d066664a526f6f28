//! Spells keys, constants and header brackets for outlines and grammars, according to the write options.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::string::{String, ToString};

use serde_json::Value;

use crate::error::invisible::is_invisible;
use crate::error::typos::is_same_name;
use crate::schema::{Form, Schema, Shape};
use crate::toon::syntax::placeholder::is_plain_choice;
use crate::toon::syntax::quoting::Quoting;
use crate::toon::{Delimiter, WriteOptions};

/// Characters that models put between the values of a list. If the only value of a list has one, as in
/// `tags[N]: a; b`, `from_reply` cannot be certain that it is one value.
pub const LIST_SEPARATORS: &str = ",;|，、；";

/// The options and the schema that an outline or a grammar is made from.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub options: &'a WriteOptions,
    pub schema: &'a Schema<'a>,
    pub purpose: Purpose,
}

/// What the text is written for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Template,
    /// A grammar, or the outline in its prompt. That outline must show only what the grammar admits.
    Grammar,
}

/// Where a scalar stands. That decides which strings can go without quotes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot<'a> {
    /// The scalar is the whole document.
    Root,
    /// The scalar follows a key, a hyphen, or an earlier cell of its row.
    Plain,
    /// The scalar is a value in `key[N]: a,b`.
    Inline,
    /// The scalar starts a row, in the column with this name. There `from_reply` could take `name,city` for
    /// a repeated header, and `name=Kim` for a cell with a label.
    FirstCell(&'a str),
}

/// What a header starts.
#[derive(Clone, Copy, PartialEq)]
pub enum Header {
    /// `[N]`
    Array,
    /// `[N:]`
    KeyedTable,
}

impl Style<'_> {
    fn quoting(self) -> Quoting {
        Quoting::new(self.options.spec, self.options.delimiter)
    }

    pub fn delimiter(self) -> char {
        self.options.delimiter.byte().into()
    }

    /// `name` as a key, in quotes if it needs them.
    pub fn key(self, name: &str) -> String {
        let mut key = String::new();
        self.quoting().push_key(&mut key, name);
        key
    }

    /// The brackets of a header, such as `[N]`, `[2|]` or `[N:]`. With no `count`, they have `N`.
    pub fn brackets(self, count: Option<usize>, header: Header) -> String {
        let mut brackets = String::from(if self.options.length_marker { "[#" } else { "[" });
        brackets += &count.map_or_else(|| "N".into(), |count| count.to_string());
        brackets.extend((header == Header::KeyedTable).then_some(':'));
        brackets.extend((self.options.delimiter != Delimiter::Comma).then(|| self.delimiter()));
        brackets + "]"
    }

    /// The number in the header of an array, or `None` for `N`.
    pub fn count(self, array: &Form) -> Option<usize> {
        match (self.purpose, &array.shape) {
            (Purpose::Template, Shape::Array(first, rest)) => {
                rest.is_never().then_some(first.len())
            }
            _ => self.schema.item_counts(array).fixed(),
        }
    }

    /// A constant as the outline shows it.
    pub fn shown(self, value: &Value, slot: Slot) -> String {
        match value {
            // Bare, these could be taken for a placeholder, a list of choices or a code fence.
            Value::String(text) if text.contains(['<', '|', '`', ';']) => self.quoted(text),
            _ => self.written(value, slot),
        }
    }

    /// A constant as the writer spells it. For a grammar, a string also gets quotes where `from_reply`
    /// would be uncertain without them.
    pub fn written(self, value: &Value, slot: Slot) -> String {
        let Value::String(text) = value else {
            return self.options.to_string(value).unwrap_or_else(|_| value.to_string());
        };
        let is_in_doubt = self.purpose == Purpose::Grammar && is_in_doubt_if_bare(text, slot);
        if is_in_doubt || self.quoting().needs_quotes(text) {
            self.quoted(text)
        } else {
            text.clone()
        }
    }

    fn quoted(self, text: &str) -> String {
        let mut token = String::new();
        self.quoting().push_quoted(&mut token, text);
        token
    }
}

/// Whether `from_reply` could take a string that the writer leaves bare for anything else.
fn is_in_doubt_if_bare(text: &str, slot: Slot) -> bool {
    let starts_tag =
        |rest: &str| rest.starts_with(|c: char| !c.is_ascii_digit() && !"= ".contains(c));
    let may_be_markup = text.split('<').skip(1).any(starts_tag)
        || text.contains(['`', '◁'])
        || text.contains("~~~");
    let has_odd_character = text.contains(|c: char| c.is_control() || is_invisible(c));
    let has_lone_curly_quote = text.matches(['“', '”', '„']).count() % 2 == 1;
    may_be_markup
        || has_odd_character
        || has_lone_curly_quote
        || match slot {
            // A whole reply such as `Yes.` or `C++` would be taken for prose.
            Slot::Root => !is_plain_choice(text) || !text.ends_with(char::is_alphanumeric),
            Slot::Plain => false,
            Slot::Inline => text.contains(|c| LIST_SEPARATORS.contains(c)),
            Slot::FirstCell(column) => {
                text.len() > 2 && text.contains('=') || is_same_name(text, column)
            }
        }
}
