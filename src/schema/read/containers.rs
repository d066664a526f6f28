//! Reads the keywords of an array or an object into its [`Shape`].

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use super::{Reader, malformed, nothing_fits};
use crate::Result;
use crate::schema::conditions::conditional_names;
use crate::schema::{Budget, Field, Form, Keywords, Node, Note, Object, Shape, notes};

impl<'a> Reader<'a> {
    /// Runs `read` one array or object deeper, within the caller's depth limit.
    pub(super) fn container<T>(
        &mut self,
        keywords: &'a Keywords,
        read: fn(&mut Self, &'a Keywords) -> Result<T>,
    ) -> Result<T> {
        self.depth.descend()?;
        read(self, keywords).inspect(|_| self.depth.ascend())
    }

    /// Reads the schema under the first keyword of `names` that is present.
    fn subschema(&mut self, keywords: &'a Keywords, names: &[&str]) -> Result<Option<Node>> {
        let found = names.iter().find_map(|&name| keywords.get_key_value(name));
        found
            .map(|(name, schema)| self.node(schema).map_err(|error| error.in_key(name)))
            .transpose()
    }

    /// Gives `None` if `minItems` asks for an item of a tuple that no value fits.
    pub(super) fn array(&mut self, keywords: &'a Keywords) -> Result<Option<Shape>> {
        // Before 2020, a tuple was an array of `items`.
        let is_old_tuple = keywords.get("items").is_some_and(Value::is_array);
        let (first, rest) =
            if is_old_tuple { ("items", "additionalItems") } else { ("prefixItems", "items") };
        let mut first = match keywords.get(first) {
            Some(items) => self.each(items, Self::node).map_err(|error| error.in_key(first))?,
            None => Vec::new(),
        };
        let most = keywords
            .get("maxItems")
            .and_then(Value::as_u64)
            .and_then(|most| usize::try_from(most).ok());
        let most = most.filter(|&most| !first.is_empty() && most <= first.len());
        first.truncate(most.unwrap_or(first.len()));
        let least = keywords.get("minItems").and_then(Value::as_u64).unwrap_or(0);
        let end = first.iter().position(Node::is_never);
        if end.is_some_and(|end| least > end as u64) {
            return Ok(None);
        }
        if end.is_some() || most.is_some() {
            return Ok(Some(Shape::array(first, Node::default())));
        }
        // JSON Schema allows more items after those of a tuple, but authors rarely mean that. So a tuple
        // gets none, unless one of its keywords asks for more.
        let speaks_of_more = keywords.contains_key("contains")
            || keywords.get("unevaluatedItems").is_some_and(|rule| rule != false);
        let unsaid = if first.is_empty() || least > first.len() as u64 || speaks_of_more {
            Shape::Any.into()
        } else {
            Node::default()
        };
        Ok(Some(Shape::Array(first, self.subschema(keywords, &[rest])?.unwrap_or(unsaid))))
    }

    pub(super) fn object(&mut self, keywords: &'a Keywords) -> Result<Shape> {
        let listed =
            keywords.get("required").and_then(Value::as_array).map_or(&[][..], Vec::as_slice);
        self.budget.spend(listed.iter().map(|name| 1 + name.as_str().map_or(0, str::len)).sum())?;
        let mut required: BTreeSet<_> = listed.iter().filter_map(Value::as_str).collect();
        let mut fields = Vec::new();
        for (name, schema) in entries(keywords, "properties")? {
            // In draft 3, a required field has `"required": true` in its own schema.
            let is_required = required.remove(name.as_str())
                || schema["required"] == true && !self.references.is_only_reference(schema);
            let node =
                self.budget.spend(name.len()).and_then(|()| self.named_node(schema, Some(name)));
            let node = node.and_then(|node| {
                if is_required && node.is_never() { Err(nothing_fits()) } else { Ok(node) }
            });
            let node = node.map_err(|error| error.in_key(name).in_key("properties"))?;
            fields.push(Field { name: name.clone(), is_required, node });
        }
        let keys = self.subschema(keywords, &["propertyNames"])?;
        let (others, is_open) = self.others(keywords, keys.as_ref())?;
        let anything = Shape::Any.into();
        let unlisted = others.as_ref().filter(|node| !node.is_never()).unwrap_or(&anything);
        for name in listed.iter().filter_map(Value::as_str).filter(|name| required.remove(name)) {
            fields.push(Field::required(name, unlisted.copy(&mut self.budget)?));
        }
        if !fields.is_empty() && !keywords.contains_key("additionalProperties") {
            let mut known: BTreeSet<_> = fields.iter().map(|field| field.name.clone()).collect();
            for name in conditional_names(keywords, &self.references) {
                self.budget.spend(1 + name.len())?;
                if !known.insert(name.into()) {
                    continue;
                }
                self.budget.spend(Budget::PER_VALUE)?;
                fields
                    .push(Field { is_required: false, ..Field::required(name, Shape::Any.into()) });
            }
        }
        let others = if is_open { others } else { Some(Node::default()) };
        Ok(Shape::Object(Object { fields, others, keys }))
    }

    /// Returns the node for the values of keys that `properties` does not list, and whether optional keys
    /// of that kind can occur. They cannot if `keys`, from `propertyNames`, allows only required names.
    fn others(
        &mut self,
        keywords: &'a Keywords,
        keys: Option<&Node>,
    ) -> Result<(Option<Node>, bool)> {
        let mut others =
            self.subschema(keywords, &["additionalProperties", "unevaluatedProperties"])?;
        for (pattern, schema) in entries(keywords, "patternProperties")? {
            let node = self.budget.spend(pattern.len()).and_then(|()| self.node(schema));
            let mut node =
                node.map_err(|error| error.in_key(pattern).in_key("patternProperties"))?;
            node.notes
                .insert(0, Note::Remark(format!("the key matches {}", notes::verbatim(pattern))));
            others.get_or_insert_default().add_branch(node);
        }
        let listed = |name| keywords.get(name).and_then(Value::as_array);
        let required: BTreeSet<_> =
            listed("required").into_iter().flatten().filter_map(Value::as_str).collect();
        let is_required = |form: &Form| matches!(&form.shape, Shape::Literal(Value::String(name)) if required.contains(&**name));
        if keys.is_some_and(|keys| keys.forms.iter().all(is_required)) {
            return Ok((others, false));
        }
        if let Some(rule) = keys.and_then(notes::of_keys) {
            others.get_or_insert(Shape::Any.into()).notes.insert(0, rule);
        }
        // JSON Schema allows other keys beside listed fields, but authors rarely mean that. So an object
        // with `properties` gets none, unless one of its keywords describes them.
        let has_fields = entries(keywords, "properties")?.next().is_some();
        Ok((others.or_else(|| has_fields.then(Node::default)), true))
    }
}

/// Whether a schema with no `type` is read as an object.
pub fn implies_object(keywords: &Keywords) -> bool {
    let names = ["properties", "additionalProperties", "patternProperties", "propertyNames"];
    keywords.get("required").is_some_and(Value::is_array)
        || names.iter().any(|&name| keywords.contains_key(name))
}

/// The entries of the JSON object under the keyword `name`. There are none if the keyword is absent.
fn entries<'a>(
    keywords: &'a Keywords,
    name: &str,
) -> Result<impl Iterator<Item = (&'a String, &'a Value)> + use<'a>> {
    let as_object = |value: &'a Value| {
        value.as_object().ok_or_else(|| malformed("this keyword", "an object").in_key(name))
    };
    Ok(keywords.get(name).map(as_object).transpose()?.into_iter().flatten())
}
