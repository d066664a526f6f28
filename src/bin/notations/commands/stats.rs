//! The `stats` command. It writes one document in each format, and prints a table of their sizes in bytes
//! and o200k tokens.

use notations::__private::write_compact;
use notations::toon::{CompactOptions, Delimiter};

use crate::args::{ReadArgs, StatsArgs, ToonArgs, WriteArgs};
use crate::read::document::Document;
use crate::report::failure::Failure;
use crate::report::terminal::{print, tell};
use crate::syntax::Syntax;
use crate::write::target::{Target, Tree};

struct Size {
    bytes: usize,
    tokens: usize,
}

impl Size {
    fn of(text: &str) -> Self {
        Self { bytes: text.len(), tokens: tokens(text) }
    }
}

pub fn run(args: &StatsArgs) -> Result<(), Failure> {
    let document = Document::load(&args.file, args.read.from, &args.read)?;
    args.read.warn_of_unused(&[document.syntax], Some(Syntax::Toon));
    document.warnings.iter().for_each(tell);
    let measure = |syntax, write: WriteArgs| {
        let (text, _) = document.convert(&Target::new(syntax, &write, &args.read)?)?;
        Ok::<_, Failure>(Size::of(&text))
    };
    let compact = || {
        let ReadArgs { spec, indent, max_depth, .. } = args.read;
        let write = ToonArgs::default().options(spec, indent).max_depth(max_depth);
        let (tree, _) = document.transcode(&Tree::ForToon(max_depth))?;
        let text = write_compact(&CompactOptions::new().write_options(write), tree);
        text.map(|text| Size::of(&text)).map_err(|error| document.failure(error))
    };
    let plain = WriteArgs::default;
    let toon = |delimiter| {
        let toon = ToonArgs { delimiter: Some(delimiter), ..ToonArgs::default() };
        measure(Syntax::Toon, WriteArgs { toon, ..plain() })
    };

    let json = measure(Syntax::Json, plain())?;
    let rows = [
        ("JSON, pretty", measure(Syntax::Json, WriteArgs { pretty: true, ..plain() })),
        ("TOON, comma", toon(Delimiter::Comma)),
        ("TOON, tab", toon(Delimiter::Tab)),
        ("TOON, pipe", toon(Delimiter::Pipe)),
        ("TOON, compact", compact()),
        ("ROD", measure(Syntax::Rod, plain())),
        ("HELML", measure(Syntax::Helml, plain())),
        ("ROML", measure(Syntax::Roml, plain())),
    ];
    print(format_args!(
        "{:<14} {:>11} {:>12}  tokens against compact JSON\n",
        "format", "bytes", "o200k tokens"
    ))?;
    print(format_args!("{:<14} {:>11} {:>12}\n", "JSON, compact", json.bytes, json.tokens))?;
    for (name, size) in rows {
        match size {
            Ok(Size { bytes, tokens }) => {
                let change = percent_change(json.tokens, tokens);
                print(format_args!("{name:<14} {bytes:>11} {tokens:>12}  {change:>+7.1}%\n"))?;
            }
            Err(Failure::Invalid(_)) => print(format_args!("{name:<14} cannot hold this data\n"))?,
            Err(failure) => return Err(failure),
        }
    }
    Ok(())
}

pub fn tokens(text: &str) -> usize {
    bpe_openai::o200k_base().count(text)
}

pub fn percent_change(before: usize, after: usize) -> f64 {
    (after as f64 - before as f64) / before.max(1) as f64 * 100.0
}
