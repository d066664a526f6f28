//! Changing a text that a person maintains, without losing what no value holds.
//!
//! [`tree`] finds where each value stands, and [`merge`] changes those that differ. [`plan`] says
//! which items correspond, and [`items`] puts them together again with their comments.

mod items;
mod likeness;
mod marks;
mod merge;
mod pairing;
mod plan;
mod pretty;
mod tree;
mod watch;

use alloc::string::String;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::likeness::unordered;
use self::merge::Merge;
use self::plan::{Planner, STRATEGIES};
use self::pretty::Style;
use super::{Value, from_str, to_string};
use crate::error::{Result, error};

/// How often a text is read again to see the orders of a `HashSet`. Two items agree 40 times by chance
/// once in a trillion. A long text gets fewer readings.
fn readings(text: &str) -> usize {
    ((2 << 20) / text.len().max(1)).clamp(3, 40)
}

/// Changes `text` as little as possible, so that it reads as `value`.
///
/// Comments, annotations, layout, the spelling of numbers and the fields that `T` does not know all
/// stay. A removed entry takes along the comments right above it and on its line. It is an error if
/// `text` does not read as `T`, or if the result would not read as `value`.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let text = "{\n\tport: <tcp> 80, # For now.\n}";
/// let saved = notations::rod::update(text, &BTreeMap::from([("port".to_string(), 443)]))?;
/// assert_eq!(saved, "{\n\tport: <tcp> 443, # For now.\n}");
/// # Ok::<(), notations::Error>(())
/// ```
pub fn update<T: Serialize + DeserializeOwned>(text: &str, value: &T) -> Result<String> {
    let (old, ignored) = watch::read::<T>(text)?;
    update_value(text, &ignored, &meaning(&old)?, &meaning(value)?, &|text| {
        meaning(&from_str::<T>(text)?)
    })
}

fn meaning<T: Serialize>(value: &T) -> Result<Value> {
    from_str(&to_string(value)?)
}

/// `read` gives what a text means to the type.
fn update_value(
    text: &str,
    ignored: &[usize],
    before: &Value,
    after: &Value,
    read: &dyn Fn(&str) -> Result<Value>,
) -> Result<String> {
    let is_shuffled = |value: &Value| unordered(value) == unordered(after);
    let reads_as_after = |_| read(text).is_ok_and(|again| again == *after);
    let is_unstable = |text: &str, first: &Value| {
        (0..readings(text)).any(|_| read(text).is_ok_and(|again| again != *first))
    };
    if before == after
        || is_shuffled(before)
            && is_unstable(text, before)
            && (0..readings(text)).any(reads_as_after)
    {
        return Ok(text.into());
    }
    let (root, style) = (tree::parse(text), Style::of(text));
    let mut refusal = None;
    for strategy in STRATEGIES {
        let planner = Planner { text, ignored, strategy };
        let edited = Merge { text, style, planner }.document(&root, before, after)?;
        match read(&edited) {
            Ok(value) if value == *after => return Ok(edited),
            Ok(value) if is_shuffled(&value) && is_unstable(&edited, &value) => return Ok(edited),
            outcome => _ = refusal.get_or_insert(outcome.err()),
        }
    }
    let error = error!(Unsupported, "the edited text would not read back as the value");
    Err(match refusal.flatten() {
        Some(cause) => error.with_hint(alloc::format!("it fails with: {}", cause.message())),
        None => error.with_hint(
            "check that the type reads what it writes, with its defaults and skipped fields",
        ),
    })
}

/// Gives `text` the pretty layout, with every comment in its place.
///
/// Order and literals are untouched. Single blank lines stay, and so do a byte-order mark, CRLF and
/// a final line break.
///
/// ```
/// let text = notations::rod::reformat("{b: +01, # First.\n\n\n a: 2}")?;
/// assert_eq!(text, "{\n\tb: +01, # First.\n\n\ta: 2,\n}");
/// # Ok::<(), notations::Error>(())
/// ```
pub fn reformat(text: &str) -> Result<String> {
    from_str::<Value>(text)?;
    Ok(pretty::document(text))
}
