//! Takes any `Serialize` value and gives its [`Snapshot`]. The recorder is a writer like ROD's own, but
//! it builds a tree in place of text.

use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

use super::snapshot::{Kind, Snapshot};
use crate::common::key::{KeyKind, key_bytes};
use crate::common::limits::DEFAULT_MAX_DEPTH;
use crate::common::number::{Float, Notation, push_any_float, push_numeral};
use crate::common::ser::{Document, Emit, MapKind};
use crate::common::shapes::Known;
use crate::error::Result;
use crate::rod::syntax::check_annotation;
use crate::rod::syntax::number::NON_FINITE;
use crate::rod::{Value, from_str};

/// Records what `value` serializes as, with all hashes filled in.
pub fn snapshot<T: Serialize + ?Sized>(value: &T) -> Result<Snapshot> {
    let mut document = Document::new(Recorder::default(), DEFAULT_MAX_DEPTH);
    document.write(value)?;
    Ok(document.writer.root.hashed())
}

#[derive(Default)]
struct Recorder {
    root: Snapshot,
    /// The containers that have begun and not yet ended, the innermost last.
    open: Vec<Snapshot>,
    /// The key and annotation of the value that comes next.
    next: Snapshot,
}

impl Recorder {
    /// Adds a finished value to the innermost open container, or makes it the root.
    fn add(&mut self, value: Snapshot) {
        match self.open.last_mut() {
            Some(parent) => parent.items.push(value),
            None => self.root = value,
        }
    }

    fn scalar(&mut self, scalar: Value) {
        let value = Snapshot { scalar, ..core::mem::take(&mut self.next) };
        self.add(value);
    }

    /// The number that `write` spells. Going through text gives the digits that ROD's writer would
    /// give.
    fn number(write: impl FnOnce(&mut String)) -> Value {
        let mut spelling = String::new();
        write(&mut spelling);
        from_str(&spelling).unwrap_or_default()
    }

    fn begin(&mut self, kind: Kind) {
        let container = Snapshot { kind, ..core::mem::take(&mut self.next) };
        self.open.push(container);
    }

    fn end(&mut self) {
        if let Some(container) = self.open.pop() {
            self.add(container);
        }
    }
}

impl Emit for Recorder {
    type Label = ();

    const HAS_BYTES: bool = true;
    const HAS_TYPED_KEYS: bool = true;
    const HAS_ANY_MAGNITUDE: bool = true;

    fn null(&mut self) {
        self.scalar(Value::Null);
    }

    fn bool(&mut self, value: bool) {
        self.scalar(value.into());
    }

    fn unsigned(&mut self, value: u64) {
        self.scalar(value.into());
    }

    fn negative(&mut self, value: i64) {
        self.scalar(value.into());
    }

    fn float(&mut self, value: impl Float) {
        self.scalar(Self::number(|out| push_any_float(out, value, NON_FINITE)));
    }

    fn numeral(&mut self, numeral: &str) {
        self.scalar(Self::number(|out| push_numeral(out, numeral, Notation::AlwaysPoint)));
    }

    fn text(&mut self, value: &str) {
        self.scalar(value.into());
    }

    fn bytes(&mut self, value: &[u8]) {
        self.scalar(Value::Blob(value.into()));
    }

    fn begin_seq(&mut self, _: Option<usize>) {
        self.begin(Kind::List);
    }

    fn mark_tuple(&mut self) {
        if let Some(array) = self.open.last_mut() {
            array.kind = Kind::Tuple;
        }
    }

    fn end_seq(&mut self) {
        self.end();
    }

    fn begin_map(&mut self, kind: MapKind) {
        self.begin(if kind == MapKind::Map { Kind::Map } else { Kind::Struct });
    }

    fn label(_: &str) {}

    fn key(&mut self, key: &str, kind: KeyKind, _: Known<()>) {
        self.next.key = Some(match kind {
            KeyKind::Text => key.into(),
            KeyKind::Bytes => Value::Blob(key_bytes(key)),
            KeyKind::Float if !NON_FINITE.contains(&key) => {
                Self::number(|out| push_numeral(out, key, Notation::AlwaysPoint))
            }
            _ => from_str(key).unwrap_or_default(),
        });
    }

    fn begin_field(&mut self, name: &'static str, _: Known<()>) -> bool {
        self.next.key = Some(name.into());
        false
    }

    fn end_map(&mut self) -> Result<()> {
        self.end();
        Ok(())
    }

    fn annotation(&mut self, text: &str) -> Result<()> {
        check_annotation(text, self.next.annotation.is_some())?;
        self.next.annotation = Some(text.into());
        Ok(())
    }

    fn finish(&mut self) -> Result<String> {
        self.root.to_text()
    }
}
