//! The account of a reply: a record of what became of each line and each key, and of the repairs.
//!
//! The other steps only add to this record. [`Account::into_notices`] turns it into notices, and so
//! decides whether the reply is certain. A line or key that is not in the value gets a doubtful notice,
//! unless the record shows that it was not data. So does one that no step has recorded.
//!
//! The *outline* is the flat list of the keys and values in a reply's data. A *repair* is a departure from
//! TOON that the reader accepts and reports. The report to the caller is a *notice*.

mod comments;
mod emphasis;
mod keys;
mod prose;
mod repair;
mod target;

use alloc::vec::Vec;
use core::ops::Range;

use self::comments::{comment_may_be_data, comment_may_set_field, names_missing_field};
pub use self::keys::{Ignored, KeyStatus};
use self::repair::Certainty;
pub use self::repair::Repair;
pub use self::target::{LastValue, RootForm, Target};
use super::lines::{Kind, Line, LineTable, MarkKind, Side};
use super::names::{is_answer_name, means_any};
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
    /// The line is in a code fence of another language.
    Code,
    /// The line is in an exact copy of the data.
    Repeat,
    /// Any other line outside the data. `prose::judge` decides whether it is safe to drop.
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
    repairs: Vec<(Repair<'de>, Span)>,
}

/// What one attempt to read the outline into the target type has recorded. It is kept apart from the
/// [`Account`] so that a failed attempt can be discarded.
pub struct ReadRecord<'de> {
    /// For each key of the outline, its span and its status.
    pub keys: Vec<(Span, KeyStatus<'de>)>,
    pub repairs: Vec<(Repair<'de>, Span)>,
    pub target: Target<'de>,
}

impl<'de> Account<'de> {
    pub fn new(lines: usize) -> Self {
        Self {
            lines: alloc::vec![LineStatus::Pending; lines],
            enclosure: Enclosure::default(),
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
        let ReadRecord { keys, repairs, target } = record;
        self.repairs.extend(repairs);
        self.resolve_conditional_repairs(table, &target);
        self.judge_lines(table, &target);
        self.repairs.extend(keys.iter().filter_map(|&(key, status)| {
            Some((keys::judge(table.text(key), status, &target)?, key))
        }));
        emphasis::doubt_open_emphasis(table, &mut self.repairs);

        let mut notices = Notices::default();
        for (repair, span) in self.repairs {
            let (kind, certainty, _) = repair.rule();
            let details =
                || add_path(error!(Syntax, "{}", repair.message(table.text(span))), span.start);
            notices.add_with(kind, certainty == Certainty::Certain, span, details);
        }
        notices.finish(table.reply)
    }

    /// Keeps, replaces or drops each repair that depends on the target type or on the rest of the reply.
    ///
    /// For example, the string `a # b` is doubtful only if some other value has a comment after it.
    fn resolve_conditional_repairs(&mut self, table: &LineTable, target: &Target) {
        let drops_comment = |repair: Repair, text: &str| match repair {
            Repair::Respelled(_) | Repair::LooseNumber | Repair::NullWord => {
                before_comment(text) != text
            }
            Repair::Brackets => before_comment(text) != text && !text.ends_with(']'),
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
                Repair::ColonInString if target.has_field_in_string(text) => Repair::FieldInString,
                Repair::ColonInString | Repair::HashInString | Repair::NullWordAsString
                    if has_comments && before_comment(text) != text =>
                {
                    Repair::HashInString
                }
                Repair::ColonInString | Repair::HashInString => return false,
                Repair::ApostrophesInString if !is_yaml => return false,
                Repair::NullWordAsString if !has_null_words => return false,
                // If the target type has no use for the key, the line is prose and the closing tag is not
                // in a value.
                Repair::CloserInValue(Some(key)) if !target.may_want(key) => return false,
                Repair::Reasoning(name) if means_any(name, &target.missing_at_root) => {
                    Repair::ReasoningNamedAsField
                }
                other if drops_comment(other, text) && comment_may_set_field(text, target) => {
                    Repair::FieldInComment
                }
                other => other,
            };
            true
        });
    }

    /// Adds the repairs for the lines that are not in the value: prose, code, tags and comments.
    fn judge_lines(&mut self, table: &LineTable<'de>, target: &Target) {
        let is_value = |status: &LineStatus| *status == LineStatus::Value;
        let first = self.lines.iter().position(is_value).unwrap_or(self.enclosure.data.start);
        let values = first..self.lines.iter().rposition(is_value).map_or(first, |last| last + 1);
        let mut at = 0;
        while let Some(line) = table.lines.get(at) {
            let repair = match (self.lines[at], line.kind) {
                (_, Kind::Blank) => None,
                (LineStatus::Prose | LineStatus::Code, _) => {
                    let is_dropped = |&at: &usize| {
                        table.lines[at].is_blank()
                            || matches!(self.lines[at], LineStatus::Prose | LineStatus::Code)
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
                (LineStatus::Tag(..) | LineStatus::Reasoning, Kind::Tag)
                    if values.contains(&at) =>
                {
                    Some(Repair::MarkupInData)
                }
                // An indented line after the data may be one more row, although it starts with `<think>`.
                (LineStatus::Reasoning, Kind::Tag)
                    if at >= values.end
                        && line.margin() > table.lines.get(first).map_or(0, Line::margin) =>
                {
                    Some(Repair::TagWithData)
                }
                (LineStatus::Tag(kind, name), _) => {
                    Some(self.judge_tag(table, at, (kind, name), &values, target))
                }
                (LineStatus::Pending, Kind::Comment) => {
                    if values.contains(&at) && table.text(line.content).starts_with("##") {
                        Some(Repair::HeadingInData)
                    } else {
                        comment_may_be_data(table, at, target).then_some(Repair::CommentMayBeData)
                    }
                }
                (LineStatus::Pending, _) => Some(Repair::Unaccounted),
                (
                    LineStatus::Value
                    | LineStatus::HeldBack
                    | LineStatus::Reasoning
                    | LineStatus::Fence
                    | LineStatus::Repeat,
                    _,
                ) => None,
            };
            self.repairs.extend(repair.map(|repair| (repair, line.content)));
            at += 1;
        }
    }

    /// The repair for dropping the tag in line `at`. It is doubtful if the tag may have been data.
    /// `values` are the lines from the first to the last that is in the value.
    fn judge_tag(
        &self,
        table: &LineTable,
        at: usize,
        (kind, name): (MarkKind, &str),
        values: &Range<usize>,
        target: &Target,
    ) -> Repair<'de> {
        let tag = table.lines[at].content;
        let last = table.lines[values.clone()].last();
        let is_next = !values.is_empty() && at == values.end;
        let touches_data = is_next && last.is_some_and(|last| last.whole.end == tag.start);
        let is_around =
            self.enclosure.enclosed.start == at || self.enclosure.enclosed.end == at + 1;
        let is_indented = at >= values.end
            && !touches_data
            && table.lines[at].margin() > table.lines.get(values.start).map_or(0, Line::margin);
        let may_continue = at >= values.end
            && self.enclosure.enclosed.contains(&at)
            && target.last_value == LastValue::BareString;
        match kind {
            MarkKind::EndToken if touches_data && target.last_value != LastValue::Closed => {
                Repair::EndTokenInString
            }
            MarkKind::EndToken => Repair::EndToken,
            // `<b>bold</b>` may be the whole of a string.
            MarkKind::Tag(Side::Closing)
                if touches_data
                    && target.root == RootForm::Scalar
                    && may_continue
                    && !is_answer_name(name) =>
            {
                Repair::TagWithData
            }
            MarkKind::Tag(Side::Closing) if is_around || !is_indented => Repair::Tag,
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
