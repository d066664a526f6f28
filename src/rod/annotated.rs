//! [`Annotated`], which lets a Rust type read and write ROD's annotations. `<seconds> 30` gives the
//! annotation `seconds` and the value 30.

use alloc::string::String;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{EnumAccess, VariantAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::detailed::Tag;
use crate::common::details;

/// A value with the annotation that may stand before it, as in `<seconds> 30`.
///
/// Any other format writes the value alone and reads it with no annotation. Annotations are also
/// lost where serde buffers: under `flatten`, and in untagged and internally tagged enums.
///
/// ```
/// use notations::rod::{self, Annotated};
///
/// let timeout: Annotated<u32> = rod::from_str("<seconds> 30")?;
/// assert_eq!(timeout, Annotated::new("seconds", 30));
/// assert_eq!(rod::to_string(&timeout)?, "<seconds> 30");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Annotated<T> {
    /// The text between the angle brackets. Writing fails with
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if it has a `>` or CRLF.
    pub annotation: Option<String>,
    /// The value itself.
    pub value: T,
}

impl<T> Annotated<T> {
    /// A value that has an annotation.
    pub fn new(annotation: impl Into<String>, value: T) -> Self {
        Self { annotation: Some(annotation.into()), value }
    }
}

/// A value that has no annotation.
impl<T> From<T> for Annotated<T> {
    fn from(value: T) -> Self {
        Self { annotation: None, value }
    }
}

impl<T: Serialize> Serialize for Annotated<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.annotation {
            Some(text) => details::serialize(serializer, details::ANNOTATED, text, &self.value),
            None => self.value.serialize(serializer),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Annotated<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(details::DETAILS, AnnotatedVisitor(PhantomData))
    }
}

struct AnnotatedVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for AnnotatedVisitor<T> {
    type Value = Annotated<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value that may have an annotation")
    }

    // A deserializer that has no details for the value answers with a newtype struct.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, plain: D) -> Result<Self::Value, D::Error> {
        T::deserialize(plain).map(Annotated::from)
    }

    // A deserializer that has details answers with an enum variant, whose tag holds them.
    fn visit_enum<A: EnumAccess<'de>>(self, detailed: A) -> Result<Self::Value, A::Error> {
        let (Tag { annotation, .. }, value) = detailed.variant()?;
        Ok(Annotated { annotation, value: value.newtype_variant()? })
    }
}
