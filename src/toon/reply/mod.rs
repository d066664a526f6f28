//! Reading what a language model returned, in three steps.
//!
//! [`find`] takes the data out of reasoning, tags, fences and prose. [`mend`] rewrites its lines as
//! well-formed TOON, and [`guided`] reads that with the parser, repairing what only the target's type
//! can tell. Every position and every borrowed string is one in the original reply.

mod echo;
mod find;
mod foreign;
mod guided;
mod heading;
mod lines;
mod look;
mod mend;
mod mended;
mod tokens;

use alloc::vec::Vec;

use serde::Deserialize;

use self::find::Data;
use self::guided::{Findings, Guided, Lessons};
use self::mended::Mended;
use super::de::{Merging, Sight, audit};
use super::options::check_indent;
use super::{ReadOptions, Spec};
use crate::common::de::Root;
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Excerpt, Result, error};
use crate::notice::{Notice, Notices};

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
    /// Whether every repair [is certain](Notice::is_certain). If not, data may have been lost, cut
    /// or changed, and the model is best asked again.
    pub fn is_certain(&self) -> bool {
        self.repairs.iter().all(Notice::is_certain)
    }
}

#[allow(clippy::wrong_self_convention)]
impl ReadOptions {
    /// Like the function [`from_reply`], with these options. `strict` is always off.
    pub fn from_reply<'de, T: Deserialize<'de>>(&self, reply: &'de str) -> Result<Reply<T>> {
        Prepared::new(reply, self, false)?.read()
    }

    /// Like the function [`from_partial_reply`], with these options.
    pub fn from_partial_reply<'de, T: Deserialize<'de>>(
        &self,
        prefix: &'de str,
    ) -> Result<Reply<T>> {
        Prepared::new(prefix, self, true)?.read()
    }
}

/// A reply whose data has been found and mended.
struct Prepared<'de> {
    data: Data,
    mended: Mended<'de>,
    /// Those for the mended text.
    options: ReadOptions,
    notices: Notices,
    lessons: Lessons,
    /// How much of the mended text is read. The rest is held back.
    end: usize,
}

impl<'de> Prepared<'de> {
    fn new(reply: &'de str, options: &ReadOptions, is_partial: bool) -> Result<Self> {
        check_indent(options.indent)?;
        let mut notices = Notices::default();
        let prepared = find::find(reply, options.spec, is_partial, &mut notices).and_then(|data| {
            let mended = mend::mend(reply, &data, options, &mut notices);
            Ok((mended.map_err(|error| echo::explain(error, reply, data.lines))?, data))
        });
        let (mended, data) = match prepared {
            Ok((mended, data)) if data.is_growing && mended.text.is_empty() => {
                return Err(too_early(reply));
            }
            Err(error) if is_partial && error.kind() == ErrorKind::NoDataInReply => {
                return Err(too_early(reply));
            }
            Err(error) if error.kind() == ErrorKind::NoDataInReply => {
                return Err(
                    echo::explain(error, reply, Span::new(0, reply.len())).located_in(reply)
                );
            }
            other => other.map_err(|error| error.located_in(reply))?,
        };
        // Mending has dealt with all that sets version 1 apart from version 3.
        let spec = if options.spec == Spec::V1_1 { Spec::V3_0 } else { options.spec };
        let options = options.clone().spec(spec).indent(1).strict(false);
        Ok(Self {
            data,
            end: mended.text.len(),
            mended,
            options,
            notices,
            lessons: Lessons::default(),
        })
    }

    fn read<T: Deserialize<'de>>(mut self) -> Result<Reply<T>> {
        loop {
            let mut findings = Findings::new(&self.mended);
            let parser = Merging::new(self.mended.lines(self.end), self.options.clone());
            let reader = Guided::new(parser, &self.mended, &mut self.lessons, &mut findings);
            match Root::new(reader).read_whole() {
                Ok(value) => return Ok(Reply { value, repairs: self.repairs(findings)? }),
                Err(error) => self
                    .prepare_another_attempt(error, &findings)
                    .map_err(|error| echo::explain(error, self.mended.reply, self.data.lines))?,
            }
        }
    }

    /// Gives the error back, unless reading can be tried again with more knowledge or less text.
    fn prepare_another_attempt(&mut self, error: Error, findings: &Findings) -> Result<()> {
        if self.lessons.learn() {
            return Ok(());
        }
        if self.data.is_remark && !findings.has_used_a_value {
            return Err(self.only_a_remark());
        }
        let line = findings.just_closed.map(|offset| self.mended.line_start(offset));
        match line.filter(|line| self.mended.growing.contains(line)) {
            None => Err(error),
            Some(_) if error.path().is_none() => Err(too_early(self.mended.reply)
                .with_hint(alloc::string::String::from(error.message()))),
            Some(line) if line < self.end => {
                self.end = line;
                Ok(())
            }
            Some(_) => Err(error),
        }
    }

    fn repairs(self, findings: Findings) -> Result<Vec<Notice>> {
        if self.data.is_remark && !findings.has_used_a_value {
            return Err(self.only_a_remark());
        }
        let Self { data, mended, options, mut notices, end, .. } = self;
        audit(&mended.text[..end], &options, &mut |sight| match sight {
            Sight::BareString(token) | Sight::QuotedString(token) | Sight::Key(token) => {
                echo::check_token(
                    token.of(&mended.text),
                    || mended.origin(token.into()),
                    &mut notices,
                );
            }
            Sight::TolerableFault(fault)
                if matches!(fault.kind(), ErrorKind::DuplicateKey | ErrorKind::PathConflict) =>
            {
                notices.add_recovery(fault.moved(|span| mended.origin(span).into()));
            }
            _ => {}
        });
        notices.append(findings.notices);
        data.sequel.note(mended.reply, findings.last_value, findings.is_untyped, &mut notices);
        Ok(notices.finish(mended.reply))
    }

    #[cold]
    fn only_a_remark(&self) -> Error {
        let line = lines::trimmed(self.mended.reply, self.data.lines);
        let remark = Excerpt(line.of(self.mended.reply));
        error!(NoDataInReply, "the reply has no TOON data, only {remark:?}")
            .at(line)
            .located_in(self.mended.reply)
    }
}

#[cold]
fn too_early(prefix: &str) -> Error {
    let end = Span::new(prefix.len(), prefix.len());
    error!(UnexpectedEnd, "the reply does not have enough data yet").at(end).located_in(prefix)
}
