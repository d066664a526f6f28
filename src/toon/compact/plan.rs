//! Chooses the cheapest [`Form`] for each container, in one pass from the leaves up.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::columns::Columns;
use super::cost::{self, Cost};
use super::inline::looks_inline;
use super::shorten::Wholes;
use super::{COMMON_TO_ALL, ROWS, Rules};
use crate::tree::{Node, Value};

/// How a value is written.
pub enum Form<'a> {
    /// As it is.
    Same,
    /// As an inline value.
    Inline,
    /// As a list or as fields. The children with these indices have forms of their own.
    Children(Vec<(usize, Form<'a>)>),
    Table(Box<Table<'a>>),
}

pub struct Table<'a> {
    /// The array or object that holds the rows.
    pub container: &'a Node,
    pub columns: Columns<'a>,
    /// Whether the table stands under the key `rows`.
    pub is_under_rows: bool,
    /// The number of rows that `fit` has cut, if this table takes the place of the object that says so.
    pub left_out: Option<&'a Node>,
    /// How many containers are around `container`.
    pub depth: usize,
}

/// Where a value stands.
#[derive(Clone, Copy)]
enum Place<'a> {
    /// At the root, or under a key.
    Field,
    /// In a list. TOON has no table there, unless it stands under `rows`.
    Item { may_use_rows: bool },
    /// Under the `rows` of a cut. It holds the columns of all rows, if those make a table.
    Cut(Option<&'a Columns<'a>>),
}

/// The cheapest form of a value, with what its parent needs to choose its own.
struct Choice<'a> {
    form: Form<'a>,
    cost: Cost,
    /// The cost of the value as an inline value or a part of one.
    inline_cost: Cost,
    /// At least as many levels of containers as the form has.
    height: usize,
}

#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub rules: Rules,
    pub wholes: &'a Wholes<'a>,
}

impl<'a> Planner<'a> {
    /// The form of a value that is the root or a field, inside `depth` containers.
    pub fn form(self, node: &'a Node, depth: usize) -> Form<'a> {
        if node.is_container() {
            self.choose(node, Place::Field, depth).form
        } else {
            self.cell(node)
        }
    }

    /// The form of a scalar, or of any value in a table's cell.
    pub fn cell(self, node: &Node) -> Form<'a> {
        let is_inline = match &node.value {
            Value::Text(text) => self.rules.inline_values && looks_inline(text),
            _ => node.is_container(),
        };
        if is_inline { Form::Inline } else { Form::Same }
    }

    fn choose(self, container: &'a Node, place: Place, depth: usize) -> Choice<'a> {
        let mut best = self.as_list_or_fields(container, depth);
        if let Some((table, cost)) = self.as_table(container, place, depth, &best) {
            best.height += usize::from(table.is_under_rows);
            (best.form, best.cost) = (Form::Table(Box::new(table)), cost);
        }
        let inline_cost = best.inline_cost + cost::QUOTES;
        if self.rules.inline_values && is_array_of_arrays(container) && inline_cost < best.cost {
            (best.form, best.cost) = (Form::Inline, inline_cost);
        }
        best
    }

    /// The container as it is, with each child in its own cheapest form.
    fn as_list_or_fields(self, container: &'a Node, depth: usize) -> Choice<'a> {
        let is_array = matches!(container.value, Value::Array(_));
        let whole = self.wholes.get(container);
        let place = match whole {
            Some(columns) => Place::Cut(columns),
            None if is_array => Place::Item {
                may_use_rows: container.children().all(|item| item.get(ROWS).is_none()),
            },
            None => Place::Field,
        };
        let (mut forms, mut cost, mut inline_cost, mut height) = (Vec::new(), 0, 0, 0);
        for (index, child) in container.children().enumerate() {
            let form = if child.is_container() {
                let choice = self.choose(child, place, depth + 1);
                cost += choice.cost;
                inline_cost += choice.inline_cost;
                height = height.max(choice.height);
                choice.form
            } else {
                self.cell(child)
            };
            if !matches!(form, Form::Same) {
                forms.push((index, form));
            }
        }
        let count = container.children().count() as Cost;
        cost += if is_array { list_cost(container) } else { count * cost::FIELD };
        inline_cost +=
            cost::BRACKETS + count * if is_array { cost::DELIMITER } else { cost::INLINE_ENTRY };

        // A cut table with common values needs no second `rows` inside the first.
        let form = match (whole, forms.pop()) {
            (Some(_), Some((_, Form::Table(mut table)))) if table.is_under_rows => {
                table.left_out = container.children().last();
                Form::Table(table)
            }
            (_, None) => Form::Same,
            (_, Some(last)) => {
                forms.push(last);
                Form::Children(forms)
            }
        };
        Choice { form, cost, inline_cost, height: height + 1 }
    }

    /// The container as a table and its cost, if that is no more than the cost of `plain`.
    fn as_table(
        self,
        container: &'a Node,
        place: Place,
        depth: usize,
        plain: &Choice,
    ) -> Option<(Table<'a>, Cost)> {
        let is_keyed = container.entries().is_some();
        if is_keyed && !self.rules.has_groups {
            return None;
        }
        // Standing under `rows` adds a level, and the text must stay within the reader's limit.
        let may_nest = self.rules.common_values && depth + plain.height < self.rules.max_depth;
        let is_item = match place {
            Place::Item { may_use_rows } if !(may_use_rows && may_nest) => return None,
            place => matches!(place, Place::Item { .. }),
        };
        let mut columns = Columns::of_table(container, self.rules)?;
        if !may_nest || [COMMON_TO_ALL, ROWS].iter().any(|key| container.get(key).is_some()) {
            columns.limit_common_to(None);
        } else if let Place::Cut(whole) = place {
            columns.limit_common_to(whole);
        }
        columns.keep_a_cell();

        let rows = container.children().count() as Cost;
        let frame = plain.inline_cost + cost::HEADER + rows * (cost::LINE - cost::DELIMITER);
        // The colon of such a key shares a token with the line break.
        let key = |name| cost::of_text(name) + cost::LINE;
        let rows_key = if is_item { key(ROWS) } else { 0 };
        let without_common = columns.cost(self.rules, false).map(|cost| cost + rows_key);
        let with_common = match columns.has_common() {
            true => {
                columns.cost(self.rules, true).map(|cost| cost + key(COMMON_TO_ALL) + key(ROWS))
            }
            false => None,
        };
        let cheapest = without_common.into_iter().chain(with_common).min()?;
        if frame + cheapest > plain.cost {
            return None;
        }
        if without_common == Some(cheapest) && columns.has_common() {
            columns.limit_common_to(None);
        }
        let is_under_rows = is_item || columns.has_common();
        Some((Table { container, columns, is_under_rows, left_out: None, depth }, frame + cheapest))
    }
}

/// What an array costs as a list or on one line, besides its elements.
fn list_cost(array: &Node) -> Cost {
    if !array.children().any(Node::is_container) {
        return cost::HEADER + array.children().count() as Cost * cost::DELIMITER;
    }
    // An object's first field shares the hyphen's line.
    let line = |item: &Node| {
        if item.entries().is_some_and(|entries| !entries.is_empty()) { 0 } else { cost::LINE }
    };
    cost::HEADER + array.children().map(|item| cost::HYPHEN + line(item)).sum::<Cost>()
}

fn is_array_of_arrays(node: &Node) -> bool {
    let is_array = |node: &Node| matches!(node.value, Value::Array(_));
    matches!(&node.value, Value::Array(elements) if !elements.is_empty() && elements.iter().all(is_array))
}
