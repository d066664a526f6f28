//! Inserts new fields at the end of a struct's text, laid out like the fields that it has.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::rod::commented::{Keys, Splices, commented_out};
use crate::rod::layout::{self, Style, indentation};
use crate::rod::syntax::pieces::pieces;
use crate::rod::syntax::tree::Node;
use crate::schema::{Field, Schema};

pub struct NewField<'a> {
    pub field: &'a Field,
    /// The lines above the field, each with its `#`.
    pub comments: Vec<String>,
    /// The value as ROD in any layout, or `None` for a commented-out line.
    pub value: Option<String>,
}

impl NewField<'_> {
    /// The value, if the field can share a line with others.
    fn inline_value(&self) -> Option<&str> {
        self.value.as_deref().filter(|value| self.comments.is_empty() && !value.contains('\n'))
    }
}

pub struct Appender<'a> {
    text: &'a str,
    style: Style<'a>,
    line_starts: Vec<usize>,
}

impl<'a> Appender<'a> {
    pub fn new(text: &'a str) -> Self {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { text, style: Style::of(text), line_starts: line_starts.collect() }
    }

    pub fn append(
        &self,
        splices: &mut Splices,
        schema: &Schema,
        container: &Node,
        fields: &[NewField],
    ) {
        if fields.is_empty() {
            return;
        }
        let keys = splices.allow_keys(container, fields.iter().map(|new| &*new.field.name));
        let end_of_items = match container.items.last() {
            None => container.literal.start + 1,
            Some(last) => last.comma.map_or(last.node.literal.end, |comma| comma + 1),
        };
        if container.items.last().is_some_and(|last| last.comma.is_none()) {
            splices.insert(end_of_items, ",");
        }

        let (start, closer) = (container.literal.start, container.literal.end - 1);
        let spell = |new: &NewField| {
            Some(format!("{}: {}", keys.spell(&new.field.name), new.inline_value()?))
        };
        let inline: Option<Vec<String>> = fields.iter().map(spell).collect();
        if let Some(inline) = inline.filter(|_| self.line_start(closer) <= start) {
            let space = if container.items.is_empty() { "" } else { " " };
            return splices.insert(end_of_items, format!("{space}{}", inline.join(", ")));
        }

        let lines = self.lines(schema, container, fields, keys);
        let tail = &self.text[end_of_items..closer];
        let end_of_comments = end_of_items + pieces(tail).last().map_or(0, |last| last.span.end);
        match self.text[end_of_comments..closer].find(['\r', '\n']) {
            Some(line_end) => splices.insert(end_of_comments + line_end, lines),
            None => splices.insert(closer, lines + self.style.line_break + self.margin_at(start)),
        }
    }

    /// The fields on lines of their own, each line with a line break before it.
    fn lines(&self, schema: &Schema, container: &Node, fields: &[NewField], keys: Keys) -> String {
        let Style { line_break, indent, .. } = self.style;
        let own_margin =
            trivia(self.text, container).take(container.items.len()).find_map(indentation);
        let margin = match own_margin {
            Some(margin) => String::from(margin),
            None => [self.margin_at(container.literal.start), indent].concat(),
        };
        let mut out = String::new();
        let mut is_below_something = trivia(self.text, container).any(|gap| gap.contains('#'))
            || !container.items.is_empty();
        let mut is_below_commented_out = false;
        for new in fields {
            let is_set_apart = !new.comments.is_empty() || new.value.is_none();
            if is_below_commented_out || is_set_apart && is_below_something {
                out += line_break;
            }
            let key = keys.spell(&new.field.name);
            let entry = match &new.value {
                Some(value) => format!("{key}: {},", layout::value(value, self.style, &margin)),
                None => commented_out(schema, new.field, &key),
            };
            for line in new.comments.iter().chain([&entry]) {
                out.extend([line_break, &margin, line]);
            }
            (is_below_something, is_below_commented_out) = (true, new.value.is_none());
        }
        out
    }

    fn line_start(&self, offset: usize) -> usize {
        self.line_starts[self.line_starts.partition_point(|&start| start <= offset) - 1]
    }

    /// The indentation of the line that `offset` is in.
    fn margin_at(&self, offset: usize) -> &'a str {
        let line = &self.text[self.line_start(offset)..offset];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }
}

/// Whether `container` has a comment such as `# name: 1,` between its items.
pub fn is_commented_out(text: &str, container: &Node, name: &str) -> bool {
    let spellings = [Keys::Bare.spell(name), Keys::Quoted.spell(name)];
    let names_it = |comment: &str| {
        let content = comment.trim_start_matches(['#', '<']).trim_start();
        let mut rests = spellings.iter().filter_map(|key| content.strip_prefix(key.as_str()));
        rests.any(|rest| rest.trim_start().starts_with(':'))
    };
    trivia(text, container).any(|gap| {
        let mut comments = pieces(gap).filter(|piece| piece.is_comment());
        comments.any(|comment| names_it(comment.span.of(gap)))
    })
}

/// The white space, comments and commas before each item of `container`, and before its closing bracket.
fn trivia<'t>(text: &'t str, container: &Node) -> impl Iterator<Item = &'t str> {
    let items = container.items.iter();
    let starts = [container.literal.start + 1]
        .into_iter()
        .chain(items.clone().map(|item| item.node.literal.end));
    let ends = items.map(|item| item.start()).chain([container.literal.end - 1]);
    starts.zip(ends).map(|(start, end)| &text[start..end])
}
