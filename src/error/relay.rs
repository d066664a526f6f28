//! Gets an error back that was turned into text on its way out.
//!
//! `erased-serde` passes each error through `Display` and `custom`, once for each level. Taken for a
//! new message, it would get a second path and the position of the wrong value. So the thread
//! remembers the last unfinished error that it displayed.

use alloc::string::ToString;
use core::cell::Cell;

use super::Error;

std::thread_local! {
    static LAST_DISPLAYED: Cell<Option<Error>> = const { Cell::new(None) };
}

pub fn remember(error: Error) {
    // A thread that is ending has no further use for it.
    let _ = LAST_DISPLAYED.try_with(|last| last.set(Some(error)));
}

/// The error that has just been displayed as `message`.
pub fn recall(message: &str) -> Option<Error> {
    let take = || LAST_DISPLAYED.try_with(Cell::take).ok()?;
    // Displaying the error remembers it again.
    let is_same = take()?.to_string() == message;
    take().filter(|_| is_same)
}
