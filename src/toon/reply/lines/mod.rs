//! Splits a reply into lines, and classifies each line.
//!
//! The result is the [`LineTable`]: for each line its indentation, its [`Kind`] with the spans of
//! its parts, and the tags and fence markers in it. All later steps decide by this table.
//!
//! To *cut* a line is to split it, so that a piece of markup in it becomes a line of its own.

mod header;
mod kind;
mod marks;
mod role;

use alloc::vec::Vec;
use core::ops::Range;

pub use self::header::Header;
pub use self::kind::{Field, KeyStyle, Kind, Look, is_block_sign, is_json, look_of_text};
pub use self::marks::{Follower, Mark, MarkKind, Side, starts_with_entry};
use self::role::Opener;
pub use self::role::Role;
use crate::common::scan::{Span, find};
use crate::error::invisible::{is_invisible, is_zero_width};
use crate::toon::Spec;

/// The classified lines of a reply. A line's *number* is its index in `lines`.
pub struct LineTable<'de> {
    pub reply: &'de str,
    pub spec: Spec,
    pub lines: Vec<Line>,
    /// Every tag and fence marker, in the order of the reply.
    pub marks: Vec<Mark<'de>>,
    /// The headers that [`Kind::Header`] and [`Field::header`] refer to.
    pub headers: Vec<Header>,
}

/// A line of the reply, or a piece of one that [`LineTable::cut`] has made.
#[derive(Clone, Copy)]
pub struct Line {
    /// The line with its indentation and trailing spaces, but without its line end.
    pub whole: Span,
    /// The line without its indentation and trailing spaces.
    pub content: Span,
    /// The content after any hyphens. `kind` describes this part.
    pub body: Span,
    /// The number of characters in the indentation, other than tabs and those of zero width.
    pub spaces: usize,
    /// The number of tabs in the indentation.
    pub tabs: usize,
    /// Whether the content starts with a list item's hyphen.
    pub is_item: bool,
    pub kind: Kind,
    pub look: Look,
    pub role: Role,
}

impl Line {
    /// The width of the indentation, in which a tab counts as one.
    pub fn margin(&self) -> usize {
        self.spaces + self.tabs
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Blank)
    }

    /// Whether it is neither blank nor a comment.
    pub fn has_content(&self) -> bool {
        !matches!(self.kind, Kind::Blank | Kind::Comment)
    }

    pub fn field(&self) -> Option<Field> {
        if let Kind::Field(field) = self.kind { Some(field) } else { None }
    }

    /// Whether its body is a header, or a field as writers spell one: one word or a quoted key,
    /// and a space after the colon.
    pub fn is_regular_entry(&self) -> bool {
        match self.kind {
            Kind::Header(_) => true,
            Kind::Field(field) => field.is_regular(),
            _ => false,
        }
    }

    /// Whether the line is very unlikely to be prose. `note: see below` is surely data, and
    /// `Note: see below` is not.
    pub fn is_surely_data(&self) -> bool {
        let is_capitalised = self.field().is_some_and(|field| field.style == KeyStyle::Capitalised);
        if matches!(self.role, Role::Row | Role::InString) {
            return true;
        }
        if self.is_item { self.margin() > 0 } else { self.is_regular_entry() && !is_capitalised }
    }
}

impl<'de> LineTable<'de> {
    /// The table for the part `within` of a reply.
    pub fn new(reply: &'de str, within: Span, spec: Spec) -> Self {
        let lines = Vec::with_capacity(memchr::memchr_iter(b'\n', within.bytes(reply)).count() + 1);
        let mut table = Self { reply, spec, lines, marks: Vec::new(), headers: Vec::new() };
        let (mut rest, mut opener, mut quote_depth) = (within, None, 0);
        while rest.start < rest.end {
            let end = find(reply, rest, *b"\n");
            let whole = rest.until(end - usize::from(rest.until(end).of(reply).ends_with('\r')));
            // A row may start with `>`, so no block quote begins where an unindented row is possible.
            let may_be_row = quote_depth == 0 && opener.is_some_and(Opener::may_take_unindented);
            let line =
                if may_be_row { whole } else { inside_block_quote(reply, whole, &mut quote_depth) };
            table.add_line(line, &mut opener);
            rest.start = end + 1;
        }
        table
    }

    /// Classifies a line and adds it, with its marks. `opener` is the header or `key: |` above that
    /// still expects lines, and is updated for the next line.
    fn add_line(&mut self, whole: Span, opener: &mut Option<Opener>) {
        let mut content = without_indentation(self.reply, whole, is_blank_space);
        // A cell may start with an invisible character. Anywhere else that is indentation.
        if !opener.is_some_and(|opener| opener.takes_verbatim(content.start - whole.start)) {
            content =
                without_indentation(self.reply, whole, |c| is_blank_space(c) || is_invisible(c));
        }
        let mut line = self.classified(whole, content);
        line.role = role::next(opener, &line);

        let first_mark = self.marks.len();
        marks::find(self.reply, content, self.lines.len(), &mut self.marks);
        if opener.is_none_or(|opener| opener.may_be_replaced()) {
            // In `</think>rows[2]{a}:` the header is what follows the tag.
            let mut marks = self.marks[first_mark..].iter().rev();
            let tail =
                marks.find(|mark| mark.quotes_before % 2 == 0).map(|mark| content.from(mark.next));
            let tail = tail.map(|tail| self.classified(whole.from(tail.start), tail));
            let opened = [Some(line), tail]
                .iter()
                .flatten()
                .find_map(|part| self.opened_by(part, line.margin()));
            *opener = opened.or(*opener);
        }
        self.lines.push(line);
    }

    /// The [`Opener`] for `line`, if it is a header or `key: |` that expects lines below it.
    fn opened_by(&self, line: &Line, margin: usize) -> Option<Opener> {
        let starts_block = match line.kind {
            Kind::Field(field) => is_block_sign(self.text(field.value)),
            _ => line.is_item && is_block_sign(self.text(line.body)),
        };
        let header = self.header(line).or_else(|| self.header_after_key(line));
        let header = header.filter(|header| header.values.is_empty() || header.columns.is_some());
        header
            .map(|header| Opener::of_array(margin, header))
            .or(starts_block.then(|| Opener::of_string(margin)))
    }

    /// Builds a [`Line`] from its own text alone. The caller sets its role.
    fn classified(&mut self, whole: Span, content: Span) -> Line {
        let indentation = self.text(whole.until(content.start));
        let tabs = indentation.matches('\t').count();
        let spaces = indentation.chars().filter(|&c| !is_zero_width(c)).count() - tabs;
        let is_comment = self.text(content).starts_with('#') && self.spec.has_v4_syntax();
        let (after_hyphens, is_item) = kind::after_hyphens(self.reply, content);
        let (kind, body) = if content.is_empty() {
            (Kind::Blank, content)
        } else if is_comment && indentation.is_ascii() {
            (Kind::Comment, content)
        } else {
            kind::classify(self.reply, after_hyphens, self.spec, &mut self.headers)
        };
        let look = kind::look(self.reply, kind, body, is_item);
        Line { whole, content, body, spaces, tabs, is_item, kind, look, role: Role::Free }
    }

    /// Splits lines so that each span in `cuts` becomes a line of its own, of the kind paired with it.
    /// The text before, between and after the cuts is classified again.
    ///
    /// So `city: Oslo</answer>` becomes a field and a tag. `cuts` must be in the order of the reply.
    pub fn cut(&mut self, cuts: &[(Span, Kind)]) {
        if cuts.is_empty() {
            return;
        }
        let mut cuts = cuts.iter().peekable();
        for line in core::mem::take(&mut self.lines) {
            let mut start = line.whole.start;
            while let Some(&(cut, kind)) = cuts.next_if(|(cut, _)| cut.end <= line.whole.end) {
                self.add_piece(&line, Span::new(start, cut.start));
                let (whole, content, body) = (cut, cut, cut);
                self.lines.push(Line {
                    whole,
                    content,
                    body,
                    kind,
                    is_item: false,
                    look: match kind {
                        Kind::Json => Look::Data,
                        Kind::Text => Look::Prose,
                        _ => line.look,
                    },
                    role: Role::Free,
                    ..line
                });
                start = cut.end;
            }
            if start == line.whole.start {
                self.lines.push(line);
            } else {
                self.add_piece(&line, line.whole.from(start));
            }
        }
    }

    /// Adds a piece of `line` as a line of its own, unless it is blank. Only the first piece keeps the
    /// line's indentation and role.
    fn add_piece(&mut self, line: &Line, piece: Span) {
        let is_first = piece.start == line.whole.start;
        let content = if is_first { piece.from(line.content.start) } else { piece };
        let content = without_indentation(self.reply, content, is_blank_space);
        if !content.is_empty() {
            let piece =
                self.classified(if is_first { piece } else { piece.from(content.start) }, content);
            self.lines.push(Line { role: if is_first { line.role } else { Role::Free }, ..piece });
        }
    }

    pub fn text(&self, span: Span) -> &'de str {
        span.of(self.reply)
    }

    /// The header that is a line's body.
    pub fn header(&self, line: &Line) -> Option<Header> {
        if let Kind::Header(index) = line.kind { Some(self.headers[index]) } else { None }
    }

    /// The header that is a field's value, as in `users: [2]{name,age}:`.
    pub fn header_after_key(&self, line: &Line) -> Option<Header> {
        line.field()?.header.map(|index| self.headers[index])
    }

    /// The key of a field or header, with any quotes.
    pub fn key(&self, line: &Line) -> Option<&'de str> {
        let key =
            self.header(line).map(|header| header.key).or(line.field().map(|field| field.key));
        key.map(|key| self.text(key))
    }

    /// The numbers of the lines that start inside `span`.
    pub fn lines_in(&self, span: Span) -> Range<usize> {
        let first_from = |offset| self.lines.partition_point(|line| line.content.start < offset);
        first_from(span.start)..first_from(span.end)
    }
}

fn is_blank_space(c: char) -> bool {
    c == ' ' || c == '\t'
}

fn without_indentation(reply: &str, line: Span, is_indentation: fn(char) -> bool) -> Span {
    let content = line.of(reply).trim_start_matches(is_indentation);
    line.from(line.end - content.len()).trim_end_spaces(reply)
}

/// Strips the `> ` of a Markdown block quote from `line`. Stripping starts at a code fence inside the
/// quote, and stops where the quote ends.
///
/// `depth` carries the state from line to line: it is the number of `>` that are being stripped.
fn inside_block_quote(reply: &str, line: Span, depth: &mut usize) -> Span {
    let after_signs = |most: usize| {
        let (mut rest, mut count) = (line.of(reply), 0);
        while let Some(inner) = rest.strip_prefix('>').filter(|_| count < most) {
            (rest, count) = (inner.strip_prefix(' ').unwrap_or(inner), count + 1);
        }
        (rest, count)
    };
    let (rest, count) = after_signs(if *depth == 0 { usize::MAX } else { *depth });
    let opens_fence = ["```", "~~~"].iter().any(|marker| rest.trim_start().starts_with(marker));
    *depth = if count == *depth || opens_fence { count } else { 0 };
    if *depth == 0 { line } else { line.from(line.end - rest.len()) }
}
