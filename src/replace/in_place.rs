//! Writes new content into the old file itself, which keeps its hard links and attributes.
//!
//! This is not atomic. But between two system calls, a small file always has its old text or its new one,
//! followed at most by spaces.

use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

/// The most bytes that go into one system call.
const BLOCK: u64 = 1 << 20;

/// Gives `file` all of `content`. If the disk has no room for that, the file stays as it was. `space` is
/// a space in the file's encoding.
pub fn overwrite(mut file: &File, mut content: impl Read + Seek, space: &[u8]) -> io::Result<()> {
    let old = file.metadata()?;
    let length = content.seek(SeekFrom::End(0))?;
    content.rewind()?;
    let mut first_block = Vec::new();
    content.by_ref().take(BLOCK).read_to_end(&mut first_block)?;

    if let Err(error) = reserve(file, old.len(), length, space) {
        _ = file.set_len(old.len());
        _ = file.set_permissions(old.permissions());
        return Err(error);
    }

    // Spaces cover the end of a longer old text, in case we are killed before it is cut off.
    let text_length = first_block.len();
    let surplus = old.len().min(BLOCK).saturating_sub(length);
    first_block.extend(space.iter().cycle().take(surplus as usize));
    file.rewind()?;
    let written = file.write(&first_block)?;
    file.write_all(&first_block[written.min(text_length)..text_length])?;
    io::copy(&mut content, &mut file)?;
    file.set_len(length)?;
    // Writing clears the set-user-ID bit. Only the file's owner can set it again.
    _ = file.set_permissions(old.permissions());
    file.sync_all()
}

/// Extends `file` from `old_length` to `length` with spaces. `fallocate` would add zero bytes, which no
/// reader accepts, and some file systems do not have it.
fn reserve(mut file: &File, old_length: u64, length: u64, space: &[u8]) -> io::Result<()> {
    if length <= old_length {
        return Ok(());
    }
    let spaces = space.repeat((length - old_length).min(BLOCK) as usize);
    file.seek(SeekFrom::Start(old_length))?;
    for start in (old_length..length).step_by(BLOCK as usize) {
        file.write_all(&spaces[..(length - start).min(BLOCK) as usize])?;
    }
    // A network file system reports a full disk only now.
    file.sync_data()
}
