//! Key folding (§13.4 of version 3.0). It takes a finished document, and gives it back with each chain of
//! one-entry objects as a dotted key:
//!
//! ```text
//! a:
//!   b:        =>    a.b.c: 1
//!     c: 1
//! ```
//!
//! A chain may not fold if a later key is already spelled `a.b.c`. That is why folding is a rewrite of
//! the finished text.

use alloc::string::String;
use alloc::vec::Vec;

use crate::common::output::push_line;
use crate::common::scan::{Span, line_end, skip_run};
use crate::common::sort::sort_by;
use crate::toon::Spec;
use crate::toon::syntax::line::{Class, classify, list_item};
use crate::toon::syntax::quoting::is_path;

pub fn fold_keys(text: &str, indent: usize, flatten_depth: usize) -> String {
    let root = Block { span: Span::new(0, text.len()), margin: 0 };
    let mut folder = KeyFolder {
        text,
        indent,
        flatten_depth,
        out: String::with_capacity(text.len()),
        path: String::new(),
        root_dotted_keys: Vec::new(),
    };
    folder.root_dotted_keys = folder.dotted_keys(root);
    folder.object(root, 0, flatten_depth, Ancestors::OnlyObjects);
    folder.out
}

/// The lines of sibling entries, which have `margin` spaces before them. The span starts after the first
/// line's indentation.
#[derive(Clone, Copy)]
struct Block {
    span: Span,
    margin: usize,
}

/// A line, and the deeper lines below it.
#[derive(Clone, Copy)]
struct Entry {
    line: Span,
    below: Block,
}

/// What stands between an object and the root.
#[derive(Clone, Copy, PartialEq)]
enum Ancestors {
    /// A dotted key of the root could name the same path as a folded key in this object.
    OnlyObjects,
    /// No dotted key of the root can reach into an array.
    SomeArray,
}

struct KeyFolder<'a> {
    text: &'a str,
    indent: usize,
    flatten_depth: usize,
    out: String,
    /// The keys that lead to the current object, each with a dot after it.
    path: String,
    /// The root's keys that have a dot of their own, sorted. No folded path may equal one of them.
    root_dotted_keys: Vec<&'a str>,
}

impl<'a> KeyFolder<'a> {
    fn entries(&self, block: Block) -> impl Iterator<Item = Entry> + use<'a> {
        let (text, margin) = (self.text, block.margin + self.indent);
        let mut rest = block.span;
        core::iter::from_fn(move || {
            let line = (rest.start < rest.end).then(|| rest.until(line_end(text, rest.start)))?;
            let mut end = line.end;
            while end < rest.end && skip_run(text, end + 1, b' ') > end + 1 + block.margin {
                end = line_end(text, end + 1);
            }
            rest.start = end + 1 + block.margin;
            let span = Span::new(end.min(line.end + 1 + margin), end);
            Some(Entry { line, below: Block { span, margin } })
        })
    }

    /// An entry's key as it is written, and whether its value is an object.
    fn key(&self, entry: Entry) -> (&'a str, bool) {
        let (end, is_object) = match classify(self.text, entry.line, Spec::V3_0) {
            Class::KeyValue { colon } => (colon, colon + 1 == entry.line.end),
            Class::Header { bracket } => (bracket, false),
            Class::Scalar => (entry.line.start, false),
        };
        (entry.line.until(end).of(self.text), is_object)
    }

    /// The keys of `block` that have a dot, sorted for binary search.
    fn dotted_keys(&self, block: Block) -> Vec<&'a str> {
        let keys = self.entries(block).map(|entry| self.key(entry).0);
        let mut dotted: Vec<_> = keys.filter(|key| key.contains('.')).collect();
        sort_by(&mut dotted, Ord::cmp);
        dotted
    }

    /// Writes the fields of an object. `budget` is the most segments that a folded key may have.
    fn object(&mut self, block: Block, margin: usize, budget: usize, ancestors: Ancestors) {
        let sibling_dotted_keys = self.dotted_keys(block);
        let key_start = self.path.len();
        for (index, first) in self.entries(block).enumerate() {
            if index > 0 {
                push_line(&mut self.out, margin);
            }
            let (mut last, mut segments) = self.follow_chain(first, budget);
            let collides = sibling_dotted_keys.binary_search(&&self.path[key_start..]).is_ok()
                || ancestors == Ancestors::OnlyObjects
                    && self.root_dotted_keys.binary_search(&&*self.path).is_ok();
            if segments < 2 || collides {
                (last, segments) = (first, 0);
                self.path.truncate(key_start);
                self.path.push_str(self.key(first).0);
            }
            let (key, is_object) = self.key(last);
            self.out.push_str(&self.path[key_start..]);
            self.out.push_str(&last.line.of(self.text)[key.len()..]);
            self.path.push('.');
            if !is_object {
                self.array_content(last.below, margin + self.indent);
            } else if !last.below.span.is_empty() {
                push_line(&mut self.out, margin + self.indent);
                self.object(last.below, margin + self.indent, budget - segments, ancestors);
            }
            self.path.truncate(key_start);
        }
    }

    /// Follows a chain of one-entry objects for at most `budget` keys, and adds the keys to `path`.
    /// Returns the chain's last entry and the number of keys to fold. No key is folded if one of them has
    /// a dot or needs quotes.
    fn follow_chain(&mut self, mut last: Entry, budget: usize) -> (Entry, usize) {
        let mut segments = 0;
        loop {
            let (key, is_object) = self.key(last);
            if key.contains('.') || !is_path(key) {
                return (last, 0);
            }
            self.path.push_str(key);
            segments += 1;
            let mut children = self.entries(last.below);
            match (is_object && segments < budget).then(|| (children.next(), children.next())) {
                Some((Some(only), None)) => last = only,
                _ => return (last, segments),
            }
            self.path.push('.');
        }
    }

    /// Writes rows or list items.
    fn array_content(&mut self, block: Block, margin: usize) {
        for entry in self.entries(block) {
            push_line(&mut self.out, margin);
            let item = list_item(self.text, entry.line).filter(|item| !item.is_empty());
            let Some(item) = item else {
                self.out.push_str(entry.line.of(self.text));
                continue;
            };
            self.out.push_str("- ");
            let content = Block { span: item.until(entry.below.span.end), ..entry.below };
            if self.key(Entry { line: item, ..entry }).0.is_empty() {
                self.out.push_str(item.of(self.text));
                self.array_content(entry.below, margin + self.indent);
            } else {
                self.object(
                    content,
                    margin + self.indent,
                    self.flatten_depth,
                    Ancestors::SomeArray,
                );
            }
        }
    }
}
