//! The `notations` command. It parses the command line, runs the subcommand, and turns the outcome into an
//! exit status.

mod args;
mod commands;
mod read;
mod relay;
mod report;
mod syntax;
mod write;

use std::process::ExitCode;

use clap::builder::Styles;
use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command};
use crate::commands::{check, convert, diff, fmt, schema, stats};
use crate::report::failure::{Failure, Verdict};
use crate::report::terminal;
use crate::report::visible::visible;

fn main() -> ExitCode {
    let command = parse().command;
    let outcome = with_stack_for(command.max_depth(), || run(&command));
    ExitCode::from(outcome.unwrap_or_else(terminal::tell_failure) as u8)
}

/// Parses the command line, or exits. A usage error quotes arguments, so their control characters are made
/// visible. That error has no colours, since its own escapes could not be told from the arguments'.
fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|error| {
        let has_controls = |argument: &str| visible(argument) != argument;
        let is_safe =
            !std::env::args_os().any(|argument| has_controls(&argument.to_string_lossy()));
        if is_safe || !error.use_stderr() {
            error.exit();
        }
        let error = Cli::command().styles(Styles::plain()).try_get_matches().err().unwrap_or(error);
        let message = error.render().ansi().to_string();
        message.split_terminator('\n').map(visible).for_each(terminal::tell);
        std::process::exit(error.exit_code())
    })
}

fn run(command: &Command) -> Result<Verdict, Failure> {
    match command {
        Command::Convert(args) => convert::run(args),
        Command::Check(args) => check::run(args),
        Command::Fmt(args) => Ok(fmt::run(args)),
        Command::Diff(args) => diff::run(args),
        Command::Stats(args) => stats::run(args).map(|()| Verdict::Fine),
        Command::Template(args) => schema::template(args).map(|()| Verdict::Fine),
        Command::Grammar(args) => schema::grammar(args).map(|()| Verdict::Fine),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "notations", &mut script);
            terminal::print(String::from_utf8_lossy(&script)).map(|()| Verdict::Fine)
        }
    }
}

/// Calls `run` with enough stack for `max_depth` levels. Reading is recursive, so a limit above the default
/// gets a thread with a larger stack.
fn with_stack_for<T: Send>(
    max_depth: usize,
    run: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    const STACK_PER_LEVEL: usize = 32 << 10;
    if max_depth <= args::DEFAULT_MAX_DEPTH {
        return run();
    }
    std::thread::scope(|scope| {
        let builder =
            std::thread::Builder::new().stack_size(max_depth.saturating_mul(STACK_PER_LEVEL));
        let thread =
            builder.spawn_scoped(scope, run).map_err(|error| Failure::io("--max-depth", error))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
