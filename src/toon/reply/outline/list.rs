//! Adds a list's items to the outline.
//!
//! It takes lines such as `- wash`, indented by TOON's or YAML's rules. It also takes a JSON array with
//! one scalar a line.

use super::layout::PlacedLine;
use super::{ArrayForm, Builder, Name, ObjectForm, Value};
use crate::common::scan::Span;
use crate::error::{Result, error};
use crate::toon::Delimiter;
use crate::toon::reply::account::Repair;
use crate::toon::reply::errors;
use crate::toon::reply::lines::{KeyStyle, Kind, is_block_sign};
use crate::toon::reply::tokens::cells;

/// Whether TOON's or YAML's rules say in which column the fields of an item stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Hyphens {
    /// The fields stand one level to the right of the hyphen.
    Toon,
    /// The fields line up with the first one, two columns to the right of the hyphen.
    Yaml,
}

const HYPHEN_WIDTH: usize = "- ".len();

/// The column of an item's hyphen, and the column in which its first key counts as standing.
#[derive(Clone, Copy)]
pub struct ItemColumns {
    pub hyphen: usize,
    pub first_key: usize,
}

impl<'a> Builder<'a, '_> {
    /// Adds the items with hyphens below a key or header in `column`, and counts them.
    pub(super) fn items(&mut self, column: usize, mut hyphens: Hyphens) -> Result<usize> {
        let Some(first) = self.peek().filter(|line| line.is_item && self.is_inside_item(line))
        else {
            return Ok(0);
        };
        let is_unindented = first.column <= column;
        if !is_unindented {
            self.check_first_column(first, column);
        } else if !self.is_version_1_layout(first, column) {
            // An item that is indented less than its key could absorb the fields that follow the list.
            if first.column < column {
                self.note(Repair::UnclearIndentation, first.content);
            } else if hyphens == Hyphens::Toon {
                self.note(Repair::LooseList, first.content);
            }
            hyphens = Hyphens::Yaml;
        }
        let floor = if is_unindented { self.list_column } else { Some(column) };
        self.items_from(0, first.column, floor, hyphens)
    }

    /// Adds the items in `column`, numbered from `count` on, and gives the total. A line in or to the
    /// left of the column `floor` ends the list.
    fn items_from(
        &mut self,
        mut count: usize,
        column: usize,
        floor: Option<usize>,
        hyphens: Hyphens,
    ) -> Result<usize> {
        let outer = self.list_column.replace(column);
        while let Some(line) =
            self.peek().filter(|line| floor.is_none_or(|floor| line.column > floor))
        {
            if line.column >= column + self.layout.step {
                return Err(self.too_deep(line, column));
            }
            if !line.is_item
                && line.column == column
                && floor != outer
                && floor.is_some_and(|floor| column >= floor + self.layout.step)
                && self.other_syntax("").is_none()
            {
                let error = error!(Syntax, "this line stands among list items, but is none");
                let hint = "start each item with `- `, and put the other fields of an item below its first key";
                return Err(error.with_hint(hint).at(line.content));
            }
            if !line.is_item {
                break;
            }
            self.check_column(line, column);
            self.take_element(line, count);
            self.item(Name::Element(count), line, line.content.start, line.column, hyphens)?;
            count += 1;
        }
        self.list_column = outer;
        Ok(count)
    }

    /// Adds the item whose hyphen is at the offset `hyphen` of a line that has been taken.
    fn item(
        &mut self,
        name: Name,
        line: PlacedLine<'a>,
        hyphen: usize,
        column: usize,
        hyphens: Hyphens,
    ) -> Result<()> {
        let content = line.content.from(hyphen + 1).trim_start_spaces(self.reply);
        let first_key =
            column + if hyphens == Hyphens::Yaml { HYPHEN_WIDTH } else { self.layout.step };
        let columns = ItemColumns { hyphen: column, first_key };
        let (text, below) = (self.text(content), self.peek_below(column));
        if text.is_empty() {
            let Some(below) = below else {
                return self.container(
                    name,
                    content,
                    Value::Object(ObjectForm::Fields),
                    |_| Ok(()),
                );
            };
            self.note(Repair::LooseList, below.content);
            self.take();
            if below.is_item {
                return self.inner_list(name, below, below.content.start, below.column);
            }
            return self.element(name, below, ItemColumns { first_key: below.column, ..columns });
        }
        if content.start < line.body.start && text.starts_with('-') {
            if hyphens == Hyphens::Toon && below.is_none() {
                return self.scalar(name, content);
            }
            return self.inner_list(name, line, content.start, column + HYPHEN_WIDTH);
        }
        if hyphens == Hyphens::Yaml {
            self.check_yaml_item(line, columns);
        }
        self.element(name, line, columns)
    }

    /// Notes a doubtful repair where YAML and TOON would read an item differently.
    fn check_yaml_item(&mut self, line: PlacedLine, columns: ItemColumns) {
        let text = self.text(line.body);
        if text.starts_with('\'') || !text.starts_with('"') && text.contains(" #") {
            self.note(Repair::Decoration, line.body);
        }
        // YAML and TOON disagree on where the content of an item's first key starts.
        let last_disputed = columns.first_key.max(columns.hyphen + self.layout.step);
        let below = self
            .peek_below(columns.hyphen)
            .filter(|below| below.column <= last_disputed && !below.is_item);
        if let Some(below) = below.filter(|_| {
            line.field().is_some_and(|field| {
                field.value.is_empty() || is_block_sign(self.text(field.value))
            })
        }) {
            self.note(Repair::UnclearIndentation, below.content);
        }
    }

    /// Adds the list in `- - a`, whose first hyphen is at the offset `hyphen` and in `column`.
    fn inner_list(
        &mut self,
        name: Name,
        line: PlacedLine<'a>,
        hyphen: usize,
        column: usize,
    ) -> Result<()> {
        self.container(name, line.content.from(hyphen), Value::Array(ArrayForm::Plain), |builder| {
            let outer = builder.list_column.replace(column);
            builder.item(Name::Element(0), line, hyphen, column, Hyphens::Yaml)?;
            builder.list_column = outer;
            builder.items_from(1, column, outer, Hyphens::Yaml).map(drop)
        })
    }

    /// Adds the body of a line that has been taken as an element.
    pub(super) fn element(
        &mut self,
        name: Name,
        line: PlacedLine<'a>,
        columns: ItemColumns,
    ) -> Result<()> {
        let (text, has_lines_below) =
            (self.text(line.body), self.peek_below(columns.hyphen).is_some());
        match (line.kind, self.table.header(&line)) {
            (_, Some(header)) if header.key.is_empty() => self.array(name, header, columns.hyphen),
            (Kind::Json, _) => Err(errors::json().at(line.body)),
            (Kind::Field(_), _) if text.starts_with('{') => Err(errors::json().at(line.body)),
            // `- Fix rows[i]: it crashes` is not a header.
            (Kind::BadHeader, _) if !has_lines_below => {
                self.note(Repair::StringOrOther, line.body);
                self.scalar(name, line.body)
            }
            (Kind::Field(_) | Kind::Header(_) | Kind::BadHeader, _) => {
                let form = match line.field().filter(|_| !has_lines_below) {
                    None => ObjectForm::Fields,
                    Some(field) if field.touches_colon => ObjectForm::OneTightLine,
                    Some(field)
                        if line.is_item
                            && matches!(field.style, KeyStyle::Plain | KeyStyle::Capitalised) =>
                    {
                        ObjectForm::OneLine
                    }
                    Some(_) => ObjectForm::OneLooseLine,
                };
                self.container(name, line.body, Value::Object(form), |builder| {
                    builder.item_fields(line, columns)
                })
            }
            _ => {
                let is_block =
                    is_block_sign(text) && self.block_string(name, line.body, columns.hyphen);
                if is_block { Ok(()) } else { self.scalar(name, line.body) }
            }
        }
    }

    /// Adds the fields of an item that is an object. `first` is the line of its first field, already
    /// taken.
    fn item_fields(
        &mut self,
        first: PlacedLine<'a>,
        ItemColumns { hyphen, first_key }: ItemColumns,
    ) -> Result<()> {
        self.entry(first, first_key)?;
        let Some(second) = self.peek_below(hyphen) else { return Ok(()) };
        if second.column != hyphen + HYPHEN_WIDTH && second.column != first_key {
            self.check_column(second, hyphen + self.layout.step);
        }
        self.fields(Some(hyphen), second.column)
    }

    /// Adds the items of a JSON array that has one scalar a line, up to its `]`, and counts them.
    pub(super) fn json_items(&mut self) -> Result<usize> {
        let mut count = 0;
        while let Some(line) = self.peek() {
            self.take();
            let text = self.text(line.content);
            if matches!(text, "]" | "],") {
                self.note(Repair::Brackets, line.content);
                return Ok(count);
            }
            let item: Span =
                line.content.until(line.content.end - usize::from(text.ends_with(',')));
            if !matches!(line.kind, Kind::Text)
                || line.is_item
                || cells(self.reply, item, Delimiter::Comma).count() != 1
            {
                return Err(errors::json().at(line.content));
            }
            self.bracketed_item(count, item);
            count += 1;
        }
        match self.previous.filter(|_| !self.data.is_growing) {
            Some(last) => Err(error!(UnexpectedEnd, "no `]` closes the list")
                .with_hint(errors::NO_JSON)
                .at(last.content)),
            None => Ok(count),
        }
    }
}
