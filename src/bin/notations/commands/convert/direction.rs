//! Chooses the input and output formats of a conversion, from the flags and the files' extensions. As in
//! TOON's official command, JSON converts to TOON and TOON to JSON by default.

use std::path::Path;

use crate::args::ConvertArgs;
use crate::report::failure::Failure;
use crate::report::terminal::tell;
use crate::report::visible::visible;
use crate::syntax::{Choice, Syntax};

pub fn of_input(args: &ConvertArgs, file: &Path) -> Result<Choice, Failure> {
    match args.read.from {
        Some(Syntax::Toon) | None if args.reply || args.decode => {
            let is_named = Syntax::of_path(file).is_ok_and(|named| named == Some(Syntax::Toon));
            Ok(Choice { syntax: Syntax::Toon, is_assumed: !is_named && args.read.from.is_none() })
        }
        Some(_) if args.reply => Err(Failure::Usage("--reply reads only TOON".into())),
        Some(_) if args.decode => Err(Failure::Usage("--decode reads only TOON".into())),
        None if args.encode => Ok(match Syntax::of_path(file)? {
            None | Some(Syntax::Toon) => Choice::assumed(Syntax::Json),
            Some(syntax) => Choice::named(syntax),
        }),
        from => Choice::of_input(from, file),
    }
}

/// The format to write. `file` is the output's path, or `None` if the output is a folder and the file's
/// name will be made from the format.
pub fn of_output(args: &ConvertArgs, from: Syntax, file: Option<&Path>) -> Result<Syntax, Failure> {
    if let Some(flag) = args.compact.first_flag() {
        let named =
            args.to.map_or_else(|| file.map_or(Ok(None), Syntax::of_path), |to| Ok(Some(to)))?;
        return match named {
            None | Some(Syntax::Toon) => Ok(Syntax::Toon),
            Some(other) => Err(Failure::Usage(format!(
                "{flag} writes only TOON, and the output is {}: pass --to toon",
                other.name()
            ))),
        };
    }
    match args.to {
        Some(Syntax::Toon) | None if args.encode => return Ok(Syntax::Toon),
        Some(_) if args.encode => return Err(Failure::Usage("--encode writes only TOON".into())),
        Some(to) => return Ok(to),
        None => {}
    }
    let file = file.unwrap_or(Path::new(""));
    let to = match (Syntax::of_path(file)?, from) {
        (Some(Syntax::Toon), _) if args.decode => return Ok(Syntax::Json),
        (Some(to), _) => return Ok(to),
        (None, Syntax::Json | Syntax::Jsonl) => Syntax::Toon,
        (None, Syntax::Toon) => Syntax::Json,
        (None, _) => {
            return Err(Failure::Usage(format!(
                "cannot tell what to make of {}: pass --to with toon, rod, helml, roml, json or jsonl",
                from.name()
            )));
        }
    };
    if file.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("txt")) {
        let (path, name) = (file.display(), to.name());
        tell(visible(&format!(
            "warning: `{path}` names no format, and gets {name}: --to chooses another"
        )));
    }
    Ok(to)
}
