//! The `fmt` command. It rewrites ROD files in the pretty layout, or with `--check` lists those that would
//! change.

use std::path::Path;

use notations::rod;

use super::each_file::{each_file, with_folders_listed};
use crate::args::FmtArgs;
use crate::read::input::Input;
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::report;
use crate::report::visible::visible;
use crate::syntax::{Syntax, is_standard};
use crate::write::output::Output;

pub fn run(args: &FmtArgs) -> Verdict {
    each_file(with_folders_listed(&args.files, Some(Syntax::Rod)), |path| format_file(path, args))
}

fn format_file(path: &Path, args: &FmtArgs) -> Result<Verdict, Failure> {
    let syntax = args.from.or(Syntax::of_path(path).ok().flatten()).unwrap_or(Syntax::Rod);
    if syntax != Syntax::Rod {
        let message =
            format!("`{}` is {}, and fmt supports only ROD", path.display(), syntax.name());
        return Err(Failure::Usage(message));
    }
    let mut input = Input::open(path)?;
    let (text, name) = (input.read_text(args.max_bytes)?, input.name.clone());
    drop(input);
    let options = args.width.into_iter().fold(rod::WriteOptions::new(), rod::WriteOptions::width);
    let options = args.indent.into_iter().fold(options, rod::WriteOptions::indent);
    let pretty =
        options.reformat(&text).map_err(|error| Failure::of_library(&name, error, Some(&text)))?;
    if args.check && pretty != text {
        return report(visible(&name)).map(|()| Verdict::Faulty);
    }
    if !args.check && (pretty != text || is_standard(path)) {
        let mut output = Output::open(path)?;
        output.write(&pretty)?;
        output.commit()?;
    }
    Ok(Verdict::Fine)
}
