//! Looks up the bounds, lengths and excluded values of a [`Form`].
//!
//! A form's shape does not hold them, so they are read from the keywords in its sources. For example,
//! `{"minLength": 2, "maxLength": 5}` gives the [`Counts`] 2 to 5.

use alloc::vec::Vec;
use core::cmp::Ordering;

use serde_json::{Number, Value};

use super::conditions::CONDITIONS;
use super::{Field, Form, Keywords, Node, Schema, Shape, Source, Type, is_same_scalar};

/// An inclusive range for a number of characters, items, keys or repetitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Counts {
    pub least: usize,
    /// `None` if there is no upper limit.
    pub most: Option<usize>,
}

impl Counts {
    pub const ANY: Self = Self { least: 0, most: None };

    /// A larger `maxLength`, `maxItems` or `maxProperties` is treated as no limit.
    pub const LARGEST: usize = 1_000_000;

    pub fn exactly(count: usize) -> Self {
        Self { least: count, most: Some(count) }
    }

    pub fn contains(self, count: usize) -> bool {
        self.least <= count && self.has_room_for(count)
    }

    /// Whether `count` is within the upper limit. The lower limit is not checked.
    pub fn has_room_for(self, count: usize) -> bool {
        self.most.is_none_or(|most| count <= most)
    }

    /// The only count, if there is just one.
    pub fn fixed(self) -> Option<usize> {
        self.most.filter(|&most| most == self.least)
    }

    /// The counts that remain once `written` have been used: 2 to 5 after 3 is 0 to 2. `None` if `written`
    /// is above the upper limit.
    pub fn after(self, written: usize) -> Option<Self> {
        if !self.has_room_for(written) {
            return None;
        }
        let most = self.most.map(|most| most - written);
        Some(Self { least: self.least.saturating_sub(written), most })
    }
}

/// One end of a range of numbers.
#[derive(Clone, Copy)]
pub struct Bound<'a> {
    pub number: &'a Number,
    pub is_exclusive: bool,
}

/// The integer type that a format such as `uint8` names.
#[derive(Clone, Copy)]
pub struct Width {
    pub is_signed: bool,
    pub bits: u32,
}

impl Width {
    /// The integer type that `format` names, if any. `int` and `uint` stand for `isize` and `usize`.
    pub fn of(format: &str) -> Option<Self> {
        let bits = match format.strip_prefix('u').unwrap_or(format).strip_prefix("int")? {
            "" => 64,
            digits => digits.parse().ok().filter(|bits| (1..=128).contains(bits))?,
        };
        Some(Self { is_signed: !format.starts_with('u'), bits })
    }

    pub fn least(self) -> i128 {
        if self.is_signed { i128::MIN >> (128 - self.bits) } else { 0 }
    }

    pub fn most(self) -> u128 {
        u128::MAX >> (128 - self.bits) >> u32::from(self.is_signed)
    }
}

/// The keys of a map such as `BTreeMap<u32, T>`. The map's schema tells whether they are signed, but not
/// how many bits they have.
#[derive(Clone, Copy)]
pub enum IntegerKeys {
    Signed,
    Unsigned,
}

impl IntegerKeys {
    /// Recognizes the schema that `schemars` writes for such a map: one pattern of digits, and no other
    /// keys.
    pub fn of(keywords: &Keywords) -> Option<Self> {
        let patterns = keywords.get("patternProperties")?.as_object()?;
        let is_closed = keywords.get("additionalProperties").is_some_and(|rule| rule == false);
        match patterns.keys().next().filter(|_| is_closed && patterns.len() == 1)?.as_str() {
            r"^-?\d+$" => Some(Self::Signed),
            r"^\d+$" => Some(Self::Unsigned),
            _ => None,
        }
    }
}

impl<'a> Schema<'a> {
    /// The keywords of each schema that `form` must fit.
    pub fn keywords(&self, form: &Form) -> impl Iterator<Item = &'a Keywords> {
        form.sources.iter().filter_map(|&id| match self.source(id) {
            Source::Schema(schema) => schema.as_object(),
            Source::Constant(_) => None,
        })
    }

    /// The value of `keyword` in each schema that `form` must fit.
    pub fn values(&self, form: &Form, keyword: &str) -> impl Iterator<Item = &'a Value> {
        self.keywords(form).filter_map(move |keywords| keywords.get(keyword))
    }

    /// The narrowest range that the keywords named `min` and `max` give in all schemas of `form`.
    fn counts(&self, form: &Form, min: &str, max: &str) -> Counts {
        let counts = |keyword| self.values(form, keyword).filter_map(Value::as_f64);
        let most = counts(max).map(|count| count as usize).min();
        Counts {
            least: counts(min).map(|count| count.ceil() as usize).max().unwrap_or(0),
            most: most.filter(|&most| most <= Counts::LARGEST),
        }
    }

    /// How many characters a string may have.
    pub fn length(&self, form: &Form) -> Counts {
        self.counts(form, "minLength", "maxLength")
    }

    /// How many entries an object may have.
    pub fn entry_counts(&self, form: &Form) -> Counts {
        self.counts(form, "minProperties", "maxProperties")
    }

    /// How many items an array may have. The length of a tuple or of a constant array limits this too.
    pub fn item_counts(&self, form: &Form) -> Counts {
        let Counts { least, most } = self.counts(form, "minItems", "maxItems");
        let constants = form.sources.iter().filter_map(|&id| match self.source(id) {
            Source::Constant(Value::Array(items)) => Some(items.len()),
            _ => None,
        });
        let places = match &form.shape {
            Shape::Array(first, rest) if rest.is_never() => Some(first.len()),
            _ => None,
        };
        Counts {
            least: constants.fold(least, usize::max),
            most: most.into_iter().chain(places).min(),
        }
    }

    pub fn lower_bounds(&self, form: &Form) -> Vec<Bound<'a>> {
        self.bounds(form, "minimum", "exclusiveMinimum")
    }

    pub fn upper_bounds(&self, form: &Form) -> Vec<Bound<'a>> {
        self.bounds(form, "maximum", "exclusiveMaximum")
    }

    fn bounds(&self, form: &Form, inclusive: &str, exclusive: &str) -> Vec<Bound<'a>> {
        let both = |keywords: &'a Keywords| {
            let bound = |keyword, is_exclusive| {
                Some(Bound { number: keywords.get(keyword)?.as_number()?, is_exclusive })
            };
            // In draft 4, `"exclusiveMinimum": true` makes `minimum` exclusive, and likewise for `maximum`.
            let is_flagged = keywords.get(exclusive).is_some_and(|flag| flag == true);
            let always_exclusive = true;
            [bound(inclusive, is_flagged), bound(exclusive, always_exclusive)]
        };
        self.keywords(form).flat_map(both).flatten().collect()
    }

    /// Whether the scalar `value` fits the bounds, length and excluded values of `form`. For example, 5
    /// does not fit `maximum: 3`.
    pub fn is_within_limits(&self, value: &Value, form: &Form) -> bool {
        let is_inside = |number: &Number, bound: &Bound, side: Ordering| {
            let order = match (number.as_i128(), bound.number.as_i128()) {
                (Some(number), Some(bound)) => Some(number.cmp(&bound)),
                _ => number.as_f64().partial_cmp(&bound.number.as_f64()),
            };
            order == Some(side) || order == Some(Ordering::Equal) && !bound.is_exclusive
        };
        let is_within = match value {
            Value::String(text) => self.length(form).contains(text.chars().count()),
            Value::Number(number) => {
                self.lower_bounds(form)
                    .iter()
                    .all(|bound| is_inside(number, bound, Ordering::Greater))
                    && self
                        .upper_bounds(form)
                        .iter()
                        .all(|bound| is_inside(number, bound, Ordering::Less))
            }
            _ => true,
        };
        is_within && !self.excluded(form).any(|excluded| is_same_scalar(excluded, value))
    }

    /// Whether a field has a scalar default that fits the field's own schema. Pydantic's `age: int = None`
    /// gives a default that does not fit.
    pub fn has_usable_default(&self, field: &Field) -> bool {
        let Some(default) = field.node.default.map(|id| self.source(id).json()) else {
            return false;
        };
        let fits = |form: &Form| match &form.shape {
            Shape::Scalar(kind) => kind.has(default),
            Shape::Literal(value) => is_same_scalar(value, default),
            _ => false,
        };
        field.node.forms.iter().any(|form| fits(form) && self.is_within_limits(default, form))
    }

    /// Whether `node` has a rule that [`Self::is_within_limits`] cannot check. The default `""` may not
    /// fit a `pattern`, for instance.
    pub fn has_unchecked_rule(&self, node: &Node) -> bool {
        node.forms.iter().any(|form| {
            let has = |keyword| self.values(form, keyword).next().is_some();
            let is_string = form.shape == Shape::Scalar(Type::String);
            ["pattern", "multipleOf", "not", "if"].into_iter().any(has)
                || is_string && has("format")
        })
    }

    /// Whether an object has a keyword, such as `if`, that makes its fields depend on one another.
    pub fn has_condition(&self, form: &Form) -> bool {
        CONDITIONS.iter().any(|keyword| self.values(form, keyword).next().is_some())
    }

    /// Whether an object may have keys besides its fields. Unlike the method of `Object`, this also counts
    /// keys that a condition or `minProperties` may require.
    pub fn takes_other_keys(&self, form: &Form) -> bool {
        let Shape::Object(object) = &form.shape else { return false };
        let has_rule = ["additionalProperties", "unevaluatedProperties"]
            .iter()
            .any(|rule| self.values(form, rule).next().is_some());
        let has_too_few = object.possible_fields().count() < self.entry_counts(form).least;
        object.takes_other_keys() || (self.has_condition(form) || has_too_few) && !has_rule
    }

    /// The values that are forbidden as in `"not": {"const": 0}` or `"not": {"enum": [1, 2]}`.
    pub fn excluded(&self, form: &Form) -> impl Iterator<Item = &'a Value> {
        self.values(form, "not").filter_map(Self::listed_by).flatten()
    }

    /// The values that `schema` lists, if its only keyword is `const` or `enum`.
    pub fn listed_by(schema: &Value) -> Option<&[Value]> {
        let keywords = schema.as_object().filter(|keywords| keywords.len() == 1)?;
        let listed = || keywords.get("enum")?.as_array().map(Vec::as_slice);
        keywords.get("const").map(core::slice::from_ref).or_else(listed)
    }
}
