//! Replies that real models gave. They are not ours to ship.

use notations::toon;
use serde::Deserialize;
use serde_json::Value;

use crate::support::{folder_from, same_meaning};

#[derive(Deserialize)]
struct Recorded {
    reply: String,
    /// Whether its source kept only the start.
    #[serde(default)]
    cut: bool,
    value: Option<Value>,
}

/// `--nocapture` shows the figures.
#[test]
#[ignore = "needs NOTATIONS_RECORDED"]
fn real_replies_read_and_the_valid_ones_are_certain() {
    let text =
        std::fs::read_to_string(folder_from("NOTATIONS_RECORDED").join("replies.jsonl")).unwrap();
    let all = text.lines().map(|line| serde_json::from_str::<Recorded>(line).unwrap());
    let (mut whole, mut read, mut certain, mut valid, mut valid_and_certain) = (0, 0, 0, 0, 0);
    for Recorded { reply, value, .. } in all.filter(|recorded| !recorded.cut) {
        let outcome = toon::from_reply::<Value>(&reply).ok();
        let trusted = outcome.as_ref().filter(|read| read.is_certain());
        if let (Some(trusted), Some(value)) = (trusted, value) {
            assert!(same_meaning(&trusted.value, &value), "{reply}");
        }
        let is_valid = toon::from_str::<Value>(&reply).is_ok();
        whole += 1;
        read += usize::from(outcome.is_some());
        certain += usize::from(trusted.is_some());
        valid += usize::from(is_valid);
        valid_and_certain += usize::from(is_valid && trusted.is_some());
    }
    println!(
        "{read} of {whole} read, {certain} are certain, and so are {valid_and_certain} of the {valid} valid ones"
    );
    assert!(read >= 78 && certain >= 59);
    assert!(valid > 0 && 10 * valid_and_certain >= 9 * valid);
}
