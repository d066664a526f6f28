//! Reads a commented ROD file into typed settings, and shows what a typo in it looks like.

// The settings are only printed, which does not count as reading them.
#![allow(dead_code)]

use std::collections::BTreeMap;

use notations::rod::{self, Annotated};
use serde::Deserialize;

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Config {
    name: String,
    listen: Listen,
    timeout: Annotated<f64>,
    storage: Storage,
    #[serde(default)]
    log: Level,
    #[serde(default)]
    error_pages: BTreeMap<u16, String>,
}

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
struct Listen {
    host: String,
    port: u16,
    #[serde(default)]
    tls: bool,
}

#[derive(Deserialize, Debug)]
#[serde(deny_unknown_fields)]
enum Storage {
    Memory,
    Postgres {
        url: String,
        #[serde(default = "default_pool_size")]
        pool_size: u32,
    },
}

fn default_pool_size() -> u32 {
    10
}

#[derive(Deserialize, Debug, Default)]
enum Level {
    Warn,
    #[default]
    Info,
}

fn main() -> notations::Result<()> {
    let text = include_str!("config.rod");
    println!("{:#?}", rod::from_str::<Config>(text)?);

    if let Err(error) = rod::from_str::<Config>(&text.replace("port:", "prot:")) {
        println!("\nWith a typo: {error}");
    }
    Ok(())
}
