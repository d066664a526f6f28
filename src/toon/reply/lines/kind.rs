//! Classifies one line of a reply: what it is by TOON's grammar ([`Kind`]), and how it can take part in a
//! block of data that has no fence ([`Look`]).
//!
//! Both are needed because `Here you go:` is a valid field by the grammar. A line's look goes by its form
//! alone, and only serves to find the data. The account judges each line that is left out.

use alloc::vec::Vec;

use super::header::Header;
use crate::common::scan::{Span, closing_quote};
use crate::error::invisible::is_invisible;
use crate::toon::Spec;
use crate::toon::reply::tokens::{has_cells, in_brackets, is_word};
use crate::toon::syntax::line::{Class, classify as classify_strictly, first_colon, list_item};

#[derive(Clone, Copy)]
pub enum Kind {
    Blank,
    Comment,
    /// `key: value`, or `key:` alone.
    Field(Field),
    /// An array's header, such as `users[2]{name,age}:`. Holds its index in `LineTable::headers`.
    Header(usize),
    /// A line that starts like a header but is too malformed to read, such as `rows[x]: 1`.
    BadHeader,
    /// The start of a JSON object, or of a JSON array that begins with `[{` or with `[` alone on its line.
    /// A list such as `[1, 2]` is `Text`.
    Json,
    /// Anything else: a row, a bare value, or prose without a colon.
    Text,
    /// A marker that opens or closes a Markdown code fence. [`classify`] never returns this. A later step,
    /// `find`, splits the marker off into a line of its own, which gets this kind.
    Fence,
    /// A tag such as `<answer>`, or a model's special token such as `<|im_end|>`, that is not part of the
    /// data. As with `Fence`, only the step `find` gives a line this kind.
    Tag,
}

/// The parts of a `key: value` line.
#[derive(Clone, Copy)]
pub struct Field {
    pub key: Span,
    pub value: Span,
    pub style: KeyStyle,
    /// Whether the value touches the colon, as in `read:user`.
    pub touches_colon: bool,
    /// If the value is a header, as in `users: [2]{name,age}:`, its index in `LineTable::headers`.
    pub header: Option<usize>,
}

/// How a key is spelled, from most like data to most like prose.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyStyle {
    /// `due_date`, or anything in quotes.
    Plain,
    /// `Note`
    Capitalised,
    /// `first name`, `price (USD)` or `**ok**`
    Loose,
    /// `Here is what I found`
    Clause,
}

impl Field {
    /// Whether the field is spelled as a TOON serializer would write it: a quoted or one-word key, and a
    /// value that does not touch the colon.
    pub fn is_regular(self) -> bool {
        matches!(self.style, KeyStyle::Plain | KeyStyle::Capitalised) && !self.touches_colon
    }
}

/// How a line, taken on its own, can take part in a block of data.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    /// A header, the start of JSON, `[]`, or a field such as `name: Kim`, whose key is quoted or one word.
    Data,
    /// A line such as `Result:` or `Note: three or more words`, whose key has a capital. It counts as data only if it stands next to
    /// other data.
    Label,
    /// A field with several words as its key, such as `first name: Kim`.
    LooseField,
    /// A list item, or one of Markdown's bullet points.
    Bullet,
    /// A line that ends a block, such as `Here is the data you asked for.`
    Prose,
    /// One or two words with a capital, such as `New York` or `Thanks`. It is data only where a value is due.
    Name,
    /// None of these, such as `Kim,30` or `x = 1`.
    Fragment,
}

/// Returns `content` without its leading list hyphens, and whether it had any. `- - a` gives the span of
/// `a` and `true`.
pub fn after_hyphens(reply: &str, content: Span) -> (Span, bool) {
    let mut body = content;
    // In `- -`, the second hyphen is a string.
    while let Some(rest) = list_item(reply, body).filter(|rest| !rest.is_empty() || body == content)
    {
        body = rest;
    }
    (body, body != content)
}

/// Classifies `body`, which is a line without its indentation and list hyphens. Returns the kind, and
/// `body` without any invisible characters before its key. If the line has a header, that is added to
/// `headers`.
pub fn classify(reply: &str, body: Span, spec: Spec, headers: &mut Vec<Header>) -> (Kind, Span) {
    let visible = body.from(body.end - body.of(reply).trim_start_matches(is_invisible).len());
    let mut add_header = |header| {
        headers.push(header);
        headers.len() - 1
    };
    if is_json(body.of(reply)) {
        return (Kind::Json, body);
    }
    if let Some(header) = Header::parse(reply, visible, spec) {
        return (Kind::Header(add_header(header)), visible);
    }
    let Some(colon) = first_colon(reply, visible).filter(|_| in_brackets(body.of(reply)).is_none())
    else {
        return (Kind::Text, body);
    };
    if let Class::Header { .. } = classify_strictly(reply, visible, spec) {
        return (Kind::BadHeader, body);
    }
    let key = visible.until(colon).trim_end_spaces(reply);
    // In `**name:** Kim`, the emphasis around the key ends after the colon.
    let name = key.of(reply).trim_start_matches('*');
    let stars = key.until(key.end - name.len()).of(reply);
    let is_closed_here = !name.contains('*') && reply[colon + 1..body.end].starts_with(stars);
    let colon = if is_closed_here { colon + stars.len() } else { colon };
    let gap = reply[colon + 1..body.end].chars().next().filter(|&c| is_invisible(c) || c == '\t');
    let value = body.from(colon + 1 + gap.map_or(0, char::len_utf8)).trim_start_spaces(reply);
    let header = value.of(reply).starts_with(['[', '{']).then(|| Header::parse(reply, value, spec));
    let field = Field {
        key,
        value,
        style: key_style(key.of(reply)),
        touches_colon: value.start == colon + 1 && !value.is_empty(),
        header: header.flatten().map(add_header),
    };
    (Kind::Field(field), visible)
}

/// Whether a line starts JSON: `{`, `{"a": 1}`, `[{"a": 1}]` or a lone `[`.
pub fn is_json(body: &str) -> bool {
    match body.trim_start_matches(['[', ' ']).strip_prefix('{').map(str::trim_start) {
        Some(entries) => {
            entries.is_empty() || entries.starts_with(['"', '\'']) && !body.ends_with("}:")
        }
        None => body == "[",
    }
}

fn key_style(key: &str) -> KeyStyle {
    let is_quoted =
        key.starts_with('"') && closing_quote(key, Span::new(1, key.len())) == Some(key.len() - 1);
    let is_capitalised = key.trim_start_matches(['*', '_']).starts_with(char::is_uppercase);
    let is_long = key.split(' ').nth(3).is_some();
    if is_quoted {
        KeyStyle::Plain
    } else if is_word(key) {
        if key.starts_with(char::is_uppercase) { KeyStyle::Capitalised } else { KeyStyle::Plain }
    } else if is_capitalised && is_long || key.contains(['!', '?']) {
        KeyStyle::Clause
    } else {
        KeyStyle::Loose
    }
}

/// The look of a line. `is_item` says whether the line starts with a list hyphen, and `body` is the text
/// after any hyphens.
pub fn look(reply: &str, kind: Kind, body: Span, is_item: bool) -> Look {
    let text = body.of(reply);
    match (kind, is_item) {
        (Kind::Header(_) | Kind::Json, _) => Look::Data,
        (Kind::Field(field), true) if field.style == KeyStyle::Plain && !field.touches_colon => {
            Look::Data
        }
        (_, true) => Look::Bullet,
        (Kind::Field(field), _) => {
            look_of_field(field.key.of(reply), field.value.of(reply), field.style)
        }
        (Kind::BadHeader, _) => look_of_bad_header(text),
        _ => look_of_text(text),
    }
}

fn look_of_field(key: &str, value: &str, style: KeyStyle) -> Look {
    let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
    if value.starts_with("//") {
        return Look::Prose;
    }
    if style == KeyStyle::Plain {
        return Look::Data;
    }
    // `**first name**: Kim` is a field in bold.
    let name = key.trim_matches('*');
    let is_bold_field = name.split(' ').all(is_word) && !value.is_empty();
    let is_markdown = key.starts_with(['*', '#', '>']) && !is_bold_field;
    if style == KeyStyle::Clause || is_markdown || key.contains(',') {
        return Look::Prose;
    }
    if value.is_empty() && is_capitalised(key) {
        return if key.split(' ').all(is_capitalised) { Look::Label } else { Look::Prose };
    }
    if is_capitalised(name) && !value.starts_with(['"', '[']) && value.split(' ').nth(2).is_some() {
        return Look::Label;
    }
    if key.contains(' ') { Look::LooseField } else { Look::Data }
}

fn look_of_bad_header(text: &str) -> Look {
    let (key, rest) = text.split_once('[').unwrap_or((text, ""));
    // `[1] https://example.com` is a footnote.
    if key.contains(' ') || key.is_empty() && rest.contains("] ") {
        return Look::Prose;
    }
    let has_count = rest.starts_with(|c: char| c.is_ascii_digit() || c == '#');
    if has_count { Look::Data } else { Look::Fragment }
}

/// A line without a key or cells is prose or a name if it starts with a capital, Markdown or a character
/// beyond ASCII.
pub fn look_of_text(text: &str) -> Look {
    if text == "[]" {
        return Look::Data;
    }
    let has_prose_start =
        text.starts_with(|c: char| c.is_uppercase() || !c.is_ascii() || "*_(".contains(c));
    if text != "---" && !has_prose_start || has_cells(text) {
        return Look::Fragment;
    }
    let is_short = text.split(' ').nth(2).is_none() && text.ends_with(char::is_alphanumeric);
    if is_short { Look::Name } else { Look::Prose }
}

/// Whether a value is the sign that starts one of YAML's block strings, such as `|` or `>-`.
pub fn is_block_sign(value: &str) -> bool {
    let Some(rest) = value.strip_prefix(['|', '>']) else { return false };
    let modifiers = rest.split(" #").next().unwrap_or(rest).trim_end();
    modifiers.len() <= 2 && modifiers.bytes().all(|byte| matches!(byte, b'+' | b'-' | b'1'..=b'9'))
}
