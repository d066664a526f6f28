//! Adds a YAML block string to the outline.
//!
//! `key: |` keeps the line breaks of the indented lines below it, and `key: >` joins those lines.

use alloc::string::String;
use alloc::vec::Vec;

use super::{Builder, Name, Value};
use crate::common::scan::Span;
use crate::toon::reply::account::{LineStatus, Repair};
use crate::toon::reply::lines::Line;

impl Builder<'_, '_> {
    /// Reads the following lines that are indented by more than `column`, and adds them as one string under
    /// `name`. Returns `false`, and adds nothing, if there are none. `sign` is the `|` or `>` that ends the
    /// line just read, together with any modifiers, as in `|-`.
    pub(super) fn block_string(&mut self, name: Name, sign: Span, column: usize) -> bool {
        let (table, layout) = (self.table, self.layout);
        let first = self.previous.map_or(0, |above| above.number + 1);
        // Comments and blank lines are part of a block string, but `self.lines` leaves them out. So this
        // reads `table`, which has every line of the reply.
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
        let text = if is_folded { folded(texts) } else { texts.collect::<Vec<_>>().join("\n") };

        // In YAML, `|+` keeps the final line feeds, and `|2` sets how much indentation to remove. Neither
        // is applied here, so the repair is reported as doubtful. It is also doubtful if a later line is
        // indented less than the first.
        let modifiers = self.text(sign)[1..].split(' ').next().unwrap_or_default();
        let is_certain = margins().next() == Some(margin) && matches!(modifiers, "" | "-");
        self.note(if is_certain { Repair::BlockString } else { Repair::UnevenBlockString }, sign);
        let whole = sign.until(table.lines[last].content.end);
        // A field that is indented too far becomes a line of the string.
        self.account.block_strings.push(whole);
        self.account.habits.has_yaml = true;
        self.leaf(name, whole, Value::Text(text));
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
