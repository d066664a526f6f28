//! Prints how much longer ten times the input takes, for the shapes that tempt quadratic work.

#[allow(dead_code)]
#[path = "../tests/support/codec.rs"]
mod codec;
#[path = "../tests/support/shapes.rs"]
mod shapes;

use std::hint::black_box;
use std::time::Instant;

use codec::Codec;
use notations::{rod, toon};
use serde::de::IgnoredAny;
use serde_json::Value;

const SIZE: usize = 20_000;
const RUNS: usize = 15;

fn best_seconds<T>(run: impl Fn() -> T) -> f64 {
    best_of(RUNS, run)
}

fn best_of<T>(runs: usize, run: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(time).fold(f64::INFINITY, f64::min)
}

/// To write and to read. Reading builds nothing, so that only the format's own work counts.
fn seconds(codec: &Codec, value: &Value) -> [f64; 2] {
    let text = codec.write(value).unwrap();
    [best_seconds(|| codec.write(value)), best_seconds(|| codec.read::<IgnoredAny>(&text).unwrap())]
}

fn main() {
    println!("Time for {} scalars as a multiple of that for {SIZE}.\n", 10 * SIZE);
    println!("| write / read | TOON | ROD | HELML | ROML |\n|---|---:|---:|---:|---:|");
    for (name, shape) in shapes::SHAPES {
        let values = [SIZE, 10 * SIZE].map(shape);
        let cell = |codec| {
            let [small, large] = values.each_ref().map(|value| seconds(codec, value));
            format!(" {:.1} / {:.1} |", large[0] / small[0], large[1] / small[1])
        };
        println!("| {name} |{}", Codec::defaults().iter().map(cell).collect::<String>());
    }

    println!(
        "\n| `rod::update` | half removed | half added | all changed | `reformat` |\n|---|---:|---:|---:|---:|"
    );
    for (name, [opener, closer]) in [("an array", ["[", "]"]), ("a map", ["(", ")"])] {
        let [small, large] = [SIZE / 2, 5 * SIZE].map(|size| {
            let key = |id| if opener == "(" { format!("\"k{id}\": ") } else { String::new() };
            let text = |step, port| {
                let item = |id| format!("\t{}{{id: {id}, port: {port}}}, # Its own.\n", key(id));
                format!(
                    "{opener}\n{}{closer}",
                    (0..size).step_by(step).map(item).collect::<String>()
                )
            };
            let (whole, half, changed) = (text(1, 80), text(2, 80), text(1, 81));
            let update = |old: &str, new: &str| {
                let value: rod::Value = rod::from_str(new).unwrap();
                best_of(3, || rod::update(old, &value).unwrap())
            };
            [
                update(&whole, &half),
                update(&half, &whole),
                update(&whole, &changed),
                best_seconds(|| rod::reformat(&whole).unwrap()),
            ]
        });
        let cells =
            large.iter().zip(small).map(|(large, small)| format!(" {:.1} |", large / small));
        println!("| {name} |{}", cells.collect::<String>());
    }

    println!("\n| reply of | `from_reply` | `from_partial_reply` |\n|---|---:|---:|");
    for (name, reply) in shapes::REPLIES {
        let replies = [SIZE / 2, 5 * SIZE].map(|size| reply(size) + "\n");
        let growth = |read: fn(&str) -> bool| {
            let [small, large] = replies.each_ref().map(|reply| best_seconds(|| read(reply)));
            large / small
        };
        let whole = growth(|reply| toon::from_reply::<IgnoredAny>(reply).is_ok());
        let partial = growth(|reply| toon::from_partial_reply::<IgnoredAny>(reply).is_ok());
        println!("| {name} | {whole:.1} | {partial:.1} |");
    }
}
