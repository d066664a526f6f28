//! Lists what a schema asks for and its grammar does not check. Each entry has a JSON Pointer, as in
//! ``#/properties/tags: `uniqueItems` ``.
//!
//! The grammar's builder passes the forms of each value to [`Unenforced::check`]. [`KeywordCheck`] checks
//! their keywords one by one, and this file adds what no single keyword shows: overlapping forms, and the
//! keys of maps.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use super::enforced::KeywordCheck;
use crate::Result;
use crate::error::Excerpt;
use crate::schema::{Budget, Form, IntegerKeys, Schema, Shape, Source, SourceId, any_overlap};

pub struct Unenforced<'a> {
    schema: &'a Schema<'a>,
    /// What is not enforced, by the address of the JSON object that asks for it.
    found: BTreeMap<*const Value, BTreeSet<String>>,
}

impl<'a> Unenforced<'a> {
    pub fn new(schema: &'a Schema<'a>) -> Self {
        Self { schema, found: BTreeMap::new() }
    }

    fn add(&mut self, place: &Value, what: impl Into<String>) {
        self.found.entry(core::ptr::from_ref(place)).or_default().insert(what.into());
    }

    /// Records what is not enforced for the forms of one value. Their fields and items need calls of their
    /// own.
    pub fn check(&mut self, forms: &[&Form], work: &mut Budget) -> Result<()> {
        let mut one_of = BTreeMap::<SourceId, Vec<&Form>>::new();
        for &form in forms {
            for &id in &form.sources {
                let place = self.schema.source(id).json();
                self.check_source(form, id, work)?;
                if place.get("oneOf").is_some() {
                    one_of.entry(id).or_default().push(form);
                }
            }
            if let Shape::Object(object) = &form.shape {
                work.spend(object.fields.len())?;
                self.check_keys(form);
            }
        }
        for (id, forms) in one_of {
            let place = self.schema.source(id).json();
            if any_overlap(&forms, work)? || self.schema.has_guessed_type(id) {
                self.add(place, "`oneOf`: a value may fit more than one of its forms");
            }
        }
        Ok(())
    }

    fn check_source(&mut self, form: &Form, id: SourceId, work: &mut Budget) -> Result<()> {
        match (self.schema.source(id), &form.shape) {
            (Source::Schema(place @ Value::Object(keywords)), _) => {
                let check = KeywordCheck { schema: self.schema, form, keywords, id };
                for (keyword, value) in keywords {
                    work.spend(check.cost(keyword, value))?;
                    if !check.is_enforced(keyword, value) {
                        work.spend(Budget::PER_VALUE + keyword.len())?;
                        self.add(place, describe(keyword, value));
                    }
                }
            }
            (Source::Constant(place @ Value::Object(entries)), Shape::Object(object)) => {
                work.spend(object.fields.len() + form.sources.len())?;
                if self.schema.takes_other_keys(form)
                    || object.possible_fields().any(|field| !entries.contains_key(&field.name))
                {
                    self.add(place, "that the value has no other keys than this constant");
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Records that a map's keys may repeat, since no grammar can remember earlier keys. For integer keys,
    /// it also records that their range is not known.
    fn check_keys(&mut self, form: &Form) {
        if !self.schema.takes_other_keys(form) {
            return;
        }
        let Some(&id) = form.sources.last() else {
            // This is an object inside a value that may be anything, or a schema that is just `true`.
            self.add(self.schema.document, "distinct keys in a value that may be anything");
            return;
        };
        let place = self.schema.source(id).json();
        self.add(place, "distinct keys");
        if self.schema.keywords(form).any(|keywords| IntegerKeys::of(keywords).is_some()) {
            self.add(place, "the range of the keys, if their type has fewer than 64 bits");
        }
    }

    /// Each finding with its JSON Pointer, in the order of the schema.
    pub fn finish(mut self, work: &mut Budget) -> Result<Vec<String>> {
        // Each entry of `open` is a value to visit, the length of its parent's pointer, and the segment to
        // append to that pointer.
        let (mut entries, mut pointer) = (Vec::new(), String::new());
        let mut open = Vec::from([(self.schema.document, 0, String::from("#"))]);
        while let Some((value, parent, step)) = open.pop() {
            if self.found.is_empty() {
                break;
            }
            pointer.replace_range(parent.., &step);
            let found = self.found.remove(&core::ptr::from_ref(value)).unwrap_or_default();
            work.spend(found.len() * pointer.len())?;
            entries.extend(found.iter().map(|what| format!("{pointer}: {what}")));
            let fields = value.as_object().into_iter().flatten().rev();
            let step = |key: &str| format!("/{}", key.replace('~', "~0").replace('/', "~1"));
            open.extend(fields.map(|(key, value)| (value, pointer.len(), step(key))));
            let items = value.as_array().map_or(&[][..], Vec::as_slice).iter().enumerate().rev();
            open.extend(items.map(|(index, value)| (value, pointer.len(), format!("/{index}"))));
        }
        Ok(entries)
    }
}

fn describe(keyword: &str, value: &Value) -> String {
    match value {
        Value::String(text) => format!("`{keyword}` {:?}", Excerpt(text)),
        Value::Number(number) => format!("`{keyword}` {number}"),
        _ => format!("`{keyword}`"),
    }
}
