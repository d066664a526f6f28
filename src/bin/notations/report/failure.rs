//! The command's errors and exit statuses. A [`Fault`] is printed as `file:line:column: error: message`,
//! followed by the quoted line and a hint.

use std::error::Error as _;
use std::ops::Range;
use std::{fmt, io};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use notations::{ErrorKind, Notice};

use crate::report::visible::visible;

/// How a command ended. Each number is the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Fine = 0,
    /// Something is invalid or different, and has been reported.
    Faulty = 1,
    /// Some of the work could not be done, and that has been reported.
    Incomplete = 2,
}

/// Why a command, or its work on one file, has stopped.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Invalid(Box<Fault>),
    #[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
    Several(Vec<Fault>),
    /// The file that `--schema` names cannot be used.
    #[error("{0}")]
    BadSchema(Box<Fault>),
    #[error("error: {}", visible(.0))]
    Usage(String),
    #[error("error: {}", visible(.0))]
    Io(String),
    /// The reader of the output has closed the pipe, as `head` does. This is not reported.
    #[error("")]
    ClosedPipe,
}

const WIDE_TABLE: &str = "shorten the column names. Up to 1,000 times the text, the table converts to \
    json and jsonl, and with a larger --max-bytes to any format";

impl Failure {
    pub fn io(name: &str, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Io(format!("{name}: {error}")),
        }
    }

    /// Converts an error of the library about the file `name`. `text` is that file's content if it is in
    /// memory, and is used to quote the line.
    pub fn of_library(name: &str, error: notations::Error, text: Option<&str>) -> Self {
        match error.kind() {
            ErrorKind::InvalidOption => Self::Usage(with_flags(&error.to_string())),
            ErrorKind::SizeLimit if error.message().contains("table rows") => {
                Fault::of_error(name, &error, text).with_hint(WIDE_TABLE).into()
            }
            _ if error.source().is_some() => Self::io(name, error.into()),
            _ => Fault::of_error(name, &error, text).into(),
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Invalid(Box::new(fault))
    }
}

/// An error, warning or repaired mistake in a document, with its position if that is known.
#[derive(Debug)]
pub struct Fault {
    pub file: String,
    /// `error`, `warning` or `repaired`.
    pub label: &'static str,
    pub message: String,
    pub hint: Option<String>,
    /// The line and column.
    pub position: Option<(usize, usize)>,
    pub quote: Option<Box<Quote>>,
}

impl Fault {
    pub fn new(file: &str, message: String) -> Self {
        Self { file: file.into(), label: "error", message, hint: None, position: None, quote: None }
    }

    pub fn of_error(file: &str, error: &notations::Error, text: Option<&str>) -> Self {
        let path = error.path().map(|path| format!(" at `{path}`")).unwrap_or_default();
        Self {
            hint: error.hint().map(with_flags),
            position: error.line().zip(error.column()),
            quote: text.zip(error.span()).map(|(text, span)| Quote::new(text, span)),
            ..Self::new(file, format!("{}{path}", error.message()))
        }
    }

    pub fn of_notice(file: &str, label: &'static str, notice: &Notice, text: Option<&str>) -> Self {
        Self {
            label,
            position: Some((notice.line(), notice.column())),
            quote: text.map(|text| Quote::new(text, notice.span())),
            ..Self::new(file, notice.message().into())
        }
    }

    /// An error about the bytes `span` of `text`.
    pub fn at(file: &str, message: String, text: &str, span: Range<usize>) -> Self {
        let before = &text[..floor_boundary(text, span.start)];
        Self {
            position: Some(position_after((1, 1), before)),
            quote: Some(Quote::new(text, span)),
            ..Self::new(file, message)
        }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub fn into_warning(self) -> Self {
        Self { label: "warning", ..self }
    }

    /// Turns a position in a piece of a file into a position in the whole file. The piece starts at the
    /// given line and column.
    pub fn counted_from(self, (line, column): (usize, usize)) -> Self {
        let position = match self.position.unwrap_or((1, 1)) {
            (1, within) => (line, column + within - 1),
            (within, column) => (line + within - 1, column),
        };
        Self { position: Some(position), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let position =
            self.position.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        f.write_str(&visible(&format!(
            "{}{position}: {}: {}",
            self.file, self.label, self.message
        )))?;
        if let (Some(quote), Some((line, _))) = (&self.quote, self.position) {
            let level = if self.label == "error" { Level::ERROR } else { Level::WARNING };
            let snippet = Snippet::source(&quote.line)
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(quote.span.clone()));
            write!(
                f,
                "\n{}",
                Renderer::styled().render(&[Group::with_level(level).element(snippet)])
            )?;
        }
        match &self.hint {
            Some(hint) => write!(f, "\nhelp: {}", visible(hint)),
            None => Ok(()),
        }
    }
}

/// As much of a line as fits a terminal, and the part of it to underline.
#[derive(Debug)]
pub struct Quote {
    line: String,
    span: Range<usize>,
}

impl Quote {
    fn new(text: &str, span: Range<usize>) -> Box<Self> {
        const REACH: usize = 60;
        let start = floor_boundary(text, span.start);
        let before = &text[floor_boundary(text, start.saturating_sub(REACH))..start];
        let before = before.rsplit('\n').next().unwrap_or_default().trim_start_matches('\u{feff}');
        let rest =
            text[start..floor_boundary(text, start + REACH)].lines().next().unwrap_or_default();
        let (marked, after) = rest.split_at(floor_boundary(rest, span.len()));
        let [before, marked, after] = [before, marked, after].map(visible);
        let span = before.len()..before.len() + marked.len();
        Box::new(Self { span, line: before + &marked + &after })
    }
}

/// The line and column at the end of `text`, which starts at the given line and column.
pub fn position_after((line, column): (usize, usize), text: &str) -> (usize, usize) {
    let width = |text: &str| text.trim_start_matches('\u{feff}').chars().count();
    match text.rsplit_once('\n') {
        Some((lines, last)) => (line + 1 + lines.matches('\n').count(), 1 + width(last)),
        None => (line, column + width(text)),
    }
}

/// The last character boundary of `text` at or before the offset `at`.
pub fn floor_boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Puts flags in place of the library's names for its options.
fn with_flags(message: &str) -> String {
    const FLAGS: [(&str, &str); 12] = [
        ("`Spec::V4_4`", "--spec 4.4"),
        ("`Spec::V3_0`", "--spec 3.0"),
        ("`Spec::V1_1`", "--spec 1.1"),
        ("`indent`", "--indent"),
        ("`length_marker`", "--length-marker"),
        ("`key_folding`", "--key-folding"),
        ("`flatten_depth`", "--flatten-depth"),
        ("`max_depth`", "--max-depth"),
        ("`max_bytes`", "--max-bytes"),
        ("`only`", "--only"),
        ("`omit`", "--omit"),
        ("`from_reply`", "convert --reply"),
    ];
    let with_width = message.split_once("`indent(").and_then(|(before, rest)| {
        rest.split_once(")`").map(|(spaces, after)| format!("{before}--indent {spaces}{after}"))
    });
    let message = with_width.unwrap_or_else(|| message.into());
    FLAGS.iter().fold(message, |message, (name, flag)| message.replace(name, flag))
}
