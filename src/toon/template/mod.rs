//! Tells a model what to write, from a JSON Schema.
//!
//! [`schema`] reduces the schema to a few shapes, [`forms`] chooses TOON's form for each, [`outline`]
//! lays them out as the writer would, and [`instructions`] adds the rules that the outline needs.
//! Grammars use the same parts for their own prompt.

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
pub fn template<T: JsonSchema + ?Sized>() -> Result<Template> {
    WriteOptions::new().template::<T>()
}

/// What [`template`] made. It displays as the outline alone.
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
    pub fn template<T: JsonSchema + ?Sized>(&self) -> Result<Template> {
        self.template_of(&schemars::SchemaGenerator::default().into_root_schema_for::<T>())
    }

    /// A template for any JSON Schema. A `$ref` must point into the schema itself.
    ///
    /// ```
    /// use notations::toon::WriteOptions;
    ///
    /// let schema = schemars::json_schema!({"type": "array", "items": {"enum": ["yes", "no"]}});
    /// assert_eq!(WriteOptions::new().template_of(&schema)?.to_string(), "[N]: <yes|no>");
    /// # Ok::<(), notations::Error>(())
    /// ```
    pub fn template_of(&self, schema: &Schema) -> Result<Template> {
        self.check()?;
        let schema =
            &schema::read(schema.as_value(), self.max_depth, schema::Recursion::FirstInFull)?;
        let style = Style { options: self, schema, purpose: Purpose::Template };
        Ok(Template { outline: Outline::of(style)? })
    }
}
