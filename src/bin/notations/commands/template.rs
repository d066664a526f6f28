use schemars::Schema;

use crate::args::TemplateArgs;
use crate::read::input::Input;
use crate::read::json;
use crate::report::failure::Failure;
use crate::report::terminal::print;
use crate::syntax::Syntax;

pub fn run(args: &TemplateArgs) -> Result<(), Failure> {
    let mut input = Input::open(&args.file)?;
    let text = input.read_text(args.max_bytes)?;
    let json = text.trim_start_matches('\u{feff}');
    let schema: Schema =
        serde_json::from_str(json).map_err(|error| json::fault(&input.name, &error, json))?;
    args.toon.warn_of_unused(Syntax::Toon);
    let template = args.toon.options(args.spec, args.indent).template_of(&of_tool(schema));
    let template = template.map_err(|error| Failure::of_library(&input.name, error, None))?;
    let text = if args.instructions { template.instructions() } else { template.to_string() };
    print(format_args!("{text}\n"))
}

/// The schema of a tool's arguments if `schema` is a tool definition, and otherwise `schema` itself.
fn of_tool(schema: Schema) -> Schema {
    let tool = schema.get("function").unwrap_or(schema.as_value());
    let arguments =
        ["input_schema", "inputSchema", "parameters"].iter().find_map(|key| tool.get(key));
    let is_schema = ["properties", "items", "$ref"].iter().any(|key| schema.get(*key).is_some());
    arguments
        .filter(|_| !is_schema)
        .and_then(|arguments| arguments.clone().try_into().ok())
        .unwrap_or(schema)
}
