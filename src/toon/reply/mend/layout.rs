//! The column of each line of the data, whatever it is indented with.

use alloc::vec::Vec;

use crate::common::scan::Span;
use crate::error::invisible::{CodePoint, is_zero_width};
use crate::notice::{NoticeKind, Notices};
use crate::toon::reply::lines::{Line, is_item, lines};
use crate::toon::syntax::line::first_colon;
use crate::toon::{ReadOptions, Spec};

/// A line with content.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub line: Line<'a>,
    /// Counted from the margin that all lines share.
    pub column: usize,
    /// The first blank line and the last comment since the line before.
    pub blank_above: Option<Span>,
    pub comment_above: Option<Span>,
}

impl<'a> Placed<'a> {
    pub fn text(&self) -> &'a str {
        self.line.content
    }

    pub fn span(&self) -> Span {
        self.line.content_span()
    }

    fn tabs(&self) -> usize {
        self.line.indentation.matches('\t').count()
    }

    fn spaces(&self) -> usize {
        self.line.indentation.chars().filter(|&c| c != '\t' && !is_zero_width(c)).count()
    }
}

pub struct Layout<'a> {
    pub lines: Vec<Placed<'a>>,
    /// The columns of one level.
    pub step: usize,
    /// A comment after the last line.
    pub last_comment: Option<Span>,
}

impl<'a> Layout<'a> {
    pub fn new(reply: &'a str, data: Span, options: &ReadOptions, notices: &mut Notices) -> Self {
        let (mut lines, last_comment) = content_lines(reply, data, options.spec);
        let least = |width: fn(&Placed<'a>) -> usize| lines.iter().map(width).min().unwrap_or(0);
        let (spaces, tabs) = (least(Placed::spaces), least(Placed::tabs));
        let widths = lines.iter().skip(1).map(|line| line.spaces() - spaces);
        let step = step(widths).unwrap_or(options.indent);
        for line in &mut lines {
            line.column = line.spaces() - spaces + (line.tabs() - tabs) * step;
        }

        let first_line = Span::rest_of_line(reply, data.start);
        if let margin @ 1.. = spaces + tabs {
            notices.certain(
                NoticeKind::Margin,
                first_line,
                format_args!("removed a margin of {margin}"),
            );
        }
        if step != options.indent {
            notices.certain(
                NoticeKind::Indentation,
                first_line,
                format_args!("read with an indent of {step}"),
            );
        }
        if let Some(line) = lines.iter().find(|line| line.tabs() > tabs) {
            let is_unmixed = lines.iter().all(|line| line.spaces() == spaces);
            notices.add(
                NoticeKind::Indentation,
                is_unmixed,
                line.span(),
                format_args!("read each tab in the indentation as one level"),
            );
        }
        lines.iter().for_each(|line| note_invisible(reply, line, notices));
        let second_column = lines.get(1).map(|second| second.column);
        if let Some(first) = lines.first_mut().filter(|first| first.column > 0) {
            // A model's first token often has a space before it.
            let is_certain = first.column == 1 && second_column != Some(1);
            notices.add(
                NoticeKind::Indentation,
                is_certain,
                first.span(),
                format_args!("ignored the indentation of the first line"),
            );
            first.column = 0;
        }
        Self { lines, step, last_comment }
    }
}

fn content_lines(reply: &str, data: Span, spec: Spec) -> (Vec<Placed<'_>>, Option<Span>) {
    let (mut blank_above, mut comment_above, mut placed) = (None, None, Vec::new());
    for line in lines(reply, data) {
        let is_comment = !line.has_content() && spec.has_v4_syntax() && line.indentation.is_ascii();
        if line.is_blank() {
            blank_above.get_or_insert(line.span.until(line.span.start));
        } else if is_comment {
            comment_above = Some(line.content_span());
        } else {
            let (blank_above, comment_above) = (blank_above.take(), comment_above.take());
            placed.push(Placed { line, column: 0, blank_above, comment_above });
        }
    }
    // Before a scalar that is the whole document, nothing but spaces is indentation.
    if let [Placed { line, .. }] = &mut placed[..] {
        if first_colon(reply, line.content_span()).is_none() {
            let ascii = line.indentation.bytes().take_while(u8::is_ascii).count();
            line.content = &reply[line.span.start + ascii..line.content_span().end];
            line.indentation = &line.indentation[..ascii];
        }
    }
    (placed, comment_above)
}

/// The largest step that fits every width. If they have none, some are uneven, and the smallest
/// decides.
fn step(widths: impl Iterator<Item = usize> + Clone) -> Option<usize> {
    let widths = widths.filter(|&width| width > 0);
    match widths.clone().reduce(greatest_common_divisor)? {
        1 => widths.min(),
        step => Some(step),
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// Before a key or hyphen such a character is surely no data, but a bare value may start with one.
fn note_invisible(reply: &str, placed: &Placed, notices: &mut Notices) {
    let Line { span, indentation, content, .. } = placed.line;
    if let Some((at, c)) = indentation.char_indices().find(|(_, c)| !c.is_ascii()) {
        let is_certain = is_item(content) || first_colon(reply, placed.span()).is_some();
        let span = Span::new(span.start + at, placed.span().start);
        note_character(c, is_certain, span, notices);
    }
}

pub fn note_character(c: char, is_certain: bool, span: Span, notices: &mut Notices) {
    let (verb, outcome) = if is_zero_width(c) {
        ("dropped the invisible character", "")
    } else {
        ("read", " as a space")
    };
    notices.add(
        NoticeKind::Invisible,
        is_certain,
        span,
        format_args!("{verb} {}{outcome}", CodePoint(c)),
    );
}
