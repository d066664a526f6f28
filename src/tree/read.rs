//! Builds a tree from any format's [`Reader`]. It does not go through serde, so each node knows where it
//! starts in the text.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Entry, KeyPool, MapKind, Node, Number, Path, Step, Value};
use crate::common::de::{Details, Reader, Token, Want, with_span_at};
use crate::common::details::STRUCT_SPELLING;
use crate::error::Result;

impl Node {
    /// Reads the whole document. The errors are those that `from_str` gives for a type that takes any
    /// value.
    pub(crate) fn read<'de>(reader: impl Reader<'de>) -> Result<Self> {
        let mut builder = Builder { reader, pool: KeyPool::default(), path: Path::default() };
        let root = builder.document();
        root.map_err(|error| builder.reader.locate(builder.path.attach_to(error)))
    }
}

struct Builder<R> {
    reader: R,
    pool: KeyPool,
    /// The path of the value that is being read. A failure leaves it as it is.
    path: Path,
}

impl<'de, R: Reader<'de>> Builder<R> {
    fn document(&mut self) -> Result<Node> {
        self.reader.start()?;
        let root = self.node()?;
        self.reader.finish()?;
        Ok(root)
    }

    fn node(&mut self) -> Result<Node> {
        let offset = self.reader.offset();
        let (annotation, spelling) = match self.reader.take_details() {
            Some(Details { annotation, spelling }) => (annotation, spelling),
            None => (None, "".into()),
        };
        let value =
            self.value(&spelling).map_err(|error| with_span_at(&self.reader, error, offset));
        let node = Node { value: value?, span: Some(offset..offset) };
        let Some(annotation) = annotation else { return Ok(node) };
        let value = Value::Annotated(annotation.replace("\r\n", "\n").into(), Box::new(node));
        Ok(Node { value, span: Some(offset..offset) })
    }

    /// Reads the next value, whose [`Details`] have this `spelling`.
    fn value(&mut self, spelling: &str) -> Result<Value> {
        if !matches!(spelling, "" | STRUCT_SPELLING) {
            self.reader.token(Want::Skip)?;
            return Ok(Value::Number(Number::Long(in_json_syntax(spelling).into())));
        }
        Ok(match self.reader.token(Want::Any)? {
            Token::Null => Value::Null,
            Token::Bool(value) => Value::Bool(value),
            Token::Unsigned(value) => Value::Number(Number::Unsigned(value)),
            Token::Signed(value) => Value::Number(value.into()),
            Token::WideInteger(digits) => Value::Number(Number::Long(digits.into())),
            Token::Float(value) => Value::Number(Number::F64(value)),
            Token::Text(text) => Value::Text(text.as_str().into()),
            Token::Bytes(bytes) => Value::Bytes(bytes.into()),
            Token::Seq => Value::Array(self.elements()?),
            Token::Map if spelling.is_empty() => Value::Object(MapKind::Map, self.entries()?),
            Token::Map => Value::Object(MapKind::Struct, self.entries()?),
        })
    }

    fn child(&mut self, step: Step) -> Result<Node> {
        self.path.0.push(step);
        let node = self.node()?;
        self.path.0.pop();
        Ok(node)
    }

    fn elements(&mut self) -> Result<Vec<Node>> {
        self.reader.progress().depth.descend()?;
        let (mut seq, mut elements) = (self.reader.open_seq()?, Vec::new());
        while self.reader.next_element(&mut seq)? {
            elements.push(self.child(Step::Index(elements.len()))?);
        }
        self.reader.progress().depth.ascend();
        elements.shrink_to_fit();
        Ok(elements)
    }

    fn entries(&mut self) -> Result<Vec<Entry>> {
        self.reader.progress().depth.descend()?;
        let (mut map, mut entries) = (self.reader.open_map(&[])?, Vec::new());
        while self.reader.next_key(&mut map)? {
            let key = self.reader.key(&map);
            let key = self.pool.key(key.text.as_str(), key.kind);
            entries.push(Entry { node: self.child(Step::Key(key.clone()))?, key });
        }
        self.reader.progress().depth.ascend();
        entries.shrink_to_fit();
        Ok(entries)
    }
}

/// A numeral without a plus sign and leading zeros: `+007.50` gives `7.50`.
fn in_json_syntax(numeral: &str) -> String {
    let sign = if numeral.starts_with('-') { "-" } else { "" };
    let digits = numeral.trim_start_matches(['+', '-', '0']);
    let zero = if digits.starts_with(|c: char| c.is_ascii_digit()) { "" } else { "0" };
    [sign, zero, digits].concat()
}
