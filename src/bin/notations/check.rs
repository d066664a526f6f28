use std::path::Path;

use crate::args::{CheckArgs, ReadArgs};
use crate::document::Document;
use crate::failure::{Failure, Fault, Verdict};
use crate::syntax::Syntax;
use crate::target::Target;
use crate::terminal::{report, tell};

/// A file that cannot be read does not keep the others from being checked.
pub fn run(args: &CheckArgs) -> Result<Verdict, Failure> {
    let mut verdict = Verdict::Fine;
    let mut last_failure = None;
    for path in &args.files {
        match check_file(path, &args.read) {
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

fn check_file(path: &Path, read: &ReadArgs) -> Result<Verdict, Failure> {
    let document = Document::load(path, read)?;
    match document.syntax {
        Syntax::Toon => check_toon(&document),
        Syntax::Rod => document.rod_value().map(|_| Verdict::Fine),
        _ => document.convert(&Target::Json { is_pretty: false }).map(|_| Verdict::Fine),
    }
}

fn check_toon(document: &Document) -> Result<Verdict, Failure> {
    let Document { name, text, read, .. } = document;
    let found = read.toon().validate(text);
    let verdict = if found.errors.is_empty() { Verdict::Fine } else { Verdict::Faulty };
    let mut faults = Vec::new();
    for error in found.errors {
        match document.failure(error) {
            Failure::Invalid(fault) => faults.push(*fault),
            other => return Err(other),
        }
    }
    faults.extend(
        found.warnings.iter().map(|warning| Fault::of_notice(name, "warning", warning, Some(text))),
    );
    faults.sort_by_key(|fault| fault.position);
    faults.into_iter().try_for_each(report)?;
    Ok(verdict)
}
