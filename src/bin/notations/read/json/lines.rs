//! Converts a JSON Lines text in memory to any output format, as one array with an element for each record.

use std::cell::{Cell, RefCell};

use serde::de::IgnoredAny;
use serde::ser::{self, SerializeSeq};
use serde::{Serialize, Serializer};

use super::records::Records;
use super::text::JsonText;
use crate::read::failure_site::{FailureSite, explain};
use crate::relay::losses::Losses;
use crate::report::failure::{Failure, Fault};
use crate::syntax::Syntax;
use crate::write::target::Sink;

pub struct JsonLines<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub max_depth: usize,
}

impl JsonLines<'_> {
    pub fn convert<S: Sink>(self, target: &S) -> Result<(S::Output, Losses), Failure> {
        let (losses, site) = Default::default();
        let array = Array { lines: self, target: target.syntax(), losses, site };
        match target.write(&array) {
            Ok(text) => Ok((text, array.losses.take())),
            Err(error) => Err(explain(array.site.take(), array.lines.file, error)),
        }
    }
}

/// The records as a sequence that can be serialized. It collects the losses, and where writing has failed.
struct Array<'a> {
    lines: JsonLines<'a>,
    target: Syntax,
    losses: RefCell<Losses>,
    site: Cell<Option<FailureSite>>,
}

impl Serialize for Array<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let JsonLines { file, text, max_depth } = self.lines;
        let mut records = Records::new(text.as_bytes(), file, usize::MAX);
        let mut array = serializer.serialize_seq(None)?;
        while let Some(record) = records.next().map_err(ser::Error::custom)? {
            let value = JsonText::new(record.text, self.target, max_depth);
            array
                .serialize_element(&value)
                .inspect_err(|_| self.site.set(record.failure_site(&value, file)))?;
            self.losses.borrow_mut().merge(value.losses());
        }
        array.end()
    }
}

/// Fails if a text that is read as JSON Lines is really one JSON array. An array on a single line is also
/// valid JSON Lines with one record, so it gets only a warning.
pub fn check_for_array(file: &str, text: &str) -> Result<Option<Fault>, Fault> {
    let json = text.trim_start_matches('\u{feff}').trim_ascii();
    if !json.starts_with('[') || serde_json::from_str::<IgnoredAny>(json).is_err() {
        return Ok(None);
    }
    let start = text.find('[').unwrap_or(0);
    let fault = |message: &str| {
        Fault::at(file, message.into(), text, start..start + 1).with_hint("pass --from json")
    };
    if json.contains(['\n', '\r']) {
        return Err(fault("the input is one JSON array, not JSON Lines"));
    }
    Ok(Some(fault("the input is one JSON array, and is read as a single record").into_warning()))
}
