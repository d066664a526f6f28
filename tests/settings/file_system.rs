//! Links, attributes, permissions and full disks. These tests need `setpriv` and `unshare` of util-linux.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use notations::rod::SettingsFile;

use crate::{
    Settings, count_up, file_with, finish, names_in, open, path_for_child, read, start_child,
};

fn set_mode(path: impl AsRef<Path>, mode: u32) {
    fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
}

/// Runs the current test in a process that permissions apply to. Root gives up its right to ignore them.
fn run_as_user(own_file: &Path) {
    let limited = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"];
    let is_root = own_file.metadata().unwrap().uid() == 0;
    finish(start_child(if is_root { &limited } else { &[] }, own_file));
}

/// Runs the current test in a process whose mounts are its own, and vanish with it.
fn run_with_own_mounts(path: &Path) {
    finish(start_child(&["unshare", "--map-root-user", "--mount"], path));
}

fn mount(options: &[&str], source: impl AsRef<Path>, target: &Path) {
    let status = Command::new("mount").args(options).args([source.as_ref(), target]).status();
    assert!(status.unwrap().success());
}

#[test]
fn a_save_replaces_the_file_and_keeps_its_links_permissions_and_attributes() {
    let (folder, path) = file_with("{count: 1}");
    let link = folder.path().join("link");
    symlink("app.rod", &link).unwrap();
    set_mode(&path, 0o640);
    xattr::set(&path, "user.origin", b"mail").unwrap();
    if path.metadata().unwrap().uid() == 0 {
        std::os::unix::fs::chown(&path, Some(1234), Some(5678)).unwrap();
    }
    let attributes = || path.metadata().map(|file| (file.mode(), file.uid(), file.gid())).unwrap();
    let (before, old_file) = (attributes(), File::open(&path).unwrap());

    open(&link).edit(count_up).unwrap();
    assert_eq!((&*read(&path), attributes()), ("{count: 2}", before));
    assert_eq!(xattr::get(&path, "user.origin").unwrap().unwrap(), b"mail");
    assert!(link.is_symlink());
    assert_eq!(io::read_to_string(old_file).unwrap(), "{count: 1}");
}

#[test]
fn a_link_to_a_missing_file_makes_that_file_with_the_usual_permissions() {
    let (folder, usual) = file_with("");
    let [link, target] = ["link", "dotfiles/app.rod"].map(|name| folder.path().join(name));
    symlink("dotfiles/app.rod", &link).unwrap();
    SettingsFile::<Settings>::open_or_create(&link, || Ok("{count: 1}".into())).unwrap();
    assert_eq!((link.is_symlink(), &*read(&target)), (true, "{count: 1}"));
    assert_eq!(target.metadata().unwrap().mode(), usual.metadata().unwrap().mode());
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_saved_in_place() {
    if let Some(path) = path_for_child() {
        let create =
            SettingsFile::<Settings>::open_or_create(
                path.with_extension("new"),
                || Ok("{}".into()),
            );
        assert_eq!(io::Error::from(create.unwrap_err()).kind(), ErrorKind::PermissionDenied);
        return open(path).edit(count_up).unwrap();
    }
    let (folder, path) = file_with("{count: 9}");
    set_mode(&folder, 0o555);
    run_as_user(&path);
    set_mode(&folder, 0o755);
    assert_eq!(read(&path), "{count: 10}");
}

#[test]
fn a_read_only_file_is_read_but_not_replaced() {
    if let Some(path) = path_for_child() {
        let mut file = open(path);
        file.edit(|_| {}).unwrap();
        let error = file.edit(count_up).unwrap_err();
        assert!(error.to_string().contains("app.rod: cannot save: Permission denied"), "{error}");
        return assert_eq!(file.value().count, 1);
    }
    let (_folder, path) = file_with("{count: 1}");
    set_mode(&path, 0o444);
    run_as_user(&path);
    assert_eq!(read(&path), "{count: 1}");
}

#[test]
fn a_file_that_is_mounted_as_in_a_container_is_saved_in_place() {
    if let Some(path) = path_for_child() {
        let (folder, mounted) = file_with("");
        mount(&["--bind"], path, &mounted);
        open(&mounted).edit(count_up).unwrap();
        assert_eq!(names_in(&folder), ["app.rod"]);
        return assert!(Command::new("umount").arg(mounted).status().unwrap().success());
    }
    let (_folder, path) = file_with("{count: 1}");
    run_with_own_mounts(&path);
    assert_eq!(read(&path), "{count: 2}");
}

#[test]
fn a_full_disk_leaves_the_old_text() {
    let Some(folder) = path_for_child() else {
        return run_with_own_mounts(tempfile::tempdir().unwrap().path());
    };
    mount(&["-t", "tmpfs", "-o", "size=1m"], "tmpfs", &folder);
    let path = folder.join("app.rod");
    fs::write(&path, "{count: 1}").unwrap();
    let mut file = open(&path);
    let mut fails_to_save = |length| {
        let error = file.edit(|settings| settings.note = "x".repeat(length)).unwrap_err();
        assert_eq!(io::Error::from(error).kind(), ErrorKind::StorageFull);
        assert_eq!((&*read(&path), &*file.value().note), ("{count: 1}", ""));
    };
    fails_to_save(1_100_000);
    // The disk has room for the new text, but not for its copy in the old file as well.
    fs::hard_link(&path, folder.join("link")).unwrap();
    fails_to_save(600_000);
    assert_eq!(names_in(&folder), ["app.rod", "link"]);
}
