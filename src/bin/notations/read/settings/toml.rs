//! Reads TOML text into [`Settings`]. Keys keep the order of the text, and dates and times become strings.

use std::ops::Range;

use notations::__private::{Entry, MapKind, Node, Value};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::{Settings, Source};
use crate::report::failure::Failure;

pub fn read(source: Source) -> Result<Settings, Failure> {
    let table = DeTable::parse(source.text)
        .map_err(|error| source.syntax_fault(error.message(), error.span().unwrap_or_default()))?;
    let root = node(source, table.span(), DeValue::Table(table.into_inner()), 0)?;
    let tokens = toml_parser::Source::new(source.text).lex();
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment).count();
    Ok(Settings { comments, ..Settings::of_tree(root) })
}

/// Converts a TOML value that is inside `depth` arrays and tables.
fn node(source: Source, span: Range<usize>, value: DeValue, depth: usize) -> Result<Node, Failure> {
    let child = |child: Spanned<DeValue>| node(source, child.span(), child.into_inner(), depth + 1);
    let number = |spelling: &str| source.decimal(spelling, span.clone());
    let value = match value {
        DeValue::Array(_) | DeValue::Table(_) if depth == source.max_depth => {
            return Err(source.too_deep(span).into());
        }
        DeValue::Array(values) => {
            Value::Array(values.into_iter().map(child).collect::<Result<_, _>>()?)
        }
        DeValue::Table(table) => {
            let mut entries: Vec<_> = table.into_iter().collect();
            entries.sort_by_cached_key(|(key, value)| first_mention(key, value));
            let entries = entries.into_iter().map(|(key, value)| {
                Ok(Entry { key: key.get_ref().as_ref().into(), node: child(value)? })
            });
            Value::Object(MapKind::Map, entries.collect::<Result<_, Failure>>()?)
        }
        DeValue::String(text) => Value::Text(text.into()),
        DeValue::Datetime(_) => Value::Text(source.text[span.clone()].into()),
        DeValue::Boolean(value) => Value::Bool(value),
        DeValue::Float(float) => number(float.as_str())?,
        DeValue::Integer(integer) if integer.radix() == 10 => number(integer.as_str())?,
        DeValue::Integer(integer) => {
            let value = u128::from_str_radix(integer.as_str(), integer.radix());
            number(&value.map_err(|_| source.out_of_range(span.clone()))?.to_string())?
        }
    };
    Ok(Node { value, span: Some(span) })
}

/// The offset at which `key`, or any key inside its table, first occurs. The key's own offset is not
/// enough, since `[a]` may come after `[a.b]`.
fn first_mention(key: &Spanned<DeString>, value: &Spanned<DeValue>) -> usize {
    let inside = value.get_ref().as_table().into_iter().flatten();
    inside.map(|(key, value)| first_mention(key, value)).fold(key.span().start, usize::min)
}
