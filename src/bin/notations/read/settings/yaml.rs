//! Reads YAML text into [`Settings`]. It follows YAML 1.2 with its core schema, anchors and merge keys.

use std::collections::HashSet;
use std::fmt;
use std::ops::Range;

use notations::__private::{Entry, Key, MapKind, Node, Number, Value};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_saphyr::{
    Location, MessageFormatter, NonFiniteFloatPolicy, Spanned, UserMessageFormatter,
};

use super::yaml_slips::has_leading_zero;
use super::yaml_survey::{Findings, survey};
use super::{Settings, Source, decimal};
use crate::report::failure::{Failure, Fault};

const TAG_HINT: &str = "remove the tag: a key must be a string, and a value's tag must be one of the \
    core schema's and fit the value, as in `!!str 1` or `!!int \"1\"`";

pub fn read(source: Source) -> Result<Settings, Failure> {
    let Findings { documents, comments, warnings, pedantic, tags } = survey(source)?;
    let options = serde_saphyr::options! {
        // The survey has bounded the depth and the aliases, by limits that grow with the text.
        budget: None,
        alias_limits: serde_saphyr::alias_limits! {
            max_total_replayed_events: usize::MAX,
            max_replay_stack_depth: usize::MAX,
        },
        emit_comments: false,
        with_snippet: false,
        strict_booleans: true,
        allow_numeric_underscores: false,
        lowercase_radix_prefixes_only: true,
        non_finite_float_policy: NonFiniteFloatPolicy::PassThrough,
        null_as_string: true,
        ignore_binary_tag_for_string: true,
        reject_unsupported_tags: true,
    };
    let nodes =
        serde_saphyr::from_multiple_with_options(source.text, options).map_err(|error| {
            let span = error.location().map(span_of).unwrap_or_default();
            match (&*UserMessageFormatter.format_message(&error), tags.get(&span.start)) {
                ("expected string scalar", _) => source
                    .fault("a key cannot be a list or a map", span)
                    .with_hint("put a value that starts with `{{` in quotes"),
                (message, Some(tag)) if !message.contains("duplicate") => source
                    .fault(format!("unsupported tag `{tag}` for this value"), span)
                    .with_hint(TAG_HINT),
                (message, _) => source.fault(message, span),
            }
        })?;
    let mut root = match <[Node; 1]>::try_from(with_null_documents(nodes, &documents)) {
        Ok([only]) => only,
        Err(several) => Value::Array(several).into(),
    };
    respell_numbers(&mut root, source)?;
    Ok(Settings { root, documents: documents.len(), comments, warnings, pedantic })
}

/// The parser leaves out each document that is null. This puts them back in their places.
fn with_null_documents(nodes: Vec<Located>, documents: &[Range<usize>]) -> Vec<Node> {
    let mut nodes = nodes.into_iter().map(|Located(node)| node).peekable();
    let node_of = |document: &Range<usize>| {
        let is_inside =
            |node: &Node| node.span.as_ref().is_some_and(|span| span.start < document.end);
        nodes.next_if(is_inside).unwrap_or_default()
    };
    documents.iter().map(node_of).collect()
}

fn span_of(location: Location) -> Range<usize> {
    let [start, length] = [location.span().byte_offset(), location.span().byte_len()]
        .map(|bytes| bytes.unwrap_or(0) as usize);
    start..start + length
}

/// Corrects the parser's numbers from their text. `0b1` and `-0x1F` become strings, as in the core schema.
/// `007` becomes an integer, and a long number gets all of its digits back.
fn respell_numbers(node: &mut Node, source: Source) -> Result<(), Fault> {
    let span = node.span.clone().unwrap_or_default();
    // With a tag, a number may be in quotes.
    let spelling = source.text.get(span.clone()).unwrap_or_default().trim_matches(['"', '\'']);
    match (&mut node.value, spelling.as_bytes()) {
        (Value::Array(nodes), _) => {
            nodes.iter_mut().try_for_each(|node| respell_numbers(node, source))?
        }
        (Value::Object(_, entries), _) => {
            entries.iter_mut().try_for_each(|entry| respell_numbers(&mut entry.node, source))?;
        }
        (
            Value::Number(Number::Unsigned(_) | Number::Negative(_) | Number::Long(_)),
            [b'0', b'b', ..] | [b'+' | b'-', b'0', b'b' | b'o' | b'x', ..],
        ) => node.value = Value::Text(spelling.into()),
        (Value::Number(Number::F64(_)), _) if spelling.parse::<f64>().is_ok() => {
            let exact = source.decimal(&with_digits_around_point(spelling), span)?;
            if matches!(exact, Value::Number(Number::Long(_))) || has_leading_zero(spelling) {
                node.value = exact;
            }
        }
        _ => {}
    }
    Ok(())
}

/// `.5` and `5.` as `0.5` and `5.0`.
fn with_digits_around_point(spelling: &str) -> String {
    let Some((whole, fraction)) = spelling.split_once('.') else { return spelling.into() };
    let zero_unless = |has_digit| if has_digit { "" } else { "0" };
    let before = zero_unless(whole.ends_with(|c: char| c.is_ascii_digit()));
    let after = zero_unless(fraction.starts_with(|c: char| c.is_ascii_digit()));
    format!("{whole}{before}.{after}{fraction}")
}

/// A value that is read together with its span.
struct Located(Node);

impl<'de> Deserialize<'de> for Located {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let Spanned { value: Any(value), defined, .. } = Spanned::deserialize(source)?;
        Ok(Self(Node { value, span: Some(span_of(defined)) }))
    }
}

struct Any(Value);

impl<'de> Deserialize<'de> for Any {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        source.deserialize_any(Builder).map(Self)
    }
}

/// A visitor that builds a [`Value`].
struct Builder;

impl Builder {
    fn wide<E: de::Error>(integer: impl ToString) -> Result<Value, E> {
        decimal(&integer.to_string()).ok_or_else(|| E::custom("the number is too large"))
    }
}

impl<'de> Visitor<'de> for Builder {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(Value::Number(Number::Unsigned(value)))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(Value::Number(value.into()))
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Value, E> {
        Self::wide(value)
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Value, E> {
        Self::wide(value)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Number(Number::F64(value)))
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(Value::Text(value.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let nodes = std::iter::from_fn(|| source.next_element().transpose());
        nodes.map(|node| node.map(|Located(node)| node)).collect::<Result<_, _>>().map(Value::Array)
    }

    /// A key is its text, so `1` and `"1"` are the same.
    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let (mut entries, mut keys) = (Vec::new(), HashSet::new());
        while let Some(key) = source.next_key_seed(NewKey(&mut keys))? {
            let Located(node) = source.next_value()?;
            entries.push(Entry { key, node });
        }
        Ok(Value::Object(MapKind::Map, entries))
    }
}

/// Reads a key that must not be among those so far. The parser gives the error the place where it arises,
/// so it has to arise while the key is read.
struct NewKey<'a>(&'a mut HashSet<Key>);

impl<'de> de::DeserializeSeed<'de> for NewKey<'_> {
    type Value = Key;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Key, D::Error> {
        let key = Key::from(&*String::deserialize(source)?);
        if !self.0.insert(key.clone()) {
            return Err(de::Error::custom(format_args!("duplicate key {:?}", key.text)));
        }
        Ok(key)
    }
}
