//! Finds a struct's field that is written twice.
//!
//! A name is a constant where it is written, so its bit in the struct's filter is one too, and the
//! usual field costs a test and a push.

use alloc::vec::Vec;

use crate::common::key_set::{KeyScope, KeySet};
use crate::common::text::Text;

/// The most names of one struct that are scanned rather than hashed.
const SCAN_LIMIT: usize = 64;

/// The names of all open structs, which nest and so form one stack.
#[derive(Clone)]
pub struct Fields {
    names: Vec<&'static str>,
    /// The names of each open struct that has passed [`SCAN_LIMIT`], where they start in `names`,
    /// and its share of the set.
    large: KeySet<'static>,
    large_structs: Vec<(usize, KeyScope)>,
}

/// One open struct's share of the names.
#[derive(Clone, Copy)]
pub struct Scope {
    first: usize,
    filter: [u64; 2],
}

impl Scope {
    /// That of a container which is no struct.
    pub const UNUSED: Self = Self { first: usize::MAX, filter: [0; 2] };
}

impl Fields {
    pub fn new() -> Self {
        Self { names: Vec::with_capacity(32), large: KeySet::default(), large_structs: Vec::new() }
    }

    #[inline]
    pub fn open(&self) -> Scope {
        Scope { first: self.names.len(), filter: [0; 2] }
    }

    /// Adds a name to the innermost struct, if its filter alone shows that the name is new.
    #[inline(always)]
    pub fn admit_unseen(&mut self, scope: &mut Scope, name: &'static str) -> bool {
        let hash = hash(name);
        let (word, bit) = (&mut scope.filter[hash / 64], 1 << (hash % 64));
        let is_unseen = *word & bit == 0;
        if is_unseen {
            *word |= bit;
            self.names.push(name);
        }
        is_unseen
    }

    /// Adds any other name, unless it is there already.
    pub fn admit(&mut self, scope: &mut Scope, name: &'static str) -> bool {
        let is_new = match &self.names[scope.first..] {
            few if few.len() < SCAN_LIMIT => !few.contains(&name),
            _ => self.admit_to_large(scope, name),
        };
        self.names.push(name);
        is_new
    }

    #[cold]
    fn admit_to_large(&mut self, scope: &mut Scope, name: &'static str) -> bool {
        scope.filter = [u64::MAX; 2];
        let mut large = match self.large_structs.last() {
            Some(&(first, large)) if first == scope.first => {
                self.large_structs.pop();
                large
            }
            _ => {
                let mut large = self.large.open();
                for &earlier in &self.names[scope.first..] {
                    _ = self.large.insert(&mut large, Text::Borrowed(earlier));
                }
                large
            }
        };
        let is_new = self.large.insert(&mut large, Text::Borrowed(name)).is_ok();
        self.large_structs.push((scope.first, large));
        is_new
    }

    /// Forgets the names of the innermost struct.
    #[inline]
    pub fn close(&mut self, scope: Scope) {
        if !self.large_structs.is_empty() {
            self.close_large(scope);
        }
        self.names.truncate(scope.first);
    }

    #[cold]
    fn close_large(&mut self, scope: Scope) {
        if let Some(&(_, large)) = self.large_structs.last().filter(|last| last.0 == scope.first) {
            self.large.close(large);
            self.large_structs.pop();
        }
    }
}

/// Seven bits.
#[inline]
fn hash(name: &str) -> usize {
    let sample = match *name.as_bytes() {
        [first, second, .., last] => [first, second, last, name.len() as u8],
        [first, ..] => [first, 0, 0, name.len() as u8],
        [] => [0; 4],
    };
    (u32::from_le_bytes(sample).wrapping_mul(0x9E37_79B1) >> 25) as usize
}

#[cfg(test)]
mod tests {
    use alloc::format;

    use super::*;

    fn check_struct(fields: &mut Fields, names: &[&'static str]) {
        let mut scope = fields.open();
        let admit = |fields: &mut Fields, scope: &mut Scope, name| {
            fields.admit_unseen(scope, name) || fields.admit(scope, name)
        };
        for (index, &name) in names.iter().enumerate() {
            assert!(admit(fields, &mut scope, name), "{name}");
            for repeat in [names[0], names[index / 2], name] {
                assert!(!admit(&mut fields.clone(), &mut { scope }, repeat), "{repeat}");
            }
            if index == names.len() * 2 / 3 {
                check_struct(fields, &names[..index]);
            }
        }
        fields.close(scope);
    }

    #[test]
    fn a_repeat_is_found_at_every_size() {
        let names: Vec<_> = (0..300).map(|number| &*format!("{number}").leak()).collect();
        let mut fields = Fields::new();
        [300, 1, 64, 65].into_iter().for_each(|size| check_struct(&mut fields, &names[..size]));
        assert!(fields.names.is_empty() && fields.large_structs.is_empty());
    }
}
