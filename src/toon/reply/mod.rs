//! Reads a language model's reply: finds the TOON in it, repairs it, and reports each repair.
//!
//! It takes the text of the reply, and gives a [`Reply`] with the value and the notices. There are five
//! steps:
//!
//! | Step | Takes | Gives |
//! |---|---|---|
//! | [`lines`] | The reply | A table in which each line is classified once |
//! | [`find`] | That table | The lines that are the data, without reasoning, fences, tags and prose |
//! | [`outline`] | Those lines | A flat list of their keys and tokens, nested by indentation |
//! | [`read`](mod@read) | The outline | The value, with the repairs that the target's type calls for |
//! | [`account`] | The steps' record of each line, key and repair | The notices, each certain or not |
//!
//! The *target* is the Rust type that is being read. A *writer* is a program that writes correct TOON. A
//! *repair* is a departure from TOON that the reader accepts, and a *notice* reports it to the caller. A
//! repair is *doubtful* if it may have changed the data, and *certain* otherwise.
//!
//! Every position and every borrowed string refers to the original reply.

mod account;
mod errors;
mod find;
mod lines;
mod names;
mod outline;
mod read;
mod tokens;

use alloc::string::String;
use alloc::vec::Vec;

use serde::Deserialize;

use self::account::RootForm;
use self::find::{Arrival, Data, ProseLike};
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
///
/// # Errors
///
/// - [`NoDataInReply`](ErrorKind::NoDataInReply) if nothing in the reply could be the data.
/// - [`AmbiguousReply`](ErrorKind::AmbiguousReply) if two different blocks could be the data.
/// - [`UnexpectedEnd`](ErrorKind::UnexpectedEnd) if the reply ends inside its reasoning, or inside a
///   list in brackets that spans several lines.
/// - [`Syntax`](ErrorKind::Syntax), or a more specific kind such as
///   [`MissingColon`](ErrorKind::MissingColon), if the data is malformed beyond repair.
/// - [`Data`](ErrorKind::Data) or [`OutOfRange`](ErrorKind::OutOfRange) if the data does not fit `T`.
/// - [`DepthLimit`](ErrorKind::DepthLimit) if the data is nested too deeply, and
///   [`SizeLimit`](ErrorKind::SizeLimit) if its tables would expand beyond reason.
pub fn from_reply<'de, T: Deserialize<'de>>(reply: &'de str) -> Result<Reply<T>> {
    ReadOptions::new().from_reply(reply)
}

/// Reads what is final so far in a reply that is still arriving.
///
/// An unfinished last line is held back, and so is an element that still lacks a required field.
/// As the prefix grows, the value only grows, unless later text overturns it, for example by showing
/// that what looked like data was reasoning or prose. Call [`from_reply`] once the reply is complete.
///
/// ```
/// use notations::toon;
///
/// let so_far = toon::from_partial_reply::<Vec<String>>("```toon\n[3]:\n  - wash\n  - dr")?;
/// assert_eq!(so_far.value, ["wash"]);
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// [`UnexpectedEnd`](ErrorKind::UnexpectedEnd) until the prefix has enough data for a `T`: call again
/// when more has arrived. Data that is ambiguous, malformed, unfit for `T` or over a limit fails as in
/// [`from_reply`].
pub fn from_partial_reply<'de, T: Deserialize<'de>>(prefix: &'de str) -> Result<Reply<T>> {
    ReadOptions::new().from_partial_reply(prefix)
}

/// The value that [`from_reply`] or [`from_partial_reply`] read, and the repairs that it took.
///
/// ```
/// use notations::toon::{self, NoticeKind};
///
/// let reply = toon::from_reply::<Vec<u8>>("```toon\n[2]: 1,2\n```")?;
/// assert_eq!(reply.value, [1, 2]);
/// assert_eq!(reply.repairs[0].kind(), NoticeKind::Fence);
/// assert!(reply.is_certain());
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Reply<T> {
    /// The data.
    pub value: T,
    /// The repairs that were made to get the value, in the order of the reply. After 100 repairs that
    /// are alike, one more notice gives the number of the rest.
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
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// use notations::toon::ReadOptions;
    ///
    /// type Groups = BTreeMap<String, BTreeMap<String, u8>>;
    ///
    /// let options = ReadOptions::new().expand_paths(true);
    /// let reply = options.from_reply::<Groups>("size.width: 3")?;
    /// assert_eq!(reply.value["size"]["width"], 3);
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as the function [`from_reply`] does, and with
    /// [`InvalidOption`](ErrorKind::InvalidOption) if `indent` is not from 1 to 65,535.
    pub fn from_reply<'de, T: Deserialize<'de>>(&self, reply: &'de str) -> Result<Reply<T>> {
        read(reply, self, Arrival::Complete).map_err(|error| error.located_in(reply))
    }

    /// Like the function [`from_partial_reply`], with these options.
    ///
    /// ```
    /// use std::collections::BTreeMap;
    ///
    /// use notations::toon::ReadOptions;
    ///
    /// type Groups = BTreeMap<String, BTreeMap<String, u8>>;
    ///
    /// let options = ReadOptions::new().expand_paths(true);
    /// let reply = options.from_partial_reply::<Groups>("size.width: 3\nsize.hei")?;
    /// assert_eq!(reply.value["size"]["width"], 3);
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as the function [`from_partial_reply`] does, and with
    /// [`InvalidOption`](ErrorKind::InvalidOption) if `indent` is not from 1 to 65,535.
    pub fn from_partial_reply<'de, T: Deserialize<'de>>(
        &self,
        prefix: &'de str,
    ) -> Result<Reply<T>> {
        read(prefix, self, Arrival::Partial).map_err(|error| error.located_in(prefix))
    }
}

/// Runs the five steps. The last line of a partial reply is left out until its line feed has arrived.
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
            (ErrorKind::NoDataInReply, Arrival::Partial) => errors::too_early(reply),
            (ErrorKind::NoDataInReply, _) => {
                errors::prefer_placeholder_error(error, &table, 0..table.lines.len())
            }
            _ => error,
        })?;
    let explain = |error| errors::prefer_placeholder_error(error, &table, data.lines.clone());
    let outline = outline::build(&table, &data, options, &mut account).map_err(explain)?;
    let outline = outline.ok_or_else(|| errors::too_early(reply))?;
    let (value, attempt) = read_outline(&table, &data, &outline, options).map_err(explain)?;
    let repairs = account
        .into_notices(&table, attempt.record, |error, offset| outline.with_path_at(error, offset));
    Ok(Reply { value, repairs })
}

/// Reads the outline into `T`, which may take several attempts.
///
/// It tries again when the content of an option has refused a word such as `None`, and then reads that
/// word as null. If the last container of a partial reply is incomplete and causes an error, it tries
/// again without that container.
fn read_outline<'de, T: Deserialize<'de>>(
    table: &LineTable<'de>,
    data: &Data,
    outline: &Outline<'de>,
    options: &ReadOptions,
) -> Result<(T, Attempt<'de>)> {
    let (mut null_words, mut limit) = (NullWords::default(), outline.nodes.len());
    // Each retry drops at least one level of open containers, so `max_depth` bounds their number.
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
                [if data.prose_like == Some(ProseLike::Remark) { data.lines.start } else { 0 }]
            .content;
            return Err(errors::only_prose(table.reply, line));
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
                return Err(errors::too_early(table.reply).with_hint(String::from(error.message())));
            }
        }
    }
}

/// Whether the data reads like prose, and the target has not shown it to be anything else.
fn is_only_prose(data: &Data, attempt: &Attempt) -> bool {
    match data.prose_like {
        None => false,
        Some(ProseLike::Remark) => !attempt.is_untyped && !attempt.has_taken_a_key,
        Some(ProseLike::Bullets) => {
            attempt.is_untyped || attempt.record.target.root != RootForm::List
        }
    }
}
