use std::path::Path;

use notations::{Notice, NoticeKind};

use crate::args::CheckArgs;
use crate::document::Document;
use crate::failure::{Failure, Verdict};
use crate::syntax::Syntax;
use crate::target::Target;
use crate::terminal::{report, tell};

/// A file that cannot be read does not keep the others from being checked.
pub fn run(args: &CheckArgs) -> Result<Verdict, Failure> {
    let mut verdict = Verdict::Fine;
    let mut last_failure = None;
    for path in &args.files {
        match check_file(path, args) {
            Ok(Verdict::Fine) => {}
            Ok(Verdict::Faulty) => verdict = Verdict::Faulty,
            Err(Failure::Invalid(fault)) => {
                report(fault)?;
                verdict = Verdict::Faulty;
            }
            Err(failure) => last_failure.replace(failure).into_iter().for_each(tell),
        }
    }
    last_failure.map_or(Ok(verdict), Err)
}

fn check_file(path: &Path, args: &CheckArgs) -> Result<Verdict, Failure> {
    let document = Document::load(path, &args.read)?;
    let (errors, warnings) =
        document.validate().map(|found| (found.errors, found.warnings)).unzip();
    let failures = match (document.syntax, errors) {
        (Syntax::Toon | Syntax::Rod, Some(errors)) => {
            Vec::from_iter(errors.into_iter().map(|error| document.failure(error)))
        }
        // A conversion takes numbers of any size, where an untyped value does not.
        _ => Vec::from_iter(document.convert(&Target::Json { is_pretty: false }).err()),
    };
    let verdict = if failures.is_empty() { Verdict::Fine } else { Verdict::Faulty };
    let mut faults = Vec::new();
    for failure in failures {
        match failure {
            Failure::Invalid(fault) => faults.push(*fault),
            other => return Err(other),
        }
    }
    // Every editor adds a final newline.
    let is_wanted =
        |warning: &&Notice| args.pedantic || warning.kind() != NoticeKind::TrailingNewline;
    faults.extend(
        warnings.iter().flatten().filter(is_wanted).map(|warning| document.warning(warning)),
    );
    faults.sort_by_key(|fault| fault.position);
    faults.into_iter().try_for_each(report)?;
    Ok(verdict)
}
