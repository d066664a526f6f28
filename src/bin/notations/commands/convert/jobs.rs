//! Takes the arguments of `convert` and gives a [`Job`] for each input: its output path and both formats.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf, is_separator};

use super::direction;
use crate::args::ConvertArgs;
use crate::report::failure::Failure;
use crate::syntax::{Choice, Syntax, is_standard};
use crate::write::identity::FileIdentity;

pub struct Job<'a> {
    pub input: &'a Path,
    pub from: Choice,
    pub output: PathBuf,
    pub to: Syntax,
}

/// A job for each input. If the formats of one input cannot be determined, only that job is an error. If
/// one job would overwrite the input or the output of another, the whole plan fails.
pub fn plan(args: &ConvertArgs) -> Result<Vec<Result<Job<'_>, Failure>>, Failure> {
    let output = &args.output;
    let is_folder = !is_standard(output)
        && (output.is_dir() || output.to_string_lossy().ends_with(is_separator));
    if !is_folder {
        let [input] = &args.files[..] else {
            return Err(Failure::Usage(
                "several inputs need a folder as their output: pass -o with one that exists, or end its name with `/`".into(),
            ));
        };
        let from = direction::of_input(args, input)?;
        let to = direction::of_output(args, from.syntax, Some(output))?;
        return Ok(vec![Ok(Job { input, from, output: output.clone(), to })]);
    }
    let jobs: Vec<_> = args.files.iter().map(|input| job_in_folder(args, input)).collect();
    refuse_clashes(&args.files, &jobs)?;
    if jobs.iter().any(Result::is_ok) {
        fs::create_dir_all(output)
            .map_err(|error| Failure::io(&output.display().to_string(), error))?;
    }
    Ok(jobs)
}

/// `data/a.json` becomes `FOLDER/a.toon`.
fn job_in_folder<'a>(args: &ConvertArgs, input: &'a Path) -> Result<Job<'a>, Failure> {
    let name = if is_standard(input) {
        Err("standard input has no name to give its output: pass -o with a file".into())
    } else {
        let name = input.file_name().filter(|_| !input.is_dir());
        name.ok_or_else(|| format!("`{}` is a folder: name the files in it", input.display()))
    };
    let name = name.map_err(Failure::Usage)?;
    let from = direction::of_input(args, input)?;
    let to = direction::of_output(args, from.syntax, None).map_err(|failure| match failure {
        Failure::Usage(message) => Failure::Usage(format!("`{}`: {message}", input.display())),
        other => other,
    })?;
    Ok(Job { input, from, output: args.output.join(name).with_extension(to.extension()), to })
}

/// Fails if a job's output is another job's input or output. A job may replace its own input.
fn refuse_clashes(inputs: &[PathBuf], jobs: &[Result<Job, Failure>]) -> Result<(), Failure> {
    let read: HashMap<_, _> = inputs.iter().map(|input| (FileIdentity::of(input), input)).collect();
    let mut written = HashMap::new();
    for job in jobs.iter().flatten() {
        let (identity, input, output) =
            (FileIdentity::of(&job.output), job.input.display(), job.output.display());
        if let Some(other) = read.get(&identity).filter(|_| identity != FileIdentity::of(job.input))
        {
            return Err(Failure::Usage(format!(
                "the output of `{input}` would overwrite the input `{}`: pass -o with another folder",
                other.display()
            )));
        }
        if let Some(other) = written.insert(identity, job.input) {
            return Err(Failure::Usage(format!(
                "`{}` and `{input}` would both be written to `{output}`: convert one of them separately",
                other.display()
            )));
        }
    }
    Ok(())
}
