//! Tells data from prose in a reply whose data is not in a code fence.
//!
//! It takes a run of lines without markup, and gives the blocks of data in it. Whether the lines that it
//! leaves out are safe to drop is decided later, in `account::dropped`.

use core::ops::Range;

use super::Syntax;
use crate::toon::reply::lines::{Header, KeyStyle, Line, LineTable, Look, Role};

/// Each block of data among the lines `within`.
pub fn blocks(
    table: &LineTable,
    mut within: Range<usize>,
    syntax: Syntax,
) -> impl Iterator<Item = Range<usize>> {
    core::iter::from_fn(move || {
        let block = next_block(table, &table.lines[within.clone()], syntax)?;
        let block = within.start + block.start..within.start + block.end;
        within.start = block.end;
        Some(block)
    })
}

/// Whether a writer could have written all of these lines. Then even `Result:` is data.
pub fn is_writer_output(table: &LineTable, lines: Range<usize>) -> bool {
    let lines = &table.lines[lines];
    // Our templates and grammars ask the model to write `[N]`, so that is not a misspelling.
    let is_misspelt = |header: Header| {
        let brackets = table.text(header.span.from(header.key.end));
        !header.is_valid && !brackets.starts_with("[N") && !brackets.starts_with("[#N")
    };
    let is_writer_output = |line: &Line| {
        if line.role == Role::Row {
            return true;
        }
        if table.header(line).is_some_and(is_misspelt) {
            return false;
        }
        if line.is_item {
            return line.margin() > 0;
        }
        line.is_regular_entry() && line.content.start - line.whole.start == line.margin()
    };
    lines.first().is_some_and(|first| first.margin() == 0) && lines.iter().all(is_writer_output)
}

/// Whether a line such as `Full Name: Ada` or `Note: It is so.` has a value.
pub fn is_loose_field(line: &Line) -> bool {
    matches!(line.look, Look::Label | Look::LooseField) && !is_bare_label(line)
}

/// Whether a line is a key with no value, such as `Result:`.
fn is_bare_label(line: &Line) -> bool {
    line.field().is_some_and(|field| field.value.is_empty())
}

/// The first block of data in `lines`. It grows in both directions from the first line that reads like
/// data, for as long as the lines fit in with it.
#[cfg_attr(not(feature = "jsonschema"), allow(unused_variables))]
fn next_block(table: &LineTable, lines: &[Line], syntax: Syntax) -> Option<Range<usize>> {
    let is_data = |at: usize| lines[at].has_content() && lines[at].look == Look::Data;
    let first = (0..lines.len()).find(|&at| is_data(at) || opens_block(&lines[at..]))?;
    #[cfg(feature = "jsonschema")]
    if let Some(count) = super::json::lines_of_json(table, &lines[first..], syntax) {
        return Some(first..first + count);
    }
    let margin = lines[first].margin();
    // Where the data's own keys have capitals, a blank line does not set a label apart from it.
    let has_capitals =
        lines[first].field().is_some_and(|field| field.style == KeyStyle::Capitalised);
    let is_sibling = |line: &Line| {
        line.margin() == margin
            && if lines[first].is_item { line.is_item } else { is_loose_field(line) }
    };
    let above = (0..first).rev().filter(|&at| !(has_capitals && lines[at].is_blank()));
    let start = above.take_while(|&at| is_sibling(&lines[at])).last().unwrap_or(first);

    let is_data_below = |at: usize| lines.get(at + 1).is_some_and(Line::is_surely_data);
    let mut end = first + 1;
    for (at, line) in lines.iter().enumerate().skip(end) {
        if line.is_blank() || !line.has_content() && line.role != Role::InString {
            continue;
        }
        let (is_adjacent, previous) = (at == end, &lines[end - 1]);
        let expects_content = is_bare_label(previous)
            || table.header(previous).is_some_and(|header| header.values.is_empty());
        let belongs = line.margin() > margin
            || line.role != Role::Free
            || match line.look {
                Look::Data | Look::LooseField => true,
                Look::Label => {
                    is_adjacent
                        || has_capitals && is_loose_field(line)
                        || opens_block(&lines[at..])
                        || is_data_below(at)
                }
                Look::Bullet => is_adjacent || expects_content || previous.is_item,
                Look::Fragment => is_adjacent || expects_content,
                Look::Name => expects_content || is_adjacent && previous.look == Look::Name,
                Look::Prose => false,
            };
        if !belongs {
            break;
        }
        end = at + 1;
    }
    Some(start..end)
}

/// Whether the first line is a key such as `Home Address:` with something indented right below it.
fn opens_block(lines: &[Line]) -> bool {
    matches!(lines, [key, child, ..] if matches!(key.look, Look::Label | Look::LooseField)
        && is_bare_label(key)
        && !child.is_blank()
        && child.margin() > key.margin())
}
