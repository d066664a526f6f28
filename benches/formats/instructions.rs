//! Prints the instructions that each format takes for each workload, as callgrind counts them.
//!
//! Unlike times, these counts are the same in every run, so they show what a change is worth. It needs
//! `valgrind`. Arguments select formats and workloads by name. The profile of each count is left in
//! `target/tmp/instructions`, for `callgrind_annotate --threshold=100`.

mod allocator;
mod workloads;

use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use notations::{helml, rod, roml, toon};
use serde::Serialize;
use serde::de::DeserializeOwned;

const FORMATS: [&str; 4] = ["toon", "rod", "helml", "roml"];
const DIRECTIONS: [&str; 2] = ["write", "read"];

/// The first argument of the process that runs under callgrind.
const COUNT: &str = "--count";

/// Callgrind counts only inside this function, and writes a profile after each call of it.
#[inline(never)]
fn counted(work: &mut dyn FnMut()) {
    black_box(work)();
    black_box(());
}

/// Runs `work` once to warm the allocator, and once counted. Dropping the result is not counted.
fn count<T>(name: String, work: impl Fn() -> T) {
    drop(work());
    allocator::settle();
    let mut result = None;
    counted(&mut || result = Some(work()));
    println!("{name}");
}

fn count_all<T: Serialize + DeserializeOwned>(workload: &str, value: &T, formats: &[&str]) {
    macro_rules! count_each {
        ($($format:ident),*) => {$(
            let name = stringify!($format);
            if formats.contains(&name) {
                let text = $format::to_string(value).unwrap();
                count(format!("{workload}.{name}.write"), || $format::to_string(black_box(value)).unwrap());
                count(format!("{workload}.{name}.read"), || $format::from_str::<T>(black_box(&text)).unwrap());
            }
        )*};
    }
    count_each!(serde_json, toon, rod, helml, roml);
}

/// Every tenth record, which keeps the shape of a list and spares callgrind a minute.
fn tenth<T>(records: Vec<T>) -> Vec<T> {
    records.into_iter().step_by(10).collect()
}

fn count_workloads(is_wanted: impl Fn(&str) -> bool, formats: &[&str]) {
    let typed: [(&str, &dyn Fn(&str)); 5] = [
        ("table", &|name| count_all(name, &tenth(workloads::table()), formats)),
        ("orders", &|name| count_all(name, &tenth(workloads::orders()), formats)),
        ("events", &|name| count_all(name, &tenth(workloads::events()), formats)),
        ("config", &|name| count_all(name, &workloads::config(), formats)),
        ("wrapped", &|name| count_all(name, &workloads::wrapped(), formats)),
    ];
    typed.into_iter().filter(|(name, _)| is_wanted(name)).for_each(|(name, count)| count(name));
    workloads::documents(is_wanted)
        .iter()
        .for_each(|(name, value)| count_all(name, value, formats));
}

/// Runs this program under callgrind, and gives the name and the instructions of each count.
fn run_callgrind(words: &[String]) -> Vec<(String, f64)> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("instructions");
    std::fs::create_dir_all(&folder).unwrap();
    let output = Command::new("valgrind")
        .args([
            "--tool=callgrind",
            "--toggle-collect=instructions::counted",
            "--zero-before=instructions::counted",
            "--dump-after=instructions::counted",
        ])
        .arg(format!("--callgrind-out-file={}", folder.join("out").display()))
        .arg(std::env::current_exe().unwrap())
        .arg(COUNT)
        .args(words)
        .output()
        .expect("valgrind is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let total = |(name, number): (&str, usize)| {
        std::fs::rename(folder.join(format!("out.{number}")), folder.join(name)).unwrap();
        let profile = std::fs::read_to_string(folder.join(name)).unwrap();
        let total = profile.lines().find_map(|line| line.strip_prefix("totals: "));
        (name.to_owned(), total.unwrap().parse().unwrap())
    };
    String::from_utf8(output.stdout).unwrap().lines().zip(1..).map(total).collect()
}

fn print_table(counts: &[(String, f64)], formats: &[&str], direction: &str) {
    println!("\n| {direction:14} | serde_json | {} |", formats.join(" | "));
    println!("|---|---:|{}", "---:|".repeat(formats.len()));
    let (mut logs, mut rows) = (vec![0.0; formats.len()], 0.0);
    for (name, baseline) in counts {
        let Some(workload) = name.strip_suffix(&format!(".serde_json.{direction}")) else {
            continue;
        };
        print!("| {workload:14} | {baseline:10} |");
        let is_in_mean = workload != workloads::OUTSIDE_MEAN;
        for (format, log) in formats.iter().zip(&mut logs) {
            let own = format!("{workload}.{format}.{direction}");
            let ratio = counts.iter().find(|(name, _)| *name == own).unwrap().1 / baseline;
            *log += if is_in_mean { ratio.ln() } else { 0.0 };
            print!(" {ratio:.2} |");
        }
        rows += f64::from(is_in_mean);
        println!();
    }
    let means: String = logs.iter().map(|log| format!(" {:.3} |", (log / rows).exp())).collect();
    println!("| geometric mean | {:10} |{means}", "");
}

fn main() {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (formats, names): (Vec<_>, Vec<_>) =
        words.iter().map(String::as_str).partition(|word| FORMATS.contains(word));
    let formats = if formats.is_empty() { &FORMATS[..] } else { &formats };
    if std::env::args().any(|word| word == COUNT) {
        let is_wanted =
            |workload: &str| names.is_empty() || names.iter().any(|name| workload.contains(name));
        return count_workloads(is_wanted, &[&["serde_json"], formats].concat());
    }
    let counts = run_callgrind(&words);
    println!("Instructions as a multiple of serde_json's; lower is better.");
    DIRECTIONS.iter().for_each(|direction| print_table(&counts, formats, direction));
}
