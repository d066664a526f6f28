//! Whether a line reads like data or like prose. `Here you go:` is a valid key, so the grammar
//! cannot tell.

use super::foreign::is_json;
use super::heading::Heading;
use super::lines::{is_item, is_plain_field};
use crate::common::scan::Span;
use crate::toon::Spec;
use crate::toon::syntax::line::{Class, classify};

/// How a line looks on its own.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    Blank,
    /// A header, or a field whose key is quoted or one word.
    Data,
    /// `Result:` or `Note: a whole sentence.`, which are data only next to other data.
    Label,
    /// A field with several words as its key.
    LooseField,
    /// A list item, or one of Markdown's bullet points.
    Bullet,
    Sentence,
    Other,
}

pub fn look(content: &str, spec: Spec) -> Look {
    let span = Span::new(0, content.len());
    let (key, value) = match classify(content, span, spec) {
        _ if content.is_empty() => return Look::Blank,
        _ if matches!(content, "---" | "***") => return Look::Sentence,
        _ if is_item(content) && !is_plain_field(content[1..].trim_start()) => return Look::Bullet,
        _ if content == "[]" || is_item(content) || is_json(content) => return Look::Data,
        _ if matches!(Heading::parse(content, span, spec), Ok(Some(_))) => return Look::Data,
        Class::Header { bracket }
            if content[bracket + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '#') =>
        {
            return Look::Data;
        }
        Class::KeyValue { colon } => (&content[..colon], &content[colon + 1..]),
        Class::Header { bracket } if content[..bracket].contains(' ') => return Look::Sentence,
        _ => return if is_sentence(content) { Look::Sentence } else { Look::Other },
    };
    let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
    let words = key.split(' ');
    let is_title = words.clone().count() <= 3 && words.clone().all(is_capitalised);
    let is_clause = key.starts_with(['*', '#', '>'])
        || key.contains([',', '!', '?'])
        || is_capitalised(key) && words.count() > 3;
    match value {
        _ if key.starts_with('"') && key.ends_with('"') => Look::Data,
        _ if is_clause || value.starts_with("//") => Look::Sentence,
        "" if is_title => Look::Label,
        "" if is_capitalised(key) => Look::Sentence,
        _ if is_capitalised(key) && is_remark(value) => Look::Label,
        _ if key.contains(' ') => Look::LooseField,
        _ => Look::Data,
    }
}

pub fn is_remark(text: &str) -> bool {
    text.trim().contains(' ') && text.ends_with(['.', '!', '?'])
}

/// Whether `content` has a delimiter as a row has it. A comma in a sentence has a space after it.
pub fn has_cells(content: &str) -> bool {
    content.contains(['|', '\t']) || content.split(',').skip(1).any(|rest| !rest.starts_with(' '))
}

fn is_sentence(content: &str) -> bool {
    let starts_well =
        content.starts_with(|c: char| c.is_uppercase() || !c.is_ascii() || "*_(".contains(c));
    starts_well
        && !has_cells(content)
        && (content.ends_with(['.', '!', '?']) || content.split(' ').count() >= 3)
}
