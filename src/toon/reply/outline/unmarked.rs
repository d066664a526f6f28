//! Adds a list whose items have no hyphens to the outline, such as `wash` and `dry` below `steps[2]:`.
//!
//! Each line is one item. The exception is lines that are all fields: they are grouped into objects,
//! unless there are several and the header counts exactly that many.

use super::field::is_entry;
use super::layout::PlacedLine;
use super::list::ItemColumns;
use super::{Builder, Name, ObjectForm, Value};
use crate::error::Result;
use crate::toon::reply::account::Repair;
use crate::toon::reply::lines::{Header, Kind};
use crate::toon::reply::tokens::{cells, has_cells, quoted_len};

impl<'a> Builder<'a, '_> {
    /// Adds the lines below a key or header in `column` as items, and counts them.
    pub(super) fn unmarked_items(
        &mut self,
        column: usize,
        header: Option<Header>,
    ) -> Result<usize> {
        let declared = header.and_then(|header| header.count);
        let is_member = |line: &&PlacedLine| {
            line.column > column
                || line.column == column && declared != Some(0) && !line.is_item && !is_entry(line)
        };
        let members = &self.lines[..self.lines.iter().take_while(is_member).count()];
        let Some(&first) = members.first() else { return Ok(0) };
        if let Some(error) = self.other_syntax(header.map_or("", |header| self.text(header.key))) {
            return Err(error);
        }
        if let (Some(header), [_]) = (header, members) {
            if let Some(count) = self.values_below_header(first, header) {
                return Ok(count);
            }
        }
        // Only a count shows that each line is an item, and not the rest of a wrapped line. Only
        // indentation or a fence shows that it is not prose.
        let is_set_off =
            self.account.enclosure.is_fence || members.iter().all(|line| line.column > column);
        let is_clear = declared.is_some() && is_set_off;
        self.note(if is_clear { Repair::LooseList } else { Repair::UnclearItems }, first.content);

        let is_field = |line: &PlacedLine| self.is_field_of_item(line);
        let are_objects = members.iter().filter(|line| line.column == first.column).all(is_field)
            && (declared != Some(members.len()) || members.len() == 1);
        let (end, mut count) = (self.lines.len() - members.len(), 0);
        while let Some(line) = self.peek().filter(|_| self.lines.len() > end) {
            if line.column > first.column {
                return Err(self.too_deep(line, first.column));
            }
            self.check_column(line, first.column);
            self.take_element(line, count);
            if are_objects {
                self.unmarked_object(count, line)?
            } else {
                self.unmarked_item(count, line)?
            }
            count += 1;
        }
        Ok(count)
    }

    /// Whether a line is `key: value` or a header with a key, and no numbered item such as `1: wash`.
    fn is_field_of_item(&self, line: &PlacedLine) -> bool {
        let text = self.text(line.content);
        line.is_regular_entry() && !text.starts_with(['[', '{']) && without_bullet(text) == text
    }

    /// If the only line below a header is `a,b`, adds these values and counts them.
    fn values_below_header(&mut self, line: PlacedLine, header: Header) -> Option<usize> {
        // If another line arrives, this one is an item and not a row of values. So it is not added yet.
        if self.data.is_growing && self.lines.len() == 1 {
            self.take_verbatim();
            return Some(0);
        }
        let count = cells(self.reply, line.content, header.delimiter).count();
        if count < 2
            || header.count.is_some_and(|declared| declared != count)
            || line.is_regular_entry()
        {
            return None;
        }
        let repair = if header.count.is_some() { Repair::LooseList } else { Repair::UnclearSplit };
        self.note(repair, line.content);
        self.take();
        Some(self.inline(line.content, header))
    }

    /// Adds a line that has been taken as one item, without any Markdown bullet or number.
    fn unmarked_item(&mut self, index: usize, line: PlacedLine<'a>) -> Result<()> {
        let (name, text) = (Name::Element(index), self.text(line.content));
        let item = without_bullet(text);
        if item != text {
            self.note(Repair::Decoration, line.content);
            return self.scalar(name, line.content.from(line.content.end - item.len()));
        }
        if text.split_once(' ').is_some_and(|(first_word, _)| may_be_bullet(first_word)) {
            self.note(Repair::Decoration, line.content);
        }
        // A list in brackets may have been spread over the lines.
        if text.starts_with('[') && !text.contains(']') {
            self.note(Repair::UnclearSplit, line.content);
        }
        let has_lines_below = self.peek_below(line.column).is_some();
        if matches!(line.kind, Kind::Header(_) | Kind::Json)
            || line.is_regular_entry()
            || has_lines_below
        {
            if is_entry(&line) && !text.starts_with('[') || has_lines_below {
                self.note(Repair::UnclearItems, line.content);
            }
            return self.element(
                name,
                line,
                ItemColumns { hyphen: line.column, first_key: line.column + self.layout.step },
            );
        }
        if has_cells(text) && quoted_len(text).is_none() && text.split(' ').nth(3).is_none() {
            self.note(Repair::UnclearSplit, line.content);
        }
        self.scalar(name, line.content)
    }

    /// Adds the object whose first field is `first`. With no hyphen to mark the next item, the object
    /// ends where its first key comes again.
    fn unmarked_object(&mut self, index: usize, first: PlacedLine<'a>) -> Result<()> {
        self.note(Repair::UnclearItems, first.content);
        let is_next_field = |builder: &Self, line: &PlacedLine| {
            line.column >= first.column
                && is_entry(line)
                && builder.table.key(line) != builder.table.key(&first)
        };
        let is_one_line =
            first.field().is_some() && !self.peek().is_some_and(|line| is_next_field(self, &line));
        let form = if is_one_line { ObjectForm::OneLine } else { ObjectForm::Fields };
        self.container(Name::Element(index), first.content, Value::Object(form), |builder| {
            builder.entry(first, first.column)?;
            while let Some(line) = builder.peek().filter(|line| is_next_field(builder, line)) {
                builder.field_line(line)?;
            }
            Ok(())
        })
    }
}

/// Whether a word is a sign with at most one letter or digit, as the bullets `+`, `—`, `a)` and `(1)` are.
fn may_be_bullet(word: &str) -> bool {
    let letters = word.chars().filter(|c| c.is_alphanumeric()).count();
    letters <= 1 && word.chars().count() > letters && !word.starts_with('"')
}

/// `text` without what Markdown puts before an item, such as `* ` or `1. `.
pub fn without_bullet(text: &str) -> &str {
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_number.len() < text.len() {
        after_number.strip_prefix(['.', ')', ':'])
    } else {
        text.strip_prefix(['-', '*', '•'])
    };
    rest.filter(|rest| rest.starts_with(' ')).map_or(text, |rest| rest.trim_start_matches(' '))
}
