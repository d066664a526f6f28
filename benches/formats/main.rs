//! Times each format beside `serde_json` and prints the ratios.
//!
//! `NOTATIONS_DATA` names a folder of JSON documents, which join the typed workloads as
//! `serde_json::Value`. Arguments select workloads by name.

mod allocator;
#[path = "../../tests/support/meaning.rs"]
mod meaning;
mod workloads;

use std::hint::black_box;
use std::time::{Duration, Instant};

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

/// One contestant's best times on one workload, in seconds.
struct Timing {
    name: &'static str,
    /// To write and to read. There are none if the value did not round-trip.
    seconds: Option<[f64; 2]>,
}

/// Contestants take turns, so that a slow moment of the machine cannot favour one of them.
fn race<T>(value: &T, contestants: &[Contestant<T>], same: fn(&T, &T) -> bool) -> Vec<Timing> {
    const DURATION: Duration = Duration::from_secs(3);
    let checked_text = |contestant: &Contestant<T>| {
        let text = (contestant.write)(value).ok()?;
        (contestant.read)(&text).is_ok_and(|read| same(&read, value)).then_some(text)
    };
    let texts: Vec<_> = contestants.iter().map(checked_text).collect();
    let repeats = 1 + 200_000 / texts[0].as_ref().expect("the baseline round-trips").len();
    let mut best = vec![[f64::INFINITY; 2]; contestants.len()];
    let start = Instant::now();
    while start.elapsed() < DURATION {
        for ((contestant, text), [write, read]) in contestants.iter().zip(&texts).zip(&mut best) {
            let Some(text) = text else { continue };
            *write = write.min(time(repeats, || (contestant.write)(black_box(value))));
            *read = read.min(time(repeats, || (contestant.read)(black_box(text))));
        }
    }
    let timing = |(contestant, seconds): (&Contestant<T>, [f64; 2])| Timing {
        name: contestant.name,
        seconds: seconds[0].is_finite().then_some(seconds),
    };
    contestants.iter().zip(best).map(timing).collect()
}

/// Seconds a run. The last result is dropped after the clock stops.
fn time<T>(repeats: usize, run: impl Fn() -> T) -> f64 {
    allocator::settle();
    let start = Instant::now();
    (1..repeats).for_each(|_| drop(black_box(run())));
    let _last = black_box(run());
    start.elapsed().as_secs_f64() / repeats as f64
}

fn print_table(results: &[(String, Vec<Timing>)], direction: usize) {
    let names: Vec<_> = contestants::<()>().iter().skip(1).map(|c| c.name).chain(["csv"]).collect();
    let ratio = |timings: &[Timing], name| {
        let timing = timings.iter().find(|timing| timing.name == name)?;
        Some(
            timing
                .seconds
                .map(|seconds| seconds[direction] / timings[0].seconds.unwrap()[direction]),
        )
    };
    let cell = |ratio: Option<Option<f64>>| match ratio {
        Some(Some(ratio)) => format!(" {ratio:>10.2} |"),
        Some(None) => format!(" {:>10} |", "fails"),
        None => format!(" {:>10} |", ""),
    };
    let header: String = names.iter().map(|name| format!(" {name:>10} |")).collect();
    println!("\n| {:<14} | serde_json µs |{header}", ["write", "read"][direction]);
    println!("|---|{}", "---:|".repeat(names.len() + 1));
    for (workload, timings) in results {
        let cells: String = names.iter().map(|&name| cell(ratio(timings, name))).collect();
        let micros = timings[0].seconds.unwrap()[direction] * 1e6;
        println!("| {workload:<14} | {micros:>13.1} |{cells}");
    }
    let mean = |&name| {
        let ratios: Vec<_> = results
            .iter()
            .filter(|(workload, _)| workload != workloads::OUTSIDE_MEAN)
            .map(|(_, timings)| ratio(timings, name))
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
    let mut run = |name: &str, race: &dyn Fn() -> Vec<Timing>| {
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
