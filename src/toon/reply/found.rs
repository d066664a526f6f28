//! [`FoundData`], which runs the steps of reading a reply. The steps that need no target type run once, and
//! the data can then be read any number of times.

use alloc::string::String;

use super::account::{Account, RootForm};
use super::find::{self, Arrival, Data, ProseLike, Syntax};
use super::lines::{LineTable, is_json};
use super::outline::{self, Outline};
use super::read::{Attempt, NullWords, OutlineReader};
use super::{Reply, errors};
use crate::common::de::Pass;
use crate::common::input::bom_len;
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Result};
use crate::toon::ReadOptions;
use crate::toon::options::check_indent;

pub struct FoundData<'a, 'de> {
    options: &'a ReadOptions,
    #[cfg_attr(not(feature = "jsonschema"), allow(dead_code))]
    arrival: Arrival,
    table: LineTable<'de>,
    data: Data,
    outline: Outline<'de>,
    account: Account<'de>,
    /// What the last reading found.
    attempt: Option<Attempt<'de>>,
}

impl<'a, 'de> FoundData<'a, 'de> {
    /// Finds the data. The last line of a partial reply is left out until its line feed has arrived, unless
    /// it starts JSON, which may never have one.
    pub fn new(
        reply: &'de str,
        options: &'a ReadOptions,
        arrival: Arrival,
        syntax: Syntax,
    ) -> Result<Self> {
        check_indent(options.indent)?;
        let within =
            |end| Self::within(reply, Span::new(bom_len(reply), end), options, arrival, syntax);
        if arrival == Arrival::Complete {
            return within(reply.len());
        }
        let last_line = reply.rfind('\n').map_or(bom_len(reply), |feed| feed + 1);
        let starts_json = syntax != Syntax::Toon && is_json(reply[last_line..].trim_start());
        match within(last_line) {
            Err(error) if error.is_eof() && starts_json => within(reply.len()).map_err(|_| error),
            found => found,
        }
    }

    fn within(
        reply: &'de str,
        text: Span,
        options: &'a ReadOptions,
        arrival: Arrival,
        syntax: Syntax,
    ) -> Result<Self> {
        let mut table = LineTable::new(reply, text, options.spec);
        let found = find::find(&mut table, arrival, syntax);
        let (data, mut account) = found.map_err(|error| explain_absence(error, &table, arrival))?;
        let outline = outline::build(&table, &data, options, &mut account)
            .map_err(|error| explain(error, &table, &data))?
            .ok_or_else(|| errors::too_early(reply).located_in(reply))?;
        Ok(Self { options, arrival, table, data, outline, account, attempt: None })
    }

    #[cfg(feature = "jsonschema")]
    pub fn arrival(&self) -> Arrival {
        self.arrival
    }

    /// Gives `error` the span, line and column of the value at `offset`.
    #[cfg(feature = "jsonschema")]
    pub fn point_at(&self, error: Error, offset: usize) -> Error {
        error.at(Span::rest_of_line(self.table.reply, offset)).located_in(self.table.reply)
    }

    pub fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output> {
        let read = self.read_in_attempts(pass);
        let (value, attempt) = read.map_err(|error| explain(error, &self.table, &self.data))?;
        self.attempt = Some(attempt);
        Ok(value)
    }

    /// Gives `value` with the repairs of the last reading.
    pub fn finish<T>(self, value: T) -> Reply<T> {
        let Self { table, outline, account, attempt, .. } = self;
        let attempt = attempt.unwrap_or_else(|| Attempt::new(&outline, outline.nodes.len()));
        let with_path = |error, offset| outline.with_path_at(error, offset);
        Reply { value, repairs: account.into_notices(&table, attempt.record, with_path) }
    }

    /// Tries again when the content of an option has refused a word such as `None`, and then reads that word
    /// as null. If the last container of a partial reply is incomplete and causes an error, it tries again
    /// without that container.
    fn read_in_attempts<P: Pass<'de>>(&self, pass: &mut P) -> Result<(P::Output, Attempt<'de>)> {
        let Self { options, table, data, outline, .. } = self;
        let (mut null_words, mut limit) = (NullWords::default(), outline.nodes.len());
        // Each retry drops at least one level of open containers, so `max_depth` bounds their number.
        let mut steps_back = 0..=options.max_depth;
        loop {
            let mut attempt = Attempt::new(outline, limit);
            let outcome = pass.run(OutlineReader::new(
                (table.reply, options),
                (outline, limit),
                &mut null_words,
                &mut attempt,
            ));
            if outcome.is_err() && null_words.note_refusal() {
                continue;
            }
            if is_only_prose(data, &attempt) {
                let is_remark = data.prose_like == Some(ProseLike::Remark);
                let line = &table.lines[if is_remark { data.lines.start } else { 0 }];
                return Err(errors::only_prose(table.reply, line.content));
            }
            let (error, node) = match (outcome, attempt.unfinished) {
                (Ok(value), _) => return Ok((value, attempt)),
                (Err(error), None) => return Err(error),
                (Err(error), Some(node)) => (error, node),
            };
            if error.path().is_none() || node >= limit || steps_back.next().is_none() {
                return Err(errors::too_early(table.reply).with_hint(String::from(error.message())));
            }
            limit = node;
        }
    }
}

/// Completes an error from the search for the data.
fn explain_absence(error: Error, table: &LineTable, arrival: Arrival) -> Error {
    let error = match (error.kind(), arrival) {
        (ErrorKind::NoDataInReply, Arrival::Partial) => errors::too_early(table.reply),
        (ErrorKind::NoDataInReply, Arrival::Complete) => {
            errors::prefer_placeholder_error(error, table, 0..table.lines.len())
        }
        _ => error,
    };
    error.located_in(table.reply)
}

/// Completes an error in the data.
fn explain(error: Error, table: &LineTable, data: &Data) -> Error {
    errors::prefer_placeholder_error(error, table, data.lines.clone()).located_in(table.reply)
}

/// Whether the data reads like prose, and the target has not shown it to be anything else.
fn is_only_prose(data: &Data, attempt: &Attempt) -> bool {
    match data.prose_like {
        None => false,
        Some(ProseLike::Remark) => !attempt.is_untyped && !attempt.has_taken_a_key,
        Some(ProseLike::Labels) => {
            attempt.record.target.root != RootForm::Struct || !attempt.has_taken_a_key
        }
        Some(ProseLike::Bullets) => {
            attempt.is_untyped || attempt.record.target.root != RootForm::List
        }
    }
}
