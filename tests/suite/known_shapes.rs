//! Writers and readers remember the shapes that they have met. That must never change a result.

use notations::toon;
use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde_json::Value;

use crate::codec::Codec;

/// The first three names start at one address, and differ only in length.
const LONGEST: &str = "abc";

fn names() -> [&'static str; 6] {
    [&LONGEST[..1], &LONGEST[..2], LONGEST, "x", "y", "two words"]
}

/// Every `Struct` is the same type to a writer, whatever its fields and its depth.
#[derive(Clone, Debug)]
enum Data {
    Number(u8),
    List(Vec<Data>),
    Struct(Vec<(&'static str, Data)>),
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => number.serialize(serializer),
            Self::List(items) => items.serialize(serializer),
            Self::Struct(fields) => {
                let mut output = serializer.serialize_struct("Data", fields.len())?;
                fields.iter().try_for_each(|(name, value)| output.serialize_field(name, value))?;
                output.end()
            }
        }
    }
}

struct Dice(u64);

impl Dice {
    fn below(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % sides
    }

    /// Data in which neighbours are often alike, as tables need.
    fn data(&mut self, depth: usize) -> Data {
        let (kind, length) = (self.below(6), 1 + self.below(3));
        if depth == 0 || kind == 0 {
            return Data::Number(self.below(10) as u8);
        }
        let model = self.data(depth - 1);
        if kind == 1 {
            return Data::List((0..2 * length).map(|_| self.varied(&model)).collect::<Vec<_>>());
        }
        let fields = names().into_iter().skip(self.below(4)).take(length);
        let mut value = || if kind < 4 { self.varied(&model) } else { self.data(depth - 1) };
        Data::Struct(fields.map(|name| (name, value())).collect::<Vec<_>>())
    }

    /// A copy in which a few fields are skipped, reordered or replaced.
    fn varied(&mut self, model: &Data) -> Data {
        match model {
            _ if self.below(40) == 0 => self.data(1),
            Data::Number(_) => self.data(0),
            Data::List(items) => Data::List(items.iter().map(|item| self.varied(item)).collect()),
            Data::Struct(fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|(name, value)| (*name, self.varied(value))).collect();
                match self.below(16) {
                    0 if fields.len() > 1 => drop(fields.remove(self.below(fields.len()))),
                    1 => fields.reverse(),
                    _ => {}
                }
                Data::Struct(fields)
            }
        }
    }

    /// Four values that are nearly alike, so that each finds what the one before it left behind.
    fn fields(&mut self) -> Vec<(&'static str, Data)> {
        let model = self.data(4);
        ["p", "q", "r", "s"].map(|name| (name, self.varied(&model))).into()
    }
}

#[test]
fn structs_whose_fields_change_read_back_in_every_format() {
    let mut dice = Dice(1);
    for _ in 0..200 {
        let data = Data::Struct(dice.fields());
        let expected = serde_json::to_value(&data).unwrap();
        for codec in Codec::all() {
            let text = codec.write(&data).unwrap();
            assert_eq!(codec.read::<Value>(&text).unwrap(), expected, "{codec:?}\n{text}");
        }
    }
}

#[test]
fn toon_writes_a_value_alike_whatever_came_before_it() {
    let mut dice = Dice(2);
    for _ in 0..1000 {
        let fields = dice.fields();
        let alone = |field: &(&'static str, Data)| {
            toon::to_string(&Data::Struct(vec![field.clone()])).unwrap()
        };
        let expected = fields.iter().map(alone).collect::<Vec<_>>().join("\n") + "\nend: 0";
        // The number keeps the document from being a keyed table.
        let together = Data::Struct([fields, vec![("end", Data::Number(0))]].concat());
        assert_eq!(toon::to_string(&together).unwrap(), expected);
        assert_eq!(toon::to_string(&serde_json::to_value(&together).unwrap()).unwrap(), expected);
    }
}

#[test]
fn a_header_has_the_order_of_the_first_rows_keys_at_every_depth() {
    let row = serde_json::json!({"a": {"x": 1, "y": 2}, "b": {"y": 4, "x": 3}});
    let text = toon::to_string(&serde_json::json!({"p": row, "q": row})).unwrap();
    assert_eq!(text, "[2:]{a{x,y},b{y,x}}:\n  p: 1,2,4,3\n  q: 1,2,4,3");
}

#[test]
fn a_repeated_field_is_refused_after_its_shape_is_known() {
    let row = |names: &[&'static str]| {
        Data::Struct(names.iter().map(|&name| (name, Data::Number(1))).collect::<Vec<_>>())
    };
    let [a, ab, abc, ..] = names();
    for repeated in [[a, ab, a], [a, ab, "ab"], [abc, a, abc]] {
        let rows = vec![row(&[a, ab, abc]), row(&[a, ab, abc]), row(&repeated)];
        let data = Data::Struct(vec![("rows", Data::List(rows))]);
        for codec in Codec::all() {
            assert_eq!(codec.write(&data).unwrap_err().kind(), notations::ErrorKind::DuplicateKey);
        }
    }
}

/// ROML records its first lines, and reads later ones back from the text, to restyle them at the first prime.
#[test]
fn roml_restyles_recorded_lines_as_it_does_lines_that_it_reads_back() {
    let values =
        serde_json::json!([null, true, 4, -2.5, 1e21, "", "Ada", "12", "a=b", "a long text é"]);
    for (shift, value) in
        (0..2).flat_map(|shift| values.as_array().unwrap().iter().map(move |value| (shift, value)))
    {
        // A string with an escape ends the record.
        let document = |first: &str| {
            let mut fields = serde_json::json!({"first": first});
            if shift == 1 {
                fields["second"] = 0.into();
            }
            for key in ["name", "id", "active", "price", "date", "other", "plain", "two words"] {
                fields[key] = value.clone();
            }
            fields["inline"] = serde_json::json!([value, value]);
            fields["deep"] =
                serde_json::json!([{"tags": value, "rows": [[value], [value, 7]]}, value]);
            notations::roml::to_string(&fields).unwrap()
        };
        assert_eq!(document("x\ny").replacen("\"x\\ny\"", "xy", 1), document("xy"), "{value}");
    }
}

/// After many objects whose keys never repeat, the tree of shapes is passed over for a while.
#[test]
fn keys_that_never_repeat_are_still_checked_for_duplicates() {
    let object = |number: usize| format!("  - a{number}: 1\n    b{number}: 2\n    c: 3");
    for count in [5, 9, 10, 40, 73, 74, 75, 200] {
        let items = (0..count).map(object).collect::<Vec<_>>().join("\n");
        let text = format!("[{count}]:\n{items}");
        let value: Value = toon::from_str(&text).unwrap();
        assert_eq!(toon::to_string(&value).unwrap(), text);
        for key in [format!("a{}", count - 1), "c".into()] {
            let error = toon::from_str::<Value>(&format!("{text}\n    {key}: 4")).unwrap_err();
            assert_eq!(error.kind(), notations::ErrorKind::DuplicateKey, "{count} {key}");
        }
    }
}
