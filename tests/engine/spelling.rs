//! Looks for a text of a given value that a grammar admits, by trying each of TOON's forms in turn.
//!
//! It knows nothing of the schema. It writes version 4.4 with the default options.

use serde_json::{Map, Value};

use crate::engine::Engine;

/// The text so far, and the engine that has taken it.
#[derive(Clone)]
struct Draft {
    engine: Engine,
    text: String,
}

pub fn find(engine: &Engine, value: &Value) -> Option<String> {
    let mut draft = Draft { engine: engine.clone(), text: String::new() };
    draft = match value {
        Value::Object(entries) if entries.is_empty() => draft.then("[0:]{none}:\n"),
        Value::Object(entries) => {
            draft.keyed_table(entries, 1).or_else(|| draft.fields(entries, "", 0))
        }
        Value::Array(items) if items.is_empty() => draft.then("[]\n"),
        Value::Array(items) => draft.array(items, 1),
        scalar => draft.scalar(scalar, "\n"),
    }?;
    draft.engine.may_end().then_some(draft.text)
}

fn key(name: &str) -> String {
    let line = notations::toon::to_string(&Map::from_iter([(name.into(), 0.into())])).unwrap();
    line.strip_suffix(": 0").unwrap().into()
}

/// The field list of a row, and its cells.
fn row<'a>(value: &'a Value, cells: &mut Vec<&'a Value>) -> Option<String> {
    let column = |(name, value): (&String, &'a Value)| match value {
        Value::Object(_) => Some(key(name) + &row(value, cells)?),
        Value::Array(_) => None,
        _ => {
            cells.push(value);
            Some(key(name))
        }
    };
    let columns: Vec<_> = value.as_object()?.iter().map(column).collect::<Option<_>>()?;
    Some(format!("{{{}}}", columns.join(",")))
}

impl Draft {
    fn then(&self, text: &str) -> Option<Self> {
        let engine = if text.is_empty() { self.engine.clone() } else { self.engine.after(text)? };
        Some(Self { engine, text: self.text.clone() + text })
    }

    /// A scalar and the sign after it: as the writer spells it, or else in quotes or with no exponent.
    fn scalar(&self, value: &Value, end: &str) -> Option<Self> {
        let other = match value {
            Value::String(text) => {
                let quoted = notations::toon::to_string(&format!(":{text}")).unwrap();
                vec![quoted.replacen(':', "", 1), quoted.replacen(":<", "\\u003c", 1)]
            }
            Value::Number(number) => vec![number.as_f64()?.to_string()],
            _ if value.is_array() || value.is_object() => return None,
            _ => Vec::new(),
        };
        let written = notations::toon::to_string(value).unwrap();
        [written].iter().chain(&other).find_map(|token| self.then(&format!("{token}{end}")))
    }

    fn cells(&self, cells: &[&Value]) -> Option<Self> {
        let end = |index| if index + 1 == cells.len() { "\n" } else { "," };
        cells
            .iter()
            .enumerate()
            .try_fold(self.clone(), |draft, (index, cell)| draft.scalar(cell, end(index)))
    }

    /// A header with `N` or with the `count`, then `ending`.
    fn header(&self, count: usize, ending: &str) -> Option<Self> {
        self.then(&format!("[N{ending}")).or_else(|| self.then(&format!("[{count}{ending}")))
    }

    /// Each row comes with what stands before its cells.
    fn table(&self, sign: &str, rows: Vec<(String, &Value)>, level: usize) -> Option<Self> {
        let fields = row(rows[0].1, &mut Vec::new())?;
        let start = self.header(rows.len(), &format!("{sign}]{fields}:\n"))?;
        rows.iter().try_fold(start, |draft, (lead, value)| {
            let mut cells = Vec::new();
            row(value, &mut cells).filter(|own| *own == fields)?;
            draft.then(&("  ".repeat(level) + lead))?.cells(&cells)
        })
    }

    fn keyed_table(&self, entries: &Map<String, Value>, level: usize) -> Option<Self> {
        self.table(
            ":",
            entries.iter().map(|(name, value)| (key(name) + ": ", value)).collect(),
            level,
        )
    }

    fn array(&self, items: &[Value], level: usize) -> Option<Self> {
        let inline = || self.header(items.len(), "]: ")?.cells(&items.iter().collect::<Vec<_>>());
        let table =
            || self.table("", items.iter().map(|item| (String::new(), item)).collect(), level);
        let list = || {
            items
                .iter()
                .try_fold(self.header(items.len(), "]:\n")?, |draft, item| draft.item(item, level))
        };
        inline().or_else(table).or_else(list)
    }

    fn item(&self, item: &Value, level: usize) -> Option<Self> {
        let hyphen = "  ".repeat(level) + "- ";
        match item {
            Value::Object(entries) if entries.is_empty() => {
                self.then(&format!("{}\n", hyphen.trim_end()))
            }
            Value::Object(entries) => self.fields(entries, &hyphen, level + 1),
            Value::Array(items) if items.is_empty() => self.then(&(hyphen + "[0]:\n")),
            Value::Array(items) => self.then(&hyphen)?.array(items, level + 1),
            scalar => self.then(&hyphen)?.scalar(scalar, "\n"),
        }
    }

    /// `first_margin` stands before the first key, unless it is empty.
    fn fields(
        &self,
        entries: &Map<String, Value>,
        first_margin: &str,
        level: usize,
    ) -> Option<Self> {
        entries.iter().enumerate().try_fold(self.clone(), |draft, (index, (name, value))| {
            let margin = if index == 0 && !first_margin.is_empty() {
                first_margin.into()
            } else {
                "  ".repeat(level)
            };
            let draft = draft.then(&(margin + &key(name)))?;
            match value {
                Value::Object(entries) if entries.is_empty() => draft.then(":\n"),
                Value::Object(entries) => draft
                    .keyed_table(entries, level + 1)
                    .or_else(|| draft.then(":\n")?.fields(entries, "", level + 1)),
                Value::Array(items) if items.is_empty() => draft.then(": []\n"),
                Value::Array(items) => draft.array(items, level + 1),
                scalar => draft.then(": ")?.scalar(scalar, "\n"),
            }
        })
    }
}
