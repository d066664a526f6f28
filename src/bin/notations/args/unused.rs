//! Warnings for the flags that do nothing with the chosen formats.

use super::options::{ReadArgs, ToonArgs, WriteArgs};
use crate::report::terminal::tell;
use crate::syntax::Syntax::{self, Helml, Json, Rod, Roml, Toon};

/// Each of the `flags` has its name, and whether it was given.
pub fn warn_unless(applies: bool, purpose: &str, flags: &[(&str, bool)]) {
    for (name, _) in flags.iter().filter(|(_, is_given)| *is_given && !applies) {
        tell(format_args!("warning: {name} is ignored: it is for {purpose}"));
    }
}

impl ReadArgs {
    // `output` is the format that the command writes, if it writes one.
    pub fn warn_of_unused(&self, inputs: &[Syntax], output: Option<Syntax>) {
        let reads = |syntax| inputs.contains(&syntax);
        let layout = [("--spec", self.spec.is_some()), ("--indent", self.indent.is_some())];
        warn_unless(reads(Toon) || output == Some(Toon), "TOON", &layout);
        let toon = [
            ("--strict", self.strict),
            ("--no-strict", self.no_strict),
            ("--expand-paths", self.expand_paths),
        ];
        warn_unless(reads(Toon), "reading TOON", &toon);
        warn_unless(
            reads(Rod),
            "reading ROD",
            &[("--last-duplicate-wins", self.last_duplicate_wins)],
        );
        warn_unless(reads(Helml), "reading HELML", &[("--layers", !self.layers.is_empty())]);
    }
}

impl WriteArgs {
    pub fn warn_of_unused(&self, read: &ReadArgs, from: Syntax, to: Syntax) {
        let input = [
            ("--input-spec", self.input_spec.is_some()),
            ("--input-indent", self.input_indent.is_some()),
        ];
        warn_unless(from == Toon, "reading TOON", &input);
        let overridden = [
            ("--spec", read.spec.and(self.input_spec).is_some()),
            ("--indent", read.indent.and(self.input_indent).is_some()),
        ];
        warn_unless(
            from != Toon || to == Toon,
            "writing TOON, since the input has its own flag",
            &overridden,
        );
        warn_unless(
            matches!(to, Json | Rod) || to == Helml && self.layout.is_none(),
            "writing JSON, ROD, and HELML without --layout",
            &[("--pretty", self.pretty)],
        );
        self.toon.warn_of_unused(to);
        let order = [("--sort-fields", self.sort_fields), ("--keep-order", self.keep_order)];
        warn_unless(to == Rod, "writing ROD", &order);
        warn_unless(
            (from, to) != (Rod, Rod) || !(self.sort_fields || read.last_duplicate_wins),
            "use without --sort-fields and --last-duplicate-wins, if the input is ROD",
            &[("--keep-order", self.keep_order)],
        );
        warn_unless(to == Helml, "writing HELML", &[("--layout", self.layout.is_some())]);
        warn_unless(to == Roml, "writing ROML", &[("--dialect", self.dialect.is_some())]);
    }
}

impl ToonArgs {
    pub fn warn_of_unused(&self, to: Syntax) {
        let flags = [
            ("--delimiter", self.delimiter.is_some()),
            ("--length-marker", self.length_marker),
            ("--key-folding", self.key_folding),
            ("--quote-unsafe-integers", self.quote_unsafe_integers),
        ];
        warn_unless(to == Toon, "writing TOON", &flags);
        let depth = [("--flatten-depth", self.flatten_depth.is_some())];
        warn_unless(to == Toon && self.key_folding, "writing TOON with --key-folding", &depth);
    }
}
