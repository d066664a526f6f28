//! Asks the type about its text, by reading altered copies of it.
//!
//! Serde does not tell which key is an alias, which list is a set, or which string is masked. But each
//! shows in what the type makes of a text. A budget keeps the time for these readings linear.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::snapshot::{Kind, Snapshot, hash};
use crate::error::Result;
use crate::rod::syntax::tree::Node;

/// Reads a text into the program's type, and gives what that serializes as.
pub type Read<'a> = &'a dyn Fn(&str) -> Result<Snapshot>;

pub struct Prober<'a> {
    pub read: Read<'a>,
    /// How many more bytes may be read.
    budget: Cell<usize>,
}

/// One step from the root to a value, in the text and in what it reads as.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub node: &'a Node,
    pub value: &'a Snapshot,
    /// The item that is taken in each.
    pub text_index: usize,
    pub value_index: usize,
}

impl<'a> Prober<'a> {
    pub fn new(read: Read<'a>, text_len: usize) -> Self {
        const FREE_BYTES: usize = 4 << 20;
        const TEXTS: usize = 40;
        Self { read, budget: Cell::new(text_len.saturating_mul(TEXTS).saturating_add(FREE_BYTES)) }
    }

    /// What `text` reads as, or `None` once the budget is used up.
    pub fn read(&self, text: &str) -> Option<Result<Snapshot>> {
        self.has_budget().then(|| {
            self.budget.set(self.budget.get().saturating_sub(text.len()));
            (self.read)(text)
        })
    }

    pub fn has_budget(&self) -> bool {
        self.budget.get() > 0
    }

    /// What the value at the end of `way` reads as if its literal is `literal`. The lists on the way are
    /// cut down to the one element that matters, which makes the reading quick and its place certain.
    pub fn read_at(
        &self,
        text: &str,
        way: &[Step],
        node: &Node,
        literal: &str,
    ) -> Option<Result<Snapshot>> {
        self.has_budget().then_some(())?;
        let (mut before, mut after, mut outer) = (String::new(), Vec::new(), 0..text.len());
        for step in way.iter().filter(|step| step.value.kind == Kind::List) {
            let (list, element) = (step.node.literal, &step.node.items[step.text_index].node);
            before.push_str(&text[outer.start..=list.start]);
            after.push(&text[list.end - 1..outer.end]);
            outer = element.start()..element.literal.end;
        }
        before.extend([
            &text[outer.start..node.literal.start],
            literal,
            &text[node.literal.end..outer.end],
        ]);
        before.extend(after.into_iter().rev());

        let inner = |mut value: Snapshot, step: &Step| {
            let key = &step.value.items[step.value_index].key;
            let index = match step.value.kind {
                Kind::List => 0,
                Kind::Tuple => step.value_index,
                _ => value.items.iter().position(|item| item.key == *key)?,
            };
            (index < value.items.len()).then(|| value.items.swap_remove(index))
        };
        match self.read(&before)? {
            // A type may leave out a container that has become empty.
            Ok(root) => Some(Ok(way.iter().try_fold(root, inner).unwrap_or_default())),
            Err(error) => Some(Err(error)),
        }
    }

    /// The ids of the sets and maps in `value` that come in another order each time `text` is read, as
    /// a `HashSet` does.
    pub fn shuffled(&self, text: &str, value: &Snapshot) -> BTreeSet<u64> {
        /// Two orders agree by chance once in two to the power of this.
        const BITS: usize = 32;
        let mut least_items = usize::MAX;
        value.each(&mut |value| {
            if matches!(value.kind, Kind::List | Kind::Map) && value.items.len() > 1 {
                least_items = least_items.min(value.items.len());
            }
        });
        // Each reading shows at least one bit of chance for every item after the first.
        let readings = if least_items == usize::MAX { 0 } else { BITS.div_ceil(least_items - 1) };
        let affordable = ((16 << 20) / text.len().max(1)).max(2);
        let (first, mut shuffled) = (orders(value), BTreeSet::new());
        for again in (0..readings.min(affordable)).filter_map(|_| (self.read)(text).ok()) {
            shuffled.extend(
                orders(&again)
                    .into_iter()
                    .filter(|(id, order)| first.get(id) != Some(order))
                    .map(|(id, _)| id),
            );
        }
        shuffled
    }
}

/// Finds out which lists in a value are sets. It asks the type once for each place.
pub struct SetProber<'a> {
    prober: Prober<'a>,
    value: &'a Snapshot,
    answers: RefCell<BTreeMap<u64, bool>>,
}

impl<'a> SetProber<'a> {
    pub fn new(prober: Prober<'a>, value: &'a Snapshot) -> Self {
        Self { prober, value, answers: RefCell::default() }
    }

    /// Whether the type reads a repeated element at `place` as one.
    pub fn is_set(&self, place: u64) -> bool {
        *self
            .answers
            .borrow_mut()
            .entry(place)
            .or_insert_with(|| self.prober.has_budget() && self.ask(place))
    }

    fn ask(&self, place: u64) -> bool {
        fn repeat(value: &mut Snapshot, place: u64) {
            value.items.iter_mut().for_each(|item| repeat(item, place));
            if value.hashes.place == place {
                value.items.extend(value.items.first().cloned());
            }
        }
        let mut repeated = self.value.clone();
        repeat(&mut repeated, place);
        let again = repeated.to_text().ok().and_then(|text| self.prober.read(&text)?.ok());
        again.is_some_and(|again| again.hashes.content == self.value.hashes.content)
    }
}

/// A hash of the order of each list and map in `value`, by its id.
fn orders(value: &Snapshot) -> BTreeMap<u64, u64> {
    let mut orders = BTreeMap::<u64, u64>::new();
    value.each(&mut |value| {
        if matches!(value.kind, Kind::List | Kind::Map) && value.items.len() > 1 {
            let order = value
                .items
                .iter()
                .fold(0, |order, item| hash((order, &item.key, item.hashes.content)));
            let sum = orders.entry(value.id()).or_default();
            *sum = sum.wrapping_add(order);
        }
    });
    orders
}
