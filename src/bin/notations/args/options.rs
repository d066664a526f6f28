//! The flags for reading and writing, and the library options that they stand for.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use notations::{helml, rod, roml, toon};

use crate::syntax::Syntax;

pub const DEFAULT_MAX_DEPTH: usize = 128;
const DEFAULT_MAX_BYTES: usize = 1 << 30;

/// A parser for a flag whose values name the variants of one of the library's enums.
fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(impl Into<PossibleValue>, T); N],
) -> impl TypedValueParser<Value = T> {
    let choices = choices.map(|(name, value)| (name.into(), value));
    PossibleValuesParser::new(choices.clone().map(|(name, _)| name)).try_map(move |given| {
        let ignore_case = false;
        let choice = choices.iter().find(|(name, _)| name.matches(&given, ignore_case));
        choice.map(|(_, value)| *value).ok_or("no such value")
    })
}

fn delimiter() -> impl TypedValueParser<Value = toon::Delimiter> {
    one_of([
        (PossibleValue::new("comma").alias(","), toon::Delimiter::Comma),
        (PossibleValue::new("tab").aliases(["\t", "\\t"]), toon::Delimiter::Tab),
        (PossibleValue::new("pipe").alias("|"), toon::Delimiter::Pipe),
    ])
}

pub fn spec() -> impl TypedValueParser<Value = toon::Spec> {
    one_of([("4.4", toon::Spec::V4_4), ("3.0", toon::Spec::V3_0), ("1.1", toon::Spec::V1_1)])
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Reading")]
pub struct ReadArgs {
    /// The input's format, if not that of its extension
    #[arg(short, long, value_name = "FORMAT", ignore_case = true, value_parser = Syntax::readable())]
    pub from: Option<Syntax>,
    /// TOON: the version. It is the output's if that is TOON, and else the input's [default: 4.4]
    #[arg(long, value_parser = spec())]
    pub spec: Option<toon::Spec>,
    /// TOON: the spaces a level, for the same side as --spec [default: 2]
    #[arg(long, value_name = "SPACES")]
    pub indent: Option<usize>,
    /// TOON: tolerates wrong counts, duplicate keys and uneven indentation
    #[arg(long, overrides_with = "strict")]
    pub no_strict: bool,
    /// TOON: undoes an earlier --no-strict
    #[arg(long, overrides_with = "no_strict")]
    pub strict: bool,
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
    /// The most bytes of a document, or of one line or value where the conversion streams
    #[arg(long, value_name = "BYTES", default_value_t = DEFAULT_MAX_BYTES)]
    pub max_bytes: usize,
}

impl ReadArgs {
    /// The defaults, for a file that the flags for reading do not describe.
    pub fn with_max_bytes(max_bytes: usize) -> Self {
        Self { max_depth: DEFAULT_MAX_DEPTH, max_bytes, ..Self::default() }
    }

    pub fn toon(&self) -> toon::ReadOptions {
        let options = toon::ReadOptions::new()
            .spec(self.spec.unwrap_or_default())
            .strict(!self.no_strict)
            .expand_paths(self.expand_paths)
            .max_depth(self.max_depth)
            .max_bytes(self.max_bytes);
        self.indent.into_iter().fold(options, toon::ReadOptions::indent)
    }

    /// The options for a TOON text of `length` bytes whose value is to be held in memory with every key.
    pub fn toon_in_memory(&self, length: usize) -> toon::ReadOptions {
        let bytes = self.max_bytes.max(DEFAULT_MAX_BYTES);
        self.toon().max_expansion((bytes / length.max(1)).clamp(100, 1000))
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
    /// ROD: keeps the order of a map's keys, instead of sorting them
    #[arg(long)]
    pub keep_order: bool,
    /// HELML: how lines are arranged [default: lines]
    #[arg(long, value_parser = one_of([
        ("lines", helml::Layout::Lines), ("indented", helml::Layout::Indented), ("one-line", helml::Layout::OneLine),
    ]))]
    pub layout: Option<helml::Layout>,
    /// ROML: whose rules to follow [default: reference]
    #[arg(long, value_parser = one_of([("reference", roml::Dialect::Reference), ("guide", roml::Dialect::Guide)]))]
    pub dialect: Option<roml::Dialect>,
}

#[derive(Args)]
#[command(next_help_heading = "Compact TOON, for a prompt")]
pub struct CompactArgs {
    /// Writes TOON in which irregular rows are tables too. Each flag below implies it
    #[arg(long)]
    pub compact: bool,
    /// Keeps only the fields that match, such as `items.owner.login`. Repeat it for more patterns
    #[arg(long, value_name = "PATTERN")]
    pub only: Vec<String>,
    /// Removes the fields that match, such as `**.*_url`. Repeat it for more patterns
    #[arg(long, value_name = "PATTERN")]
    pub omit: Vec<String>,
    /// Removes the fields that are null, "", [] or {}
    #[arg(long)]
    pub drop_empty: bool,
    /// Cuts long arrays, maps and strings until the text has at most so many o200k tokens
    #[arg(long, value_name = "TOKENS")]
    pub max_tokens: Option<usize>,
}

impl CompactArgs {
    /// The first of these flags that was given.
    pub fn first_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--compact", self.compact),
            ("--only", !self.only.is_empty()),
            ("--omit", !self.omit.is_empty()),
            ("--drop-empty", self.drop_empty),
            ("--max-tokens", self.max_tokens.is_some()),
        ];
        flags.into_iter().find_map(|(name, is_given)| is_given.then_some(name))
    }

    pub fn options(&self, write: toon::WriteOptions) -> toon::CompactOptions {
        let options = toon::CompactOptions::new().write_options(write);
        options.only(&self.only).omit(&self.omit).drop_empty(self.drop_empty)
    }
}

#[derive(Args, Default)]
pub struct ToonArgs {
    /// TOON: what separates values, by name or as the character [default: comma]
    #[arg(long, value_parser = delimiter())]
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
    /// TOON: writes integers that JavaScript would round as strings
    #[arg(long)]
    pub quote_unsafe_integers: bool,
}

impl ToonArgs {
    pub fn options(&self, spec: Option<toon::Spec>, indent: Option<usize>) -> toon::WriteOptions {
        let options = toon::WriteOptions::new()
            .spec(spec.unwrap_or_default())
            .delimiter(self.delimiter.unwrap_or_default())
            .length_marker(self.length_marker)
            .key_folding(self.key_folding)
            .quote_unsafe_integers(self.quote_unsafe_integers);
        let options = indent.into_iter().fold(options, toon::WriteOptions::indent);
        self.flatten_depth.into_iter().fold(options, toon::WriteOptions::flatten_depth)
    }
}
