//! An element's *name*, which is its identity in a list: `"a"` in `{host: "a", port: 22}`.

use alloc::collections::BTreeSet;

use super::values::{Kind, hash};
use crate::tree::{Key, Node};

/// The fields that name an element, best first.
const NAMING_FIELDS: [&str; 12] = [
    "id", "uuid", "name", "key", "title", "label", "user", "host", "url", "address", "addr", "path",
];

/// The fields that hold an enum's tag. Many elements share a tag, so it names none of them.
const TAG_FIELDS: [&str; 4] = ["type", "kind", "tag", "t"];

/// A scalar and its key. In a tuple it has none.
pub type Field<'a> = (Option<&'a Key>, &'a Node);

/// The scalars of an element, other than null and tags. A struct whose only field is a container is looked
/// through, so the variant `{Tcp: {port: 80}}` has the field `port`.
fn fields_of(mut element: &Node) -> impl Iterator<Item = Field<'_>> + Clone {
    while element.kind() == Kind::Struct
        && element.len() == 1
        && element.item(0).kind() != Kind::Scalar
    {
        element = element.item(0);
    }
    let fields = element.items().take(if element.kind() == Kind::List { 0 } else { usize::MAX });
    fields.filter(|field| {
        let is_tag = TAG_FIELDS.iter().any(|tag| is_named(field, tag));
        field.1.kind() == Kind::Scalar && !field.1.unannotated().is_null() && !is_tag
    })
}

fn is_named((key, _): &Field, name: &str) -> bool {
    key.is_some_and(|key| key.text.eq_ignore_ascii_case(name))
}

pub fn naming_field(element: &Node) -> Option<Field<'_>> {
    NAMING_FIELDS.iter().find_map(|name| fields_of(element).find(|field| is_named(field, name)))
}

/// If an element is named by its `user`, a hash of that user's host, which is part of the name.
pub fn host_of_user(element: &Node) -> Option<u64> {
    let is_host =
        |field: &Field| ["host", "url", "address", "addr"].iter().any(|name| is_named(field, name));
    let is_user = is_named(&naming_field(element)?, "user");
    fields_of(element).find(is_host).filter(|_| is_user).map(|(_, host)| host.content_hash())
}

/// The best of the [`NAMING_FIELDS`], or else the first string. If the element's keys are shuffled, the first is
/// the one with the least key.
pub fn name_of(element: &Node, is_shuffled: bool) -> Option<Field<'_>> {
    let mut strings = fields_of(element).filter(|(_, value)| value.text().is_some());
    naming_field(element)
        .or_else(|| if is_shuffled { strings.min_by_key(|&(key, _)| key) } else { strings.next() })
}

/// The first scalar of a struct or tuple. It is weak evidence for an element that has no name.
pub fn first_scalar(element: &Node) -> Option<Field<'_>> {
    fields_of(element).next().filter(|_| element.kind() != Kind::Map)
}

/// Whether `new` may be `old` after a change. Two scalars always may. Two containers must share at least half of
/// the scalars of the one that has fewer. Those that `is_evidence` refuses do not count.
pub fn are_alike(old: &Node, new: &Node, is_evidence: impl Fn(&Node) -> bool) -> bool {
    if old.kind() == Kind::Scalar || new.kind() == Kind::Scalar {
        return old.kind() == new.kind();
    }
    let [old, new] = [old, new].map(|element| {
        let mut scalars = BTreeSet::new();
        element.each_scalar(None, &mut |key, scalar| {
            if is_evidence(scalar) {
                scalars.insert(hash((key, scalar.content_hash())));
            }
        });
        scalars
    });
    2 * old.intersection(&new).count() >= old.len().min(new.len())
}
