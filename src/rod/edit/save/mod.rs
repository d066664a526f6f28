//! Saves a value into the text that it was read from: [`update`] and [`patch`].
//!
//! | Step | Gives |
//! |---|---|
//! | [`recorder`] | A [`Snapshot`] of each value, and of what the text reads as |
//! | [`change`] | What the program changed, item by item |
//! | [`sources`] | The item of the text that each item of the value was read from |
//! | [`editor`] | The edit of the text that makes this change and no other |
//! | [`verify`] | The places where the edited text does not read back as the value |
//!
//! A text is returned only if it reads back, and if no string in it is a mask that the type wrote in
//! place of the real one. [`probe`] finds out what serde does not tell, by reading altered texts.

mod change;
mod completer;
mod editor;
mod expansions;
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

use self::change::{Change, Comparison, OpenEnds};
use self::completer::Completer;
use self::editor::{Adjustments, Editor, NewString, Source};
use self::probe::{Prober, Read, SetProber};
use self::recorder::snapshot;
use self::snapshot::Snapshot;
use self::spellings::{MaskProber, Spellings};
use self::verify::{Mismatch, MismatchKind, Verifier};
use super::document::{Document, Step, apply, has_no_value, parse_path, with_first_value, within};
use crate::error::{Error, Excerpt, Result, error};
use crate::rod::from_str;
use crate::rod::syntax::tree;

/// Changes `text` as little as possible, so that it reads as `value`.
///
/// Comments, annotations, layout, the spelling of numbers and the fields that `T` does not know all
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
/// If `text` does not read as `T`, or if a change cannot be saved: the result would not read back as
/// `value`, or would have a mask such as `***` in place of a real string. The error has the path.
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
/// As for [`update`], but `text` may lack a required field that `before` has. It is also an error to
/// change an element that the text no longer has.
pub fn patch<T: Serialize + DeserializeOwned>(text: &str, before: &T, after: &T) -> Result<String> {
    let before = snapshot(before)?;
    let completer = Completer::for_text(text, &before, &read::<T>);
    save(text, Some(&before), &snapshot(after)?, &|text| completer.read(text))
}

fn read<T: Serialize + DeserializeOwned>(text: &str) -> Result<Snapshot> {
    snapshot(&from_str::<T>(text)?)
}

/// Without `before`, the change is from what `text` reads as.
fn save(text: &str, before: Option<&Snapshot>, after: &Snapshot, read: Read) -> Result<String> {
    if before.is_some_and(|before| before.hashes.exact == after.hashes.exact) {
        return text.parse::<Document>().map(|_| text.into());
    }
    if has_no_value(text) {
        return first_file(text, before, after, read);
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

/// The first value of a text. A patch writes only its change, if the type has defaults for the rest.
fn first_file(
    text: &str,
    before: Option<&Snapshot>,
    after: &Snapshot,
    read: Read,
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

struct Saver<'a> {
    text: &'a str,
    source: Source<'a>,
    prober: &'a Prober<'a>,
    spellings: &'a Spellings<'a>,
}

impl<'a> Saver<'a> {
    /// Edits the text until it reads back. Only the result can show that a new set is shuffled, or that
    /// a removed field comes back as a default, or that a field does not expand `$TOKEN`, so those take
    /// another attempt.
    fn save(
        &self,
        before: &Snapshot,
        after: &Snapshot,
        mut shuffled: BTreeSet<u64>,
    ) -> Result<String> {
        const ATTEMPTS: usize = 4;
        let (mut adjustments, mut refusal, mut has_all_sets) =
            (Adjustments::default(), None, false);
        let set_prober = SetProber::new(self.new_prober(), self.source.value);
        let mask_prober =
            MaskProber::new(self.new_prober(), self.text, self.source.value, self.spellings);
        let is_mask = &|value: &Snapshot| mask_prober.is_mask(value);
        let (is_set, stand_ins) = (&|place| set_prober.is_set(place), &self.spellings.stand_ins);
        for _ in 0..ATTEMPTS {
            let change = Comparison { shuffled: &shuffled, stand_ins, is_set, is_mask }.change(
                self.source.value,
                before,
                after,
            )?;
            if matches!(change, Change::Keep) {
                return Ok(self.text.into());
            }
            let edit =
                |altered: Option<&[Step]>| self.edit(&change, &shuffled, &adjustments, altered);
            let (edited, new_strings) = edit(None)?;
            let read = match (self.prober.read)(&edited) {
                Ok(read) => read,
                Err(cause) => return Err(refusal.unwrap_or_else(|| unreadable(&cause))),
            };
            if !core::mem::replace(&mut has_all_sets, true) {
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
                let altered = |path: &[Step]| edit(Some(path)).ok().map(|(text, _)| text);
                return self.check_masks(&new_strings, &read, altered).map(|()| edited);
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

    /// Refuses a new string that is a mask: the edited text still reads as `read` if one letter of that
    /// string is changed. `altered` gives the edited text with such a change at a path.
    fn check_masks(
        &self,
        new_strings: &[NewString],
        read: &Snapshot,
        altered: impl Fn(&[Step]) -> Option<String>,
    ) -> Result<()> {
        let prober = self.new_prober();
        let is_mask = |new: &&NewString| {
            let again = altered(&new.path).and_then(|text| prober.read(&text)?.ok());
            again.is_some_and(|again| again.hashes.content == read.hashes.content)
        };
        let mask = new_strings.iter().take_while(|_| prober.has_budget()).find(is_mask);
        mask.map_or(Ok(()), |mask| Err(masked(mask)))
    }

    /// A prober with a budget of its own, so that one kind of question cannot starve another.
    fn new_prober(&self) -> Prober<'a> {
        Prober::new(self.prober.read, self.text.len())
    }

    /// The edited text, and the new strings in it that may be masks. Those that the text itself gives
    /// reason to suspect come first.
    fn edit(
        &self,
        change: &Change,
        shuffled: &BTreeSet<u64>,
        adjustments: &Adjustments,
        altered: Option<&[Step]>,
    ) -> Result<(String, Vec<NewString>)> {
        let Self { text, source, prober, spellings } = *self;
        let (new_strings, way, path, aliases) = Default::default();
        let mut editor = Editor {
            text,
            prober,
            spellings,
            shuffled,
            adjustments,
            new_strings,
            altered,
            way,
            path,
            aliases,
        };
        let edit = editor.edit(source, "", change)?;
        let mut new_strings = Vec::from_iter(editor.new_strings);
        new_strings.sort_by_key(|((_, suspect), _)| suspect.is_none());
        Ok((apply(text, source.node, &edit), new_strings.into_iter().map(|(_, new)| new).collect()))
    }

    fn mismatches(
        &self,
        change: &Change,
        read: &Snapshot,
        shuffled: &BTreeSet<u64>,
    ) -> Vec<Mismatch> {
        let mut open_ends = OpenEnds::default();
        let wanted =
            change.result(Some(self.source.value), &mut Vec::new(), &mut open_ends).hashed();
        let sets = SetProber::new(self.new_prober(), read);
        let (path, mismatches) = Default::default();
        let mut verifier = Verifier { sets, shuffled, open_ends: &open_ends, path, mismatches };
        verifier.compare(&wanted, read);
        verifier.mismatches
    }
}

#[cold]
fn unreadable(cause: &Error) -> Error {
    let error =
        error!(Unsupported, "the change cannot be saved, since the edited text would not read");
    let path = parse_path(cause.path().unwrap_or_default()).unwrap_or_default();
    within(error.with_hint(format!("it fails with: {}", cause.message())), &path)
}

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

#[cold]
fn masked(new: &NewString) -> Error {
    let error = error!(
        Unsupported,
        "the type writes {:?} in place of the real value, which cannot be saved",
        Excerpt(&new.string)
    );
    within(
        error.with_hint("add or rename this element with `Document`, which takes the real value"),
        &new.path,
    )
}
