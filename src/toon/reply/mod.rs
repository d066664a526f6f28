//! Reads what a language model returned, and keeps an account of what became of it.
//!
//! | Step | Takes | Gives |
//! |---|---|---|
//! | [`lines`] | The reply | A table in which each line is classified once |
//! | [`find`] | That table | The lines that are the data, without reasoning, fences, tags and prose |
//! | [`outline`] | Those lines | A flat list of their keys and tokens, nested by indentation |
//! | [`read`](mod@read) | The outline | The value, with the repairs that the target's type calls for |
//! | [`account`] | The entries that these steps made | The notices, and so whether the reply is certain |
//!
//! Every position and every borrowed string is one in the original reply.

mod account;
mod complaints;
mod find;
mod lines;
mod names;
mod outline;
mod read;
mod tokens;

use alloc::string::String;
use alloc::vec::Vec;

use serde::Deserialize;

use self::account::Root as RootForm;
use self::find::{Arrival, Data, Weakness};
use self::lines::LineTable;
use self::outline::Outline;
use self::read::{Attempt, NullWords, OutlineReader};
use super::ReadOptions;
use super::options::check_indent;
use crate::common::de::Root;
use crate::common::input::bom_len;
use crate::common::scan::Span;
use crate::error::{ErrorKind, Result};
use crate::notice::Notice;

/// Finds the TOON in a language model's reply, and repairs the slips that models make.
///
/// Each repair is listed, and [`Reply::is_certain`] says whether any may have changed the data. An
/// error is worded so that it can go back to the model. Data is never invented.
///
/// ```
/// use notations::toon::{self, NoticeKind};
///
/// let reply = toon::from_reply::<Vec<u8>>("Here you go:\n\n[3]: 1,2")?;
/// assert_eq!(reply.value, [1, 2]);
/// let repairs: Vec<_> = reply.repairs.iter().map(|repair| repair.kind()).collect();
/// assert_eq!(repairs, [NoticeKind::Prose, NoticeKind::Count]);
/// assert!(!reply.is_certain());
/// # Ok::<(), notations::Error>(())
/// ```
pub fn from_reply<'de, T: Deserialize<'de>>(reply: &'de str) -> Result<Reply<T>> {
    ReadOptions::new().from_reply(reply)
}

/// Reads what is final so far in a reply that is still arriving.
///
/// An unfinished last line is held back, and so is an element that still lacks a required field.
/// Until `T` has enough, the error's kind is [`UnexpectedEnd`](ErrorKind::UnexpectedEnd). As the
/// prefix grows, the value only grows, unless later text shows that what looked like data was
/// reasoning or prose. Call [`from_reply`] once the reply is complete.
///
/// ```
/// use notations::toon;
///
/// let so_far = toon::from_partial_reply::<Vec<String>>("```toon\n[3]:\n  - wash\n  - dr")?;
/// assert_eq!(so_far.value, ["wash"]);
/// # Ok::<(), notations::Error>(())
/// ```
pub fn from_partial_reply<'de, T: Deserialize<'de>>(prefix: &'de str) -> Result<Reply<T>> {
    ReadOptions::new().from_partial_reply(prefix)
}

/// What [`from_reply`] or [`from_partial_reply`] read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reply<T> {
    /// The data.
    pub value: T,
    /// What was done to get it, in the order of the reply. After 100 repairs that are alike, one
    /// more counts the rest.
    pub repairs: Vec<Notice>,
}

impl<T> Reply<T> {
    /// Whether nothing was lost: each line of the reply is in the value or is known to be no data,
    /// each key reached the target or cannot have been meant for it, and each repair had only one
    /// sensible outcome. If not, some repair is [not certain](Notice::is_certain) and says why, and
    /// the model is best asked again.
    pub fn is_certain(&self) -> bool {
        self.repairs.iter().all(Notice::is_certain)
    }
}

#[allow(clippy::wrong_self_convention)]
impl ReadOptions {
    /// Like the function [`from_reply`], with these options. `strict` is always off.
    pub fn from_reply<'de, T: Deserialize<'de>>(&self, reply: &'de str) -> Result<Reply<T>> {
        read(reply, self, Arrival::Complete).map_err(|error| error.located_in(reply))
    }

    /// Like the function [`from_partial_reply`], with these options.
    pub fn from_partial_reply<'de, T: Deserialize<'de>>(
        &self,
        prefix: &'de str,
    ) -> Result<Reply<T>> {
        read(prefix, self, Arrival::Partial).map_err(|error| error.located_in(prefix))
    }
}

fn read<'de, T: Deserialize<'de>>(
    reply: &'de str,
    options: &ReadOptions,
    arrival: Arrival,
) -> Result<Reply<T>> {
    check_indent(options.indent)?;
    let start = bom_len(reply);
    let end = match arrival {
        Arrival::Complete => reply.len(),
        Arrival::Partial => reply.rfind('\n').map_or(start, |feed| feed + 1),
    };
    let mut table = LineTable::new(reply, Span::new(start, end), options.spec);
    let (data, mut account) =
        find::find(&mut table, arrival).map_err(|error| match (error.kind(), arrival) {
            (ErrorKind::NoDataInReply, Arrival::Partial) => complaints::too_early(reply),
            (ErrorKind::NoDataInReply, _) => {
                complaints::blame_placeholder(error, &table, 0..table.lines.len())
            }
            _ => error,
        })?;
    let explain = |error| complaints::blame_placeholder(error, &table, data.lines.clone());
    let outline = outline::build(&table, &data, options, &mut account).map_err(explain)?;
    let outline = outline.ok_or_else(|| complaints::too_early(reply))?;
    let (value, attempt) = read_outline(&table, &data, &outline, options).map_err(explain)?;
    let repairs = account
        .settle(&table, attempt.reading, |error, offset| outline.with_path_at(error, offset));
    Ok(Reply { value, repairs })
}

/// Reads the outline into `T`. It tries again after an option has refused a word such as `None`, and
/// without the end of a partial reply if that is still incomplete.
fn read_outline<'de, T: Deserialize<'de>>(
    table: &LineTable<'de>,
    data: &Data,
    outline: &Outline<'de>,
    options: &ReadOptions,
) -> Result<(T, Attempt<'de>)> {
    let (mut null_words, mut limit) = (NullWords::default(), outline.nodes.len());
    // Each step back leaves at least one container.
    let mut steps_back = 0..=options.max_depth;
    loop {
        let mut attempt = Attempt::new(outline, limit);
        let reader = OutlineReader::new(
            (table.reply, options),
            (outline, limit),
            &mut null_words,
            &mut attempt,
        );
        let outcome = Root::new(reader).read_whole();
        if outcome.is_err() && null_words.note_refusal() {
            continue;
        }
        if is_only_prose(data, &attempt) {
            let line = table.lines
                [if data.weakness == Some(Weakness::Remark) { data.lines.start } else { 0 }]
            .content;
            return Err(complaints::only_prose(table.reply, line));
        }
        match (outcome, attempt.unfinished) {
            (Ok(value), _) => return Ok((value, attempt)),
            (Err(error), None) => return Err(error),
            (Err(error), Some(node))
                if error.path().is_some() && node < limit && steps_back.next().is_some() =>
            {
                limit = node
            }
            (Err(error), Some(_)) => {
                return Err(
                    complaints::too_early(table.reply).with_hint(String::from(error.message()))
                );
            }
        }
    }
}

/// Whether the data reads like prose, and the target has not shown it to be anything else.
fn is_only_prose(data: &Data, attempt: &Attempt) -> bool {
    match data.weakness {
        None => false,
        Some(Weakness::Remark) => !attempt.is_untyped && !attempt.has_taken_a_key,
        Some(Weakness::Bullets) => {
            attempt.is_untyped || attempt.reading.target.root != RootForm::List
        }
    }
}
