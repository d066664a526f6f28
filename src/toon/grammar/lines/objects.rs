//! Takes an object's form and gives the ways to write it: as fields, as the entries of a map, or as a keyed
//! table.

use alloc::format;
use alloc::vec::Vec;

use super::arrays::rule_name;
use super::{Builder, COST_OF_SPELLING, Place, TOO_DEEP_FOR_CONTAINERS, Way};
use crate::Result;
use crate::schema::{Counts, Form, IntegerKeys, Node, Object};
use crate::toon::grammar::instructions::Tip;
use crate::toon::grammar::rules::{EMPTY, Expr, NEVER, choice, sequence, text};
use crate::toon::grammar::scalars::integer_key;
use crate::toon::template::forms::{self, Entry, Holder};
use crate::toon::template::style::Header;
use crate::toon::template::table::Row;

/// The rule for what follows an optional field refers to the same rule of the next field, which makes a
/// chain. llama.cpp refuses a chain of more than 256 rules. So after this many fields, a rule lists the
/// whole group itself and refers to the rule after the group.
const GROUP: usize = 64;

/// A field of an object, or the entries of a map.
struct Member<'n> {
    key: Expr,
    node: &'n Node,
    /// The name for the member's rules.
    name: &'n str,
    /// How many times the member may occur.
    counts: Counts,
}

/// Whether a field is the first of a list item, and so shares the line of the item's hyphen.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Hyphen,
    Margin,
}

impl Builder<'_> {
    /// The ways to write an object. For `alternatives`, see [`forms::entries`].
    pub(super) fn object(
        &mut self,
        form: &Form,
        object: &Object,
        alternatives: usize,
        place: Place,
        name: &str,
    ) -> Result<Vec<Way>> {
        let entries = forms::entries(object, alternatives, self.style);
        let mut members: Vec<_> = entries
            .iter()
            .map(|entry| Member {
                key: text(&entry.key),
                node: entry.node,
                name: &entry.key,
                counts: Counts { least: entry.is_required.into(), most: Some(1) },
            })
            .collect();
        let any = self.any.clone();
        let other_name = rule_name(name, "entry", place);
        if self.style.schema.takes_other_keys(form) {
            self.tips.extend(
                (object.shown_others().is_none() && !entries.is_empty()).then_some(Tip::OtherKeys),
            );
            let counts =
                if entries.is_empty() { self.style.schema.entry_counts(form) } else { Counts::ANY };
            let node = object.others.as_ref().filter(|others| !others.is_never()).unwrap_or(&any);
            members.push(Member {
                key: self.other_key(form, object, &any)?,
                node,
                name: &other_name,
                counts,
            });
        }
        let may_be_empty = members.iter().all(|member| member.counts.contains(0))
            && self.style.schema.entry_counts(form).contains(0);
        let mut ways = Vec::new();
        if may_be_empty {
            ways.push(self.empty_object(place.holder));
        }

        if let Some(rows) = forms::keyed_rows(object, &entries, place.holder, self.style) {
            ways.push(self.keyed_table(&members, &rows, &entries, place, name)?);
            // Other keys that the prompt does not show have no place in a table.
            if rows.len() == members.len()
                && !rows.iter().any(|row| row.may_not_suffice(self.style.schema))
            {
                return Ok(ways);
            }
            self.tips.insert(Tip::FieldsForTable);
        }
        let fields = self.fields(&members, place, &rule_name(name, "fields", place))?;
        ways.push(match place.holder {
            Holder::Field => Way::Tail(text(":"), fields),
            Holder::Root | Holder::Item => Way::Lines(fields),
        });
        Ok(ways)
    }

    fn empty_object(&mut self, holder: Holder) -> Way {
        self.tips.insert(Tip::EmptyObject(holder));
        let lines = Tip::empty_object(holder, self.style);
        let (first, second) =
            lines.split_once('\n').map_or((&*lines, None), |(first, second)| (first, Some(second)));
        Way::Tail(text(first), second.map_or(EMPTY, |second| self.rules.line("end", text(second))))
    }

    /// An expression for a key that is not one of the object's fields.
    fn other_key(&mut self, form: &Form, object: &Object, any: &Node) -> Result<Expr> {
        self.work.spend(COST_OF_SPELLING)?;
        if let Some(keys) = self.style.schema.keywords(form).find_map(IntegerKeys::of) {
            return Ok(integer_key(&mut self.rules, keys));
        }
        let fields: Vec<_> = object.fields.iter().map(|field| field.name.as_str()).collect();
        // The field names go into a trie of forbidden keys, which costs more to build than to print.
        self.work.spend(fields.iter().map(|name| 64 * name.len()).sum())?;
        let names = self.forms(object.keys.as_ref().unwrap_or(any), TOO_DEEP_FOR_CONTAINERS)?;
        let names: Vec<_> = names.iter().map(|form| &**form).collect();
        self.work.spend(names.len().saturating_mul(fields.len()) / 16)?;
        Ok(self.scalars.key(&mut self.rules, &names, &fields))
    }

    /// The object as a keyed table. Each of `rows` belongs to the member with the same index.
    fn keyed_table(
        &mut self,
        members: &[Member],
        rows: &[Row],
        entries: &[Entry],
        place: Place,
        name: &str,
    ) -> Result<Way> {
        let mut lines = Vec::new();
        for (member, row) in members.iter().zip(rows) {
            let line =
                [self.margin(place.item_level), member.key.clone(), text(": "), self.row(row)?];
            let line = self.rules.line(&rule_name(name, "row", place), sequence(line));
            lines.push(line.repeat(Counts { least: member.counts.least.max(1), ..member.counts }));
        }
        let brackets =
            self.style.brackets((!entries.is_empty()).then_some(entries.len()), Header::KeyedTable);
        Ok(Way::Tail(text(format!("{brackets}{}:", rows[0].fields)), sequence(lines)))
    }

    /// The lines of an object that has at least one member.
    fn fields(&mut self, members: &[Member], place: Place, name: &str) -> Result<Expr> {
        let start = if place.holder == Holder::Item { Start::Hyphen } else { Start::Margin };
        let mut later = Vec::new();
        for member in members {
            later.push(self.field(member, Start::Margin, place)?);
        }
        let whole = |index: usize| later[index].clone().repeat(members[index].counts);
        let first_required = members.iter().position(|member| member.counts.least > 0);
        if start == Start::Margin && first_required.is_some() {
            return Ok(self.rules.named(name, sequence((0..members.len()).map(whole))));
        }
        // Any member up to the first required one may be the first that is written. The loop goes through
        // these candidates from the back, and `rest` is what may follow the current one.
        let candidates = first_required.map_or(members.len(), |index| index + 1);
        let (mut rest, mut options) =
            (sequence((candidates..members.len()).map(whole)), Vec::new());
        let mut after_group = (candidates, rest.clone());
        for (index, member) in members[..candidates].iter().enumerate().rev() {
            let is_group_end = index + GROUP < after_group.0;
            if is_group_end {
                rest =
                    sequence((index + 1..after_group.0).map(whole).chain([after_group.1.clone()]));
            }
            if candidates > 1 {
                rest = self.rules.named(&format!("after-{}", member.name), rest);
            }
            if is_group_end {
                after_group = (index + 1, rest.clone());
            }
            let again =
                member.counts.after(1).map_or(NEVER, |more| later[index].clone().repeat(more));
            options.push(sequence([self.field(member, start, place)?, again, rest.clone()]));
            rest = sequence([whole(index), rest]);
        }
        Ok(self.rules.named(name, choice(options.into_iter().rev())))
    }

    /// The lines of one field. `object` is the place of the object that has the field.
    fn field(&mut self, member: &Member, start: Start, object: Place) -> Result<Expr> {
        let level = object.field_level;
        let mut place = object.inside(Holder::Field, level);
        let margin = match start {
            Start::Margin => self.margin(level),
            Start::Hyphen => {
                place.item_level -= usize::from(self.style.options.spec.shares_item_depth());
                sequence([self.margin(level - 1), text("- ")])
            }
        };
        let ways = self.value(member.node, place, member.name)?;
        let lines = self.join(sequence([margin, member.key.clone()]), ways, member.name);
        let lines = self.rules.named(member.name, lines);
        self.check_size().map(|()| lines)
    }
}
