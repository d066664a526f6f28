//! Times each format beside `serde_json` and prints the ratios.
//!
//! `NOTATIONS_DATA` names a folder of JSON documents, which join the typed workloads as
//! `serde_json::Value`. Arguments select workloads by name.

mod allocator;
#[path = "../../tests/support/meaning.rs"]
mod meaning;
mod median;
mod workloads;

use std::hint::black_box;
use std::time::Instant;

use median::median;
use notations::{helml, rod, roml, toon};
use serde::Serialize;
use serde::de::DeserializeOwned;

type Failure = Box<dyn std::error::Error>;

struct Contestant<T> {
    name: &'static str,
    write: fn(&T) -> Result<String, Failure>,
    read: fn(&str) -> Result<T, Failure>,
}

macro_rules! contestants {
    ($($module:ident),*) => {
        vec![$(Contestant {
            name: stringify!($module),
            write: |value| Ok($module::to_string(value)?),
            read: |text| Ok($module::from_str(text)?),
        }),*]
    };
}

/// The first one is the baseline.
fn contestants<T: Serialize + DeserializeOwned>() -> Vec<Contestant<T>> {
    contestants![serde_json, toon, rod, helml, roml, serde_toon, sonic_rs]
}

fn csv<T: Serialize + DeserializeOwned>() -> Contestant<Vec<T>> {
    Contestant {
        name: "csv",
        write: |rows| {
            let mut writer = csv::Writer::from_writer(Vec::new());
            rows.iter().try_for_each(|row| writer.serialize(row))?;
            Ok(String::from_utf8(writer.into_inner()?)?)
        },
        read: |text| {
            Ok(csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?)
        },
    }
}

/// The times on one workload. Each pair has the figure for writing, then that for reading.
struct Race {
    baseline_seconds: [f64; 2],
    /// Each contestant's time as a multiple of the baseline's, if the value round-trips.
    ratios: Vec<(&'static str, Option<[f64; 2]>)>,
}

fn race<T>(value: &T, contestants: &[Contestant<T>], same: fn(&T, &T) -> bool) -> Race {
    let checked_text = |contestant: &Contestant<T>| {
        let text = (contestant.write)(value).ok()?;
        (contestant.read)(&text).is_ok_and(|read| same(&read, value)).then_some(text)
    };
    let (baseline, others) = contestants.split_first().expect("there is a baseline");
    let json = checked_text(baseline).expect("the baseline round-trips");
    let repeats = 1 + 200_000 / json.len();
    let write = |contestant: &Contestant<T>| time(repeats, || (contestant.write)(black_box(value)));
    let read = |contestant: &Contestant<T>, text: &str| {
        time(repeats, || (contestant.read)(black_box(text)))
    };
    let ratios = |contestant: &Contestant<T>| {
        let text = checked_text(contestant)?;
        Some([
            median(|| write(contestant) / write(baseline)),
            median(|| read(contestant, &text) / read(baseline, &json)),
        ])
    };
    Race {
        baseline_seconds: [median(|| write(baseline)), median(|| read(baseline, &json))],
        ratios: others.iter().map(|contestant| (contestant.name, ratios(contestant))).collect(),
    }
}

/// Seconds a run. The last result is dropped after the clock stops.
fn time<T>(repeats: usize, run: impl Fn() -> T) -> f64 {
    allocator::settle();
    let start = Instant::now();
    (1..repeats).for_each(|_| drop(black_box(run())));
    let _last = black_box(run());
    start.elapsed().as_secs_f64() / repeats as f64
}

fn print_table(results: &[(String, Race)], direction: usize) {
    let names: Vec<_> = contestants::<()>().iter().skip(1).map(|c| c.name).chain(["csv"]).collect();
    let ratio = |race: &Race, name| {
        let (_, ratios) = race.ratios.iter().find(|(contestant, _)| *contestant == name)?;
        Some(ratios.map(|ratios| ratios[direction]))
    };
    let cell = |ratio: Option<Option<f64>>| match ratio {
        Some(Some(ratio)) => format!(" {ratio:>10.2} |"),
        Some(None) => format!(" {:>10} |", "fails"),
        None => format!(" {:>10} |", ""),
    };
    let header: String = names.iter().map(|name| format!(" {name:>10} |")).collect();
    println!("\n| {:<14} | serde_json µs |{header}", ["write", "read"][direction]);
    println!("|---|{}", "---:|".repeat(names.len() + 1));
    for (workload, race) in results {
        let cells: String = names.iter().map(|&name| cell(ratio(race, name))).collect();
        let micros = race.baseline_seconds[direction] * 1e6;
        println!("| {workload:<14} | {micros:>13.1} |{cells}");
    }
    let mean = |&name| {
        let ratios: Vec<_> = results
            .iter()
            .filter(|(workload, _)| workload != workloads::OUTSIDE_MEAN)
            .map(|(_, race)| ratio(race, name))
            .collect::<Option<_>>()?;
        let logs: Vec<f64> = ratios.into_iter().flatten().map(f64::ln).collect();
        Some(Some((logs.iter().sum::<f64>() / logs.len() as f64).exp()))
    };
    println!(
        "| geometric mean | {:>13} |{}",
        "",
        names.iter().map(mean).map(cell).collect::<String>()
    );
}

fn main() {
    let filters: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    // glibc maps large blocks afresh until it has freed one. Without this, page faults would be
    // timed for whichever workloads come first.
    drop(black_box(Vec::<u8>::with_capacity(30 << 20)));
    let is_wanted =
        |name: &str| filters.is_empty() || filters.iter().any(|filter| name.contains(filter));
    let mut results = Vec::new();
    let mut run = |name: &str, race: &dyn Fn() -> Race| {
        if is_wanted(name) {
            results.push((name.to_owned(), race()));
        }
    };
    run("table", &|| {
        let with_csv: Vec<_> = contestants().into_iter().chain([csv()]).collect();
        race(&workloads::table(), &with_csv, PartialEq::eq)
    });
    run("orders", &|| race(&workloads::orders(), &contestants(), PartialEq::eq));
    run("events", &|| race(&workloads::events(), &contestants(), PartialEq::eq));
    run("config", &|| race(&workloads::config(), &contestants(), PartialEq::eq));
    run("wrapped", &|| race(&workloads::wrapped(), &contestants(), PartialEq::eq));
    for (name, value) in workloads::documents(is_wanted) {
        run(&name, &|| race(&value, &contestants(), meaning::same_meaning));
    }
    println!("Time as a multiple of serde_json's; lower is faster.");
    print_table(&results, 0);
    print_table(&results, 1);
}
