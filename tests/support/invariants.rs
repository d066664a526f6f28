//! What must hold for any input at all. The fuzz targets and the property tests both check it.

use std::collections::BTreeMap;

use notations::{Error, rod, toon};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::codec::Codec;
use crate::events;
use crate::meaning::same_meaning;

/// Asks the reader for every kind of target under short names that a mutation easily finds.
#[derive(Deserialize, Default)]
#[serde(default)]
#[allow(dead_code)]
struct Typed<'a> {
    a: Option<Box<Typed<'a>>>,
    b: Vec<Typed<'a>>,
    c: (u8, char),
    d: BTreeMap<i16, f32>,
    e: Vec<Variant>,
    id: i128,
    name: &'a str,
    data: serde_bytes::ByteBuf,
    active: bool,
    price: f64,
    n: Option<u8>,
    v: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(dead_code)]
enum Variant {
    A,
    B(String),
    C((), u64),
    D { a: Option<bool> },
}

/// The input is refused with a position, or its value is written and read back equal.
pub fn reading(codec: &Codec, bytes: &[u8]) {
    let outcomes = with_options!(codec, |_, read| [
        read.from_slice::<IgnoredAny>(bytes).err(),
        read.from_slice::<Typed>(bytes).err(),
        read.from_slice::<Vec<Typed>>(bytes).err(),
    ]);
    outcomes.iter().flatten().for_each(|error| is_positioned(error, bytes));
    match with_options!(codec, |_, read| read.from_slice(bytes)) {
        Ok(value) => survives(codec, &value),
        Err(error) => is_positioned(&error, bytes),
    }
}

/// The same for ROD's own value, which also keeps annotations, key types and every digit.
pub fn lossless_reading(bytes: &[u8]) {
    let Ok(value) = rod::from_slice::<rod::Value>(bytes) else { return };
    for text in [rod::to_string(&value), rod::to_string_pretty(&value)].map(Result::unwrap) {
        assert_eq!(rod::from_str::<rod::Value>(&text).unwrap(), value, "{text}");
    }
}

/// Non-strict reading takes all that strict reading does, as the same value.
pub fn recovering(options: &toon::ReadOptions, text: &str) {
    let [strict, lenient] =
        [true, false].map(|strict| options.clone().strict(strict).from_str(text));
    match (strict, lenient) {
        (Ok(strict), lenient) => {
            assert_eq!(events::describe(lenient), events::describe(Ok(strict)))
        }
        (Err(_), Ok(value)) => survives(&Codec::toon(), &value),
        (Err(_), Err(error)) => is_positioned(&error, text.as_bytes()),
    }
}

/// A stream gives the value or the error that the whole text gives.
pub fn streaming(options: &toon::ReadOptions, text: &str) {
    // Bytes that start with a NUL beside a letter are taken for UTF-16, which a string never is.
    let text =
        &text.replacen('\0', "\u{1}", text.bytes().take(2).filter(|&byte| byte == 0).count());
    let options = options.clone().strict(true).expand_paths(false);
    let streamed = events::build(options.events(text.as_bytes()));
    assert_eq!(events::describe(streamed), events::describe(options.from_str(text)));
}

/// The validator finds an error exactly when strict reading does.
pub fn validating(options: &toon::ReadOptions, text: &str) {
    let report = options.validate(text);
    report.errors.iter().for_each(|error| is_positioned(error, text.as_bytes()));
    report.warnings.iter().for_each(|warning| assert!(text.get(warning.span()).is_some()));
    let strict = options.clone().strict(true);
    let (errors, read) = (strict.validate(text).errors, strict.from_str::<Value>(text));
    assert_eq!(errors.is_empty(), read.is_ok(), "{errors:?} against {read:?}");
}

/// Any format's validator points into the text, and finds an error if even skipping does.
pub fn warning(codec: &Codec, text: &str) {
    let report = with_options!(codec, |_, read| read.validate(text));
    report.errors.iter().for_each(|error| is_positioned(error, text.as_bytes()));
    report.warnings.iter().for_each(|warning| assert!(text.get(warning.span()).is_some()));
    assert!(codec.read::<IgnoredAny>(text).is_ok() || !report.errors.is_empty());
    assert!(codec.read::<Value>(text).is_err() || report.errors.is_empty());
}

/// A reply, whole or partial, is refused with a position, or its repairs are places in it and its
/// value survives.
pub fn replying(options: &toon::ReadOptions, text: &str) {
    fn checked<T>(outcome: notations::Result<toon::Reply<T>>, text: &str) -> Option<T> {
        let reply = outcome.inspect_err(|error| is_positioned(error, text.as_bytes())).ok()?;
        reply.repairs.iter().for_each(|repair| assert!(text.get(repair.span()).is_some()));
        Some(reply.value)
    }
    checked(options.from_reply::<Typed>(text), text);
    checked(options.from_partial_reply::<Typed>(text), text);
    checked(options.from_partial_reply::<Vec<Typed>>(text), text);
    for outcome in [options.from_reply(text), options.from_partial_reply(text)] {
        checked(outcome, text).inspect(|value| survives(&Codec::toon(), value));
    }
}

/// Whether `whole` has all that `part` has, in the same places. An option that is still null counts
/// as absent.
pub fn is_part_of(part: &Value, whole: &Value) -> bool {
    match (part, whole) {
        (Value::Array(part), Value::Array(whole)) => {
            // Only the last element can still be growing.
            let Some((last, settled)) = part.split_last() else { return true };
            whole.starts_with(settled)
                && whole.get(settled.len()).is_some_and(|whole| is_part_of(last, whole))
        }
        (Value::Object(part), Value::Object(whole)) => part.iter().all(|(key, part)| {
            whole.get(key).is_some_and(|whole| part.is_null() || is_part_of(part, whole))
        }),
        _ => part == whole,
    }
}

/// Every combination of TOON's reading options, by number.
pub fn toon_options(choice: u8) -> toon::ReadOptions {
    use toon::Spec;

    toon::ReadOptions::new()
        .spec([Spec::V4_4, Spec::V4_4, Spec::V3_0, Spec::V1_1][usize::from(choice & 3)])
        .strict(choice & 4 == 0)
        .expand_paths(choice & 8 != 0)
        .indent([2, 2, 1, 4][usize::from(choice >> 4 & 3)])
}

/// The value is written, and its bytes read back equal.
pub fn survives(codec: &Codec, value: &Value) {
    let text = codec.write(value).unwrap();
    let read = with_options!(codec, |_, read| read.from_slice(text.as_bytes()));
    let read = read.unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert!(same_meaning(value, &read), "{value} became {read}\n{text}");
}

fn is_positioned(error: &Error, input: &[u8]) {
    assert!(error.line().is_some() && error.column().is_some(), "{error}");
    let span = error.span().expect("a span beside the line");
    assert!(input.get(span.clone()).is_some(), "{error} at {span:?}");
    assert!(error.to_string().len() < 10_000, "{error}");
}
