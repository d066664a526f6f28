use std::path::Path;

use clap::ValueEnum;

use crate::failure::Failure;

/// The formats that the command knows: the library's four, and two of JSON.
#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum Syntax {
    Toon,
    Rod,
    Helml,
    Roml,
    Json,
    #[value(alias = "ndjson")]
    Jsonl,
}

impl Syntax {
    /// The format that `flag` gave, or else that of the path's extension.
    pub fn choose(given: Option<Self>, path: &Path, flag: &str) -> Result<Self, Failure> {
        let by_extension = || Self::from_str(path.extension()?.to_str()?, true).ok();
        given.or_else(by_extension).ok_or_else(|| {
            Failure::Usage(format!(
                "cannot tell the format of `{}`: pass {flag} with toon, rod, helml, roml, json or jsonl",
                path.display()
            ))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Toon => "TOON",
            Self::Rod => "ROD",
            Self::Helml => "HELML",
            Self::Roml => "ROML",
            Self::Json => "JSON",
            Self::Jsonl => "JSON Lines",
        }
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::Jsonl)
    }
}
