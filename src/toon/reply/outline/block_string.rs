//! Adds a YAML block string to the outline as one string.
//!
//! `key: |` keeps the line breaks of the indented lines below it, and `key: >` joins those lines.

use alloc::string::String;

use super::{Builder, Name, Value};
use crate::common::scan::Span;
use crate::toon::reply::account::{LineStatus, Repair};
use crate::toon::reply::lines::Line;

impl Builder<'_, '_> {
    /// Adds the lines to the right of `column` as one string, and returns whether there are any.
    /// `sign` is the `|` or `>` at the end of the line that was taken last.
    pub(super) fn block_string(&mut self, name: Name, sign: Span, column: usize) -> bool {
        let (table, layout) = (self.table, self.layout);
        let first = self.previous.map_or(0, |above| above.number + 1);
        // `self.lines` has no comments or blank lines. Both are text here, so this reads the line table.
        let is_inside = |&at: &usize| {
            self.account.is_pending(at)
                && (table.lines[at].is_blank() || layout.column(&table.lines[at]) > column)
        };
        let inside = (first..self.data.lines.end).take_while(is_inside);
        let Some(last) = inside.filter(|&at| !table.lines[at].is_blank()).last() else {
            return false;
        };
        while self.peek().is_some_and(|line| line.number <= last) {
            self.take_verbatim();
        }
        self.account.record_lines(first..last + 1, LineStatus::Value);

        let lines = &table.lines[first..=last];
        let margins = || lines.iter().filter(|line| !line.is_blank()).map(Line::margin);
        let margin = margins().min().unwrap_or(0);
        let texts = lines.iter().map(|line| without_margin(table.text(line.whole), margin));
        let is_folded = self.text(sign).starts_with('>');
        let text =
            if is_folded { folded(texts) } else { alloc::vec::Vec::from_iter(texts).join("\n") };

        // `|+` asks for the final line feeds, and `|2` for a margin of its own.
        let modifiers = self.text(sign)[1..].split(' ').next().unwrap_or_default();
        let is_even = margins().next() == Some(margin) && matches!(modifiers, "" | "-");
        self.note(if is_even { Repair::BlockString } else { Repair::UnevenBlockString }, sign);
        self.leaf(name, sign.until(table.lines[last].content.end), Value::Text(text));
        true
    }
}

fn without_margin(line: &str, margin: usize) -> &str {
    line.char_indices().nth(margin).map_or("", |(at, _)| &line[at..])
}

/// Joins lines with spaces, as YAML's `>` does. An empty line becomes a line break, and an indented line
/// keeps the line breaks around it.
fn folded<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut empty_lines, mut above) = (String::new(), 0, None::<&str>);
    for line in lines {
        if line.is_empty() {
            empty_lines += 1;
            continue;
        }
        let is_indented = |line: &str| line.starts_with([' ', '\t']);
        match above {
            Some(above) if is_indented(above) || is_indented(line) => text.push('\n'),
            Some(_) if empty_lines == 0 => text.push(' '),
            _ => {}
        }
        text.extend(core::iter::repeat_n('\n', core::mem::take(&mut empty_lines)));
        text.push_str(line);
        above = Some(line);
    }
    text
}
