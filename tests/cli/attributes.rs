//! A file that is replaced keeps its extended attributes and its access control list (ACL).

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::Folder;

const ACL: &str = "system.posix_acl_access";

/// Linux's encoding of `user::rw-, user:1234:r--, group::---, mask::r--, other::---`.
fn acl() -> Vec<u8> {
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, !0), (2, 4, 1234), (4, 0, !0), (16, 4, !0), (32, 0, !0)];
    let encode = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    2_u32.to_le_bytes().into_iter().chain(entries.into_iter().flat_map(encode)).collect()
}

/// It is not in `/tmp`, whose file system may have no extended attributes.
fn folder() -> Folder {
    let folder = Folder(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
    fs::write(folder.path("a.rod"), "{a:1} # One.").unwrap();
    xattr::set(folder.path("a.rod"), "user.origin", b"mail").unwrap();
    folder
}

#[test]
fn attributes_stay_on_the_file_and_on_its_backup() {
    let folder = folder();
    xattr::set(folder.path("a.rod"), ACL, &acl()).unwrap();
    folder.run("fmt a.rod").ok();
    folder.run("convert a.rod -o a.rod").warns("a.rod.bak");
    assert_eq!(folder.read("a.rod"), "{a: 1}");
    for path in ["a.rod", "a.rod.bak"].map(|name| folder.path(name)) {
        assert_eq!(xattr::get(&path, ACL).unwrap(), Some(acl()));
        assert_eq!(xattr::get(&path, "user.origin").unwrap().unwrap(), b"mail");
    }
}

#[test]
fn a_replaced_file_does_not_gain_its_folders_acl() {
    let folder = folder();
    xattr::set(folder.path("."), "system.posix_acl_default", &acl()).unwrap();
    folder.run("fmt a.rod").ok();
    assert_eq!(xattr::get(folder.path("a.rod"), ACL).unwrap(), None);
}

#[test]
fn the_old_file_is_written_into_if_its_attributes_cannot_be_copied() {
    let folder = folder();
    let path = folder.path("a.rod");
    let inode = path.metadata().unwrap().ino();
    // The attributes of a write-only file cannot be read. Root first gives up its right to.
    fs::set_permissions(&path, PermissionsExt::from_mode(0o200)).unwrap();
    let as_user =
        "[ $(id -u) != 0 ] || limited='setpriv --bounding-set=-dac_override,-dac_read_search'";
    folder.shell(&format!("{as_user}; echo 2 | $limited $0 convert -o a.rod")).ok();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o600)).unwrap();
    assert_eq!((path.metadata().unwrap().ino(), &*folder.read("a.rod")), (inode, "2"));
    assert_eq!(xattr::get(&path, "user.origin").unwrap().unwrap(), b"mail");
}
