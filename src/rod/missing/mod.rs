//! [`add_missing`], which brings an old settings file up to date.
//!
//! The text is read as the Rust type, which fills in the defaults, and that value is written again. A field
//! of the schema that the text lacks is then found in the *written* text, with its default. [`probe`]
//! decides whether it can be added, and [`append`] adds it.

mod append;
mod probe;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::append::{Appender, NewField, is_commented_out};
use self::probe::{Gap, Prober, Step, Verdict};
use super::commented::{Matched, Role, Splices, explanation, has_keys, keys_of, with_comments};
use super::edit::{has_no_value, with_first_value};
use super::syntax::tree::{self, Node as TextNode};
use super::{from_str, to_string};
use crate::common::limits::DEFAULT_MAX_DEPTH;
use crate::error::Result;
use crate::schema::{self, Field, Node, Recursion, Schema};

/// Adds each setting that `text` lacks, with its default and its doc comment. This brings the file of an
/// older version of your program up to date.
///
/// Needs the feature `schemars`.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
/// struct Settings {
///     port: u16,
///     /// Whether to encrypt connections.
///     #[serde(default)]
///     tls: bool,
/// }
///
/// let text = notations::rod::add_missing::<Settings>("{\n\tport: 80, # For now.\n}")?;
/// assert_eq!(text, "{\n\tport: 80, # For now.\n\n\t# Whether to encrypt connections.\n\ttls: false,\n}");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// A new field goes last in its struct, also in nested structs and in those of lists and maps, but not of
/// sets. A field that the text has under an alias is not added. One whose default `T` skips or masks when it
/// writes becomes a commented-out line. A text that is empty or has only comments counts as `{}`.
///
/// All other bytes stay, except that `{…}` becomes `(…)` if a new key needs quotes. The result reads as the
/// same value, and a second call changes nothing. A default is written as the program sees it, even if it came
/// from the environment, and a `HashSet` in any order.
///
/// # Errors
///
/// - The error of [`from_str`] if `text` does not read as `T`, as when it lacks a field that has no default.
/// - Those of [`to_string_commented`](super::to_string_commented).
/// - [`Unsupported`](crate::ErrorKind::Unsupported) if the result would read as another value.
/// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if the text has hundreds of different unknown keys, each of
///   which may be an alias.
pub fn add_missing<T: Serialize + DeserializeOwned + JsonSchema>(text: &str) -> Result<String> {
    let json = schemars::SchemaGenerator::default().into_root_schema_for::<T>();
    let schema = schema::read(json.as_value(), DEFAULT_MAX_DEPTH, Recursion::FirstInFull)?;
    let rewrite = &|text: &str| to_string(&from_str::<T>(text)?);
    if has_no_value(text) {
        complete(&with_first_value(text, "{}"), &schema, rewrite)
    } else {
        complete(text, &schema, rewrite)
    }
}

/// `rewrite` reads a text as the Rust type, and writes that value.
fn complete(
    text: &str,
    schema: &Schema,
    rewrite: &dyn Fn(&str) -> Result<String>,
) -> Result<String> {
    let written = &rewrite(text)?;
    let mut completer = Completer {
        text,
        written,
        schema,
        prober: Prober::new(text, written, rewrite),
        appender: Appender::new(text),
        splices: Splices::new(text),
        path: Vec::new(),
        explained: BTreeSet::new(),
    };
    let root = Place { given: &tree::parse(text), written: &tree::parse(written), is_first: true };
    completer.visit(root, &schema.root)?;
    let result = completer.splices.finish();
    completer.prober.check_result(&result)?;
    Ok(result)
}

/// One value, in the given text and in the written one.
#[derive(Clone, Copy)]
struct Place<'t> {
    given: &'t TextNode,
    written: &'t TextNode,
    /// Whether the value is in the first item of each list and map around it.
    is_first: bool,
}

struct Completer<'a> {
    text: &'a str,
    written: &'a str,
    schema: &'a Schema<'a>,
    prober: Prober<'a>,
    appender: Appender<'a>,
    splices: Splices<'a>,
    /// Leads to the current value in the written text.
    path: Vec<Step>,
    /// The fields that have been added with their comment. Later items of a list do not repeat it.
    explained: BTreeSet<*const Field>,
}

impl<'a> Completer<'a> {
    /// Completes the value at `place`, whose schema is `node`, and all values inside it.
    fn visit(&mut self, place: Place, node: &'a Node) -> Result<()> {
        let Place { given, written, .. } = place;
        let matched = Matched::new(self.written, written, self.schema, node);
        // For each item of the given text, the index of the item that it was written as.
        let partners: Vec<Option<usize>> =
            if has_keys(self.text, given) && has_keys(self.written, written) {
                self.complete_fields(place, &matched)?
            } else if self.is_same_list(place, node) {
                (0..given.items.len()).map(Some).collect()
            } else {
                return Ok(());
            };

        let mut is_first_of_many = true;
        for (item, partner) in given.items.iter().zip(partners) {
            let Some(index) = partner else { continue };
            let (node, is_first) = match matched.role(index) {
                Some(Role::Field(Field { node, .. }) | Role::Position(node)) => (node, true),
                Some(Role::OneOfMany(node)) => (node, core::mem::take(&mut is_first_of_many)),
                None => continue,
            };
            let (written, is_first) = (&written.items[index].node, place.is_first && is_first);
            self.path.push(matched.keys.get(index).cloned().map_or(Step::Index(index), Step::Key));
            self.visit(Place { given: &item.node, written, is_first }, node)?;
            self.path.pop();
        }
        Ok(())
    }

    /// Whether both texts have an array here, with the same elements in the same order. A set is written in
    /// its own order, and a list may drop the elements that it does not understand.
    fn is_same_list(&self, Place { given, written, .. }: Place, node: &Node) -> bool {
        let mut sources = self.schema.forms_of(node).into_iter().flat_map(|form| &form.sources);
        given.literal.of(self.text).starts_with('[')
            && written.literal.of(self.written).starts_with('[')
            && given.items.len() == written.items.len()
            && !sources.any(|&id| self.schema.source(id).json()["uniqueItems"] == true)
    }

    /// Adds the fields that the struct at `place` lacks. Returns, for each of its items, the index of the
    /// written item that has the same key, or the key that it is an alias of.
    fn complete_fields(
        &mut self,
        place: Place,
        matched: &Matched<'a>,
    ) -> Result<Vec<Option<usize>>> {
        let (fields, given_keys) = (matched.fields(), keys_of(self.text, place.given));
        let written_index: BTreeMap<&String, usize> = matched.keys.iter().zip(0..).collect();
        let mut partners: Vec<Option<usize>> =
            given_keys.iter().map(|key| written_index.get(key).copied()).collect();
        let is_known = |key: &String| {
            written_index.contains_key(key) || fields.iter().any(|field| field.name == *key)
        };
        let unknown_keys: Vec<&String> = given_keys.iter().filter(|key| !is_known(key)).collect();

        let mut new_fields = Vec::new();
        for &field in fields.iter().filter(|field| !given_keys.contains(&field.name)) {
            let index = written_index.get(&field.name).copied();
            let default = index.map(|index| &place.written.items[index].node);
            let (container, path) = (place.given, &self.path);
            let gap = Gap { container, path, field, default, unknown_keys: &unknown_keys };
            match self.prober.judge(&gap)? {
                Verdict::Add => new_fields.push(self.new_field(place, field, default)),
                Verdict::Alias(alias) => {
                    if let Some(at) = given_keys.iter().position(|key| *key == alias) {
                        partners[at] = index;
                    }
                }
                Verdict::Given => {}
                Verdict::CommentOut => {
                    let is_shown = is_commented_out(self.text, container, &field.name);
                    if place.is_first && !field.is_required && !is_shown {
                        new_fields.push(self.new_field(place, field, None));
                    }
                }
            }
        }
        self.appender.append(&mut self.splices, self.schema, place.given, &new_fields);
        Ok(partners)
    }

    /// `default` is the field's value in the written text, or `None` for a commented-out line.
    fn new_field(
        &mut self,
        place: Place,
        field: &'a Field,
        default: Option<&TextNode>,
    ) -> NewField<'a> {
        let value = default.map(|default| &self.written[default.start()..default.literal.end]);
        if self.explained.insert(field) || place.is_first {
            let value = value.map(|value| with_comments(value, self.schema, &field.node));
            NewField { field, comments: explanation(self.schema, &field.node), value }
        } else {
            NewField { field, comments: Vec::new(), value: value.map(String::from) }
        }
    }
}
