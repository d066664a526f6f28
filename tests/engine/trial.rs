//! One grammar in the engine, and the checks that each of its texts must pass.

use std::fmt::Debug;

use fastrand::Rng;
use jsonschema::Validator;
use notations::NoticeKind;
use notations::toon::{Delimiter, Grammar, GrammarOptions, ReadOptions, Reply, Spec, WriteOptions};
use schemars::Schema;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::engine::Engine;
use crate::gbnf::Gbnf;
use crate::spelling;
use crate::values::Values;

#[derive(Clone, Copy, Debug)]
pub struct Layout(Spec, Delimiter, usize);

pub const DEFAULT: Layout = Layout(Spec::V4_4, Delimiter::Comma, 2);

pub const LAYOUTS: [Layout; 5] = [
    DEFAULT,
    Layout(Spec::V4_4, Delimiter::Pipe, 4),
    Layout(Spec::V4_4, Delimiter::Tab, 1),
    Layout(Spec::V3_0, Delimiter::Tab, 2),
    Layout(Spec::V1_1, Delimiter::Comma, 2),
];

/// One grammar, with all that checks its texts.
pub struct Trial {
    schema: Value,
    grammar: Grammar,
    pub engine: Engine,
    gbnf: Gbnf,
    validator: Validator,
    reader: ReadOptions,
}

impl Trial {
    pub fn new(
        schema: &Schema,
        Layout(spec, delimiter, indent): Layout,
        options: GrammarOptions,
    ) -> notations::Result<Self> {
        let layout = WriteOptions::new().spec(spec).delimiter(delimiter).indent(indent);
        let grammar =
            options.write_options(layout.length_marker(spec == Spec::V1_1)).grammar_of(schema)?;
        Ok(Self {
            schema: schema.as_value().clone(),
            engine: Engine::new(&grammar.to_lark()),
            gbnf: Gbnf::parse(&grammar.to_gbnf()),
            validator: jsonschema::options()
                .should_validate_formats(true)
                .build(schema.as_value())
                .unwrap(),
            reader: ReadOptions::new().spec(spec).indent(indent),
            grammar,
        })
    }

    /// With and without bare strings.
    pub fn both(schema: &Schema, layout: Layout) -> [Self; 2] {
        [false, true].map(|bare| {
            Self::new(schema, layout, GrammarOptions::new().bare_strings(bare)).unwrap()
        })
    }

    fn admits_lacking(&self, rule: &str) -> bool {
        self.grammar.unenforced().iter().any(|entry| entry.contains(rule))
    }

    /// Fails unless `text` is certain, fits the schema and reads into `T`. Only a rule that the grammar
    /// lists as not enforced excuses it, and then the result is `false`.
    fn check<T: DeserializeOwned>(&self, text: &str) -> bool {
        let context =
            format!("{}\n{:#?}\n{text}\n{text:?}", self.schema, self.grammar.unenforced());
        assert!(self.gbnf.admits(text), "only the Lark grammar admits this: {context}");
        let reply = self
            .reader
            .from_reply::<Value>(text)
            .unwrap_or_else(|error| panic!("{error}\n{context}"));
        if reply.repairs.iter().any(|repair| repair.kind() == NoticeKind::DuplicateKey) {
            assert!(self.admits_lacking("distinct keys"), "{context}");
            return false;
        }
        assert!(reply.is_certain(), "{:?}\n{context}", reply.repairs);
        self.check_meaning(text, &reply.value, &context);
        let faults = self.validator.iter_errors(&reply.value).collect::<Vec<_>>();
        for fault in &faults {
            let path = fault.evaluation_path().to_string();
            let keyword = path.rsplit('/').next().unwrap();
            // A fault inside a union or below another keyword is reported for the outer keyword.
            let is_outer = ["anyOf", "oneOf", "Properties", "propertyNames"]
                .iter()
                .any(|outer| path.contains(outer));
            let rule = if is_outer || matches!(keyword, "const" | "enum") {
                String::new()
            } else {
                format!("`{keyword}`")
            };
            let excuses =
                |entry: &String| entry.contains(&rule) && !entry.contains("distinct keys");
            assert!(self.grammar.unenforced().iter().any(excuses), "{path}: {fault}\n{context}");
        }
        match self.reader.from_reply::<T>(text) {
            Ok(reply) => assert!(reply.is_certain(), "{:?}\n{context}", reply.repairs),
            Err(error)
                if self.admits_lacking("range of the keys")
                    && error.message().contains("expected u32") =>
            {
                return false;
            }
            Err(error) => panic!("{error}\n{context}"),
        }
        faults.is_empty()
    }

    /// The plain reader gives the same value, once each `N` is a number.
    fn check_meaning(&self, text: &str, value: &Value, context: &str) {
        if !text.starts_with("```")
            && !["[N", "[#N"].iter().any(|count| value.to_string().contains(count))
        {
            let counted = text.replace("[N", "[9").replace("[#N", "[#9");
            let plain = self.reader.clone().strict(false).from_str::<Value>(&counted);
            assert_eq!(&plain.expect(context), value, "{context}");
        }
    }

    pub fn walk<T: DeserializeOwned>(&self, walks: usize, rng: &mut Rng, tally: &mut Tally) {
        for _ in 0..walks {
            match self.engine.walk(rng).map(|text| self.check::<T>(&text)) {
                Some(true) => tally.valid += 1,
                Some(false) => tally.excused += 1,
                None => tally.unfinished += 1,
            }
        }
        for _ in 0..walks.div_ceil(4) {
            self.sample::<T>(rng);
        }
    }

    /// A walk cannot find a text that llguidance's greedy lexer has lost, so this takes one from the GBNF.
    fn sample<T: DeserializeOwned>(&self, rng: &mut Rng) {
        let mut free_picks = 0..2000;
        let text = self.gbnf.sample(|count| free_picks.next().map_or(0, |_| rng.usize(..count)));
        assert!(self.engine.admits(&text), "only the GBNF admits this: {}\n{text:?}", self.schema);
        self.check::<T>(&text);
    }

    /// Generates values that fit the schema, and fails unless each has a text that reads back as it.
    pub fn spell<T: DeserializeOwned + Debug>(&self, count: usize, rng: &mut Rng) {
        let values =
            std::iter::repeat_with(|| Values { root: &self.schema, rng }.any(&self.schema, 0));
        let values: Vec<_> = values
            .take(count * 20)
            .filter(|value| self.validator.is_valid(value))
            .take(count)
            .collect();
        assert_eq!(values.len(), count, "too few values fit {}", self.schema);
        for value in values {
            let context = format!("{}\n{value}", self.schema);
            let text = spelling::find(&self.engine, &value)
                .unwrap_or_else(|| panic!("no text for {context}"));
            assert!(self.check::<T>(&text), "{context}");
            let Reply { value: read, .. } = self.reader.from_reply::<Value>(&text).unwrap();
            assert_eq!(with_floats(read), with_floats(value), "{context}\n{text}");
        }
    }
}

/// TOON writes the float `5.0` as `5`.
fn with_floats(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(with_floats).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (key, with_floats(value))).collect()
        }
        Value::Number(number) => json!(number.as_f64()),
        other => other,
    }
}

#[derive(Debug, Default)]
pub struct Tally {
    valid: usize,
    excused: usize,
    unfinished: usize,
}

impl Tally {
    /// Walks that are not checked to the end prove nothing. `--nocapture` shows the figures.
    pub fn assert_valid_share(&self, percent: usize) {
        println!("{self:?}");
        assert!(self.valid * 100 >= (self.valid + self.excused + self.unfinished) * percent);
    }
}
