//! The life of a settings file: a first file, a warning of a typo, a change, and saving it.

use std::io::Write;
use std::path::Path;

use notations::rod;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Settings for a small web service.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
struct Config {
    /// The port to listen on.
    port: u16,
    /// Whether to encrypt connections.
    tls: bool,
    /// How much to log.
    log: Level,
    /// The least and the most workers.
    workers: (u8, u8),
}

#[derive(Serialize, Deserialize, JsonSchema)]
enum Level {
    Info,
    Warn,
}

impl Default for Config {
    fn default() -> Self {
        Self { port: 8080, tls: false, log: Level::Warn, workers: (1, 4) }
    }
}

/// Replaces a file in one step, so that a crash leaves either the old text or the new one.
fn save(path: &Path, text: &str) -> std::io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(path))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("config.rod");

    let first = rod::WriteOptions::new().width(80).to_string_commented(&Config::default())?;
    save(&path, &first)?;
    println!("1. The first file:\n\n{first}\n");

    // Its owner edits it, and mistypes a key.
    save(&path, &first.replace("tls: false,", "tsl: true,").replace("8080,", "8080, # For now."))?;

    let text = std::fs::read_to_string(&path)?;
    let checked = rod::from_str_checked::<Config>(&text)?;
    println!("2. Loading the edited file warns:\n");
    for warning in &checked.warnings {
        println!("config.rod: {warning}\n");
    }

    let config = Config { port: 443, log: Level::Info, ..checked.value };
    save(&path, &rod::update(&text, &config)?)?;
    println!("3. Saved with another port and level. All else stays:\n");
    println!("{}", std::fs::read_to_string(&path)?);
    Ok(())
}
