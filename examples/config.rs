//! The life of a settings file: a first file, a warning of a typo, a change, a broken rule, and an upgrade.

use std::fs;

use notations::SchemaReader;
use notations::rod::{self, SettingsFile};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Settings for a small web service.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
struct Config {
    /// The port to listen on.
    #[schemars(range(min = 1))]
    port: u16,
    /// Whether to encrypt connections.
    tls: bool,
    /// How much to log.
    log: Level,
    /// The least and the most workers.
    workers: (u8, u8),
    /// The proxy for outgoing requests.
    #[serde(skip_serializing_if = "Option::is_none")]
    proxy: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
enum Level {
    Info,
    Warn,
}

impl Default for Config {
    fn default() -> Self {
        Self { port: 8080, tls: false, log: Level::Warn, workers: (1, 4), proxy: None }
    }
}

fn main() -> notations::Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("service/config.rod");

    let first_text = || rod::WriteOptions::new().width(80).to_string_commented(&Config::default());
    SettingsFile::<Config>::open_or_create(&path, first_text)?;
    let first = fs::read_to_string(&path)?;
    println!("1. The first file:\n\n{first}\n");

    // Its owner edits it, and mistypes a key.
    fs::write(
        &path,
        first.replace("tls: false,", "tsl: true,").replace("8080,", "8080, # For now."),
    )?;
    let mut file = SettingsFile::<Config>::open(&path)?;
    println!("2. Loading the edited file warns:\n");
    for warning in file.warnings() {
        println!("{warning}\n");
    }

    file.edit(|config| {
        config.port = 443;
        config.log = Level::Info;
    })?;
    let saved = fs::read_to_string(&path)?;
    println!("3. Saved with another port and level. All else stays:\n\n{saved}\n");

    // Its owner sets a port that fits a `u16`, but is out of the range.
    fs::write(&path, saved.replace("443", "0"))?;
    if let Err(error) = SchemaReader::<Config>::new()?.read_file(&path) {
        println!("4. A `SchemaReader` checks the rules too:\n\n{error}\n");
    }

    let upgraded = rod::add_missing::<Config>("{\n\tport: 80, # From version 1.\n\ttls: true,\n}")?;
    println!("5. An old file, with the settings that it lacked:\n\n{upgraded}");
    Ok(())
}
