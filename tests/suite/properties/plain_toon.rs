//! A TOON writer that looks at each container before it writes it, and shares no code with ours.

use notations::toon::{Delimiter, Spec, WriteOptions};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Map, Value};

use super::{is_js_space, is_scalar};

#[derive(Debug)]
pub struct Layout {
    spec: Spec,
    delimiter: (Delimiter, &'static str),
    indent: usize,
}

pub fn layout() -> impl Strategy<Value = Layout> {
    let specs = select(&[Spec::V4_4, Spec::V4_4, Spec::V3_0, Spec::V1_1][..]);
    let delimiters =
        select(&[(Delimiter::Comma, ","), (Delimiter::Tab, "\t"), (Delimiter::Pipe, "|")][..]);
    (specs, delimiters, 1..5_usize).prop_map(|(spec, delimiter, indent)| Layout {
        spec,
        delimiter,
        indent,
    })
}

/// A table's columns. One that holds scalars has none of its own.
struct Columns<'a>(Vec<(&'a str, Columns<'a>)>);

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Root,
    Field,
    Item,
}

impl Layout {
    pub fn options(&self) -> WriteOptions {
        WriteOptions::new().spec(self.spec).delimiter(self.delimiter.0).indent(self.indent)
    }

    pub fn write(&self, value: &Value) -> String {
        match value {
            Value::Object(fields) => {
                self.keyed_table(fields, 1).unwrap_or_else(|| self.fields(fields, 0, false))
            }
            Value::Array(items) => self.array(items, Place::Root, 1),
            Value::String(text) if text.starts_with('\u{feff}') || text.contains('\0') => {
                self.quoted(text)
            }
            scalar => self.scalar(scalar),
        }
    }

    fn is_v4(&self) -> bool {
        self.spec == Spec::V4_4
    }

    fn new_line(&self, depth: usize) -> String {
        format!("\n{}", " ".repeat(depth * self.indent))
    }

    /// The first field is left for the caller to place.
    fn fields(&self, fields: &Map<String, Value>, depth: usize, is_item: bool) -> String {
        let field = |(index, (key, value)): (usize, (&String, &Value))| {
            let shares_depth = is_item && index == 0 && self.spec == Spec::V1_1;
            self.key(key)
                + &match value {
                    Value::Array(items) => {
                        self.array(items, Place::Field, depth + usize::from(!shares_depth))
                    }
                    Value::Object(inner) if inner.is_empty() => ":".into(),
                    Value::Object(inner) => {
                        self.keyed_table(inner, depth + 1).unwrap_or_else(|| {
                            format!(
                                ":{}{}",
                                self.new_line(depth + 1),
                                self.fields(inner, depth + 1, false)
                            )
                        })
                    }
                    scalar => format!(": {}", self.scalar(scalar)),
                }
        };
        fields.iter().enumerate().map(field).collect::<Vec<_>>().join(&self.new_line(depth))
    }

    fn array(&self, items: &[Value], place: Place, depth: usize) -> String {
        let brackets = self.brackets(items.len(), "");
        let columns =
            self.columns(&items.iter().collect::<Vec<_>>()).filter(|_| place != Place::Item);
        let lines = |line: &dyn Fn(&Value) -> String| {
            items.iter().map(|item| self.new_line(depth) + &line(item)).collect::<String>()
        };
        match (items, columns) {
            ([], _) if self.is_v4() && place == Place::Root => "[]".into(),
            ([], _) if self.is_v4() && place == Place::Field => ": []".into(),
            ([], _) => brackets + ":",
            _ if items.iter().all(is_scalar) => {
                format!("{brackets}: {}", self.join(items.iter().map(|item| self.scalar(item))))
            }
            (_, Some(columns)) => {
                format!(
                    "{brackets}{}:{}",
                    self.names(&columns),
                    lines(&|row| self.cells(&columns, row))
                )
            }
            (_, None) => format!("{brackets}:{}", lines(&|item| self.item(item, depth + 1))),
        }
    }

    fn item(&self, item: &Value, depth: usize) -> String {
        match item {
            Value::Object(fields) if fields.is_empty() => "-".into(),
            Value::Object(fields) => format!("- {}", self.fields(fields, depth, true)),
            Value::Array(items) => format!("- {}", self.array(items, Place::Item, depth)),
            scalar => format!("- {}", self.scalar(scalar)),
        }
    }

    fn keyed_table(&self, entries: &Map<String, Value>, depth: usize) -> Option<String> {
        let columns = self.columns(&entries.values().collect::<Vec<_>>());
        let columns = columns.filter(|_| self.is_v4() && entries.len() >= 2)?;
        let row = |(key, row): (&String, &Value)| {
            format!("{}{}: {}", self.new_line(depth), self.key(key), self.cells(&columns, row))
        };
        let rows: String = entries.iter().map(row).collect();
        Some(format!("{}{}:{rows}", self.brackets(entries.len(), ":"), self.names(&columns)))
    }

    fn columns<'a>(&self, rows: &[&'a Value]) -> Option<Columns<'a>> {
        let rows: Vec<_> = rows.iter().map(|row| row.as_object()).collect::<Option<_>>()?;
        let first = rows.first().filter(|first| !first.is_empty())?;
        let column = |name: &'a String| {
            let cell = |row: &&'a Map<_, _>| row.get(name).filter(|_| row.len() == first.len());
            let cells: Vec<_> = rows.iter().map(cell).collect::<Option<_>>()?;
            if cells.iter().copied().all(is_scalar) {
                return Some((name.as_str(), Columns(Vec::new())));
            }
            Some((name.as_str(), self.columns(&cells).filter(|_| self.is_v4())?))
        };
        first.keys().map(column).collect::<Option<_>>().map(Columns)
    }

    fn names(&self, Columns(columns): &Columns) -> String {
        if columns.is_empty() {
            return String::new();
        }
        format!(
            "{{{}}}",
            self.join(columns.iter().map(|(name, inner)| self.key(name) + &self.names(inner)))
        )
    }

    fn cells(&self, Columns(columns): &Columns, value: &Value) -> String {
        if columns.is_empty() {
            return self.scalar(value);
        }
        self.join(columns.iter().map(|(name, inner)| self.cells(inner, &value[name])))
    }

    fn join(&self, parts: impl Iterator<Item = String>) -> String {
        parts.collect::<Vec<_>>().join(self.delimiter.1)
    }

    fn brackets(&self, length: usize, mark: &str) -> String {
        format!("[{length}{mark}{}]", self.delimiter.1.trim_matches(','))
    }

    fn key(&self, key: &str) -> String {
        let is_bare = key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && key.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c));
        if is_bare { key.into() } else { self.quoted(key) }
    }

    fn scalar(&self, scalar: &Value) -> String {
        match scalar {
            Value::String(text) if self.needs_quotes(text) => self.quoted(text),
            Value::String(text) => text.clone(),
            Value::Number(number) => number.as_f64().unwrap().to_string(),
            other => other.to_string(),
        }
    }

    fn needs_quotes(&self, text: &str) -> bool {
        let is_padding = |c: char| c == ' ' || !self.is_v4() && is_js_space(c);
        let is_numeric = text.parse::<f64>().is_ok()
            && text
                .trim_start_matches('+')
                .split(['.', 'e', 'E'])
                .all(|part| part.ends_with(|c: char| c.is_ascii_digit()));
        matches!(text, "" | "true" | "false" | "null")
            || is_numeric
            || text.starts_with(['-', '#'])
            || text.trim_matches(is_padding) != text
            || text.contains([':', '[', ']', '{', '}'])
            || text.contains(self.delimiter.1)
            || self.quoted(text).len() > text.len() + 2
    }

    fn quoted(&self, text: &str) -> String {
        let escape = |c: char| match c {
            '"' | '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
            '\0'..' ' if self.is_v4() => format!("\\u{:04x}", u32::from(c)),
            _ => c.to_string(),
        };
        format!("\"{}\"", text.chars().map(escape).collect::<String>())
    }
}
