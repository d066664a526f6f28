//! Keeps one measurement from paying for the one before it.

use std::hint::black_box;

/// glibc puts off merging and sorting freed blocks until a large one is asked for. Without this, a
/// contestant would pay for freeing the result of the one before it, which can take as long as its own work.
pub fn settle() {
    // Each request sorts at most 10,000 blocks.
    for _ in 0..16 {
        drop(black_box(Vec::<u8>::with_capacity(16 << 20)));
    }
}
