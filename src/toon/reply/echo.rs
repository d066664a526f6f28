//! A reply that has a template's placeholder where a value should be.

use core::fmt::{self, Display};

use crate::common::scan::Span;
use crate::error::{Error, ErrorKind, Excerpt, error};
use crate::notice::{NoticeKind, Notices};
use crate::toon::syntax::placeholder::{WORDS, is_placeholder};

struct Complaint<'a>(&'a str);

impl Display for Complaint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "`{}` is a placeholder of the template: write a value in its place",
            Excerpt(self.0)
        )
    }
}

/// Doubts a key or value, with or without quotes. `origin` finds it in the reply.
pub fn check_token(token: &str, origin: impl FnOnce() -> Span, notices: &mut Notices) {
    let quoted = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    // No template quotes a choice of values, as a usage line such as `<start|stop>` may be.
    let names_type = |text: &&str| {
        WORDS.iter().any(|word| text.get(1..).is_some_and(|rest| rest.starts_with(word)))
    };
    let content = quoted.filter(names_type).unwrap_or(token.split(" #").next().unwrap_or(token));
    if is_placeholder(content) {
        notices.doubt(NoticeKind::Placeholder, origin(), format_args!("{}", Complaint(content)));
    }
}

/// A template is not well formed, so any error in `lines` may only be a sign of its placeholders.
#[cold]
pub fn explain(error: Error, reply: &str, lines: Span) -> Error {
    use ErrorKind::{InvalidEscape, UnexpectedEnd, UnterminatedString};
    if matches!(error.kind(), UnexpectedEnd | UnterminatedString | InvalidEscape) {
        return error;
    }
    let mut start = lines.start;
    for line in lines.of(reply).split_inclusive('\n') {
        if let Some(found) = in_line(line).filter(|_| !line.trim_start().starts_with('#')) {
            let error = error!(Data, "{}", Complaint(found.of(line)));
            return error.at(start + found.start..start + found.end).located_in(reply);
        }
        start += line.len();
    }
    error
}

/// The first placeholder that has a whole key, value or cell to itself.
fn in_line(line: &str) -> Option<Span> {
    let (mut open, mut is_quoted, mut is_escaped) = (None, false, false);
    for (at, byte) in line.bytes().enumerate() {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        match byte {
            b'<' if !is_quoted => open = Some(at),
            b'>' => {
                let found = open.take().map(|start| Span::new(start, at + 1));
                if found.is_some_and(|found| {
                    is_placeholder(found.of(line)) && stands_alone(line, found)
                }) {
                    return found;
                }
            }
            _ => {}
        }
    }
    None
}

fn stands_alone(line: &str, token: Span) -> bool {
    let before = line[..token.start].trim_end_matches(' ');
    let after = line[token.end..].trim_start_matches([' ', '\r', '\n']);
    // After a key with no header, the whole rest of the line is one value, or else a row.
    let is_in_value = before.split_once(": ").is_some_and(|(key, _)| !key.ends_with(']'));
    !is_in_value
        && (matches!(before.trim_start(), "" | "-") || before.ends_with([':', ',', '|', '\t']))
        && (after.is_empty() || after.starts_with([':', ',', '|', '\t', '[']))
}
