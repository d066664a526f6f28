//! Reads a text that lacks required fields, which the program has from flags or the environment.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::probe::Read;
use super::snapshot::Snapshot;
use crate::error::Result;
use crate::rod::edit::document::{Document, Step, has_no_value, parse_path};
use crate::rod::{Value, from_str};

/// The most fields that are filled in.
const MOST_FIELDS: usize = 64;

pub struct Completer<'a> {
    /// The program's value, which has those fields.
    before: &'a Snapshot,
    read: Read<'a>,
    /// The keys that lead to each field that the original text lacks. An edited text may lack no others.
    lacking: Vec<Vec<Step>>,
}

impl<'a> Completer<'a> {
    pub fn for_text(text: &str, before: &'a Snapshot, read: Read<'a>) -> Self {
        let (mut completer, mut lacking) = (Self { before, read, lacking: Vec::new() }, Vec::new());
        // Whether it reads is of no matter here, since it is read again.
        let _ = completer.completed(if has_no_value(text) { "{}" } else { text }, |keys| {
            lacking.push(keys);
            true
        });
        completer.lacking = lacking;
        completer
    }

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

    /// A path through a list leads nowhere, since the text may have its elements in another order.
    fn value_at(&self, path: &[Step]) -> Option<&'a Snapshot> {
        path.iter().try_fold(self.before, |value, step| {
            value.items.iter().find(|item| item.key.is_some() && item.step(0) == *step)
        })
    }
}
