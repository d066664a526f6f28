//! Decides which fence markers open or close a code fence.
//!
//! It takes each run of backticks or tildes that the [`Scanner`] meets, and adds each [`Fence`] to the
//! markup. The rules are CommonMark's, but allow for slips such as a closing marker at the end of a
//! value.

use super::markup::{Fence, Position, Scanner};
use crate::toon::reply::lines::{Follower, Mark};

/// The labels that models give a fence of TOON when they do not know the format.
const LOOK_ALIKES: &[&str] = &["", "text", "txt", "plain", "plaintext", "yaml", "yml", "csv"];

/// Whether `word` is `toon`, or the name of a language that looks like it.
pub fn names_toon_or_look_alike(word: &str) -> bool {
    LOOK_ALIKES.iter().chain(&["toon"]).any(|known| known.eq_ignore_ascii_case(word))
}

impl<'de> Fence<'de> {
    /// The label up to a file name or attributes, as in `python:main.py` and `toon title="a"`.
    pub fn language(&self) -> &'de str {
        self.label.split([' ', ':', '{', ',']).next().unwrap_or_default()
    }

    pub fn is_toon(&self) -> bool {
        self.language().eq_ignore_ascii_case("toon")
    }

    pub fn is_json(&self) -> bool {
        ["json", "jsonc", "json5"].iter().any(|label| self.language().eq_ignore_ascii_case(label))
    }

    pub fn may_hold_toon(&self) -> bool {
        names_toon_or_look_alike(self.language())
    }
}

impl<'de> Scanner<'_, 'de> {
    /// Handles a marker, which may close the open fence or, if there is none, open one.
    pub(super) fn fence_marker(&mut self, marker: Mark<'de>, position: Position) {
        match self.fence {
            None => self.open_fence(marker, position),
            Some(fence) => self.close_fence(fence, marker, position),
        }
    }

    /// The fence markers that start a line below the line of `mark`.
    pub(super) fn fences_after(&self, mark: Mark) -> &[Mark<'de>] {
        &self.leading_fences[self.leading_fences.partition_point(|fence| fence.line <= mark.line)..]
    }

    /// Opens a fence at `marker`, unless it is only text. In the middle of a line, it needs the label
    /// `toon`.
    fn open_fence(&mut self, marker: Mark<'de>, position: Position) {
        let line = self.line(marker);
        let label = self.table.text(line.content.from(marker.next));
        let in_label =
            || self.table.marks[self.next..].iter().take_while(|mark| mark.line == marker.line);
        let opens = match position {
            // A line that closes what it opens is inline code.
            Position::Leading => in_label().all(|mark| mark.name != marker.name),
            Position::InProse => label == "toon",
            // `Note: use ```toon` is a field, unless something closes it.
            _ => label == "toon" && !line.is_surely_data() && !self.fences_after(marker).is_empty(),
        };
        if opens {
            self.next += in_label().count();
            let opener = line.content.from(marker.span.start);
            self.cut(marker, opener, Position::InProse);
            let (marker, margin) = (marker.name, line.margin());
            self.fence = Some(Fence {
                opener,
                marker,
                label,
                margin,
                closer: None,
                has_uncertain_closer: false,
            });
        }
    }

    /// Closes `fence` at `marker`, unless the marker is part of the fence's content.
    fn close_fence(&mut self, mut fence: Fence<'de>, marker: Mark<'de>, position: Position) {
        let may_close_in_line = marker.name == fence.marker
            && matches!(marker.follower, Follower::Nothing | Follower::Closers)
            && !self.line_after(marker).is_some_and(|next| next.is_surely_data());
        let closes = if position == Position::Leading {
            self.can_close(fence, marker)
        } else {
            // A value may end in backticks, so a marker on a line of its own is preferred.
            may_close_in_line
                && match *self.fences_after(marker) {
                    [next, last]
                        if self.can_close(fence, next) && last.follower == Follower::Nothing =>
                    {
                        fence.has_uncertain_closer = true;
                        true
                    }
                    [next, ..] => !self.can_close(fence, next),
                    // In `text: run ```ls````, the marker closes what the value has opened.
                    [] => {
                        fence.has_uncertain_closer =
                            self.text_before(marker).contains(fence.marker);
                        true
                    }
                }
        };
        if closes {
            self.cut(
                marker,
                marker.span,
                if position == Position::Leading { position } else { Position::InValue },
            );
            self.found.fences.push(Fence { closer: Some(marker.span), ..fence });
            (self.fence, self.has_mentioned_opener) = (None, false);
        }
    }

    /// Whether a marker that starts its line ends `fence`.
    fn can_close(&self, fence: Fence, marker: Mark) -> bool {
        const MAX_EXTRA_MARGIN: usize = 3;
        let has_label = self.table.reply[marker.span.end..].starts_with(char::is_alphanumeric);
        marker.name.starts_with(fence.marker)
            && !has_label
            && self.line(marker).margin() <= fence.margin + MAX_EXTRA_MARGIN
    }
}
