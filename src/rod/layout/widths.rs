//! Measures containers for the option `width`. It takes a well-formed text, and gives the columns that
//! each container would take on one line: 6 for `[1, 2]`, however it is laid out.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use unicode_width::UnicodeWidthStr;

use crate::rod::syntax::pieces::{Kind, tokens};

/// The columns that a line takes. A tab counts as four.
pub fn columns(line: &str) -> usize {
    line.split('\t').map(UnicodeWidthStr::width).sum::<usize>() + 4 * line.matches('\t').count()
}

/// The width of each container that can stand on one line, by the offset of its opening bracket. A
/// container cannot if it holds an obstacle: a comment, or a token of several lines.
pub fn of_containers(text: &str) -> BTreeMap<usize, usize> {
    // For each open container: its offset, and the width and the count of obstacles before it.
    let (mut widths, mut open) = (BTreeMap::new(), Vec::new());
    let (mut width, mut obstacles, mut is_after_comma) = (0, 0, false);
    for token in tokens(text) {
        let piece = token.span.of(text);
        let is_closer = matches!(piece, "]" | "}" | ")");
        // A comma after the last item is left out.
        width += if core::mem::take(&mut is_after_comma) && !is_closer { ", ".len() } else { 0 };
        if matches!(piece, "[" | "{" | "(") {
            open.push((token.span.start, width, obstacles));
        }
        is_after_comma = piece == ",";
        width += match (piece, token.kind) {
            (",", _) => 0,
            (":", _) | (_, Kind::Annotation) => columns(piece) + " ".len(),
            _ => columns(piece),
        };
        obstacles += usize::from(
            token.is_comment()
                || piece.contains('\n')
                || piece.starts_with('|') && piece.contains('#'),
        );
        if let Some((offset, start, obstacles_before)) = is_closer.then(|| open.pop()).flatten() {
            widths.extend((obstacles == obstacles_before).then_some((offset, width - start)));
        }
    }
    widths
}
