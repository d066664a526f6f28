//! Reasoning, tags, end tokens, fences and prose.

use super::{certain, doubtful, refused};

const OSLO: &str = "city: Oslo\nscore: 4";

#[test]
fn reasoning_is_never_data() {
    certain(&[
        ("<Thinking>\ncity: Bergen\n</thinking>\ncity: Oslo\nscore: 4", OSLO),
        ("<seed:think>city: Bergen</seed:think> city: Oslo\nscore: 4", OSLO),
        ("[THINK]city: Bergen[/THINK]city: Oslo\nscore: 4", OSLO),
        ("<think>a</think>\n<reflection>\ncity: Bergen\n</reflection>\ncity: Oslo\nscore: 4", OSLO),
        ("Okay. <think>\ncity: Bergen\n</think>\ncity: Oslo\nscore: 4", OSLO),
        ("city: Oslo\nscore: 4\n<reasoning>\ncity: Bergen was close\n</reasoning>", OSLO),
        ("Draft:\n```toon\ncity: Bergen\n```\nNo.\n</think>\n\ncity: Oslo\nscore: 4", OSLO),
        ("```toon\ncity: Bergen\n</think>\n```toon\ncity: Oslo\nscore: 4\n```", OSLO),
        ("Plan: pick one.</think>\n\ncity: Oslo\nscore: 4", OSLO),
        ("city: Bergen</think>city: Oslo\nscore: 4", OSLO),
        ("<think>\ntext: use </think>\ncity: Bergen\n</think>\ncity: Oslo\nscore: 4", OSLO),
        (
            "<|channel|>analysis<|message|>city: Bergen<|end|><|start|>assistant\
             <|channel|>final<|message|>city: Oslo\nscore: 4<|return|>",
            OSLO,
        ),
    ]);
    doubtful(&[
        ("The text: a</think>\ncity: Oslo\nscore: 4", OSLO),
        ("The text: a.</think>\ncity: Oslo\nscore: 4", OSLO),
        ("Hmm, let me see.\ncity: Bergen</think>\n\ncity: Oslo\nscore: 4", OSLO),
    ]);
    refused(&[
        ("<reasoning>\n```toon\ncity: Bergen\n```", "ended while reasoning"),
        ("<think>a</think>\n<think>\ncity: Bergen", "ended while reasoning"),
        ("<think>\ncity: Bergen\n</think>", "no TOON data"),
    ]);
}

#[test]
fn tags_in_values_are_text() {
    for text in [
        "text: <think>",
        "text: a</think>\nscore: 4",
        "text: <think>a</think>b",
        "users[2]{name,age}:\n  <think>,1\n  </think>,2",
        "steps[2]:\n  - <answer>\n  - </answer>",
        "text: <s>old</s>",
        "text: run ```\ncity: as ```toon",
    ] {
        let around = [
            ("", ""),
            ("```toon\n", "\n```"),
            ("<think>\n</think>\n", ""),
            ("<answer>\n", "\n</answer>"),
        ];
        for (before, after) in around {
            certain(&[(&format!("{before}{text}{after}"), text)]);
        }
    }
    certain(&[("```toon\ncity: Oslo\nscore: 4\n```\n```xml\n<think>\n</think>\n```", OSLO)]);
}

#[test]
fn wrappers_and_end_tokens_are_dropped() {
    certain(&[
        ("<response><answer format=\"toon\">city: Oslo\nscore: 4</answer></response>", OSLO),
        ("<summary>I chose well.</summary>\n<output>\ncity: Oslo\nscore: 4\n</output>", OSLO),
        ("Here it is: <answer>city: Oslo\nscore: 4</answer> Enjoy!", OSLO),
        ("<answer>```toon\ncity: Oslo\nscore: 4\n```</answer>", OSLO),
        ("```xml\n<toon>\ncity: Oslo\nscore: 4\n</toon>\n```", OSLO),
        ("<answer>\nscore: 4\ncity: Oslo\n</answer>\nI hope that this helps.", OSLO),
        ("city: Oslo\nscore: 4\n</answer>", OSLO),
        ("city: Oslo\nscore: 4<|eot_id|><|end_of_text|>\n", OSLO),
        ("score: 4\ncity: \"Oslo\"</s>", OSLO),
        ("score: 4\ncity: Oslo\n<end_of_turn>", OSLO),
        ("```toon\nscore: 4\ncity: Oslo\n```<｜end▁of▁sentence｜>", OSLO),
    ]);
    doubtful(&[("score: 4\ncity: Oslo<|im_end|>", OSLO), ("<answer>\ncity: Oslo\nscore: 4", OSLO)]);
    refused(&[("<a>\ncity: Oslo\n</a>\n<b>\ncity: Bergen\n</b>", "ambiguous")]);
}

#[test]
fn fences_follow_commonmark() {
    certain(&[
        ("````toon\ncity: Oslo\nscore: 4\n`````", OSLO),
        ("1. The data:\n   ~~~toon\n   city: Oslo\n   score: 4\n   ~~~", OSLO),
        ("```\nTOON\ncity: Oslo\nscore: 4\n```", OSLO),
        ("```toon\nscore: 4\ncity: Oslo```\n\nAnything else?", OSLO),
        ("```json\ncity: Oslo\nscore: 4\n```", OSLO),
        ("```toon\nusers[1]{name}:\n  Kim\n  ```", "users[1]{name}:\n  Kim"),
        ("```toon\nusers[1]{name}:\n  ```\n```", "users[1]{name}:\n  ```"),
    ]);
    doubtful(&[
        ("```toon\ncity: Oslo\n```\nscore: 4", "city: Oslo"),
        ("```toon\ntext: Run\n```\nls\n```", "text: Run"),
        ("```toon\ntext: a```\nscore: 4", "text: a```\nscore: 4"),
        ("```toon\ncity: Oslo```\nUsage:\n```\nshow()\n```", "city: Oslo"),
    ]);
}

#[test]
fn prose_is_certain_unless_it_may_be_data() {
    certain(&[("I weighed two things:\n- the size\n- the port\n\ncity: Oslo\nscore: 4", OSLO)]);
    doubtful(&[
        ("city: Oslo\nscore: 4\n\nHope this helps!", OSLO),
        ("score: 4\ncity: \"Oslo\"\nHope this helps!", OSLO),
        ("city: Oslo\nscore: 4\n\nOnce more, as you asked.\n\ncity: Oslo\nscore: 4", OSLO),
        ("score: 4\ncity: Oslo\nHope this helps!", OSLO),
        ("```toon\ncity: Oslo\nSee the map at: the port\nscore: 4\n```", OSLO),
        ("```toon\ncity: Oslo\nhttps://example.com\nscore: 4\n```", OSLO),
        ("users{name,age}:\nKim,30\n\nLee,41", "users[1]{name,age}:\n  Kim,30"),
        ("```toon\nThe city: Oslo\nscore: 4\n```", "score: 4"),
    ]);
    refused(&[("Error: I cannot help with that.", "no TOON data"), ("Result:", "no TOON data")]);
}

#[test]
fn a_space_beside_its_tag_does_not_hide_reasoning() {
    certain(&[
        ("ok: true\nPlan: pick one. </think>\n\ncity: Oslo\nscore: 4", OSLO),
        ("Hmm.\nok: true</think> city: Oslo\nscore: 4", OSLO),
        ("Hmm.\nok: true</think>```toon\ncity: Oslo\nscore: 4\n```", OSLO),
        ("<answer><think> Hmm.\nok: true\n</think>\ncity: Oslo\nscore: 4</answer>", OSLO),
        ("I left the <think> tag out.\ncity: Oslo\nscore: 4", OSLO),
    ]);
    doubtful(&[
        ("Hmm.\ncity: Bergen </think>\nscore: 4", "city: Bergen </think>\nscore: 4"),
        ("Hmm.\ncity: Bergen</think>Done.\nscore: 4", "city: Bergen</think>Done.\nscore: 4"),
    ]);
    refused(&[("Sure. <think> I guess\ncity: Bergen", "ended while reasoning")]);
}

#[test]
fn a_field_that_shares_its_line_is_not_lost_silently() {
    doubtful(&[
        ("Answer: city: Oslo\nscore: 4", "score: 4"),
        ("Here is the data: city: Oslo\nscore: 4", "score: 4"),
        ("owner:\n  name: Kim, age: 30", "owner:\n  name: \"Kim, age: 30\""),
    ]);
}

#[test]
fn a_label_may_be_a_field_of_an_untyped_target() {
    for reply in ["\u{200b}Note:\nscore: 4", "Note:\nscore: 4\nsteps[]: a,b"] {
        assert!(!notations::toon::from_reply::<serde_json::Value>(reply).unwrap().is_certain());
        assert!(super::answer(reply).unwrap().1, "{reply}");
    }
}

#[test]
fn a_closer_that_ends_a_row_may_end_a_draft() {
    let data = "slots[1]{day,at}:\n  Mon,9</think>\n\ncity: Oslo";
    doubtful(&[(&format!("Let me draft it.\n{data}"), data)]);
}

#[test]
fn markup_in_other_places() {
    certain(&[
        ("```toon\n<think>\ncity: Bergen\n</think>\ncity: Oslo\nscore: 4\n```", OSLO),
        ("[ANSWER]city: Oslo\nscore: 4[/ANSWER]", OSLO),
        ("As asked:\n> ```toon\n> city: Oslo\n> score: 4\n> ```", OSLO),
        ("steps[N]: \"a\",\"b</think>c\"\ncity: Oslo", "steps[2]: a,b</think>c\ncity: Oslo"),
    ]);
}
