//! The schema of a Rust type, as the validator needs it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use schemars::Schema;
use schemars::transform::{RecursiveTransform, Transform};
use serde_json::{Value as Json, json};

/// A flattened `Option` of an enum has the schema "a variant, or anything", which nothing can break. Serde also
/// turns any fault there into `None`. This makes it "a variant, if any variant's required key is there".
pub fn with_optional_variants_checked(schema: &Json) -> Json {
    let Ok(mut schema) = Schema::try_from(schema.clone()) else { return schema.clone() };
    RecursiveTransform(check_optional_variant).transform(&mut schema);
    schema.into()
}

fn check_optional_variant(schema: &mut Schema) {
    let Some([variants, anything]) =
        schema.get("anyOf").and_then(Json::as_array).map(Vec::as_slice)
    else {
        return;
    };
    let list = variants.get("oneOf").or(variants.get("anyOf")).and_then(Json::as_array);
    let required = list.into_iter().flatten().filter_map(|variant| variant["required"].as_array());
    let keys: BTreeSet<_> = required.flatten().filter_map(Json::as_str).collect();
    if *anything != json!({}) || keys.is_empty() || schema.get("if").is_some() {
        return;
    }
    let has_key: Vec<_> = keys.into_iter().map(|key| json!({"required": [key]})).collect();
    let (condition, variants) = (json!({"anyOf": has_key}), variants.clone());
    schema.remove("anyOf");
    schema.insert("if".into(), condition);
    schema.insert("then".into(), variants);
}
