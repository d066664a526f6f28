//! The margin and indent of a block of data.

use super::{Line, lines};
use crate::common::scan::Span;

fn content_lines(reply: &str, data: Span) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(reply, data).filter(Line::has_content)
}

/// How many bytes of indentation all lines have in common.
pub fn margin(reply: &str, data: Span) -> usize {
    let indentations = content_lines(reply, data).map(|line| line.indentation);
    let common = indentations
        .reduce(|a, b| &a[..a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()]);
    common.map_or(0, str::len)
}

/// The largest step that fits every line. If they have none, some are uneven, and the smallest
/// decides.
pub fn indent(reply: &str, data: Span, margin: usize) -> Option<usize> {
    let spaces =
        content_lines(reply, data).map(|line| line.indentation[margin..].matches(' ').count());
    let spaces = spaces.filter(|&spaces| spaces > 0);
    match spaces.clone().reduce(greatest_common_divisor)? {
        1 => spaces.min(),
        step => Some(step),
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
