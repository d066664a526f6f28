//! Takes a scalar form, or the forms of a map's keys, and gives the expression that matches its tokens.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use std::collections::HashMap;

use serde_json::Value;

use super::ranges::{Integers, Numbers};
use super::rules::{Expr, NEVER, Rules, choice, quoted_token, sequence, text};
use super::{numbers, strings};
use crate::schema::{Counts, Form, IntegerKeys, Shape, Type};
use crate::toon::template::style::{Slot, Style};

pub struct Scalars<'a> {
    style: Style<'a>,
    bare_strings: bool,
    /// Caches of the expressions for strings, here and in `bare`. Most strings of a schema have the same
    /// limits, and their rules are slow to build.
    quoted: HashMap<Counts, Expr>,
    bare: HashMap<(Counts, Slot<'static>), Expr>,
    /// Whether the grammar admits a string in quotes anywhere. The prompt then explains how to write one.
    pub has_quoted_string: bool,
    /// Whether the grammar admits a string without quotes anywhere.
    pub has_bare_string: bool,
}

impl<'a> Scalars<'a> {
    pub fn new(style: Style<'a>, bare_strings: bool) -> Self {
        let (quoted, bare) = Default::default();
        Self { style, bare_strings, quoted, bare, has_quoted_string: false, has_bare_string: false }
    }

    /// The tokens for `form`. There are none if it is an array or an object.
    pub fn token(&mut self, rules: &mut Rules, form: &Form, slot: Slot) -> Expr {
        let schema = self.style.schema;
        match &form.shape {
            Shape::Literal(value) => self.constant(value, form, slot),
            Shape::Scalar(Type::Boolean) => {
                choice([true, false].map(|value| self.constant(&value.into(), form, slot)))
            }
            Shape::Scalar(Type::Integer) => {
                let excluded = schema.excluded(form).filter_map(as_integer).collect();
                numbers::integer(rules, &Integers::of(schema, form), &excluded)
            }
            Shape::Scalar(Type::Number) => numbers::number(rules, Numbers::of(schema, form)),
            Shape::Scalar(Type::String) => self.string(rules, schema.length(form), slot),
            Shape::Any | Shape::Array(..) | Shape::Object(_) | Shape::Recursive(_) => NEVER,
        }
    }

    fn string(&mut self, rules: &mut Rules, length: Counts, slot: Slot) -> Expr {
        let style = self.style;
        let quoted =
            self.quoted.entry(length).or_insert_with(|| strings::quoted(rules, length, style));
        let mut build = || strings::bare(rules, length, slot, style);
        let bare = match slot {
            _ if !self.bare_strings => NEVER,
            Slot::Plain => self.bare.entry((length, Slot::Plain)).or_insert_with(build).clone(),
            Slot::Inline => self.bare.entry((length, Slot::Inline)).or_insert_with(build).clone(),
            Slot::Root | Slot::FirstCell(_) => build(),
        };
        self.has_quoted_string = true;
        self.has_bare_string |= bare != NEVER;
        choice([quoted.clone(), bare])
    }

    /// Matches `value` as the writer spells it, and as the prompt shows it if that differs. Matches nothing
    /// if `value` breaks a limit of `form`.
    fn constant(&self, value: &Value, form: &Form, slot: Slot) -> Expr {
        choice([self.style.written(value, slot), self.style.shown(value, slot)].map(text))
            .only_if(self.style.schema.is_within_limits(value, form))
    }

    /// The keys that fit one of `names`, the forms of `propertyNames`. The names in `fields` are left out.
    pub fn key(&self, rules: &mut Rules, names: &[&Form], fields: &[&str]) -> Expr {
        let key = |form: &&Form| match &form.shape {
            Shape::Literal(value @ Value::String(name)) => self.listed_key(name).only_if(
                self.style.schema.is_within_limits(value, form) && !fields.contains(&name.as_str()),
            ),
            Shape::Scalar(Type::String) => {
                strings::key(rules, self.style.schema.length(form), fields, self.style)
            }
            _ => NEVER,
        };
        let keys: Vec<_> = names.iter().map(key).collect();
        rules.named("key", choice(keys))
    }

    /// Matches the key `name`. It may be in quotes even if it needs none, since the prompt asks for quotes
    /// around a key such as `q1`.
    fn listed_key(&self, name: &str) -> Expr {
        let written = self.style.key(name);
        let quoted = text(["\"", name, "\""].concat()).only_if(written == name);
        choice([text(written), quoted])
    }
}

/// The keys of a map whose keys are integers. The writer puts them in quotes.
pub fn integer_key(rules: &mut Rules, keys: IntegerKeys) -> Expr {
    let range = match keys {
        IntegerKeys::Signed => Integers::between(i64::MIN.into(), i64::MAX.unsigned_abs().into()),
        IntegerKeys::Unsigned => Integers::between(0, u64::MAX.into()),
    };
    let integer = numbers::integer(rules, &range, &BTreeSet::new());
    quoted_token(sequence([text("\""), integer, text("\"")]), NEVER)
}

fn as_integer(value: &Value) -> Option<i128> {
    let whole =
        || value.as_f64().filter(|number| number.fract() == 0.0).map(|number| number as i128);
    value.as_number()?.as_i128().or_else(whole)
}
