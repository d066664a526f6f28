//! Restores an error that was turned into a string while it was being passed up.
//!
//! `erased-serde` passes each error through `Display` and then `custom`, once for each level of nesting.
//! If `custom` took that string for a fresh message, the error would get a second path and the position
//! of the wrong value. So each thread keeps a copy of the last error that it displayed without a line and
//! column, and `custom` takes the copy if the strings are equal.

use alloc::string::ToString;
use core::cell::Cell;

use super::Error;

std::thread_local! {
    static LAST_DISPLAYED: Cell<Option<Error>> = const { Cell::new(None) };
}

pub fn remember(error: Error) {
    // This fails only while the thread is ending, when the copy is no longer needed.
    let _ = LAST_DISPLAYED.try_with(|last| last.set(Some(error)));
}

/// Takes the saved error, and returns it if it displays as `message`.
pub fn recall(message: &str) -> Option<Error> {
    let take = || LAST_DISPLAYED.try_with(Cell::take).ok()?;
    // `to_string` saves another copy of the error, which the second `take` gets.
    let is_same = take()?.to_string() == message;
    take().filter(|_| is_same)
}
