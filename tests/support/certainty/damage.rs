//! What models do to well-formed TOON.
//!
//! Each kind of damage leaves a trace that a reader can see. Damage that turns the text into what a
//! writer writes for another value, such as a dropped optional field, is beyond any reader.

use crate::choices::Choices;

/// Whether the reader has a type to go by. Without one, a changed key is simply another key.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    Typed,
    Untyped,
}

/// A line of the writer's, in its parts.
#[derive(Clone)]
struct Line {
    indent: usize,
    hyphen: &'static str,
    /// A row has none.
    key: String,
    /// From the colon or bracket on, or all of a row. The lines of a block string are in here too. They
    /// are indented relative to `indent`, so that they move with their key.
    rest: String,
    is_row: bool,
    /// Whether a slip has put this line between the writer's own, as a blank line or prose.
    is_remark: bool,
    /// Whether a slip has cut the key short. No rule sees such a key inside a string, or with
    /// a capital in text that is set apart, so those slips are not combined.
    is_misspelt: bool,
}

impl Line {
    /// The column that the lines below it have to be right of.
    fn column(&self) -> usize {
        self.indent + self.hyphen.len()
    }

    /// What stands between a header's brackets, and what follows them.
    fn header(&self) -> Option<(&str, &str)> {
        self.rest.strip_prefix('[').filter(|_| !self.is_row)?.split_once(']')
    }

    fn value(&self) -> Option<&str> {
        self.rest.strip_prefix(": ").filter(|value| !self.is_row && !value.contains('\n'))
    }

    fn text(&self) -> String {
        let margin = " ".repeat(self.indent);
        let rest = self.rest.replace('\n', &format!("\n{margin}"));
        format!("{margin}{}{}{rest}", self.hyphen, self.key)
    }
}

fn parse(text: &str) -> Vec<Line> {
    let mut table_column = None;
    let parse_line = |line: &str| {
        let content = line.trim_start_matches(' ');
        let indent = line.len() - content.len();
        table_column = table_column.filter(|&column| indent > column);
        if table_column.is_some() {
            return Line {
                indent,
                hyphen: "",
                key: String::new(),
                rest: content.into(),
                is_row: true,
                is_remark: false,
                is_misspelt: false,
            };
        }
        let hyphen = if content.starts_with("- ") { "- " } else { "" };
        let entry = &content[hyphen.len()..];
        let (key, rest) = entry.split_at(entry.find([':', '[']).unwrap());
        let line = Line {
            indent,
            hyphen,
            key: key.into(),
            rest: rest.into(),
            is_row: false,
            is_remark: false,
            is_misspelt: false,
        };
        table_column =
            line.header().filter(|(_, tail)| tail.starts_with('{')).map(|_| line.column());
        line
    };
    text.split('\n').map(parse_line).collect()
}

/// Makes one slip at the line `at`, if that line can have it.
fn slip(lines: &mut Vec<Line>, at: usize, reader: Reader, choices: &mut Choices) -> Option<()> {
    let line = lines[at].clone();
    let below = at + 1
        ..at + 1 + lines[at + 1..].iter().take_while(|other| other.indent > line.column()).count();
    let is_table =
        line.header().is_some_and(|(_, tail)| tail.starts_with('{') && tail.ends_with("}:"))
            && !below.is_empty();
    let is_typed = reader == Reader::Typed;
    let is_field = !line.key.is_empty();
    let string = || serde_json::from_str::<String>(line.value()?).ok();
    let mut change_rows = |change: &dyn Fn(&str) -> String| {
        lines[below.clone()].iter_mut().for_each(|row| row.rest = change(&row.rest));
    };
    match choices.below(22) {
        0 => {
            let (inside, tail) = line.header()?;
            let mark = inside.trim_start_matches(|c: char| c.is_ascii_digit());
            lines[at].rest = format!("[{}{mark}]{tail}", choices.pick(&["N", "", "7"]));
        }
        1 if is_table => lines[at].rest = line.header()?.1.into(),
        2 if is_table => {
            let (inside, columns) = line.header()?;
            lines[at].rest = format!("[{inside}]: {}", columns.trim_end_matches(':'));
        }
        3 if is_table => change_rows(&|row| format!("- {row}")),
        // With one column, that would be what a writer writes for another value.
        4 if is_table && line.header()?.1.contains([',', '|', '\t']) => {
            change_rows(&|row| serde_json::json!(row).to_string())
        }
        5 if is_table
            && lines[below.clone()].iter().all(|row| !row.rest.contains(['"', '|', '\t']))
            && line.header()?.1.contains(',') =>
        {
            lines[below].iter_mut().for_each(|row| row.rest = row.rest.replace(',', "|"));
        }
        6 if line.header().is_some() => {
            whole_array(lines, at).for_each(|other| other.indent -= 2.min(other.indent))
        }
        7 if line.header()?.1 == ":" && !below.is_empty() => lines[at].rest = ":".into(),
        8 if line.header()?.1 == ":" => {
            for item in lines[below].iter_mut().filter(|item| item.indent == line.column() + 2) {
                item.hyphen = "";
            }
        }
        9 => {
            let (inside, values) = line.header()?;
            let values = values.strip_prefix(": ").filter(|_| inside.parse::<u8>().is_ok())?;
            lines[at].rest =
                if is_typed { format!(": [{values}]") } else { format!("[{inside}]: [{values}]") };
        }
        10 if is_field && line.header().is_some() => {
            whole_array(lines, at).for_each(|other| other.indent += 2);
            lines[at].rest = ":".into();
            lines.insert(
                at + 1,
                Line { indent: line.column() + 2, hyphen: "", key: String::new(), ..line },
            );
        }
        // Quotes are left out.
        11 => {
            lines[at].rest = format!(
                ": {}",
                string().filter(|text| text.trim() == text && !text.contains(['\n', '"']))?
            )
        }
        12 if line.hyphen.is_empty() => {
            let text = string().filter(|text| text.trim() == text)?;
            lines[at].rest = format!(
                ": |{}",
                text.split('\n').map(|part| format!("\n  {part}")).collect::<String>()
            );
        }
        13 if line.value()?.ends_with('"') || is_typed && line.value()?.parse::<u32>().is_ok() => {
            lines[at].rest += "  # a guess"
        }
        14 if is_field => lines[at].key = format!("**{}**", line.key),
        15 if is_field && is_typed && !line.is_misspelt && line.key.is_ascii() => {
            lines[at].key = match choices.below(5) {
                0 => line.key.to_uppercase(),
                1 => line.key[..1].to_uppercase() + &line.key[1..].replace('_', " "),
                2 => line.key.replace('_', "-"),
                3 if !line.key.contains(char::is_uppercase) => {
                    lines[at].is_misspelt = true;
                    line.key[..line.key.len() - 1].into()
                }
                _ => format!("The {}", line.key),
            }
        }
        16 if is_table && is_typed => {
            lines[at].rest = line
                .rest
                .replace("age", choices.pick(&["Age", "years"]))
                .replace("full_name", "fullName")
        }
        17 if is_typed
            && line.key == "guide"
            && line.rest == ":"
            && line.hyphen.is_empty()
            && !below.is_empty() =>
        {
            for field in &mut lines[below] {
                (field.indent, field.key) = (line.indent, format!("guide.{}", field.key));
            }
            lines.remove(at);
        }
        18 if is_typed && line.key == "is_booked" => {
            lines[at].rest = line.rest.replace("true", "True").replace("false", "no")
        }
        19 if is_field => lines[at].key.insert(0, '\u{200b}'),
        20 if at > 0 => {
            let remark = choices.pick(&["", "", "And here is the rest of it.", "```", "<br/>"]);
            lines.insert(
                at,
                Line {
                    indent: 0,
                    hyphen: "",
                    key: String::new(),
                    rest: remark.into(),
                    is_row: true,
                    is_remark: true,
                    is_misspelt: false,
                },
            );
        }
        21 if is_typed
            && is_field
            && !line.is_misspelt
            && line.hyphen.is_empty()
            && at > 0
            && lines[at - 1].indent == line.indent
            && lines[at - 1].value().is_some()
            && line.value().is_some() =>
        {
            // Two fields share a line.
            lines[at - 1].rest += &format!(", {}{}", line.key, line.rest);
            lines.remove(at);
        }
        _ => return None,
    }
    Some(())
}

/// What a reply may have before and after its data without any doubt.
#[rustfmt::skip]
const SURROUNDINGS: &[(&str, &str)] = &[
    ("", ""),
    ("", "\n"),
    ("```toon\n", "\n```"),
    ("Here you go:\n\n```\n", "\n```\n\nCaveat: I left out what I do not know."),
    ("<think>\n```toon\ntitle: draft\n```\n</think>\n\n", ""),
    ("<think>Hmm.</think>", ""),
    ("I have to think.\ntitle: draft\n</think>\n", ""),
    ("<|channel>thought\ntitle: draft\n<channel|>", ""),
    ("```toon\n<think>\ntitle: draft\n</think>\n", "\n```\n<|im_end|>"),
    ("```python:main.py\nx = 1\n```\n~~~toon\n", "\n~~~"),
    ("<answer>\n", "\n</answer>\nI hope that this helps."),
    ("[ANSWER]\n", "\n[/ANSWER]"),
];

pub fn surrounded(text: &str, choices: &mut Choices) -> String {
    let (before, after) = choices.pick(SURROUNDINGS);
    format!("{before}{text}{after}")
}

/// `text` with a few slips in its lines, one in its layout, and something around it.
pub fn damaged(text: &str, reader: Reader, choices: &mut Choices) -> String {
    const TRIES: usize = 12;
    let (mut lines, mut slips) = (parse(text), 1 + choices.below(4));
    for _ in 0..TRIES {
        let at = choices.below(lines.len());
        if slips > 0 && slip(&mut lines, at, reader, choices).is_some() {
            slips -= 1;
        }
    }
    let text = lines.iter().map(Line::text).collect::<Vec<_>>().join("\n");
    let each_line = |change: &dyn Fn(&str, &str) -> String| {
        let parts = text
            .split('\n')
            .map(|line| line.split_at(line.len() - line.trim_start_matches(' ').len()));
        parts.map(|(margin, content)| change(margin, content)).collect::<Vec<_>>().join("\n")
    };
    let text = match choices.below(10) {
        1 => each_line(&|margin, content| format!("{margin}{margin}{content}")),
        2 => each_line(&|margin, content| format!("{}{content}", "\t".repeat(margin.len() / 2))),
        3 => each_line(&|margin, content| format!("{}{content}", "\u{a0}".repeat(margin.len()))),
        4 => text.replace('\n', "\r\n"),
        5 if reader == Reader::Typed => {
            format!("answer:\n{}", each_line(&|margin, content| format!("  {margin}{content}")))
        }
        _ => text.clone(),
    };
    match choices.below(10) {
        1 => format!("Sure! Here it is:\n\n{text}\n\nLet me know if you need more."),
        2 => format!("<answer>{text}</answer>"),
        3 => format!("> ```toon\n> {}\n> ```", text.replace('\n', "\n> ")),
        4 => format!("```toon\n{text}\n```\nOnce more:\n```toon\n{text}\n```"),
        // The fence closes too early.
        5 => text
            .rsplit_once('\n')
            .map_or(text.clone(), |(above, last)| format!("```toon\n{above}\n```\n{last}")),
        // The reply is cut off at the end of a line, or in the middle of a word. After a line that
        // ends in backticks, it would be a whole reply.
        6 => {
            let ends: Vec<_> = text.match_indices(['\n', 'w']).map(|(at, _)| at).collect();
            let kept = text[..choices.pick(&ends)]
                .lines()
                .take_while(|line| !line.trim_end().ends_with("```"));
            format!("```toon\n{}", kept.collect::<Vec<_>>().join("\n"))
        }
        _ => surrounded(&text, choices),
    }
}

/// The lines of the array whose header is at `header`, also those past a remark.
///
/// They must move together. A line that stayed behind would be a well-formed field of another object,
/// which no reader could tell from the truth.
fn whole_array(lines: &mut [Line], header: usize) -> impl Iterator<Item = &mut Line> {
    let column = lines[header].column();
    let data = lines[header + 1..].iter_mut().filter(|line| !line.is_remark);
    data.take_while(move |line| line.indent > column)
}
