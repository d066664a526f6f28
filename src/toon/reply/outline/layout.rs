//! Works out how the data is indented, and gives each of its lines a column.
//!
//! It takes the data's lines, which may share a margin, use tabs or have any indent width. It gives the
//! [`Layout`] and the lines with their columns, and notes each such slip as a repair.

use alloc::vec::Vec;
use core::ops::Deref;

use crate::common::scan::Span;
use crate::toon::reply::account::{Account, Repair};
use crate::toon::reply::find::Data;
use crate::toon::reply::lines::{Kind, Line, LineTable, Role};

/// A line of the data that is neither blank nor a comment, with its column.
#[derive(Clone, Copy)]
pub struct PlacedLine<'a> {
    pub line: &'a Line,
    /// Its number in the line table.
    pub number: usize,
    /// The width of its indentation, without the margin that all lines share.
    pub column: usize,
}

impl Deref for PlacedLine<'_> {
    type Target = Line;

    fn deref(&self) -> &Line {
        self.line
    }
}

/// How the data is indented.
#[derive(Clone, Copy)]
pub struct Layout {
    /// The spaces and tabs that all lines share.
    spaces: usize,
    tabs: usize,
    /// The width of one level of indentation. A tab counts as one level.
    pub step: usize,
}

impl Layout {
    pub fn column(self, line: &Line) -> usize {
        line.spaces.saturating_sub(self.spaces) + line.tabs.saturating_sub(self.tabs) * self.step
    }
}

/// Gives the layout of `data` and its lines with content. `indent` is the width of a level that the
/// options ask for.
pub fn place<'a>(
    table: &'a LineTable,
    data: &Data,
    indent: usize,
    account: &mut Account,
) -> (Layout, Vec<PlacedLine<'a>>) {
    let numbers = data
        .lines
        .clone()
        .filter(|&number| table.lines[number].has_content() && account.is_pending(number));
    let mut lines: Vec<_> = numbers
        .map(|number| PlacedLine { line: &table.lines[number], number, column: 0 })
        .collect();

    // The lines of a block string may be indented in any way.
    let structure = || lines.iter().filter(|line| line.role != Role::InString);
    let spaces = structure().map(|line| line.spaces).min().unwrap_or(0);
    let tabs = structure().map(|line| line.tabs).min().unwrap_or(0);
    let step = common_step(structure().skip(1).map(|line| line.spaces - spaces)).unwrap_or(indent);
    let layout = Layout { spaces, tabs, step };

    let first_line = lines.first().map_or(Span::default(), |first| first.whole);
    if let margin @ 1.. = spaces + tabs {
        account.note(Repair::Margin(margin), first_line);
    }
    if step != indent {
        account.note(Repair::Indentation, first_line);
    }
    if let Some(line) = structure().find(|line| line.tabs > tabs) {
        let is_unmixed = structure().all(|line| line.spaces == spaces);
        account.note(
            if is_unmixed { Repair::Indentation } else { Repair::UnclearIndentation },
            line.content,
        );
    }
    for line in &mut lines {
        line.column = layout.column(line);
    }
    let second_column = lines.get(1).map(|second| second.column);
    if let Some(first) = lines.first_mut().filter(|first| first.column > 0) {
        // A model's first token often has a space before it.
        let is_one_space = first.column == 1 && second_column != Some(1);
        account.note(
            if is_one_space { Repair::Indentation } else { Repair::UnclearIndentation },
            first.content,
        );
        first.column = 0;
    }
    (layout, lines)
}

/// The width of one level: the greatest common divisor of the indentation `widths`. If that is 1, some
/// lines are uneven, and the smallest width is used. `None` if no line is indented.
fn common_step(widths: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    let widths = widths.filter(|&width| width > 0);
    match widths.clone().reduce(greatest_common_divisor)? {
        1 => widths.min(),
        step => Some(step),
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// Notes any invisible characters before a line's body. Before a key or hyphen they are surely no
/// data, but a bare value may start with one.
pub fn note_invisible(table: &LineTable, line: &Line, account: &mut Account) {
    let before = line.whole.until(line.body.start);
    if let Some(at) = table.text(before).find(|c: char| !c.is_ascii()) {
        let is_syntax = line.is_item || !matches!(line.kind, Kind::Text);
        let repair =
            if is_syntax { Repair::InvisibleBeforeSyntax } else { Repair::InvisibleBeforeValue };
        account.note(repair, before.from(before.start + at));
    }
}
