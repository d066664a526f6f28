//! Settings from a ROD file, which environment variables override, through the `config` crate.
//!
//! Try `APP_LISTEN__PORT=9000 cargo run --example layers`.

use config::{Config, ConfigError, Environment, File, FileStoredFormat, Format, Map, Value};
use serde::Deserialize;

#[derive(Clone, Debug)]
struct Rod;

impl Format for Rod {
    fn parse(
        &self,
        _: Option<&String>,
        text: &str,
    ) -> Result<Map<String, Value>, Box<dyn std::error::Error + Send + Sync>> {
        Ok(notations::rod::from_str(text)?)
    }
}

impl FileStoredFormat for Rod {
    fn file_extensions(&self) -> &'static [&'static str] {
        &["rod"]
    }
}

#[derive(Deserialize)]
struct Listen {
    host: String,
    port: u16,
}

fn load(environment: Environment) -> Result<Listen, ConfigError> {
    Config::builder()
        .add_source(File::new(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/config.rod"), Rod))
        .add_source(environment.prefix("APP").prefix_separator("_").separator("__"))
        .build()?
        .get("listen")
}

fn main() -> Result<(), ConfigError> {
    let Listen { host, port } = load(Environment::default())?;
    println!("Listening on {host}:{port}");
    Ok(())
}

#[test]
fn a_variable_overrides_the_file() {
    let variables = [("APP_LISTEN__PORT".into(), "9000".into())];
    let listen = load(Environment::default().source(Some(variables.into()))).unwrap();
    assert_eq!((&*listen.host, listen.port), ("0.0.0.0", 9000));
}
