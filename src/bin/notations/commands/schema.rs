//! The commands that take a JSON Schema: `template` and `grammar`.

use notations::toon::{GrammarOptions, WriteOptions};
use schemars::Schema;

use crate::args::{GrammarArgs, GrammarSyntax, SchemaArgs, TemplateArgs};
use crate::read::schema;
use crate::report::failure::Failure;
use crate::report::terminal::{print, tell};
use crate::report::visible::visible;
use crate::syntax::Syntax;

pub fn template(args: &TemplateArgs) -> Result<(), Failure> {
    let template = make(&args.schema, |schema, options| options.template_of(schema))?;
    let text = if args.instructions { template.instructions() } else { template.to_string() };
    print(format_args!("{text}\n"))
}

pub fn grammar(args: &GrammarArgs) -> Result<(), Failure> {
    let options = GrammarOptions::new().bare_strings(args.bare_strings);
    let options =
        args.recursion.map(usize::from).into_iter().fold(options, GrammarOptions::recursion);
    let grammar =
        make(&args.schema, |schema, layout| options.write_options(layout).grammar_of(schema))?;
    for entry in grammar.unenforced() {
        tell(format_args!("not enforced: {}", visible(entry)));
    }
    if args.instructions {
        return print(grammar.instructions() + "\n");
    }
    print(match args.syntax {
        GrammarSyntax::Gbnf => grammar.to_gbnf(),
        GrammarSyntax::Lark => grammar.to_lark(),
    })
}

/// Reads the schema that `args` names, and calls `make` with it and the write options.
fn make<T>(
    args: &SchemaArgs,
    make: impl FnOnce(&Schema, WriteOptions) -> notations::Result<T>,
) -> Result<T, Failure> {
    let (schema, name) = schema::load(&args.file, args.max_bytes)?;
    args.toon.warn_of_unused(Syntax::Toon);
    make(&schema, args.toon.options(args.spec, args.indent))
        .map_err(|error| Failure::of_library(&name, error, None))
}
