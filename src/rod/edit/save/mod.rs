//! Saves a value into the text that it was read from. [`update`] and [`patch`] take a ROD text and a value, and
//! give the text with only the changed parts written anew.
//!
//! There are four steps, and each runs once:
//!
//! | Step | Gives |
//! |---|---|
//! | [`record`] | Trees of the program's values, of what the text says, and of what it reads as |
//! | [`compare`] | The change to make, item by item |
//! | [`edit`] | The edit of the text that makes this change and no other |
//! | [`verify`] | An error, unless the edited text reads back as it should |
//!
//! *The type* is the program's `T`. What a text *reads as* is what the `T` that is deserialized from it serializes
//! as. That can differ from what is *written*: `{}` may read as `{port: 80}`. Where the steps need to know more about
//! the type than serde tells, they ask the [`probe`] module.

mod change;
mod compare;
mod edit;
mod names;
mod order;
mod pairing;
mod place;
mod probe;
mod record;
mod values;
mod verify;

use alloc::string::String;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::change::Change;
use self::compare::Sides;
use self::edit::Source;
#[cfg(feature = "schemars")]
pub use self::probe::Letter;
use self::probe::{Prober, Substitutes};
use self::record::{Completer, ReadFn};
use super::document::{Document, apply, has_no_value, with_first_value};
use crate::error::Result;
#[cfg(doc)]
use crate::rod::from_str;
use crate::rod::syntax::tree;
use crate::tree::Node;

/// Changes `text` as little as possible, so that it reads as `value`.
///
/// Comments, annotations, layout, the way numbers are written and the fields that `T` does not know all
/// stay. A removed entry takes along the comments right above it and on its line. A text that is
/// empty or has only comments gets the whole value, below them.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let text = "{\n\tport: <tcp> 80, # For now.\n}";
/// let saved = notations::rod::update(text, &BTreeMap::from([("port".to_string(), 443)]))?;
/// assert_eq!(saved, "{\n\tport: <tcp> 443, # For now.\n}");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// - The error of [`from_str`] if `text` does not read as `T`, and that of
///   [`to_string`](crate::rod::to_string) if `value` cannot be serialized.
/// - [`Unsupported`](crate::ErrorKind::Unsupported) if a change cannot be saved: the result would not
///   read back as `value`, it would have a mask such as `***` in place of a real string, or it is
///   unknown which element of the text was changed. The error has the path of that change.
pub fn update<T: Serialize + DeserializeOwned>(text: &str, value: &T) -> Result<String> {
    save(text, None, record::value(value)?, &record::read_as::<T>)
}

/// Makes the same change to `text` that leads from `before` to `after`, and no other.
///
/// Use it in place of [`update`] if the value came partly from the environment or from flags, or if
/// somebody may have edited the file since it was loaded. What `before` and `after` agree on stays as the
/// text has it. Where both sides have changed the same scalar, `after` wins.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize, Clone)]
/// struct Config {
///     port: u16,
///     theme: String,
/// }
///
/// let text = r#"{port: 80, theme: "light"}"#;
/// let mut before: Config = notations::rod::from_str(text)?;
/// before.port = 8080; // From a flag, so it is not to be saved.
/// let after = Config { theme: "dark".into(), ..before.clone() };
/// assert_eq!(notations::rod::patch(text, &before, &after)?, r#"{port: 80, theme: "dark"}"#);
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The same as for [`update`], except that `text` may lack a required field that `before` has. A change
/// to an element, an entry or a variant that the text no longer has is a
/// [`Conflict`](crate::ErrorKind::Conflict), with its path.
pub fn patch<T: Serialize + DeserializeOwned>(text: &str, before: &T, after: &T) -> Result<String> {
    let (before, after) = (record::value(before)?, record::value(after)?);
    if before.is_same(&after) {
        return text.parse::<Document>().map(|_| text.into());
    }
    let completer = Completer::for_text(
        if has_no_value(text) { "{}" } else { text },
        &before,
        &record::read_as::<T>,
    );
    save(text, Some(before), after, &|text| completer.read(text))
}

/// Makes the change from `before` to `after` in `text`. If `before` is `None`, as it is for [`update`], the change
/// starts from what `text` reads as.
fn save(text: &str, before: Option<Node>, after: Node, read: ReadFn) -> Result<String> {
    if !has_no_value(text) {
        return save_into(text, read(text)?, before, after, read);
    }
    // A patch writes only the changed fields, if the type has defaults for all others.
    match read("{}") {
        Ok(defaults) if before.is_some() && after.kind().has_keys() => {
            save_into(&with_first_value(text, "{}"), defaults, before, after, read)
        }
        _ => save_into(&with_first_value(text, "null"), Node::default(), None, after, read),
    }
}

/// `current` is what `text` reads as. Each tree is dropped once it has served, since a tree is many times as large as
/// its text.
fn save_into(
    text: &str,
    current: Node,
    before: Option<Node>,
    after: Node,
    read: ReadFn,
) -> Result<String> {
    let written = record::written(text)?;
    let mut prober = Prober::new(read, text, &written, &after);
    prober.substitutes = Substitutes::of(&written, &current);

    let sides =
        Sides { before: before.as_ref().unwrap_or(&current), current: &current, after: &after };
    let change = compare::merge(sides, &prober)?;
    if matches!(change, Change::Keep) {
        return Ok(text.into());
    }
    drop(before);

    let (edit, new_strings) =
        edit::edit(Source { written: &written, value: &current }, &change, &prober)?;
    drop(prober);
    drop(written);
    let wanted = change.result(current);
    drop(change);
    drop(after);
    let edited = apply(text, &tree::parse(text), &edit);
    drop(edit);

    verify::verify(&edited, wanted, &new_strings, read)?;
    Ok(edited)
}
