//! Words the comment above a field: its doc comment, its range and its choices.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::matching::constant;
use crate::rod::syntax::is_ident;
use crate::rod::to_string;
use crate::schema::{self, Field, Form, Node, Note, Object, Schema, Shape, Source, Type};

/// The comment lines that explain a value with the schema `node`, each with its `#`.
pub fn explanation(schema: &Schema, node: &Node) -> Vec<String> {
    let forms = schema.forms_of(node);
    let mut lines: Vec<String> =
        description(node, &forms).into_iter().flat_map(lines_of).map(String::from).collect();
    let forms: Vec<&Form> = forms.into_iter().filter(|form| !is_null(form)).collect();
    match forms[..] {
        [Form { shape: Shape::Array(first, rest), .. }] if first.is_empty() => {
            let items = schema.forms_of(rest);
            lines.extend(range(schema, &items).map(|range| format!("Range of each: {range}")));
            lines.extend(choices("Each is one of:", &items));
        }
        _ => {
            lines.extend(range(schema, &forms).map(|range| format!("Range: {range}")));
            lines.extend(choices("One of:", &forms));
        }
    }
    // The space keeps `<all>` from opening a block comment.
    lines.iter().map(|line| format!("# {line}").trim_end().into()).collect()
}

/// The line for a field that is not set, such as `# proxy: null,`. `key` is the field's name as its
/// container spells it. Only an `Option` has a value that is known to stand for "not set".
pub fn commented_out(schema: &Schema, field: &Field, key: &str) -> String {
    let is_option = schema.forms_of(&field.node).into_iter().any(is_null);
    format!("# {key}: {},", if is_option { "null" } else { "…" })
}

fn is_null(form: &Form) -> bool {
    matches!(&form.shape, Shape::Literal(value) if value.is_null())
}

/// The bounds of the one number among `forms`, such as `1 to 5`, if they are narrower than its Rust type.
fn range(schema: &Schema, forms: &[&Form]) -> Option<String> {
    let is_number =
        |form: &&&Form| matches!(form.shape, Shape::Scalar(Type::Integer | Type::Number));
    let [number] = forms.iter().filter(is_number).collect::<Vec<_>>()[..] else { return None };
    let of_source = |&id| match schema.source(id) {
        Source::Schema(json) => schema::range(json.as_object()?).filter(|range| !range.is_empty()),
        Source::Constant(_) => None,
    };
    let mut ranges: Vec<String> = number.sources.iter().filter_map(of_source).collect();
    ranges.dedup();
    if ranges.is_empty() { None } else { Some(ranges.join(" and ")) }
}

fn description_in(notes: &[Note]) -> Option<&str> {
    notes
        .iter()
        .find_map(|note| if let Note::Description(text) = note { Some(&**text) } else { None })
}

/// A field's own doc comment, or else that of its type.
fn description<'a>(node: &'a Node, forms: &[&'a Form]) -> Option<&'a str> {
    let mut described = forms.iter().filter(|form| !matches!(form.shape, Shape::Literal(_)));
    let only = described.next().filter(|_| described.next().is_none() && forms.len() <= 2);
    description_in(&node.notes).or_else(|| description_in(&only?.notes))
}

/// The lines of a text, whatever ends them.
fn lines_of(text: &str) -> impl Iterator<Item = &str> {
    text.trim().lines().flat_map(|line| line.split(['\r', '\u{85}', '\u{2028}', '\u{2029}']))
}

/// How a variant is written: `"Off"`, `{Disk: …}`, or `{type: "Http", …}`.
fn variant(form: &Form) -> Option<String> {
    let entry = |name: &str, value: &str| {
        if is_ident(name) {
            Some(format!("{{{name}: {value}}}"))
        } else {
            Some(format!("({}: {value})", to_string(name).ok()?))
        }
    };
    match &form.shape {
        Shape::Literal(value) => to_string(value).ok(),
        Shape::Object(Object { fields, .. }) => match (
            fields.iter().find_map(|field| Some((field, constant(&field.node)?))),
            &fields[..],
        ) {
            (Some((tag, value)), [_]) => entry(&tag.name, &value),
            (Some((tag, value)), _) => entry(&tag.name, &format!("{value}, …")),
            (None, [only]) if only.is_required => entry(&only.name, "…"),
            _ => None,
        },
        _ => None,
    }
}

/// One line that names all variants after `lead`, or a line for each if any has a doc comment.
fn choices(lead: &str, forms: &[&Form]) -> Vec<String> {
    let variants: Option<Vec<String>> = forms.iter().map(|form| variant(form)).collect();
    let Some(variants) = variants.filter(|variants| variants.len() > 1) else { return Vec::new() };
    if forms.iter().all(|form| description_in(&form.notes).is_none()) {
        return vec![format!("{lead} {}", variants.join(", "))];
    }
    let line = |(variant, form): (String, &&Form)| match description_in(&form.notes) {
        Some(text) => format!("  {variant}: {}", lines_of(text).collect::<Vec<_>>().join(" ")),
        None => format!("  {variant}"),
    };
    core::iter::once(lead.into()).chain(variants.into_iter().zip(forms).map(line)).collect()
}
