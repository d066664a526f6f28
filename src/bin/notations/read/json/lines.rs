//! JSON Lines in memory, as one array.

use std::cell::{Cell, RefCell};

use serde::de::IgnoredAny;
use serde::ser::{self, SerializeSeq};
use serde::{Serialize, Serializer};

use super::records::Records;
use super::text::JsonText;
use crate::read::stop::{Stop, explain};
use crate::relay::losses::Losses;
use crate::report::failure::{Failure, Fault};
use crate::syntax::Syntax;
use crate::write::target::Target;

pub struct JsonLines<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub max_depth: usize,
}

impl JsonLines<'_> {
    pub fn convert(self, target: &Target) -> Result<(String, Losses), Failure> {
        let (losses, stop) = Default::default();
        let array = Array { lines: self, target: target.syntax(), losses, stop };
        match target.write(&array) {
            Ok(text) => Ok((text, array.losses.take())),
            Err(error) => Err(explain(array.stop.take(), array.lines.file, error)),
        }
    }
}

struct Array<'a> {
    lines: JsonLines<'a>,
    target: Syntax,
    losses: RefCell<Losses>,
    stop: Cell<Option<Stop>>,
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
                .inspect_err(|_| self.stop.set(record.stop(&value, file)))?;
            self.losses.borrow_mut().merge(value.losses());
        }
        array.end()
    }
}

/// Objects to a text that is one JSON array. On a single line that is also JSON Lines as we write it,
/// so it gets only a warning.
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
