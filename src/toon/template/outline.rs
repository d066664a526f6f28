//! Lays shapes out as the writer would lay out their values.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::cell::{Cell, is_scalar};
use super::table::{Row, joined, written_key};
use crate::Result;
use crate::common::output::{SPACES, push_run};
use crate::schema::{Budget, Field, Node, Object, Shape, one_line, texts};
use crate::toon::{Delimiter, WriteOptions};

const ANY_KEY: &str = "<key>";

#[derive(Clone, Debug)]
pub struct Outline {
    pub text: String,
    pub delimiter: Delimiter,
    pub features: BTreeSet<Feature>,
    /// The notes that a version with no comments has no place for, each with its path.
    pub notes: Vec<String>,
}

/// What an outline has that needs explaining.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Comment,
    Count,
    Inline,
    Table,
    List,
    AnyKey,
    Alternatives,
    WholeAlternatives,
    Again,
    String,
}

/// What stands before a value.
#[derive(Clone, Copy, PartialEq)]
enum Lead<'a> {
    Root,
    Key(&'a str),
    Hyphen,
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    lead: Lead<'a>,
    /// The level of its line.
    depth: usize,
    path: &'a str,
}

struct Layout<'a> {
    outline: Outline,
    options: &'a WriteOptions,
    /// Whether the next line is an item's first field, which shares the hyphen's line.
    is_on_hyphen: bool,
    budget: Budget,
}

impl Outline {
    pub fn of(root: &Node, options: &WriteOptions) -> Result<Self> {
        let (text, features, notes) = Default::default();
        let outline = Self { text, delimiter: options.delimiter, features, notes };
        let mut layout = Layout { outline, options, is_on_hyphen: false, budget: Budget::new() };
        layout.value(root, true, Place { lead: Lead::Root, depth: 0, path: "" })?;
        Ok(layout.outline)
    }
}

impl Layout<'_> {
    fn uses(&mut self, feature: Feature) {
        self.outline.features.insert(feature);
    }

    fn has_comments(&self) -> bool {
        self.options.spec.has_v4_syntax()
    }

    fn raw_line(&mut self, depth: usize, content: &str) -> Result<()> {
        let margin = depth * self.options.indent;
        self.budget.spend(1 + margin + content.len())?;
        let text = &mut self.outline.text;
        text.push_str(if text.is_empty() { "" } else { "\n" });
        push_run(text, SPACES, margin);
        text.push_str(content);
        Ok(())
    }

    fn line(&mut self, depth: usize, content: &str) -> Result<()> {
        match core::mem::take(&mut self.is_on_hyphen) {
            true => self.raw_line(depth - 1, &format!("- {content}")),
            false => self.raw_line(depth, content),
        }
    }

    /// Puts notes above the next line. `part` names the column or place that they are about.
    fn comment(&mut self, place: Place, part: &str, notes: &[String]) -> Result<()> {
        let mut seen = BTreeSet::new();
        let notes =
            Vec::from_iter(notes.iter().map(String::as_str).filter(|&note| seen.insert(note)));
        if notes.is_empty() {
            return Ok(());
        }
        let subject = if self.has_comments() { part.into() } else { joined(place.path, part) };
        let colon = if subject.is_empty() { "" } else { ": " };
        let note = format!("{}{colon}{}", one_line(&subject), notes.join("; "));
        if self.has_comments() {
            self.uses(Feature::Comment);
            return self.raw_line(place.depth, &format!("# {note}"));
        }
        self.budget.spend(note.len())?;
        self.outline.notes.push(note);
        Ok(())
    }

    /// Shows each form of a value in turn, under the same key.
    fn value(&mut self, node: &Node, is_required: bool, place: Place) -> Result<()> {
        let containers = Vec::from_iter(node.forms.iter().filter(|form| !is_scalar(form)));
        let mut cell = Cell::part(node, self.options);
        let is_nullable =
            cell.take_if(|cell| cell.text == "null" && !containers.is_empty()).is_some();
        let count = containers.len() + usize::from(cell.is_some());
        let marks = [
            is_nullable.then(|| "may be null".into()),
            (!is_required).then(|| "optional".into()),
            (count > 1).then(|| format!("one of these {count} forms")),
        ];
        let (marks, shared) = (Vec::from_iter(marks.into_iter().flatten()), texts(&node.notes));
        if count > 1 {
            self.comment(place, "", &[&shared[..], &marks].concat())?;
        }
        // A lone form shares its comment with the value.
        let notes_of = |own: &[String]| {
            if count > 1 { own.to_vec() } else { [&shared, own, &marks].concat() }
        };
        if let Some(cell) = &cell {
            self.comment(place, "", &notes_of(&cell.notes))?;
            self.scalar(cell, place)?;
        }
        for (index, form) in containers.iter().enumerate() {
            if index > 0 || cell.is_some() {
                self.separate_forms(place)?;
            }
            let notes = notes_of(&texts(&form.notes));
            match &form.shape {
                Shape::Array(first, rest) => self.array(first, rest, &notes, place)?,
                Shape::Object(object) => self.object(object, &notes, containers.len(), place)?,
                Shape::Again(name) => {
                    self.uses(Feature::Again);
                    self.comment(place, "", &[&notes[..], &[format!("another {name}")]].concat())?;
                    self.token("<again>", place)?;
                }
                Shape::Any | Shape::Scalar(_) | Shape::Literal(_) => {}
            }
        }
        Ok(())
    }

    fn separate_forms(&mut self, place: Place) -> Result<()> {
        match (place.lead == Lead::Root, self.has_comments()) {
            (true, true) => self.raw_line(0, "# or, in place of all above"),
            (false, true) => self.raw_line(place.depth, "# or"),
            (true, false) => {
                self.uses(Feature::WholeAlternatives);
                self.raw_line(0, "")
            }
            (false, false) => {
                self.uses(Feature::Alternatives);
                Ok(())
            }
        }
    }

    fn scalar(&mut self, cell: &Cell, place: Place) -> Result<()> {
        let text = self.cells(core::slice::from_ref(cell));
        self.token(&text, place)
    }

    fn token(&mut self, token: &str, place: Place) -> Result<()> {
        match place.lead {
            Lead::Root => self.line(0, token),
            Lead::Key(key) => self.line(place.depth, &format!("{key}: {token}")),
            Lead::Hyphen => self.line(place.depth, &format!("- {token}")),
        }
    }

    fn cells(&mut self, cells: &[Cell]) -> String {
        if cells.iter().any(|cell| cell.takes_string) {
            self.uses(Feature::String);
        }
        let delimiter = char::from(self.options.delimiter.byte()).to_string();
        Vec::from_iter(cells.iter().map(|cell| &*cell.text)).join(&delimiter)
    }

    /// Writes a header up to its `ending`, and returns the depth of its lines. With no `count`, the
    /// model chooses one.
    fn header(
        &mut self,
        count: Option<usize>,
        is_keyed: bool,
        ending: &str,
        place: Place,
    ) -> Result<usize> {
        let count = count.map_or_else(|| String::from("N"), |count| count.to_string());
        if count == "N" {
            self.uses(Feature::Count);
        }
        let lead = match place.lead {
            Lead::Root => "",
            Lead::Key(key) => key,
            Lead::Hyphen => "- ",
        };
        let marker = if self.options.length_marker { "#" } else { "" };
        let keyed = if is_keyed { ":" } else { "" };
        let delimiter =
            Some(self.options.delimiter).filter(|&delimiter| delimiter != Delimiter::Comma);
        let delimiter = String::from_iter(delimiter.map(|delimiter| char::from(delimiter.byte())));
        let shares_depth = self.is_on_hyphen && self.options.spec.shares_item_depth();
        self.line(place.depth, &format!("{lead}[{marker}{count}{keyed}{delimiter}]{ending}"))?;
        Ok(place.depth + usize::from(!shares_depth))
    }

    fn array(&mut self, first: &[Node], rest: &Node, notes: &[String], place: Place) -> Result<()> {
        let items = Vec::from_iter(first.iter().chain(Some(rest).filter(|rest| !rest.is_never())));
        let count = rest.is_never().then_some(first.len());
        let repeats = (!first.is_empty() && count.is_none())
            .then(|| String::from("the last item may repeat"));
        self.comment(place, "", &[notes, repeats.as_slice()].concat())?;
        let part = |index: usize| {
            if index < first.len() { format!("item {}", index + 1) } else { "each item".into() }
        };

        let cells: Option<Vec<_>> =
            items.iter().map(|item| Cell::whole(item, self.options)).collect();
        if let Some(cells) = cells {
            for (index, cell) in cells.iter().enumerate() {
                self.comment(place, &part(index), &cell.notes)?;
            }
            self.outline.features.extend(count.is_none().then_some(Feature::Inline));
            let ending = format!(": {}", self.cells(&cells));
            return self.header(count, false, ending.trim_end(), place).map(drop);
        }
        let rows =
            items.iter().map(|item| Row::of(item, self.options).map(|row| ("", row))).collect();
        if let Some(rows) = alike(rows).filter(|_| place.lead != Lead::Hyphen) {
            return self.table(&rows, count, place);
        }
        self.outline.features.extend(count.is_none().then_some(Feature::List));
        let depth = self.header(count, false, ":", place)?;
        for (index, item) in items.into_iter().enumerate() {
            let index = if index < first.len() { index.to_string() } else { String::new() };
            let path = format!("{}[{index}]", place.path);
            self.value(item, true, Place { lead: Lead::Hyphen, depth, path: &path })?;
        }
        Ok(())
    }

    /// Each row has its key, which is empty unless the table is keyed.
    fn table(&mut self, rows: &[(&str, Row)], count: Option<usize>, place: Place) -> Result<()> {
        let mut seen = BTreeSet::new();
        for (key, row) in rows {
            for (column, notes) in &row.notes {
                let whole = if key.is_empty() { "each row" } else { key };
                let part = if column.is_empty() { whole } else { column };
                if seen.insert((part, notes)) {
                    self.comment(place, part, notes)?;
                }
            }
        }
        let [(key, Row { fields, .. }), ..] = rows else { return Ok(()) };
        self.outline.features.extend(count.is_none().then_some(Feature::Table));
        let depth = self.header(count, !key.is_empty(), &format!("{fields}:"), place)?;
        for (key, row) in rows {
            let (colon, cells) = (if key.is_empty() { "" } else { ": " }, self.cells(&row.cells));
            self.line(depth, &format!("{key}{colon}{cells}"))?;
        }
        Ok(())
    }

    /// `object` is one of so many `alternatives`.
    fn object(
        &mut self,
        object: &Object,
        notes: &[String],
        alternatives: usize,
        place: Place,
    ) -> Result<()> {
        self.comment(place, "", notes)?;
        let anything = Shape::Any.into();
        let is_unsaid = object.fields.is_empty() && object.others.is_none();
        let others = object.shown_others().or(is_unsaid.then_some(&anything));
        let keys = Vec::from_iter(
            object.shown_fields().map(|field| written_key(&field.name, self.options)),
        );
        // A union needs its tag, even where the tag has a default.
        let is_tag = |field: &Field| {
            alternatives > 1 && field.has_default && field.node.constant().is_some()
        };
        let fields = keys
            .iter()
            .zip(object.shown_fields())
            .map(|(key, field)| (&**key, &field.node, field.is_required || is_tag(field)));
        let entries = Vec::from_iter(fields.chain(others.map(|node| (ANY_KEY, node, true))));
        self.outline.features.extend(others.map(|_| Feature::AnyKey));

        let count = others.is_none().then_some(keys.len());
        let may_be_keyed = self.options.spec.has_v4_syntax()
            && place.lead != Lead::Hyphen
            && if others.is_some() { keys.is_empty() } else { keys.len() >= 2 };
        let row = |&(key, node, is_required)| {
            (may_be_keyed && is_required).then(|| Some((key, Row::of(node, self.options)?)))?
        };
        if let Some(rows) = alike(entries.iter().map(row).collect()) {
            return self.table(&rows, count, place);
        }
        match place.lead {
            Lead::Root => {}
            Lead::Key(key) => self.line(place.depth, &format!("{key}:"))?,
            Lead::Hyphen if entries.is_empty() => self.line(place.depth, "-")?,
            Lead::Hyphen => self.is_on_hyphen = true,
        }
        let depth = place.depth + usize::from(place.lead != Lead::Root);
        for (key, node, is_required) in entries {
            let path = joined(place.path, key);
            self.budget.spend(path.len() / Budget::PER_VALUE)?;
            self.value(node, is_required, Place { lead: Lead::Key(key), depth, path: &path })?;
        }
        Ok(())
    }
}

/// The rows, if there are any and one header fits them all.
fn alike(rows: Option<Vec<(&str, Row)>>) -> Option<Vec<(&str, Row)>> {
    rows.filter(|rows| {
        rows.first()
            .is_some_and(|(_, first)| rows.iter().all(|(_, row)| row.fields == first.fields))
    })
}
