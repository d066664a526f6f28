//! Generates JSON Schemas with hard names and with keywords in odd combinations.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::values::hard_name;

pub fn any(rng: &mut Rng) -> Value {
    let mut root = schema(rng, 0);
    root["$defs"] = json!({"node": object(rng, 1)});
    root
}

fn name(rng: &mut Rng) -> String {
    let plain = ["a", "b", "name", "id", "Note", "answer", "a.b", "a-b", "due date", "type"];
    if rng.u8(..4) == 0 { hard_name(rng) } else { rng.choice(plain).unwrap().into() }
}

fn number(rng: &mut Rng) -> Value {
    match rng.u8(..6) {
        0 => json!(rng.i64(..)),
        1 => json!(f64::from(rng.i32(-3000..3000)) / 1000.0),
        2 => json!(rng.choice([1e21, -1e30, 1e-7, 1e300, 9007199254740992.0])),
        _ => json!(rng.i32(-3..=3) * rng.choice([1, 1, 37, 100]).unwrap()),
    }
}

fn constant(rng: &mut Rng) -> Value {
    match rng.u8(..10) {
        0 => number(rng),
        1 => json!(rng.choice([
            json!(null),
            json!(true),
            json!([]),
            json!({}),
            json!([1, "a"]),
            json!({"a": 1})
        ])),
        _ => json!(name(rng)),
    }
}

/// Gives `schema` each of `keywords`, one time in three.
fn sprinkle(
    rng: &mut Rng,
    mut schema: Value,
    keywords: &[&str],
    value: impl Fn(&mut Rng) -> Value,
) -> Value {
    for keyword in keywords {
        if rng.u8(..3) == 0 {
            schema[keyword] = value(rng);
        }
    }
    schema
}

fn schema(rng: &mut Rng, depth: usize) -> Value {
    let count = |rng: &mut Rng| json!(rng.usize(..5));
    let several =
        |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| schema(rng, depth + 1)).collect::<Vec<_>>();
    let mut schema = match rng.u8(..if depth > 2 { 8 } else { 18 }) {
        0 | 1 => sprinkle(rng, json!({"type": "string"}), &["minLength", "maxLength"], count),
        2 | 3 => {
            let kind = json!({"type": rng.choice([json!("integer"), json!("number"), json!(["integer", "null"])])});
            let bounds = rng
                .choice([["minimum", "maximum"], ["exclusiveMinimum", "exclusiveMaximum"]])
                .unwrap();
            sprinkle(rng, kind, &bounds, number)
        }
        4 | 5 => json!({"enum": (0..rng.usize(1..5)).map(|_| constant(rng)).collect::<Vec<_>>()}),
        6 => json!({"type": rng.choice(["boolean", "string", "object", "array"])}),
        7 => json!(rng.choice([json!({}), json!({"$ref": "#/$defs/node"}), json!({"const": "a"})])),
        8 | 9 => {
            let array = json!({"type": "array", "items": self::schema(rng, depth + 1)});
            sprinkle(rng, array, &["minItems", "maxItems"], count)
        }
        10 => {
            let tuple = json!({"type": "array", "prefixItems": several(rng)});
            let tuple = sprinkle(rng, tuple, &["items"], |rng| self::schema(rng, depth + 1));
            sprinkle(rng, tuple, &["minItems", "maxItems"], count)
        }
        11 => json!({rng.choice(["anyOf", "oneOf", "allOf"]).unwrap(): several(rng)}),
        12 => {
            json!({rng.choice(["anyOf", "oneOf", "allOf"]).unwrap(): [object(rng, depth + 1), object(rng, depth + 1)]})
        }
        13 => json!({"type": "array", "items": object(rng, 2)}),
        _ => object(rng, depth),
    };
    match rng.u8(..40) {
        0 => schema["not"] = json!({"const": constant(rng)}),
        1 => schema["not"] = json!({"enum": [0, 1, -1, true]}),
        2 => schema["$ref"] = json!("#/$defs/node"),
        3 => schema["uniqueItems"] = json!(true),
        4 => schema["pattern"] = json!("^a"),
        5 => schema["multipleOf"] = json!(2),
        6 => {
            schema["propertyNames"] =
                json!(rng.choice([json!({"enum": ["a", "b c"]}), json!({"maxLength": 2})]))
        }
        7 => schema["minProperties"] = count(rng),
        8 => schema["maxProperties"] = count(rng),
        9 => schema["unevaluatedProperties"] = json!(false),
        10 => schema["minimum"] = number(rng),
        11 => schema["maxLength"] = count(rng),
        12 => {
            schema["patternProperties"] =
                json!({rng.choice(["^a", r"^\d+$"]).unwrap(): {"type": "integer"}})
        }
        13 => schema["required"] = json!([name(rng)]),
        14 => schema["dependentRequired"] = json!({"a": [name(rng)]}),
        15 | 16 => schema["default"] = constant(rng),
        _ => {}
    }
    schema
}

fn object(rng: &mut Rng, depth: usize) -> Value {
    let count = rng.usize(..5);
    let properties: Map<_, _> = (0..count).map(|_| (name(rng), schema(rng, depth + 1))).collect();
    let all = rng.bool();
    let required: Vec<_> = properties.keys().filter(|_| all || rng.bool()).collect();
    let object = json!({"type": "object", "properties": properties, "required": required});
    sprinkle(rng, object, &["additionalProperties"], |rng| match rng.u8(..3) {
        0 => json!(rng.bool()),
        _ => schema(rng, depth + 1),
    })
}
