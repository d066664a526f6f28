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
/// # What each change does
///
/// | Your change | What `update` does |
/// |---|---|
/// | None | Returns the same bytes. Unknown fields stay, and omitted defaults stay omitted. |
/// | Change a value | Keeps its annotation, its comments and the spelling of its key |
/// | Set `limits.files`, where the text omits `limits` | Adds `limits: {files: 9}` if that struct has `#[serde(default)]`, and otherwise all its fields |
/// | Add `b` to a sorted map | `{a: 1, c: 3}` becomes `{a: 1, b: 2, c: 3}`. If the text has another order than the map, `b` goes last. |
/// | Add a struct's field or a set's element | Puts it last. If a key such as `max-age` needs quotes, `{…}` becomes `(…)`. |
/// | Rename a map's key | Changes only the key |
/// | Change the variant in `{Tcp: {…}}`, or set a struct to `None` | Drops the comments inside the old value. In a list, it may count as a new element. |
/// | Remove an item, or set an `Option` with `skip_serializing_if` to `None` | Drops the comments on its line and directly above it, up to a blank line or a commented-out setting such as `# b: 2,` |
/// | Set any other field with `skip_serializing_if` to its default | Keeps its comments and unknown fields. `verbose: true, # Why.` becomes `verbose: false, # Why.` If the default is not `false`, 0 or empty, the field goes and its comment stays in its place. A field with nothing to keep is removed. |
/// | Move an element within its list | Moves its comments too. A set keeps the order of the text. |
/// | Save into a text with no value yet | Writes the whole value, below any comments |
///
/// # Which element is which
///
/// When a list has changed, `update` must work out which old element each new one is, to keep its comments and unknown fields. An
/// element's *name* is the field that comes first in this list: `id`, `uuid`, `name`, `key`, `title`, `label`, `user`, `host`, `url`,
/// `address`, `addr`, `path`. With none of them, it is its first string. A `user` counts together with its host.
///
/// | Old | New | Taken as |
/// |---|---|---|
/// | `[a, b]` | `[b, a]` | The same elements, since they are equal |
/// | `{name: "a", port: 1}` | `{name: "a", port: 2}`, anywhere in the list | The same, if no other has that name. An annotation counts as a name too. |
/// | `[1, 2, 3]` | `[1, 7, 3]` | The same, since it has the same neighbours. This does not hold in a set. |
/// | `{name: "a", port: 22}` | `{name: "b", port: 22}`, with the same neighbours | Renamed, since half of the fields agree |
/// | `{name: "a", port: 0}` | `{name: "b", port: 0}` | A new element, since 0, `false`, null and `""` may be defaults |
/// | The key `a` of a map | The key `b`, with the same value or name | Renamed |
///
/// Tuples and Rust arrays go by position. If elements serialize alike and differ only in what your type does not show, such as
/// unknown fields, removing some of them is an error.
///
/// The [manual](crate::manual::configuration#types-that-do-not-write-what-they-read) has the limits for masked
/// passwords, expanded variables and skipped fields.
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
/// # When both sides have changed the text
///
/// | You | Somebody else | Result |
/// |---|---|---|
/// | Change or add an element or entry | Changes or adds another | Both |
/// | Change a scalar, or choose a variant | Changes it too | Yours |
/// | Remove `alice` | Changes her | She is removed |
/// | Remove `alice` | Replaces her with `bob` | `bob` stays |
/// | Change `alice` | Removes her, or replaces her with `bob` | `ErrorKind::Conflict`, with her path |
/// | Rename `alice` | Changes her | A conflict |
/// | Change a section's field | Sets the section to `null` | A conflict |
/// | Change a variant's field | Chooses another variant | A conflict |
/// | Replace `["nano"]` with `["code", "--wait"]` | Replaces it with `["vim", "-n"]` | A conflict |
///
/// # Errors
///
/// The same as for [`update`], except that `text` may lack a required field that `before` has. A change
/// to an element, an entry or a variant that the text no longer has is a
/// [`Conflict`](crate::ErrorKind::Conflict), with its path. It is also an error to leave a struct without its
/// required fields.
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
