//! Printing that does not panic on a closed pipe.

use std::fmt::Display;
use std::io::Write;

use crate::report::failure::{Failure, Verdict};

pub fn print(text: impl Display) -> Result<(), Failure> {
    write!(std::io::stdout(), "{text}").map_err(|error| Failure::io("standard output", error))
}

/// Prints part of a report whose exit status matters even if nobody reads on.
pub fn report(text: impl Display) -> Result<(), Failure> {
    match writeln!(anstream::stdout(), "{text}")
        .map_err(|error| Failure::io("standard output", error))
    {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

pub fn tell(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Prints a failure on standard error, and returns the verdict that it stands for.
pub fn tell_failure(failure: Failure) -> Verdict {
    let verdict = match failure {
        Failure::ClosedPipe => return Verdict::Fine,
        Failure::Invalid(_) => Verdict::Faulty,
        Failure::Usage(_) | Failure::Io(_) => Verdict::Incomplete,
    };
    tell(failure);
    verdict
}
