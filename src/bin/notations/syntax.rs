//! The formats that the command knows, and how a flag or a file's extension chooses one.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::report::failure::Failure;

/// The formats that the command knows: the library's four, two of JSON, and two that it only reads.
#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub enum Syntax {
    Toon,
    Rod,
    Helml,
    Roml,
    Json,
    #[value(alias = "ndjson")]
    Jsonl,
    Toml,
    #[value(alias = "yml")]
    Yaml,
}

// The values of the second argument of clap's `ValueEnum::from_str`.
const IGNORE_CASE: bool = true;
const MATCH_CASE: bool = false;

const CSV_NAMES: [&str; 2] = ["csv", "tsv"];
const NO_CSV: &str =
    "CSV is not supported, because its cells have no types: convert it to JSON Lines first";

/// Whether a path stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

impl Syntax {
    /// The parser of `--from`.
    pub fn readable() -> impl TypedValueParser<Value = Self> {
        Self::parser(|_| true)
    }

    /// The parser of `--to`.
    pub fn writable() -> impl TypedValueParser<Value = Self> {
        Self::parser(|syntax| !matches!(syntax, Self::Toml | Self::Yaml))
    }

    /// A parser whose help lists the formats that pass `is_listed`. It also accepts the other formats, and
    /// recognizes `csv` and `tsv`, so that each can be refused with a message of its own.
    fn parser(is_listed: fn(Self) -> bool) -> impl TypedValueParser<Value = Self> {
        let name = |&syntax: &Self| Some(syntax.to_possible_value()?.hide(!is_listed(syntax)));
        let names = Self::value_variants().iter().filter_map(name);
        PossibleValuesParser::new(
            names.chain(CSV_NAMES.map(|csv| PossibleValue::new(csv).hide(true))),
        )
        .try_map(|name| Self::from_str(&name, IGNORE_CASE).map_err(|_| NO_CSV))
    }

    /// The format that a path's extension names.
    pub fn of_path(path: &Path) -> Result<Option<Self>, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if CSV_NAMES.contains(&&*extension) {
            return Err(Failure::Usage(format!("`{}`: {NO_CSV}", path.display())));
        }
        Ok(Self::from_str(&extension, MATCH_CASE).ok())
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Toon => "TOON",
            Self::Rod => "ROD",
            Self::Helml => "HELML",
            Self::Roml => "ROML",
            Self::Json => "JSON",
            Self::Jsonl => "JSON Lines",
            Self::Toml => "TOML",
            Self::Yaml => "YAML",
        }
    }

    /// The extension of its files, which is also its name in `--from` and `--to`.
    pub fn extension(self) -> String {
        self.to_possible_value().unwrap_or_default().get_name().into()
    }

    /// The flag that chooses this format for an input, such as `--from toon`.
    pub fn flag(self) -> String {
        format!("--from {}", self.extension())
    }

    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::Jsonl)
    }
}

/// An input's format, and how it came to be chosen.
#[derive(Clone, Copy)]
pub struct Choice {
    pub syntax: Syntax,
    /// Whether the format is only a default, which neither `--from` nor an extension has named.
    pub is_assumed: bool,
}

impl Choice {
    pub fn named(syntax: Syntax) -> Self {
        Self { syntax, is_assumed: false }
    }

    pub fn assumed(syntax: Syntax) -> Self {
        Self { syntax, is_assumed: true }
    }

    /// The format that `--from` gave, or else that of the extension. Standard input is JSON.
    pub fn of_input(from: Option<Syntax>, path: &Path) -> Result<Self, Failure> {
        match from.map_or_else(|| Syntax::of_path(path), |from| Ok(Some(from)))? {
            Some(syntax) => Ok(Self::named(syntax)),
            None if is_standard(path) => Ok(Self::assumed(Syntax::Json)),
            None => Err(Failure::Usage(format!(
                "cannot tell the format of `{}`: pass --from with toon, rod, helml, roml, json, jsonl, toml or yaml",
                path.display()
            ))),
        }
    }
}
