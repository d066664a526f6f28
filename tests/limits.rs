//! Input that is made to exhaust the stack, the heap or the clock.
//!
//! This is a binary of its own because the counting allocator is global, and so that `.ci/run` can
//! cap its memory and processor time.

#[path = "support/codec.rs"]
#[macro_use]
mod codec;
#[path = "support/shapes.rs"]
mod shapes;
#[path = "../src/fast_path_tests/size.rs"]
mod size;

use std::io;

use allocation_counter::measure;
use codec::Codec;
use notations::{Error, ErrorKind, Format, rod, toon};
use serde::de::IgnoredAny;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Value, json};
use size::scaled;

/// So many containers inside each other, with an empty array innermost.
#[derive(Clone, Copy)]
enum Nested {
    Arrays(usize),
    Objects(usize),
}

impl Serialize for Nested {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Arrays(1) | Self::Objects(1) => serializer.collect_seq([0; 0]),
            Self::Arrays(depth) => serializer.collect_seq([Self::Arrays(depth - 1)]),
            Self::Objects(depth) => serializer.collect_map([("k", Self::Objects(depth - 1))]),
        }
    }
}

#[test]
fn depth_128_works_on_a_2_mb_stack() {
    let check = || {
        for codec in Codec::all() {
            for nested in [Nested::Arrays(128), Nested::Objects(128)] {
                let value: Value = codec.read(&codec.write(&nested).unwrap()).unwrap();
                assert_eq!(value, serde_json::to_value(nested).unwrap());
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn depth_129_is_an_error_in_writing_reading_and_skipping() {
    #[derive(Deserialize, Debug)]
    struct NoFields {}
    for codec in Codec::all() {
        for nested in [Nested::Arrays(129), Nested::Objects(129)] {
            assert_eq!(codec.write(&nested).unwrap_err().kind(), ErrorKind::DepthLimit);
            let text =
                with_options!(codec.clone(), |write, _| write.max_depth(129).to_string(&nested));
            let text = text.unwrap();
            assert_eq!(codec.read::<Value>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            assert_eq!(codec.read::<IgnoredAny>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
            if matches!(nested, Nested::Objects(_)) {
                assert_eq!(
                    codec.read::<NoFields>(&text).unwrap_err().kind(),
                    ErrorKind::DepthLimit
                );
            }
            with_options!(codec.clone(), |_, read| read.max_depth(129).from_str::<Value>(&text))
                .unwrap();
        }
    }
}

#[test]
fn max_bytes_bounds_a_reader() {
    for codec in Codec::defaults() {
        let text = codec.write(&[1, 4]).unwrap();
        let read = |reader: &mut dyn io::Read| {
            with_options!(codec.clone(), |_, read| read
                .max_bytes(text.len())
                .from_reader::<_, Value>(reader))
        };
        assert!(read(&mut text.as_bytes()).is_ok());
        assert_eq!(read(&mut io::repeat(b' ')).unwrap_err().kind(), ErrorKind::SizeLimit);
    }
}

/// The kind of error that `read` gives within so many bytes of heap.
#[track_caller]
fn refusal<T>(max_heap: usize, read: impl FnOnce() -> Result<T, Error>) -> ErrorKind {
    let mut kind = None;
    let used = measure(|| kind = read().err().map(|error| error.kind())).bytes_max;
    assert!(used <= max_heap as u64, "{used} bytes");
    kind.expect("an error")
}

/// What each way of reading TOON says to a text, within so many bytes of heap.
#[track_caller]
fn toon_refusals(max_heap: usize, text: &str) -> [ErrorKind; 4] {
    let events = || toon::stream::events(text.as_bytes()).try_for_each(|event| event.map(drop));
    [
        refusal(max_heap, || toon::from_str::<Vec<Value>>(text)),
        refusal(max_heap, || toon::from_str::<IgnoredAny>(text)),
        refusal(max_heap, events),
        refusal(max_heap, || toon::validate(text).errors.into_iter().next().map_or(Ok(()), Err)),
    ]
}

#[test]
fn two_hundred_thousand_levels() {
    let levels = scaled(200_000);
    let nest = |open: &str, close: &str| format!("{}{}", open.repeat(levels), close.repeat(levels));
    let groups = format!("[1]{}:\n  1", nest("{a", "}"));
    for (format, text) in [
        (Format::Toon, groups.clone()),
        (Format::Rod, nest("[", "]")),
        (Format::Rod, nest("<note> {a: (1: ", ")}")),
        (Format::Helml, nest("a:>>\n", "<<\n")),
        (Format::Roml, format!("~ROML~\n{}", nest("a{\n", "}\n"))),
    ] {
        let max_heap = 100 * text.len();
        let kinds = [
            refusal(max_heap, || format.from_str::<rod::Value>(&text)),
            refusal(max_heap, || format.from_str::<IgnoredAny>(&text)),
            refusal(1 << 20, || format.to_string(&Nested::Arrays(levels))),
            refusal(1 << 20, || format.to_string(&Nested::Objects(levels))),
        ];
        assert_eq!(kinds, [ErrorKind::DepthLimit; 4], "{format}");
    }

    let max_heap = 100 * groups.len();
    assert_eq!(toon_refusals(max_heap, &groups), [ErrorKind::DepthLimit; 4]);
    let path = format!("{}a: 1", "a.".repeat(levels));
    let expanding = toon::ReadOptions::new().expand_paths(true);
    let skimming = rod::ReadOptions::new().last_duplicate_wins(true);
    let kinds = [
        refusal(max_heap, || toon::from_reply::<Value>(&groups)),
        refusal(max_heap, || expanding.from_str::<Value>(&path)),
        refusal(max_heap, || skimming.from_str::<Value>(&nest("{a:", "}"))),
    ];
    assert_eq!(kinds, [ErrorKind::DepthLimit; 3]);
}

#[test]
fn a_declared_count_allocates_nothing() {
    for count in ["4000000000", "18446744073709551615", &"9".repeat(100)] {
        for rest in [": 1,2", ":\n  - 1", "{a}:\n  1", ":"] {
            let [modest, huge] = ["3", count].map(|count| {
                let text = format!("[{count}]{rest}");
                let check = || {
                    assert_eq!(
                        toon_refusals(20_000, &text),
                        [ErrorKind::CountMismatch; 4],
                        "{text}"
                    )
                };
                measure(check).bytes_total
            });
            // The digits are copied into messages and line buffers. Their value must cost nothing.
            assert!(
                huge <= modest + 40 * count.len() as u64,
                "[{count}]{rest}: {modest} grew to {huge}"
            );
        }
    }
}

#[test]
fn a_length_hint_allocates_nothing() {
    struct Hinted(usize);
    impl Serialize for Hinted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut elements = serializer.serialize_seq(Some(self.0))?;
            elements.serialize_element(&4)?;
            elements.end()
        }
    }
    for codec in Codec::all() {
        let expected = codec.write(&[4]).unwrap();
        let [honest, huge] = [1, usize::MAX]
            .map(|hint| measure(|| assert_eq!(codec.write(&Hinted(hint)).unwrap(), expected)));
        assert!(huge.bytes_max < 20_000, "{huge:?}");
        // TOON prints the hint's digits before it knows the true length.
        assert!(
            huge.bytes_total <= honest.bytes_total + 64,
            "{codec:?}: {honest:?} grew to {huge:?}"
        );
    }
}

#[test]
fn an_endless_line_ends_a_stream() {
    let options = toon::ReadOptions::new().max_bytes(100_000);
    let endless = || io::BufReader::new(io::repeat(b'a'));
    let kinds = [
        refusal(500_000, || options.events(endless()).collect::<Result<Vec<_>, _>>()),
        refusal(500_000, || {
            options.elements::<u8, _>(endless(), &[]).collect::<Result<Vec<_>, _>>()
        }),
    ];
    assert_eq!(kinds, [ErrorKind::SizeLimit; 2]);
}

/// The value would hold 100,000 copies of a long key.
#[test]
fn a_table_that_expands_too_far_is_refused_at_its_header() {
    let rows = scaled(100_000);
    for (count, key_len) in [(rows, 50_000), (rows, 1 << 20), (1, 1 << 20)] {
        let text = format!("[{count}]{{{}}}:{}", "k".repeat(key_len), "\n  1".repeat(rows));
        let lenient = toon::ReadOptions::new().strict(false);
        let elements = || {
            toon::stream::elements::<Value, _>(text.as_bytes(), &[]).collect::<Result<Vec<_>, _>>()
        };
        let max_heap = 10 * text.len();
        assert_eq!(toon_refusals(max_heap, &text), [ErrorKind::SizeLimit; 4]);
        let kinds = [
            refusal(max_heap, || lenient.from_str::<Value>(&text)),
            refusal(max_heap, elements),
            refusal(100 * text.len(), || toon::from_reply::<Value>(&text)),
        ];
        assert_eq!(kinds, [ErrorKind::SizeLimit; 3]);
        assert_eq!(elements().unwrap_err().line(), Some(1));
    }
}

#[test]
fn long_rows_pay_for_long_column_names() {
    let row = format!("\n  {}", "x".repeat(20));
    let text = format!("[70000]{{{}}}:{}", "k".repeat(5000), row.repeat(70_000));
    toon::from_str::<IgnoredAny>(&text).unwrap();
    assert_eq!(
        toon::stream::elements::<IgnoredAny, _>(text.as_bytes(), &[]).map(Result::unwrap).count(),
        70_000
    );
}

/// Work that allocates nothing is not seen here. `.ci/run` caps the processor time for that.
#[test]
fn warnings_are_bounded_and_their_allocations_grow_linearly() {
    for (format, before, slip, after) in [
        (Format::Toon, "", "\u{200b}a: [x] \n", ""),
        (Format::Rod, "[\n", "01, #<-\n a: 1, # >\n", "]"),
        (Format::Helml, "", "a = b\n  c: x~y\n", ""),
        (Format::Helml, "", "a:  1x~", ""),
        (Format::Roml, "~ROML~\n", "a = b\n", ""),
    ] {
        let [(few, small), (many, large)] = [10_000, 100_000].map(scaled).map(|slips| {
            let text = format!("{before}{}{after}", slip.repeat(slips));
            let mut warnings = 0;
            let used = measure(|| warnings = format.validate(&text).warnings.len());
            (warnings, used)
        });
        assert!(few == many && (100..1000).contains(&many), "{format}: {few} grew to {many}");
        let is_linear = large.count_total <= MAX_GROWTH * small.count_total
            && large.bytes_total <= MAX_GROWTH * small.bytes_total;
        assert!(is_linear, "{format}: {small:?} grew to {large:?}");
    }
}

#[test]
fn a_path_beyond_the_depth_limit_is_refused_after_linear_allocations() {
    let [small, large] = [10_000, 100_000].map(scaled).map(|keys| {
        let (mut document, path) =
            ("{}".parse::<rod::Document>().unwrap(), vec!["a"; keys].join("."));
        measure(|| assert_eq!(document.set(&path, &1).unwrap_err().kind(), ErrorKind::DepthLimit))
    });
    assert!(large.bytes_total <= MAX_GROWTH * small.bytes_total, "{small:?} grew to {large:?}");
}

#[test]
fn errors_are_capped_and_the_rest_is_counted() {
    let key = "k".repeat(40);
    let deep: String = (0..100).map(|depth| format!("{}{key}:\n", " ".repeat(depth))).collect();
    let faults = scaled(20_000);
    let text =
        format!("{deep}{}[{faults}]: {}", " ".repeat(100) + "v", vec![r#""\q""#; faults].join(","));
    let mut errors = Vec::new();
    let used = measure(|| errors = toon::ReadOptions::new().indent(1).validate(&text).errors);
    assert!(used.bytes_max < 1 << 20, "{used:?}");
    let rest = format!("{} more of the kind InvalidEscape are not listed", faults - 100);
    assert_eq!((errors.len(), errors[100].message()), (101, &*rest));
}

/// Buffers grow by doubling.
const MAX_GROWTH: u64 = 2 * 10;

/// Quadratic work would break the cap on time. `cargo bench --bench growth` measures its growth.
#[test]
fn ten_times_the_input_takes_about_ten_times_the_heap() {
    for (name, shape) in shapes::SHAPES {
        let values = [5_000, 50_000].map(scaled).map(shape);
        for codec in Codec::all() {
            let [small, large] = values.each_ref().map(|value| {
                let mut text = String::new();
                let writing = measure(|| text = codec.write(value).unwrap());
                let reading = measure(|| assert_eq!(&codec.read::<Value>(&text).unwrap(), value));
                [writing.bytes_max, reading.bytes_max]
            });
            let is_linear =
                small.iter().zip(large).all(|(small, large)| large <= MAX_GROWTH * small);
            assert!(is_linear, "{name} in {codec:?}: {small:?} grew to {large:?}");
        }
    }
}

#[test]
fn ten_times_the_reply_takes_about_ten_times_the_heap() {
    for (name, reply) in shapes::REPLIES {
        let [small, large] = [10_000, 100_000].map(scaled).map(reply).map(|reply| {
            let read = || {
                for outcome in [toon::from_reply::<Value>(&reply), toon::from_partial_reply(&reply)]
                {
                    assert!(outcome.map_or(0, |reply| reply.repairs.len()) < 1000, "{name}");
                }
            };
            measure(read).bytes_max
        });
        assert!(large <= MAX_GROWTH * small, "{name}: {small} grew to {large}");
    }
}

/// `count` definitions in a ring, each with three optional fields that `refer` to the next three.
fn ring(count: usize, refer: fn(String) -> Value) -> schemars::Schema {
    let definition = |number: usize| {
        let next = |step: usize| refer(format!("#/$defs/d{}", (number + step) % count));
        (format!("d{number}"), json!({"properties": {"a": next(1), "b": next(2), "c": next(3)}}))
    };
    let definitions: Value = (0..count).map(definition).collect();
    json!({"$ref": "#/$defs/d0", "$defs": definitions}).try_into().unwrap()
}

#[test]
fn definitions_in_a_ring_share_their_rules() {
    let schema = ring(14, |target| json!({"$ref": target}));
    let mut size = 0;
    let make = || size = toon::GrammarOptions::new().grammar_of(&schema).unwrap().to_gbnf().len();
    let used = measure(make).bytes_max;
    assert!(used < 50 << 20 && size < 200_000, "{used} bytes of heap, {size} of GBNF");
}

#[test]
fn a_schema_that_multiplies_is_refused_within_100_mb() {
    let doubling = json!({"allOf": vec![json!({"anyOf": [true, true]}); 40]});
    let fields: Value = (0..5000)
        .map(|n| (format!("f{n}"), json!({"type": "string", "format": "email"})))
        .collect();
    let long_pointers = json!({"properties": {"k".repeat(100_000): {"properties": fields}}});
    let ids: Value = (0..5000).map(|n| (n.to_string(), json!({"$id": n.to_string()}))).collect();
    let long_uris = json!({"$id": "k".repeat(100_000) + "/", "$defs": ids});
    let rings = [
        ring(40, |target| json!({"$ref": target})),
        ring(17, |target| json!({"$ref": target, "maxProperties": 2})),
    ];
    let others = [doubling, long_pointers, long_uris].map(|json| json.try_into().unwrap());
    for schema in rings.into_iter().chain(others) {
        let grammar = || toon::GrammarOptions::new().grammar_of(&schema);
        assert_eq!(refusal(100 << 20, grammar), ErrorKind::SizeLimit);
        let used = measure(|| drop(toon::WriteOptions::new().template_of(&schema))).bytes_max;
        assert!(used < 100 << 20, "{used} bytes");
    }
}
