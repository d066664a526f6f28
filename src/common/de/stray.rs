//! Builds the error for a *stray key*: a struct's field with stray characters, such as `port = 80` or
//! `"port"` in a format that takes those characters as part of the key. The struct would otherwise ignore
//! the entry silently.

use alloc::format;
use alloc::string::String;

use crate::error::invisible::{CodePoint, is_invisible};
use crate::error::{Error, Excerpt, error};

/// The field names of a struct, aliases included.
pub type FieldNames = Names<'static>;

/// The names of a struct's fields or of an enum's variants, which serde or a schema gives.
pub type Names<'a> = &'a [&'a str];

/// How a format writes an entry, for the hints.
pub struct EntrySyntax {
    /// The format's name, such as `ROML`.
    pub format: &'static str,
    /// What stands between a key and its value.
    pub separator: &'static str,
}

const QUOTES: [char; 7] = ['"', '\'', '`', '“', '”', '‘', '’'];

/// The error for `key`, if it is meant as one of `fields`. `line` is the text from the key on.
#[cold]
pub fn stray_key(key: &str, line: &str, fields: FieldNames, syntax: EntrySyntax) -> Option<Error> {
    let EntrySyntax { format, separator } = syntax;
    if is_json_object(key) {
        let is_in_line = |field: &&str| line.contains(&format!("\"{field}\""));
        let field = field_in(key, fields).or_else(|| fields.iter().copied().find(is_in_line))?;
        let hint =
            format!("write `{field}{separator}value`, one entry a line, with no braces or commas");
        return Some(error!(Syntax, "this is JSON, not {format}").with_hint(hint));
    }
    let field = field_in(key, fields)?;
    let (name, has_equals) = key.split_once('=').map_or((key, false), |(name, _)| (name, true));
    let cause = if has_equals {
        format!("is followed by `=`, which {format} does not have here")
    } else if let Some(c) = name.chars().find(|&c| is_invisible(c)) {
        format!("has the invisible character {} in it", CodePoint(c))
    } else if name.contains(QUOTES) {
        "is in quotes that are part of its name, as in JSON".into()
    } else if name.trim() == field {
        "has a space beside it".into()
    } else {
        format!("is written as {:?}", Excerpt(key))
    };
    let error = error!(Syntax, "the key `{field}` {cause}");
    Some(error.with_hint(format!("write `{field}{separator}value`")))
}

/// Whether a key is really the start of a JSON object, as `{"port"` is.
pub fn is_json_object(key: &str) -> bool {
    key.starts_with(['{', '[']) && key.trim_start_matches(['{', '[', ' ']).starts_with(['"', '\''])
}

/// The field that `key` equals once spaces, quotes, brackets, invisible characters and `= value` are
/// removed.
fn field_in(key: &str, fields: FieldNames) -> Option<&'static str> {
    let is_stray = |c: char| c.is_whitespace() || QUOTES.contains(&c) || "{[,*".contains(c);
    let name = key.split('=').next().unwrap_or_default();
    let visible: String = name.chars().filter(|&c| !is_invisible(c)).collect();
    fields.iter().copied().find(|&field| field == visible.trim_matches(is_stray))
}
