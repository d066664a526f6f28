//! Takes an array's form and gives the ways to write it: empty, on one line, as a table, or as a list.

use alloc::format;
use alloc::vec::Vec;

use super::{Builder, Place, Way};
use crate::Result;
use crate::schema::{Counts, Form, Node, Shape};
use crate::toon::grammar::instructions::Tip;
use crate::toon::grammar::rules::{EMPTY, Expr, NEVER, sequence, text};
use crate::toon::template::forms::{self, ArrayForm, Holder};
use crate::toon::template::style::{Header, Slot};

impl Builder<'_> {
    /// The ways to write an array. `first` are the nodes of its leading items, as in a tuple, and `rest` is
    /// the node of each item after them.
    pub(super) fn array(
        &mut self,
        form: &Form,
        first: &[Node],
        rest: &Node,
        place: Place,
        name: &str,
    ) -> Result<Vec<Way>> {
        let (items, counts) = (forms::items(first, rest), self.style.schema.item_counts(form));
        // The expression for a tuple is built from the back, and is moved once for each item.
        self.work.spend(first.len().saturating_mul(first.len()) / 16)?;
        let gap = if place.holder == Holder::Item { " " } else { "" };
        let brackets = format!("{gap}{}", self.style.brackets(counts.fixed(), Header::Array));
        let mut ways = Vec::new();
        if counts.contains(0) {
            ways.push(self.empty_array(place.holder));
        }

        if counts.fixed() == Some(0) {
            // The prompt's sketch of the document shows an array that must be empty as `[0]:`, so that form
            // is admitted too.
            ways.push(Way::Tail(text(format!("{brackets}:")), EMPTY));
            return Ok(ways);
        }

        let needs_list = match forms::array_form(&items, place.holder, self.style) {
            ArrayForm::Inline(_) => {
                let cells = items.iter().map(|item| self.cell(item, Slot::Inline, name));
                let cells = cells.collect::<Result<_>>()?;
                let values =
                    self.elements(cells, first.len(), text(self.style.delimiter()), counts);
                ways.push(Way::Tail(sequence([text(format!("{brackets}: ")), values]), EMPTY));
                // An item that may be anything may be a container, which does not fit on the line.
                items.iter().flat_map(|item| &item.forms).any(|form| form.shape == Shape::Any)
            }
            ArrayForm::Table(rows) => {
                let mut lines = Vec::new();
                for row in &rows {
                    let cells = sequence([self.margin(place.item_level), self.row(row)?]);
                    lines.push(self.rules.line(&rule_name(name, "row", place), cells));
                }
                let below = self.elements(lines, first.len(), EMPTY, counts);
                ways.push(Way::Tail(text(format!("{brackets}{}:", rows[0].fields)), below));
                let needs_list = rows.iter().any(|row| row.may_not_suffice(self.style.schema));
                self.tips.extend(needs_list.then_some(Tip::ListForTable));
                needs_list
            }
            ArrayForm::List => true,
        };
        if needs_list {
            let lines = items.iter().map(|item| self.item(item, place, name));
            let lines = lines.collect::<Result<_>>()?;
            let below = self.elements(lines, first.len(), EMPTY, counts);
            ways.push(Way::Tail(text(format!("{brackets}:")), below));
        }
        Ok(ways)
    }

    /// An array with no items, as the writer spells it. `[N]` with nothing after it would look cut off.
    fn empty_array(&mut self, holder: Holder) -> Way {
        self.tips.insert(Tip::EmptyArray(holder));
        Way::Tail(text(Tip::empty_array(holder, self.style)), EMPTY)
    }

    /// The lines of one list item. `list` is the place of the list itself.
    fn item(&mut self, node: &Node, list: Place, name: &str) -> Result<Expr> {
        let name = &rule_name(name, "item", list);
        let ways = self.value(node, list.inside(Holder::Item, list.item_level), name)?;
        let lines = self.join(sequence([self.margin(list.item_level), text("-")]), ways, name);
        Ok(self.rules.named(name, lines))
    }

    /// An expression for at least one element, within `counts`, with `separator` between elements. The
    /// first `places` of `elements` occur once each, in order. If `elements` has one more, that one
    /// repeats.
    fn elements(
        &mut self,
        mut elements: Vec<Expr>,
        places: usize,
        separator: Expr,
        counts: Counts,
    ) -> Expr {
        let repeated = if elements.len() > places { elements.pop() } else { None }.unwrap_or(NEVER);
        if elements.is_empty() && separator == EMPTY {
            return repeated.repeat(Counts { least: counts.least.max(1), ..counts });
        }
        elements.extend(elements.is_empty().then(|| repeated.clone()));
        let further = sequence([separator.clone(), repeated]);
        let mut tail = counts.after(elements.len()).map_or(EMPTY, |more| further.repeat(more));
        // The array may end after any element once it has enough. So the expression is built from the back,
        // as in `a ("," b ("," c)?)?`.
        for (index, element) in elements.into_iter().enumerate().rev() {
            let before = if index == 0 { EMPTY } else { separator.clone() };
            tail = sequence([before, element, tail]).only_if(counts.has_room_for(index + 1));
            if index >= counts.least.max(1) {
                tail = self.rules.named_if_deep("more-items", tail.optional());
            }
        }
        tail
    }
}

/// The name of a rule for a `part` of a value: `legs-row` for the rows of the field `legs`, and just `row`
/// at the root.
pub(super) fn rule_name(name: &str, part: &str, place: Place) -> alloc::string::String {
    if place.holder == Holder::Root { part.into() } else { format!("{name}-{part}") }
}
