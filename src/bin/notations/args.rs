//! The command line, and the library options that it stands for.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use notations::{helml, rod, roml, toon};

use crate::syntax::Syntax;

pub const DEFAULT_MAX_DEPTH: usize = 128;

/// Converts, checks, compares and measures TOON, ROD, HELML, ROML, JSON and JSON Lines.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
A file's format comes from its extension, and `-` is standard input or output.
The exit status is 0, or 1 for invalid or different input, or 2 for a usage or I/O error.

Examples:
  notations convert rows.json -o rows.toon
  notations check settings.rod
  notations diff before.toon after.json
  notations stats rows.json"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Writes a document in another format
    #[command(after_help = "\
Examples:
  notations convert rows.json -o rows.toon --delimiter tab
  notations convert --from toon --to jsonl < rows.toon
  notations convert settings.rod -o settings.rod --pretty
  notations convert --reply --to json < reply.txt")]
    Convert(ConvertArgs),
    /// Prints the errors in documents, and warns of slips that read without one
    #[command(after_help = "Example:\n  notations check rows.toon settings.rod")]
    Check(CheckArgs),
    /// Gives ROD files the pretty layout in place, and keeps their comments
    #[command(after_help = "Example:\n  notations fmt --check settings.rod")]
    Fmt(FmtArgs),
    /// Prints the paths at which two documents differ in meaning
    #[command(after_help = "Example:\n  notations diff before.toon after.json")]
    Diff(DiffArgs),
    /// Prints the bytes and o200k tokens of the same data in each format
    #[command(after_help = "Example:\n  notations stats rows.json")]
    Stats(StatsArgs),
    /// Prints a TOON outline that tells a language model what to write, from a JSON Schema
    #[command(after_help = "Example:\n  notations template schema.json --instructions")]
    Template(TemplateArgs),
    /// Prints a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(notations completions bash)")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn max_depth(&self) -> usize {
        match self {
            Self::Convert(ConvertArgs { read, .. })
            | Self::Check(CheckArgs { read, .. })
            | Self::Diff(DiffArgs { read, .. })
            | Self::Stats(StatsArgs { read, .. }) => read.max_depth,
            Self::Fmt(_) | Self::Template(_) | Self::Completions { .. } => 0,
        }
    }
}

#[derive(Args)]
pub struct ConvertArgs {
    /// The input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// The output, which is replaced only once the conversion has succeeded
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
    /// The output's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true)]
    pub to: Option<Syntax>,
    /// Finds the TOON in a language model's reply, and reports each repair
    #[arg(long)]
    pub reply: bool,
    /// Fails if a repair to the reply may have lost, cut or changed data
    #[arg(long, requires = "reply")]
    pub certain: bool,
    /// Takes the reply as one that is still arriving, and converts what is final so far
    #[arg(long, requires = "reply")]
    pub partial: bool,
    #[command(flatten)]
    pub read: ReadArgs,
    #[command(flatten)]
    pub write: WriteArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Also warns of TOON's final newline
    #[arg(long)]
    pub pedantic: bool,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct FmtArgs {
    /// The files, or `-` to filter standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Only lists the files that would change, with status 1 if there are any
    #[arg(long)]
    pub check: bool,
    /// The input's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true)]
    pub from: Option<Syntax>,
    /// The most bytes of a document
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    pub max_bytes: usize,
}

#[derive(Args)]
pub struct DiffArgs {
    pub a: PathBuf,
    pub b: PathBuf,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct StatsArgs {
    #[arg(default_value = "-")]
    pub file: PathBuf,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct TemplateArgs {
    /// The JSON Schema
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Also prints the rules for filling the outline in
    #[arg(long)]
    pub instructions: bool,
    /// TOON: the version [default: 4.4]
    #[arg(long, value_parser = spec())]
    pub spec: Option<toon::Spec>,
    /// TOON: the spaces a level [default: 2]
    #[arg(long, value_name = "SPACES")]
    pub indent: Option<usize>,
    #[command(flatten)]
    pub toon: ToonArgs,
    /// The most bytes of the schema
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    pub max_bytes: usize,
}

/// A parser for a flag whose values name the variants of one of the library's enums.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |given| {
        choices
            .iter()
            .find(|(name, _)| *name == given)
            .map(|(_, value)| *value)
            .ok_or("no such value")
    })
}

fn spec() -> impl TypedValueParser<Value = toon::Spec> {
    one_of([("4.4", toon::Spec::V4_4), ("3.0", toon::Spec::V3_0), ("1.1", toon::Spec::V1_1)])
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// The input's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true)]
    pub from: Option<Syntax>,
    /// TOON: the version. It is the output's if that is TOON, and else the input's [default: 4.4]
    #[arg(long, value_parser = spec())]
    pub spec: Option<toon::Spec>,
    /// TOON: the spaces a level, for the same side as --spec [default: 2]
    #[arg(long, value_name = "SPACES")]
    pub indent: Option<usize>,
    /// TOON: tolerates wrong counts, duplicate keys and uneven indentation
    #[arg(long)]
    pub no_strict: bool,
    /// TOON: reads dotted keys as nested objects
    #[arg(long)]
    pub expand_paths: bool,
    /// ROD: takes the last of equal keys
    #[arg(long)]
    pub last_duplicate_wins: bool,
    /// HELML: the layers to read beside layer 0
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub layers: Vec<String>,
    /// The most levels of nesting
    #[arg(long, value_name = "LEVELS", default_value_t = DEFAULT_MAX_DEPTH,
        value_parser = RangedU64ValueParser::<usize>::new().range(..=100_000))]
    pub max_depth: usize,
    /// The most bytes of a document, or of one line where the conversion streams
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    pub max_bytes: usize,
}

impl ReadArgs {
    pub fn toon(&self) -> toon::ReadOptions {
        let options = toon::ReadOptions::new()
            .spec(self.spec.unwrap_or_default())
            .strict(!self.no_strict)
            .expand_paths(self.expand_paths)
            .max_depth(self.max_depth)
            .max_bytes(self.max_bytes);
        self.indent.into_iter().fold(options, toon::ReadOptions::indent)
    }

    pub fn rod(&self) -> rod::ReadOptions {
        rod::ReadOptions::new()
            .last_duplicate_wins(self.last_duplicate_wins)
            .max_depth(self.max_depth)
    }

    pub fn helml(&self) -> helml::ReadOptions {
        helml::ReadOptions::new().layers(&self.layers).max_depth(self.max_depth)
    }

    pub fn roml(&self) -> roml::ReadOptions {
        roml::ReadOptions::new().max_depth(self.max_depth)
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Writing")]
pub struct WriteArgs {
    /// JSON, ROD, HELML: the layout that is easiest to read
    #[arg(long)]
    pub pretty: bool,
    /// TOON to TOON: the input's version [default: 4.4]
    #[arg(long, value_name = "SPEC", value_parser = spec())]
    pub input_spec: Option<toon::Spec>,
    /// TOON to TOON: the input's spaces a level [default: 2]
    #[arg(long, value_name = "SPACES")]
    pub input_indent: Option<usize>,
    #[command(flatten)]
    pub toon: ToonArgs,
    /// ROD: sorts the fields of structs
    #[arg(long)]
    pub sort_fields: bool,
    /// HELML: how lines are arranged [default: lines]
    #[arg(long, value_parser = one_of([
        ("lines", helml::Layout::Lines), ("indented", helml::Layout::Indented), ("one-line", helml::Layout::OneLine),
    ]))]
    pub layout: Option<helml::Layout>,
    /// ROML: whose rules to follow [default: reference]
    #[arg(long, value_parser = one_of([("reference", roml::Dialect::Reference), ("guide", roml::Dialect::Guide)]))]
    pub dialect: Option<roml::Dialect>,
}

#[derive(Args, Default)]
pub struct ToonArgs {
    /// TOON: what separates values [default: comma]
    #[arg(long, value_parser = one_of([
        ("comma", toon::Delimiter::Comma), ("tab", toon::Delimiter::Tab), ("pipe", toon::Delimiter::Pipe),
    ]))]
    pub delimiter: Option<toon::Delimiter>,
    /// TOON 1.1: writes lengths as `[#3]`
    #[arg(long)]
    pub length_marker: bool,
    /// TOON 3.0: writes chains of one-entry objects as dotted keys
    #[arg(long)]
    pub key_folding: bool,
    /// TOON 3.0: the most segments of a folded key
    #[arg(long, value_name = "SEGMENTS")]
    pub flatten_depth: Option<usize>,
}

impl ToonArgs {
    pub fn options(&self, spec: Option<toon::Spec>, indent: Option<usize>) -> toon::WriteOptions {
        let options = toon::WriteOptions::new()
            .spec(spec.unwrap_or_default())
            .delimiter(self.delimiter.unwrap_or_default())
            .length_marker(self.length_marker)
            .key_folding(self.key_folding);
        let options = indent.into_iter().fold(options, toon::WriteOptions::indent);
        self.flatten_depth.into_iter().fold(options, toon::WriteOptions::flatten_depth)
    }
}
