//! No intermediate tree: what writing and skipping 50,000 records may allocate.
//!
//! This is a binary of its own because the counting allocator is global.

#[allow(dead_code)]
#[path = "support/codec.rs"]
mod codec;
#[path = "../src/fast_path_tests/size.rs"]
mod size;

use std::collections::{BTreeMap, HashMap};

use allocation_counter::measure;
use codec::Codec;
use serde::Serialize;
use serde::de::IgnoredAny;

const MAX_ALLOCATIONS: u64 = 300;
const MAX_HEAP_PER_BYTE: u64 = 5;

fn records() -> u32 {
    size::scaled(50_000) as u32
}

fn check_limits(value: &impl Serialize) {
    for codec in Codec::all() {
        let mut text = String::new();
        let writing = measure(|| text = codec.write(value).unwrap());
        let skipping = measure(|| _ = codec.read::<IgnoredAny>(&text).unwrap());
        for (activity, used) in [("writing", writing), ("skipping", skipping)] {
            let context = format!("{activity} {} bytes with {codec:?}: {used:?}", text.len());
            assert!(used.count_total <= MAX_ALLOCATIONS, "{context}");
            assert!(used.bytes_max <= MAX_HEAP_PER_BYTE * text.len() as u64, "{context}");
        }
    }
}

#[derive(Serialize)]
struct Reading {
    id: u32,
    station: String,
    celsius: f64,
    verified: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<Fault>,
}

#[derive(Serialize)]
struct Fault {
    code: u32,
    parts: [&'static str; 2],
}

fn reading(id: u32, has_fault: bool) -> Reading {
    Reading {
        id,
        station: format!("station {}", id % 91),
        celsius: f64::from(id % 400) / 8.0,
        verified: id % 3 == 0,
        fault: has_fault.then_some(Fault { code: id % 7, parts: ["fan", "probe"] }),
    }
}

#[test]
fn flat_table() {
    check_limits(&(0..records()).map(|id| reading(id, false)).collect::<Vec<_>>());
}

#[test]
fn nested_records() {
    #[derive(Serialize)]
    struct Day {
        extremes: BTreeMap<&'static str, Reading>,
        hourly: [Reading; 2],
    }
    let day = |id| Day {
        extremes: [("high", reading(id, false)), ("low", reading(id, id % 2 == 0))].into(),
        hourly: [reading(id, false), reading(id + 1, id % 5 == 0)],
    };
    check_limits(&(0..records()).map(day).collect::<Vec<_>>());
}

#[test]
fn table_whose_last_rows_break_its_shape() {
    check_limits(&(0..records()).map(|id| reading(id, id >= records() - 3)).collect::<Vec<_>>());
}

#[test]
fn many_small_tables_that_break_late() {
    const ROWS: u32 = 10;
    let table = |number| {
        let rows = (0..ROWS).map(|row| reading(number * ROWS + row, row == ROWS - 1));
        BTreeMap::from([("readings", rows.collect::<Vec<_>>())])
    };
    check_limits(&(0..records() / ROWS).map(table).collect::<Vec<_>>());
}

#[test]
fn many_large_maps_of_changing_size() {
    const SIZE: u32 = 130;
    let map = |number: u32| {
        (0..SIZE + number % 2).map(|id| (format!("station {id}"), id)).collect::<HashMap<_, _>>()
    };
    // The writers' memory of keys is capped, but would outweigh a smaller text.
    check_limits(&(0..records().max(25_000) / SIZE).map(map).collect::<Vec<_>>());
}

#[test]
fn rows_in_changing_key_order() {
    let row = |id| HashMap::from(["north", "east", "south", "west"].map(|side| (side, id)));
    check_limits(&(0..records()).map(row).collect::<Vec<_>>());
}

#[test]
fn records_under_keys() {
    let entry = |id| (format!("reading number {id}"), reading(id, false));
    check_limits(&(0..records()).map(entry).collect::<HashMap<_, _>>());
}

#[test]
fn a_stream_needs_no_more_heap_for_more_rows() {
    use notations::toon::stream::{self, RowWriter};

    let peaks = |rows: u32| {
        let mut text = Vec::with_capacity(rows as usize * 50);
        let writing = measure(|| {
            let mut writer = RowWriter::new(&mut text, rows as usize);
            (0..rows).for_each(|id| writer.write(&reading(id, false)).unwrap());
            writer.finish().unwrap();
        });
        let elements = measure(|| {
            let read = stream::elements::<serde_json::Value, _>(&text[..], &[]).map(Result::unwrap);
            assert_eq!(read.count(), rows as usize);
        });
        let events = measure(|| {
            assert_eq!(
                stream::events(&text[..]).map(Result::unwrap).count(),
                10 * rows as usize + 2
            )
        });
        [writing, elements, events].map(|used| used.bytes_max)
    };
    for (few, many) in peaks(1000).into_iter().zip(peaks(records())) {
        assert!(many <= few + 100 && many < 16_000, "{few} bytes grew to {many}");
    }
}

#[test]
fn items_under_a_key_need_no_more_heap_for_more_items() {
    use notations::toon::stream::ObjectWriter;

    let [few, many] = [1000, records()].map(|count| {
        let write = || {
            let mut export = ObjectWriter::new(std::io::sink());
            let mut items = export.items("readings", count as usize).unwrap();
            (0..count).for_each(|id| items.write(&reading(id, id % 3 == 0)).unwrap());
            items.finish().unwrap();
            export.finish().unwrap();
        };
        measure(write).bytes_max
    });
    assert!(many <= few + 100 && many < 16_000, "{few} bytes grew to {many}");
}

#[test]
fn saving_one_change_takes_at_most_fifty_times_the_text() {
    #[derive(Serialize, serde::Deserialize, Clone)]
    struct Host {
        name: String,
        port: u16,
        tags: Vec<String>,
    }
    let host = |id| format!("{{name: \"h{id}\", port: 80, tags: [\"a\", \"b\"]}},\n");
    let text = format!("[\n{}]", (0..records()).map(host).collect::<String>());
    let before: Vec<Host> = notations::rod::from_str(&text).unwrap();
    let mut after = before.clone();
    after[7].port = 1;
    let updating = measure(|| _ = notations::rod::update(&text, &after).unwrap());
    let patching = measure(|| _ = notations::rod::patch(&text, &before, &after).unwrap());
    for used in [updating, patching] {
        assert!(used.bytes_max <= 50 * text.len() as u64, "{used:?} for {} bytes", text.len());
    }
}
