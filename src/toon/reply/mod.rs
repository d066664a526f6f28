//! Reads a language model's reply: finds the TOON in it, repairs it, and reports each repair.
//!
//! It takes the text of the reply, and gives a [`Reply`] with the value and the notices. There are five
//! steps:
//!
//! | Step | Takes | Gives |
//! |---|---|---|
//! | [`lines`] | The reply | A table of its lines, each with its kind and its marks |
//! | [`find`] | That table | The lines that are the data, without reasoning, fences, tags and prose |
//! | [`outline`] | Those lines | A flat list of their keys and tokens, nested by indentation |
//! | [`read`](mod@read) | The outline | The value, with the repairs that the target's type calls for |
//! | [`account`] | The steps' record of each line, key and repair | The notices, each certain or not |
//!
//! The *target* is the Rust type that is being read. A *writer* is a program that writes correct TOON. A
//! *notice* reports a [repair](account::Repair) to the caller.
//!
//! Every position and every borrowed string refers to the original reply.

mod account;
mod errors;
mod find;
mod found;
#[cfg(feature = "jsonschema")]
mod json;
mod lines;
mod names;
mod outline;
mod read;
mod tokens;

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::Deserialize;

pub(crate) use self::find::{Arrival, Syntax};
pub(crate) use self::found::FoundData;
use super::ReadOptions;
#[cfg(doc)]
use crate::error::ErrorKind;
use crate::error::Result;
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
/// Call [`from_reply`] once the reply is complete.
///
/// More text normally only adds to the value. An earlier result turns out wrong in these cases:
///
/// - A lone `</think>` shows that everything before it was reasoning.
/// - A fence, or one with a better label, shows that the fields before it were prose.
/// - A repeated key replaces a value, or a second key shows that `answer:` was not around all the data.
/// - The reply becomes an error, for example through a second block of data.
/// - A value arrives for a field that had its serde default, or an untagged enum fits another variant.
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
    /// Whether none of the five rules in the [manual](crate::manual::replies) finds a sign of lost data. If
    /// one does, some repair is [not certain](Notice::is_certain) and says why, and the model is best asked
    /// again with [`feedback`](Self::feedback). The manual also lists what the rules cannot see.
    pub fn is_certain(&self) -> bool {
        self.repairs.iter().all(Notice::is_certain)
    }

    /// What to tell the model when you ask again, or `None` if the reply [is certain](Self::is_certain).
    /// It lists each doubt on a line of its own.
    ///
    /// ```
    /// let reply = notations::toon::from_reply::<Vec<u8>>("[3]: 1,2")?;
    /// let feedback = reply.feedback().unwrap();
    /// assert!(feedback.contains("3 values"), "{feedback}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    pub fn feedback(&self) -> Option<String> {
        const MAX_LISTED: usize = 20;
        if self.is_certain() {
            return None;
        }
        let doubts = self.repairs.iter().filter(|repair| !repair.is_certain());
        let mut lines = alloc::vec![String::from(
            "Your reply may have been misread. Send all of the data again, with these points corrected:"
        )];
        lines.extend(doubts.take(MAX_LISTED).map(|doubt| alloc::format!("- {doubt}")));
        Some(lines.join("\n"))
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
        read(reply, self, Arrival::Complete)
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
        read(prefix, self, Arrival::Partial)
    }
}

fn read<'de, T: Deserialize<'de>>(
    reply: &'de str,
    options: &ReadOptions,
    arrival: Arrival,
) -> Result<Reply<T>> {
    let mut data = FoundData::new(reply, options, arrival, Syntax::Toon)?;
    let value = data.read(&mut PhantomData)?;
    Ok(data.finish(value))
}
