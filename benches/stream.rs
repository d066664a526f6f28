//! Writes five million rows to a file and reads them back, and then five million mixed items under a
//! key. It prints the peak heap of each pass.

use std::fs::File;
use std::io::{BufReader, BufWriter, Seek};
use std::time::Instant;

use notations::Result;
use notations::toon::stream::{self, ObjectWriter, RowWriter};
use serde::{Deserialize, Serialize};

const ROWS: usize = 5_000_000;
const MAX_HEAP: u64 = 1_000_000;

#[derive(Serialize, Deserialize, PartialEq, Debug)]
struct Row {
    id: usize,
    station: String,
    celsius: f64,
    verified: bool,
}

fn row(id: usize) -> Row {
    Row {
        id,
        station: format!("station {}", id % 91),
        celsius: (id % 400) as f64 / 8.0,
        verified: id % 3 == 0,
    }
}

#[derive(Serialize, Deserialize, PartialEq, Debug)]
enum Item {
    Gap,
    Reading(Row),
    Series(Vec<usize>),
    Batch { note: String, rows: Vec<Row> },
}

fn item(id: usize) -> Item {
    match id % 4 {
        0 => Item::Gap,
        1 => Item::Reading(row(id)),
        2 => Item::Series((0..id % 7).collect::<Vec<_>>()),
        _ => Item::Batch { note: format!("batch {id}"), rows: vec![row(id), row(id + 1)] },
    }
}

fn pass(name: &str, mut file: &File, run: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    file.rewind()?;
    let start = Instant::now();
    let mut outcome = Ok(());
    let peak = allocation_counter::measure(|| outcome = run(file)).bytes_max;
    println!("{name:<14} {:>5.2} s, peak heap {peak} bytes", start.elapsed().as_secs_f64());
    assert!(peak < MAX_HEAP);
    outcome
}

fn main() -> Result<()> {
    table()?;
    export()
}

fn table() -> Result<()> {
    let file = tempfile::tempfile()?;
    pass("RowWriter", &file, |file| {
        let mut writer = RowWriter::new(BufWriter::new(file), ROWS);
        (0..ROWS).try_for_each(|id| writer.write(&row(id)))?;
        writer.finish().map(drop)
    })?;
    pass("elements", &file, |file| {
        let mut rows = stream::elements::<Row, _>(BufReader::new(file), &[]);
        for id in 0..ROWS {
            assert_eq!(rows.next().transpose()?, Some(row(id)));
        }
        rows.try_for_each(|extra| extra.map(drop))
    })?;
    pass("events", &file, |file| {
        stream::events(BufReader::new(file)).try_for_each(|event| event.map(drop))
    })?;
    println!("{ROWS} rows, {} bytes", file.metadata()?.len());
    Ok(())
}

fn export() -> Result<()> {
    let file = tempfile::tempfile()?;
    pass("ObjectWriter", &file, |file| {
        let mut export = ObjectWriter::new(BufWriter::new(file));
        export.field("source", "coast stations")?;
        let mut items = export.items("items", ROWS)?;
        (0..ROWS).try_for_each(|id| items.write(&item(id)))?;
        items.finish()?;
        export.finish().map(drop)
    })?;
    pass("elements", &file, |file| {
        let mut items = stream::elements::<Item, _>(BufReader::new(file), &["items"]);
        for id in 0..ROWS {
            assert_eq!(items.next().transpose()?, Some(item(id)));
        }
        items.try_for_each(|extra| extra.map(drop))
    })?;
    println!("{ROWS} items, {} bytes", file.metadata()?.len());
    Ok(())
}
