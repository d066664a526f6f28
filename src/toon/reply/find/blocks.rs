//! Tells data from prose where no fence does.
//!
//! It takes a stretch of lines without markup, and gives the blocks of data in it. A line that it
//! leaves out is not yet known to be harmless: `account::prose` judges that.

use core::ops::Range;

use crate::toon::reply::lines::{Header, Kind, Line, LineTable, Look, Role, is_remark};

/// Each block of data among the lines `within`.
pub fn blocks(table: &LineTable, mut within: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    core::iter::from_fn(move || {
        let block = next_block(table, &table.lines[within.clone()])?;
        let block = within.start + block.start..within.start + block.end;
        within.start = block.end;
        Some(block)
    })
}

/// Whether a writer could have written all of these lines. Then even `Result:` is data.
pub fn is_written(table: &LineTable, lines: Range<usize>) -> bool {
    let lines = &table.lines[lines];
    // A template and a grammar ask for `[N]`.
    let is_misspelt = |header: Header| {
        let brackets = table.text(header.span.from(header.key.end));
        !header.is_valid && !brackets.starts_with("[N") && !brackets.starts_with("[#N")
    };
    let is_written = |line: &Line| match line.is_item {
        _ if line.role == Role::Row => true,
        _ if table.header(line).is_some_and(is_misspelt) => false,
        true => line.margin() > 0,
        false => line.is_regular_entry() && line.content.start - line.whole.start == line.margin(),
    };
    lines.first().is_some_and(|first| first.margin() == 0) && lines.iter().all(is_written)
}

/// Whether a line such as `Full Name: Ada` or `Note: It is so.` has a value.
pub fn is_loose_field(line: &Line) -> bool {
    matches!(line.look, Look::Label | Look::LooseField) && !is_bare_label(line)
}

fn is_bare_label(line: &Line) -> bool {
    line.field().is_some_and(|field| field.value.is_empty())
}

fn next_block(table: &LineTable, lines: &[Line]) -> Option<Range<usize>> {
    let is_data = |at: usize| lines[at].has_content() && lines[at].look == Look::Data;
    let first = (0..lines.len()).find(|&at| is_data(at) || opens_block(&lines[at..]))?;
    let margin = lines[first].margin();
    let is_sibling = |line: &&Line| {
        line.margin() == margin
            && if lines[first].is_item { line.is_item } else { is_loose_field(line) }
    };
    let start = first - lines[..first].iter().rev().take_while(is_sibling).count();

    let mut end = first + 1;
    for (at, line) in lines.iter().enumerate().skip(end) {
        let (is_adjacent, previous) = (at == end, &lines[end - 1]);
        let expects_content = is_bare_label(previous)
            || table.header(previous).is_some_and(|header| header.values.is_empty());
        let belongs = match line.look {
            _ if line.is_blank()
                || matches!(line.kind, Kind::Comment) && line.role != Role::InString =>
            {
                continue;
            }
            _ if line.margin() > margin || line.role != Role::Free => true,
            // A row too many is better counted than dropped.
            _ if is_adjacent
                && previous.role == Role::UnindentedRow
                && !is_remark(table.text(line.content)) =>
            {
                true
            }
            Look::Data | Look::LooseField => true,
            Look::Label => is_adjacent || opens_block(&lines[at..]),
            Look::Bullet => is_adjacent || expects_content || previous.is_item,
            Look::Fragment => is_adjacent || expects_content,
            Look::Sentence => false,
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
