//! Takes raw lines from the source, skips comments and blank lines, and works out each line's depth. Then
//! decides which array or object a line belongs to (§8, §12), and checks the number of lines against the
//! header (§14.1).

use alloc::format;

use super::{Parser, Source};
use crate::common::scan::{Span, byte_at, skip_run};
use crate::error::{Error, Result, error};
use crate::toon::syntax::faults::{blank_line_in_array, count_mismatch};
use crate::toon::syntax::line::Indented;

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
pub struct Line {
    /// The text without indentation and trailing spaces.
    pub content: Span,
    pub depth: usize,
    /// Whether this is the field after a list item's hyphen, such as `a: 1` in `- a: 1`. It counts as one
    /// level deeper than the hyphen (§10).
    pub is_on_hyphen: bool,
}

/// The lines of one array or object.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// A shallower line ends the scope.
    pub min_depth: usize,
    /// The depth of the scope's own lines. It is `min_depth`, unless the first line was indented too far
    /// and that was tolerated.
    pub depth: usize,
    /// Whether `depth` is fixed, as it is once the scope has a line.
    pub is_started: bool,
    /// Whether the scope's header is the first field of a list item, as in `- tags[2]:`.
    pub is_on_hyphen: bool,
    /// How many elements or rows have been read. It means nothing for the fields of an object.
    pub count: usize,
    /// The length in the header, if the scope has a header.
    pub declared: Option<usize>,
    /// Whether an audit has lost some elements to a fault, so that `count` is not compared with
    /// `declared`.
    pub is_count_unreliable: bool,
    /// The offset of the scope's header, for an error about its count.
    offset: usize,
}

impl Scope {
    #[inline]
    pub fn of_object(depth: usize, is_started: bool) -> Self {
        let (is_on_hyphen, is_count_unreliable) = (false, false);
        Self {
            min_depth: depth,
            depth,
            is_started,
            is_on_hyphen,
            count: 0,
            declared: None,
            is_count_unreliable,
            offset: 0,
        }
    }

    #[inline]
    pub fn of_header(depth: usize, is_on_hyphen: bool, declared: usize, offset: usize) -> Self {
        let is_started = false;
        Self {
            is_on_hyphen,
            declared: Some(declared),
            offset,
            ..Self::of_object(depth, is_started)
        }
    }
}

/// The numbers under which a [`Source`] remembers lines.
pub struct Slot;

impl Slot {
    /// For the first blank line since the last claimed line.
    const BLANK: usize = 0;
    /// For the document's first line. The opening line of each deeper container takes the next number.
    pub const ROOT: usize = 1;
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    /// Remembers the line on which the container that is being opened starts.
    #[inline]
    pub(super) fn remember_opening_line(&mut self) {
        self.source.remember(Slot::ROOT + self.progress.depth.open());
    }

    /// The next line with content, past comments and blank lines. It stays in `peeked` until it is
    /// claimed.
    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<Line>> {
        while self.peeked.is_none() {
            let Some(raw) = self.source.next_line()? else { break };
            let text = self.source.text();
            let content = raw.from(skip_run(text, raw.start, b' '));
            let (depth, stray_spaces) = self.levels(content.start - raw.start);
            // Such a line is not a comment, is not blank, and has no tab or trailing space to remove.
            let has_plain_edges = matches!(byte_at(text, content.start), b'"' | b'$'..)
                && byte_at(text, content.end.wrapping_sub(1)) > b' ';
            if has_plain_edges && stray_spaces == 0 && !S::IS_AUDITED {
                let line = Line { content, depth, is_on_hyphen: false };
                self.peeked = Some(line);
                return Ok(Some(line));
            }
            self.prepare_line(raw)?;
        }
        Ok(self.peeked)
    }

    /// Divides an indentation into whole levels and the spaces that are left over.
    #[inline]
    fn levels(&self, spaces: usize) -> (usize, usize) {
        match self.options.indent {
            // Spares the usual indent a division.
            2 => (spaces / 2, spaces % 2),
            indent => (spaces / indent, spaces % indent),
        }
    }

    /// Line preparation in full (§12), for a line that may be blank, be a comment, be unevenly indented
    /// or end in spaces. A line with content goes into `peeked`.
    #[inline(never)]
    fn prepare_line(&mut self, raw: Span) -> Result<()> {
        let text = self.source.text();
        let line = Indented::new(text, raw);
        if line.is_comment(text) && self.options.spec.has_v4_syntax() {
            return Ok(());
        }
        let (levels, stray_spaces) = self.levels(line.spaces);
        if line.tabs > 0 || (stray_spaces > 0 && !line.content.is_empty()) {
            self.uneven_indentation(line, raw)?;
        }
        if !line.content.is_empty() {
            let mut line =
                Line { content: line.content, depth: levels + line.tabs, is_on_hyphen: false };
            self.source
                .correct_depth(&mut line, stray_spaces > 0 && self.options.spec.checks_layout());
            self.peeked = Some(line);
        } else if self.blank.is_none() {
            self.blank = Some(self.source.base() + raw.start);
            self.source.remember(Slot::BLANK);
        }
        Ok(())
    }

    /// Handles indentation that has tabs or is not a whole number of levels.
    #[cold]
    fn uneven_indentation(&mut self, line: Indented, raw: Span) -> Result<()> {
        let indentation = raw.until(line.content.start);
        let (spaces, indent) = (line.spaces, self.options.indent);
        if line.tabs > 0 {
            self.tolerate(|_| {
                let error = error!(TabInIndentation, "tabs are not allowed in indentation");
                error.with_hint(format!("indent with {indent} spaces a level")).at(indentation)
            })
        } else if self.options.spec.checks_layout() {
            self.tolerate(|parser| {
                let error = error!(
                    InvalidIndentation,
                    "indentation of {spaces} is not a multiple of {indent}"
                );
                // Only the first indented line shows how wide a level is meant to be.
                let hint = if parser.source.is_first_indented(raw.start) {
                    format!(
                        "if each level is indented by {spaces}, read it with `indent({spaces})`"
                    )
                } else {
                    format!("indent with {indent} spaces a level")
                };
                error.with_hint(hint).at(indentation)
            })
        } else {
            Ok(())
        }
    }

    /// The scope's next line, which stays unclaimed, or `None` at the scope's end.
    #[inline]
    pub(super) fn next_line(&mut self, scope: &mut Scope) -> Result<Option<Line>> {
        match self.peek()? {
            Some(line) if line.depth == scope.depth => Ok(Some(line)),
            Some(line) if line.depth >= scope.min_depth => {
                self.at_other_depth(scope).map(|()| Some(line))
            }
            _ => Ok(None),
        }
    }

    /// Handles a peeked line that lies within the scope but not at its depth. Only a scope's first line
    /// may do so, and it then sets the scope's depth.
    #[cold]
    fn at_other_depth(&mut self, scope: &mut Scope) -> Result<()> {
        let Some(line) = self.peeked else { return Ok(()) };
        let expected = scope.depth;
        if scope.is_started {
            return Err(self.over_indented(line, expected));
        }
        // Before version 4, an object's fields only had to be deeper than its key.
        if scope.declared.is_some() || self.options.spec.has_v4_syntax() {
            let is_newer_layout = scope.is_on_hyphen && self.options.spec.shares_item_depth();
            self.tolerate(|parser| {
                let error = parser.over_indented(line, expected);
                if is_newer_layout {
                    error.with_hint(
                        "this is the list layout that `Spec::V4_4` and `Spec::V3_0` read",
                    )
                } else {
                    error.with_hint("`indent` sets the number of spaces a level")
                }
            })?;
        }
        scope.depth = line.depth;
        Ok(())
    }

    #[cold]
    pub(super) fn over_indented(&self, line: Line, expected: usize) -> Error {
        let [found, expected] = [line.depth, expected].map(|depth| depth * self.options.indent);
        error!(InvalidIndentation, "unexpected indentation: {found} spaces, expected {expected}")
            .at(line.content)
    }

    /// Consumes the peeked line as the scope's next one, and checks any blank line before it.
    #[inline]
    pub(super) fn claim(&mut self, scope: &mut Scope) -> Result<()> {
        if self.blank.is_some() {
            self.after_blank_line()?;
        }
        self.count_line(scope);
        Ok(())
    }

    /// Consumes the peeked line as the scope's next one, without the check for a blank line.
    #[inline]
    pub(super) fn count_line(&mut self, scope: &mut Scope) {
        self.peeked = None;
        self.started_arrays += usize::from(scope.count == 0 && scope.declared.is_some());
        scope.is_started = true;
        scope.count += 1;
    }

    #[cold]
    fn after_blank_line(&mut self) -> Result<()> {
        match self.blank.take() {
            Some(offset) if self.started_arrays > 0 && self.options.spec.checks_layout() => {
                self.tolerate(|parser| parser.source.point_at_line(blank_line_in_array(), offset))
            }
            _ => Ok(()),
        }
    }

    /// Ends a list, table or keyed table, and checks its count. `noun` names its elements in the error.
    #[inline]
    pub(super) fn close_lines(&mut self, scope: &Scope, noun: &str) -> Result<()> {
        self.started_arrays -= usize::from(scope.count > 0);
        self.check_count(scope, noun)
    }

    #[inline]
    pub(super) fn check_count(&mut self, scope: &Scope, noun: &str) -> Result<()> {
        match scope.declared {
            Some(declared) if declared != scope.count && !scope.is_count_unreliable => {
                self.tolerate(|parser| parser.count_mismatch(scope, declared, noun))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn count_mismatch(&self, scope: &Scope, declared: usize, noun: &str) -> Error {
        let error = count_mismatch(declared, scope.count, noun);
        let shallow = self.peeked.filter(|line| !scope.is_started && line.depth + 1 == scope.depth);
        let error = match shallow {
            Some(_) if scope.is_on_hyphen => error.with_hint_if(
                !self.options.spec.shares_item_depth(),
                "content one level below the hyphen is the layout that `Spec::V1_1` reads",
            ),
            Some(line) => error.with_hint_if(
                line.content.of(self.source.text()).starts_with("- "),
                "indent the items below their header",
            ),
            None => error,
        };
        self.source.point_at_line(error, scope.offset)
    }
}
