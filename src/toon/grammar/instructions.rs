//! Takes an outline and the grammar's [`Tip`]s, and gives the prompt for that grammar: the outline, and a
//! sentence for each rule that the model must know.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::strings::NOT_BARE;
use crate::toon::Delimiter;
use crate::toon::template::forms::Holder;
use crate::toon::template::instructions::rule;
use crate::toon::template::outline::{Feature, Outline};
use crate::toon::template::style::{Header, Style};

/// Something that the grammar admits or requires and the outline does not show. Each gets a sentence in the
/// prompt.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tip {
    EmptyArray(Holder),
    EmptyObject(Holder),
    /// An object may have more keys than the fields that are shown.
    OtherKeys,
    /// A table is shown, but some data fits only in a list.
    ListForTable,
    /// A keyed table is shown, but some data fits only in plain fields.
    FieldsForTable,
    /// The schema has a recursive type, whose depth the grammar limits.
    Recursion,
    QuotedString,
    BareString,
}

impl Tip {
    /// What follows the key or the hyphen for an array with no items.
    pub fn empty_array(holder: Holder, style: Style) -> String {
        match holder {
            Holder::Root if style.options.spec.has_v4_syntax() => "[]".into(),
            Holder::Field if style.options.spec.has_v4_syntax() => ": []".into(),
            Holder::Item => format!(" {}:", style.brackets(Some(0), Header::Array)),
            _ => format!("{}:", style.brackets(Some(0), Header::Array)),
        }
    }

    /// What follows the key or the hyphen for an object with no fields.
    ///
    /// At the root, the writer writes nothing at all for such an object, but an empty reply is not an answer.
    /// TOON 4.4 can use a keyed table with no rows instead. The older versions have only an empty code
    /// fence.
    pub fn empty_object(holder: Holder, style: Style) -> String {
        match holder {
            Holder::Root if style.options.spec.has_v4_syntax() => {
                format!("{}{{none}}:", style.brackets(Some(0), Header::KeyedTable))
            }
            Holder::Root => "```toon\n```".into(),
            Holder::Field => ":".into(),
            Holder::Item => String::new(),
        }
    }
}

/// The whole prompt. `recursion` is the most levels that a recursive type may have.
pub fn around(outline: &Outline, tips: &BTreeSet<Tip>, style: Style, recursion: usize) -> String {
    let features = outline.features.iter().filter_map(|&feature| match feature {
        Feature::Count => Some("Keep the letter N in brackets as it is.".into()),
        Feature::AnyKey => Some("Repeat <key> for each entry. Put it in double quotes, unless it has only the letters a-z, A-Z and _.".into()),
        Feature::String => None,
        _ => Some(rule(feature, outline.delimiter)),
    });
    let any = outline.text.contains("<any>").then(|| {
        let brackets = style.brackets(None, Header::Array);
        format!("<any> may also be an object, as `key:` with indented fields, or a list, as `key{brackets}:` with indented `- ` items.")
    });
    let tips = tips.iter().filter_map(|&tip| sentence(tip, tips, style, recursion));
    let sentences = features.chain(any).chain(tips).collect::<Vec<_>>().join(" ");
    let mut text = format!(
        "Answer in TOON, with no other text, in this form and this order:\n\n{}\n\nReplace each <...> with a value. {sentences}",
        outline.text
    );
    text.truncate(text.trim_end().len());
    for note in &outline.notes {
        text.extend(["\n- ", note]);
    }
    text
}

/// The sentence for `tip`, or `None` if another tip in `all` covers it.
fn sentence(tip: Tip, all: &BTreeSet<Tip>, style: Style, recursion: usize) -> Option<String> {
    let lead = |holder| match holder {
        Holder::Root => "",
        Holder::Field => "key",
        Holder::Item => "-",
    };
    let escapes = r#"escaping \" \\ \n \t"#;
    Some(match tip {
        Tip::EmptyArray(holder) => {
            let what = if holder == Holder::Item {
                "an item that is an empty list"
            } else {
                "an empty list"
            };
            format!("Write {what} as `{}{}`.", lead(holder), Tip::empty_array(holder, style))
        }
        Tip::EmptyObject(Holder::Root) if !style.options.spec.has_v4_syntax() => {
            let fence = Tip::empty_object(Holder::Root, style);
            format!("If there is no field to write, write only these two lines:\n{fence}\n")
        }
        Tip::EmptyObject(Holder::Root) => {
            format!(
                "If there is no field to write, write only `{}`.",
                Tip::empty_object(Holder::Root, style)
            )
        }
        Tip::EmptyObject(Holder::Field) => "Write an empty object as `key:`.".into(),
        Tip::EmptyObject(Holder::Item) => "Write an item that is an empty object as `-`.".into(),
        Tip::OtherKeys => {
            "Where the task needs more fields, add them after those that are shown.".into()
        }
        Tip::ListForTable => format!(
            "If an item needs other fields than a table's columns, or lacks one, write no table: write `key{}:` with indented `- ` items.",
            style.brackets(None, Header::Array)
        ),
        Tip::FieldsForTable => {
            "If an entry needs other fields than a table's columns, or lacks one, write no table: write each `key:` with indented fields.".into()
        }
        Tip::Recursion => format!("A form may be nested in itself up to {recursion} levels deep."),
        Tip::QuotedString if all.contains(&Tip::BareString) => return None,
        Tip::QuotedString => {
            format!("Put each string in double quotes, {escapes}. Write choices as they are shown.")
        }
        Tip::BareString => {
            let signs = NOT_BARE.chars().chain(",;|=".chars());
            let signs = signs.map(String::from).collect::<Vec<_>>().join(" ");
            let tab = if style.options.delimiter == Delimiter::Tab { " or a tab" } else { "" };
            format!(
                "Put a string in double quotes, {escapes}, if it has a line break{tab} or one of {signs}, does not start \
                 with a letter, ends in a space, or is true, false or null. Write choices as they are shown."
            )
        }
    })
}
