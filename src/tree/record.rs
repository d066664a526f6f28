//! Records a `Serialize` value as a tree. The recorder takes the place of a format's writer, so bad input
//! gets the errors that `to_string` gives.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

use super::{Entry, Key, KeyKind, KeyPool, MapKind, Node, Number, Value};
use crate::common::number::Float;
use crate::common::ser::{Document, Emit};
use crate::common::shapes::Known;
use crate::error::Result;

impl Node {
    /// Records `value` in JSON's data model, as TOON writes it. Keys are strings, bytes are arrays, NaN
    /// and infinity are null, and annotations are dropped.
    pub fn record<T: Serialize + ?Sized>(value: &T, max_depth: usize) -> Result<Self> {
        Recorder::<false>::record(value, max_depth)
    }

    /// Records all that `value` serializes, as ROD writes it.
    pub fn record_exact<T: Serialize + ?Sized>(value: &T, max_depth: usize) -> Result<Self> {
        Recorder::<true>::record(value, max_depth)
    }
}

#[derive(Default)]
struct Recorder<const IS_EXACT: bool> {
    /// The finished values of all open containers. A container takes its own when it closes, which takes
    /// one allocation of the right size.
    values: Vec<Node>,
    /// The keys of the open objects, likewise.
    keys: Vec<Key>,
    open: Vec<Open>,
    /// The annotations that wait for their value to end, each with the number of containers around it.
    annotations: Vec<(usize, Box<str>)>,
    pool: KeyPool,
}

/// A container that has begun and not yet ended.
struct Open {
    /// Where its values start in [`Recorder::values`].
    start: usize,
    /// `None` for an array.
    kind: Option<MapKind>,
    is_tuple: bool,
}

impl<const IS_EXACT: bool> Recorder<IS_EXACT> {
    fn record<T: Serialize + ?Sized>(value: &T, max_depth: usize) -> Result<Node> {
        let mut document = Document::new(Self::default(), max_depth);
        document.write(value)?;
        Ok(document.writer.values.pop().unwrap_or_default())
    }

    fn add(&mut self, mut value: Value) {
        while IS_EXACT && self.annotations.last().is_some_and(|last| last.0 == self.open.len()) {
            let (_, annotation) = self.annotations.pop().unwrap_or_default();
            value = Value::Annotated(annotation, Box::new(value.into()));
        }
        self.values.push(value.into());
    }

    fn close(&mut self) {
        let Some(Open { start, kind, is_tuple }) = self.open.pop() else { return };
        let values = self.values.drain(start..);
        let container = match kind {
            None if is_tuple => Value::Tuple(values.collect()),
            None => Value::Array(values.collect()),
            Some(kind) => {
                let keys = self.keys.drain(self.keys.len() - values.len()..);
                Value::Object(
                    kind,
                    keys.zip(values).map(|(key, node)| Entry { key, node }).collect(),
                )
            }
        };
        self.add(container);
    }
}

impl<const IS_EXACT: bool> Emit for Recorder<IS_EXACT> {
    type Label = ();

    const HAS_BYTES: bool = IS_EXACT;
    const HAS_TYPED_KEYS: bool = IS_EXACT;
    const HAS_ANY_MAGNITUDE: bool = IS_EXACT;

    fn null(&mut self) {
        self.add(Value::Null);
    }

    fn bool(&mut self, value: bool) {
        self.add(Value::Bool(value));
    }

    fn unsigned(&mut self, value: u64) {
        self.add(Value::Number(Number::Unsigned(value)));
    }

    fn negative(&mut self, value: i64) {
        self.add(Value::Number(Number::Negative(value)));
    }

    fn float(&mut self, value: impl Float) {
        let wide = value.into();
        if !IS_EXACT && !wide.is_finite() {
            return self.null();
        }
        let is_f32 = size_of_val(&value) == size_of::<f32>();
        self.add(Value::Number(if is_f32 { Number::F32(wide as f32) } else { Number::F64(wide) }));
    }

    fn numeral(&mut self, numeral: &str) {
        self.add(Value::Number(Number::Long(numeral.into())));
    }

    fn text(&mut self, value: &str) {
        self.add(Value::Text(value.into()));
    }

    fn bytes(&mut self, value: &[u8]) {
        self.add(Value::Bytes(value.into()));
    }

    fn begin_seq(&mut self, _: Option<usize>) {
        self.open.push(Open { start: self.values.len(), kind: None, is_tuple: false });
    }

    fn mark_tuple(&mut self) {
        if let Some(array) = self.open.last_mut() {
            array.is_tuple = IS_EXACT;
        }
    }

    fn end_seq(&mut self) {
        self.close();
    }

    fn begin_map(&mut self, kind: MapKind) {
        self.open.push(Open { start: self.values.len(), kind: Some(kind), is_tuple: false });
    }

    fn label(_: &str) {}

    fn key(&mut self, key: &str, kind: KeyKind, _: Known<()>) {
        self.keys.push(self.pool.key(key, if IS_EXACT { kind } else { KeyKind::Text }));
    }

    fn begin_field(&mut self, name: &'static str, known: Known<()>) -> bool {
        self.key(name, KeyKind::Text, known);
        false
    }

    fn end_map(&mut self) -> Result<()> {
        self.close();
        Ok(())
    }

    fn annotation(&mut self, text: &str) -> Result<()> {
        if IS_EXACT {
            self.annotations.push((self.open.len(), text.into()));
        }
        Ok(())
    }

    /// A recorder makes no text.
    fn finish(&mut self) -> Result<String> {
        Ok(String::new())
    }
}
