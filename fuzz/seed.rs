//! Fills each target's corpus with the texts of its format's test vectors.

use std::fs;
use std::path::Path;

use notations_fuzz::typed::TYPES;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    for (target, vectors) in [
        ("toon", "toon-4.4"),
        ("rod", "rod"),
        ("rod_update", "rod"),
        ("rod_reformat", "rod"),
        ("helml", "helml"),
        ("roml", "roml"),
        ("toon_events", "toon-4.4"),
        ("toon_validate", "toon-4.4"),
        ("toon_reply", "toon-4.4"),
    ] {
        let corpus = folder.join("corpus").join(target);
        fs::create_dir_all(&corpus)?;
        let cases = fs::read_to_string(folder.join(format!("../tests/vectors/{vectors}.jsonl")))?;
        for (number, case) in cases.lines().enumerate() {
            let case: serde_json::Value = serde_json::from_str(case)?;
            let Some(text) = case["text"].as_str() else { continue };
            let seed = match (target, number % 3) {
                ("toon_reply", 0) => format!("\0Here it is:\n```toon\n{text}\n```\nDone."),
                ("toon_reply", 1) => format!("\0Here it is:\n\n{text}\n\nThat is all."),
                ("rod_update", _) => format!("{text}\0{text}"),
                ("rod_reformat", _) => text.into(),
                _ => format!("\0{text}"),
            };
            fs::write(corpus.join(number.to_string()), seed)?;
        }
    }
    let replies = fs::read_to_string(folder.join("../tests/cases/replies.jsonl"))?;
    for (number, case) in replies.lines().enumerate() {
        let case: serde_json::Value = serde_json::from_str(case)?;
        let seed = format!("\0{}", case["reply"].as_str().unwrap_or_default());
        fs::write(folder.join(format!("corpus/toon_reply/case-{number}")), seed)?;
    }
    let replies = fs::read_to_string(folder.join("../tests/cases/typed_replies.jsonl"))?;
    for (number, case) in replies.lines().enumerate() {
        let case: serde_json::Value = serde_json::from_str(case)?;
        let choice = TYPES.iter().position(|target| case["type"] == target.name());
        let reply = case["reply"].as_str().unwrap_or_default();
        let seed = [&[choice.ok_or("an unknown type")? as u8], reply.as_bytes()].concat();
        fs::write(folder.join(format!("corpus/toon_reply/typed-{number}")), seed)?;
    }
    let corpus = folder.join("corpus/toon_template");
    fs::create_dir_all(&corpus)?;
    for file in folder.join("../tests/suite/toon/template/exported").read_dir()? {
        let file = file?;
        if let Ok(schema) = serde_json::from_slice(&fs::read(file.path())?) {
            for (number, part) in objects(&schema).into_iter().enumerate() {
                let name = format!("{}-{number}", file.file_name().to_string_lossy());
                fs::write(corpus.join(name), format!("\0{part}"))?;
            }
        }
    }
    Ok(())
}

/// An object and all objects in it, since a whole schema can be longer than an input may be.
fn objects(value: &serde_json::Value) -> Vec<&serde_json::Value> {
    let inner = value.as_object().into_iter().flat_map(|object| object.values().flat_map(objects));
    value.is_object().then_some(value).into_iter().chain(inner).collect()
}
