//! The loop from a template to a reply that is read.

use notations::toon::{Delimiter, NoticeKind, ReadOptions, Spec, Template, WriteOptions};
use schemars::{JsonSchema, Schema, schema_for};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::obedient::Obedient;

const EXPORTS: [&str; 6] = [
    include_str!("exported/pydantic_invoice.json"),
    include_str!("exported/pydantic_shelter.json"),
    include_str!("exported/pydantic_comment.json"),
    include_str!("exported/zod_meeting.json"),
    include_str!("exported/zod_action.json"),
    include_str!("exported/zod_folder.json"),
];

pub fn exports() -> [Schema; 6] {
    EXPORTS.map(|json| serde_json::from_str(json).unwrap())
}

#[derive(Clone, Copy)]
struct Layout(Spec, Delimiter, char, usize);

const LAYOUTS: [Layout; 3] = [
    Layout(Spec::V4_4, Delimiter::Comma, ',', 2),
    Layout(Spec::V4_4, Delimiter::Pipe, '|', 4),
    Layout(Spec::V3_0, Delimiter::Tab, '\t', 2),
];

impl Layout {
    fn template(self, schema: &Schema) -> Template {
        WriteOptions::new()
            .spec(self.0)
            .delimiter(self.1)
            .indent(self.3)
            .template_of(schema)
            .unwrap()
    }

    fn read(self) -> ReadOptions {
        ReadOptions::new().spec(self.0).indent(self.3)
    }
}

fn has_leaf(tree: &Value, leaf: &Value) -> bool {
    match tree {
        Value::Array(items) => items.iter().any(|item| has_leaf(item, leaf)),
        Value::Object(entries) => entries.values().any(|value| has_leaf(value, leaf)),
        _ => tree == leaf,
    }
}

fn check_filled<T: Serialize + DeserializeOwned>(schema: &Schema) {
    for (layout @ Layout(_, _, delimiter, indent), turn) in
        LAYOUTS.into_iter().flat_map(|layout| (0..6).map(move |turn| (layout, turn)))
    {
        let instructions = &layout.template(schema).instructions();
        let (text, values) = Obedient { instructions, delimiter, indent, turn }.answer();
        let context = format!("{instructions}\n---\n{text}");
        let reply =
            layout.read().from_reply::<T>(&format!("```toon\n{text}\n```")).expect(&context);
        assert!(reply.is_certain(), "{context}\n{:?}", reply.repairs);
        let read = serde_json::to_value(reply.value).unwrap();
        let strict = layout.read().from_str::<T>(&text).expect(&context);
        assert_eq!(read, serde_json::to_value(strict).unwrap(), "{context}");
        assert!(values.iter().all(|value| has_leaf(&read, value)), "{context}\n{read}");
    }
}

fn check_echo<T: DeserializeOwned>(schema: &Schema) {
    for layout in LAYOUTS {
        let outline = layout.template(schema).to_string();
        for echo in [format!("```toon\n{outline}\n```"), outline] {
            match layout.read().from_reply::<T>(&echo) {
                Ok(reply) => {
                    let notice = reply
                        .repairs
                        .iter()
                        .find(|notice| notice.kind() == NoticeKind::Placeholder);
                    assert!(
                        notice.is_some_and(|notice| !notice.is_certain()),
                        "{echo}\n{:?}",
                        reply.repairs
                    );
                }
                Err(error) => {
                    assert!(error.message().contains("is a placeholder"), "{echo}\n{error}")
                }
            }
        }
    }
}

#[test]
fn a_filled_template_reads_as_what_was_filled_in() {
    fn check<T: JsonSchema + Serialize + DeserializeOwned>() {
        check_filled::<T>(&schema_for!(T));
    }
    for_each_type!(check());
    exports().iter().for_each(check_filled::<Value>);
}

#[test]
fn an_echo_is_told_from_an_answer() {
    fn check<T: JsonSchema + DeserializeOwned>() {
        check_echo::<T>(&schema_for!(T));
        check_echo::<Value>(&schema_for!(T));
    }
    for_each_type!(check());
    exports().iter().for_each(check_echo::<Value>);
}

#[test]
fn only_a_whole_placeholder_is_doubted() {
    let is_certain = |value: &str| {
        let text =
            notations::toon::to_string(&serde_json::json!({"a": value, "b": [value, value]}))
                .unwrap();
        notations::toon::from_reply::<Value>(&text).unwrap().is_certain()
    };
    for text in
        ["<b>", "<name>", "a <string>", "<string>s", "x,<string>,y", "<a href|b>", "<a||b>", "<>"]
    {
        assert!(is_certain(text), "{text}");
    }
    for text in ["<string>", "<number or null>", "<ferry|tram>"] {
        assert!(!is_certain(text), "{text}");
    }
    assert!(!notations::toon::from_reply::<Value>("a: \"<string>\"").unwrap().is_certain());
}

/// `--nocapture` shows the figures.
#[cfg(feature = "cli")]
#[test]
fn an_outline_takes_at_most_half_the_tokens_of_its_schema_on_average() {
    fn schema<T: JsonSchema>() -> Schema {
        schema_for!(T)
    }
    let count = |text: String| bpe_openai::o200k_base().count(text.as_str()) as f64;
    for schemas in [&for_each_type!(schema())[..], &exports()] {
        let (mut tokens, mut shares) = ([0.0; 3], [0.0; 3]);
        for schema in schemas {
            let template = LAYOUTS[0].template(schema);
            let counts =
                [schema.as_value().to_string(), template.to_string(), template.instructions()]
                    .map(count);
            for (index, count) in counts.into_iter().enumerate() {
                tokens[index] += count / schemas.len() as f64;
                shares[index] += count / counts[0] / schemas.len() as f64;
            }
        }
        println!(
            "{} schemas, outlines and instructions: {tokens:.0?} tokens, {shares:.2?}",
            schemas.len()
        );
        assert!(shares[1] <= 0.5, "{shares:?}");
    }
}
