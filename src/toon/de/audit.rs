//! Walks a document and goes on after each fault, so that one run finds them all. It takes the text, and
//! hands each [`Finding`] to a callback. `validate` turns those into errors and warnings.
//!
//! After a fault of §14.4, the walk recovers as non-strict mode does. After any other, it drops the
//! faulty line and the lines nested under it, and no longer checks the count of the array that had the
//! line.

use alloc::vec::Vec;

use super::scope::Line;
use super::walk::{Open, Stage, Step, Walker};
use super::{Merging, Node, Source, Whole};
use crate::common::de::{Reader, Text, Token, Want};
use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Result, error};
use crate::toon::syntax::header::Form;
use crate::toon::syntax::line::{first_colon, list_item};
use crate::toon::syntax::token::is_quoted;
use crate::toon::{Delimiter, ReadOptions};

/// A document's lines, with the state that an audit adds to reading them.
struct Audited<'de> {
    lines: Whole<'de>,
    indent: usize,
    /// The faults that were recovered from since the last step.
    tolerated: Vec<Error>,
    /// The innermost scope, if it can take another line. A line that is indented a little too little is
    /// moved into it.
    expecting: Option<Expecting>,
}

/// The depth and form of a scope that can take another line.
#[derive(Clone, Copy)]
struct Expecting {
    depth: usize,
    /// The array's form, or `None` for an object.
    form: Option<Form>,
}

/// What an audit reports. A fault has its path and span, but no line yet.
pub enum Finding {
    /// A fault that non-strict mode recovers from.
    TolerableFault(Error),
    /// A fault that is an error in either mode.
    FatalFault(Error),
    /// A string value without quotes.
    BareString(Span),
    /// The key of a field or of a keyed table's row. Each column of a row reports the last such key
    /// again.
    Key(Span),
    /// The field list of a table, and what follows it on its line.
    Fields(Span),
    /// A row or inline array, with the number of tokens that its header declares.
    Tokens { span: Span, delimiter: Delimiter, declared: usize },
    /// The header of an array or keyed table, with the delimiter that it declares.
    Header(Delimiter),
}

impl<'de> Source<'de> for Audited<'de> {
    const IS_AUDITED: bool = true;

    fn text(&self) -> &str {
        self.lines.text
    }

    fn base(&self) -> usize {
        0
    }

    fn lend(&self, span: Span) -> Text<'de, '_> {
        self.lines.lend(span)
    }

    fn next_line(&mut self) -> Result<Option<Span>> {
        self.lines.next_line()
    }

    fn ahead(&mut self) -> Result<(usize, &[u8])> {
        self.lines.ahead()
    }

    fn point_at_line(&self, error: Error, offset: usize) -> Error {
        self.lines.point_at_line(error, offset)
    }

    fn locate(&self, error: Error) -> Error {
        self.lines.locate(error)
    }

    fn is_first_indented(&self, start: usize) -> bool {
        self.lines.is_first_indented(start)
    }

    fn cursor(&mut self) -> Option<&mut usize> {
        self.lines.cursor()
    }

    fn note_fault(&mut self, fault: Error) -> Result<()> {
        self.tolerated.push(fault);
        Ok(())
    }

    /// Moves a line that is too shallow into the scope that expects it, if it plainly belongs there, so
    /// that it causes no further errors. The move is reported as a fault, unless the line has already had
    /// one for uneven indentation (`is_uneven`).
    fn correct_depth(&mut self, line: &mut Line, is_uneven: bool) {
        let (Some(scope), text) = (self.expecting, self.lines.text) else { return };
        let is_item = list_item(text, line.content).is_some();
        let is_one_short = line.depth + 1 == scope.depth;
        let belongs = match scope.form {
            Some(Form::List) => is_item && is_one_short && (is_uneven || line.depth == 0),
            Some(Form::Table) if !is_item && first_colon(text, line.content).is_none() => {
                line.depth < scope.depth
            }
            _ => !is_item && is_one_short && is_uneven,
        };
        if belongs && !is_uneven {
            let error = error!(
                InvalidIndentation,
                "this line needs {} spaces to be in its array",
                scope.depth * self.indent
            );
            self.tolerated.push(error.at(line.content));
        }
        if belongs {
            line.depth = scope.depth;
        }
    }
}

/// Walks the whole document, and calls `report` with each finding.
pub fn audit(text: &str, options: &ReadOptions, report: &mut dyn FnMut(Finding)) {
    let mut is_readable = true;
    Auditor::new(text, options, Pass::Syntax).run(&mut |finding| {
        is_readable &= !matches!(finding, Finding::FatalFault(_));
        report(finding);
    });
    // Merging reads ahead, which works only in a document without fatal faults.
    if options.expand_paths && is_readable {
        Auditor::new(text, options, Pass::Paths).run(&mut |finding| match &finding {
            Finding::TolerableFault(fault) if fault.kind() == ErrorKind::PathConflict => {
                report(finding)
            }
            Finding::FatalFault(_) => report(finding),
            _ => {}
        });
    }
}

/// What one walk over the document looks for.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Faults in the lines as they stand. Objects are not read ahead.
    Syntax,
    /// Conflicts between dotted keys, which show only when objects are read ahead and merged.
    Paths,
}

struct Auditor<'de> {
    walker: Walker<'de, Audited<'de>>,
    /// The row that was reported last, so that each row is reported once.
    last_row: Span,
}

impl<'de> Auditor<'de> {
    fn new(text: &'de str, options: &ReadOptions, pass: Pass) -> Self {
        let lines = Audited {
            lines: Whole::new(text),
            indent: options.indent,
            tolerated: Vec::new(),
            expecting: None,
        };
        let mut parser = Merging::new(lines, options.clone());
        parser.is_enabled = pass == Pass::Paths;
        Self { walker: Walker::new(parser), last_row: Span::default() }
    }

    fn run(mut self, report: &mut dyn FnMut(Finding)) {
        while self.walker.stage != Stage::Finished {
            let levels = self.walker.open.len();
            let is_in_container = self.walker.stage == Stage::BetweenValues;
            self.note_expectation();
            let step = match self.walker.stage {
                Stage::BeforeRoot => self.walker.start().map(|()| None),
                _ => self.walker.step(),
            };
            self.report_tolerated(
                if is_in_container { levels.saturating_sub(1) } else { levels },
                report,
            );
            self.report_header_and_row(report);
            match step {
                Ok(Some(Step::Scalar)) => self.check_scalar(report),
                Ok(Some(Step::Key)) => report(Finding::Key(self.walker.reader.parser.key)),
                Ok(_) => {}
                Err(fault) => {
                    self.recover(fault.kind());
                    report(Finding::FatalFault(fault));
                }
            }
        }
    }

    /// Tells the source which scope can take another line.
    fn note_expectation(&mut self) {
        let Walker { reader: Merging { parser, .. }, open, .. } = &mut self.walker;
        let form = match open.last() {
            Some(Open::Array(array)) => Some(array.form),
            _ => None,
        };
        let scope = open.last_mut().and_then(Open::scope);
        let unfinished =
            scope.filter(|scope| scope.declared.is_none_or(|declared| scope.count < declared));
        // In non-strict mode no line is moved, since the audit must see the same depths as a real
        // reading.
        if parser.options.strict {
            parser.source.expecting =
                unfinished.map(|scope| Expecting { depth: scope.depth, form });
        }
    }

    /// Reports the faults that the last step recovered from, each with a path through `levels`
    /// containers.
    fn report_tolerated(&mut self, levels: usize, report: &mut dyn FnMut(Finding)) {
        for fault in core::mem::take(&mut self.walker.reader.parser.source.tolerated) {
            report(Finding::TolerableFault(self.walker.with_path(fault, levels)));
        }
    }

    /// Reports the header or row that the last step has reached, if any.
    fn report_header_and_row(&mut self, report: &mut dyn FnMut(Finding)) {
        let parser = &self.walker.reader.parser;
        if let (Node::Headed { header, .. }, Stage::BeforeValue) = (parser.node, self.walker.stage)
        {
            report(Finding::Header(header.delimiter));
            if header.has_fields() {
                report(Finding::Fields(header.rest));
            }
            if header.form == Form::Inline {
                report(Finding::Tokens {
                    span: header.rest,
                    delimiter: header.delimiter,
                    declared: header.declared,
                });
            }
        }
        let table = &parser.table;
        if table.row != self.last_row && !table.row.is_empty() {
            self.last_row = table.row;
            report(Finding::Tokens {
                span: table.row,
                delimiter: table.delimiter,
                declared: table.width,
            });
        }
    }

    /// Reads the next scalar, and reports it if it is faulty or a bare string.
    fn check_scalar(&mut self, report: &mut dyn FnMut(Finding)) {
        let Node::Scalar(span) = self.walker.reader.parser.node else { return };
        let is_bare = !is_quoted(self.walker.reader.parser.source.text(), span);
        match self
            .walker
            .take_value(|parser| Ok(matches!(parser.token(Want::Any)?, Token::Text(_))))
        {
            Ok(true) if is_bare => report(Finding::BareString(span)),
            Ok(_) => {}
            Err(fault) => {
                // An unclosed quote hides the delimiters after it, so an inline array's count is wrong.
                if let Some(Open::Array(array)) = self.walker.open.last_mut() {
                    array.scope.is_count_unreliable |=
                        array.form == Form::Inline && fault.kind() == ErrorKind::UnterminatedString;
                }
                report(Finding::FatalFault(fault));
            }
        }
    }

    /// After a fatal fault, drops the lines that it affects so that the walk can go on. A size limit, an
    /// invalid option, or any such fault while merging ends the walk.
    fn recover(&mut self, kind: ErrorKind) {
        let Walker { reader: Merging { parser, is_enabled: merges, .. }, open, stage } =
            &mut self.walker;
        if *merges || matches!(kind, ErrorKind::SizeLimit | ErrorKind::InvalidOption) {
            return *stage = Stage::Finished;
        }
        let first_dropped_depth = match (*stage, open.last_mut().and_then(Open::scope)) {
            (Stage::BeforeValue, _) => {
                *stage = Stage::BetweenValues;
                match parser.node {
                    Node::Headed { depth, .. } | Node::Object { depth, .. } => depth,
                    _ => return,
                }
            }
            (Stage::BetweenValues, Some(scope)) => {
                scope.is_count_unreliable |= parser.peeked.take().is_some();
                scope.depth + 1
            }
            // The root's form is unknown or has ended, so the rest is checked as an object's fields.
            (Stage::BeforeRoot | Stage::BetweenValues | Stage::Finished, _) => {
                parser.peeked.take_if(|_| *stage == Stage::BetweenValues);
                parser.node = Node::Object { depth: 0, is_started: true };
                *stage = Stage::BeforeValue;
                1
            }
        };
        while parser
            .peek()
            .is_ok_and(|line| line.is_some_and(|line| line.depth >= first_dropped_depth))
        {
            (parser.peeked, parser.blank) = (None, None);
        }
    }
}
