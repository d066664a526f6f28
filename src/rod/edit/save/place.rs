//! [`Place`], a path that also stands for all paths like it. `hosts[0].port` and `hosts[1].port` hold the same
//! Rust type, so what the prober has learnt about one holds for the other.

use alloc::vec::Vec;

use super::values::{Kind, hash};
use crate::error::Error;
use crate::tree::{Key, Node, Path, Step};

/// An object with more entries is taken for a map. One with fewer may be a struct with a flattened field,
/// which serde writes as a map too.
pub const MAX_FIELDS: usize = 32;

pub fn may_be_struct(object: &Node) -> bool {
    object.kind() == Kind::Struct || object.kind() == Kind::Map && object.len() <= MAX_FIELDS
}

#[derive(Clone, Default)]
pub struct Place {
    pub hops: Vec<Hop>,
}

#[derive(Clone)]
pub struct Hop {
    pub step: Step,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A list's element.
    Element,
    /// An entry of a large map.
    Entry,
    /// A field or a tuple's element, which may have another type than its neighbours.
    Field,
}

impl Place {
    /// Goes on to the item of `container` that `step` names.
    pub fn enter(&mut self, container: &Node, step: Step) {
        let role = match container.kind() {
            Kind::List => Role::Element,
            Kind::Map if !may_be_struct(container) => Role::Entry,
            _ => Role::Field,
        };
        self.hops.push(Hop { step, role });
    }

    pub fn leave(&mut self) {
        self.hops.pop();
    }

    /// The place of an item.
    pub fn of_item(&self, container: &Node, step: Step) -> Self {
        let mut place = self.clone();
        place.enter(container, step);
        place
    }

    /// A hash that all paths like this one share.
    pub fn id(&self) -> u64 {
        let step =
            |so_far, hop: &Hop| hash((so_far, (hop.role == Role::Field).then_some(&hop.step)));
        self.hops.iter().fold(0, step)
    }

    /// The key of the nearest field.
    pub fn field(&self) -> Option<&Key> {
        self.hops.iter().rev().find_map(|hop| match (&hop.step, hop.role) {
            (Step::Key(key), Role::Field) => Some(key),
            _ => None,
        })
    }

    pub fn path(&self) -> Path {
        Path(self.hops.iter().map(|hop| hop.step.clone()).collect())
    }

    #[cold]
    pub fn attach_to(&self, error: Error) -> Error {
        self.path().attach_to(error)
    }
}
