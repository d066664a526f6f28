//! Finds out how the program's type treats a text, by having it read altered copies of that text.
//!
//! Serde does not tell which key is an alias, which list is a set, or which string is masked. But each
//! of these shows in what a text reads as: a set, for example, reads `[1, 1]` as `[1]`. A budget of
//! bytes keeps the time for these readings linear in the length of the text.
//!
//! A value's *literal* is its text without its annotation.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use super::snapshot::{Kind, Snapshot, hash};
use crate::error::Result;
use crate::rod::syntax::tree::Node;

/// Reads a text into the program's type, and gives what that serializes as.
pub type ReadFn<'a> = &'a dyn Fn(&str) -> Result<Snapshot>;

/// Reads altered texts until its budget is used up.
pub struct Prober<'a> {
    /// A direct call of this function does not count against the budget.
    pub read: ReadFn<'a>,
    /// How many more bytes may be read.
    budget: Cell<usize>,
}

/// A container on the path from the root to a value, both in the text and in what the text reads as.
#[derive(Clone, Copy)]
pub struct Ancestor<'a> {
    /// The container in the text. `value` is what it reads as.
    pub node: &'a Node,
    pub value: &'a Snapshot,
    /// The index of the item of `node` that the path goes through.
    pub text_index: usize,
    /// The index of the same item in `value`.
    pub value_index: usize,
}

impl<'a> Prober<'a> {
    /// The budget is enough to read a text of `text_len` bytes 40 times, plus 4 MiB.
    pub fn new(read: ReadFn<'a>, text_len: usize) -> Self {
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

    /// What the value `node` would read as if `literal` stood in its place. `ancestors` leads from the
    /// root to `node`. Returns `None` once the budget is used up.
    ///
    /// Each list among the ancestors is cut down to the one element that holds `node`. That makes the
    /// reading quick, and the element is found at index 0 even if the type sorts the list.
    pub fn read_at(
        &self,
        text: &str,
        ancestors: &[Ancestor],
        node: &Node,
        literal: &str,
    ) -> Option<Result<Snapshot>> {
        self.has_budget().then_some(())?;
        let (mut before, mut after, mut outer) = (String::new(), Vec::new(), 0..text.len());
        for ancestor in ancestors.iter().filter(|ancestor| ancestor.value.kind == Kind::List) {
            let (list, element) =
                (ancestor.node.literal, &ancestor.node.items[ancestor.text_index].node);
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

        let inner = |mut value: Snapshot, ancestor: &Ancestor| {
            let key = &ancestor.value.items[ancestor.value_index].key;
            let index = match ancestor.value.kind {
                Kind::List => 0,
                Kind::Tuple => ancestor.value_index,
                _ => value.items.iter().position(|item| item.key == *key)?,
            };
            (index < value.items.len()).then(|| value.items.swap_remove(index))
        };
        match self.read(&before)? {
            // A type may leave out a container that has become empty.
            Ok(root) => Some(Ok(ancestors.iter().try_fold(root, inner).unwrap_or_default())),
            Err(error) => Some(Err(error)),
        }
    }

    /// The ids of the sets and maps in `value` that come in another order each time `text` is read, as
    /// a `HashSet` does.
    pub fn shuffled(&self, text: &str, value: &Snapshot) -> BTreeSet<u64> {
        /// The text is read so often that a shuffled container goes unnoticed about once in 2^`BITS`.
        const BITS: usize = 32;
        /// The limit for all readings together, except that a long text may still be read twice.
        const MOST_BYTES: usize = 16 << 20;
        let mut least_items = usize::MAX;
        value.each(&mut |value| {
            if matches!(value.kind, Kind::List | Kind::Map) && value.items.len() > 1 {
                least_items = least_items.min(value.items.len());
            }
        });
        // A container of n items repeats its order by chance at most once in 2^(n - 1) readings. So the
        // smallest container decides how many readings are needed.
        let readings = if least_items == usize::MAX { 0 } else { BITS.div_ceil(least_items - 1) };
        let affordable = (MOST_BYTES / text.len().max(1)).max(2);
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

/// Finds out which lists in a value are sets. It makes one reading for each place that it is asked
/// about.
pub struct SetProber<'a> {
    prober: Prober<'a>,
    value: &'a Snapshot,
    /// Whether the lists at a place are sets, by that place.
    answers: RefCell<BTreeMap<u64, bool>>,
}

impl<'a> SetProber<'a> {
    pub fn new(prober: Prober<'a>, value: &'a Snapshot) -> Self {
        Self { prober, value, answers: RefCell::default() }
    }

    /// Whether the lists at `place` are sets, which means that the type drops a repeated element. Once
    /// the budget is used up, the answer for a further place is no.
    pub fn is_set(&self, place: u64) -> bool {
        *self
            .answers
            .borrow_mut()
            .entry(place)
            .or_insert_with(|| self.prober.has_budget() && self.ask(place))
    }

    /// Repeats the first element of each list at `place`, and checks whether the whole still reads the
    /// same.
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

/// For each list and map in `value` that has several items, a hash of their order, by the container's
/// id.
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
