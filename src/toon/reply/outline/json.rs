//! Builds the outline of data that is written as JSON. From there on it is read as TOON is, with the same
//! repairs of keys and values.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::de::IgnoredAny;

use super::{ArrayForm, Key, Name, Node, ObjectForm, Outline, Value, is_left_unfilled};
use crate::common::limits::Depth;
use crate::common::scan::Span;
use crate::error::{Error, Result, error};
use crate::toon::reply::account::{Account, LineStatus, Repair};
use crate::toon::reply::errors::CUT_OFF;
use crate::toon::reply::find::Data;
use crate::toon::reply::json::tokens;
use crate::toon::reply::lines::LineTable;

pub fn build<'de>(
    table: &LineTable<'de>,
    data: &Data,
    text: Span,
    max_depth: usize,
    account: &mut Account<'de>,
) -> Result<Outline<'de>> {
    let reply = table.reply;
    check_syntax(reply, text, data.is_growing, account)?;
    account.record_lines(table.lines_in(text), LineStatus::Value);
    let outline = Outline { is_json: true, ..Outline::default() };
    let mut builder =
        Builder { reply, outline, open: Vec::new(), key: None, depth: Depth::new(max_depth) };
    for token in tokens(reply, text) {
        // The last word or string of a reply that is still arriving may be unfinished.
        let is_final = !data.is_growing
            || token.end < reply.len()
            || token.len() == 1 && token.of(reply).ends_with(['{', '}', '[', ']']);
        if !is_final {
            break;
        }
        if is_left_unfilled(token.of(reply)) {
            account.note(Repair::Placeholder, token);
        }
        builder.add(token)?;
    }
    Ok(builder.finish(text))
}

/// Has `serde_json` check `text`, without any comma that stands before a closing bracket.
fn check_syntax(reply: &str, text: Span, is_growing: bool, account: &mut Account) -> Result<()> {
    let mut json = Vec::from(text.bytes(reply));
    let mut before = [Span::default(); 2];
    for token in tokens(reply, text) {
        let [value, comma] = before;
        let follows_value = !matches!(value.of(reply), "[" | "{");
        if follows_value && comma.of(reply) == "," && matches!(token.of(reply), "]" | "}") {
            json[comma.start - text.start] = b' ';
            account.note(Repair::TrailingComma, comma);
        }
        before = [comma, token];
    }
    match serde_json::from_slice::<IgnoredAny>(&json) {
        Err(cause) if !(is_growing && cause.is_eof()) => Err(broken(&cause, reply, text)),
        _ => Ok(()),
    }
}

/// The error for `text`, which `serde_json` has refused.
#[cold]
fn broken(cause: &serde_json::Error, reply: &str, text: Span) -> Error {
    let lines_above = text.of(reply).split_inclusive('\n').take(cause.line().saturating_sub(1));
    let line_start = text.start + lines_above.map(str::len).sum::<usize>();
    let end = (line_start + cause.column().saturating_sub(1)).min(text.end);
    let offset = (line_start..=end).rfind(|&offset| reply.is_char_boundary(offset)).unwrap_or(end);
    // The position in its message counts from the start of the JSON.
    let message = cause.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let error = if cause.is_eof() {
        error!(UnexpectedEnd, "the JSON ends before its brackets are closed").with_hint(CUT_OFF)
    } else {
        error!(Syntax, "the JSON is broken: {message}").with_hint(
            "write one value, with keys and strings in double quotes, commas between entries, and no comments",
        )
    };
    error.at(Span::rest_of_line(reply, offset))
}

/// Takes the tokens of well-formed JSON, or of a prefix of it.
struct Builder<'de> {
    reply: &'de str,
    outline: Outline<'de>,
    /// The node of each open container, and how many values it has so far.
    open: Vec<(usize, usize)>,
    /// The key whose value comes next.
    key: Option<Key<'de>>,
    depth: Depth,
}

impl<'de> Builder<'de> {
    fn add(&mut self, token: Span) -> Result<()> {
        let text = token.of(self.reply);
        let container = self.open.last().map(|&(node, _)| &self.outline.nodes[node].value);
        let is_key = matches!(container, Some(Value::Object(_))) && self.key.is_none();
        match text {
            "," | ":" => {}
            "{" => self.open(token, Value::Object(ObjectForm::Fields))?,
            "[" => self.open(token, Value::Array(ArrayForm::Plain))?,
            "}" | "]" => self.close(token.end, false),
            _ if is_key => self.key = Some(Key { span: token, name: self.content(token)? }),
            // JSON has more escapes than TOON.
            _ if text.contains('\\') => self.push(token, Value::Text(self.content(token)?.into())),
            _ => self.push(token, Value::Token(text.into())),
        }
        Ok(())
    }

    /// A string without its quotes and escapes.
    fn content(&self, string: Span) -> Result<Cow<'de, str>> {
        let text = string.of(self.reply);
        if !text.contains('\\') {
            return Ok(text.trim_matches('"').into());
        }
        let content = serde_json::from_str::<String>(text);
        content.map(Cow::Owned).map_err(|cause| broken(&cause, self.reply, string))
    }

    fn push(&mut self, span: Span, value: Value<'de>) {
        let (parent, name) = match (self.open.last_mut(), self.key.take()) {
            (None, _) => (0, Name::Root),
            (Some((parent, _)), Some(key)) => {
                self.outline.keys.push(key);
                (*parent, Name::Key(self.outline.keys.len() - 1))
            }
            (Some((parent, count)), None) => {
                *count += 1;
                (*parent, Name::Element(*count - 1))
            }
        };
        let end = self.outline.nodes.len() + 1;
        self.outline.nodes.push(Node { value, span, name, parent, end, is_growing: false });
    }

    fn open(&mut self, bracket: Span, value: Value<'de>) -> Result<()> {
        self.depth.descend().map_err(|error| error.at(bracket))?;
        self.push(bracket, value);
        self.open.push((self.outline.nodes.len() - 1, 0));
        Ok(())
    }

    fn close(&mut self, text_end: usize, is_growing: bool) {
        let Some((node, _)) = self.open.pop() else { return };
        self.depth.ascend();
        let end = self.outline.nodes.len();
        let node = &mut self.outline.nodes[node];
        (node.end, node.span.end, node.is_growing) = (end, text_end, is_growing);
    }

    fn finish(mut self, text: Span) -> Outline<'de> {
        while !self.open.is_empty() {
            self.close(text.end, true);
        }
        self.outline
    }
}
