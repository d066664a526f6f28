//! Prints the time of `SchemaReader::read_reply` against that of `toon::from_reply` on 1,000 rows, and how
//! much longer ten times the input takes.

mod median;
mod ratio;

use notations::{SchemaReader, toon};
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::ratio::ratio;

#[derive(Serialize, Deserialize, JsonSchema)]
struct Row {
    id: u32,
    #[schemars(length(max = 40))]
    name: String,
    #[schemars(regex(pattern = "^[A-Z]{3}$"))]
    currency: String,
    #[schemars(range(min = 0.0))]
    price: f64,
    in_stock: Option<bool>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind")]
enum Tagged {
    Row(Row),
    Nested { inner: Box<Tagged> },
    Other { inner: Box<Tagged> },
}

fn row(id: u32, price: f64) -> Row {
    Row {
        id,
        name: format!("Item {id}"),
        currency: "EUR".into(),
        price,
        in_stock: Some(id.is_multiple_of(2)),
    }
}

fn reply<T: Serialize>(count: u32, element: impl Fn(u32) -> T) -> String {
    let elements: Vec<_> = (0..count).map(element).collect();
    format!("```toon\n{}\n```", toon::to_string(&elements).unwrap())
}

fn measure<T: Serialize + DeserializeOwned + JsonSchema>(
    name: &str,
    is_valid: bool,
    element: impl Fn(u32) -> T,
) {
    let reader = SchemaReader::<Vec<T>>::new().unwrap();
    let [small, large] = [1_000, 10_000].map(|count| reply(count, &element));
    let read = |reply| assert_eq!(reader.read_reply(reply).is_ok(), is_valid);
    let time = ratio(|| read(&small), || toon::from_reply::<Vec<T>>(&small).unwrap());
    println!("| {name} | {time:.1} | {:.1} |", ratio(|| read(&large), || read(&small)));
}

fn main() {
    let nested = |inner| (0..8).fold(inner, |inner, _| Tagged::Other { inner: Box::new(inner) });
    println!("| 1,000 elements | time against `from_reply` | ten times as many |\n|---|---:|---:|");
    measure("a table", true, |id| row(id, 2.5));
    measure("a table of a tagged enum", true, |id| Tagged::Row(row(id, 2.5)));
    measure("unions nested 8 deep", true, |id| nested(Tagged::Row(row(id, 2.5))));
    measure("a table with a fault in each row", false, |id| row(id, -1.0));
    measure("nested unions with a fault in each", false, |id| nested(Tagged::Row(row(id, -1.0))));
}
