//! Reads a text that lacks required fields, which the program has from flags or the environment.
//!
//! If the text is `{theme: "dark"}` and the type also requires `port`, the completer takes `port` from
//! the program's value, adds it to a copy of the text, and gives what that copy reads as.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::probe::ReadFn;
use super::snapshot::Snapshot;
use crate::error::Result;
use crate::rod::edit::document::{Document, Step, has_no_value, parse_path};
use crate::rod::{Value, from_str};

/// The most fields that are filled in.
const MOST_FIELDS: usize = 64;

pub struct Completer<'a> {
    /// The program's value, from which the missing fields are taken.
    before: &'a Snapshot,
    read: ReadFn<'a>,
    /// The keys that lead to each field that the original text lacks. An edited text may lack no others.
    lacking: Vec<Vec<Step>>,
}

impl<'a> Completer<'a> {
    /// Makes a completer that fills in the fields that `text` lacks, and no others.
    pub fn for_text(text: &str, before: &'a Snapshot, read: ReadFn<'a>) -> Self {
        let (mut completer, mut lacking) = (Self { before, read, lacking: Vec::new() }, Vec::new());
        // This reading only collects the missing fields. Any error comes up again when the text is
        // saved.
        let _ = completer.completed(if has_no_value(text) { "{}" } else { text }, |keys| {
            lacking.push(keys);
            true
        });
        completer.lacking = lacking;
        completer
    }

    /// What `text` reads as, once the fields that the original text lacks are filled in.
    pub fn read(&self, text: &str) -> Result<Snapshot> {
        self.completed(text, |keys| self.lacking.iter().any(|start| keys.starts_with(start)))
    }

    /// Reads `text` with each missing field that `may_lack` allows taken from the program's value.
    fn completed(
        &self,
        text: &str,
        mut may_lack: impl FnMut(Vec<Step>) -> bool,
    ) -> Result<Snapshot> {
        let (mut outcome, mut document) = ((self.read)(text), None::<Document>);
        for _ in 0..MOST_FIELDS {
            let Err(error) = &outcome else { break };
            let Some(field) = error.missing_field() else { break };
            let mut path = parse_path(error.path().unwrap_or_default())?;
            path.push(Step::Key(field.into()));
            let Some(value) = self.value_at(&path).filter(|_| may_lack(path.clone())) else {
                break;
            };
            let document = match &mut document {
                Some(document) => document,
                None => document.insert(text.parse()?),
            };
            document.set_at(&path, &from_str::<Value>(&value.to_text()?)?)?;
            outcome = (self.read)(&document.to_string());
        }
        outcome
    }

    /// The program's value at `path`. A path through an array gives `None`, since the text may have the
    /// elements in another order.
    fn value_at(&self, path: &[Step]) -> Option<&'a Snapshot> {
        path.iter().try_fold(self.before, |value, step| {
            value.items.iter().find(|item| item.key.is_some() && item.step(0) == *step)
        })
    }
}
