//! The command line.

mod options;
mod unused;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use notations::toon;

use self::options::spec;
pub use self::options::{CompactArgs, DEFAULT_MAX_DEPTH, ReadArgs, ToonArgs, WriteArgs};
pub use self::unused::warn_unless;
use crate::syntax::Syntax;

/// Converts, checks, compares and measures TOON, ROD, HELML, ROML, JSON and JSON Lines. It also
/// reads TOML and YAML.
#[derive(Parser)]
#[command(
    version,
    after_help = "\
A file's format comes from its extension, and `-` is standard input or output.
Unless told otherwise, standard input is JSON, and JSON and TOON convert to each other.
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
// Only the arguments of the subcommand that runs are set up, which shortens the start.
#[command(defer = true)]
pub enum Command {
    /// Writes a document in another format
    #[command(after_help = "\
Examples:
  notations convert rows.json --stats
  notations convert rows.json -o rows.toon --delimiter tab
  notations convert issues.json --compact --omit '**.*_url' --max-tokens 4000
  notations convert a.json b.json -o out/
  notations convert --from toon --to jsonl < rows.toon
  notations convert settings.yaml -o settings.rod --pretty
  notations convert settings.rod -o settings.rod --pretty
  notations convert --reply --schema tool.json --to json < reply.txt")]
    Convert(ConvertArgs),
    /// Prints the errors in documents, and warns of slips that read without one
    #[command(after_help = "\
Examples:
  notations check rows.toon settings.rod
  notations check settings.yaml --schema schema.json")]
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
    /// Prints a grammar that lets a language model write only TOON that fits a JSON Schema
    #[command(after_help = "\
What the grammar does not enforce is listed on standard error.

Examples:
  notations grammar schema.json > reply.gbnf
  notations grammar schema.json --syntax lark > reply.lark
  notations grammar schema.json --instructions > prompt.txt")]
    Grammar(GrammarArgs),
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
            Self::Fmt(_) | Self::Template(_) | Self::Grammar(_) | Self::Completions { .. } => {
                DEFAULT_MAX_DEPTH
            }
        }
    }
}

#[derive(Args)]
pub struct ConvertArgs {
    /// The input, or several if the output is a folder
    #[arg(default_value = "-", value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The output, which is replaced only once the conversion has succeeded. A folder gets a file
    /// for each input
    #[arg(short, long, value_name = "PATH", default_value = "-")]
    pub output: PathBuf,
    /// The output's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true, value_parser = Syntax::writable())]
    pub to: Option<Syntax>,
    /// Writes TOON, from JSON unless the input is named as something else
    #[arg(short, long, conflicts_with = "decode")]
    pub encode: bool,
    /// Reads TOON, and writes JSON unless the output is named as something else
    #[arg(short, long)]
    pub decode: bool,
    /// Prints the o200k tokens of the input, the output and compact JSON on standard error
    #[arg(long)]
    pub stats: bool,
    /// Finds the TOON in a language model's reply, and reports each repair
    #[arg(long)]
    pub reply: bool,
    /// Fails if a repair to the reply may have lost, cut or changed data
    #[arg(long, requires = "reply")]
    pub certain: bool,
    /// Takes the reply as one that is still arriving, and converts what is final so far
    #[arg(long, requires = "reply")]
    pub partial: bool,
    /// Reads with the types of this JSON Schema, and fails if the input breaks its rules. A reply may
    /// then be JSON too
    #[arg(long, value_name = "FILE")]
    pub schema: Option<PathBuf>,
    #[command(flatten)]
    pub read: ReadArgs,
    #[command(flatten)]
    pub write: WriteArgs,
    #[command(flatten)]
    pub compact: CompactArgs,
}

#[derive(Args)]
pub struct CheckArgs {
    /// The files, or folders to search for files of a known format
    #[arg(required = true, value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Also warns of TOON's final newline, and of a YAML number such as `3.10`
    #[arg(long)]
    pub pedantic: bool,
    /// Also checks each document against this JSON Schema, which may be in any format
    #[arg(long, value_name = "FILE")]
    pub schema: Option<PathBuf>,
    #[command(flatten)]
    pub read: ReadArgs,
}

#[derive(Args)]
pub struct FmtArgs {
    /// The files, folders to search for ROD files, or `-` to filter standard input
    #[arg(required = true, value_name = "PATH")]
    pub files: Vec<PathBuf>,
    /// Only lists the files that would change, with status 1 if there are any
    #[arg(long)]
    pub check: bool,
    /// Keeps a container without comments on one line, if that line has at most so many columns
    #[arg(long, value_name = "COLUMNS")]
    pub width: Option<usize>,
    /// Indents with so many spaces instead of a tab
    #[arg(long, value_name = "SPACES")]
    pub indent: Option<usize>,
    /// The input's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true, value_parser = Syntax::readable())]
    pub from: Option<Syntax>,
    /// The most bytes of a document
    #[arg(long, value_name = "BYTES", default_value_t = 1 << 30)]
    pub max_bytes: usize,
}

#[derive(Args)]
pub struct DiffArgs {
    /// If one side is `-`, --from is the format of that side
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
    /// Also prints the rules for filling the outline in
    #[arg(long)]
    pub instructions: bool,
    #[command(flatten)]
    pub schema: SchemaArgs,
}

#[derive(Args)]
pub struct GrammarArgs {
    /// The notation of the grammar
    #[arg(long, value_enum, ignore_case = true, default_value_t = GrammarSyntax::Gbnf)]
    pub syntax: GrammarSyntax,
    /// Also admits strings without quotes, where they read back the same
    #[arg(long)]
    pub bare_strings: bool,
    /// Prints the prompt that fits the grammar, in place of the grammar
    #[arg(long)]
    pub instructions: bool,
    /// The most levels of a recursive schema [default: 16]
    #[arg(long, value_name = "LEVELS", value_parser = clap::value_parser!(u8).range(1..=128))]
    pub recursion: Option<u8>,
    #[command(flatten)]
    pub schema: SchemaArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GrammarSyntax {
    /// For llama.cpp and XGrammar
    Gbnf,
    /// For llguidance
    Lark,
}

// What `template` and `grammar` share. A doc comment here would replace their summaries in `--help`.
#[derive(Args)]
pub struct SchemaArgs {
    /// The JSON Schema, or a tool definition that has one, in any format
    #[arg(default_value = "-", value_name = "SCHEMA")]
    pub file: PathBuf,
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
