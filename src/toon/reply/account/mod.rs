//! The account of a reply: a record of what became of each line and each key, and of the repairs.
//!
//! The other steps only add to this record. [`Account::into_notices`] turns it into notices, and so
//! decides whether the reply is certain. Five closed rules do that: [`dropped`] has rules 1 and 2,
//! [`keys`] rule 3, [`strings`] rule 4 and [`repair`] rule 5. A line or key that no step has recorded
//! gives doubt.

mod dropped;
mod keys;
mod repair;
mod strings;
mod target;

use alloc::vec::Vec;
use core::ops::Range;

pub use self::keys::{Ignored, KeyStatus};
use self::repair::Certainty;
pub use self::repair::Repair;
pub use self::strings::{BareString, Habits, needs_judging};
pub use self::target::{LastValue, RootForm, Target};
use super::lines::{LineTable, MarkKind};
use super::tokens::before_comment;
use crate::common::scan::Span;
use crate::error::{Error, error};
use crate::notice::{Notice, Notices};

/// What became of a line.
#[derive(Clone, Copy, PartialEq)]
pub enum LineStatus<'de> {
    /// No step has recorded the line yet.
    Pending,
    /// The line is in the outline. The statuses of its keys tell whether it reached the target type.
    Value,
    /// The line is at the end of a partial reply, and its meaning depends on what follows.
    HeldBack,
    Reasoning,
    /// The line is a tag or special token, with this kind and name.
    Tag(MarkKind, &'de str),
    /// A marker or the label of the fence around the data.
    Fence,
    /// The line is in an exact copy of the data.
    Repeat,
    /// Any other line outside the data. Rules 1 and 2 decide whether it is safe to drop.
    Prose,
}

/// Where the data is, and which fence or tags enclose it.
#[derive(Default)]
pub struct Enclosure {
    /// The numbers of the data's lines.
    pub data: Range<usize>,
    /// The lines from the fence or tag that opens the data to the one that closes it. If nothing
    /// encloses the data, all lines of the reply.
    pub enclosed: Range<usize>,
    /// Whether a code fence encloses the data.
    pub is_fence: bool,
}

/// The status of each line of a reply, and the repairs made so far.
pub struct Account<'de> {
    lines: Vec<LineStatus<'de>>,
    pub enclosure: Enclosure,
    pub habits: Habits,
    /// The block strings, which rule 4 judges as bare strings.
    pub block_strings: Vec<Span>,
    /// A closer of reasoning in a line such as `Plan: pick one.</think>`, and the key of that line.
    pub closer_after_key: Option<(Span, &'de str)>,
    repairs: Vec<(Repair<'de>, Span)>,
}

/// What one attempt to read the outline into the target type has recorded. It is kept apart from the
/// [`Account`] so that a failed attempt can be discarded.
pub struct ReadRecord<'de> {
    /// For each key of the outline, its span and its status.
    pub keys: Vec<(Span, KeyStatus<'de>)>,
    pub repairs: Vec<(Repair<'de>, Span)>,
    pub strings: Vec<(Span, BareString)>,
    pub target: Target<'de>,
}

impl<'de> Account<'de> {
    pub fn new(lines: usize) -> Self {
        Self {
            lines: alloc::vec![LineStatus::Pending; lines],
            enclosure: Enclosure::default(),
            habits: Habits::default(),
            block_strings: Vec::new(),
            closer_after_key: None,
            repairs: Vec::new(),
        }
    }

    pub fn status(&self, line: usize) -> LineStatus<'de> {
        self.lines[line]
    }

    pub fn is_pending(&self, line: usize) -> bool {
        self.lines[line] == LineStatus::Pending
    }

    /// Gives `status` to each of `lines` that is still pending.
    pub fn record_lines(&mut self, lines: Range<usize>, status: LineStatus<'de>) {
        self.lines[lines]
            .iter_mut()
            .filter(|old| **old == LineStatus::Pending)
            .for_each(|old| *old = status);
    }

    /// Records a repair of the text at `span`.
    pub fn note(&mut self, repair: Repair<'de>, span: Span) {
        self.repairs.push((repair, span));
    }

    /// Turns the record into the reply's notices. `add_path` gives an error the path of the value at an
    /// offset.
    pub fn into_notices(
        mut self,
        table: &LineTable<'de>,
        record: ReadRecord<'de>,
        add_path: impl Fn(Error, usize) -> Error,
    ) -> Vec<Notice> {
        let ReadRecord { keys, repairs, mut strings, target } = record;
        self.repairs.extend(repairs);
        self.repairs.extend(dropped::judge(table, &self.lines, &self.enclosure, &target));
        self.repairs.extend(keys.iter().filter_map(|&(key, status)| {
            Some((keys::judge(table.text(key), status, &target)?, key))
        }));
        // If that key names no field, the line is reasoning and its closer is in no value.
        if let Some((closer, key)) = self.closer_after_key {
            if target.root != RootForm::Struct || target.has_field_at_end_of(key) {
                self.note(Repair::UnclearReasoning, closer);
            }
        }
        self.review_repairs(table, &target);
        // The cells of a row that is quoted whole may share its span, which is judged only once.
        strings.dedup_by_key(|(span, _)| *span);
        let blocks = self.block_strings.iter().map(|&span| (span, BareString::Text));
        self.repairs.extend(strings.into_iter().chain(blocks).filter_map(|(span, form)| {
            Some((strings::judge(table.text(span), form, &target, &self.habits)?, span))
        }));

        let mut notices = Notices::default();
        for (repair, span) in self.repairs {
            let (kind, certainty, _) = repair.rule();
            let details =
                || add_path(error!(Syntax, "{}", repair.message(table.text(span))), span.start);
            notices.add_with(kind, certainty == Certainty::Certain, span, details);
        }
        notices.finish(table.reply)
    }

    /// Learns the reply's habits from its repairs, and replaces each certain repair that has dropped
    /// something that may be data.
    fn review_repairs(&mut self, table: &LineTable, target: &Target) {
        for (repair, span) in &mut self.repairs {
            let text = table.text(*span);
            let drops_comment = match *repair {
                Repair::Comment => true,
                Repair::Respelled(_) | Repair::LooseNumber => before_comment(text) != text,
                Repair::Brackets => before_comment(text) != text && !text.ends_with(']'),
                _ => false,
            };
            self.habits.has_comments |= drops_comment;
            if let Repair::Respelled(literal @ ("true" | "false" | "null")) = *repair {
                self.habits.has_foreign_literals |=
                    !text.is_empty() && before_comment(text).trim_matches('"') != literal;
            }
            if drops_comment && target.misses_field_before(&[':', '='], text) {
                *repair = Repair::CommentMayBeData;
            }
            match *repair {
                Repair::Reasoning(tag) if target.misses_field(tag) => {
                    *repair = Repair::ReasoningNamedAsField
                }
                Repair::RenamedKey(_) | Repair::DottedKey | Repair::WrapperKey
                    if keys::leaves_emphasis_open(table, *span) =>
                {
                    *repair = Repair::OddKey
                }
                _ => {}
            }
        }
    }
}
