//! Builds the errors for a reply that cannot be read.
//!
//! The errors are meant to go back to the model. Each names the cause, and most have a hint that shows
//! the TOON to write.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::lines::{Kind, Line, LineTable, Role, is_block_sign};
use super::tokens::{is_literal, is_word, quoted_len};
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Excerpt, Locator, error};

/// The hint for data that is written as JSON.
pub const NO_JSON: &str = "TOON is not JSON: write one `key: value` a line with no braces or commas, \
    indent an object's fields below `key:`, and write arrays as `tags[2]: a,b` or as \
    `users[2]{name,age}:` with one indented row for each object";

/// The hint for a reply that ends in the middle of a row or string.
pub const CUT_OFF: &str = "the reply seems cut off: write it again in full, and shorter if need be";

#[cold]
pub fn json() -> Error {
    error!(Syntax, "the data is written as JSON").with_hint(NO_JSON)
}

#[cold]
pub fn list_for_object(is_json: bool) -> Error {
    error!(Data, "expected one object, found a list").with_hint_if(
        !is_json,
        "write each field as `key: value` on a line of its own, with no hyphen, and a list's \
         header on the line of its key, as in `key[2]:`",
    )
}

/// The error for a partial reply that does not have enough data for the target type yet.
#[cold]
pub fn too_early(prefix: &str) -> Error {
    let end = Span::new(prefix.len(), prefix.len());
    error!(UnexpectedEnd, "the reply does not have enough data yet").at(end)
}

#[cold]
pub fn unfinished_reasoning(reply: &str, opener: Span) -> Error {
    let tag = Excerpt(opener.of(reply));
    error!(
        UnexpectedEnd,
        "the reply ended while reasoning, and has no answer: `{tag}` is never closed"
    )
    .with_hint(format!("keep the reasoning short, close `{tag}`, and then write the answer"))
    .at(opener)
}

/// The error for data that starts on the line of the opening fence marker.
#[cold]
pub fn data_in_label(opener: Span) -> Error {
    error!(Syntax, "the data must start on the line after its fence").at(opener)
}

const WRITE_TOON: &str = "write the answer as TOON, in a code fence labelled `toon`";

/// The error for a reply without TOON. It says so if the reply has JSON or a Markdown table instead.
/// `lines` are the lines with content, without reasoning and tags.
#[cold]
pub fn no_data(table: &LineTable, lines: &[Line]) -> Error {
    let error = match (0..lines.len()).find_map(|at| other_syntax(table, "", lines[at..].iter())) {
        Some(other) => error!(NoDataInReply, "the reply has no TOON data: {}", other.message())
            .with_hint(String::from(other.hint().unwrap_or_default())),
        None => error!(NoDataInReply, "the reply has no TOON data").with_hint(WRITE_TOON),
    };
    error.at(table.lines.first().map_or(Span::default(), |line| line.content))
}

#[cold]
pub fn only_prose(reply: &str, line: Span) -> Error {
    error!(NoDataInReply, "the reply has no TOON data, only {:?}", Excerpt(line.of(reply)))
        .with_hint(WRITE_TOON)
        .at(line)
}

/// The error for a reply with two different blocks of data, which begin at `starts`.
///
/// Text between the blocks either separates two attempts at the answer, or is the rest of a string in
/// the first block. Each case has its own message.
#[cold]
pub fn two_blocks(
    table: &LineTable,
    [first, second]: [&Range<usize>; 2],
    starts: [Span; 2],
) -> Error {
    let content = |block: Range<usize>| table.lines[block].iter().filter(|line| line.has_content());
    let next_key = content(second.clone()).next().and_then(|line| table.key(line));
    let is_repeated = content(first.clone()).any(|line| table.key(line) == next_key);
    let between = content(first.end..second.start)
        .next()
        .filter(|line| !matches!(line.kind, Kind::Tag | Kind::Fence));
    let above = content(first.clone()).next_back().filter(|_| !is_repeated);
    if let Some((run_on, between)) =
        above.zip(between).and_then(|(above, below)| Some((run_on(table, above, below)?, below)))
    {
        return error!(AmbiguousReply, "ambiguous reply: text interrupts the data")
            .with_hint(format!("if {}, {}", run_on.message(), run_on.hint().unwrap_or_default()))
            .at(between.content);
    }
    let line = Locator::new(table.reply).locate(starts[0].start).line;
    error!(AmbiguousReply, "ambiguous reply: a second block of data follows the one on line {line}")
        .with_hint("reply with exactly one block")
        .at(starts[1])
}

/// The error for JSON or a Markdown table, if `lines` start with either. `key` is the key above the
/// lines, which the hint shows, and is empty if there is none.
pub fn other_syntax<'a>(
    table: &LineTable,
    key: &str,
    mut lines: impl Iterator<Item = &'a Line>,
) -> Option<Error> {
    let first = lines.next()?;
    let has_bars = |line: &&Line| table.text(line.content).contains('|');
    // A rule is the line below a Markdown table's column names: `|---|---|`.
    let is_rule = |rule: &str| rule.contains("--") && rule.chars().all(|c| "|-: ".contains(c));
    if matches!(first.kind, Kind::Json) {
        return Some(json().at(first.content));
    }
    lines
        .next()
        .filter(|rule| is_rule(table.text(rule.content)) && has_bars(rule) && has_bars(&first))?;
    let rows: Vec<_> = lines.take_while(has_bars).collect();
    let cells = |line: &Line| {
        table
            .text(line.content)
            .trim_matches('|')
            .split('|')
            .map(str::trim)
            .collect::<Vec<_>>()
            .join(",")
    };
    let example = rows.first().map(|row| format!(", as `  {}`", Excerpt(&cells(row))));
    let hint = format!(
        "write the header `{}[{}]{{{}}}:`, and below it one indented line for each row{}",
        Excerpt(key),
        rows.len(),
        Excerpt(&cells(first)),
        example.unwrap_or_default(),
    );
    Some(
        error!(Syntax, "the data is written as a Markdown table").with_hint(hint).at(first.content),
    )
}

/// The key and value of a line that ends in a string which the next line could continue. Such a string
/// is unquoted or lacks its closing quote. The key is empty if the line has none.
pub fn open_string<'de>(table: &LineTable<'de>, line: &Line) -> Option<(&'de str, &'de str)> {
    let (key, value) = match line.kind {
        Kind::Field(field) => (table.text(field.key), table.text(field.value)),
        Kind::Text => ("", table.text(line.body)),
        _ => return None,
    };
    let is_open = quoted_len(value).is_none() && !is_literal(value) && !matches!(value, "" | "[]");
    is_open.then_some((key, value))
}

/// The error for a string in the line `above` that continues in the line `below`, or `None` if `above`
/// does not end in a string that could continue. Lines that look like `key = value`, JSON or a YAML
/// block string get a message of their own.
#[cold]
pub fn run_on(table: &LineTable, above: &Line, below: &Line) -> Option<Error> {
    let (key, value) = open_string(table, above)?;
    let rest = table.text(below.content);
    if rest.split_once('=').is_some_and(|(key, _)| is_word(key.trim_end())) {
        return Some(
            error!(MissingColon, "missing colon after key").with_hint("write `:` in place of `=`"),
        );
    }
    if value.starts_with('[') && value.ends_with(['[', ',']) {
        return Some(json());
    }
    if is_block_sign(value) {
        let sign = Excerpt(value);
        let error =
            error!(Syntax, "the lines of the YAML block string after `{sign}` are not indented");
        return Some(error.with_hint(on_one_line(key, &[rest])));
    }
    let hint = on_one_line(key, &[value.trim_start_matches('"'), rest.trim_end_matches('"')]);
    Some(error!(Syntax, "a string runs over several lines").with_hint(hint))
}

/// The error for lines of text below `key:` when the target type does not want an array there.
#[cold]
pub fn text_below_key(key: &str, lines: &[&str]) -> Error {
    let hint = format!(
        "{}, or give a list a header such as `{}[2]:`",
        on_one_line(key, lines),
        Excerpt(key)
    );
    error!(Syntax, "text stands on the lines below its key").with_hint(hint)
}

/// The hint that shows `lines` as one quoted string: `key: "first\nsecond"`.
fn on_one_line(key: &str, lines: &[&str]) -> String {
    let escaped =
        |line: &&str| format!("{}", Excerpt(line)).replace('\\', "\\\\").replace('"', "\\\"");
    let string = lines.iter().map(escaped).collect::<Vec<_>>().join("\\n");
    let key = if key.is_empty() { String::new() } else { format!("{}: ", Excerpt(key)) };
    format!("put it in quotes on one line, with `\\n` for each line break: `{key}\"{string}\"`")
}

/// Replaces `error` with a clearer one if `lines` hold a template's placeholder, such as `<string>`.
///
/// A template is not well-formed TOON. So when a model echoes one, the first error is only a symptom.
#[cold]
pub fn prefer_placeholder_error(error: Error, table: &LineTable, lines: Range<usize>) -> Error {
    use ErrorKind::{InvalidEscape, UnexpectedEnd, UnterminatedString};
    if matches!(error.kind(), UnexpectedEnd | UnterminatedString | InvalidEscape) {
        return error;
    }
    // Whether a placeholder in `lines` is a whole key, cell or value, and not part of a longer text.
    let stands_alone = |token: Span, next: usize| {
        let at = table.lines.partition_point(|line| line.whole.end < token.end);
        let line = &table.lines[at];
        let is_in_value = line.role == Role::Free
            && line
                .field()
                .is_some_and(|field| field.value.start < token.start && field.header.is_none());
        let is_first = token.start == line.body.start
            || table.reply[..token.start].trim_end_matches(' ').ends_with([':', ',', '|', '\t']);
        let is_last =
            next >= line.content.end || table.reply[next..].starts_with([':', ',', '|', '\t', '[']);
        lines.contains(&at) && line.has_content() && !is_in_value && is_first && is_last
    };
    let mut placeholders =
        table.marks.iter().filter(|mark| mark.is_placeholder && mark.quotes_before % 2 == 0);
    match placeholders.find(|mark| stands_alone(mark.span, mark.next)) {
        Some(mark) => {
            let text = Excerpt(table.text(mark.span));
            error!(Data, "`{text}` is a placeholder of the template: write a value in its place")
                .at(mark.span)
        }
        None => error,
    }
}
