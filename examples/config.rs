//! Loads a commented ROD file, reports a bad value, changes a setting and saves it.

use notations::{Spanned, rod};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Config {
    listen: Listen,
    timeout: f64,
}

#[derive(Serialize, Deserialize)]
struct Listen {
    host: Spanned<String>,
    port: u16,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/config.rod"))?;

    let mistyped = text.replace("8080", "80800");
    if let Err(error) = rod::from_str::<Config>(&mistyped) {
        println!("{error}\n{}\n", error.snippet(&mistyped));
    }

    let mut config: Config = rod::from_str(&text)?;
    println!("The host is set at bytes {:?}.\n", config.listen.host.span());
    config.timeout = 10.0;
    let saved = rod::update(&text, &config)?;

    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("config.rod"), &saved)?;
    println!("Saved, with its comments and the fields that `Config` does not know:\n{saved}");
    Ok(())
}
