//! Printing that neither panics on a closed pipe nor lets input control the terminal.

use std::fmt::Display;
use std::io::Write;

use crate::failure::Failure;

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

/// Replaces each control character with one visible character, so that columns stay right.
pub fn visible(text: &str) -> String {
    const CONTROL_PICTURES: u32 = 0x2400;
    let replace = |c: char| match c {
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(c)).unwrap_or(c),
        // Delete, the C1 controls and the overrides of writing direction.
        '\x7F'..='\u{9F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => c,
    };
    text.chars().map(replace).collect()
}
