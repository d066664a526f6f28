//! A file that cannot be replaced by a new one is overwritten in place.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::Folder;

#[test]
fn a_full_disk_does_not_cut_off_a_file_that_has_a_hard_link() {
    // The pretty text takes 600 kB. The disk has room for it once, but not twice.
    let text = format!("[{}]", "1,".repeat(150_000));
    let script = "mount -t tmpfs -o size=1m tmpfs disk && cp a.rod disk && ln disk/a.rod disk/link \
                  && $0 fmt disk/a.rod; status=$?; cp disk/link after; exit $status";
    let folder = Folder::with(&[("a.rod", &text), ("disk/empty", "")]);
    let run = folder.shell(&format!("unshare --map-root-user --mount sh -c '{script}' $0"));
    run.fails(2, "disk/a.rod: No space left on device");
    assert!(folder.read("after") == text);
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_saved() {
    let folder = Folder::with(&[("etc/a.rod", "{a:1} # One.")]);
    let set_mode = |mode| fs::set_permissions(folder.path("etc"), PermissionsExt::from_mode(mode));
    set_mode(0o555).unwrap();
    // Root first gives up its right to ignore permissions.
    let as_user =
        "[ $(id -u) != 0 ] || limited='setpriv --bounding-set=-dac_override'; $limited $0";
    folder
        .shell(&format!("{as_user} convert etc/a.rod -o etc/b.rod"))
        .fails(2, "Permission denied");
    folder.shell(&format!("{as_user} fmt etc/a.rod")).ok();
    set_mode(0o755).unwrap();
    assert_eq!(folder.read("etc/a.rod"), "{\n\ta: 1,\n} # One.");
}
