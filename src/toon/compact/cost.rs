//! Estimates how many tokens a form takes, without a tokenizer's vocabulary.
//!
//! Every form of a value writes its keys and scalars once, so those are left out. A cost is the
//! punctuation and the nulls that a form adds, less the keys and values that a table does not repeat. So it
//! can be negative.

use crate::tree::{Node, Number, Value};

/// In half tokens, since a mark often shares a token with its neighbour.
pub type Cost = i64;

const TOKEN: Cost = 2;

/// The indentation and the line break of one line.
pub const LINE: Cost = 2 * TOKEN;
/// The line of `key: value`, with its colon.
pub const FIELD: Cost = LINE + TOKEN;
/// The hyphen of a list's item.
pub const HYPHEN: Cost = TOKEN;
/// The `[3]` of an array's header.
pub const HEADER: Cost = 2 * TOKEN;
/// The delimiter before a cell, a column's name or an inline element.
pub const DELIMITER: Cost = 1;
/// A cell that fills in for a missing field.
pub const NULL_CELL: Cost = TOKEN;
/// A pair of brackets or braces.
pub const BRACKETS: Cost = TOKEN;
/// The colon and comma of an inline entry.
pub const INLINE_ENTRY: Cost = TOKEN + DELIMITER;
/// The quotes around an inline value.
pub const QUOTES: Cost = TOKEN;

/// The cost of a key or string: a token for each run of letters, of up to three digits and of up to three
/// marks. A space belongs to what follows it.
pub fn of_text(text: &str) -> Cost {
    #[derive(Clone, Copy, PartialEq)]
    enum Class {
        Letter,
        Digit,
        Mark,
        Space,
    }
    let (mut tokens, mut run, mut length) = (0, Class::Space, 0);
    for byte in text.bytes() {
        let class = match byte {
            b'0'..=b'9' => Class::Digit,
            b'a'..=b'z' | b'A'..=b'Z' | 0x80.. => Class::Letter,
            // A single underscore mostly shares a token with the next word.
            b' ' | b'_' => Class::Space,
            _ => Class::Mark,
        };
        if class != run || (class != Class::Letter && length == 3) {
            tokens += Cost::from(class != Class::Space);
            (run, length) = (class, 0);
        }
        length += 1;
    }
    tokens.max(1) * TOKEN
}

/// The cost of a value as an inline value, with its keys and scalars.
pub fn of_whole(node: &Node) -> Cost {
    let of_integer =
        |magnitude: u64| Cost::from(magnitude.checked_ilog10().unwrap_or(0) / 3 + 1) * TOKEN;
    match &node.value {
        Value::Text(text) => of_text(text),
        Value::Number(Number::Unsigned(value)) => of_integer(*value),
        Value::Number(Number::Negative(value)) => of_integer(value.unsigned_abs()),
        Value::Number(Number::F32(value)) => of_text(ryu::Buffer::new().format(*value)),
        Value::Number(Number::F64(value)) => of_text(ryu::Buffer::new().format(*value)),
        Value::Number(Number::Long(numeral)) => of_text(numeral),
        Value::Array(elements) => {
            BRACKETS + elements.iter().map(|element| DELIMITER + of_whole(element)).sum::<Cost>()
        }
        Value::Object(_, entries) => {
            let entries =
                entries.iter().map(|entry| of_text(&entry.key.text) + of_whole(&entry.node));
            BRACKETS + entries.map(|entry| INLINE_ENTRY + entry).sum::<Cost>()
        }
        _ => TOKEN,
    }
}
