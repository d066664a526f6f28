//! Finds out how the program's type treats a text, by having it read altered copies of that text.
//!
//! Serde does not tell which key is an alias, which list is a set, or which string is masked. But each of these
//! shows in what a text reads as: a set, for example, reads `[1, 1]` as `[1]`. This file makes the copies, and
//! [`lists`], [`objects`] and [`strings`] ask the questions.
//!
//! A budget of bytes keeps the time for all readings linear. Once it is used up, a question that protects data
//! is an error, and never a guess.

mod expansions;
mod lists;
mod objects;
mod strings;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, OnceCell, RefCell};
use core::hash::Hash;

pub use self::lists::Ordering;
pub use self::objects::{Absence, StandIn};
pub use self::strings::{Letter, Substitutes, with_strings_altered};
use super::place::{Hop, MAX_FIELDS, Place, Role};
use super::record::ReadFn;
use super::values::hash;
use crate::error::{Error, Result, error};
use crate::tree::{Node, Step};

pub struct Prober<'a> {
    read: ReadFn<'a>,
    text: &'a str,
    /// What the text says, and a value of the type. The second has the places that the text lacks.
    documents: [Document<'a>; 2],
    pub substitutes: Substitutes<'a>,
    /// How many more bytes may be read.
    budget: Cell<usize>,
    /// By a hash of the question.
    answers: RefCell<BTreeMap<u64, bool>>,
}

/// A tree of which the type gets altered copies.
struct Document<'a> {
    root: &'a Node,
    /// Whether the type still reads it with all large containers cut short.
    may_shorten: OnceCell<bool>,
}

/// A value of a document, for the prober to replace.
#[derive(Clone, Default)]
pub struct Site {
    /// The index of each item on the way, in the document.
    pub route: Vec<usize>,
    /// The same way in what the document reads as, where an alias has become its field's name.
    pub place: Place,
    /// The index in [`Prober::documents`]. The default is the text.
    document: usize,
}

impl<'a> Prober<'a> {
    /// `written` is what `text` says. The budget is enough to read it 64 times, plus 16 MiB.
    pub fn new(read: ReadFn<'a>, text: &'a str, written: &'a Node, value: &'a Node) -> Self {
        Self {
            read,
            text,
            documents: [written, value].map(|root| Document { root, may_shorten: OnceCell::new() }),
            substitutes: Substitutes::default(),
            budget: Cell::new(text.len().saturating_mul(64).saturating_add(16 << 20)),
            answers: RefCell::default(),
        }
    }

    fn spend(&self, bytes: usize, place: &Place) -> Result<()> {
        if self.budget.get() == 0 {
            return Err(place.attach_to(too_many_questions()));
        }
        self.budget.set(self.budget.get().saturating_sub(bytes));
        Ok(())
    }

    /// What `text` reads as, or `None` if the type refuses it. `place` is for the error of a spent budget.
    pub fn read_text(&self, text: &str, place: &Place) -> Result<Option<Node>> {
        self.spend(text.len(), place)?;
        Ok((self.read)(text).ok())
    }

    /// What the value at `site` reads as with `value` in its place, or `None` if the type refuses it. A value
    /// that the type leaves out when it serializes gives null.
    pub fn read_at(&self, site: &Site, value: Node) -> Result<Option<Node>> {
        Ok(self.try_at(site, value)?.ok())
    }

    /// Like [`read_at`](Self::read_at), with the type's own error.
    fn try_at(&self, site: &Site, value: Node) -> Result<Result<Node>> {
        self.spend(0, &site.place)?;
        let document = &self.documents[site.document];
        let may_shorten = *document.may_shorten.get_or_init(|| {
            shortened(document.root).to_rod().is_ok_and(|text| (self.read)(&text).is_ok())
        });
        let text = match copy_with(document.root, &site.route, &site.place.hops, value, may_shorten)
            .to_rod()
        {
            Ok(text) => text,
            Err(error) => return Ok(Err(error)),
        };
        self.spend(text.len(), &site.place)
            .map(|()| (self.read)(&text).map(|root| value_at(root, &site.place)))
    }

    /// Asks `question` about a value at `place` that `is_suitable`: one of the text, or else one of the
    /// program's value. `question` gives `None` if the type does not read that document well enough to tell.
    fn ask<T>(
        &self,
        place: &Place,
        is_suitable: impl Fn(&Node) -> bool,
        question: impl Fn(&Site, &Node) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        for (document, Document { root, .. }) in self.documents.iter().enumerate() {
            let (mut route, mut visits) = (Vec::new(), 0);
            let found = find(root, &place.hops, &is_suitable, &mut route, &mut visits);
            self.spend(visits, place)?;
            let Some(node) = found else { continue };
            if let Some(answer) = question(&Site { route, place: place.clone(), document }, node)? {
                return Ok(Some(answer));
            }
        }
        Ok(None)
    }

    /// The earlier answer to `question` at `place`, or else that of `answer`.
    pub fn remembered(
        &self,
        place: &Place,
        question: impl Hash,
        answer: impl FnOnce() -> Result<bool>,
    ) -> Result<bool> {
        let question = hash((place.id(), question));
        if let Some(&known) = self.answers.borrow().get(&question) {
            return Ok(known);
        }
        let answer = answer()?;
        self.answers.borrow_mut().insert(question, answer);
        Ok(answer)
    }
}

/// The first suitable value at the end of `hops`. `route` gets the way to it.
fn find<'a>(
    node: &'a Node,
    hops: &[Hop],
    is_suitable: &dyn Fn(&Node) -> bool,
    route: &mut Vec<usize>,
    visits: &mut usize,
) -> Option<&'a Node> {
    let Some((hop, rest)) = hops.split_first() else { return is_suitable(node).then_some(node) };
    (0..node.len()).find_map(|index| {
        *visits += 1;
        let is_element = hop.role == Role::Element && node.kind().is_array();
        if !is_element && node.step(index) != hop.step {
            return None;
        }
        route.push(index);
        let found = find(node.item(index), rest, is_suitable, route, visits);
        if found.is_none() {
            route.pop();
        }
        found
    })
}

/// A copy of `node` with `value` at the end of `route`. Each list on the way has only the element that leads
/// there, which is then the first even if the type sorts the list.
fn copy_with(node: &Node, route: &[usize], hops: &[Hop], value: Node, may_shorten: bool) -> Node {
    let (Some((&index, route)), Some((hop, hops))) = (route.split_first(), hops.split_first())
    else {
        return value;
    };
    let changed =
        (node.key(index).cloned(), copy_with(node.item(index), route, hops, value, may_shorten));
    if hop.role == Role::Element || may_shorten && is_large(node) {
        return node.with_items([changed]);
    }
    let copy = |index| {
        let item = node.item(index);
        (node.key(index).cloned(), if may_shorten { shortened(item) } else { item.clone() })
    };
    node.with_items((0..index).map(copy).chain([changed]).chain((index + 1..node.len()).map(copy)))
}

/// Whether a container has too many items to be a Rust array or a struct.
fn is_large(node: &Node) -> bool {
    node.len() > if node.kind().is_array() { 32 } else { 4 * MAX_FIELDS }
}

/// A copy in which each large container has only its first item.
fn shortened(node: &Node) -> Node {
    if node.len() == 0 {
        return node.clone();
    }
    let kept = node.items().take(if is_large(node) { 1 } else { usize::MAX });
    node.with_items(kept.map(|(key, item)| (key.cloned(), shortened(item))))
}

/// The value at `place` in what a copy reads as.
fn value_at(root: Node, place: &Place) -> Node {
    let item = |node: Node, hop: &Hop| {
        let index = match (&hop.step, hop.role) {
            (_, Role::Element) => 0,
            (Step::Index(index), _) => *index,
            (Step::Key(key), _) => node.position(key)?,
        };
        node.into_items().into_iter().nth(index).map(|(_, item)| item)
    };
    place.hops.iter().try_fold(root, item).unwrap_or_default()
}

#[cold]
fn too_many_questions() -> Error {
    error!(Unsupported, "the change cannot be saved, since it takes too many readings to learn how the type reads this")
        .with_hint("save fewer changes at a time, or make this one with `Document`")
}
