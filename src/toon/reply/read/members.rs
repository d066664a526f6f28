//! Matches the keys of an object with the names that the target type knows.
//!
//! It takes an object of the outline and a struct's fields, and gives the [`Member`]s to hand to serde.
//! A key may be a field's name, another spelling of it, a path through it (`owner.name`), a wrapper
//! around the whole struct, a repetition of an earlier key, or unknown to the target type.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::nulls::is_null_word;
use super::{OutlineReader, Place, place_of};
use crate::common::de::{KeyFate, Names, Text, Want};
use crate::common::scan::Span;

use crate::toon::reply::account::{Ignored, KeyStatus, Repair, RootForm};
use crate::toon::reply::names::{is_answer_name, means_any, only_match, undecorated};
use crate::toon::reply::outline::{Name, Value};
use crate::toon::reply::tokens::in_brackets;
use crate::toon::syntax::quoting::is_path;

/// A key and its value.
#[derive(Clone)]
pub struct Member<'a, 'de> {
    /// The key as the target type gets it. Inside the object made from `owner.name`, this is `name`.
    pub name: Text<'de, 'a>,
    /// The whole key in the reply.
    pub key: Span,
    /// Its number in the outline's keys. An object that is merged from dotted keys has none.
    pub number: Option<usize>,
    pub place: Place<'a, 'de>,
    /// The first node of its value. A column has none.
    node: Option<usize>,
    /// Whether `name` is the rest of a key that the options have split, so that it is a valid path too.
    is_rest_of_path: bool,
    pub key_match: KeyMatch<'de>,
}

/// How a key matches the names that the target type knows.
#[derive(Clone, Copy)]
pub enum KeyMatch<'de> {
    /// The target type knows the key.
    Known,
    /// The target type skips the whole object.
    InIgnored,
    /// The key is another spelling of this field.
    Renamed(&'de str),
    /// The key is none of the names that the target type gave, if it gave any. The target type may still
    /// take it, as a map does.
    Unknown(Ignored<'de>),
}

impl<'a, 'de> OutlineReader<'a, 'de> {
    /// Whether a container is incomplete: more of it may arrive, or some of it is held back.
    pub(super) fn may_grow(&self, node: usize) -> bool {
        let node = &self.outline.nodes[node];
        node.is_growing || node.end > self.limit
    }

    /// Whether `node` is an object that one more line after the data could add to.
    fn ends_data(&self, node: usize) -> bool {
        let node = &self.outline.nodes[node];
        matches!(node.value, Value::Object(_)) && node.end == self.outline.nodes.len()
    }

    /// The keys of the object at `place`, as they stand in the reply.
    fn members_of(&self, place: &Place<'a, 'de>) -> Vec<Member<'a, 'de>> {
        let outline = self.outline;
        let member = |number: usize, place, node| {
            let key = &outline.keys[number];
            Member {
                name: (&key.name).into(),
                key: key.span,
                number: Some(number),
                place,
                node,
                is_rest_of_path: false,
                key_match: KeyMatch::Known,
            }
        };
        let (row, columns) = match *place {
            Place::Merged(ref members) => return members.clone(),
            Place::Group { row, column } => (row, column + 1..outline.columns[column].end),
            Place::Node(node) => match &outline.nodes[node].value {
                Value::Row { columns } => (node, columns.clone()),
                _ => {
                    let field = |child: usize| match outline.nodes[child].name {
                        Name::Key(number) => {
                            Some(member(number, place_of(outline, child), Some(child)))
                        }
                        _ => None,
                    };
                    return outline.children(node, self.limit).filter_map(field).collect();
                }
            },
            _ => return Vec::new(),
        };
        let within = |column: usize| columns.contains(&column).then_some(column);
        let own = core::iter::successors(within(columns.start), |&column| {
            within(outline.columns[column].end)
        });
        let place = |column: usize| match outline.columns[column].cell {
            Some(cell) => place_of(outline, row + 1 + cell),
            None => Place::Group { row, column },
        };
        own.map(|column| member(outline.columns[column].key, place(column), None)).collect()
    }

    fn is_object(&self, place: &Place) -> bool {
        match *place {
            Place::Node(node) => !matches!(self.outline.nodes[node].value, Value::Array(_)),
            Place::Group { .. } | Place::Merged(_) => true,
            _ => false,
        }
    }

    /// Whether a value is null or empty.
    fn is_vacant(&self, place: &Place) -> bool {
        match place {
            Place::Node(node) => self.outline.children(*node, self.limit).next().is_none(),
            Place::Scalar(scalar) => {
                let text = scalar.text.as_str();
                is_null_word(text) || matches!(text, "[]" | "\"\"")
            }
            _ => false,
        }
    }

    /// The members of the next value, matched with `names`, which are a struct's fields or an enum's
    /// variants. It also gives the object's node, if the object may still grow.
    pub(super) fn matched_members(
        &mut self,
        names: Names<'de>,
    ) -> (Vec<Member<'a, 'de>>, Option<usize>) {
        let mut members = self.members_of(&self.next);
        let mut unfinished = match self.next {
            Place::Node(node) => self.may_grow(node).then_some(node),
            Place::Merged(_) => members
                .first()
                .and_then(|first| first.node)
                .filter(|&node| self.may_grow(self.outline.nodes[node].parent)),
            _ => None,
        };
        let is_struct = self.want != Want::Variant && !names.is_empty();
        if let Some((inner, node)) = is_struct.then(|| self.unwrapped(&members, names)).flatten() {
            (members, unfinished) = (inner, unfinished.or(self.may_grow(node).then_some(node)));
        }
        self.drop_repeats(&mut members);
        if self.want == Want::Skip || self.dropped_at.is_some() {
            members.iter_mut().for_each(|member| member.key_match = KeyMatch::InIgnored);
            return (members, unfinished);
        }
        let is_last = matches!(self.next, Place::Node(node) if self.ends_data(node));
        self.attempt.record.target.ends_in_map |= names.is_empty() && is_last;
        let mut missing: Vec<_> = names
            .iter()
            .copied()
            .filter(|&name| members.iter().all(|member| member.name.as_str() != name))
            .collect();
        for member in members.iter_mut().filter(|member| !names.contains(&member.name.as_str())) {
            if let Some(field) = only_match(member.name.as_str(), missing.iter().copied()) {
                missing.retain(|&other| other != field);
                (member.name, member.key_match) = (Text::Borrowed(field), KeyMatch::Renamed(field));
            }
        }
        if is_struct || self.options.expand_paths {
            members = self.with_paths_merged(members, names, &mut missing);
        }
        self.mark_unknown(&mut members, names, !missing.is_empty());
        // The names of an enum are its variants, of which all but one are rightly left out.
        if is_struct {
            self.record_struct(names, missing);
        }
        (members, unfinished)
    }

    /// Records a struct's fields, and those that the reply left out, for the account.
    fn record_struct(&mut self, fields: Names<'de>, missing: Vec<&'de str>) {
        let is_root = self.progress.depth.open() == 1;
        let target = &mut self.attempt.record.target;
        target.fields.extend(fields);
        target.missing.extend(missing);
        if is_root {
            target.root = RootForm::Struct;
        }
    }

    /// Marks each member that is not among `names` as unknown, with the facts that the account needs if
    /// the target type ignores it.
    fn mark_unknown(
        &mut self,
        members: &mut [Member<'a, 'de>],
        names: Names<'de>,
        misses_field: bool,
    ) {
        let is_known = |member: &Member| names.contains(&member.name.as_str());
        if members.iter().all(is_known) {
            return;
        }
        // What the model meant for `owner: null` or `items[0]:` may stand beside it.
        let has_room = names.is_empty()
            || misses_field
            || members.iter().any(|member| is_known(member) && self.is_vacant(&member.place));
        let has_others = members.len() > 1;
        for member in members.iter_mut().filter(|member| !is_known(member)) {
            let name = member.name.as_str();
            // A first line such as `Output:` is text above the data, and has no value to lose.
            let is_label = has_others && member.node == Some(1) && self.is_empty_key(&member.place);
            // `At` beside `at` is a second value for that field.
            let has_room = !is_label && (has_room || means_any(name, names));
            member.key_match =
                KeyMatch::Unknown(Ignored { fields: names, has_room, fate: KeyFate::Dropped });

            // A map takes any key, so the account never judges it. Prose read as a key must be noted
            // here, and for a column only once.
            let is_new = member
                .number
                .is_none_or(|number| self.attempt.record.keys[number].1 == KeyStatus::Pending);
            let is_bare = !member.key.of(self.reply).starts_with('"');
            if names.is_empty() && is_new && is_bare && is_odd_key(name) {
                self.note(Repair::OddKey, member.key);
            }
        }
    }

    /// Removes duplicate keys. The last value stays, in the position of the first.
    fn drop_repeats(&mut self, members: &mut Vec<Member<'a, 'de>>) {
        if members.len() < 2 {
            return;
        }
        let mut positions = BTreeMap::new();
        for member in core::mem::take(members) {
            let position = *positions.entry(member.name.as_str()).or_insert(members.len());
            match members.get_mut(position) {
                None => members.push(member),
                Some(earlier) => {
                    let earlier = core::mem::replace(earlier, member);
                    self.replace(&earlier, &members[position]);
                }
            }
        }
    }

    /// Records that `later` has replaced `earlier`, which has the same key.
    fn replace(&mut self, earlier: &Member, later: &Member) {
        let text_of = |member: &Member| {
            Span::new(member.key.start, self.span_of(&member.place).end.max(member.key.end))
        };
        let is_new = earlier
            .number
            .is_none_or(|number| self.attempt.record.keys[number].1 == KeyStatus::Pending);
        if !is_new {
            return;
        }
        // Below the root, two equal fields may be two list items with a hyphen missing between them.
        let is_at_root = self.progress.depth.open() == 1 && earlier.node.is_some();
        let is_repeat =
            is_at_root && text_of(earlier).of(self.reply) == text_of(later).of(self.reply);
        let dropped = match (&earlier.place, earlier.node) {
            (Place::Merged(parts), _) => parts.iter().map(text_of).collect::<Vec<_>>(),
            (Place::Group { column, .. }, _) => {
                let last = &self.outline.columns[self.outline.columns[*column].end - 1];
                alloc::vec![earlier.key.until(self.outline.keys[last.key].span.end)]
            }
            (_, None) => alloc::vec![earlier.key],
            (_, Some(_)) => alloc::vec![text_of(earlier)],
        };
        dropped.into_iter().for_each(|span| self.mark_keys_handled(span));
        self.note(if is_repeat { Repair::RepeatedField } else { Repair::DuplicateKey }, later.key);
    }

    /// Gathers `owner.name` and `owner.age` into one member `owner`, where a struct has that field or
    /// the options ask for it.
    fn with_paths_merged(
        &mut self,
        members: Vec<Member<'a, 'de>>,
        fields: Names<'de>,
        missing: &mut Vec<&'de str>,
    ) -> Vec<Member<'a, 'de>> {
        if members.iter().all(|member| !member.name.as_str().contains('.')) {
            return members;
        }
        let can_hold_fields = |field: &&str| {
            members
                .iter()
                .all(|member| member.name.as_str() != *field || self.is_object(&member.place))
        };
        let open_fields: Vec<_> = fields.iter().copied().filter(can_hold_fields).collect();
        let (mut merged, mut positions) = (Vec::<Member>::new(), BTreeMap::new());
        for member in members {
            let member = self.split_path(member, fields, &open_fields);
            missing.retain(|&field| field != member.name.as_str());
            let position = *positions.entry(member.name.as_str()).or_insert(merged.len());
            let Some(earlier) = merged.get_mut(position) else {
                merged.push(member);
                continue;
            };
            if self.is_object(&earlier.place) && self.is_object(&member.place) {
                let mut parts = self.take_parts(earlier);
                parts.extend(self.take_parts(&mut member.clone()));
                (earlier.number, earlier.place) = (None, Place::Merged(parts));
            } else {
                let earlier = core::mem::replace(earlier, member);
                self.replace(&earlier, &merged[position]);
            }
        }
        merged
    }

    /// The members of an object that is about to be merged with another.
    fn take_parts(&mut self, object: &mut Member<'a, 'de>) -> Vec<Member<'a, 'de>> {
        if let Place::Merged(parts) = &mut object.place {
            return core::mem::take(parts);
        }
        self.mark_keys_handled(object.key);
        self.members_of(&object.place)
    }

    /// Turns `owner.name: Kim` into a member `owner` whose value is the object `name: Kim`. Any other
    /// member stays as it is. `open_fields` are the fields that the reply does not set to a scalar or an
    /// array.
    fn split_path(
        &mut self,
        member: Member<'a, 'de>,
        fields: Names<'de>,
        open_fields: &[&'de str],
    ) -> Member<'a, 'de> {
        let name = member.name.as_str();
        let Some(dot) = name.find('.').filter(|_| !fields.contains(&name)) else { return member };
        let head = open_fields.iter().copied().find(|&field| field == &name[..dot]);
        let head = head.or_else(|| only_match(&name[..dot], open_fields.iter().copied()));
        let is_asked_for = member.is_rest_of_path
            || self.options.expand_paths
                && !member.key.of(self.reply).starts_with('"')
                && is_path(name);
        let head = match head {
            None if is_asked_for => member.name.part(0..dot),
            None => return member,
            Some(field) => Text::Borrowed(field),
        };
        let is_new = member
            .number
            .is_some_and(|number| self.attempt.record.keys[number].1 == KeyStatus::Pending);
        if !is_asked_for && is_new && member.key.len() <= name.len() + 2 {
            self.note(Repair::DottedKey, member.key);
        }
        let inner = Member {
            name: member.name.part(dot + 1..name.len()),
            is_rest_of_path: is_asked_for,
            ..member
        };
        Member {
            name: head,
            key: inner.key,
            number: None,
            node: inner.node,
            is_rest_of_path: false,
            place: Place::Merged(alloc::vec![inner]),
            key_match: KeyMatch::Known,
        }
    }

    /// Looks through a wrapper key, such as `result:` above the fields of a struct. Gives the members
    /// below it and the node that holds them.
    ///
    /// A key is a wrapper if it is the object's only key, it is not one of `fields`, and some key below
    /// it is.
    fn unwrapped(
        &mut self,
        members: &[Member<'a, 'de>],
        fields: Names<'de>,
    ) -> Option<(Vec<Member<'a, 'de>>, usize)> {
        let [wrapper @ Member { place: Place::Node(node), .. }] = members else { return None };
        let name = wrapper.name.as_str();
        let head = name.split('.').next().unwrap_or(name);
        if means_any(name, fields) || means_any(head, fields) {
            return None;
        }
        let object =
            if self.is_object(&wrapper.place) { *node } else { self.only_object_in(*node)? };
        let inner = self.members_of(&Place::Node(object));
        let is_field = |member: &&Member| {
            means_any(member.name.as_str().split('.').next().unwrap_or_default(), fields)
        };
        let fitting = inner.iter().filter(is_field).count();
        (fitting > 0).then(|| {
            self.record_wrapper(wrapper, is_answer_name(name) || fitting >= fields.len());
            (inner, *node)
        })
    }

    /// Looks through a wrapper key at the root, as in `items[2]: a,b`, if the target type wants a list or a
    /// scalar and the root's only key holds one.
    pub(super) fn unwrap_root(&mut self, want: Want) {
        if matches!(want, Want::Any | Want::Skip | Want::Map) || !self.is_object(&self.next) {
            return;
        }
        let [wrapper] = &self.members_of(&self.next)[..] else { return };
        let is_named = is_answer_name(wrapper.name.as_str());
        let (fits, has_keys) = match (&wrapper.place, want) {
            (&Place::Node(node), Want::Seq) => {
                let first = self.outline.children(node, self.limit).next();
                (
                    !self.is_object(&wrapper.place),
                    first.is_some_and(|first| self.is_object(&place_of(self.outline, first))),
                )
            }
            (Place::Scalar(scalar), Want::Seq) => {
                (in_brackets(scalar.text.as_str()).is_some(), false)
            }
            (Place::Scalar(_) | Place::Text(..), _) => {
                (is_named && !means_any(wrapper.name.as_str(), self.expected_names), false)
            }
            _ => (false, false),
        };
        if fits {
            // The keys of a list's objects show whether it is the one that is wanted.
            self.record_wrapper(wrapper, is_named || has_keys);
            self.next = wrapper.place.clone();
        }
    }

    /// Records that the data was taken from below `wrapper`. The repair is certain if `is_clear`.
    fn record_wrapper(&mut self, wrapper: &Member, is_clear: bool) {
        self.note(
            if is_clear { Repair::WrapperKey } else { Repair::UnclearWrapperKey },
            wrapper.key,
        );
        self.mark_keys_handled(wrapper.key);
        self.attempt.has_taken_a_key = true;
    }
}

/// Whether a key without quotes has Markdown, other quotes, or the syntax of another language.
fn is_odd_key(name: &str) -> bool {
    undecorated(name) != name
        || name.is_empty()
        || name.contains('=')
        || name.starts_with("//")
        || name.starts_with(['\'', '‘', '“']) && name.ends_with(['\'', '’', '”'])
}
