//! What the `notations` command needs of the library's inside. None of it is public API, and any release
//! may change it.

pub use crate::common::details::{DETAILS, JSON_NUMBER};
use crate::notice::DroppedCounts;
pub use crate::replace::{Replacement, follow_links};
pub use crate::schema_reader::checker::Checker;
use crate::toon::{CompactOptions, Fitted};
pub use crate::tree::{Entry, Key, KeyKind, MapKind, Node, Number, Path, Step, Value};
use crate::{Error, Notice, Report, Result, rod};

/// What a conversion of the validated text would drop.
pub fn dropped_counts(report: &Report) -> DroppedCounts {
    report.leftovers
}

/// Each fault that an error of a [`Checker`] lists.
pub fn faults_of(error: Error) -> alloc::vec::Vec<Error> {
    error.into_faults()
}

/// A notice's message, path and position.
pub fn details_of(notice: Notice) -> Error {
    notice.details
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
