//! Refuses to save a mask, such as the `***` that a type writes in place of a password.
//!
//! It takes the strings that an edit writes anew. A string is a mask if changing one of its letters in the
//! edited text makes no difference to what that text reads as. Each string must be proved to be no mask.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::probe::Prober;
use super::snapshot::Snapshot;
use super::verify::Mismatch;
use crate::error::{Error, Excerpt, Result, error};
use crate::rod::edit::document::{Step, within};

pub type Paths = BTreeSet<Vec<Step>>;

/// A string that the edit writes anew, and that may be a mask such as `***`.
pub struct NewString {
    pub path: Vec<Step>,
    pub string: String,
}

pub struct MaskCheck<'a> {
    pub prober: Prober<'a>,
    /// What the edited text reads as.
    pub read: &'a Snapshot,
    /// Gives the edited text with one letter changed in the string at each of the paths.
    pub altered: &'a dyn Fn(&Paths) -> Option<String>,
    /// Gives the places where a reading differs from the value that is being saved.
    pub mismatches: &'a dyn Fn(&Snapshot) -> Vec<Mismatch>,
}

impl MaskCheck<'_> {
    /// Tests the strings one by one while the prober's budget lasts, and then all the others at once.
    pub fn refuse_masks(&self, strings: &[NewString]) -> Result<()> {
        for (index, string) in strings.iter().enumerate() {
            if !self.prober.has_budget() {
                return self.refuse_masks_at_once(&strings[index..]);
            }
            // If the altered text does not read, the string matters: it may be an enum's variant.
            let again = self.read_altered(&strings[index..=index], |text| self.prober.read(text));
            if again.is_some_and(|again| again.hashes.content == self.read.hashes.content) {
                return Err(masked(string));
            }
        }
        Ok(())
    }

    /// With all of the `strings` altered, the value must differ at the path of each.
    fn refuse_masks_at_once(&self, strings: &[NewString]) -> Result<()> {
        let again = self.read_altered(strings, |text| Some((self.prober.read)(text)));
        let mismatches = again.map(|again| (self.mismatches)(&again)).unwrap_or_default();
        let changed = Paths::from_iter(mismatches.into_iter().map(|mismatch| mismatch.path));
        let unproved = strings.iter().find(|string| !changed.contains(&string.path));
        unproved.map_or(Ok(()), |string| Err(may_be_masked(string)))
    }

    fn read_altered(
        &self,
        strings: &[NewString],
        read: impl FnOnce(&str) -> Option<Result<Snapshot>>,
    ) -> Option<Snapshot> {
        let paths = Paths::from_iter(strings.iter().map(|string| string.path.clone()));
        read(&(self.altered)(&paths)?)?.ok()
    }
}

/// The error for a new string that is a mask.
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

/// The error for a new string that could not be proved to be no mask.
#[cold]
fn may_be_masked(new: &NewString) -> Error {
    let error = error!(
        Unsupported,
        "the type may write {:?} in place of the real value, and too many fields have changed to test each",
        Excerpt(&new.string)
    );
    within(
        error.with_hint("save fewer changes at a time, or make this one with `Document`"),
        &new.path,
    )
}
