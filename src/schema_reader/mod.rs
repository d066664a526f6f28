//! [`SchemaReader`], which reads replies and files with a JSON Schema. [`checker`] lists the steps.

mod aliases;
pub(crate) mod checker;
mod choice;
mod derived;
mod faults;
mod guide;
mod guided;
mod instance;
mod source;
mod validators;
mod verdict;
mod wording;

use core::fmt;
use core::marker::PhantomData;
use std::path::Path;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;

use self::checker::Checker;
use crate::common::de::Root;
use crate::toon::reply::Arrival;
use crate::toon::{self, Reply};
use crate::tree::{Node, TreeReader};
use crate::{Checked, Format, Result};

/// Reads a model's replies, and files, into a `T`, and checks them against a JSON Schema.
///
/// Needs the feature `jsonschema`.
///
/// - It checks the schema's rules: ranges, lengths, patterns, formats and conditions.
/// - It reports all faults in one error, each with its path and line.
/// - It knows the fields and their types where serde hides them: under `flatten`, and in tagged and untagged
///   enums.
/// - It reads a reply in JSON as well as in TOON.
///
/// Make one and use it often. It is `Send` and `Sync`.
///
/// ```
/// use notations::{ErrorKind, SchemaReader};
///
/// #[derive(Debug, serde::Deserialize, schemars::JsonSchema)]
/// struct Review {
///     #[schemars(range(min = 1, max = 5))]
///     stars: u8,
///     #[schemars(length(max = 10))]
///     title: String,
/// }
///
/// let reader = SchemaReader::<Review>::new()?;
/// assert_eq!(reader.read_reply("stars: 4\ntitle: Sturdy")?.value.stars, 4);
///
/// let error = reader.read_reply("stars: 8\ntitle: Best kettle ever").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Constraint);
/// assert_eq!(
///     error.to_string(),
///     "expected at most 5, found 8 at `stars` (line 1, column 8)\n\
///      expected at most 10 characters, found 16 at `title` (line 2, column 8)"
/// );
/// # Ok::<(), notations::Error>(())
/// ```
pub struct SchemaReader<T> {
    checker: Checker,
    target: PhantomData<fn() -> T>,
}

impl<T: DeserializeOwned> SchemaReader<T> {
    /// A reader with the schema of `T`.
    ///
    /// A schema does not list serde's aliases. So `T` decides which keys and variants exist, which are
    /// required, and which other types it takes. The schema adds its other rules.
    ///
    /// # Errors
    ///
    /// Those of [`of`](Self::of), as when a `pattern` is not a valid regular expression.
    pub fn new() -> Result<Self>
    where
        T: JsonSchema,
    {
        let schema = SchemaGenerator::default().into_root_schema_for::<T>();
        let probe = |tree: &Node| Root::new(TreeReader::new(tree)).read_whole::<T>().map(drop);
        Ok(Self { checker: Checker::new(schema.as_value(), Some(probe))?, target: PhantomData })
    }

    /// A reader with any JSON Schema, which also decides which keys exist and are required.
    ///
    /// ```
    /// use notations::SchemaReader;
    /// use serde_json::{Value, json};
    ///
    /// let schema = schemars::json_schema!({
    ///     "type": "object",
    ///     "properties": {"zip_code": {"type": "string"}},
    ///     "required": ["zip_code"],
    /// });
    /// let reader = SchemaReader::<Value>::of(&schema)?;
    /// assert_eq!(reader.read_reply("zipCode: 94107")?.value, json!({"zip_code": "94107"}));
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Data`](crate::ErrorKind::Data) if `schema` is not a valid JSON Schema.
    /// - [`Unsupported`](crate::ErrorKind::Unsupported) if it refers to another file or a URL, which is never
    ///   fetched, or if no value fits it.
    /// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if its unions combine in millions of ways.
    pub fn of(schema: &Schema) -> Result<Self> {
        Ok(Self { checker: Checker::new(schema.as_value(), None)?, target: PhantomData })
    }

    /// Like [`Format::from_str_checked`], with the schema.
    ///
    /// ```
    /// # #[cfg(feature = "rod")] {
    /// use notations::{Format, SchemaReader};
    ///
    /// #[derive(serde::Deserialize, schemars::JsonSchema)]
    /// #[serde(tag = "kind")]
    /// enum Store {
    ///     Disk { path: String, sync: Option<bool> },
    /// }
    ///
    /// let reader = SchemaReader::<Store>::new()?;
    /// let checked = reader.read(Format::Rod, r#"{path: "db", snyc: true, kind: "Disk"}"#)?;
    /// assert_eq!(checked.warnings[0].message(), "the key `snyc` is ignored: did you mean `sync`?");
    /// # }
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Constraint`](crate::ErrorKind::Constraint) if a value breaks a rule, and otherwise those of
    /// [`Format::from_str`]. The error displays up to 20 faults, one on each line. Its path and position are
    /// those of the first.
    pub fn read(&self, format: Format, text: &str) -> Result<Checked<T>> {
        let (checker, target) = (&self.checker, PhantomData);
        match format {
            Format::Toon => checker.read_text(&toon::ReadOptions::new(), text, target),
            #[cfg(feature = "rod")]
            Format::Rod => checker.read_text(&crate::rod::ReadOptions::new(), text, target),
            #[cfg(feature = "helml")]
            Format::Helml => checker.read_text(&crate::helml::ReadOptions::new(), text, target),
            #[cfg(feature = "roml")]
            Format::Roml => checker.read_text(&crate::roml::ReadOptions::new(), text, target),
        }
    }

    /// Like [`from_file_checked`](crate::from_file_checked), with the schema.
    ///
    /// # Errors
    ///
    /// Those of [`read`](Self::read) and of [`from_file`](crate::from_file).
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Checked<T>> {
        crate::file::read_file(path.as_ref(), |format, text| self.read(format, text))
    }

    /// Like [`toon::from_reply`], with the schema. The data may be TOON or JSON.
    ///
    /// # Errors
    ///
    /// [`Constraint`](crate::ErrorKind::Constraint) if a value breaks a rule, and otherwise those of
    /// [`toon::from_reply`]. The error lists all faults as that of [`read`](Self::read) does, and its text can
    /// go back to the model.
    pub fn read_reply(&self, reply: &str) -> Result<Reply<T>> {
        self.checker.read_reply(&toon::ReadOptions::new(), reply, Arrival::Complete, PhantomData)
    }

    /// Like [`toon::from_partial_reply`], with the schema. It leaves out the rules that more text could still
    /// satisfy, such as a list's least length.
    ///
    /// ```
    /// use notations::{ErrorKind, SchemaReader};
    ///
    /// let schema = schemars::json_schema!({"items": {"maximum": 9}, "minItems": 3});
    /// let reader = SchemaReader::<Vec<u8>>::of(&schema)?;
    /// assert_eq!(reader.read_partial_reply("[3]:\n  - 1\n  - 2")?.value, [1]);
    /// let error = reader.read_partial_reply("[3]:\n  - 1\n  - 20\n").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Constraint);
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd) until the prefix has enough data for a `T`, and
    /// otherwise those of [`read_reply`](Self::read_reply).
    pub fn read_partial_reply(&self, prefix: &str) -> Result<Reply<T>> {
        self.checker.read_reply(&toon::ReadOptions::new(), prefix, Arrival::Partial, PhantomData)
    }
}

impl<T> fmt::Debug for SchemaReader<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("SchemaReader").finish_non_exhaustive()
    }
}
