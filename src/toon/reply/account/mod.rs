//! The account of a reply: what became of each line and each key, and which repairs were made.
//!
//! The other steps only make entries. [`Account::settle`] turns the entries into notices, and so
//! decides whether the reply is certain. A line or key that is not in the value gives doubt, unless
//! its entry shows that it was no data. One that has no entry gives doubt too.

mod comments;
mod keys;
mod prose;
mod repair;
mod target;

use alloc::vec::Vec;
use core::ops::Range;

use self::comments::comment_may_be_data;
pub use self::keys::{Ignored, KeyFate};
pub use self::repair::Repair;
use self::repair::Trust;
pub use self::target::{LastValue, Root, Target};
use super::lines::{Kind, Line, LineTable, Side, Sign};
use super::names::{is_answer_name, means_any};
use super::tokens::before_comment;
use crate::common::scan::Span;
use crate::error::{Error, error};
use crate::notice::{Notice, Notices};

/// What became of a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate<'de> {
    /// No step has entered it.
    Open,
    /// It is in the outline. Whether it reached the target is up to its keys.
    Value,
    /// It is at the end of a partial reply, and its meaning depends on what follows.
    HeldBack,
    Reasoning,
    /// With its name.
    Tag(Sign, &'de str),
    /// A marker or the label of the fence around the data.
    Fence,
    /// It is in a fence of another language.
    Code,
    /// It is in an exact copy of the data.
    Repeat,
    /// It is outside the data for none of these reasons, so it has to be judged.
    Prose,
}

/// Where the data is, and how much of the reply is not set apart from it.
#[derive(Default)]
pub struct Enclosure {
    pub data: Range<usize>,
    /// The lines from the fence or tag that opens the data to the one that closes it. With neither,
    /// all lines.
    pub near: Range<usize>,
    pub is_fence: bool,
}

pub struct Account<'de> {
    lines: Vec<Fate<'de>>,
    pub enclosure: Enclosure,
    repairs: Vec<(Repair<'de>, Span)>,
}

/// The entries of one attempt to read the outline into the target.
pub struct Reading<'de> {
    /// For each key of the outline, its span and its fate.
    pub keys: Vec<(Span, KeyFate)>,
    pub repairs: Vec<(Repair<'de>, Span)>,
    pub target: Target,
}

impl<'de> Account<'de> {
    pub fn new(lines: usize) -> Self {
        Self {
            lines: alloc::vec![Fate::Open; lines],
            enclosure: Enclosure::default(),
            repairs: Vec::new(),
        }
    }

    pub fn fate(&self, line: usize) -> Fate<'de> {
        self.lines[line]
    }

    pub fn is_open(&self, line: usize) -> bool {
        self.lines[line] == Fate::Open
    }

    /// Gives `fate` to those of `lines` that have none yet.
    pub fn enter_all(&mut self, lines: Range<usize>, fate: Fate<'de>) {
        self.lines[lines].iter_mut().filter(|old| **old == Fate::Open).for_each(|old| *old = fate);
    }

    pub fn note(&mut self, repair: Repair<'de>, span: Span) {
        self.repairs.push((repair, span));
    }

    /// The notices of the reply. `add_path` gives an error the path of the value at an offset.
    pub fn settle(
        mut self,
        table: &LineTable<'de>,
        reading: Reading<'de>,
        add_path: impl Fn(Error, usize) -> Error,
    ) -> Vec<Notice> {
        let Reading { keys, repairs, target } = reading;
        self.repairs.extend(repairs);
        self.weigh_repairs(table, &target);
        self.judge_lines(table, &target);
        self.repairs.extend(
            keys.iter().filter_map(|&(key, fate)| {
                Some((keys::judge(table.text(key), fate, &target)?, key))
            }),
        );

        let mut notices = Notices::default();
        for (repair, span) in self.repairs {
            let (kind, trust, _) = repair.rule();
            let details =
                || add_path(error!(Syntax, "{}", repair.message(table.text(span))), span.start);
            notices.add_with(kind, trust == Trust::Certain, span, details);
        }
        notices.finish(table.reply)
    }

    /// Settles the repairs whose weight depends on the target, or on the rest of the reply.
    fn weigh_repairs(&mut self, table: &LineTable, target: &Target) {
        let drops_comment = |repair: Repair, text: &str| match repair {
            Repair::Respelled(_) | Repair::LooseNumber | Repair::NullWord => {
                before_comment(text) != text
            }
            _ => repair == Repair::Comment,
        };
        let has_comments =
            self.repairs.iter().any(|&(repair, span)| drops_comment(repair, table.text(span)));
        let is_yaml = self.repairs.iter().any(|(repair, _)| {
            matches!(repair, Repair::YamlFence | Repair::ListWithoutHeader | Repair::BlockString)
        });
        let has_null_words = self
            .repairs
            .iter()
            .any(|&(repair, span)| repair == Repair::NullWord && !span.is_empty());
        self.repairs.retain_mut(|(repair, span)| {
            let text = table.text(*span);
            *repair = match *repair {
                Repair::ColonInString if target.misses_field_in(text) => Repair::FieldInString,
                Repair::ColonInString | Repair::HashInString
                    if has_comments && before_comment(text) != text =>
                {
                    Repair::HashInString
                }
                Repair::ColonInString | Repair::HashInString => return false,
                Repair::ApostrophesInString if !is_yaml => return false,
                Repair::NullWordAsString if !has_null_words => return false,
                // A line whose key cannot be meant for the target is prose, so the closer is in no value.
                Repair::CloserInValue(Some(key)) if !target.may_want(key) => return false,
                Repair::Reasoning(name) if means_any(name, &target.missing_at_root) => {
                    Repair::ReasoningNamedAsField
                }
                other if drops_comment(other, text) && target.misses_field_in(text) => {
                    Repair::FieldInComment
                }
                other => other,
            };
            true
        });
    }

    fn judge_lines(&mut self, table: &LineTable<'de>, target: &Target) {
        let is_value = |fate: &Fate| *fate == Fate::Value;
        let first = self.lines.iter().position(is_value).unwrap_or(self.enclosure.data.start);
        let values = first..self.lines.iter().rposition(is_value).map_or(first, |last| last + 1);
        let mut at = 0;
        while let Some(line) = table.lines.get(at) {
            let repair = match (self.lines[at], line.kind) {
                (_, Kind::Blank) => None,
                (Fate::Prose | Fate::Code, _) => {
                    let is_dropped = |&at: &usize| {
                        table.lines[at].is_blank()
                            || matches!(self.lines[at], Fate::Prose | Fate::Code)
                    };
                    let run = at..(at..table.lines.len())
                        .find(|at| !is_dropped(at))
                        .unwrap_or(table.lines.len());
                    at = run.end;
                    self.repairs.extend(prose::judge(
                        table,
                        run,
                        &self.lines,
                        &self.enclosure,
                        target,
                    ));
                    continue;
                }
                (Fate::Tag(..) | Fate::Reasoning, Kind::Tag) if values.contains(&at) => {
                    Some(Repair::MarkupInData)
                }
                (Fate::Tag(sign, name), _) => {
                    Some(self.judge_tag(table, at, (sign, name), &values, target))
                }
                (Fate::Open, Kind::Comment) => {
                    comment_may_be_data(table, at, target).then_some(Repair::CommentMayBeData)
                }
                (Fate::Open, _) => Some(Repair::Unaccounted),
                (
                    Fate::Value | Fate::HeldBack | Fate::Reasoning | Fate::Fence | Fate::Repeat,
                    _,
                ) => None,
            };
            self.repairs.extend(repair.map(|repair| (repair, line.content)));
            at += 1;
        }
    }

    /// `values` are the lines from the first to the last that is in the value.
    fn judge_tag(
        &self,
        table: &LineTable,
        at: usize,
        (sign, name): (Sign, &str),
        values: &Range<usize>,
        target: &Target,
    ) -> Repair<'de> {
        let tag = table.lines[at].content;
        let last = table.lines[values.clone()].last();
        let is_next = !values.is_empty() && at == values.end;
        let is_glued = is_next && last.is_some_and(|last| last.whole.end == tag.start);
        let is_around = self.enclosure.near.start == at || self.enclosure.near.end == at + 1;
        let is_indented = at >= values.end
            && !is_glued
            && table.lines[at].margin() > table.lines.get(values.start).map_or(0, Line::margin);
        let may_continue = at >= values.end
            && self.enclosure.near.contains(&at)
            && target.last_value == LastValue::BareString;
        match sign {
            Sign::EndToken if is_glued && target.last_value != LastValue::Closed => {
                Repair::EndTokenInString
            }
            Sign::EndToken => Repair::EndToken,
            // `<b>bold</b>` may be the whole of a string.
            Sign::Tag(Side::Closing)
                if is_glued
                    && target.root == Root::Scalar
                    && may_continue
                    && !is_answer_name(name) =>
            {
                Repair::TagWithData
            }
            Sign::Tag(Side::Closing) if is_around || !is_indented => Repair::Tag,
            _ if is_indented => Repair::TagWithData,
            _ if may_continue && !table.text(tag).starts_with("<|") => Repair::TagWithData,
            _ if !is_around
                && (means_any(name, &target.missing_at_root)
                    || table.text(tag).ends_with("\"/>")) =>
            {
                Repair::TagWithData
            }
            _ => Repair::Tag,
        }
    }
}
