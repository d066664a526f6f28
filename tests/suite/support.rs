use std::fmt::Debug;
use std::path::PathBuf;

use notations::Error;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::codec::Codec;
pub use crate::meaning::same_meaning;

/// Puts a value under a key, since not every format has scalars at the root.
#[derive(Serialize, Deserialize, PartialEq, Debug)]
pub struct Field<T> {
    pub value: T,
}

/// Checks that a value reads back equal in every format, as a field and as an element.
#[track_caller]
pub fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let field = Field { value };
    for codec in Codec::all() {
        let text = codec.write(&field).unwrap();
        let read = codec.read::<Field<T>>(&text).map_err(|error| error.to_string());
        assert_eq!(read.as_ref(), Ok(&field), "{codec:?}\n{text}");

        let text = codec.write(&[&field.value, &field.value]).unwrap();
        let read = codec.read::<[T; 2]>(&text).map_err(|error| error.to_string());
        assert_eq!(read.as_ref().map(|[_, last]| last), Ok(&field.value), "{codec:?}\n{text}");
    }
}

/// Writes one type and reads it as another.
pub fn convert<T: DeserializeOwned>(codec: &Codec, value: impl Serialize) -> Result<T, Error> {
    codec.read::<Field<T>>(&codec.write(&Field { value })?).map(|field| field.value)
}

/// The folder that an `#[ignore]`d test needs.
pub fn folder_from(variable: &str) -> PathBuf {
    std::env::var_os(variable).unwrap_or_else(|| panic!("set {variable} to a folder")).into()
}

/// Collects failures, so that one run reports them all.
#[derive(Default)]
pub struct Report {
    cases: usize,
    failures: Vec<String>,
}

impl Report {
    pub fn add(&mut self, case: impl std::fmt::Display, outcome: Result<(), String>) {
        self.cases += 1;
        self.failures.extend(outcome.err().map(|failure| format!("{case}: {failure}")));
    }

    #[track_caller]
    pub fn finish(self) {
        let Self { cases, failures } = self;
        assert!(cases > 0, "no cases found");
        assert!(
            failures.is_empty(),
            "{}\n{} of {cases} failed",
            failures.join("\n"),
            failures.len()
        );
        println!("{cases} cases hold");
    }
}

/// Each line of a file in `tests/cases`, with its place.
pub fn cases<T: DeserializeOwned>(file: &str) -> Vec<(String, T)> {
    let path = format!("{}/tests/cases/{file}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let case = |(line, number)| (format!("{file}:{number}"), serde_json::from_str(line).unwrap());
    text.lines().zip(1..).map(case).collect()
}

/// A value as JSON, without the entries that are null.
pub fn without_nulls(value: impl Serialize) -> Value {
    match serde_json::to_value(value).unwrap() {
        Value::Object(entries) => {
            let entries = entries.into_iter().filter(|(_, value)| !value.is_null());
            entries.map(|(key, value)| (key, without_nulls(value))).collect()
        }
        Value::Array(elements) => elements.into_iter().map(without_nulls).collect(),
        scalar => scalar,
    }
}

/// Whether `message` has one of `names`, in any letter case.
pub fn names_one_of(message: impl std::fmt::Display, names: &[impl AsRef<str>]) -> bool {
    let message = message.to_string().to_lowercase();
    names.iter().any(|name| message.contains(&name.as_ref().to_lowercase()))
}
