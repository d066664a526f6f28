//! Collects insertions and replacements at offsets of a text, in any order, and then makes them all.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::common::sort::sort_by_key;
use crate::rod::syntax::is_ident;
use crate::rod::syntax::tree::Node;
use crate::rod::to_string;

/// Changes to one text. No two may overlap.
pub struct Splices<'a> {
    text: &'a str,
    splices: Vec<(Range<usize>, String)>,
}

/// How a container spells its keys.
#[derive(Clone, Copy)]
pub enum Keys {
    /// `{port: 80}`
    Bare,
    /// `("max-age": 60)`
    Quoted,
}

impl Keys {
    pub fn spell(self, name: &str) -> String {
        match self {
            Self::Bare => name.into(),
            Self::Quoted => to_string(name).unwrap_or_default(),
        }
    }
}

impl<'a> Splices<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, splices: Vec::new() }
    }

    /// Inserts `new` at `offset`, after any earlier insertions there.
    pub fn insert(&mut self, offset: usize, new: impl Into<String>) {
        self.replace(offset..offset, new);
    }

    pub fn replace(&mut self, old: Range<usize>, new: impl Into<String>) {
        self.splices.push((old, new.into()));
    }

    /// Prepares a struct or map for keys with these `names`. If one of them needs quotes, a struct becomes
    /// a map: `{a: 1}` becomes `("a": 1)`.
    pub fn allow_keys<'n>(
        &mut self,
        container: &Node,
        mut names: impl Iterator<Item = &'n str>,
    ) -> Keys {
        let Range { start, end } = container.literal.into();
        if self.text[start..].starts_with('(') {
            return Keys::Quoted;
        }
        if names.all(is_ident) {
            return Keys::Bare;
        }
        self.replace(start..start + 1, "(");
        for key in container.items.iter().filter_map(|item| item.key) {
            self.replace(key.into(), format!("\"{}\"", key.of(self.text)));
        }
        self.replace(end - 1..end, ")");
        Keys::Quoted
    }

    pub fn finish(mut self) -> String {
        sort_by_key(&mut self.splices, |(old, _)| (old.start, old.end));
        let (mut out, mut copied) = (String::new(), 0);
        for (old, new) in &self.splices {
            out.extend([&self.text[copied..old.start], new]);
            copied = old.end;
        }
        out + &self.text[copied..]
    }
}
