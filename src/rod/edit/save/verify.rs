//! Step 4: checks that the edited text reads as the wanted value, and that no new string in it is a mask.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::vec::Vec;

use super::change::Wanted;
use super::edit::NewString;
use super::place::Place;
use super::probe::{Letter, Ordering, Prober, with_strings_altered};
use super::record::{self, ReadFn};
use super::values::{Kind, hash};
use crate::common::sort::sort_by;
use crate::error::{Error, ErrorKind, Excerpt, Result, error};
use crate::tree::{Key, Node, Path, Step};

pub fn verify(edited: &str, wanted: Wanted, new_strings: &[NewString], read: ReadFn) -> Result<()> {
    let value = read(edited).map_err(|cause| unreadable(&cause, &wanted))?;
    if !wanted.value.is_same(&value) {
        let written = record::written(edited)?;
        let prober = &Prober::new(read, edited, &written, &value);
        Comparison { prober, partial: &wanted.partial, place: Place::default() }.compare(
            &wanted.value,
            &value,
            false,
        )?;
    }
    drop(wanted);
    let nothing = Node::default();
    let masks =
        MaskCheck { prober: Prober::new(read, edited, &nothing, &nothing), edited, value: &value };
    Letter::ALL.into_iter().try_for_each(|letter| masks.refuse_masks(new_strings, letter))
}

/// An item as it is wanted and as it was read. Either may be absent.
type Pair<'a> = (Step, [Option<&'a Node>; 2]);

struct Comparison<'a> {
    prober: &'a Prober<'a>,
    partial: &'a BTreeSet<Path>,
    place: Place,
}

impl Comparison<'_> {
    /// `is_partial` says that `read` may have further entries.
    fn compare(&mut self, wanted: &Node, read: &Node, is_partial: bool) -> Result<()> {
        if wanted.is_same(read) {
            return Ok(());
        }
        let is_same_kind =
            wanted.kind() == read.kind() || wanted.kind().is_array() && read.kind().is_array();
        if !is_same_kind
            || wanted.kind() == Kind::Scalar
            || wanted.annotation() != read.annotation()
        {
            return Err(not_saved(&self.place));
        }
        let is_partial =
            is_partial || !self.partial.is_empty() && self.partial.contains(&self.place.path());
        for (step, pair) in self.pairs(wanted, read)? {
            self.place.enter(read, step);
            match pair {
                [Some(wanted), Some(read)] => self.compare(wanted, read, is_partial)?,
                [None, _] if is_partial => {}
                _ => return Err(not_saved(&self.place)),
            }
            self.place.leave();
        }
        Ok(())
    }

    /// The items of two containers that have to be equal.
    fn pairs<'n>(&self, wanted: &'n Node, read: &'n Node) -> Result<Vec<Pair<'n>>> {
        if wanted.kind().has_keys() {
            let mut unmatched: BTreeMap<_, _> =
                (0..read.len()).map(|index| (read.step(index), read.item(index))).collect();
            let pair = |index| {
                (
                    wanted.step(index),
                    [Some(wanted.item(index)), unmatched.remove(&wanted.step(index))],
                )
            };
            let pairs: Vec<_> = (0..wanted.len()).map(pair).collect();
            return Ok(pairs
                .into_iter()
                .chain(unmatched.into_iter().map(|(step, extra)| (step, [None, Some(extra)])))
                .collect());
        }
        if wanted.len() != read.len() {
            return Err(not_saved(&self.place));
        }
        let [mut a, mut b] = [wanted, read].map(|list| {
            (0..list.len())
                .map(|index| (list.item(index).content_hash(), index))
                .collect::<Vec<_>>()
        });
        let is_in_order = a.iter().zip(&b).all(|(a, b)| a.0 == b.0);
        if !is_in_order
            && read.kind() == Kind::List
            && wanted.has_content_of(read)
            && self.prober.ordering(&self.place) != Ordering::Kept
        {
            sort_by(&mut a, Ord::cmp);
            sort_by(&mut b, Ord::cmp);
        }
        let pair = |((_, a), (_, b))| (Step::Index(a), [Some(wanted.item(a)), Some(read.item(b))]);
        Ok(a.into_iter().zip(b).map(pair).collect())
    }
}

/// A string is a mask if the type still gives it once the text has it with one letter changed.
struct MaskCheck<'a> {
    prober: Prober<'a>,
    edited: &'a str,
    /// What `edited` reads as.
    value: &'a Node,
}

impl MaskCheck<'_> {
    /// Alters all `strings` at once. If the type refuses that, one of them matters, as an enum's variant does. Then
    /// each half is tried alone.
    fn refuse_masks(&self, strings: &[NewString], letter: Letter) -> Result<()> {
        let Some(first) = strings.first() else { return Ok(()) };
        let altered = with_strings_altered(
            self.edited,
            &strings.iter().map(|string| &*string.written).collect(),
            letter,
        );
        let Some(again) = self.prober.read_text(&altered, &first.place)? else {
            let halves = strings.chunks(strings.len().div_ceil(2)).filter(|_| strings.len() > 1);
            return halves.into_iter().try_for_each(|half| self.refuse_masks(half, letter));
        };
        let [plain, altered] = [self.value, &again].map(|value| {
            let mut counts = strings.iter().map(|string| (id_of(string), 0)).collect();
            count_strings(value, 0, &mut counts);
            counts
        });
        let is_mask = |string: &&NewString| altered[&id_of(string)] >= plain[&id_of(string)];
        strings.iter().find(is_mask).map_or(Ok(()), |string| Err(masked(string)))
    }
}

fn with_key(keys: u64, key: Option<&Key>) -> u64 {
    key.map_or(keys, |key| hash((keys, &key.text)))
}

/// A hash of a string and the keys that lead to it. Indices are left out, since a set has its own order.
fn id_of(string: &NewString) -> u64 {
    let keys = string.place.hops.iter().fold(0, |keys, hop| match &hop.step {
        Step::Key(key) => with_key(keys, Some(key)),
        Step::Index(_) => keys,
    });
    hash((keys, &*string.value))
}

/// Counts the strings in `value` whose ids are in `counts`.
fn count_strings(value: &Node, keys: u64, counts: &mut BTreeMap<u64, usize>) {
    if let Some(count) = value.text().and_then(|text| counts.get_mut(&hash((keys, text)))) {
        *count += 1;
    }
    value.items().for_each(|(key, item)| count_strings(item, with_key(keys, key), counts));
}

#[cold]
fn masked(string: &NewString) -> Error {
    let error = error!(
        Unsupported,
        "the type writes {:?} in place of the real value, which cannot be saved",
        Excerpt(&string.value)
    );
    string
        .place
        .attach_to(error.with_hint("make this change with `Document`, which takes the real value"))
}

/// If the text lacks a struct that we have changed a part of, the rest of that struct is what has gone.
#[cold]
fn unreadable(cause: &Error, wanted: &Wanted) -> Error {
    let is_gone = !wanted.partial.is_empty() && cause.missing_field().is_some();
    error!(Unsupported, "the change cannot be saved, since the edited text would not read")
        .with_hint(format!("it fails with: {}", cause.message()))
        .with_path_of(cause)
        .with_kind(if is_gone { ErrorKind::Conflict } else { ErrorKind::Unsupported })
}

#[cold]
fn not_saved(place: &Place) -> Error {
    let error = error!(
        Unsupported,
        "the change cannot be saved, since the edited text would not read back as the value"
    );
    place.attach_to(error.with_hint(
        "check that the type reads what it writes there, with its defaults and skipped fields",
    ))
}
