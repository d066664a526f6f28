//! The repairs that need no knowledge of the target: from a model's lines to well-formed ones.
//!
//! Lines nest by their columns. Keys and values are copied as they stand, and the parser reads them.

mod array;
mod field;
mod layout;
mod list;
mod table;

use alloc::vec::Vec;
use core::fmt::Arguments;

use self::layout::{Layout, Placed, note_character};
use self::list::Hyphens;
use super::find::Data;
use super::foreign;
use super::heading::Heading;
use super::lines::{Line, after_key, is_item, is_plain_field};
use super::mended::Mended;
use crate::common::limits::Depth;
use crate::common::scan::Span;
use crate::error::invisible::is_invisible;
use crate::error::{Error, ErrorKind, Result, error};
use crate::notice::{NoticeKind, Notices};
use crate::toon::syntax::line::first_colon;
use crate::toon::{ReadOptions, Spec};

pub fn mend<'de>(
    reply: &'de str,
    data: &Data,
    options: &ReadOptions,
    notices: &mut Notices,
) -> Result<Mended<'de>> {
    let Layout { mut lines, step, last_comment } = Layout::new(reply, data.lines, options, notices);
    if data.is_growing {
        while lines.last().is_some_and(|last| field::depends_on_next_line(last.text())) {
            lines.pop();
        }
    }
    let mut mender = Mender {
        reply,
        spec: options.spec,
        step,
        is_growing: data.is_growing,
        lines: &lines,
        last_comment,
        previous: None,
        list_column: None,
        depth: Depth::new(options.max_depth),
        path: Vec::new(),
        out: Mended::new(reply, data.lines.start),
        notices,
    };
    mender.root()?;
    Ok(mender.out)
}

struct Mender<'a, 'de> {
    reply: &'de str,
    spec: Spec,
    /// The columns of one level.
    step: usize,
    is_growing: bool,
    /// Those that are still to come.
    lines: &'a [Placed<'de>],
    last_comment: Option<Span>,
    /// The last line that was taken, unless it was a row.
    previous: Option<Placed<'de>>,
    /// The column of the innermost open list's hyphens.
    list_column: Option<usize>,
    depth: Depth,
    path: Vec<Step>,
    out: Mended<'de>,
    notices: &'a mut Notices,
}

#[derive(Clone, Copy)]
enum Step {
    Key(Span),
    Element(usize),
}

/// Where a key or hyphen stands.
#[derive(Clone, Copy)]
struct Place {
    /// In the reply. Its content is to the right of this.
    column: usize,
    /// In the mended text. Its content is one deeper.
    depth: usize,
}

impl<'de> Mender<'_, 'de> {
    fn root(&mut self) -> Result<()> {
        let Some(first) = self.peek() else { return Ok(()) };
        let (place, content) = (Place { column: 0, depth: 0 }, first.span());
        let is_scalar = self.lines.len() == 1 && first_colon(self.reply, content).is_none();
        if let Some(error) = self.other_syntax("").filter(|_| !is_scalar) {
            return Err(error);
        }
        match Heading::parse(self.reply, content, self.spec)? {
            _ if is_item(first.text()) && (first.text() != "-" || !is_scalar) => {
                self.yaml_list(content.until(content.start), place)?;
            }
            Some(heading) if heading.key.is_empty() => {
                self.take();
                self.array(heading, place)?;
            }
            None if is_scalar => {
                self.take();
                self.out.copy(content);
            }
            _ => self.nested(content, |mender| mender.fields(None, 0, 0))?,
        }
        match self.peek() {
            None => Ok(()),
            Some(line) => Err(self.misplaced(line).unwrap_or_else(|| {
                error!(TrailingContent, "unexpected line after the root value")
                    .with_hint("an array without a key must be the whole document")
                    .at(line.span())
            })),
        }
    }

    fn peek(&self) -> Option<Placed<'de>> {
        self.lines.first().copied()
    }

    /// The next line, if it is to the right of `column`.
    fn peek_below(&self, column: usize) -> Option<Placed<'de>> {
        self.peek().filter(|line| line.column > column)
    }

    fn take(&mut self) {
        self.previous = self.peek();
        self.lines = self.lines.get(1..).unwrap_or_default();
    }

    /// Whether lines that have not arrived yet may go on with whatever is open.
    fn is_at_growing_end(&self) -> bool {
        self.is_growing && self.lines.is_empty()
    }

    /// Mends the content of the container whose line is the last in the mended text.
    fn nested<T>(&mut self, opener: Span, mend: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth.descend().map_err(|error| error.at(opener))?;
        let end_of_opener = self.out.text.len();
        let content = mend(self)?;
        if self.is_at_growing_end() {
            self.out.growing.push(self.out.line_start(end_of_opener));
        }
        self.depth.ascend();
        Ok(content)
    }

    /// Runs `mend` one step further down the path.
    fn at<T>(&mut self, step: Step, mend: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.path.push(step);
        let outcome = mend(self);
        self.path.pop();
        outcome.map_err(|error| step.extend(self.reply, error))
    }

    fn note(&mut self, kind: NoticeKind, is_certain: bool, span: Span, message: Arguments) {
        self.note_with(kind, is_certain, span, || Error::new(ErrorKind::Syntax, message));
    }

    fn note_with(
        &mut self,
        kind: NoticeKind,
        is_certain: bool,
        span: Span,
        details: impl FnOnce() -> Error,
    ) {
        let Self { reply, path, notices, .. } = self;
        let with_path = || path.iter().rfold(details(), |error, step| step.extend(reply, error));
        notices.add_with(kind, is_certain, span, with_path);
    }

    /// `entry` from its key on, without the invisible characters before that.
    fn at_visible_key(&mut self, entry: Span) -> Span {
        let text = entry.of(self.reply);
        let visible = text.trim_start_matches(is_invisible);
        let Some(first) =
            text.chars().next().filter(|&c| is_invisible(c) && after_key(visible).is_some())
        else {
            return entry;
        };
        let key_start = entry.end - visible.len();
        note_character(first, true, entry.until(key_start), self.notices);
        entry.from(key_start)
    }

    /// Notes a line that is not in the column where it is due.
    fn check_column(&mut self, line: Placed, expected: usize, is_certain: bool) {
        if line.column != expected {
            self.note(
                NoticeKind::Indentation,
                is_certain,
                line.span(),
                format_args!("indentation of {} where {expected} is due", line.column),
            );
        }
    }

    /// The same for the first line below a key, which may be deeper by any number of levels.
    fn check_first_column(&mut self, line: Placed, key_column: usize) {
        let expected = key_column + self.step;
        self.check_column(line, expected, line.column > expected);
    }

    /// Why the next line fits nowhere, if it is in another syntax or goes on with a string.
    #[cold]
    fn misplaced(&self, line: Placed) -> Option<Error> {
        let string = self.previous.and_then(|previous| foreign::bare_string(previous.text()));
        let string = string.filter(|_| !is_plain_field(line.text()));
        let run_on = string.map(|(key, value)| foreign::run_on(key, value, line.text()));
        self.other_syntax("").or(run_on.map(|error| error.at(line.span())))
    }

    /// The error for JSON or a Markdown table, if the next line starts one.
    fn other_syntax(&self, key: &str) -> Option<Error> {
        let first = self.peek()?;
        if !first.text().starts_with(['{', '[']) && !first.text().contains('|') {
            return None;
        }
        let has_bars = |line: &&Placed| line.text().contains('|');
        // Only a table that is sure to be an error has its rows counted.
        let lines = |most| {
            Vec::<Line>::from_iter(
                self.lines
                    .iter()
                    .take(1)
                    .chain(self.lines[1..].iter().take_while(has_bars))
                    .take(most)
                    .map(|placed| placed.line),
            )
        };
        foreign::syntax_of(key, &lines(2)).and_then(|_| foreign::syntax_of(key, &lines(usize::MAX)))
    }

    #[cold]
    fn too_deep(&self, line: Placed, expected: usize) -> Error {
        self.misplaced(line).unwrap_or_else(|| {
            let found = line.column;
            error!(
                InvalidIndentation,
                "unexpected indentation: {found} spaces, expected {expected}"
            )
            .with_hint(
                "indent a line only below a key that has nothing after its colon, \
                and put the fields of a list item below its first key",
            )
            .at(line.span())
        })
    }

    /// Mends a list that has no header, below `key`.
    fn yaml_list(&mut self, key: Span, place: Place) -> Result<()> {
        let first = self.peek().map_or(key, |first| first.span());
        self.note(NoticeKind::List, true, first, format_args!("read a list that has no header"));
        self.out.insert("[0]:", key.end);
        self.nested(first, |mender| mender.items(place, Hyphens::Yaml).map(drop))
    }
}

impl Step {
    fn extend(self, reply: &str, error: Error) -> Error {
        match self {
            Self::Key(key) => error.in_key(key.of(reply).trim_matches('"')),
            Self::Element(index) => error.in_element(index),
        }
    }
}
