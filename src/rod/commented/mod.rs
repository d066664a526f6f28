//! Writes a value with the doc comments of its type. It takes the value and the type's JSON Schema,
//! which has those comments as descriptions, and gives pretty ROD with a `#` comment above each
//! documented field.
//!
//! The value is first written without comments. The comments are inserted into that text, and the
//! result is laid out anew.

mod explanation;
mod matching;
mod splices;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use schemars::JsonSchema;
use serde::Serialize;

pub(super) use self::explanation::{commented_out, explanation};
pub(super) use self::matching::{Matched, Role, has_keys, keys_of};
pub(super) use self::splices::{Keys, Splices};
use super::syntax::tree::{self, Node as TextNode};
use super::{WriteOptions, layout};
use crate::error::Result;
use crate::schema::{self, Field, Node, Recursion, Schema};

/// Writes `value` in the pretty layout, with each field's doc comment above it. This makes a first
/// settings file that explains itself.
///
/// Needs the feature `schemars`.
///
/// The comment also gives a number's range and an enum's choices. A field that `skip_serializing_if` leaves
/// out becomes a commented-out line: `# proxy: null,` for a `None`, and `# tags: …,` for any other. In a list or
/// map, only the first item is explained.
///
/// ```
/// #[derive(serde::Serialize, schemars::JsonSchema)]
/// struct Settings {
///     /// The port to listen on.
///     #[schemars(range(min = 1024))]
///     port: u16,
///     #[serde(skip_serializing_if = "Option::is_none")]
///     proxy: Option<String>,
/// }
///
/// let text = notations::rod::to_string_commented(&Settings { port: 8080, proxy: None })?;
/// assert_eq!(
///     text,
///     "{\n\t# The port to listen on.\n\t# Range: 1024 to 65535\n\tport: 8080,\n\n\t# proxy: null,\n}"
/// );
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// - The error of [`to_string`](super::to_string) if the value cannot be written.
/// - [`Data`](crate::ErrorKind::Data) if the schema is malformed, and
///   [`Unsupported`](crate::ErrorKind::Unsupported) if it has a keyword or reference that cannot be
///   followed, or if no value fits it.
/// - [`DepthLimit`](crate::ErrorKind::DepthLimit) if the schema is nested too deeply, and
///   [`SizeLimit`](crate::ErrorKind::SizeLimit) if it unfolds to more than about 2 MB.
pub fn to_string_commented<T: Serialize + JsonSchema + ?Sized>(value: &T) -> Result<String> {
    WriteOptions::new().to_string_commented(value)
}

impl WriteOptions {
    /// Like the function [`to_string_commented`], with these options. `pretty` is always on.
    ///
    /// Needs the feature `schemars`.
    ///
    /// # Errors
    ///
    /// The same as for [`to_string_commented`], and [`InvalidOption`](crate::ErrorKind::InvalidOption)
    /// if the indent is more than 16.
    pub fn to_string_commented<T: Serialize + JsonSchema + ?Sized>(
        &self,
        value: &T,
    ) -> Result<String> {
        self.check()?;
        let plain =
            Self { pretty: true, width: None, indent: None, ..self.clone() }.to_string(value)?;
        let json = schemars::SchemaGenerator::default().into_root_schema_for::<T>();
        let schema = schema::read(json.as_value(), self.max_depth, Recursion::FirstInFull)?;
        let mut lines = explanation(&schema, &schema.root);
        lines.push(with_comments(&plain, &schema, &schema.root));
        Ok(layout::document(&lines.join("\n"), self))
    }
}

/// `text`, which the writer made of a value with the schema `node`, with comments for the items inside
/// it. The result still needs to be laid out.
pub(super) fn with_comments(text: &str, schema: &Schema, node: &Node) -> String {
    let mut commenter = Commenter { text, schema, splices: Splices::new(text) };
    commenter.explain_items(&tree::parse(text), node);
    commenter.splices.finish()
}

struct Commenter<'a> {
    text: &'a str,
    schema: &'a Schema<'a>,
    splices: Splices<'a>,
}

impl<'a> Commenter<'a> {
    /// Inserts the comments for all that `container` holds. `node` is the container's schema. Of the
    /// items that share one schema, as the elements of a list do, only the first is explained.
    fn explain_items(&mut self, container: &TextNode, node: &'a Node) {
        let matched = Matched::new(self.text, container, self.schema, node);
        self.show_skipped_fields(container, &matched);
        let mut has_explained_one = false;
        for (index, item) in container.items.iter().enumerate() {
            match matched.role(index) {
                Some(Role::Field(field)) => {
                    let lines = explanation(self.schema, &field.node);
                    if !lines.is_empty() {
                        self.splices.insert(item.start(), format!("\n\n{}\n", lines.join("\n")));
                    }
                    self.explain_items(&item.node, &field.node);
                }
                Some(Role::Position(node)) => self.explain_items(&item.node, node),
                Some(Role::OneOfMany(node)) if !has_explained_one => {
                    has_explained_one = true;
                    self.explain_items(&item.node, node);
                }
                Some(Role::OneOfMany(_)) | None => {}
            }
        }
    }

    /// Inserts a commented-out line for each optional field that `container` lacks. It goes before the
    /// next field, in the order of their declaration.
    fn show_skipped_fields(&mut self, container: &TextNode, matched: &Matched) {
        let fields = matched.fields();
        let index_of = |field: &Field| matched.keys.iter().position(|key| *key == field.name);
        let skipped: Vec<usize> = (0..fields.len())
            .filter(|&at| !fields[at].is_required && index_of(fields[at]).is_none())
            .collect();
        if skipped.is_empty() {
            return;
        }
        let keys = self.splices.allow_keys(container, skipped.iter().map(|&at| &*fields[at].name));
        for at in skipped {
            let field = fields[at];
            let next = fields[at..].iter().find_map(|field| index_of(field));
            let offset =
                next.map_or(container.literal.end - 1, |next| container.items[next].start());
            let mut lines = explanation(self.schema, &field.node);
            lines.push(commented_out(self.schema, field, &keys.spell(&field.name)));
            // The blank line below keeps these lines from passing as the comment of the next field.
            self.splices.insert(offset, format!("\n\n{}\n\n", lines.join("\n")));
        }
    }
}
