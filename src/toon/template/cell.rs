//! Takes the scalar forms of a value and gives one placeholder for them all, such as `<string or null>` or
//! `<yes|no>`.
//!
//! An *outline* is the sketch of a document, with placeholders for values, that shows a language model what
//! to write.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value;

use super::style::{Slot, Style};
use crate::schema::{Form, Node, Shape, Type, texts};
use crate::toon::Delimiter;
use crate::toon::syntax::placeholder::{WORDS, is_plain_choice};

/// What an outline shows in the place of one scalar.
pub struct Cell {
    /// A placeholder, or the only value that fits.
    pub text: String,
    pub notes: Vec<String>,
    pub takes_null: bool,
    pub takes_string: bool,
}

/// Whether a placeholder can stand for `form`. `Any` counts, and is shown as `<any>`.
pub fn is_scalar(form: &Form) -> bool {
    matches!(form.shape, Shape::Any | Shape::Scalar(_) | Shape::Literal(_))
}

impl Cell {
    /// The cell for `node`, if all of its forms are scalars. It includes the notes of the node itself.
    pub fn whole(node: &Node, slot: Slot, style: Style) -> Option<Self> {
        let mut cell =
            node.forms.iter().all(is_scalar).then(|| Self::part(node, slot, style))??;
        cell.notes.splice(..0, texts(&node.notes));
        Some(cell)
    }

    /// The cell for the scalar forms of `node`, if it has any. It has only the notes of those forms.
    pub fn part(node: &Node, slot: Slot, style: Style) -> Option<Self> {
        let (mut values, mut words, mut notes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut takes_null, mut ranges) = (false, Vec::new());
        for form in node.forms.iter().filter(|form| is_scalar(form)) {
            let mut label = String::new();
            match &form.shape {
                Shape::Literal(Value::Null) => takes_null = true,
                Shape::Literal(value) => {
                    label = format!("{} = ", style.shown(value, slot));
                    values.push(style.shown(value, slot));
                }
                Shape::Scalar(kind) => words.push(kind.word()),
                _ => words.push("any"),
            }
            let own = texts(&form.notes);
            if !own.is_empty() {
                match &form.shape {
                    Shape::Literal(_) => notes.push(label + &own.join("; ")),
                    _ => ranges.push(own.join("; ")),
                }
            }
        }
        // A value has to fit only one form, so the notes of the forms are joined with "or".
        notes.extend((!ranges.is_empty()).then(|| ranges.join(", or ")));
        let takes_string = words.iter().any(|&word| word == "any" || word == Type::String.word());
        let (mut seen_values, mut seen_words) = (BTreeSet::new(), BTreeSet::new());
        values.retain(|value| seen_values.insert(value.clone()));
        words.retain(|&word| seen_words.insert(word));
        words.extend(takes_null.then_some("null"));

        let text = match (&values[..], &words[..]) {
            ([], []) => return None,
            ([only], []) => only.clone(),
            ([], ["null"]) => "null".into(),
            _ if words.contains(&"any") => "<any>".into(),
            _ => {
                let is_plain =
                    |value: &String| is_plain_choice(value) && !WORDS.contains(&&**value);
                let choices = if values.iter().all(is_plain) {
                    values.join(if style.options.delimiter == Delimiter::Pipe {
                        " or "
                    } else {
                        "|"
                    })
                } else {
                    notes.push(format!("one of {}", values.join(" | ")));
                    "choice".into()
                };
                if !choices.is_empty() {
                    words.insert(0, &choices);
                }
                format!("<{}>", words.join(" or "))
            }
        };
        Some(Self { text, notes, takes_null, takes_string })
    }
}
