//! Nests the lines of the data by their indentation, and makes the repairs that need no knowledge of the
//! target type.
//!
//! It takes the line table and the range of the data, and gives the [`Outline`]. Each line that goes
//! into the outline is recorded in the account. A line's *column* is the width of its indentation.
//!
//! A token is still untyped, and is borrowed from the reply. Only block strings, keys with escapes, the cells
//! of a quoted row with escapes, and items in apostrophes are copied. A reply in JSON gives an outline too.

mod array;
mod block_string;
mod field;
mod index;
#[cfg(feature = "jsonschema")]
mod json;
mod layout;
mod list;
mod table;
mod unmarked;

use alloc::borrow::Cow;
use alloc::string::String;

pub use self::index::{ArrayForm, Key, Name, Node, ObjectForm, Outline, Value};
use self::layout::{Layout, PlacedLine};
use self::list::Hyphens;
use super::account::{Account, LineStatus, Repair};
use super::errors;
use super::find::Data;
use super::lines::{Kind, LineTable, Role, is_block_sign};
use super::tokens::{is_comment, quoted_len};
use crate::common::limits::Depth;
use crate::common::scan::Span;
use crate::error::{Error, Result, error};
use crate::toon::ReadOptions;
use crate::toon::syntax::placeholder::{WORDS, is_placeholder};
use crate::toon::syntax::{Expansion, token};

/// Builds the outline of `data`. Gives `None` if the data is still arriving and none of it is final yet.
pub fn build<'de>(
    table: &LineTable<'de>,
    data: &Data,
    options: &ReadOptions,
    account: &mut Account<'de>,
) -> Result<Option<Outline<'de>>> {
    #[cfg(feature = "jsonschema")]
    if let Some(text) = data.json {
        return json::build(table, data, text, options.max_depth, account).map(Some);
    }
    let (layout, mut lines) = layout::place(table, data, options.indent, account);
    if data.is_growing {
        while let Some(last) = lines.last().filter(|last| depends_on_next_line(table, last)) {
            account.record_lines(last.number..last.number + 1, LineStatus::HeldBack);
            lines.pop();
        }
        if lines.is_empty() {
            return Ok(None);
        }
    }
    let mut builder = Builder {
        table,
        reply: table.reply,
        layout,
        data,
        lines: &lines,
        previous: None,
        list_column: None,
        depth: Depth::new(options.max_depth),
        key_budget: options.max_expansion.budget(table.reply.len()),
        max_expansion: options.max_expansion,
        outline: Outline::default(),
        open: 0,
        account,
    };
    match builder.root() {
        Ok(()) => Ok(Some(builder.outline)),
        Err(error) => Err(builder.outline.with_path_of(error, builder.open)),
    }
}

/// Whether the meaning of a line is unknown until the next line arrives. `key:`, for example, may start
/// an object or a list.
fn depends_on_next_line(table: &LineTable, line: &PlacedLine) -> bool {
    let is_open = |value: &str| value.is_empty() || is_comment(value) || is_block_sign(value);
    if line.role == Role::InString {
        return true;
    }
    match (line.kind, table.header(line)) {
        // `steps[1]: a, b` may be the first of several lines with an index.
        (_, Some(header)) => {
            header.count.is_some_and(|count| count < 2)
                && !header.values.is_empty()
                && array::has_wrong_count(table.reply, header)
        }
        (Kind::Field(field), _) => {
            is_open(table.text(field.value)) || table.text(field.value).ends_with("]:")
        }
        _ => line.is_item && is_open(table.text(line.body)),
    }
}

/// Whether a key or value is a template's placeholder: `<string>` or `"<string>"`.
fn is_left_unfilled(text: &str) -> bool {
    // In quotes, only the name of a type counts. Templates never quote a choice, so `"<start|stop>"`
    // is real data, such as a usage line.
    let names_type = |text: &&str| {
        let first = text.trim_matches(['<', '>']).split(" or ").next();
        first.is_some_and(|first| WORDS.contains(&first))
    };
    let quoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).filter(names_type);
    text.starts_with(['<', '"'])
        && is_placeholder(quoted.unwrap_or(text.split(" #").next().unwrap_or(text)))
}

/// A recursive-descent parser over the data's lines. To *take* a line is to move past it.
struct Builder<'a, 'de> {
    table: &'a LineTable<'de>,
    reply: &'de str,
    layout: Layout,
    data: &'a Data,
    /// The lines that are still to come.
    lines: &'a [PlacedLine<'a>],
    /// The last line that was taken.
    previous: Option<PlacedLine<'a>>,
    /// The column of the innermost open list's hyphens.
    list_column: Option<usize>,
    depth: Depth,
    /// How many more bytes of column names the rows may repeat.
    key_budget: usize,
    max_expansion: Expansion,
    outline: Outline<'de>,
    /// The node number of the container that is being filled.
    open: usize,
    account: &'a mut Account<'de>,
}

impl<'a, 'de> Builder<'a, 'de> {
    /// Adds the root value, and fails if any line is left after it.
    fn root(&mut self) -> Result<()> {
        let Some(first) = self.peek() else {
            let start =
                self.table.lines.get(self.data.lines.start).map_or(0, |line| line.content.start);
            return self.container(
                Name::Root,
                Span::new(start, start),
                Value::Object(ObjectForm::Fields),
                |_| Ok(()),
            );
        };
        let is_scalar = self.lines.len() == 1
            && (matches!(first.kind, Kind::Text)
                || first.content.len() == 1 && first.field().is_none());
        if let Some(error) = self.other_syntax("").filter(|_| !is_scalar) {
            return Err(error);
        }
        if first.is_item && (first.content.len() > 1 || !is_scalar) {
            self.list_without_header(Name::Root, first.content, 0)?;
        } else if let Some(header) =
            self.table.header(&first).filter(|header| header.key.is_empty())
        {
            self.take();
            self.array(Name::Root, header, 0)?;
        } else if is_scalar {
            // Before a root scalar, only spaces and tabs are indentation. Invisible characters are data.
            self.take_verbatim();
            let length = self.text(first.whole).trim_start_matches([' ', '\t']).len();
            self.scalar(Name::Root, first.content.from(first.whole.end - length))?;
        } else {
            let object = Value::Object(ObjectForm::Fields);
            self.container(Name::Root, first.content, object, |builder| builder.fields(None, 0))?;
        }
        let Some(line) = self.peek() else { return Ok(()) };
        Err(self.misplaced(line).unwrap_or_else(|| {
            error!(TrailingContent, "unexpected line after the root value")
                .with_hint("an array without a key must be the whole document")
                .at(line.content)
        }))
    }

    fn text(&self, span: Span) -> &'de str {
        span.of(self.reply)
    }

    fn peek(&self) -> Option<PlacedLine<'a>> {
        self.lines.first().copied()
    }

    /// The next line, if it is to the right of `column`.
    fn peek_below(&self, column: usize) -> Option<PlacedLine<'a>> {
        self.peek().filter(|line| line.column > column)
    }

    /// Whether a line is to the right of the innermost list's hyphens, and so may be part of its item.
    fn is_inside_item(&self, line: &PlacedLine) -> bool {
        self.list_column.is_none_or(|list| line.column > list)
    }

    /// Moves past the next line, which the caller puts in the outline. Invisible characters before its
    /// body are noted as a repair.
    fn take(&mut self) {
        if let Some(line) = self.peek() {
            layout::note_invisible(self.table, &line, self.account);
        }
        self.take_verbatim();
    }

    /// Like [`take`](Self::take), but notes no invisible characters.
    fn take_verbatim(&mut self) {
        if let [line, rest @ ..] = self.lines {
            self.account.record_lines(line.number..line.number + 1, LineStatus::Value);
            (self.previous, self.lines) = (Some(*line), rest);
        }
    }

    /// Whether all lines are taken and more may arrive, so that the open containers may still grow.
    fn is_at_growing_end(&self) -> bool {
        self.data.is_growing && self.lines.is_empty()
    }

    fn note(&mut self, repair: Repair<'de>, span: Span) {
        self.account.note(repair, span);
    }

    /// Adds a value that holds no other.
    fn leaf(&mut self, name: Name, span: Span, value: Value<'de>) {
        let end = self.outline.nodes.len() + 1;
        self.outline.nodes.push(Node {
            value,
            span,
            name,
            parent: self.open,
            end,
            is_growing: false,
        });
    }

    /// Adds a container that starts with `opener`, and whatever `fill` puts in it. After an error it
    /// stays open, so that the error gets its path.
    fn container<T>(
        &mut self,
        name: Name,
        opener: Span,
        value: Value<'de>,
        fill: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (node, parent) = (self.outline.nodes.len(), self.open);
        self.leaf(name, opener, value);
        self.open = node;
        self.depth.descend().map_err(|error| error.at(opener))?;
        let content = fill(self)?;
        self.depth.ascend();
        self.open = parent;

        let (end, is_growing) = (self.outline.nodes.len(), self.is_at_growing_end());
        let text_end = self.previous.map_or(opener.end, |last| last.content.end.max(opener.end));
        let node = &mut self.outline.nodes[node];
        (node.end, node.span.end, node.is_growing) = (end, text_end, is_growing);
        Ok(content)
    }

    /// Adds a scalar as it is spelled.
    fn token(&mut self, name: Name, token: Span) {
        self.check_placeholder(token);
        self.leaf(name, token, Value::Token(self.text(token).into()));
    }

    /// Adds a token that ends its line, without a comment after its closing quote. A comma after the
    /// quote is an error, since the line is then JSON.
    fn scalar(&mut self, name: Name, token: Span) -> Result<()> {
        let text = self.text(token);
        if quoted_len(text).is_some_and(|length| &text[length..] == ",") {
            return Err(errors::json().at(token));
        }
        let token = self.without_comment(token, core::iter::once(token));
        self.token(name, token);
        Ok(())
    }

    /// Unescapes a key, adds it to the outline's keys, and gives its number there.
    fn key(&mut self, span: Span) -> Result<usize> {
        self.check_placeholder(span);
        let mut unescaped = String::new();
        let content = token::content(self.reply, span, self.table.spec, &mut unescaped)?;
        let name = content.map_or(Cow::Owned(unescaped), |content| self.text(content).into());
        self.outline.keys.push(Key { span, name });
        Ok(self.outline.keys.len() - 1)
    }

    fn check_placeholder(&mut self, token: Span) {
        if is_left_unfilled(self.text(token)) {
            self.note(Repair::Placeholder, token);
        }
    }

    /// Gives `line` without any comment that follows the closing quote of one of its `tokens`, and notes
    /// that comment as dropped.
    fn without_comment(&mut self, line: Span, mut tokens: impl Iterator<Item = Span>) -> Span {
        let end = tokens.find_map(|token| {
            let end = token.start + quoted_len(self.text(token))?;
            is_comment(self.text(token.from(end)).trim_start()).then_some(end)
        });
        if let Some(end) = end {
            self.note_comment(line.from(end).trim_start_spaces(self.reply));
        }
        line.until(end.unwrap_or(line.end))
    }

    /// Notes that a comment was dropped. This is doubtful if the comment has a stray quote, since it may
    /// be the rest of a string whose inner quotes are not escaped.
    fn note_comment(&mut self, comment: Span) {
        let has_lone_quote =
            self.text(comment).matches('"').count() % 2 == 1 || self.text(comment).ends_with('"');
        // In `"Bug" #42 crashes`, the `#` is part of the text.
        let is_number = self
            .text(comment)
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(char::is_numeric));
        let may_be_text = has_lone_quote || is_number;
        self.note(if may_be_text { Repair::CommentMayBeData } else { Repair::Comment }, comment);
    }

    /// Notes a doubtful repair if `line` is not in the `expected` column.
    fn check_column(&mut self, line: PlacedLine, expected: usize) {
        if line.column != expected {
            self.note(Repair::UnclearIndentation, line.content);
        }
    }

    /// Like [`check_column`](Self::check_column), for the first line below a key. If that line is
    /// indented too far it still clearly belongs to the key, so the repair is certain.
    fn check_first_column(&mut self, line: PlacedLine, key_column: usize) {
        let expected = key_column + self.layout.step;
        if line.column > expected {
            self.note(Repair::Indentation, line.content);
        } else {
            self.check_column(line, expected);
        }
    }

    /// A specific error for the next line, which fits nowhere: it starts JSON or a Markdown table, or
    /// continues the string above it. `None` if it does neither.
    #[cold]
    fn misplaced(&self, line: PlacedLine) -> Option<Error> {
        let above = self
            .previous
            .filter(|above| above.role == Role::Free && (line.is_item || !line.is_surely_data()));
        let run_on = above.and_then(|above| errors::run_on(self.table, &above, &line));
        self.other_syntax("").or(run_on.map(|error| error.at(line.content)))
    }

    /// The error for JSON or a Markdown table, if the next line starts one.
    fn other_syntax(&self, key: &str) -> Option<Error> {
        errors::other_syntax(self.table, key, self.lines.iter().map(|placed| placed.line))
    }

    /// The error for a line that is indented further than `expected`.
    #[cold]
    fn too_deep(&self, line: PlacedLine, expected: usize) -> Error {
        self.misplaced(line).unwrap_or_else(|| {
            error!(
                InvalidIndentation,
                "unexpected indentation: {} spaces, expected {expected}", line.column
            )
            .with_hint(
                "indent a line only below a key that has nothing after its colon, \
                    and put the fields of a list item below its first key",
            )
            .at(line.content)
        })
    }

    /// Adds a list as YAML writes it: items with hyphens below a plain `key:`, whose key is in `column`.
    fn list_without_header(&mut self, name: Name, opener: Span, column: usize) -> Result<()> {
        let first = self.peek().map_or(opener, |first| first.content);
        self.note(Repair::LooseList, first);
        self.account.habits.has_yaml = true;
        self.container(name, opener, Value::Array(ArrayForm::Plain), |builder| {
            builder.items(column, Hyphens::Yaml).map(drop)
        })?;
        self.outline.ends_in_open_list |= self.lines.is_empty();
        Ok(())
    }
}
