//! A list's items: YAML's, JSON's on lines of their own, and those without hyphens.

use super::layout::Placed;
use super::{Mender, Place, Step};
use crate::common::scan::Span;
use crate::error::{Result, error};
use crate::notice::NoticeKind;
use crate::toon::reply::foreign::{self, is_block_sign, is_json};
use crate::toon::reply::heading::Heading;
use crate::toon::reply::lines::{is_item, is_plain_field};
use crate::toon::reply::tokens::cells;

/// Whose rules say where the fields of an item stand.
#[derive(Clone, Copy, PartialEq)]
pub enum Hyphens {
    /// One level to the right of the hyphen.
    Toon,
    /// Below the first, two columns to the right of the hyphen.
    Yaml,
}

const HYPHEN_WIDTH: usize = "- ".len();

impl<'de> Mender<'_, 'de> {
    /// Mends the items with hyphens below a key or header, and counts them.
    pub(super) fn items(&mut self, place: Place, mut hyphens: Hyphens) -> Result<usize> {
        let is_in_reach = |line: &Placed| self.list_column.is_none_or(|list| line.column > list);
        let Some(first) = self.peek().filter(|line| is_item(line.text()) && is_in_reach(line))
        else {
            return Ok(0);
        };
        let is_flush = first.column <= place.column;
        if !is_flush {
            self.check_first_column(first, place.column);
        } else if !self.is_version_1_layout(first, place) {
            // Left of its key, an item could take in the fields that follow the list.
            let is_certain = first.column == place.column;
            if hyphens == Hyphens::Toon || !is_certain {
                self.note(
                    NoticeKind::List,
                    is_certain,
                    first.span(),
                    format_args!("read items that are not indented"),
                );
            }
            hyphens = Hyphens::Yaml;
        }
        let floor = if is_flush { self.list_column } else { Some(place.column) };
        self.items_from(0, first.column, floor, place.depth + 1, hyphens)
    }

    /// Mends the items in `column` from number `count` on. A line at or left of `floor` ends them.
    fn items_from(
        &mut self,
        mut count: usize,
        column: usize,
        floor: Option<usize>,
        depth: usize,
        hyphens: Hyphens,
    ) -> Result<usize> {
        let outer = self.list_column.replace(column);
        while let Some(line) =
            self.peek().filter(|line| floor.is_none_or(|floor| line.column > floor))
        {
            if line.column >= column + self.step {
                return Err(self.too_deep(line, column));
            }
            if !is_item(line.text()) {
                break;
            }
            self.check_column(line, column, false);
            self.take_element(line, count, true);
            self.out.begin_line(depth);
            let place = Place { column: line.column, depth };
            self.at(Step::Element(count), |mender| mender.item(line.span(), place, hyphens))?;
            count += 1;
        }
        self.list_column = outer;
        Ok(count)
    }

    /// Mends an item whose line has been taken. `line` starts with its hyphen.
    fn item(&mut self, line: Span, place: Place, hyphens: Hyphens) -> Result<()> {
        let mut content = line.from(line.start + 1).trim_start_spaces(self.reply);
        let mut first_column =
            place.column + if hyphens == Hyphens::Yaml { HYPHEN_WIDTH } else { self.step };
        if let Some(below) = self.peek_below(place.column).filter(|_| content.is_empty()) {
            self.note(
                NoticeKind::List,
                true,
                below.span(),
                format_args!("read an item on the line below its hyphen"),
            );
            self.take();
            (content, first_column) = (below.span(), below.column);
        }
        self.out.insert("- ", line.start);
        let content = self.at_visible_key(content);
        let text = content.of(self.reply);
        if is_item(text) && text != "-" && hyphens == Hyphens::Yaml {
            return self.inner_yaml_list(content, Place { column: first_column, ..place });
        }
        if hyphens == Hyphens::Yaml
            && (text.starts_with('\'') || !text.starts_with('"') && text.contains(" #"))
        {
            self.note(
                NoticeKind::UnquotedValue,
                false,
                content,
                format_args!("read as it stands, but YAML would take it for quotes or a comment"),
            );
        }
        if hyphens == Hyphens::Yaml && text.ends_with(':') {
            self.check_line_below_first_key(text, place, first_column);
        }
        self.element(content, place, first_column)
    }

    /// YAML and TOON disagree on where the content of an item's first key starts, and a list in
    /// YAML's layout shows neither's indent for sure.
    fn check_line_below_first_key(&mut self, first: &str, place: Place, first_column: usize) {
        let is_header = first.ends_with("]:") || first.ends_with("}:");
        let is_disputed = |line: &Placed| {
            line.column <= first_column.max(place.column + self.step) && !is_item(line.text())
        };
        if let Some(line) =
            self.peek_below(place.column).filter(|line| !is_header && is_disputed(line))
        {
            self.note(
                NoticeKind::Indentation,
                false,
                line.span(),
                format_args!("this may belong to the key above, or stand beside it"),
            );
        }
    }

    /// Mends `- - a`, whose second hyphen is in the column of `place`.
    fn inner_yaml_list(&mut self, first: Span, place: Place) -> Result<()> {
        self.out.insert("[0]:", first.start);
        self.nested(first, |mender| {
            let outer = mender.list_column.replace(place.column);
            let item = Place { depth: place.depth + 1, ..place };
            mender.out.begin_line(item.depth);
            mender.at(Step::Element(0), |mender| mender.item(first, item, Hyphens::Yaml))?;
            mender.list_column = outer;
            mender.items_from(1, item.column, outer, item.depth, Hyphens::Yaml).map(drop)
        })
    }

    /// Mends what follows a hyphen at `place`. If it is an object, its first key counts as standing
    /// in `first_column`.
    fn element(&mut self, content: Span, place: Place, first_column: usize) -> Result<()> {
        let text = content.of(self.reply);
        if is_json(text)
            || foreign::has_json_comma(text)
            || text.starts_with('{') && self.is_entry(content) && !text.ends_with("}:")
        {
            return Err(foreign::json().at(content));
        }
        if let Some(below) = self.peek_below(place.column).filter(|_| is_block_sign(text)) {
            return Err(foreign::block_string("", text, &[below.text()]).at(content));
        }
        match Heading::parse(self.reply, content, self.spec)? {
            Some(heading) if heading.key.is_empty() => self.array(heading, place),
            _ if self.is_entry(content) => {
                self.nested(content, |mender| mender.object_item(content, place, first_column))
            }
            _ => {
                self.scalar(content);
                Ok(())
            }
        }
    }

    fn object_item(&mut self, first: Span, place: Place, first_column: usize) -> Result<()> {
        let depth = place.depth + 1;
        let toon_column = place.column + self.step;
        self.field(first, Place { column: first_column, depth })?;
        let Some(second) = self.peek_below(place.column) else { return Ok(()) };
        if second.column != place.column + HYPHEN_WIDTH && second.column != first_column {
            self.check_column(second, toon_column, false);
        }
        self.fields(Some(place.column), second.column, depth)
    }

    /// Mends the items without hyphens below a key or header, and counts them.
    pub(super) fn bare_items(&mut self, place: Place, heading: Option<Heading>) -> Result<usize> {
        let declared = heading.and_then(|heading| heading.count);
        let is_member = |mender: &Self, line: &Placed| {
            let is_flush =
                declared != Some(0) && !is_item(line.text()) && !mender.is_entry(line.span());
            line.column > place.column || is_flush && line.column == place.column
        };
        let Some(first) = self.peek().filter(|line| is_member(self, line)) else { return Ok(0) };
        if let Some(error) =
            self.other_syntax(heading.map_or("", |heading| heading.key.of(self.reply)))
        {
            return Err(error);
        }
        let is_alone = !self.lines.get(1).is_some_and(|line| is_member(self, line));
        if let Some(heading) = heading.filter(|_| is_alone) {
            if self.is_growing && self.lines.len() == 1 {
                self.take();
                return Ok(0);
            }
            let count = cells(self.reply, first.span(), heading.delimiter.byte()).count();
            if count > 1
                && declared.is_none_or(|declared| declared == count)
                && !is_plain_field(first.text())
            {
                self.note(
                    NoticeKind::List,
                    declared.is_some(),
                    first.span(),
                    format_args!("read values on the line below their header"),
                );
                self.take();
                return Ok(self.inline(first.span(), heading, place));
            }
        }
        let is_certain = declared.is_some() || first.column > place.column;
        self.note(
            NoticeKind::List,
            is_certain,
            first.span(),
            format_args!("read items without hyphens"),
        );

        let mut count = 0;
        while let Some(line) = self.peek().filter(|line| is_member(self, line)) {
            if line.column > first.column {
                return Err(self.too_deep(line, first.column));
            }
            self.take_element(line, count, declared.is_some());
            self.out.begin_line(place.depth + 1);
            self.out.insert("- ", line.span().start);
            let item = Place { column: line.column, depth: place.depth + 1 };
            self.at(Step::Element(count), |mender| mender.bare_item(line, item))?;
            count += 1;
        }
        Ok(count)
    }

    fn bare_item(&mut self, line: Placed<'de>, place: Place) -> Result<()> {
        let (text, span) = (line.text(), line.span());
        let content = span.from(span.end - without_bullet(text).len());
        if is_plain_field(text) && !text.starts_with('[') {
            self.note(
                NoticeKind::List,
                false,
                span,
                format_args!("guessed which fields make one item"),
            );
            return self.nested(span, |mender| mender.bare_object(line, place));
        }
        if content != span || !text.starts_with('"') && text.contains(',') {
            self.note(
                NoticeKind::List,
                false,
                span,
                format_args!("took the line for one item, without any bullet or number"),
            );
        }
        self.element(content, place, place.column + self.step)
    }

    /// Without hyphens, an object reaches to where its first key comes again.
    fn bare_object(&mut self, first: Placed<'de>, place: Place) -> Result<()> {
        let key_of = |line: &Placed<'de>| line.text().split([':', '[']).next();
        let depth = place.depth + 1;
        self.field(first.span(), Place { depth, ..place })?;
        while let Some(line) = self.peek().filter(|line| line.column >= place.column) {
            if key_of(&line) == key_of(&first) || !self.is_entry(line.span()) {
                break;
            }
            self.field_line(line, depth)?;
        }
        Ok(())
    }

    /// Mends a list whose `bracket` ends the line of its key.
    pub(super) fn json_list(&mut self, bracket: Span, place: Place) -> Result<()> {
        self.out.insert("[0]:", bracket.start);
        self.nested(bracket, |mender| mender.json_items(place).map(drop))
    }

    /// Mends one scalar a line up to a closing bracket, and counts them.
    pub(super) fn json_items(&mut self, place: Place) -> Result<usize> {
        let mut count = 0;
        while let Some(line) = self.peek() {
            self.take();
            if matches!(line.text(), "]" | "],") {
                self.note(
                    NoticeKind::List,
                    true,
                    line.span(),
                    format_args!("read a list in brackets"),
                );
                return Ok(count);
            }
            let item = line.span().until(line.span().end - usize::from(line.text().ends_with(',')));
            if is_json(line.text())
                || self.is_entry(item)
                || cells(self.reply, item, b',').count() != 1
            {
                return Err(foreign::json().at(line.span()));
            }
            self.out.begin_line(place.depth + 1);
            self.out.insert("- ", item.start);
            self.json_item(item);
            count += 1;
        }
        match self.previous.filter(|_| !self.is_growing) {
            Some(last) => Err(error!(UnexpectedEnd, "no `]` closes the list")
                .with_hint(foreign::NO_JSON)
                .at(last.span())),
            None => Ok(count),
        }
    }
}

/// `text` without what Markdown puts before an item, such as `* ` or `1. `.
fn without_bullet(text: &str) -> &str {
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after_number.len() < text.len() {
        after_number.strip_prefix(['.', ')'])
    } else {
        text.strip_prefix(['-', '*', '•'])
    };
    rest.filter(|rest| rest.starts_with(' ')).map_or(text, |rest| rest.trim_start_matches(' '))
}
