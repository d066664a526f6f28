//! Prints the pretty layout. It takes a well-formed text and a [`Style`], and gives the text with one
//! item a line. It copies tokens and not values, so comments and the exact text of scalars stay.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::widths::{self, columns};
use crate::rod::syntax::pieces::{Kind, Piece, tokens};

/// How a text breaks and indents its lines.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub line_break: &'static str,
    pub indent: &'a str,
    /// Whether an empty container takes two lines, as it does in the writer's pretty output.
    pub splits_empty: bool,
    /// A container stays on one line if that line is at most this many columns wide. With `None`, every
    /// container that has items is split.
    pub width: Option<usize>,
}

impl<'a> Style<'a> {
    /// The style that `text` has. The line break is the first one between tokens, and the indent is
    /// that of the first indented line. The defaults are LF and a tab.
    pub fn of(text: &'a str) -> Self {
        let gaps = || {
            let spans = tokens(text).map(|token| (token.span.start, token.span.end));
            let spans = spans.chain([(text.len(), text.len())]);
            spans.scan(0, |end, span| Some(&text[core::mem::replace(end, span.1)..span.0]))
        };
        let is_crlf = gaps()
            .find_map(|gap| gap.split_once('\n'))
            .is_some_and(|(line, _)| line.ends_with('\r'));
        let indent = gaps().filter_map(indentation).find(|indent| !indent.is_empty());
        Self {
            line_break: if is_crlf { "\r\n" } else { "\n" },
            indent: indent.unwrap_or("\t"),
            splits_empty: false,
            width: None,
        }
    }
}

/// The spaces and tabs that start the last line of `text`, if it has several.
pub fn indentation(text: &str) -> Option<&str> {
    let line = text.rsplit_once('\n')?.1;
    Some(&line[..line.len() - line.trim_start_matches([' ', '\t']).len()])
}

/// Lays out `text` in `style`. Each line but the first starts with `margin`.
pub fn value(text: &str, style: Style, margin: &str) -> String {
    let mut printer = Printer {
        out: String::new(),
        style,
        margin,
        openers: Vec::new(),
        widths: style.width.map(|_| widths::of_containers(text)).unwrap_or_default(),
        one_line_depth: None,
        place: Place::First,
        ends_in_comment: false,
    };
    let (mut comments, mut end, mut breaks) = (Vec::new(), 0, 0);
    for token in tokens(text) {
        breaks = text[end..token.span.start].matches('\n').count().max(breaks);
        end = token.span.end;
        let spaced = Spaced {
            token,
            text: token.span.of(text),
            breaks,
            may_lead: token.kind == Kind::BlockComment,
        };
        match spaced.text {
            // The printer writes its own commas and colons, right after the value or key. A comment
            // before one cannot belong to the next item.
            "," | ":" => {
                comments.iter_mut().for_each(|comment: &mut Spaced| comment.may_lead = false)
            }
            _ if token.is_comment() => comments.push(spaced),
            _ => printer.token(spaced, &core::mem::take(&mut comments)),
        }
        breaks *= usize::from(matches!(spaced.text, "," | ":"));
    }
    comments.iter().for_each(|&comment| printer.comment(comment));
    printer.out
}

/// A token, and how it was spaced in the original text.
#[derive(Clone, Copy)]
struct Spaced<'a> {
    token: Piece,
    text: &'a str,
    /// How many line breaks stand before the token.
    breaks: usize,
    /// Whether the token is a block comment that may stay in front of the next item, as in
    /// `#< old > 1`.
    may_lead: bool,
}

/// Where the printer is within the innermost container.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// At the start of the text or of a container, where no blank line stays.
    First,
    BetweenItems,
    /// After an item's key or annotation.
    InItem,
}

struct Printer<'a> {
    out: String,
    style: Style<'a>,
    margin: &'a str,
    /// The opening bracket of each open container, the innermost last.
    openers: Vec<&'a str>,
    /// The width of each container that could stand on one line, by the offset of its opening bracket.
    widths: BTreeMap<usize, usize>,
    /// If a container is being written on one line, how many are open around it.
    one_line_depth: Option<usize>,
    place: Place,
    /// Whether `out` ends in a line comment, so that the next token needs a new line.
    ends_in_comment: bool,
}

impl<'a> Printer<'a> {
    /// Starts an indented line. `breaks` is the number of line breaks that the original text has here.
    /// Between items, two or more give one blank line.
    fn begin_line(&mut self, breaks: usize) {
        let is_in_item = self.place == Place::InItem;
        if !self.out.is_empty() {
            let has_blank = breaks > 1 && self.place == Place::BetweenItems;
            self.out.extend([
                if has_blank { self.style.line_break } else { "" },
                self.style.line_break,
                self.margin,
            ]);
        }
        self.out.extend(core::iter::repeat_n(
            self.style.indent,
            self.openers.len() + usize::from(is_in_item),
        ));
        self.place = if is_in_item { self.place } else { Place::BetweenItems };
        self.ends_in_comment = false;
    }

    fn comment(&mut self, comment: Spaced) {
        if comment.breaks > 0 || self.out.is_empty() {
            self.begin_line(comment.breaks);
        } else {
            self.out.push(' ');
        }
        self.out.push_str(comment.text);
        self.ends_in_comment = comment.token.kind == Kind::LineComment;
    }

    /// Writes a token that is not a comment, comma or colon, after the `comments` that stand before it.
    fn token(&mut self, next: Spaced<'a>, comments: &[Spaced]) {
        if matches!(next.text, "]" | "}" | ")") {
            comments.iter().for_each(|&comment| self.comment(comment));
            self.openers.pop();
            if self.one_line_depth.is_some() {
                // On one line, the last item has no comma.
                self.out.truncate(self.out.len() - usize::from(self.place != Place::First));
                self.one_line_depth =
                    self.one_line_depth.filter(|&depth| depth < self.openers.len());
            } else if self.place != Place::First || !comments.is_empty() || self.style.splits_empty
            {
                self.begin_line(0);
            }
            return self.end_value(next.text);
        }
        let has_key = self.place == Place::InItem;
        self.move_to(next, comments);
        let needs_key = !has_key && self.openers.last().is_some_and(|&opener| opener != "[");
        if needs_key || next.token.kind == Kind::Annotation {
            self.out.extend([next.text, if needs_key { ":" } else { "" }]);
            self.place = Place::InItem;
        } else if matches!(next.text, "[" | "{" | "(") {
            if self.one_line_depth.is_none() && self.fits(next) {
                self.one_line_depth = Some(self.openers.len());
            }
            self.out.push_str(next.text);
            self.openers.push(next.text);
            self.place = Place::First;
        } else if next.text.starts_with('|') && self.style.indent != "\t" {
            // The lines of a hex dump are indented with tabs.
            let respaced = |line: &str| {
                let code = line.trim_start_matches('\t');
                self.style.indent.repeat(line.len() - code.len()) + code
            };
            self.end_value(&next.text.split_inclusive('\n').map(respaced).collect::<String>());
        } else {
            self.end_value(next.text);
        }
    }

    /// Whether the container that starts with `opener` fits on the current line, with its comma.
    fn fits(&self, opener: Spaced) -> bool {
        let line = self.out.rsplit('\n').next().unwrap_or_default();
        let rest = self
            .widths
            .get(&opener.token.span.start)
            .map(|width| width + usize::from(!self.openers.is_empty()));
        rest.zip(self.style.width).is_some_and(|(rest, width)| columns(line) + rest <= width)
    }

    /// Writes the comments before a token, and the space or line break after them.
    fn move_to(&mut self, next: Spaced, comments: &[Spaced]) {
        if self.place == Place::InItem {
            comments.iter().for_each(|&comment| self.comment(comment));
            return if self.ends_in_comment { self.begin_line(0) } else { self.out.push(' ') };
        }
        if self.one_line_depth.is_some() {
            return self.out.push_str(if self.place == Place::First { "" } else { " " });
        }
        let (mut first, mut breaks) = (comments.len(), next.breaks);
        while breaks == 0 && first > 0 && comments[first - 1].may_lead {
            first -= 1;
            breaks = comments[first].breaks;
        }
        comments[..first].iter().for_each(|&comment| self.comment(comment));
        self.begin_line(breaks);
        self.out.extend(comments[first..].iter().flat_map(|comment| [comment.text, " "]));
    }

    /// Writes the last token of a value, and a comma unless the value is the root.
    fn end_value(&mut self, token: &str) {
        self.out.extend([token, if self.openers.is_empty() { "" } else { "," }]);
        self.place = Place::BetweenItems;
    }
}
