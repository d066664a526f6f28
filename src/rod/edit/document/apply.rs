//! Carries out an [`Edit`]: it takes a text and its tree, and gives the new text.
//!
//! All that an edit does not name is copied byte for byte. New text is laid out like its neighbours.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::items::{Frame, Placed};
use crate::rod::layout::{self, Style, indentation};
use crate::rod::syntax::is_ident;
use crate::rod::syntax::pieces::{Piece, is_dump_column, pieces, tokens};
use crate::rod::syntax::tree::{Item, Node};

/// What is to become of one value of a text.
#[derive(Clone, Default)]
pub struct Edit {
    pub annotation: Annotation,
    pub literal: Literal,
}

/// What is to become of a value's annotation.
#[derive(Clone, Default, PartialEq)]
pub enum Annotation {
    #[default]
    Keep,
    Remove,
    Set(String),
}

/// What is to become of a value's literal, which is all of the value but its annotation.
#[derive(Clone, Default)]
pub enum Literal {
    #[default]
    Keep,
    /// Replaces the literal with this one, which is given on one line. Comments inside the old one are
    /// lost.
    Replace(String),
    /// Like `Replace`, for a value that is spelled anew, such as a blob (a byte string). Comments inside
    /// the old literal are kept, and go before the new one.
    Rewrite(String),
    /// The container is to have these items, in this order.
    Items(Vec<ItemEdit>),
}

/// One item that a container is to have. A `key` is spelled as in a map, so a field's name has quotes.
#[derive(Clone)]
pub enum ItemEdit {
    /// Item `index` of the container, with its comments. `key` is given only if the item is renamed.
    Old { index: usize, key: Option<String>, edit: Edit },
    /// Item `index`, which is no longer needed. If it has comments, it stays with `edit` made to it. With no `edit`,
    /// only its comments stay.
    Needless { index: usize, edit: Option<Edit> },
    /// An added item. `value` is ROD on one line, with any annotation.
    New { key: Option<String>, value: String },
}

impl From<Literal> for Edit {
    fn from(literal: Literal) -> Self {
        Self { annotation: Annotation::Keep, literal }
    }
}

impl ItemEdit {
    pub fn keep(index: usize) -> Self {
        Self::Old { index, key: None, edit: Edit::default() }
    }

    /// The item's index in the old container, or `None` for a new item.
    pub fn index(&self) -> Option<usize> {
        match self {
            Self::Old { index, .. } | Self::Needless { index, .. } => Some(*index),
            Self::New { .. } => None,
        }
    }

    fn key(&self) -> Option<&str> {
        match self {
            Self::Old { key, .. } | Self::New { key, .. } => key.as_deref(),
            Self::Needless { .. } => None,
        }
    }
}

/// The layout around a value, which new text has to match.
#[derive(Clone, Copy)]
struct Place<'a> {
    /// The indentation of the value's line.
    margin: &'a str,
    /// Whether the value's container has a line for each item. For the root, whether the text has a
    /// line break.
    is_multiline: bool,
}

struct Editor<'a> {
    text: &'a str,
    style: Style<'a>,
}

/// Makes `edit` to `text`, whose tree is `root`, and returns the new text.
pub fn apply(text: &str, root: &Node, edit: &Edit) -> String {
    let editor = Editor { text, style: Style::of(text) };
    let value = editor.value(root, edit, Place { margin: "", is_multiline: text.contains('\n') });
    [&text[..root.start()], &value, &text[root.literal.end..]].concat()
}

/// The field name for a quoted key, if it is an identifier: `"port"` gives `port`.
fn as_name(key: &str) -> Option<&str> {
    key.strip_prefix('"')?.strip_suffix('"').filter(|name| is_ident(name))
}

/// Whether a value on one line is or holds a struct or map that is not empty.
fn has_entries(value: &str) -> bool {
    tokens(value).any(|token| token.span.of(value) == ":")
}

impl Editor<'_> {
    /// The new text of a value with its annotation.
    fn value(&self, node: &Node, edit: &Edit, place: Place) -> String {
        let written = &self.text[node.start()..node.literal.start];
        let between = &written[node.annotation.map_or(0, |annotation| annotation.len())..];
        let prefix = match &edit.annotation {
            Annotation::Keep => written.into(),
            Annotation::Set(text) => {
                format!("<{text}>{}", if written.is_empty() { " " } else { between })
            }
            Annotation::Remove => String::from(between.trim_start()),
        };
        let literal = node.literal.of(self.text);
        prefix
            + &match &edit.literal {
                Literal::Keep => literal.into(),
                Literal::Replace(new) => self.laid_out(new, Some(node), place),
                Literal::Rewrite(new) => {
                    let comments = pieces(literal)
                        .filter(|piece| piece.is_comment())
                        .map(|piece| piece.span.of(literal));
                    let own = comments.filter(|comment| !is_dump_column(comment));
                    let lines =
                        own.flat_map(|comment| [comment, self.style.line_break, place.margin]);
                    lines.collect::<String>() + &self.laid_out(new, Some(node), place)
                }
                Literal::Items(items) => self.container(node, items, place),
            }
    }

    /// Lays out a new `value` like `model`, which is the value that it replaces or a neighbour. If
    /// `model` has items, the value gets several lines if the first of those is below the opening
    /// bracket. Otherwise it gets several if it holds entries and `place` is multi-line.
    fn laid_out(&self, value: &str, model: Option<&Node>, place: Place) -> String {
        let is_multiline = match model.filter(|model| !model.items.is_empty()) {
            Some(model) => self.text[model.literal.start..model.items[0].start()].contains('\n'),
            None => place.is_multiline && has_entries(value),
        };
        if is_multiline { layout::value(value, self.style, place.margin) } else { value.into() }
    }

    /// The new text of the container `node`, with its brackets and with `items` as its items.
    fn container(&self, node: &Node, items: &[ItemEdit], place: Place) -> String {
        let (mut frame, written) = (Frame::of(self.text, node), node.literal.of(self.text));
        let items = &*self.without_needless(node, items, &mut frame, place);
        let is_large = |item: &ItemEdit| matches!(item, ItemEdit::New { key, value } if key.is_some() || has_entries(value));
        let starts_lines = node.items.is_empty()
            && (frame.is_multiline() || place.is_multiline && items.iter().any(is_large));
        let deeper = [place.margin, self.style.indent].concat();
        let margin = frame.margin().or(starts_lines.then_some(&*deeper));
        let inner =
            Place { margin: margin.unwrap_or(place.margin), is_multiline: margin.is_some() };
        // A struct becomes a map when it gets a key that is not a name.
        let was_struct = written.starts_with('{');
        let is_struct =
            was_struct && items.iter().filter_map(ItemEdit::key).all(|key| as_name(key).is_some());
        let spelled = |key: &str| String::from(as_name(key).filter(|_| is_struct).unwrap_or(key));

        let stays = in_old_order(items);
        let mut neighbour = node.items.first().map(|item| &item.node);
        let mut place_item = |(item, stays): (&ItemEdit, bool)| match item {
            ItemEdit::New { key, value } => {
                let key = key.as_deref().map(|key| spelled(key) + ": ").unwrap_or_default();
                let value = self.laid_out(value, neighbour.filter(|_| !was_struct), inner);
                Some(Placed { slot: None, is_moved: false, text: key + &value })
            }
            ItemEdit::Needless { .. } => None,
            ItemEdit::Old { index, key, edit } => {
                let old = &node.items[*index];
                let (old_key, colon) = self.key_and_colon(old);
                let key = match key {
                    Some(key) => spelled(key),
                    None if was_struct && !is_struct => format!("\"{old_key}\""),
                    None => old_key.into(),
                };
                let margin = indentation(frame.slots[*index].space).unwrap_or(inner.margin);
                neighbour = Some(&old.node);
                let text = key + colon + &self.value(&old.node, edit, Place { margin, ..inner });
                Some(Placed { slot: Some(*index), is_moved: !stays, text })
            }
        };
        let mut placed = Vec::with_capacity(items.len());
        placed.extend(items.iter().zip(stays).filter_map(&mut place_item));
        let [opener, closer] = if was_struct && !is_struct {
            ["(", ")"]
        } else {
            [&written[..1], &written[written.len() - 1..]]
        };
        [opener, &frame.fill(&placed, self.style, margin, place.margin), closer].concat()
    }

    /// Turns each [`ItemEdit::Needless`] into an old item, or drops it and leaves its comments in `frame`.
    fn without_needless<'e>(
        &self,
        node: &Node,
        items: &'e [ItemEdit],
        frame: &mut Frame,
        place: Place,
    ) -> Cow<'e, [ItemEdit]> {
        if !items.iter().any(|item| matches!(item, ItemEdit::Needless { .. })) {
            return items.into();
        }
        let resolve = |item: &ItemEdit| {
            let &ItemEdit::Needless { index, ref edit } = item else { return Some(item.clone()) };
            let old = &node.items[index];
            let Some(edit) = edit else {
                frame.leave_comments(
                    index,
                    &self.text[old.start()..old.node.literal.end],
                    self.style,
                );
                return None;
            };
            let has_comments = frame.has_comments(index)
                || pieces(&self.value(&old.node, edit, place)).any(Piece::is_comment);
            has_comments.then(|| ItemEdit::Old { index, key: None, edit: edit.clone() })
        };
        items.iter().filter_map(resolve).collect()
    }

    /// An item's key, and the text between the key and the value. Both are empty in an array.
    fn key_and_colon(&self, item: &Item) -> (&str, &str) {
        self.text[item.start()..item.node.start()].split_at(item.key.map_or(0, |key| key.len()))
    }
}

/// For each item, whether it is an old one that has not moved. Those are the longest subsequence of
/// items whose old indices increase, so that the fewest items count as moved.
fn in_old_order(items: &[ItemEdit]) -> Vec<bool> {
    // `ends` has, for each length, the position and old index of the item that ends the best
    // subsequence of that length. `before` has the position of each item's predecessor in its
    // subsequence.
    let (mut ends, mut before) = (Vec::<(usize, usize)>::new(), alloc::vec![None; items.len()]);
    for (position, index) in
        items.iter().enumerate().filter_map(|(position, item)| Some((position, item.index()?)))
    {
        let length = ends.partition_point(|&(_, end)| end < index);
        before[position] = length.checked_sub(1).map(|shorter| ends[shorter].0);
        match ends.get_mut(length) {
            Some(end) => *end = (position, index),
            None => ends.push((position, index)),
        }
    }
    let mut stays = alloc::vec![false; items.len()];
    let run = core::iter::successors(ends.last().map(|&(position, _)| position), |&position| {
        before[position]
    });
    run.for_each(|position| stays[position] = true);
    stays
}
