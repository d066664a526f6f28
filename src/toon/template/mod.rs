//! Takes a JSON Schema and gives a [`Template`]: an outline that shows a model what TOON to write.
//!
//! [`schema`] reduces the schema to a few shapes, [`forms`] chooses TOON's form for each, [`outline`] lays
//! them out as the writer would, and [`instructions`] adds the rules that the outline needs. Grammars use
//! the same parts for their own prompt.

mod cell;
pub(super) mod forms;
pub(super) mod instructions;
pub(super) mod outline;
pub(super) mod style;
pub(super) mod table;

use alloc::string::String;
use core::fmt;

use schemars::{JsonSchema, Schema};

use self::outline::Outline;
use self::style::{Purpose, Style};
use super::WriteOptions;
use crate::{Result, schema};

/// An outline of `T` for a prompt, with the default options. [`from_reply`](super::from_reply) reads
/// the answer.
///
/// Needs the feature `schemars`.
///
/// ```
/// use notations::toon;
///
/// #[derive(schemars::JsonSchema)]
/// struct Rating {
///     id: u32,
///     #[schemars(range(min = 1, max = 5))]
///     stars: u8,
/// }
///
/// let template = toon::template::<Vec<Rating>>()?;
/// assert_eq!(template.to_string(), "# stars: 1 to 5\n[N]{id,stars}:\n  <integer>,<integer>");
/// let prompt = format!("Rate each review.\n\n{}", template.instructions());
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The same as those of [`WriteOptions::template_of`].
pub fn template<T: JsonSchema + ?Sized>() -> Result<Template> {
    WriteOptions::new().template::<T>()
}

/// An outline of the TOON that a model is to write. [`template`] makes one.
///
/// Needs the feature `schemars`.
///
/// `Display` gives the outline alone, and [`instructions`](Self::instructions) gives a whole prompt.
///
/// ```
/// let template = notations::toon::template::<Vec<bool>>()?;
/// assert_eq!(template.to_string(), "[N]: <boolean>");
/// assert!(template.instructions().contains("Replace N with the number of items."));
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Template {
    outline: Outline,
}

impl Template {
    /// The outline in a code fence, with the rules that a model needs in order to fill it in.
    pub fn instructions(&self) -> String {
        instructions::around(&self.outline)
    }
}

impl fmt::Display for Template {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.outline.text)
    }
}

impl WriteOptions {
    /// Like the function [`template`], with these options. Keys are never folded.
    ///
    /// Needs the feature `schemars`.
    ///
    /// # Errors
    ///
    /// The same as those of [`template_of`](Self::template_of).
    pub fn template<T: JsonSchema + ?Sized>(&self) -> Result<Template> {
        self.template_of(&schemars::SchemaGenerator::default().into_root_schema_for::<T>())
    }

    /// A template for any JSON Schema. A `$ref` must point into the schema itself.
    ///
    /// Needs the feature `schemars`.
    ///
    /// ```
    /// use notations::toon::WriteOptions;
    ///
    /// let schema = schemars::json_schema!({"type": "array", "items": {"enum": ["yes", "no"]}});
    /// assert_eq!(WriteOptions::new().template_of(&schema)?.to_string(), "[N]: <yes|no>");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Conditions and references
    ///
    /// - Conditions (`not`, `if`, `contains`, dependencies, an overlapping `oneOf`) become comments, such as `not 0` or
    ///   `card needs name`. A field that only a condition requires is shown as optional.
    /// - A `$ref` may name a JSON Pointer, an anchor, or the `$id` of any part of the schema. It is relative to the nearest `$id`
    ///   around it, which draft 4 spells `id`.
    /// - If `$schema` names draft 7 or older, a `$ref` replaces the rules beside it. A description, a default or examples there are
    ///   still shown. A schema with no `$schema` is read as draft 2020-12.
    /// - A tuple ends before its first item that no value fits, such as `false`.
    /// - Nothing is fetched: a `$ref` to another document is an error. So are a dynamic reference and a schema that expands to more
    ///   than about 2 MB. A definition is written out at each use, except where it refers back to itself.
    ///
    /// # Errors
    ///
    /// - [`InvalidOption`](crate::ErrorKind::InvalidOption) if the indent is out of range, or an option
    ///   needs another version of TOON.
    /// - [`Data`](crate::ErrorKind::Data) if the schema is malformed, or a `$ref` points to nothing.
    /// - [`Unsupported`](crate::ErrorKind::Unsupported) if the schema has a remote or dynamic reference, or
    ///   no value fits it.
    /// - [`DepthLimit`](crate::ErrorKind::DepthLimit) if its arrays and objects nest deeper than
    ///   `max_depth`, or its schemas more than 200 deep.
    /// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if it unfolds to more than about 2 MB.
    pub fn template_of(&self, schema: &Schema) -> Result<Template> {
        self.check()?;
        let schema =
            &schema::read(schema.as_value(), self.max_depth, schema::Recursion::FirstInFull)?;
        let style = Style { options: self, schema, purpose: Purpose::Template };
        Ok(Template { outline: Outline::of(style)? })
    }
}
