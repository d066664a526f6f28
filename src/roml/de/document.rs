//! Reads the parts of a document that surround its data: the header, the META tags, and the entry that
//! wraps a root that is not an object.
//!
//! ```text
//! ~ROML~
//! # ~META~ ROOT_ARRAY
//! __roml_items__||1||4||
//! ```

use super::{Node, Parser};
use crate::common::scan::Span;
use crate::error::{Excerpt, Result, error};
use crate::roml::syntax::line::{take_line, trim_end};
use crate::roml::syntax::{HEADER, ITEMS_KEY, Tag, VALUE_KEY};

/// The META tags that have been read so far, each with the span of its line.
#[derive(Default)]
pub struct Tags {
    root: Option<(Tag, Span)>,
    /// Whether the first entry has been reached. A root tag cannot be added after that.
    is_root_settled: bool,
    primes: Option<Span>,
    /// The first `!` before a key.
    first_marker: Option<Span>,
}

impl Tags {
    /// Records the tag that a comment line holds, if any. Refuses a root tag that comes late or
    /// contradicts another.
    pub fn note_comment(&mut self, tag: Option<Tag>, line: Span) -> Result<()> {
        match (tag, self.root) {
            (None, _) => {}
            (Some(Tag::Primes), _) => self.primes = Some(line),
            (Some(tag), Some((root, _))) if tag == root => {}
            (Some(_), Some(_)) => {
                return Err(error!(Syntax, "a document cannot have both root tags").at(line));
            }
            (Some(_), None) if self.is_root_settled => {
                return Err(error!(Syntax, "a root tag must come before the first entry").at(line));
            }
            (Some(tag), None) => self.root = Some((tag, line)),
        }
        Ok(())
    }

    /// Records that a `!` stands before `key`.
    #[inline]
    pub fn note_marker(&mut self, key: Span) {
        self.first_marker.get_or_insert(Span::new(key.start - 1, key.start));
    }

    /// Checks that the document has the primes tag exactly if some key has a `!`.
    pub fn check_primes(&self) -> Result<()> {
        let name = Tag::Primes.name();
        match (self.primes, self.first_marker) {
            (Some(tag), None) => Err(error!(Syntax, "the tag {name} needs a key with `!`").at(tag)),
            (None, Some(marker)) => {
                Err(error!(Syntax, "a `!` needs the line `# {} {name}`", Tag::MARK).at(marker))
            }
            _ => Ok(()),
        }
    }
}

impl Parser<'_> {
    pub(super) fn read_header(&mut self) -> Result<()> {
        let lines = core::iter::from_fn(|| take_line(self.text, &mut self.cursor));
        let first = lines
            .map(|line| trim_end(self.text, line))
            .find(|line| !line.is_empty())
            .unwrap_or_default();
        self.key = first;
        let line = first.of(self.text);
        if line == HEADER {
            return Ok(());
        }
        let error = error!(Syntax, "a ROML document starts with the line `{HEADER}`").at(first);
        if line.starts_with(['{', '[']) {
            return Err(error.with_hint("this looks like JSON"));
        }
        if line.contains(HEADER) {
            return Err(error.with_hint(alloc::format!("found {:?}", Excerpt(line))));
        }
        Err(error)
    }

    /// Reads the tags before the first entry. After a root tag, it also reads the wrapping entry, whose
    /// value is the root.
    pub(super) fn find_root(&mut self) -> Result<()> {
        if let Some(first_entry) = self.next_line()? {
            self.cursor = first_entry.start;
        }
        self.tags.is_root_settled = true;
        let Some((tag, line)) = self.tags.root else { return Ok(()) };
        let (key, what) =
            if tag == Tag::RootArray { (ITEMS_KEY, "an array") } else { (VALUE_KEY, "a scalar") };
        let is_wrapper = self.next_entry(None, b'}')?
            && self.key.of(self.text).trim_matches('"') == key
            && match self.node {
                Node::Inline(_) | Node::Block => tag == Tag::RootArray,
                Node::Scalar(_) | Node::Item(_) => tag == Tag::RootPrimitive,
                Node::Object | Node::Root => false,
            };
        if is_wrapper {
            return Ok(());
        }
        Err(error!(Syntax, "the tag {} needs {what} under the key `{key}`", tag.name()).at(line))
    }
}
