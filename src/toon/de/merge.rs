//! Reads objects in which a later key changes an earlier one. In non-strict mode the last of duplicate
//! keys wins (§14.4). With path expansion, `a.b: 1` and `a.c: 2` give one object `a` (§13.4 of version
//! 3.0).
//!
//! Such an object is first scanned for a flat list of its keys, each with a bookmark to its value.
//! Sorting puts the keys with the same name side by side, and the values are then read from their
//! bookmarks.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::scope::Line;
use super::{Array, Node, Object, Parser, Source};
use crate::common::de::{Decoder, FieldNames, Key, Reader, Text, Token, Want, delegate_to};
use crate::common::scan::{Span, byte_at};
use crate::error::{Error, Excerpt, Result, error};
use crate::toon::ReadOptions;
use crate::toon::syntax::header::{Form, Header};
use crate::toon::syntax::quoting::is_path;

/// Wraps the parser, and reads objects ahead if the options need that.
pub struct Merging<'de, S> {
    pub parser: Parser<'de, S>,
    /// Whether objects are read ahead at all.
    pub(super) is_enabled: bool,
    /// Whether the object that `token` has just reported is to be read ahead.
    merges_next: bool,
    /// If the next value is an object that is put together from members, their range in `members`.
    parts: Option<Range<usize>>,
    /// The members of all open merged objects, outermost first.
    members: Vec<Member<'de>>,
    /// For each open merged object, where the parser goes on after its end.
    after_merged: Vec<Bookmark>,
}

/// The parser's place in an open object, which is read either as it stands or from bookmarks.
pub enum Entries {
    Plain(Object),
    Merged(Members),
}

impl<'de, S: Source<'de>> Reader<'de> for Merging<'de, S> {
    type Seq = Array;
    type Map = Entries;

    delegate_to!(parser: start finish take_null offset progress take_details spans point_at mismatch_hint locate);

    fn token(&mut self, want: Want) -> Result<Token<'de, '_>> {
        // A repeated key is not a fault in non-strict mode, so skipping need not look for one.
        self.merges_next = self.is_enabled && (self.parser.options.strict || want != Want::Skip);
        self.parser.token(want)
    }

    #[inline]
    fn open_seq(&mut self) -> Result<Array> {
        self.parser.open_seq()
    }

    fn next_element(&mut self, array: &mut Array) -> Result<bool> {
        self.parser.next_element(array)
    }

    #[inline]
    fn seq_len(&self, array: &Array) -> Option<usize> {
        self.parser.seq_len(array)
    }

    #[inline]
    fn open_map(&mut self, fields: FieldNames) -> Result<Entries> {
        let first = self.members.len();
        if self.merges_next && self.gather_members()? {
            let end = self.members.len();
            return Ok(Entries::Merged(Members { first, current: first, next: first, end }));
        }
        self.parser.open_map(fields).map(Entries::Plain)
    }

    fn next_key(&mut self, entries: &mut Entries) -> Result<bool> {
        match entries {
            Entries::Plain(object) => self.parser.next_key(object),
            Entries::Merged(members) => self.next_member(members),
        }
    }

    fn key(&mut self, entries: &Entries) -> Key<'de, '_> {
        self.current_key(entries)
    }

    fn stray_key(&self, entries: &Entries, fields: FieldNames) -> Option<Error> {
        if let Entries::Plain(object) = entries {
            return self.parser.stray_key(object, fields);
        }
        let key = self.current_key(entries);
        let is_bare = byte_at(self.parser.source.text(), key.offset) != b'"';
        is_bare.then(|| self.parser.stray_key_error(key, fields))?
    }
}

/// One key of a merged object, with a bookmark to its value.
#[derive(Clone)]
struct Member<'de> {
    /// The key, or the first segment of a path.
    name: Cow<'de, str>,
    /// The other segments of a path: `b.c` for `a.b.c`.
    rest: Option<&'de str>,
    /// The offset of the key.
    offset: usize,
    /// The offset at which this whole key first occurs, which orders the members of one name.
    key_order: usize,
    /// The least `key_order` of any member of this name, which orders the names.
    name_order: usize,
    value: Bookmark,
}

/// The parser's state before a value.
#[derive(Clone, Copy)]
struct Bookmark {
    node: Node,
    offset: usize,
    cursor: usize,
    peeked: Option<Line>,
    blank: Option<usize>,
    /// If the value is a row or a nested field group, the header of its table and the text of its row.
    row: Option<(Header, Span)>,
}

/// The parser's place in a merged object, as indices into `Merging::members`. The object's members are
/// `first..end`. Those of the current key start at `current`, and those of the next key at `next`.
pub struct Members {
    first: usize,
    current: usize,
    next: usize,
    end: usize,
}

impl Member<'_> {
    fn is_object(&self) -> bool {
        self.rest.is_some()
            || match self.value.node {
                Node::Scalar(_) | Node::EmptyArray => false,
                Node::Headed { header, .. } => header.form == Form::Keyed,
                _ => true,
            }
    }
}

impl<'de, S: Source<'de>> Merging<'de, S> {
    #[inline(always)]
    pub fn new(source: S, options: ReadOptions) -> Self {
        Self {
            is_enabled: (!options.strict || options.expand_paths) && S::IS_WHOLE,
            parser: Parser::new(source, options),
            merges_next: false,
            parts: None,
            members: Vec::new(),
            after_merged: Vec::new(),
        }
    }

    pub(super) fn current_key(&self, entries: &Entries) -> Key<'de, '_> {
        match entries {
            Entries::Plain(object) => self.parser.current_key(object),
            Entries::Merged(members) => match self.members.get(members.current) {
                Some(member) => Key::text(Text::from(&member.name), member.offset),
                None => Key::text(Text::Borrowed(""), self.parser.offset),
            },
        }
    }

    /// Appends the members of the next object to `members`, in the order of reading. Returns `false`, and
    /// adds nothing, for a row whose columns cannot merge.
    #[inline(never)]
    fn gather_members(&mut self) -> Result<bool> {
        let first = self.members.len();
        match (self.parts.take(), self.parser.node) {
            (Some(mut parts), _) => parts.try_for_each(|part| self.add_part(part))?,
            (None, Node::Record { .. }) if !self.parser.table.may_merge => return Ok(false),
            (None, _) => self.skim()?,
        }
        let members = &mut self.members[first..];
        members.sort_unstable_by(|a, b| (&a.name, a.key_order).cmp(&(&b.name, b.key_order)));
        for same in members.chunk_by_mut(|a, b| a.name == b.name) {
            let name_order = same[0].key_order;
            same.iter_mut().for_each(|member| member.name_order = name_order);
        }
        members.sort_unstable_by_key(|member| (member.name_order, member.key_order));
        let after = self.parser.bookmark();
        self.after_merged.push(after);
        Ok(true)
    }

    /// Adds the members that the parent's member at index `part` gives to the object being gathered. The
    /// path `a.b.c` gives `b.c` to `a`, and a nested object gives all of its keys.
    fn add_part(&mut self, part: usize) -> Result<()> {
        let member = self.members[part].clone();
        let Some(path) = member.rest else {
            self.parser.restore(member.value)?;
            return self.skim();
        };
        let (name, rest) = split_path(path);
        self.members.push(Member { name: name.into(), rest, ..member });
        Ok(())
    }

    /// Adds a member for each distinct key of the next object, and moves the parser past that object.
    fn skim(&mut self) -> Result<()> {
        let (first, expanded) = (self.members.len(), self.parser.table.expanded);
        let skimmed = self.add_entries();
        // The rows that were skipped will count again when they are read.
        self.parser.table.expanded = expanded;
        skimmed?;
        self.drop_overridden(first);
        if self.parser.options.expand_paths {
            self.split_paths(first);
        }
        Ok(())
    }

    /// Removes duplicate keys among the members from `first` on. The last value stays, and is read in the
    /// position of the first.
    fn drop_overridden(&mut self, first: usize) {
        self.members[first..]
            .sort_unstable_by(|a, b| (&a.name, a.offset).cmp(&(&b.name, b.offset)));
        let mut kept = first;
        for index in first..self.members.len() {
            if kept > first && self.members[kept - 1].name == self.members[index].name {
                kept -= 1;
                self.members[index].key_order = self.members[kept].key_order;
            }
            self.members.swap(kept, index);
            kept += 1;
        }
        self.members.truncate(kept);
    }

    /// Splits each unquoted dotted key, from the member `first` on, into its `name` and `rest`.
    fn split_paths(&mut self, first: usize) {
        for member in &mut self.members[first..] {
            let is_quoted = self.parser.source.text().as_bytes()[member.offset] == b'"';
            let Cow::Borrowed(key) = member.name else { continue };
            if !is_quoted && is_path(key) {
                let (name, rest) = split_path(key);
                (member.name, member.rest) = (name.into(), rest);
            }
        }
    }

    /// Adds a member for each key of the next object, duplicates included, and skips the values.
    fn add_entries(&mut self) -> Result<()> {
        let mut object = self.parser.open_object(&[])?;
        while self.parser.advance_object(&mut object)? {
            let Key { text, offset, .. } = self.parser.current_key(&object);
            let name: Cow<str> = text.into();
            let value = self.parser.bookmark();
            Decoder(&mut self.parser).skip().map_err(|error| error.in_key(&name))?;
            self.members.push(Member {
                name,
                rest: None,
                offset,
                name_order: offset,
                key_order: offset,
                value,
            });
        }
        Ok(())
    }

    /// Moves to the next name of a merged object, and makes its value the next one. Returns `false` at
    /// the end.
    fn next_member(&mut self, members: &mut Members) -> Result<bool> {
        self.parts = None;
        let unread = &self.members[members.next..members.end];
        let Some(same) = unread.chunk_by(|a, b| a.name == b.name).next() else {
            self.members.truncate(members.first);
            return self
                .after_merged
                .pop()
                .map_or(Ok(()), |after| self.parser.restore(after))
                .map(|()| false);
        };
        members.current = members.next;
        members.next += same.len();

        // Objects merge. Any other value is in conflict with whatever shares its name.
        let last_other = same.iter().rposition(|member| !member.is_object());
        if last_other.is_some() && same.len() > 1 {
            let second = same.iter().position(|member| !member.is_object()).unwrap_or(0).max(1);
            self.conflict(members.current + second)?;
        }
        // In a tolerated conflict, the last member wins. If it is an object, it merges with the objects
        // right before it.
        let last = members.next - 1;
        let first =
            last_other.map_or(members.current, |other| last.min(members.current + other + 1));
        let Member { rest, offset, value, .. } = self.members[first];
        if first == last && rest.is_none() {
            self.parser.restore(value)?;
        } else {
            self.parts = Some(first..members.next);
            (self.parser.node, self.parser.offset) = (Node::EmptyObject, offset);
        }
        Ok(true)
    }

    /// Handles the fault that the member at this index gives a second value to its name.
    fn conflict(&mut self, member: usize) -> Result<()> {
        let Member { name, offset, .. } = &self.members[member];
        self.parser.tolerate(|_| {
            let error =
                error!(PathConflict, "path conflict: {:?} already has a value", Excerpt(name));
            error.at(*offset..*offset)
        })
    }
}

impl<'de, S: Source<'de>> Parser<'de, S> {
    fn bookmark(&mut self) -> Bookmark {
        let is_in_row = matches!(self.node, Node::Record { .. });
        Bookmark {
            node: self.node,
            offset: self.offset,
            cursor: self.source.cursor().map_or(0, |cursor| *cursor),
            peeked: self.peeked,
            blank: self.blank,
            row: self.table.header.filter(|_| is_in_row).map(|header| (header, self.table.row)),
        }
    }

    /// Puts the parser back before a bookmarked value. For a row, that may mean parsing its header and
    /// cells again.
    fn restore(&mut self, bookmark: Bookmark) -> Result<()> {
        if let Some(cursor) = self.source.cursor() {
            *cursor = bookmark.cursor;
        }
        Bookmark {
            node: self.node,
            offset: self.offset,
            peeked: self.peeked,
            blank: self.blank,
            ..
        } = bookmark;
        let Some((header, row)) = bookmark.row else { return Ok(()) };
        // Text that is parsed again counts against the limit on repeated keys, which bounds how often
        // that can happen.
        if self.table.header.is_none_or(|current| current.rest != header.rest) {
            self.table.expanded = self.table.expanded.saturating_add(header.rest.len());
            self.read_columns(header)?;
        }
        if self.table.row != row {
            self.table.expanded = self.table.expanded.saturating_add(row.len());
            self.split_row(row)?;
            self.accept_row(row)?;
        }
        Ok(())
    }
}

fn split_path(path: &str) -> (&str, Option<&str>) {
    path.split_once('.').map_or((path, None), |(name, rest)| (name, Some(rest)))
}
