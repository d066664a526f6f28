//! [`Value`], a tree that holds any ROD document without a Rust type for it. `{a: <id> 1}` gives a
//! struct whose field `a` is an annotated int.

mod de;
mod fields;
mod number;
mod ser;

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

pub use fields::Fields;
pub use number::{Float, Int};

/// Any ROD value.
///
/// It reads and writes back without loss. `Eq`, `Ord` and `Hash` go by meaning: layout, comments,
/// the order of entries and the way numbers are written do not count, while types and annotations do.
///
/// ```
/// use notations::rod::{self, Value};
///
/// let value: Value = rod::from_str("{b: +007, a: <id> 0.10} # a comment")?;
/// assert_eq!(value, rod::from_str("{a: <id> 0.1, b: 7}")?);
/// assert_eq!(rod::to_string(&value)?, "{b: 7, a: <id> 0.1}");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// `null`
    #[default]
    Null,
    /// `true`
    Bool(bool),
    /// `-42`
    Int(Int),
    /// `3.14`
    Float(Float),
    /// `"text"`
    String(String),
    /// `|00ff|`
    Blob(Vec<u8>),
    /// `[1, 2]`
    Array(Vec<Value>),
    /// `(1: "a")`. Only the variants above `Array` can be written as keys.
    Map(BTreeMap<Value, Value>),
    /// `{a: 1}`
    Struct(Fields),
    /// `<text> 1`
    Annotated(String, Box<Value>),
}

impl Value {
    /// A struct's field, or a map's entry for a string key. An annotation on the struct or map is
    /// ignored.
    ///
    /// ```
    /// use notations::rod::{self, Value};
    ///
    /// let value: Value = rod::from_str("<server> {port: 80}")?;
    /// assert_eq!(value.get("port"), Some(&Value::from(80_u16)));
    /// assert_eq!(value.get("host"), None);
    /// # Ok::<(), notations::Error>(())
    /// ```
    pub fn get(&self, name: &str) -> Option<&Self> {
        match self {
            Self::Struct(fields) => fields.get(name),
            Self::Map(entries) => entries.get(&name.into()),
            Self::Annotated(_, value) => value.get(name),
            _ => None,
        }
    }
}

macro_rules! from {
    ($($variant:ident($($source:ty),+))+) => {$($(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)+};
}

from! {
    Bool(bool)
    Int(Int, i8, i16, i32, i64, i128, u8, u16, u32, u64, u128)
    Float(Float, f32, f64)
    String(String, &str)
    Array(Vec<Value>)
    Struct(Fields)
}
