//! Which lines belong to a scope (§8, §12), and how many it should have (§14.1).

use alloc::format;

use super::{Parser, Source};
use crate::common::scan::{Span, byte_at, skip_run};
use crate::error::{Error, Result, error};
use crate::toon::syntax::faults::{blank_line_in_array, count_mismatch};
use crate::toon::syntax::line::Indented;

/// A line with content.
#[derive(Clone, Copy)]
pub struct Line {
    pub content: Span,
    pub depth: usize,
    /// Whether this is what follows a hyphen, which stands one level deeper (§10).
    pub is_on_hyphen: bool,
}

/// The lines of one array or object.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// A shallower line ends the scope.
    pub floor: usize,
    /// The depth of its own lines, which is `floor` unless the first one jumped.
    pub depth: usize,
    pub is_started: bool,
    /// Whether its header is the first field of a list item.
    pub is_on_hyphen: bool,
    pub count: usize,
    pub declared: Option<usize>,
    /// Whether an audit has dropped one of its lines, so that the count means nothing.
    pub is_damaged: bool,
    /// The offset of the line that opened it.
    offset: usize,
}

impl Scope {
    #[inline]
    pub fn of_object(depth: usize, is_started: bool) -> Self {
        let (is_on_hyphen, is_damaged) = (false, false);
        Self {
            floor: depth,
            depth,
            is_started,
            is_on_hyphen,
            count: 0,
            declared: None,
            is_damaged,
            offset: 0,
        }
    }

    #[inline]
    pub fn of_header(depth: usize, is_on_hyphen: bool, declared: usize, offset: usize) -> Self {
        Self { is_on_hyphen, declared: Some(declared), offset, ..Self::of_object(depth, false) }
    }
}

/// The numbers under which a [`Source`] remembers lines.
pub struct Slot;

impl Slot {
    const BLANK: usize = 0;
    /// Each deeper container takes the next number.
    pub const ROOT: usize = 1;
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    /// Remembers the line on which the container that is being opened starts.
    #[inline]
    pub(super) fn remember_opening_line(&mut self) {
        self.source.remember(Slot::ROOT + self.progress.depth.open());
    }

    /// Fills `peeked`, past comments and blank lines.
    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<Line>> {
        while self.peeked.is_none() {
            let Some(raw) = self.source.next_line()? else { break };
            let text = self.source.text();
            let content = raw.from(skip_run(text, raw.start, b' '));
            let (depth, stray_spaces) = self.levels(content.start - raw.start);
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

    /// Whole levels, and the spaces that are left over.
    #[inline]
    fn levels(&self, spaces: usize) -> (usize, usize) {
        match self.options.indent {
            // Spares the usual indent a division.
            2 => (spaces / 2, spaces % 2),
            indent => (spaces / indent, spaces % indent),
        }
    }

    /// Line preparation in full, for a line that may have more than even indentation to lose.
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
            self.source.adopt(&mut line, stray_spaces > 0 && self.options.spec.checks_layout());
            self.peeked = Some(line);
        } else if self.blank.is_none() {
            self.blank = Some(self.source.base() + raw.start);
            self.source.remember(Slot::BLANK);
        }
        Ok(())
    }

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
            self.tolerate(|_| {
                let error = error!(
                    InvalidIndentation,
                    "indentation of {spaces} is not a multiple of {indent}"
                );
                // Only a line of the first level shows how wide a level is meant to be.
                if spaces / 2 >= indent {
                    return error.at(indentation);
                }
                let hint = format!(
                    "if each level is indented by {spaces}, read it with `indent({spaces})`"
                );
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
            Some(line) if line.depth >= scope.floor => {
                self.at_other_depth(scope).map(|()| Some(line))
            }
            _ => Ok(None),
        }
    }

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

    /// Makes the peeked line one of the scope's.
    #[inline]
    pub(super) fn claim(&mut self, scope: &mut Scope) -> Result<()> {
        if self.blank.is_some() {
            self.after_blank_line()?;
        }
        self.count_line(scope);
        Ok(())
    }

    #[inline]
    pub(super) fn count_line(&mut self, scope: &mut Scope) {
        self.peeked = None;
        self.open_spans += usize::from(scope.count == 0 && scope.declared.is_some());
        scope.is_started = true;
        scope.count += 1;
    }

    #[cold]
    fn after_blank_line(&mut self) -> Result<()> {
        match self.blank.take() {
            Some(offset) if self.open_spans > 0 && self.options.spec.checks_layout() => {
                self.tolerate(|parser| parser.source.point_at_line(blank_line_in_array(), offset))
            }
            _ => Ok(()),
        }
    }

    /// Ends the scope of a header whose content is on lines of its own.
    #[inline]
    pub(super) fn close_lines(&mut self, scope: &Scope, noun: &str) -> Result<()> {
        self.open_spans -= usize::from(scope.count > 0);
        self.check_count(scope, noun)
    }

    #[inline]
    pub(super) fn check_count(&mut self, scope: &Scope, noun: &str) -> Result<()> {
        match scope.declared {
            Some(declared) if declared != scope.count && !scope.is_damaged => {
                self.tolerate(|parser| parser.count_mismatch(scope, declared, noun))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn count_mismatch(&self, scope: &Scope, declared: usize, noun: &str) -> Error {
        let error = count_mismatch(declared, scope.count, noun);
        let is_older_layout = scope.is_on_hyphen
            && !scope.is_started
            && !self.options.spec.shares_item_depth()
            && self.peeked.is_some_and(|line| line.depth + 1 == scope.depth);
        let hint = "content one level below the hyphen is the layout that `Spec::V1_1` reads";
        self.source.point_at_line(error.with_hint_if(is_older_layout, hint), scope.offset)
    }
}
