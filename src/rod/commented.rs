//! Writes a value with the doc comments of its type. It takes the value and the type's JSON Schema,
//! which has those comments as descriptions, and gives pretty ROD with a `#` comment above each
//! documented field.
//!
//! The value is first written without comments. The comments are inserted into that text, and the
//! result is laid out anew.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use schemars::JsonSchema;
use serde::Serialize;

use super::syntax::is_ident;
use super::syntax::tree::{self, Node as TextNode};
use super::{Value, WriteOptions, from_str, layout, to_string};
use crate::error::Result;
use crate::schema::{self, Form, Node, Note, Object, Recursion, Schema, Shape};

/// Writes `value` in the pretty layout, with each field's doc comment above it. This makes a first
/// settings file that explains itself.
///
/// Needs the feature `schemars`.
///
/// An enum's field also gets a comment that names its choices. In a list or map, only the first item
/// is explained.
///
/// ```
/// #[derive(serde::Serialize, schemars::JsonSchema)]
/// struct Settings {
///     /// The port to listen on.
///     port: u16,
/// }
///
/// let text = notations::rod::to_string_commented(&Settings { port: 80 })?;
/// assert_eq!(text, "{\n\t# The port to listen on.\n\tport: 80,\n}");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// - The error of [`to_string`] if the value cannot be written.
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
        let schema = schemars::SchemaGenerator::default().into_root_schema_for::<T>();
        Ok(layout::document(
            &commented(
                &plain,
                &schema::read(schema.as_value(), self.max_depth, Recursion::FirstInFull)?,
            ),
            self,
        ))
    }
}

/// `text` with the schema's comments inserted. They are not indented yet.
fn commented(text: &str, schema: &Schema) -> String {
    let root = tree::parse(text);
    let mut writer = Commenter { text, schema, out: String::new(), copied: 0 };
    writer.comment(0, &schema.root, "");
    writer.items(&root, &schema.root);
    writer.out + &text[writer.copied..]
}

/// Copies a text to `out`, and inserts comments on the way.
struct Commenter<'a> {
    text: &'a str,
    schema: &'a Schema<'a>,
    out: String,
    /// How much of the text is in `out`.
    copied: usize,
}

impl<'a> Commenter<'a> {
    /// Inserts `gap` and then the description and choices of `node` at `offset` of the text. If `node`
    /// has neither, nothing is inserted.
    fn comment(&mut self, offset: usize, node: &'a Node, gap: &str) {
        let forms = self.schema.forms_of(node);
        let mut lines = Vec::from_iter(
            description(node, &forms).into_iter().flat_map(lines_of).map(String::from),
        );
        lines.extend(self.choices(&forms));
        if !lines.is_empty() {
            self.out.extend([&self.text[self.copied..offset], gap]);
            // The space keeps `<all>` from opening a block comment.
            self.out
                .extend(lines.iter().map(|line| format!("# {line}").trim_end().to_string() + "\n"));
            self.copied = offset;
        }
    }

    /// The lines that name an enum's choices, or those of the items of a list.
    fn choices(&self, forms: &[&'a Form]) -> Vec<String> {
        let forms = Vec::from_iter(
            forms
                .iter()
                .copied()
                .filter(|form| !matches!(&form.shape, Shape::Literal(value) if value.is_null())),
        );
        if let [Form { shape: Shape::Array(first, rest), .. }] = forms[..] {
            let items = self.schema.forms_of(rest);
            return if first.is_empty() {
                spelled_choices("Each is one of:", &items)
            } else {
                Vec::new()
            };
        }
        spelled_choices("One of:", &forms)
    }

    /// Inserts the comments for all that `container` holds. `node` is the container's schema. Of the
    /// items that share one schema, as the elements of a list do, only the first is explained.
    fn items(&mut self, container: &TextNode, node: &'a Node) {
        let (text, forms) = (self.text, self.schema.forms_of(node));
        let key = |index: usize| {
            let key = container.items[index].key?.of(text);
            Some(from_str::<String>(key).unwrap_or_else(|_| key.into()))
        };
        let keys = Vec::from_iter((0..container.items.len()).map(key));
        let object = self.fitting_object(container, &keys, &forms);
        let mut has_explained_one = false;
        for (index, item) in container.items.iter().enumerate() {
            let field = object
                .zip(keys[index].as_ref())
                .and_then(|(object, key)| object.fields.iter().find(|field| field.name == *key));
            let (node, is_one_of_many) = match (field, object) {
                (Some(field), _) => (Some(&field.node), false),
                (None, Some(object)) => (object.others.as_ref(), true),
                (None, None) => forms
                    .iter()
                    .find_map(|form| match &form.shape {
                        Shape::Array(first, rest) => {
                            Some((Some(first.get(index).unwrap_or(rest)), index >= first.len()))
                        }
                        _ => None,
                    })
                    .unwrap_or((None, false)),
            };
            let Some(node) = node
                .filter(|_| !(is_one_of_many && core::mem::replace(&mut has_explained_one, true)))
            else {
                continue;
            };
            if field.is_some() {
                self.comment(item.start(), node, "\n\n");
            }
            self.items(&item.node, node);
        }
    }

    /// Of the objects among `forms`, the one that fits `container` best. Each of the `keys` that an
    /// object has as a field scores a point, and an enum's tag that matches or differs outweighs those.
    fn fitting_object(
        &self,
        container: &TextNode,
        keys: &[Option<String>],
        forms: &[&'a Form],
    ) -> Option<&'a Object> {
        const TAG_SCORE: i64 = 1000;
        let score = |object: &&Object| {
            let fits = |(key, item): (&Option<String>, &tree::Item)| {
                let field = object.fields.iter().find(|field| Some(&field.name) == key.as_ref())?;
                Some(constant(&field.node).map_or(1, |tag| {
                    if tag == item.node.literal.of(self.text) { TAG_SCORE } else { -TAG_SCORE }
                }))
            };
            keys.iter().zip(&container.items).filter_map(fits).sum::<i64>()
        };
        let objects = forms.iter().filter_map(|form| {
            if let Shape::Object(object) = &form.shape { Some(object) } else { None }
        });
        objects.filter(|_| keys.iter().all(Option::is_some)).max_by_key(score)
    }
}

fn description_in(notes: &[Note]) -> Option<&str> {
    notes
        .iter()
        .find_map(|note| if let Note::Description(text) = note { Some(&**text) } else { None })
}

/// A field's own doc comment, or else that of its type.
fn description<'a>(node: &'a Node, forms: &[&'a Form]) -> Option<&'a str> {
    let mut described = forms.iter().filter(|form| !matches!(form.shape, Shape::Literal(_)));
    let only = described.next().filter(|_| described.next().is_none() && forms.len() <= 2);
    description_in(&node.notes).or_else(|| description_in(&only?.notes))
}

/// The lines of a text, whatever ends them.
fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.trim().lines().flat_map(|line| line.split(['\r', '\u{85}', '\u{2028}', '\u{2029}']))
}

/// A JSON value, spelled as ROD.
fn literal(value: &serde_json::Value) -> Option<String> {
    to_string(value).ok()
}

/// The only value that `node` can have, in ROD.
fn constant(node: &Node) -> Option<String> {
    literal(node.constant()?)
}

/// How a variant is written: `"Off"`, `{Disk: …}`, or `{type: "Http", …}`.
fn variant(form: &Form) -> Option<String> {
    let entry = |name: &str, value: &str| match is_ident(name) {
        true => Some(format!("{{{name}: {value}}}")),
        false => Some(format!("({}: {value})", to_string(&Value::from(name)).ok()?)),
    };
    match &form.shape {
        Shape::Literal(value) => literal(value),
        Shape::Object(Object { fields, .. }) => match (
            fields.iter().find_map(|field| Some((field, constant(&field.node)?))),
            &fields[..],
        ) {
            (Some((tag, value)), [_]) => entry(&tag.name, &value),
            (Some((tag, value)), _) => entry(&tag.name, &format!("{value}, …")),
            (None, [only]) if only.is_required => entry(&only.name, "…"),
            _ => None,
        },
        _ => None,
    }
}

/// One line that names all variants after `lead`, or a line for each if any has a doc comment.
fn spelled_choices(lead: &str, forms: &[&Form]) -> Vec<String> {
    let Some(variants) = forms
        .iter()
        .map(|form| variant(form))
        .collect::<Option<Vec<_>>>()
        .filter(|variants| variants.len() > 1)
    else {
        return Vec::new();
    };
    if forms.iter().all(|form| description_in(&form.notes).is_none()) {
        return Vec::from([format!("{lead} {}", variants.join(", "))]);
    }
    let line = |(variant, form): (String, &&Form)| match description_in(&form.notes) {
        Some(text) => format!("  {variant}: {}", Vec::from_iter(lines_of(text)).join(" ")),
        None => format!("  {variant}"),
    };
    core::iter::once(lead.into()).chain(variants.into_iter().zip(forms).map(line)).collect()
}
