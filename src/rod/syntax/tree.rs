//! Takes a well-formed text, and gives a tree with the span of each value, key and annotation in it.
//! The editor and `to_string_commented` use the tree to change a text in place.

use alloc::vec::Vec;
use core::iter::Peekable;

use crate::common::scan::Span;
use crate::rod::syntax::pieces::{Kind, Piece, tokens};

/// One value of the text.
pub struct Node {
    /// The annotation, with its angle brackets.
    pub annotation: Option<Span>,
    /// The value without its annotation. For a container, this reaches from bracket to bracket.
    pub literal: Span,
    pub items: Vec<Item>,
}

/// An element of an array, or an entry of a struct or map.
pub struct Item {
    pub key: Option<Span>,
    pub node: Node,
    /// The offset of the comma after the item, if it has one.
    pub comma: Option<usize>,
}

impl Node {
    pub fn start(&self) -> usize {
        self.annotation.unwrap_or(self.literal).start
    }
}

impl Item {
    pub fn start(&self) -> usize {
        self.key.map_or(self.node.start(), |key| key.start)
    }
}

/// The tree of `text`. Nothing is checked, so the caller must have read the text without an error.
pub fn parse(text: &str) -> Node {
    Builder { text, tokens: tokens(text).filter(|token| !token.is_comment()).peekable() }.node()
}

struct Builder<'a, I: Iterator> {
    text: &'a str,
    tokens: Peekable<I>,
}

impl<I: Iterator<Item = Piece>> Builder<'_, I> {
    /// Takes the next token. At the end of the text, it gives an empty span.
    fn take(&mut self) -> Span {
        self.tokens.next().map_or(Span::new(self.text.len(), self.text.len()), |token| token.span)
    }

    fn take_sign(&mut self, signs: &[&str]) -> Option<Span> {
        self.tokens
            .next_if(|token| signs.contains(&token.span.of(self.text)))
            .map(|token| token.span)
    }

    fn node(&mut self) -> Node {
        let annotation =
            self.tokens.next_if(|token| token.kind == Kind::Annotation).map(|token| token.span);
        let (mut literal, mut items) = (self.take(), Vec::new());
        let opener = literal.of(self.text);
        while matches!(opener, "[" | "{" | "(") && self.tokens.peek().is_some() {
            if let Some(closer) = self.take_sign(&["]", "}", ")"]) {
                literal.end = closer.end;
                break;
            }
            let key = (opener != "[").then(|| self.take());
            self.take_sign(&[":"]);
            items.push(Item {
                key,
                node: self.node(),
                comma: self.take_sign(&[","]).map(|comma| comma.start),
            });
        }
        items.shrink_to_fit();
        Node { annotation, literal, items }
    }
}
