//! What we write, as a model would send it back.

use std::cell::Cell;

use notations::toon::{self, Delimiter, Spec};
use notations::{ErrorKind, Result};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{TestError, TestRunner};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{config, generate};
use crate::invariants::is_part_of;
use crate::support::same_meaning;

const SURROUNDINGS: &[(&str, &str)] = &[
    ("", ""),
    ("", "\n"),
    ("```toon\n", "\n```"),
    ("Here you go:\n\n~~~\n", "\n~~~\nAnything else?"),
    ("<think>\n```toon\na: draft\n```\n</think>\n\n", ""),
    ("<think>Hmm.</think>", ""),
    ("I have to think.\n</think>\n", ""),
    ("<thinking>\na: draft\n</thinking>\n```toon\n", "\n```\n<|im_end|>"),
    ("<answer>\n", "\n</answer>"),
];

const MARKUP: &[&str] = &[
    "<think>",
    "</think>",
    "<answer>",
    "</answer>",
    "```",
    " ```toon",
    "~~~",
    "True",
    "None",
    "Yes.",
    "It is so.",
    " # ",
    " ",
    "\u{200b}",
    "\u{a0}",
    "|",
    ">",
    "|---|",
    "'",
    "“",
    ",",
    "a",
    "1",
    "* ",
    "1. ",
];

fn text() -> BoxedStrategy<String> {
    let markup = prop::collection::vec(select(MARKUP), 1..4).prop_map(|pieces| pieces.concat());
    prop_oneof![markup, generate::text()].boxed()
}

/// Any object or array that is not empty, with some of its strings and keys made of markup.
fn untyped() -> impl Strategy<Value = Value> {
    fn mark_up(value: Value, texts: &mut impl Iterator<Item = String>) -> Value {
        match value {
            Value::String(_) => texts.next().into(),
            Value::Array(elements) => {
                elements.into_iter().map(|value| mark_up(value, texts)).collect()
            }
            Value::Object(entries) => {
                let key = |key: String| if key == "a" { "Note".into() } else { key };
                entries
                    .into_iter()
                    .map(|(name, value)| (key(name), mark_up(value, texts)))
                    .collect()
            }
            other => other,
        }
    }
    (generate::container(generate::any_number()), prop::collection::vec(text(), 1..9))
        .prop_map(|(value, texts)| mark_up(value, &mut texts.into_iter().cycle()))
        .prop_filter("empty", |value| *value != json!([]) && *value != json!({}))
}

#[derive(Serialize, Deserialize, Clone, Debug)]
struct Plan {
    title: String,
    is_done: bool,
    score: Option<i32>,
    tags: Vec<String>,
    rows: Vec<Row>,
    parts: Vec<Plan>,
}

#[derive(Serialize, Deserialize, Clone, Debug)]
struct Row {
    name: String,
    size: Option<u8>,
    note: Option<String>,
}

fn plan() -> impl Strategy<Value = Plan> {
    use prop::collection::vec;

    let row = (text(), any::<Option<u8>>(), prop::option::of(text()));
    let row = row.prop_map(|(name, size, note)| Row { name, size, note });
    let leaf = (text(), any::<(bool, Option<i32>)>(), vec(text(), 0..3), vec(row, 0..3)).prop_map(
        |(title, (is_done, score), tags, rows)| Plan {
            title,
            is_done,
            score,
            tags,
            rows,
            parts: Vec::new(),
        },
    );
    let leaf = leaf.boxed();
    leaf.clone().prop_recursive(2, 5, 2, move |inner| {
        (leaf.clone(), vec(inner, 1..3)).prop_map(|(plan, parts)| Plan { parts, ..plan })
    })
}

#[derive(Clone, Copy, Debug)]
struct Layout {
    spec: Spec,
    delimiter: Delimiter,
    indent: usize,
}

fn layout() -> impl Strategy<Value = Layout> {
    let specs = select(&[Spec::V4_4, Spec::V4_4, Spec::V3_0, Spec::V1_1][..]);
    let delimiters = select(&[Delimiter::Comma, Delimiter::Tab, Delimiter::Pipe][..]);
    (specs, delimiters, select(&[1, 2, 2, 3, 4, 8][..]))
        .prop_map(|(spec, delimiter, indent)| Layout { spec, delimiter, indent })
}

impl Layout {
    fn write(self, value: &impl Serialize) -> String {
        let options = toon::WriteOptions::new().spec(self.spec).delimiter(self.delimiter);
        options.indent(self.indent).to_string(value).unwrap()
    }

    /// The value as JSON, and whether it is certain.
    fn read<T: DeserializeOwned + Serialize>(
        self,
        reply: &str,
        is_partial: bool,
    ) -> Result<(Value, bool)> {
        let options = toon::ReadOptions::new().spec(self.spec);
        let read: toon::Reply<T> =
            if is_partial { options.from_partial_reply(reply) } else { options.from_reply(reply) }?;
        Ok((json!(read.value), read.is_certain()))
    }
}

#[derive(Clone, Copy, Debug)]
enum Slip {
    Count(&'static str),
    NoBrackets,
    HeaderBelowKey,
    NoListHeader,
    FlushContent,
    RowsBehindHyphens,
    QuotedRows,
    NoHyphens,
    JsonList,
    ZeroWidthSpace,
    NoBreakSpaces,
    CommentAfterQuote,
    /// From here on they need a typed target.
    Scalar(&'static str, &'static str, &'static str),
    JsonListWithoutHeader,
}

const UNTYPED_SLIPS: &[Slip] = &[
    Slip::Count(""),
    Slip::Count("N"),
    Slip::NoBrackets,
    Slip::HeaderBelowKey,
    Slip::NoListHeader,
    Slip::FlushContent,
    Slip::RowsBehindHyphens,
    Slip::QuotedRows,
    Slip::NoHyphens,
    Slip::JsonList,
    Slip::ZeroWidthSpace,
    Slip::NoBreakSpaces,
    Slip::CommentAfterQuote,
];

const TYPED_SLIPS: &[Slip] = &[
    Slip::Scalar("is_done", "true", "True"),
    Slip::Scalar("score", "null", "None"),
    Slip::Scalar("score", "", "  # a guess"),
    Slip::JsonListWithoutHeader,
];

/// A line that a writer wrote, in its parts.
struct Parts<'a> {
    margin: &'a str,
    hyphen: &'a str,
    key: &'a str,
    /// From the colon or bracket on.
    rest: &'a str,
}

impl<'a> Parts<'a> {
    fn of(line: &'a str) -> Self {
        let (margin, content) = line.split_at(line.len() - line.trim_start_matches(' ').len());
        let (hyphen, entry) = content.split_at(if content.starts_with("- ") { 2 } else { 0 });
        let (mut is_quoted, mut is_escaped) = (false, false);
        let key_end = entry.find(|c| {
            is_quoted ^= c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            !is_quoted && (c == ':' || c == '[')
        });
        let (key, rest) = entry.split_at(key_end.unwrap_or(entry.len()));
        Self { margin, hyphen, key, rest }
    }
}

impl Slip {
    /// The text with this slip on the line at `index` and those below it, if it can be made there.
    fn apply(self, text: &str, index: usize, indent: usize) -> Option<String> {
        let mut lines: Vec<_> = text.split('\n').map(String::from).collect();
        let line = lines[index].clone();
        let Parts { margin, hyphen, key, rest } = Parts::of(&line);
        let own_width = margin.len() + if hyphen.is_empty() || key.is_empty() { 0 } else { indent };
        let is_below = |line: &&mut String| Parts::of(line).margin.len() > own_width;
        let header = rest.strip_prefix('[').filter(|_| rest != "[]");
        let after_count =
            header.map(|header| header.trim_start_matches(|c: char| c.is_ascii_digit()));
        let tail = after_count.and_then(|after| Some(after.split_once(']')?.1));
        let is_plain_table =
            tail.is_some_and(|tail| tail.starts_with('{')) && !after_count?.starts_with(':');
        let inline = tail
            .and_then(|tail| tail.strip_prefix(": "))
            .filter(|_| after_count.is_some_and(|after| after.starts_with(']')));

        let (head, below) = lines[index..].split_first_mut()?;
        let below = below.iter_mut().take_while(is_below);
        let change_content = |line: &mut String, change: &dyn Fn(&str) -> String| {
            let margin = Parts::of(line).margin.len();
            *line = format!("{}{}", &line[..margin], change(&line[margin..]));
        };
        let start = format!("{margin}{hyphen}{key}");
        match self {
            Self::Count(count) => *head = format!("{start}[{count}{}", after_count?),
            Self::NoBrackets if is_plain_table && tail?.contains([',', '|', '\t']) => {
                *head = format!("{start}{}", tail?)
            }
            Self::HeaderBelowKey if !key.is_empty() => {
                *head = format!("{start}:\n{}[{}", " ".repeat(own_width + indent), header?);
                below.for_each(|line| line.insert_str(0, &" ".repeat(indent)));
            }
            Self::NoListHeader
                if tail == Some(":") && !key.is_empty() && !rest.starts_with("[0") =>
            {
                *head = format!("{start}:")
            }
            Self::FlushContent if tail.is_some() => {
                below.for_each(|line| drop(line.drain(..indent)))
            }
            Self::RowsBehindHyphens if is_plain_table => {
                below.for_each(|line| change_content(line, &|row| format!("- {row}")))
            }
            // With one column, a row in quotes is a string that a writer could have written.
            Self::QuotedRows
                if is_plain_table && tail?.contains([',', '|', '\t']) && !tail?.contains('"') =>
            {
                below.for_each(|line| change_content(line, &|row| json!(row).to_string()));
            }
            Self::NoHyphens if tail == Some(":") => {
                let items = below.filter(|line| Parts::of(line).margin.len() == own_width + indent);
                items.for_each(|line| {
                    change_content(line, &|item| item[1..].trim_start_matches(' ').into())
                });
            }
            Self::JsonList => {
                *head = format!("{}[{}]", &line[..line.len() - inline?.len()], inline?)
            }
            Self::JsonListWithoutHeader => *head = format!("{start}: [{}]", inline?),
            Self::ZeroWidthSpace if !rest.is_empty() && !key.is_empty() => {
                *head = format!("{margin}{hyphen}\u{200b}{key}{rest}")
            }
            Self::NoBreakSpaces => below.for_each(|line| {
                let margin = Parts::of(line).margin.len();
                line.replace_range(..margin, &"\u{a0}".repeat(margin));
            }),
            Self::CommentAfterQuote if line.ends_with('"') => head.push_str("  # a guess"),
            Self::Scalar(name, old, new) if key == name => {
                *head = format!("{}{new}", line.strip_suffix(old)?)
            }
            _ => return None,
        }
        Some(lines.join("\n")).filter(|slipped| slipped != text)
    }
}

/// The text with each of `slips` in each place where it can be made.
fn slipped(text: &str, slips: &[Slip], indent: usize) -> Vec<String> {
    const MAX_LINES: usize = 24;
    let lines = 0..text.split('\n').count().min(MAX_LINES);
    lines
        .flat_map(|line| slips.iter().filter_map(move |slip| slip.apply(text, line, indent)))
        .collect()
}

fn check_written<T: DeserializeOwned + Serialize>(value: &T, layout: Layout) {
    let text = layout.write(value);
    for (before, after) in SURROUNDINGS {
        let reply = format!("{before}{text}{after}");
        let read = toon::ReadOptions::new().spec(layout.spec).from_reply::<T>(&reply);
        let read = read.unwrap_or_else(|error| panic!("{reply:?}: {error}"));
        // A writer leaves a curly quote bare, and rule 4 doubts one without its partner.
        let has_lone_curly_quote = |repair: &notations::Notice| {
            repair.message().contains("curly")
                && reply[repair.span()].matches(['“', '”', '„']).count() % 2 == 1
        };
        let is_certain =
            read.repairs.iter().all(|repair| repair.is_certain() || has_lone_curly_quote(repair));
        let gave = json!(read.value);
        assert!(
            same_meaning(&gave, &json!(value)) && is_certain,
            "{reply:?} gave {gave} {:?}",
            read.repairs
        );
    }
}

fn check_slips<T: DeserializeOwned + Serialize>(
    value: &T,
    layout: Layout,
    slips: &[Slip],
    (before, after): (&str, &str),
) {
    for text in slipped(&layout.write(value), slips, layout.indent) {
        let reply = format!("{before}{text}{after}");
        if let Ok((read, true)) = layout.read::<T>(&reply, false) {
            assert!(same_meaning(&read, &json!(value)), "{reply:?} gave {read}");
        }
    }
}

fn check_prefixes<T: DeserializeOwned + Serialize>(reply: &str, layout: Layout) {
    let (whole, _) = layout.read::<T>(reply, false).unwrap();
    let mut last = None;
    // Only the last line feed counts, so a few ends in each line stand for all.
    let is_tried = |&end: &usize| {
        reply.is_char_boundary(end)
            && (end % 7 == 0 || reply[..end].ends_with('\n') || reply[end..].starts_with('\n'))
    };
    for prefix in (0..=reply.len()).filter(is_tried).map(|end| &reply[..end]) {
        match layout.read::<T>(prefix, true) {
            Ok((value, _)) => {
                let has_grown = last.is_none_or(|last| is_part_of(&last, &value));
                assert!(has_grown && is_part_of(&value, &whole), "{prefix:?} gave {value}");
                last = Some(value);
            }
            Err(error) => assert!(
                error.kind() == ErrorKind::UnexpectedEnd && last.is_none(),
                "{prefix:?}: {error}"
            ),
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn what_we_write_reads_back_equal_and_certain(value in untyped(), plan in plan(), layout in layout()) {
        check_written(&value, layout);
        check_written(&plan, layout);
    }

    #[test]
    fn a_slip_is_never_silently_wrong(
        value in untyped(),
        plan in plan(),
        layout in layout(),
        around in select(SURROUNDINGS),
    ) {
        // The slips are made by depth, which version 1 counts otherwise below a hyphen.
        let layout = Layout { spec: Spec::V4_4, ..layout };
        check_slips(&value, layout, UNTYPED_SLIPS, around);
        check_slips(&plan, layout, &[UNTYPED_SLIPS, TYPED_SLIPS].concat(), around);
    }

    #[test]
    fn a_partial_reply_only_grows(
        value in untyped(),
        plan in plan(),
        layout in layout(),
        (before, after) in select(SURROUNDINGS),
    ) {
        check_prefixes::<Value>(&format!("{before}{}{after}", layout.write(&value)), layout);
        check_prefixes::<Plan>(&format!("{before}{}{after}", layout.write(&plan)), layout);
    }
}

/// A reader that doubted everything would keep the promise too, so this also counts the trusted replies.
#[test]
fn a_damaged_reply_that_is_certain_has_lost_nothing() {
    let (certain, all) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(crate::seeded::config(5000)).run(
        &prop::collection::vec(any::<u8>(), 600),
        |bytes| {
            let counts = crate::certainty::check(&bytes);
            certain.set(certain.get() + counts.0);
            all.set(all.get() + counts.1);
            Ok(())
        },
    );
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = outcome {
        panic!("{reason}");
    }
    println!("{} of {} damaged replies are certain", certain.get(), all.get());
    assert!(3 * certain.get() > all.get());
}
