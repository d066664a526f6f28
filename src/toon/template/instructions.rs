//! Takes an outline and gives the prompt: the outline in a code fence, and a sentence for each [`Feature`]
//! that it uses.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::format;
use alloc::string::String;

use super::outline::{Feature, Outline};
use crate::toon::Delimiter;

/// The whole prompt for `outline`.
pub fn around(outline: &Outline) -> String {
    let mut text = format!(
        "Answer in one `toon` code fence, in this form:\n```toon\n{}\n```\nReplace each <...> with a value.",
        outline.text
    );
    for &feature in &outline.features {
        text.push(' ');
        text.push_str(&rule(feature, outline.delimiter));
    }
    for note in &outline.notes {
        text.extend(["\n- ", note]);
    }
    text
}

/// The sentence that explains `feature` to a model.
pub fn rule(feature: Feature, delimiter: Delimiter) -> String {
    String::from(match feature {
        Feature::Comment => "Leave out the # lines.",
        Feature::Count => "Replace N with the number of items.",
        Feature::Inline => {
            return format!("Separate the items of a one-line list with {}.", delimiter.name());
        }
        Feature::Table => "Write one row per item.",
        Feature::List => "Start each item with `- `.",
        Feature::AnyKey => {
            "Repeat <key> for each entry, in double quotes unless it is a plain word."
        }
        Feature::Alternatives => "Where a key or item is shown in several forms, use one.",
        Feature::WholeAlternatives => "Blank lines part alternatives: use one.",
        Feature::Again => {
            "For <again>, write the named form, with its fields indented below the key."
        }
        Feature::String => {
            let sign = match delimiter {
                Delimiter::Comma => ", ",
                Delimiter::Tab => "",
                Delimiter::Pipe => "| ",
            };
            return format!(
                "Keep each string on one line. Quote it, escaping \\\" \\\\ \\n \\t, if it has one of those or \
                 {sign}: [ ] {{ }}, starts with - or #, has outer spaces, is empty, or looks like a number, \
                 boolean or null."
            );
        }
    })
}
