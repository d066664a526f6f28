//! Saves a value into the text that it was read from. [`update`] and [`patch`] take a ROD text and a
//! value, and give the text with only the changed parts written anew.
//!
//! | Step | Gives |
//! |---|---|
//! | [`recorder`] | A [`Snapshot`] of each value: a tree of what it serializes as |
//! | [`change`] | What the program changed, item by item |
//! | [`sources`] | The item of the text that each item of the value was read from |
//! | [`editor`] | The edit of the text that makes this change and no other |
//! | [`verify`] | The places where the edited text does not read back as the value |
//!
//! A text is returned only if it reads back as the value, and if no new string in it is found to be a
//! mask. Serde does not tell which strings are masks, which lists are sets or which keys are aliases,
//! so [`probe`] finds that out by reading altered copies of the text.
//!
//! # Words used in this folder
//!
//! - *The type* is the program's `T`. What a text *reads as* is the snapshot of the `T` that is
//!   deserialized from it. That can differ from what is *written*: `{}` may read as `{port: 80}`.
//! - An *item* is an element of an array, or an entry of a struct or map.
//! - A *substitute* is a string that the type serializes in place of the one in the text. The text has
//!   `"$USER"`, say, and the type gives `"ann"`.
//! - A *mask* is a substitute that stays the same when the real string changes, such as `***` for a
//!   password. Saving a mask would destroy the real string.
//! - A set or map is *shuffled* if its order differs from one reading to the next, as a `HashSet`'s
//!   does.
//! - A *place* is a hash of the path to a value, without list indices. See [`snapshot::Hashes::place`].

mod change;
mod completer;
mod editor;
mod expansions;
mod masks;
mod pairing;
mod probe;
mod recorder;
mod snapshot;
mod sources;
mod spellings;
mod verify;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use self::change::{Change, Comparison, UncertainPaths};
use self::completer::Completer;
use self::editor::{Adjustments, Editor, Source};
use self::masks::{MaskCheck, NewString, Paths};
use self::probe::{Prober, ReadFn, SetProber};
use self::recorder::snapshot;
use self::snapshot::Snapshot;
use self::spellings::{MaskProber, Spellings};
use self::verify::{Mismatch, MismatchKind, Verifier};
use super::document::{Document, apply, has_no_value, parse_path, with_first_value, within};
use crate::error::{Error, Result, error};
use crate::rod::from_str;
use crate::rod::syntax::tree;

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
    save(text, None, &snapshot(value)?, &read::<T>)
}

/// Makes the same change to `text` that leads from `before` to `after`, and no other.
///
/// Use it in place of [`update`] if the value came partly from the environment or from flags, or if
/// somebody may have edited the file since it was loaded. Where both have changed the same scalar,
/// `after` wins.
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
/// to an element that the text no longer has is [`Unsupported`](crate::ErrorKind::Unsupported) too.
pub fn patch<T: Serialize + DeserializeOwned>(text: &str, before: &T, after: &T) -> Result<String> {
    let before = snapshot(before)?;
    let completer = Completer::for_text(text, &before, &read::<T>);
    save(text, Some(&before), &snapshot(after)?, &|text| completer.read(text))
}

/// Deserializes `text` as a `T`, and records what that `T` serializes as.
fn read<T: Serialize + DeserializeOwned>(text: &str) -> Result<Snapshot> {
    snapshot(&from_str::<T>(text)?)
}

/// Makes the change from `before` to `after` in `text`. If `before` is `None`, as it is for [`update`],
/// the change starts from what `text` reads as.
fn save(text: &str, before: Option<&Snapshot>, after: &Snapshot, read: ReadFn) -> Result<String> {
    if before.is_some_and(|before| before.hashes.exact == after.hashes.exact) {
        return text.parse::<Document>().map(|_| text.into());
    }
    if has_no_value(text) {
        return save_first_value(text, before, after, read);
    }
    from_str::<IgnoredAny>(text).map_err(|syntax| read(text).err().unwrap_or(syntax))?;
    let current = read(text)?;
    if before.unwrap_or(&current).hashes.exact == after.hashes.exact {
        return Ok(text.into());
    }
    let (root, prober) = (tree::parse(text), Prober::new(read, text.len()));
    let written = Snapshot::of_text(text, &root).hashed();
    let spellings = Spellings::of(text, &root, &written, &current);
    let source = Source { node: &root, written: &written, value: &current };
    let saver = Saver { text, source, prober: &prober, spellings: &spellings };
    saver.save(before.unwrap_or(&current), after, prober.shuffled(text, &current))
}

/// Saves into a text that is empty or has only comments, by adding a placeholder and editing that.
///
/// A patch writes only the changed fields, if the type has defaults for all fields. Otherwise the whole
/// of `after` is written.
fn save_first_value(
    text: &str,
    before: Option<&Snapshot>,
    after: &Snapshot,
    read: ReadFn,
) -> Result<String> {
    let placeholder = |value| with_first_value(text, value);
    if before.is_some() && after.kind.has_keys() && read("{}").is_ok() {
        return save(&placeholder("{}"), before, after, read);
    }
    let (text, nothing) = (placeholder("null"), Snapshot::default().hashed());
    let (root, prober, spellings) =
        (tree::parse(&text), Prober::new(read, after.to_text()?.len()), Spellings::default());
    let source = Source { node: &root, written: &nothing, value: &nothing };
    Saver { text: &text, source, prober: &prober, spellings: &spellings }.save(
        &nothing,
        after,
        BTreeSet::new(),
    )
}

/// The text that is being saved into, and what is known about it.
struct Saver<'a> {
    text: &'a str,
    source: Source<'a>,
    prober: &'a Prober<'a>,
    spellings: &'a Spellings<'a>,
}

impl<'a> Saver<'a> {
    /// Edits the text, reads the result back, and tries again if that is not the wanted value.
    ///
    /// Some facts show only in the edited text, and so take another attempt: that a new set is
    /// shuffled, that a removed field comes back as a default, or that a field does not expand
    /// `$TOKEN`. If no attempt succeeds, the error is that of the first mismatch.
    fn save(
        &self,
        before: &Snapshot,
        after: &Snapshot,
        mut shuffled: BTreeSet<u64>,
    ) -> Result<String> {
        const ATTEMPTS: usize = 4;
        let (mut adjustments, mut refusal, mut has_probed_new_sets) =
            (Adjustments::default(), None, false);
        let set_prober = SetProber::new(self.new_prober(), self.source.value);
        let mask_prober =
            MaskProber::new(self.new_prober(), self.text, self.source.value, self.spellings);
        let is_mask = &|value: &Snapshot| mask_prober.is_mask(value);
        let (is_set, substitutes) =
            (&|place| set_prober.is_set(place), &self.spellings.substitutes);
        for _ in 0..ATTEMPTS {
            let change = Comparison { shuffled: &shuffled, substitutes, is_set, is_mask }.change(
                self.source.value,
                before,
                after,
            )?;
            if matches!(change, Change::Keep) {
                return Ok(self.text.into());
            }
            let edit = |altered: &Paths| self.edit(&change, &shuffled, &adjustments, altered);
            let (edited, new_strings) = edit(&Paths::new())?;
            let read = match (self.prober.read)(&edited) {
                Ok(read) => read,
                Err(cause) => return Err(refusal.unwrap_or_else(|| unreadable(&cause))),
            };
            if !core::mem::replace(&mut has_probed_new_sets, true) {
                let (found, known) = (self.prober.shuffled(&edited, &read), shuffled.len());
                let mut all = shuffled.clone();
                all.extend(found);
                if all.len() > known {
                    drop(change);
                    shuffled = all;
                    continue;
                }
            }
            let mismatches = self.mismatches(&change, &read, &shuffled);
            let Some(first) = mismatches.first() else {
                let check = MaskCheck {
                    prober: Prober::new(self.prober.read, edited.len().max(self.text.len())),
                    read: &read,
                    altered: &|paths| edit(paths).ok().map(|(text, _)| text),
                    mismatches: &|other| self.mismatches(&change, other, &shuffled),
                };
                return check.refuse_masks(&new_strings).map(|()| edited);
            };
            refusal.get_or_insert_with(|| not_saved(first));
            for Mismatch { path, kind } in mismatches {
                match kind {
                    MismatchKind::ExtraEntry => _ = adjustments.nulls.insert(path),
                    MismatchKind::Form => _ = adjustments.rewrites.insert(path),
                    MismatchKind::Value => _ = adjustments.plain_strings.insert(path),
                }
            }
        }
        Err(refusal.unwrap_or_else(|| {
            error!(Unsupported, "the edited text would not read back as the value")
        }))
    }

    /// A prober with a budget of its own, so that one kind of question cannot starve another.
    fn new_prober(&self) -> Prober<'a> {
        Prober::new(self.prober.read, self.text.len())
    }

    /// Applies `change` to the text. Returns the edited text, and the new strings in it that may be
    /// masks. Those that are known substitutes come first, since they are the likeliest.
    ///
    /// Each new string whose path is in `altered` is written with one letter changed.
    fn edit(
        &self,
        change: &Change,
        shuffled: &BTreeSet<u64>,
        adjustments: &Adjustments,
        altered: &Paths,
    ) -> Result<(String, Vec<NewString>)> {
        let Self { text, source, prober, spellings } = *self;
        let (new_strings, ancestors, path, aliases) = Default::default();
        let mut editor = Editor {
            text,
            prober,
            spellings,
            shuffled,
            adjustments,
            new_strings,
            altered,
            ancestors,
            path,
            aliases,
        };
        let edit = editor.edit(source, "", change)?;
        let mut new_strings = Vec::from_iter(editor.new_strings);
        new_strings.sort_by_key(|((_, suspect), _)| suspect.is_none());
        Ok((apply(text, source.node, &edit), new_strings.into_iter().map(|(_, new)| new).collect()))
    }

    /// The places where `read`, which is what the edited text reads as, is not what `change` should
    /// give.
    fn mismatches(
        &self,
        change: &Change,
        read: &Snapshot,
        shuffled: &BTreeSet<u64>,
    ) -> Vec<Mismatch> {
        let mut uncertain = UncertainPaths::default();
        let wanted =
            change.result(Some(self.source.value), &mut Vec::new(), &mut uncertain).hashed();
        let sets = SetProber::new(self.new_prober(), read);
        let (path, mismatches) = Default::default();
        let mut verifier = Verifier { sets, shuffled, uncertain: &uncertain, path, mismatches };
        verifier.compare(&wanted, read);
        verifier.mismatches
    }
}

/// The error for an edited text that the type fails to read with `cause`.
#[cold]
fn unreadable(cause: &Error) -> Error {
    let error =
        error!(Unsupported, "the change cannot be saved, since the edited text would not read");
    let path = parse_path(cause.path().unwrap_or_default()).unwrap_or_default();
    within(error.with_hint(format!("it fails with: {}", cause.message())), &path)
}

/// The error for an edited text that reads as another value than the wanted one.
#[cold]
fn not_saved(mismatch: &Mismatch) -> Error {
    let error = error!(
        Unsupported,
        "the change cannot be saved, since the edited text would not read back as the value"
    );
    let hint =
        "check that the type reads what it writes there, with its defaults and skipped fields";
    within(error.with_hint(hint), &mismatch.path)
}
