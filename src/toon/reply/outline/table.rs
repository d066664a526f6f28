//! Adds a table's columns and rows to the outline.
//!
//! It takes a header such as `users[2]{name,age}:` and the lines below it. It repairs rows that are not
//! indented, start with a hyphen, are quoted whole, or use the wrong delimiter.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::index::Column;
use super::layout::PlacedLine;
use super::unmarked::without_bullet;
use super::{Builder, Name, Value};
use crate::common::scan::Span;
use crate::error::invisible::is_invisible;
use crate::error::{Error, Excerpt, Result, error};
use crate::toon::Delimiter;
use crate::toon::reply::account::Repair;
use crate::toon::reply::errors::CUT_OFF;
use crate::toon::reply::lines::{Header, Kind};
use crate::toon::reply::names::means;
use crate::toon::reply::tokens::{CommaCheck, Confirmation, cells, is_word, quoted_len};
use crate::toon::syntax::faults::{expected_row, width_mismatch};
use crate::toon::syntax::header::{Field, Fields, malformed};
use crate::toon::syntax::token;

/// The table whose rows are being added.
struct Table {
    header: Header,
    /// The table's range in the outline's columns.
    columns: Range<usize>,
    /// The keys of the columns that have cells.
    names: Vec<usize>,
    commas: CommaCheck,
    /// How the first row is written.
    style: Option<Style>,
}

/// How a row is written.
#[derive(Clone, Copy, PartialEq)]
struct Style {
    has_hyphen: bool,
    is_quoted: bool,
    delimiter: Delimiter,
}

impl<'a, 'de> Builder<'a, 'de> {
    /// Adds what stands below the header of a table whose key is in `column`, and counts the rows.
    pub(super) fn table_content(
        &mut self,
        header: Header,
        braces: Span,
        column: usize,
    ) -> Result<usize> {
        let fields = Fields::in_braces(self.reply, braces, header.delimiter, self.table.spec)?;
        let first = self.peek().filter(|line| self.is_row_of(header, line, column));
        let names_column = |line: &PlacedLine| {
            let is_column = |key| {
                fields.iter().any(|field| means(key, self.text(field.name).trim_matches('"')))
            };
            line.is_regular_entry() && self.table.key(line).is_some_and(is_column)
        };
        let below = self
            .peek()
            .filter(|line| line.column > column || line.is_item && self.is_inside_item(line));
        if let Some(line) =
            below.filter(|line| header.values.is_empty() && !header.is_keyed && names_column(line))
        {
            self.note(Repair::LooseList, line.content);
            return self.list(header, column);
        }
        if first.is_none() && header.values.is_empty() {
            return Ok(0);
        }
        let mut table = self.add_columns(header, &fields)?;
        let count = self.rows(&mut table, column)?;
        self.doubt_commas(table.commas.suspect(Confirmation::Count));
        Ok(count)
    }

    /// Adds the header's `fields` to the outline's columns, and gives a table with no rows yet.
    fn add_columns(&mut self, header: Header, fields: &[Field]) -> Result<Table> {
        let (first, mut names, mut groups) = (self.outline.columns.len(), Vec::new(), Vec::new());
        for field in fields {
            let name = field.name.from(
                field.name.end - self.text(field.name).trim_start_matches(is_invisible).len(),
            );
            if name != field.name {
                self.note(Repair::InvisibleBeforeSyntax, field.name.until(name.start));
            }
            let (key, number) = (self.key(name)?, self.outline.columns.len());
            let cell = (!field.is_group).then_some(names.len());
            self.outline.columns.push(Column { key, end: number + 1, cell });
            if field.is_group {
                groups.push(number)
            } else {
                names.push(key)
            }
            for group in groups.drain(groups.len().saturating_sub(field.closes)..) {
                self.outline.columns[group].end = number + 1;
            }
        }
        let columns = first..self.outline.columns.len();
        Ok(Table { header, columns, names, commas: CommaCheck::default(), style: None })
    }

    /// Adds the rows of a table whose key is in `column`, and counts them.
    fn rows(&mut self, table: &mut Table, column: usize) -> Result<usize> {
        let header = table.header;
        let is_row = |builder: &Self, line: &PlacedLine| builder.is_row_of(header, line, column);
        let lines = self.lines.iter().take_while(|line| is_row(self, line));
        let repeated = header.columns.map_or(0, Span::len).saturating_mul(lines.count());
        self.key_budget = self
            .key_budget
            .checked_sub(repeated)
            .ok_or_else(|| self.max_expansion.exceeded().at(header.span))?;

        let mut count = 0;
        if let Some(line) = self.previous.filter(|_| !header.values.is_empty()) {
            if header.is_keyed {
                return Err(malformed(
                    "a keyed table's rows start on the next line",
                    header.values,
                ));
            }
            self.note(Repair::LooseRows, header.values);
            self.row(Name::Element(0), line, header.values, table)?;
            count += 1;
        }
        let mut first_column = None;
        while let Some(line) = self.peek().filter(|line| is_row(self, line)) {
            self.check_row_column(line, first_column, header, column);
            first_column.get_or_insert(line.column);
            if let Some(error) = self
                .other_syntax(self.text(header.key))
                .filter(|_| count == 0 && !self.fits(line.content, table))
            {
                return Err(error);
            }
            self.take_element(line, count);
            if line.column <= column && !line.is_item && !self.is_version_1_layout(line, column) {
                self.outline.ends_in_open_list |= self.lines.is_empty();
                // Without indentation, a fence or a second cell, nothing tells a row from prose.
                if table.names.len() == 1 && !self.account.enclosure.is_fence {
                    self.note(Repair::UnclearRow, line.content);
                }
            }
            let (name, cells) = if header.is_keyed {
                self.keyed_row(line)?
            } else {
                (Name::Element(count), self.plain_row(line, column))
            };
            self.row(name, line, cells, table)?;
            count += 1;
        }
        Ok(count)
    }

    /// Whether `row`, split at the header's delimiter, has as many cells as the table needs.
    fn fits(&self, row: Span, table: &Table) -> bool {
        cells(self.reply, row, table.header.delimiter).count() == table.names.len()
    }

    /// Whether `line` is a row of the table whose key is in `column`. A line that is not indented is a
    /// row only if it can be nothing else.
    fn is_row_of(&self, header: Header, line: &PlacedLine, column: usize) -> bool {
        let is_field = match line.kind {
            Kind::Header(_) | Kind::BadHeader => true,
            // In `Mon,09:30` the colon is inside a cell.
            Kind::Field(field) => cells(self.reply, field.key, header.delimiter).nth(1).is_none(),
            _ => false,
        };
        let is_in_reach = self.is_inside_item(line) || !line.is_item;
        line.column > column
            || !header.is_keyed && header.count != Some(0) && !is_field && is_in_reach
    }

    /// Notes a repair if a row is not in the column of the `first` row. The first row itself belongs one
    /// level below the key's `column`.
    fn check_row_column(
        &mut self,
        line: PlacedLine,
        first: Option<usize>,
        header: Header,
        column: usize,
    ) {
        let expected = first.unwrap_or(column + self.layout.step);
        if line.column == expected || first.is_none() && self.is_version_1_layout(line, column) {
            return;
        }
        let repair = match (line.column > column, header.count) {
            (false, None) => Repair::UnclearRow,
            (false, Some(_)) if first.is_none() => Repair::LooseRows,
            _ => Repair::Indentation,
        };
        self.note(repair, line.content);
    }

    /// The key and the cells of `key: a,b`.
    fn keyed_row(&mut self, line: PlacedLine) -> Result<(Name, Span)> {
        let Some(field) = line.field() else {
            let error = error!(MissingColon, "missing colon after key");
            return Err(error
                .with_hint("each row of a keyed table starts with `key:`")
                .at(line.content));
        };
        // A tab after the colon follows an empty first cell.
        let after_colon = self
            .text(line.body.from(field.key.end))
            .find(':')
            .map_or(field.value.start, |colon| field.key.end + colon + 1);
        Ok((
            Name::Key(self.key(field.key)?),
            line.body.from(after_colon).trim_start_spaces(self.reply),
        ))
    }

    /// The cells of a row, without one hyphen before them.
    fn plain_row(&mut self, line: PlacedLine, column: usize) -> Span {
        let text = self.text(line.content);
        if line.field().is_some_and(|field| field.is_regular())
            || matches!(line.kind, Kind::Header(_))
        {
            self.note(Repair::UnclearRow, line.content);
        } else if line.column <= column && !line.is_item && without_bullet(text) != text {
            self.note(Repair::Decoration, line.content);
        }
        let has_hyphen = text.starts_with("- ");
        line.content
            .from(line.content.start + usize::from(has_hyphen))
            .trim_start_spaces(self.reply)
    }

    /// Adds one row, whose cells are the part `row` of `line`.
    fn row(&mut self, name: Name, line: PlacedLine, row: Span, table: &mut Table) -> Result<()> {
        let node = self.outline.nodes.len();
        let columns = table.columns.clone();
        let is_on_header_line = row == table.header.values;
        let span = if is_on_header_line { row } else { line.content };
        self.container(name, span, Value::Row { columns }, |builder| {
            let delimiter = table.style.map_or(table.header.delimiter, |style| style.delimiter);
            let row = builder.without_comment(row, cells(builder.reply, row, delimiter));
            let has_hyphen = builder.text(span).starts_with("- ") && !is_on_header_line;
            let style =
                builder.cells(row, Style { has_hyphen, is_quoted: false, delimiter }, table);
            let style = style.ok_or_else(|| builder.wrong_width(line, row, delimiter, table))?;
            if builder.text(row).trim_start_matches('"').starts_with("- ")
                && (style.is_quoted || !builder.text(row).starts_with('"'))
            {
                builder.note(Repair::Decoration, row);
            }
            builder.check_style(style, line.content, table);
            Ok(())
        })?;
        self.outline.nodes[node].is_growing = false;
        Ok(())
    }

    /// Splits a row, adds its cells, and gives the style in which it is written.
    ///
    /// It tries these in order until the number of cells is right: the expected delimiter, another
    /// delimiter, the row as one quoted string, and `, ` as text. Gives `None` if none fits.
    fn cells(&mut self, row: Span, style: Style, table: &mut Table) -> Option<Style> {
        let (reply, width) = (self.reply, table.names.len());
        let fits = |&delimiter: &Delimiter| cells(reply, row, delimiter).count() == width;
        let other = || {
            Delimiter::ALL
                .into_iter()
                .filter(|&other| other != style.delimiter && width > 1)
                .find(fits)
        };
        let (delimiter, spans): (_, Vec<_>) = if fits(&style.delimiter) {
            if style.delimiter == Delimiter::Comma
                && self.joined_cells(row).len() < width
                && other().is_some()
            {
                self.note(Repair::UnclearDelimiter, row);
            }
            (style.delimiter, cells(reply, row, style.delimiter).collect())
        } else if let Some(other) = other() {
            (other, cells(reply, row, other).collect())
        } else if quoted_len(self.text(row)) == Some(row.len()) {
            return self
                .quoted_row(row, style.delimiter, &table.names)
                .map(|()| Style { is_quoted: true, ..style });
        } else {
            let joined = self.joined_cells(row);
            if joined.len() != width || style.delimiter != Delimiter::Comma {
                return None;
            }
            self.note(Repair::UnclearSplit, row);
            (style.delimiter, joined)
        };
        if delimiter == Delimiter::Comma {
            table.commas.inspect(reply, spans.iter().copied());
        }
        // Both `name=Kim,age=30` and `Kim,age:30` have labels in their cells.
        let has_label = |(&cell, &name): (&Span, &usize), sign| {
            self.text(cell).split_once(sign).is_some_and(|(label, _)| {
                !label.starts_with('"') && means(label, &self.outline.keys[name].name)
            })
        };
        let mut named = spans.iter().zip(&table.names);
        if named.clone().all(|cell| has_label(cell, '=')) || named.any(|cell| has_label(cell, ':'))
        {
            self.note(Repair::Decoration, row);
        }
        let repeats_names = spans
            .iter()
            .zip(&table.names)
            .all(|(&cell, &name)| self.text(cell) == self.outline.keys[name].name);
        if repeats_names && table.style.is_none() && width > 1 {
            self.note(Repair::UnclearRow, row);
        }
        for (cell, &key) in spans.into_iter().zip(&table.names) {
            self.token(Name::Key(key), cell);
        }
        Some(Style { delimiter, ..style })
    }

    /// The cells of a row if a comma with a space after it is text, as in `Park, Kim,30`.
    fn joined_cells(&self, row: Span) -> Vec<Span> {
        let mut joined = Vec::<Span>::new();
        let is_bare = |cell: Span| !cell.is_empty() && !self.text(cell).starts_with('"');
        for cell in cells(self.reply, row, Delimiter::Comma) {
            match joined.last_mut() {
                Some(last)
                    if self.reply[..cell.start].ends_with(' ')
                        && is_bare(*last)
                        && is_bare(cell) =>
                {
                    last.end = cell.end
                }
                _ => joined.push(cell),
            }
        }
        joined
    }

    /// Adds the cells of a row that is one string, if it has one for each of `names`.
    fn quoted_row(&mut self, row: Span, delimiter: Delimiter, names: &[usize]) -> Option<()> {
        let mut unescaped = String::new();
        let content = token::content(self.reply, row, self.table.spec, &mut unescaped).ok()?;
        let text = content.map_or(unescaped.as_str(), |content| self.text(content));
        let inner = cells(text, Span::new(0, text.len()), delimiter);
        if text.contains(['\n', '\r'])
            || text.starts_with([' ', '\t'])
            || inner.clone().count() != names.len()
        {
            return None;
        }
        // With a space after it, the delimiter may be part of the one cell that the row has.
        if text.contains(", ") && !text.contains('"') {
            self.note(Repair::UnclearSplit, row);
        }
        for (cell, &key) in inner.zip(names) {
            match content {
                Some(content) => self.token(
                    Name::Key(key),
                    Span::new(content.start + cell.start, content.start + cell.end),
                ),
                None => {
                    self.leaf(Name::Key(key), row, Value::Token(String::from(cell.of(text)).into()))
                }
            }
        }
        Some(())
    }

    /// Notes the slips of the first row as certain repairs, and a later row in another style as a
    /// doubtful one. A slip has only one meaning if every row makes it.
    fn check_style(&mut self, style: Style, row: Span, table: &mut Table) {
        match table.style {
            Some(first) if first != style => self.note(Repair::UnclearRow, row),
            Some(_) => {}
            None => {
                if style.has_hyphen || style.is_quoted {
                    self.note(Repair::LooseRows, row);
                }
                if style.delimiter != table.header.delimiter {
                    self.note(Repair::OtherDelimiter, row);
                }
                table.style = Some(style);
            }
        }
    }

    /// The error for a row with too many or too few cells.
    #[cold]
    fn wrong_width(
        &self,
        line: PlacedLine,
        row: Span,
        delimiter: Delimiter,
        table: &Table,
    ) -> Error {
        if line.field().is_some_and(|field| is_word(self.text(field.key)) && !field.touches_colon)
            && !table.header.is_keyed
        {
            return expected_row().at(row);
        }
        let error = width_mismatch(self.reply, row, table.names.len(), delimiter);
        let ends_reply = self.reply[line.content.end..].trim_matches(' ').is_empty();
        match table.names.get(cells(self.reply, row, delimiter).count()..) {
            Some([missing, ..]) if error.hint().is_none() => error.with_hint(format!(
                "the row ends before its cell for `{}`: {}write every cell, and `null` for one that has no value",
                Excerpt(&self.outline.keys[*missing].name),
                if ends_reply { format!("{CUT_OFF}; ") } else { String::new() },
            )),
            _ => error,
        }
    }
}
