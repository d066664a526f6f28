use std::path::Path;

use notations::rod;

use crate::args::FmtArgs;
use crate::failure::{Failure, Verdict};
use crate::input::Input;
use crate::output::Output;
use crate::syntax::Syntax;
use crate::terminal::{print, tell};
use crate::visible::visible;

/// A file that cannot be formatted does not keep the others from it.
pub fn run(args: &FmtArgs) -> Result<Verdict, Failure> {
    let (mut verdict, mut last_failure) = (Verdict::Fine, None);
    for path in &args.files {
        match format_file(path, args) {
            Ok(Verdict::Fine) => {}
            Ok(Verdict::Faulty) => verdict = Verdict::Faulty,
            Err(failure) => last_failure.replace(failure).into_iter().for_each(tell),
        }
    }
    last_failure.map_or(Ok(verdict), Err)
}

fn format_file(path: &Path, args: &FmtArgs) -> Result<Verdict, Failure> {
    let syntax = Syntax::choose(args.from, path, "--from").unwrap_or(Syntax::Rod);
    if syntax != Syntax::Rod {
        let message =
            format!("`{}` is {}, and fmt supports only ROD", path.display(), syntax.name());
        return Err(Failure::Usage(message));
    }
    let mut input = Input::open(path)?;
    let (text, name) = (input.read_text(args.max_bytes)?, input.name.clone());
    drop(input);
    let pretty =
        rod::reformat(&text).map_err(|error| Failure::of_library(&name, error, Some(&text)))?;
    if args.check && pretty != text {
        return print(format_args!("{}\n", visible(&name))).map(|()| Verdict::Faulty);
    }
    if !args.check && (pretty != text || path == Path::new("-")) {
        let mut output = Output::open(path)?;
        output.write(&pretty)?;
        output.commit()?;
    }
    Ok(Verdict::Fine)
}
