//! The `check` command. It prints the errors and warnings of each file on standard output, in the order of
//! their positions.

use std::path::Path;

use notations::{Notice, NoticeKind, rod};

use super::each_file::{each_file, with_folders_listed};
use crate::args::{CheckArgs, warn_unless};
use crate::read::document::Document;
use crate::read::schema::{Findings, Rules};
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal::report;
use crate::syntax::{Choice, Syntax};
use crate::write::target::Target;

pub fn run(args: &CheckArgs) -> Result<Verdict, Failure> {
    let rules = Rules::load(args.schema.as_deref(), &args.read)?;
    let files = with_folders_listed(&args.files, args.read.from);
    let choices =
        files.iter().flatten().filter_map(|path| Choice::of_input(args.read.from, path).ok());
    let inputs: Vec<_> = choices.map(|choice| choice.syntax).collect();
    args.read.warn_of_unused(&inputs, None);
    let has_pedantic_rules = inputs.contains(&Syntax::Toon) || inputs.contains(&Syntax::Yaml);
    warn_unless(has_pedantic_rules, "TOON and YAML", &[("--pedantic", args.pedantic)]);
    Ok(each_file(files, |path| match check_file(path, args, rules.as_ref()) {
        Err(Failure::Invalid(fault)) => report(fault).map(|()| Verdict::Faulty),
        outcome => outcome,
    }))
}

fn check_file(path: &Path, args: &CheckArgs, rules: Option<&Rules>) -> Result<Verdict, Failure> {
    let mut document = Document::load(path, args.read.from, &args.read)?;
    let (errors, warnings) =
        document.validate().map(|found| (found.errors, found.warnings)).unzip();
    let failures = match (document.syntax, errors) {
        (Syntax::Toon | Syntax::Rod, Some(errors)) => {
            errors.into_iter().map(|error| document.failure(error)).collect::<Vec<_>>()
        }
        // JSON's own reader and writer let a duplicate key pass, and ROD's writer does not.
        (Syntax::Json | Syntax::Jsonl, _) => {
            let rod = rod::WriteOptions::new().keep_order(true).max_depth(args.read.max_depth);
            document.convert(&Target::Rod(rod)).err().into_iter().collect()
        }
        // The other formats are checked by converting them. A conversion accepts numbers of any size, which
        // reading without a target type does not.
        _ => document.convert(&Target::COMPACT_JSON).err().into_iter().collect::<Vec<_>>(),
    };
    let findings = match rules {
        Some(rules) if failures.is_empty() => rules.check(&document)?,
        _ => Findings::default(),
    };
    let is_fine = failures.is_empty() && findings.errors.is_empty();
    let mut faults = std::mem::take(&mut document.warnings);
    if args.pedantic {
        faults.extend(document.take_pedantic_warnings());
    }
    faults.extend(findings.warnings.into_iter().chain(findings.errors));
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
    faults.sort_by_key(|fault| (fault.position.is_none(), fault.position));
    faults.into_iter().try_for_each(report)?;
    Ok(if is_fine { Verdict::Fine } else { Verdict::Faulty })
}
