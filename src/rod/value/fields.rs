//! [`Fields`], the map from names to values inside a [`Value::Struct`]. It finds a field by name, and
//! iterates in the order of insertion.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::Value;

/// The fields of a [`Value::Struct`]. They keep their order, but comparisons ignore it.
///
/// ```
/// use notations::rod::{self, Fields, Value};
///
/// let mut fields = Fields::new();
/// fields.insert("port", Value::from(80_u16));
/// fields.insert("host", Value::from("localhost"));
/// assert_eq!(rod::to_string(&Value::Struct(fields))?, r#"{port: 80, host: "localhost"}"#);
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Fields {
    /// Each value with a number that gives its place in the order.
    by_name: BTreeMap<String, (usize, Value)>,
    /// The number that the next new field gets. Removing a field leaves a gap in the numbers.
    next_place: usize,
}

impl Fields {
    /// Makes an empty set of fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of fields.
    pub fn len(&self) -> usize {
        self.by_name.len()
    }

    /// Whether there are no fields.
    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    /// The value of a field.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.by_name.get(name).map(|(_, value)| value)
    }

    /// The value of a field, to change.
    pub fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        self.by_name.get_mut(name).map(|(_, value)| value)
    }

    /// Adds a field at the end, or replaces the value of one and returns the old value.
    pub fn insert(&mut self, name: impl Into<String>, value: Value) -> Option<Value> {
        let name = name.into();
        if let Some(old) = self.get_mut(&name) {
            return Some(core::mem::replace(old, value));
        }
        self.by_name.insert(name, (self.next_place, value));
        self.next_place += 1;
        None
    }

    /// Takes a field out. The others keep their order.
    pub fn remove(&mut self, name: &str) -> Option<Value> {
        self.by_name.remove(name).map(|(_, value)| value)
    }

    /// The fields in their order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        let mut fields: Vec<_> = self.by_name.iter().collect();
        fields.sort_unstable_by_key(|(_, (place, _))| place);
        fields.into_iter().map(|(name, (_, value))| (name.as_str(), value))
    }

    /// The fields sorted by name, for the comparisons that ignore their order.
    fn sorted(&self) -> impl Iterator<Item = (&String, &Value)> {
        self.by_name.iter().map(|(name, (_, value))| (name, value))
    }
}

impl<N: Into<String>> FromIterator<(N, Value)> for Fields {
    fn from_iter<I: IntoIterator<Item = (N, Value)>>(pairs: I) -> Self {
        let mut fields = Self::new();
        for (name, value) in pairs {
            fields.insert(name, value);
        }
        fields
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl PartialEq for Fields {
    fn eq(&self, other: &Self) -> bool {
        self.sorted().eq(other.sorted())
    }
}

impl Eq for Fields {}

impl PartialOrd for Fields {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Fields {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sorted().cmp(other.sorted())
    }
}

impl Hash for Fields {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.sorted().for_each(|field| field.hash(state));
    }
}
