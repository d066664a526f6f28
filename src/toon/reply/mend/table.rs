//! A table's rows: not indented, behind hyphens, or quoted whole.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::layout::Placed;
use super::{Mender, Place, Step};
use crate::common::scan::{Span, closing_quote};
use crate::error::{Error, Excerpt, Result, error};
use crate::notice::NoticeKind;
use crate::toon::Delimiter;
use crate::toon::reply::heading::Heading;
use crate::toon::reply::lines::is_item;
use crate::toon::reply::tokens::{Commas, cells};
use crate::toon::syntax::faults::{expected_row, width_mismatch};
use crate::toon::syntax::header::Fields;
use crate::toon::syntax::line::{first_colon, is_row};
use crate::toon::syntax::token;

struct Table {
    heading: Heading,
    /// The names of the columns that have cells.
    columns: Vec<Span>,
    commas: Commas,
    /// How the first row is written.
    style: Option<Style>,
}

#[derive(Clone, Copy, PartialEq, Default)]
struct Style {
    has_hyphen: bool,
    is_quoted: bool,
}

impl Mender<'_, '_> {
    /// Mends the rows below a header, and counts them.
    pub(super) fn rows(&mut self, heading: Heading, fields: Span, place: Place) -> Result<usize> {
        let columns = Fields::leaves(self.reply, fields, heading.delimiter, self.spec)?;
        let mut table = Table { heading, columns, commas: Commas::default(), style: None };
        let is_counted = heading.count.is_some();
        let (mut count, mut column) = (0, None);
        while let Some(line) = self.peek().filter(|line| self.is_row_of(heading, *line, place)) {
            let first_column = *column.get_or_insert(line.column);
            match (count, line.column > place.column) {
                (0, true) => self.check_column(line, place.column + self.step, true),
                (0, false) if self.is_version_1_layout(line, place) => {}
                (0, false) => {
                    self.note(
                        NoticeKind::Row,
                        is_counted,
                        line.span(),
                        format_args!("read rows that are not indented"),
                    );
                }
                (_, is_below) => self.check_column(line, first_column, is_below || is_counted),
            }
            self.at(Step::Element(count), |mender| mender.row(line, &mut table, place.depth + 1))?;
            self.take_element(line, count, is_counted);
            count += 1;
        }
        if !is_counted {
            self.check_comment(self.peek().map_or(self.last_comment, |next| next.comment_above));
        }
        self.check_commas(&table.commas, true);
        self.previous = None;
        Ok(count)
    }

    /// A line that is not indented is a row only if it can be nothing else.
    fn is_row_of(&self, heading: Heading, line: Placed, place: Place) -> bool {
        let is_in_reach = self.list_column.is_none_or(|list| line.column > list);
        let is_flush_row = || {
            let is_header =
                matches!(Heading::parse(self.reply, line.span(), self.spec), Ok(Some(_)));
            is_row(self.reply, line.span(), heading.delimiter.byte())
                && !is_header
                && (is_in_reach || !is_item(line.text()))
        };
        line.column > place.column
            || !heading.is_keyed && heading.count != Some(0) && is_flush_row()
    }

    fn row(&mut self, line: Placed, table: &mut Table, depth: usize) -> Result<()> {
        let (reply, delimiter) = (self.reply, table.heading.delimiter);
        let mut style = Style { has_hyphen: line.text().starts_with("- "), is_quoted: false };
        let mut row = line.span();
        if style.has_hyphen {
            row = row.from(row.start + 1).trim_start_spaces(reply);
        }
        self.out.begin_line(depth);
        if table.heading.is_keyed {
            row = self.at_visible_key(row);
            let colon = first_colon(reply, row).ok_or_else(|| {
                let error = error!(MissingColon, "missing colon after key");
                error.with_hint("each row of a keyed table starts with `key:`").at(row)
            })?;
            self.out.copy(row.until(colon + 1));
            row = row.from(colon + 1).trim_start_spaces(reply);
        } else if !is_row(reply, row, delimiter.byte()) {
            return Err(expected_row().at(row));
        }
        let row = self.without_comment(row, cells(reply, row, delimiter.byte()));

        if cells(reply, row, delimiter.byte()).count() == table.columns.len() {
            if delimiter == Delimiter::Comma {
                table.commas.watch(reply, cells(reply, row, b','));
            }
            self.copy_row(row);
        } else {
            style.is_quoted = true;
            self.quoted_row(row, table).ok_or_else(|| self.wrong_width(row, table))?;
        }
        self.check_style(style, line.span(), table);
        Ok(())
    }

    /// What a hyphen or quotes have hidden must not pass for a comment.
    fn copy_row(&mut self, row: Span) {
        if row.of(self.reply).starts_with('#') && self.spec.has_v4_syntax() {
            let end =
                row.of(self.reply).find([',', '|', '\t']).map_or(row.end, |at| row.start + at);
            self.quote(row.until(end));
            self.out.copy(row.from(end));
        } else {
            self.out.copy(row);
        }
    }

    /// Copies the cells of a row that is one string, if they are as many as it needs.
    fn quoted_row(&mut self, row: Span, table: &Table) -> Option<()> {
        let (reply, delimiter) = (self.reply, table.heading.delimiter.byte());
        let is_one_string = token::is_quoted(reply, row)
            && closing_quote(reply, row.from(row.start + 1)) == Some(row.end - 1);
        let mut unescaped = String::new();
        let content = token::content(reply, row, self.spec, &mut unescaped).ok();
        let content = content.filter(|_| is_one_string)?;
        let text = content.map_or(unescaped.as_str(), |content| content.of(reply));
        let all = Span::new(0, text.len());
        let is_one_line = !text.contains(['\n', '\r']) && !text.starts_with([' ', '\t', '#']);
        if !is_one_line || cells(text, all, delimiter).count() != table.columns.len() {
            return None;
        }
        // With a space after it, the delimiter may be part of the one cell that the row has.
        if text.contains(", ") && !text.contains('"') {
            self.note(
                NoticeKind::Row,
                false,
                row,
                format_args!("split a string into cells, but the row may lack cells instead"),
            );
        }
        match content {
            Some(content) => self.out.copy(content),
            None => self.out.insert(text, row.start),
        }
        Some(())
    }

    /// A slip is sure to be one if every row has it.
    fn check_style(&mut self, style: Style, row: Span, table: &mut Table) {
        let repair = match style {
            Style { has_hyphen: true, .. } => "behind a hyphen",
            Style { is_quoted: true, .. } => "quoted whole",
            _ => "plain",
        };
        match table.style {
            None if style != Style::default() => {
                self.note(NoticeKind::Row, true, row, format_args!("read rows that are {repair}"));
            }
            Some(first) if first != style => {
                self.note(
                    NoticeKind::Row,
                    false,
                    row,
                    format_args!("read a row that is {repair}, unlike the first"),
                );
            }
            _ => {}
        }
        table.style.get_or_insert(style);
    }

    #[cold]
    fn wrong_width(&self, row: Span, table: &Table) -> Error {
        let (reply, Heading { key, delimiter, .. }) = (self.reply, table.heading);
        if let Some(error) = self.other_syntax(key.of(reply)) {
            return error;
        }
        let error = width_mismatch(reply, row, table.columns.len(), delimiter);
        let found = cells(reply, row, delimiter.byte()).count();
        match table.columns.get(found..) {
            Some([missing, ..]) if error.hint().is_none() => error.with_hint(format!(
                "the row ends before its cell for `{}`: write every cell, and `null` for one that has no value",
                Excerpt(missing.of(reply))
            )),
            _ => error,
        }
    }
}
