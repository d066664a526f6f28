//! The closed rules that decide whether a reply is certain, each on both of its sides.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Slot, User, certain, doubtful, read};

#[track_caller]
pub fn verdicts<T: DeserializeOwned + Serialize>(is_certain: bool, replies: &[&str]) {
    let is_wrong = |reply: &&&str| read::<T>(reply).map(|read| read.1) != Ok(is_certain);
    let wrong: Vec<_> = replies.iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn text_that_is_set_apart_gives_doubt_only_in_the_form_of_data() {
    const FENCE: &str = "```toon\nscore: 4\ncity: Oslo\n```";
    let around = |text: &str| {
        ["\n", "\n\n"].map(|gap| [format!("{text}{gap}{FENCE}"), format!("{FENCE}{gap}{text}")])
    };
    for text in [
        "Best regards,",
        "Best regards,\nKim",
        "Hi,",
        "thanks",
        "It costs 1,000 NOK | about 90 EUR",
        "Note: I guessed.",
        "Why this city: it is the capital.",
        "Some notes:\n- cheap\n- far",
        "## Steps",
        "https://example.com",
        "Sources:\n[1] https://example.com/a",
        "```python\ncity = load()\n```",
    ] {
        for reply in around(text).as_flattened() {
            certain(&[(reply, "score: 4\ncity: Oslo")]);
            verdicts::<Value>(true, &[reply]);
        }
    }
    doubtful(&[(&format!("{FENCE}\n\nOne more, with score 3: Bergen."), "score: 4\ncity: Oslo")]);
    let remark = format!("{FENCE}\nConfidence: 0.9");
    certain(&[(&remark, "score: 4\ncity: Oslo")]);
    verdicts::<Value>(false, &[&remark]);
    for text in ["ok: true", "City: Bergen", "1. **Due date:** Friday", "more[1]: a", "Steps:\n- a"]
    {
        for reply in around(text).as_flattened() {
            doubtful(&[(reply, "score: 4\ncity: Oslo")]);
        }
    }
}

#[test]
fn other_dropped_text_gives_doubt_if_the_data_could_have_taken_it() {
    verdicts::<User>(
        true,
        &[
            "name: Kim\nage: 30\n\nHope this helps!",
            "name: Kim\n---",
            "name: Kim\nage: 30\nThanks",
            "name: Kim\nage: 30<turn|>",
        ],
    );
    verdicts::<User>(false, &["age: 30\nname: Kim\n\nHope this helps!", "name: \"Kim\"\n\nBye."]);
    verdicts::<Vec<u8>>(true, &["[2]: 1,2\n\nBest regards,"]);
    verdicts::<Vec<u8>>(false, &["[N]: 1,2\n\nBest regards,", "- 1\n- 2\n\nBest regards,"]);
    verdicts::<Vec<User>>(true, &["[1]{name,age}:\n  Kim,30\nThat is all, I think."]);
    verdicts::<Vec<User>>(false, &["[1]{name,age}:\nKim, 30\nAnna Berg, 22"]);
    verdicts::<BTreeMap<String, u8>>(false, &["a: 1\n\nHope this helps!"]);
}

#[test]
fn a_key_that_nothing_took_gives_doubt_if_a_field_is_missing_null_or_empty() {
    verdicts::<User>(true, &["name: Kim\nage: 30\nnme: Lee", "name: Kim\nage: 30\nmy mood: calm"]);
    verdicts::<User>(
        false,
        &[
            "name: Kim\nmood: calm",
            "name: Kim\nage: null\nmood: calm",
            "name: Kim\nage: None\nmood: calm",
            "name: \"\"\nage: 30\nmood: calm",
        ],
    );
    verdicts::<Vec<User>>(false, &["[2]{name,age,years}:\n  Kim,30,null\n  Lee,null,41"]);
}

#[test]
fn a_bare_string_gives_doubt_for_a_missing_field_a_token_or_a_lone_curly_quote() {
    for text in ["Kim, age: 30", "Kim<|end|>", "<turn|> Kim", "<｜box｜>Kim", "“Kim", "Kim”"]
    {
        verdicts::<User>(false, &[&format!("name: {text}\n")]);
        verdicts::<User>(true, &[&format!("name: \"{text}\"")]);
    }
    for text in ["Kim, page: 30", "“Kim”", "„Kim“", "a <|> b", "Kim’s"] {
        verdicts::<User>(true, &[&format!("name: {text}")]);
    }
    verdicts::<User>(true, &["name: Kim, age: 30\nage: 30"]);
    verdicts::<Vec<Slot>>(false, &["[1]{day,at}:\n  “Mon,noon”"]);
    doubtful(&[("text: a<|im_end|>\nscore: 4", "text: a<|im_end|>\nscore: 4")]);
}

#[test]
fn a_word_for_null_is_doubted_as_a_string_beside_another_foreign_literal() {
    certain(&[("ok: false\ncity: None", "ok: false\ncity: None")]);
    doubtful(&[("ok: False\ncity: None", "ok: false\ncity: None")]);
}

#[test]
fn any_word_that_falls_back_on_the_other_variant_is_doubted() {
    #[derive(Serialize, Deserialize)]
    enum Kind {
        Bug,
        #[serde(other)]
        Other,
    }
    verdicts::<Vec<Kind>>(true, &["[2]: bug,Other"]);
    verdicts::<Vec<Kind>>(false, &["[1]: bgu", "[1]: defect"]);
}

#[test]
fn fields_with_capitals_and_long_values_are_found_without_a_fence() {
    let value = json!({"day": "The day after that", "at": "When the sun sets."});
    for intro in ["", "Sure!\n", "Here you go:\n\n"] {
        for gap in ["\n", "\n\n"] {
            let reply = format!("{intro}Day: The day after that{gap}At: When the sun sets.");
            assert_eq!(read::<Slot>(&reply), Ok((value.clone(), true)), "{reply}");
        }
    }
    verdicts::<User>(
        true,
        &[
            "Sure!\nName: Ada Augusta King",
            "Name: Ada Augusta King\n\nAge: 30",
            "Age: 30\n\nName: Ada Augusta King",
        ],
    );
    let refusal = "I cannot.\nReason: It is not allowed.\nAdvice: Ask someone else.";
    assert!(read::<Value>(refusal).is_err() && read::<super::Answer>(refusal).is_err());
}
