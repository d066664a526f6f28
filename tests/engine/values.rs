//! Generates values for a JSON Schema, with the extremes of each type among them.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::engine::PIECES;

pub struct Values<'a> {
    pub root: &'a Value,
    pub rng: &'a mut Rng,
}

/// Up to three of the pieces that are hard for a reader.
pub fn hard_string(rng: &mut Rng) -> String {
    let others = ["", " ", "a", "Old Town", "\n", "\t", "\\", "\"", "-", "7", "=", ">", "<", "|"];
    let count = rng.usize(1..4);
    let piece = |_| {
        let pieces = if rng.bool() { PIECES } else { &others };
        *rng.choice(pieces).unwrap()
    };
    (0..count).map(piece).collect()
}

/// The same for a key or a constant. A reply with a template's placeholder there is always in doubt.
pub fn hard_name(rng: &mut Rng) -> String {
    ["<string", "<key", "<number"]
        .iter()
        .fold(hard_string(rng), |name, word| name.replace(word, "<b"))
}

impl Values<'_> {
    /// Its keys are in the schema's order. It may break a rule such as `pattern` or `uniqueItems`.
    pub fn any(&mut self, schema: &Value, depth: usize) -> Value {
        let schema = self.merged(schema);
        if let Some(constant) = schema.get("const") {
            return constant.clone();
        }
        if let Some(Value::Array(listed)) = schema.get("enum") {
            return self.rng.choice(listed).unwrap().clone();
        }
        let kinds = match schema.get("type") {
            Some(Value::Array(kinds)) => kinds.clone(),
            Some(kind) => vec![kind.clone()],
            None => ["string", "number", "integer", "boolean", "null", "array", "object"]
                .map(Value::from)
                .into(),
        };
        match self.rng.choice(kinds).unwrap().as_str().unwrap() {
            "string" => self.string(&schema),
            "integer" => self.integer(&schema),
            "number" => self.number(&schema),
            "boolean" => self.rng.bool().into(),
            "array" => self.array(&schema, depth + 1),
            "object" => self.object(&schema, depth + 1),
            _ => Value::Null,
        }
    }

    /// The keywords of `schema`, of its `$ref`, and of one branch of its union.
    fn merged(&mut self, schema: &Value) -> Map<String, Value> {
        let mut merged = schema.as_object().cloned().unwrap_or_default();
        for (keyword, value) in schema.as_object().into_iter().flatten() {
            let part = match keyword.as_str() {
                "$ref" => self.root.pointer(&value.as_str().unwrap()[1..]).unwrap(),
                "anyOf" | "oneOf" => self.rng.choice(value.as_array().unwrap()).unwrap(),
                _ => continue,
            };
            for (keyword, value) in self.merged(part) {
                match (merged.get_mut(&keyword), value) {
                    (Some(Value::Object(own)), Value::Object(more)) => own.extend(more),
                    (Some(Value::Array(own)), Value::Array(more)) if keyword == "required" => {
                        own.extend(more)
                    }
                    (_, value) => drop(merged.insert(keyword, value)),
                }
            }
        }
        merged
    }

    fn string(&mut self, schema: &Map<String, Value>) -> Value {
        let count =
            |keyword| schema.get(keyword).and_then(Value::as_u64).map(|count| count as usize);
        let text = hard_string(self.rng);
        let length = match count("maxLength") {
            Some(most) if most < 5000 && self.rng.bool() => most,
            most => text
                .chars()
                .count()
                .clamp(count("minLength").unwrap_or(0), most.unwrap_or(usize::MAX)),
        };
        text.chars().chain(std::iter::repeat('ø')).take(length).collect::<String>().into()
    }

    fn integer(&mut self, schema: &Map<String, Value>) -> Value {
        let bound =
            |keyword| schema.get(keyword).and_then(Value::as_number).and_then(|n| n.as_i128());
        let (least, most): (i128, i128) = match schema.get("format").and_then(Value::as_str) {
            Some("int32") => (i32::MIN.into(), i32::MAX.into()),
            Some("uint32") => (0, u32::MAX.into()),
            Some("uint64" | "uint") => (0, u64::MAX.into()),
            _ => (i64::MIN.into(), i64::MAX.into()),
        };
        let (least, most) = (bound("minimum").unwrap_or(least), bound("maximum").unwrap_or(most));
        let inside = self.rng.i128(least..=most);
        json!(self.rng.choice([least, most, inside, (inside % 1000).clamp(least, most)]))
    }

    fn number(&mut self, schema: &Map<String, Value>) -> Value {
        let bound = |keyword| schema.get(keyword).and_then(Value::as_f64);
        let number = match schema.get("format").and_then(Value::as_str) {
            Some("float") => [f32::from_bits(self.rng.u32(..)), f32::MAX, 1e-45]
                .map(|x| x.to_string().parse().unwrap()),
            _ => [f64::from_bits(self.rng.u64(..)), f64::MIN, 5e-324],
        };
        let usual = [0.0, self.rng.f64() * 100.0, -self.rng.f64()];
        let number =
            self.rng.choice([number, usual].concat()).filter(|x| x.is_finite()).unwrap_or(1e21);
        number
            .clamp(bound("minimum").unwrap_or(f64::MIN), bound("maximum").unwrap_or(f64::MAX))
            .into()
    }

    fn count(&mut self, depth: usize) -> usize {
        if depth > 6 { 0 } else { self.rng.usize(..4) }
    }

    fn array(&mut self, schema: &Map<String, Value>, depth: usize) -> Value {
        let first =
            schema.get("prefixItems").and_then(Value::as_array).cloned().unwrap_or_default();
        let bound =
            |keyword| schema.get(keyword).and_then(Value::as_u64).map(|count| count as usize);
        let count = self
            .count(depth)
            .clamp(bound("minItems").unwrap_or(0), bound("maxItems").unwrap_or(usize::MAX));
        let count = if first.is_empty() { count } else { first.len() };
        let rest = schema.get("items").unwrap_or(&Value::Bool(true));
        (0..count).map(|index| self.any(first.get(index).unwrap_or(rest), depth)).collect()
    }

    fn object(&mut self, schema: &Map<String, Value>, depth: usize) -> Value {
        let properties =
            schema.get("properties").and_then(Value::as_object).cloned().unwrap_or_default();
        let required =
            schema.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
        let mut object = Map::new();
        for (name, field) in &properties {
            // Further in, the object may be a row, which has all its columns.
            if required.contains(&json!(name)) || depth > 1 || self.rng.bool() {
                object.insert(name.clone(), self.any(field, depth));
            }
        }
        let numbered = schema.get("patternProperties").and_then(|patterns| patterns.get(r"^\d+$"));
        let others = schema
            .get("additionalProperties")
            .or(properties.is_empty().then_some(&Value::Bool(true)));
        for _ in 0..self.count(depth) {
            match (numbered, others.filter(|&others| others != false)) {
                (Some(value), _) => {
                    object.insert(self.rng.u32(..).to_string(), self.any(value, depth))
                }
                (_, Some(value)) => match hard_name(self.rng) {
                    key if properties.contains_key(&key) => None,
                    key => object.insert(key, self.any(value, depth)),
                },
                _ => None,
            };
        }
        object.into()
    }
}
