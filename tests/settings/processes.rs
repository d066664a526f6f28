//! Several threads and processes that share one file.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::Child;
use std::time::Duration;
use std::{env, fs, io, thread};

use notations::rod::SettingsFile;

use crate::{Settings, count_up, file_with, finish, open, path_for_child, read, start_child};

/// Waits until the parent closes our standard input, so that all children start together.
fn wait_for_start() {
    io::stdin().read_to_end(&mut Vec::new()).unwrap();
}

fn run_together<const N: usize>(paths: [&Path; N]) {
    let mut children = paths.map(|path| start_child(&[], path));
    for child in &mut children {
        drop(child.stdin.take());
    }
    children.into_iter().for_each(finish);
}

#[test]
fn four_processes_make_the_file_and_200_edits_each_and_none_is_lost() {
    if let Some(path) = path_for_child() {
        wait_for_start();
        let first_text = || Ok("{count: 0} # Shared.".into());
        let mut file = SettingsFile::open_or_create(path, first_text).unwrap();
        return (0..200).for_each(|_| file.edit(count_up).unwrap());
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new/app.rod");
    run_together([&*path; 4]);
    assert_eq!(read(&path), "{count: 800} # Shared.");
}

#[cfg(unix)]
#[test]
fn processes_that_use_different_links_share_one_lock() {
    if let Some(path) = path_for_child() {
        wait_for_start();
        let mut file = open(path);
        return (0..50).for_each(|_| file.edit(count_up).unwrap());
    }
    let (folder, path) = file_with("{count: 0}");
    let [soft, hard] = ["soft", "hard"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink(&path, &soft).unwrap();
    run_together([&*path, &soft]);
    fs::hard_link(&path, &hard).unwrap();
    run_together([&*path, &soft, &hard]);
    assert_eq!([&path, &soft, &hard].map(read), ["{count: 250}"; 3]);
}

/// Counts up, and gives the note a length that follows from the count: `longest` or 0, in turns.
fn grow_or_shrink(settings: &mut Settings, longest: usize) {
    settings.count += 1;
    settings.note = "x".repeat(settings.count as usize % 2 * longest);
}

#[track_caller]
fn assert_whole(settings: &Settings, longest: usize) {
    assert_eq!(settings.note.len(), settings.count as usize % 2 * longest);
}

#[test]
fn threads_lose_no_edit_and_a_reader_sees_no_half_of_one() {
    const LONGEST: usize = 100_000;
    for is_in_place in [false, true] {
        let (folder, path) = file_with("{count: 0}");
        if is_in_place {
            fs::hard_link(&path, folder.path().join("link")).unwrap();
        }
        let write = || {
            let mut file = open(&path);
            (0..15).for_each(|_| file.edit(|settings| grow_or_shrink(settings, LONGEST)).unwrap());
        };
        thread::scope(|scope| {
            let writers = [(); 3].map(|()| scope.spawn(write));
            while !writers.iter().all(|writer| writer.is_finished()) {
                assert_whole(open(&path).value(), LONGEST);
            }
        });
        assert_eq!(open(&path).value().count, 45);
    }
}

#[test]
fn a_reader_waits_for_an_edit_that_is_under_way() {
    let (_folder, path) = file_with("{count: 1}");
    thread::scope(|scope| {
        let mut reader = None;
        let change = |settings: &mut Settings| {
            reader = Some(scope.spawn(|| open(&path).value().count));
            // A reader that did not wait would be done by then. One that waits passes at any speed.
            thread::sleep(Duration::from_millis(50));
            count_up(settings);
        };
        open(&path).edit(change).unwrap();
        assert_eq!(reader.unwrap().join().unwrap(), 2);
    });
}

/// Kills `child` at some moment after its first save. Returns the last count that it reported as saved.
fn kill_after(mut child: Child, delay: Duration) -> u32 {
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut counts = lines.filter_map(|line| line.split_once("saved ")?.1.parse().ok());
    let first = counts.next().expect("the child saves");
    thread::sleep(delay);
    assert!(child.try_wait().unwrap().is_none(), "the child has failed");
    child.kill().unwrap();
    child.wait().unwrap();
    counts.last().unwrap_or(first)
}

#[test]
fn a_process_that_is_killed_at_random_moments_leaves_a_whole_file() {
    // In place, only a file of one page is written in one step.
    let longest = |path: &Path| if path.ends_with("link") { 3_000 } else { 20_000 };
    if let Some(path) = path_for_child() {
        let mut file = open(&path);
        loop {
            file.edit(|settings| grow_or_shrink(settings, longest(&path))).unwrap();
            println!("saved {}", file.value().count);
        }
    }
    let ((_folder, replaced), (folder, original)) =
        (file_with("{count: 0}"), file_with("{count: 0}"));
    let overwritten = folder.path().join("link");
    fs::hard_link(original, &overwritten).unwrap();
    for path in [replaced, overwritten] {
        for round in 0..60_u64 {
            let delay = Duration::from_micros(round * 7_919 % 20_000);
            let saved = kill_after(start_child(&[], &path), delay);
            // An empty file would pass `open`, so it is read strictly.
            let settings: Settings = notations::rod::from_str(&read(&path)).unwrap();
            assert!([saved, saved + 1].contains(&settings.count), "{saved}: {}", settings.count);
            assert_whole(&settings, longest(&path));
        }
    }
}

#[test]
fn a_relative_path_keeps_its_meaning_in_another_working_folder() {
    if let Some(path) = path_for_child() {
        env::set_current_dir(path.parent().unwrap()).unwrap();
        let mut file = open("app.rod");
        env::set_current_dir("..").unwrap();
        return file.edit(count_up).unwrap();
    }
    let (_folder, path) = file_with("{count: 1}");
    finish(start_child(&[], &path));
    assert_eq!(read(&path), "{count: 2}");
}
