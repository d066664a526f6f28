//! The promise of `Reply::is_certain`: a reply that is certain has lost nothing.
//!
//! It writes a value in which every scalar is unique, damages the text in several of the ways that
//! models do, and reads it back. Since no two scalars are alike, no loss or mix-up can go unseen.

mod damage;
mod value;

use notations::toon::{self, Delimiter};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::damage::{Reader, damaged, surrounded};
use self::value::Trip;
use crate::choices::Choices;

/// Returns how many of the damaged replies were certain, and how many there were.
pub fn check(bytes: &[u8]) -> (usize, usize) {
    const ROUNDS: usize = 3;
    let choices = &mut Choices(bytes);
    let trip = Trip::generate(choices);
    let delimiter =
        choices.pick(&[Delimiter::Comma, Delimiter::Comma, Delimiter::Pipe, Delimiter::Tab]);
    let mut value = json!(trip);
    let text = toon::WriteOptions::new().delimiter(delimiter).to_string(&value).unwrap();
    value.sort_all_objects();

    let undamaged = surrounded(&text, choices);
    assert!(
        is_certain::<Trip>(&undamaged, &value) && is_certain::<Value>(&undamaged, &value),
        "{undamaged}\n{:?}",
        toon::from_reply::<Value>(&undamaged)
    );
    let mut certain = 0;
    for _ in 0..ROUNDS {
        certain += usize::from(is_certain::<Trip>(&damaged(&text, Reader::Typed, choices), &value));
        certain +=
            usize::from(is_certain::<Value>(&damaged(&text, Reader::Untyped, choices), &value));
    }
    (certain, 2 * ROUNDS)
}

/// Whether `reply` is certain. If it is, it must have given `value`.
fn is_certain<T: DeserializeOwned + Serialize>(reply: &str, value: &Value) -> bool {
    let Some(read) = toon::from_reply::<T>(reply).ok().filter(toon::Reply::is_certain) else {
        return false;
    };
    let target = std::any::type_name::<T>();
    assert!(
        json!(read.value) == *value,
        "{reply}\nas {target} gave\n{}\nand not\n{value}\n{:?}",
        json!(read.value),
        read.repairs
    );
    true
}
