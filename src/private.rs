//! What the `notations` command needs of the library's inside. None of it is public API, and any release
//! may change it.

pub use crate::common::details::{DETAILS, JSON_NUMBER};
use crate::notice::DroppedCounts;
use crate::toon::{CompactOptions, Fitted};
pub use crate::tree::{Entry, Key, KeyKind, MapKind, Node, Number, Path, Step, Value};
use crate::{Report, Result, rod};

/// What a conversion of the validated text would drop.
pub fn dropped_counts(report: &Report) -> DroppedCounts {
    report.leftovers
}

/// A ROD document as a tree, with its annotations, its structs and the types of its keys.
pub fn read_rod(options: &rod::ReadOptions, text: &str) -> Result<Node> {
    Node::read(options.reader(text))
}

/// [`CompactOptions::to_string`] for a value that [`Node::record`] has recorded.
pub fn write_compact(options: &CompactOptions, tree: Node) -> Result<alloc::string::String> {
    options.write_tree(tree)
}

/// [`CompactOptions::fit`] for a value that [`Node::record`] has recorded.
pub fn fit_compact(
    options: &CompactOptions,
    tree: Node,
    limit: usize,
    mut count: impl FnMut(&str) -> usize,
) -> Result<Fitted> {
    options.fit_tree(tree, limit, &mut count)
}

/// Whether a pattern for `only` or `omit` matches any field of `tree`.
pub fn pattern_matches(pattern: &str, tree: &Node) -> Result<bool> {
    crate::toon::compact::pattern_matches(pattern, tree)
}
