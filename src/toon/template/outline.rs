//! Takes a schema's shapes and lays them out as the writer would lay out their values, with placeholders
//! for scalars and comments for notes. The result is the *outline*:
//!
//! ```text
//! # stars: 1 to 5
//! [N]{id,stars}:
//!   <integer>,<integer>
//! ```

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::cell::{Cell, is_scalar};
use super::forms::{self, ArrayForm, Entry, Holder};
use super::style::{Header, Style};
use super::table::{Row, joined};
use crate::Result;
use crate::common::output::{SPACES, push_run};
use crate::schema::{Budget, Node, Object, Shape, one_line, texts};
use crate::toon::Delimiter;

const ANY_KEY: &str = "<key>";

#[derive(Clone, Debug)]
pub struct Outline {
    pub text: String,
    pub delimiter: Delimiter,
    pub features: BTreeSet<Feature>,
    /// Each note with the path of its value, if the version of TOON has no comments. The prompt lists them
    /// below the outline.
    pub notes: Vec<String>,
}

/// Something in an outline that the prompt has to explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// A `#` line.
    Comment,
    /// `N` in a header.
    Count,
    Inline,
    Table,
    List,
    /// The placeholder `<key>` of a map.
    AnyKey,
    /// A key or item that is shown once for each of its forms, with no `# or` between them.
    Alternatives,
    /// Several forms of the root, with blank lines between them.
    WholeAlternatives,
    /// The placeholder `<again>` of a recursive definition.
    Again,
    /// A placeholder that a string may fill, so the rules for quotes are needed.
    String,
}

/// What comes before a value on its line.
#[derive(Clone, Copy, PartialEq)]
enum Lead<'a> {
    Root,
    Key(&'a str),
    Hyphen,
}

impl Lead<'_> {
    fn holder(self) -> Holder {
        match self {
            Self::Root => Holder::Root,
            Self::Key(_) => Holder::Field,
            Self::Hyphen => Holder::Item,
        }
    }
}

/// Whether a value may be left out. Only a field can be optional.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Required,
    Optional,
}

/// Where a value stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    lead: Lead<'a>,
    /// The indentation level of the value's line.
    depth: usize,
    /// The path to the value, such as `legs[].from`, for notes that cannot be comments.
    path: &'a str,
}

/// Writes an [`Outline`] line by line.
struct Layout<'a> {
    outline: Outline,
    style: Style<'a>,
    /// Whether the next line is an item's first field, which shares the hyphen's line.
    is_on_hyphen: bool,
    budget: Budget,
}

impl Outline {
    pub fn of(style: Style) -> Result<Self> {
        let (text, features, notes) = Default::default();
        let outline = Self { text, delimiter: style.options.delimiter, features, notes };
        let mut layout = Layout { outline, style, is_on_hyphen: false, budget: Budget::new() };
        layout.value(
            &style.schema.root,
            Presence::Required,
            Place { lead: Lead::Root, depth: 0, path: "" },
        )?;
        Ok(layout.outline)
    }
}

impl Layout<'_> {
    fn uses(&mut self, feature: Feature) {
        self.outline.features.insert(feature);
    }

    fn has_comments(&self) -> bool {
        self.style.options.spec.has_v4_syntax()
    }

    /// Writes a line as it is, even if a hyphen is pending.
    fn raw_line(&mut self, depth: usize, content: &str) -> Result<()> {
        let margin = depth * self.style.options.indent;
        self.budget.spend(1 + margin + content.len())?;
        let text = &mut self.outline.text;
        text.push_str(if text.is_empty() { "" } else { "\n" });
        push_run(text, SPACES, margin);
        text.push_str(content);
        Ok(())
    }

    /// Writes a line. If it is the first field of a list item, it gets the item's hyphen.
    fn line(&mut self, depth: usize, content: &str) -> Result<()> {
        match core::mem::take(&mut self.is_on_hyphen) {
            true => self.raw_line(depth - 1, &format!("- {content}")),
            false => self.raw_line(depth, content),
        }
    }

    /// Writes `notes` as a comment above the next line, or adds them to [`Outline::notes`] if the version
    /// has no comments. `part` names the column or item that they describe, and is empty for the whole
    /// value.
    fn comment(&mut self, place: Place, part: &str, notes: &[String]) -> Result<()> {
        let mut seen = BTreeSet::new();
        let notes: Vec<_> =
            notes.iter().map(String::as_str).filter(|&note| seen.insert(note)).collect();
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
    fn value(&mut self, node: &Node, presence: Presence, place: Place) -> Result<()> {
        let containers: Vec<_> = node.forms.iter().filter(|form| !is_scalar(form)).collect();
        let mut cell = Cell::part(node, place.lead.holder().slot(), self.style);
        let is_nullable =
            cell.take_if(|cell| cell.text == "null" && !containers.is_empty()).is_some();
        let count = containers.len() + usize::from(cell.is_some());
        let marks = [
            is_nullable.then(|| "may be null".into()),
            (presence == Presence::Optional).then(|| "optional".into()),
            (count > 1).then(|| format!("one of these {count} forms")),
        ];
        let marks: Vec<_> = marks.into_iter().flatten().collect();
        let shared = texts(&node.notes);
        if count > 1 {
            self.comment(place, "", &[&shared[..], &marks].concat())?;
        }
        // If there is only one form, its notes and those of the value go in one comment.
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
            self.budget.spend(forms::cost_of_choosing(&form.shape) / Budget::PER_VALUE)?;
            let notes = notes_of(&texts(&form.notes));
            match &form.shape {
                Shape::Array(first, rest) => {
                    self.array(first, rest, self.style.count(form), &notes, place)?
                }
                Shape::Object(object) => self.object(object, &notes, containers.len(), place)?,
                Shape::Recursive(name) => {
                    self.uses(Feature::Again);
                    self.comment(place, "", &[&notes[..], &[format!("another {name}")]].concat())?;
                    self.token("<again>", place)?;
                }
                Shape::Any | Shape::Scalar(_) | Shape::Literal(_) => {}
            }
        }
        Ok(())
    }

    /// Marks the boundary between two forms of one value.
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

    /// The texts of `cells`, with delimiters between them.
    fn cells(&mut self, cells: &[Cell]) -> String {
        if cells.iter().any(|cell| cell.takes_string) {
            self.uses(Feature::String);
        }
        let delimiter = self.style.delimiter().to_string();
        cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(&delimiter)
    }

    /// Writes a header line: the key or hyphen, the brackets, and `ending`. With no `count`, the brackets
    /// have `N`. Returns the indentation level of the rows or items below it.
    fn header(
        &mut self,
        count: Option<usize>,
        kind: Header,
        ending: &str,
        place: Place,
    ) -> Result<usize> {
        self.outline.features.extend(count.is_none().then_some(Feature::Count));
        let lead = match place.lead {
            Lead::Root => "",
            Lead::Key(key) => key,
            Lead::Hyphen => "- ",
        };
        let shares_depth = self.is_on_hyphen && self.style.options.spec.shares_item_depth();
        self.line(place.depth, &format!("{lead}{}{ending}", self.style.brackets(count, kind)))?;
        Ok(place.depth + usize::from(!shares_depth))
    }

    fn array(
        &mut self,
        first: &[Node],
        rest: &Node,
        count: Option<usize>,
        notes: &[String],
        place: Place,
    ) -> Result<()> {
        let mut items = forms::items(first, rest);
        items.truncate(count.unwrap_or(usize::MAX));
        let has_rest = items.len() > first.len();
        let repeats =
            (!first.is_empty() && has_rest).then(|| String::from("the last item may repeat"));
        self.comment(place, "", &[notes, repeats.as_slice()].concat())?;
        match forms::array_form(&items, place.lead.holder(), self.style) {
            ArrayForm::Inline(cells) => {
                for (index, cell) in cells.iter().enumerate() {
                    let part = (index < first.len()).then(|| format!("item {}", index + 1));
                    self.comment(place, part.as_deref().unwrap_or("each item"), &cell.notes)?;
                }
                self.outline.features.extend(has_rest.then_some(Feature::Inline));
                let ending = format!(": {}", self.cells(&cells));
                self.header(count, Header::Array, ending.trim_end(), place).map(drop)
            }
            ArrayForm::Table(rows) => {
                self.outline.features.extend(has_rest.then_some(Feature::Table));
                let rows: Vec<_> = rows.into_iter().map(|row| ("", row)).collect();
                self.table(&rows, count, place)
            }
            ArrayForm::List => {
                self.outline.features.extend(has_rest.then_some(Feature::List));
                let depth = self.header(count, Header::Array, ":", place)?;
                for (index, item) in items.into_iter().enumerate() {
                    let index = if index < first.len() { index.to_string() } else { String::new() };
                    let path = format!("{}[{index}]", place.path);
                    self.value(
                        item,
                        Presence::Required,
                        Place { lead: Lead::Hyphen, depth, path: &path },
                    )?;
                }
                Ok(())
            }
        }
    }

    /// Writes a table and the notes of its columns. Each row comes with its key, which is empty unless the
    /// table is keyed.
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
        let kind = if key.is_empty() { Header::Array } else { Header::KeyedTable };
        let depth = self.header(count, kind, &format!("{fields}:"), place)?;
        for (key, row) in rows {
            let (colon, cells) = (if key.is_empty() { "" } else { ": " }, self.cells(&row.cells));
            self.line(depth, &format!("{key}{colon}{cells}"))?;
        }
        Ok(())
    }

    /// Writes an object as fields or as a keyed table. For `alternatives`, see [`forms::entries`].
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
        let mut entries = forms::entries(object, alternatives, self.style);
        let count = others.is_none().then_some(entries.len());
        let rows = forms::keyed_rows(object, &entries, place.lead.holder(), self.style);
        entries.extend(others.map(|node| Entry { key: ANY_KEY.into(), node, is_required: true }));
        self.outline.features.extend(others.map(|_| Feature::AnyKey));

        if let Some(rows) = rows {
            self.outline.features.extend(others.map(|_| Feature::Table));
            let keys = entries.iter().map(|entry| entry.key.as_str());
            return self.table(&keys.zip(rows).collect::<Vec<_>>(), count, place);
        }
        match place.lead {
            Lead::Root => {}
            Lead::Key(key) => self.line(place.depth, &format!("{key}:"))?,
            Lead::Hyphen if entries.is_empty() => self.line(place.depth, "-")?,
            Lead::Hyphen => self.is_on_hyphen = true,
        }
        let depth = place.depth + usize::from(place.lead != Lead::Root);
        for Entry { key, node, is_required } in &entries {
            let path = joined(place.path, key);
            self.budget.spend(path.len() / Budget::PER_VALUE)?;
            let presence = if *is_required { Presence::Required } else { Presence::Optional };
            self.value(node, presence, Place { lead: Lead::Key(key), depth, path: &path })?;
        }
        Ok(())
    }
}
