//! A walk that notes each fault and goes on, so that one run finds them all.
//!
//! The faults of §14.4 have their recoveries. After any other, the walk drops the line at fault and
//! the lines that hang from it, and its scope no longer answers for its count.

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
    /// The scope that expects another line. It gets one whose indentation falls just short of it.
    expecting: Option<Expecting>,
}

#[derive(Clone, Copy)]
struct Expecting {
    depth: usize,
    /// That of an array, or `None` for an object.
    form: Option<Form>,
}

/// What an audit reports. A fault has its path and span, but no line yet.
pub enum Sight {
    /// A fault that non-strict mode recovers from.
    TolerableFault(Error),
    FatalFault(Error),
    BareString(Span),
    /// The token of a key on a line of its own.
    Key(Span),
    /// The field list of a table, and what follows it on its line.
    Fields(Span),
    /// A row or inline array, with the number of tokens that its header declares.
    Tokens {
        span: Span,
        delimiter: Delimiter,
        declared: usize,
    },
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

    fn cursor(&mut self) -> Option<&mut usize> {
        self.lines.cursor()
    }

    fn note_fault(&mut self, fault: Error) -> Result<()> {
        self.tolerated.push(fault);
        Ok(())
    }

    /// Keeps a line that is too shallow in the scope that expects it, if that is plainly where it
    /// belongs, so that it causes no further errors. `is_uneven` says that it has had its error.
    fn adopt(&mut self, line: &mut Line, is_uneven: bool) {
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

/// Walks the whole document, and tells `see` what it finds on the way.
pub fn audit(text: &str, options: &ReadOptions, see: &mut dyn FnMut(Sight)) {
    let mut does_read = true;
    Auditor::new(text, options, false).run(&mut |sight| {
        does_read &= !matches!(sight, Sight::FatalFault(_));
        see(sight);
    });
    // Paths can only be followed through a document that reads.
    if options.expand_paths && does_read {
        Auditor::new(text, options, true).run(&mut |sight| match &sight {
            Sight::TolerableFault(fault) if fault.kind() == ErrorKind::PathConflict => see(sight),
            Sight::FatalFault(_) => see(sight),
            _ => {}
        });
    }
}

struct Auditor<'de> {
    walker: Walker<'de, Audited<'de>>,
    last_row: Span,
}

impl<'de> Auditor<'de> {
    fn new(text: &'de str, options: &ReadOptions, merges: bool) -> Self {
        let lines = Audited {
            lines: Whole::new(text),
            indent: options.indent,
            tolerated: Vec::new(),
            expecting: None,
        };
        let mut parser = Merging::new(lines, options.clone());
        parser.is_on = merges;
        Self { walker: Walker::new(parser), last_row: Span::default() }
    }

    fn run(mut self, see: &mut dyn FnMut(Sight)) {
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
                see,
            );
            self.look_around(see);
            match step {
                Ok(Some(Step::Scalar)) => self.check_scalar(see),
                Ok(Some(Step::Key)) => see(Sight::Key(self.walker.reader.parser.key)),
                Ok(_) => {}
                Err(fault) => {
                    self.recover(fault.kind());
                    see(Sight::FatalFault(fault));
                }
            }
        }
    }

    fn note_expectation(&mut self) {
        let Walker { reader: Merging { parser, .. }, open, .. } = &mut self.walker;
        let form = match open.last() {
            Some(Open::Array(array)) => Some(array.form),
            _ => None,
        };
        let scope = open.last_mut().and_then(Open::scope);
        let unfinished =
            scope.filter(|scope| scope.declared.is_none_or(|declared| scope.count < declared));
        // Non-strict mode must see the depths that reading will.
        if parser.options.strict {
            parser.source.expecting =
                unfinished.map(|scope| Expecting { depth: scope.depth, form });
        }
    }

    fn report_tolerated(&mut self, levels: usize, see: &mut dyn FnMut(Sight)) {
        for fault in core::mem::take(&mut self.walker.reader.parser.source.tolerated) {
            see(Sight::TolerableFault(self.walker.with_path(fault, levels)));
        }
    }

    fn look_around(&mut self, see: &mut dyn FnMut(Sight)) {
        let parser = &self.walker.reader.parser;
        if let (Node::Headed { header, .. }, Stage::BeforeValue) = (parser.node, self.walker.stage)
        {
            see(Sight::Header(header.delimiter));
            if header.has_fields() {
                see(Sight::Fields(header.rest));
            }
            if header.form == Form::Inline {
                see(Sight::Tokens {
                    span: header.rest,
                    delimiter: header.delimiter,
                    declared: header.declared,
                });
            }
        }
        let table = &parser.table;
        if table.row != self.last_row && !table.row.is_empty() {
            self.last_row = table.row;
            see(Sight::Tokens {
                span: table.row,
                delimiter: table.delimiter,
                declared: table.width,
            });
        }
    }

    fn check_scalar(&mut self, see: &mut dyn FnMut(Sight)) {
        let Node::Scalar(span) = self.walker.reader.parser.node else { return };
        let is_bare = !is_quoted(self.walker.reader.parser.source.text(), span);
        match self
            .walker
            .take_value(|parser| Ok(matches!(parser.token(Want::Any)?, Token::Text(_))))
        {
            Ok(true) if is_bare => see(Sight::BareString(span)),
            Ok(_) => {}
            Err(fault) => {
                // An open quote has swallowed the delimiters after it.
                if let Some(Open::Array(array)) = self.walker.open.last_mut() {
                    array.scope.is_damaged |=
                        array.form == Form::Inline && fault.kind() == ErrorKind::UnterminatedString;
                }
                see(Sight::FatalFault(fault));
            }
        }
    }

    fn recover(&mut self, kind: ErrorKind) {
        let Walker { reader: Merging { parser, is_on: merges, .. }, open, stage } =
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
                scope.is_damaged |= parser.peeked.take().is_some();
                scope.depth + 1
            }
            // The root's form is lost, so the rest is checked as an object's fields.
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
