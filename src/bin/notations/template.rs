use schemars::Schema;

use crate::args::TemplateArgs;
use crate::failure::{Failure, Fault};
use crate::input::Input;
use crate::terminal::print;

pub fn run(args: &TemplateArgs) -> Result<(), Failure> {
    let mut input = Input::open(&args.file)?;
    let text = input.read_text(args.max_bytes)?;
    let json = text.trim_start_matches('\u{feff}');
    let schema: Schema =
        serde_json::from_str(json).map_err(|error| Fault::of_json(&input.name, &error, json))?;
    let template = args.toon.options(args.spec, args.indent).template_of(&schema);
    let template = template.map_err(|error| Failure::of_library(&input.name, error, None))?;
    let text = if args.instructions { template.instructions() } else { template.to_string() };
    print(format_args!("{text}\n"))
}
