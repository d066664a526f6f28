//! Prints on standard output and standard error. Unlike `println!`, this does not panic on a closed pipe.

use std::fmt::Display;
use std::io::Write;

use crate::report::failure::{Failure, Verdict};

/// Prints `text` on standard output, with no newline added.
pub fn print(text: impl Display) -> Result<(), Failure> {
    write!(std::io::stdout(), "{text}").map_err(|error| Failure::io("standard output", error))
}

/// Prints a line of findings on standard output. A closed pipe is ignored, so that the command goes on and
/// its exit status still tells whether the input is valid.
pub fn report(text: impl Display) -> Result<(), Failure> {
    match writeln!(anstream::stdout(), "{text}")
        .map_err(|error| Failure::io("standard output", error))
    {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

/// Prints a line on standard error.
pub fn tell(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Prints a failure on standard error, and returns the verdict that it stands for.
pub fn tell_failure(failure: Failure) -> Verdict {
    let verdict = match failure {
        Failure::ClosedPipe => return Verdict::Fine,
        Failure::Invalid(_) | Failure::Several(_) => Verdict::Faulty,
        Failure::Usage(_) | Failure::Io(_) | Failure::BadSchema(_) => Verdict::Incomplete,
    };
    tell(failure);
    verdict
}
