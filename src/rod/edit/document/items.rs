//! Keeps comments with their items while a container is edited.
//!
//! [`Frame::of`] takes a container's text and cuts out the trivia (white space and comments) around
//! each item. [`Frame::fill`] takes the items that the container is to have, and gives the text between
//! its brackets.
//!
//! ```text
//! { # head
//!     # detached
//!
//!     # lead
//!     port: 80 #< gap >, # trail
//!     # tail
//! }
//! ```

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use serde::de::IgnoredAny;

use crate::rod::from_str;
use crate::rod::layout::{Style, indentation};
use crate::rod::syntax::is_ident;
use crate::rod::syntax::pieces::{Kind, pieces};
use crate::rod::syntax::tree::Node;

/// The trivia around one item. The fields are in the order of the text.
#[derive(Clone, Copy, Default)]
pub struct Slot<'a> {
    /// Comments above the item that a blank line separates from it, or that end in a commented-out item. They
    /// stay in place when the item moves or is removed.
    detached: &'a str,
    /// The white space before the item, or before its `lead`.
    pub space: &'a str,
    /// The comments right before the item, which move with it.
    lead: &'a str,
    /// The trivia between the item and its comma.
    gap: &'a str,
    /// The comments after the item and its comma that end their line. They move with the item.
    trail: &'a str,
}

/// All the trivia between a container's brackets.
pub struct Frame<'a> {
    /// The comments on the line of the opening bracket.
    head: &'a str,
    pub slots: Vec<Slot<'a>>,
    /// The trivia between the last item's `trail` and the closing bracket.
    tail: &'a str,
    has_last_comma: bool,
    /// By their slots, the lines of comments that stay although their item is removed.
    left: BTreeMap<usize, String>,
}

/// An item of the edited container.
pub struct Placed {
    /// The index of the slot that the item had, or `None` for a new item.
    pub slot: Option<usize>,
    /// Whether an old item has changed its place in the order.
    pub is_moved: bool,
    pub text: String,
}

/// Splits the trivia after an item or an opening bracket into the comments that end that line, and the
/// rest. If the next item is on the same line, the comments belong to that item and the first part is
/// empty. `is_last` says that the closing bracket comes next.
fn split_trail(trivia: &str, is_last: bool) -> (&str, &str) {
    let mut end = 0;
    for piece in pieces(trivia) {
        if trivia[end..piece.span.start].contains('\n') {
            return trivia.split_at(end);
        }
        end = piece.span.end;
    }
    trivia.split_at(if is_last || trivia[end..].contains('\n') { end } else { 0 })
}

/// Cuts `trivia` before the line break that ends its last blank line or commented-out item.
fn split_detached(trivia: &str) -> (&str, &str) {
    let (mut end, mut cut) = (0, 0);
    for (start, next) in
        pieces(trivia).map(|piece| (piece.span.start, piece.span.end)).chain([(trivia.len(), 0)])
    {
        if let Some((blank, _)) =
            trivia[end..start].rsplit_once('\n').filter(|(blank, _)| blank.contains('\n'))
        {
            cut = end + blank.strip_suffix('\r').unwrap_or(blank).len();
        }
        if next > start && is_commented_out(&trivia[start..next]) {
            cut = start + trivia[start..next].trim_end_matches('\r').len();
        }
        end = next;
    }
    trivia.split_at(cut)
}

/// Whether a comment is an item, such as `# b: 2,`, or the last line of one, such as `# },`.
fn is_commented_out(comment: &str) -> bool {
    let Some(line) = comment.strip_prefix('#').filter(|line| !line.starts_with('<')) else {
        return false;
    };
    let line = line.trim();
    let is_last_line = !line.is_empty()
        && line.trim_end_matches(',').chars().all(|c| "]})".contains(c))
        && line != ",";
    // The value may be a placeholder, as in `# token: …,`.
    let is_field = line.ends_with(',')
        && line
            .split_once(": ")
            .is_some_and(|(name, value)| is_ident(name) && !value.contains(' '));
    let reads_in = |[opener, closer]: [char; 2]| {
        from_str::<IgnoredAny>(&format!("{opener}{line}\n{closer}")).is_ok()
    };
    let is_item = !line.is_empty()
        && !line.starts_with('#')
        && line.contains([':', ','])
        && [['{', '}'], ['(', ')'], ['[', ']']].into_iter().any(reads_in);
    is_last_line || is_field || is_item
}

impl<'a> Frame<'a> {
    pub fn of(text: &'a str, node: &Node) -> Self {
        let closer = node.literal.end - 1;
        let after = |start: usize, index: usize| {
            let next = node.items.get(index);
            split_trail(&text[start..next.map_or(closer, |item| item.start())], next.is_none())
        };
        let (head, mut rest) = after(node.literal.start + 1, 0);
        let mut slots = Vec::with_capacity(node.items.len());
        for (index, item) in node.items.iter().enumerate() {
            let (detached, own) = split_detached(rest);
            let (space, lead) = own.split_at(own.len() - own.trim_start().len());
            let end = item.node.literal.end;
            let trail;
            (trail, rest) = after(item.comma.map_or(end, |comma| comma + 1), index + 1);
            slots.push(Slot {
                detached,
                space,
                lead,
                gap: &text[end..item.comma.unwrap_or(end)],
                trail,
            });
        }
        let has_last_comma = node.items.last().is_some_and(|item| item.comma.is_some());
        Self { head, slots, tail: rest, has_last_comma, left: BTreeMap::new() }
    }

    pub fn has_comments(&self, index: usize) -> bool {
        let Slot { lead, gap, trail, .. } = self.slots[index];
        [lead, gap, trail].iter().any(|trivia| !trivia.trim().is_empty())
    }

    /// Keeps the comments around and inside item `index`, whose text is `item`, although it is removed.
    pub fn leave_comments(&mut self, index: usize, item: &str, style: Style) {
        let Slot { detached, space, lead, gap, trail } = self.slots[index];
        let mut lines = String::from(detached);
        for text in [lead, item, gap, trail] {
            for comment in pieces(text).filter(|piece| piece.is_comment()) {
                lines.extend([
                    style.line_break,
                    indentation(space).unwrap_or_default(),
                    comment.span.of(text).trim_end(),
                ]);
            }
        }
        self.left.insert(index, lines);
    }

    /// The indentation of the first item that starts a line, or `None` if no item does.
    pub fn margin(&self) -> Option<&'a str> {
        self.slots.iter().find_map(|slot| indentation(slot.space))
    }

    /// Whether there is a line break between the last item and the closing bracket.
    pub fn is_multiline(&self) -> bool {
        self.tail.contains('\n')
    }

    /// Joins the `placed` items and their trivia into the text between the brackets.
    ///
    /// `margin` is the indentation of a new item, or `None` if new items get no lines of their own.
    /// `outer` is the indentation of the container's own line.
    pub fn fill(
        self,
        placed: &[Placed],
        style: Style,
        margin: Option<&str>,
        outer: &str,
    ) -> String {
        let new_line = |margin| [style.line_break, margin].concat();
        let usual = margin.map_or(" ".into(), new_line);
        let mut out = Joiner {
            text: String::new(),
            ends_in_comment: false,
            new_line: &new_line(margin.unwrap_or(outer)),
        };
        out.trivia(self.head);
        let was_multiline = self.is_multiline();
        let becomes_multiline = self.slots.is_empty() && margin.is_some();
        let mut next_slot = 0;
        // Detached comments at the top of the container stay above a new or moved first item.
        let mut slots = self.slots;
        for (&index, lines) in &self.left {
            slots[index].detached = lines;
        }
        if let (Some(first), Some(Placed { slot: None, .. } | Placed { is_moved: true, .. })) =
            (slots.first_mut(), placed.first())
        {
            out.trivia(mem::take(&mut first.detached));
        }
        for (index, item) in placed.iter().enumerate() {
            let own = item.slot.map(|slot| slots[slot]);
            let kept = item.slot.filter(|_| !item.is_moved);
            let dropped =
                kept.map_or(&[][..], |slot| &slots[mem::replace(&mut next_slot, slot + 1)..slot]);
            let stays = own.filter(|_| !item.is_moved);
            let position = if index > 0 { Position::BetweenItems } else { Position::NextToBracket };
            out.detached(dropped, stays.map_or("", |slot| slot.detached), position);
            // If a removed item started this item's line, this item takes over its line break and
            // indentation.
            let of_line = dropped
                .iter()
                .chain(&stays)
                .map(|slot| slot.space)
                .rfind(|space| space.contains('\n'));
            let first = slots.first().map(|slot| slot.space).or(margin.is_none().then_some(""));
            let space = match of_line {
                Some(space) => space,
                None if index == 0 => first.unwrap_or(&usual),
                None => stays.filter(|_| kept != Some(0)).map_or(&*usual, |slot| slot.space),
            };
            let Slot { lead, gap, trail, .. } = own.unwrap_or_default();
            out.push(space);
            out.push(lead);
            out.push(&item.text);
            out.push(gap);
            out.push(if index + 1 < placed.len() || self.has_last_comma || becomes_multiline {
                ","
            } else {
                ""
            });
            out.trivia(trail);
        }
        out.detached(&slots[next_slot..], "", Position::NextToBracket);
        let closing_line = new_line(outer);
        out.new_line = &closing_line;
        out.trivia(if becomes_multiline && !was_multiline { &closing_line } else { self.tail });
        out.end_comment();
        if placed.is_empty() && !slots.is_empty() && out.text.trim().is_empty() {
            String::new()
        } else {
            out.text
        }
    }
}

/// Where in a container some detached comments are written.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// Before the first item or after the last.
    NextToBracket,
    BetweenItems,
}

/// Joins pieces of text, and adds a line break wherever a piece would otherwise end up inside a line
/// comment.
struct Joiner<'a> {
    text: String,
    ends_in_comment: bool,
    /// The line break and indentation that end such a comment.
    new_line: &'a str,
}

impl Joiner<'_> {
    fn end_comment(&mut self) {
        if mem::take(&mut self.ends_in_comment) {
            self.text.push_str(self.new_line);
        }
    }

    fn push(&mut self, mut piece: &str) {
        if self.ends_in_comment && !piece.is_empty() {
            if !piece.trim_start_matches('\r').starts_with('\n') {
                self.end_comment();
                piece = piece.trim_start();
            }
            self.ends_in_comment = false;
        }
        self.text.push_str(piece);
    }

    /// Like `push`, and notes whether `trivia` ends in a line comment.
    fn trivia(&mut self, trivia: &str) {
        self.push(trivia);
        let last = pieces(trivia).last();
        self.ends_in_comment |= last
            .is_some_and(|last| last.kind == Kind::LineComment && last.span.end == trivia.len());
    }

    /// Writes the detached comments of the `dropped` slots, whose items were removed or moved, and then
    /// those of the next item (`own`). If there are only blank lines, one stays between two items.
    fn detached(&mut self, dropped: &[Slot], own: &str, position: Position) {
        let mut last_comments = None;
        for slot in dropped.iter().filter(|slot| !slot.detached.trim().is_empty()) {
            self.trivia(last_comments.insert(slot.detached));
        }
        let ends_without_blank = last_comments
            .is_some_and(|comments| !comments.trim_end_matches([' ', '\t']).ends_with('\n'));
        if !own.trim().is_empty() || dropped.is_empty() || ends_without_blank {
            self.trivia(own);
        } else if position == Position::BetweenItems && last_comments.is_none() {
            let mut blanks = dropped.iter().map(|slot| slot.detached).chain([own]);
            self.trivia(blanks.find(|blank| !blank.is_empty()).unwrap_or(""));
        }
    }
}
