//! The way of each key to the target.

use std::collections::BTreeMap;

use notations::toon::{self, NoticeKind};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Answer, Slot, certain, doubtful, read, refused};

const KIM: &str = "owner:\n  name: Kim\n  age: 30";

#[test]
fn another_spelling_of_a_missing_field_is_that_field() {
    certain(&[
        ("Due Date: Friday\nLEVEL: Very-High", "due_date: Friday\nlevel: very_high"),
        ("```toon\n**city**: Oslo\nlevel: \"Low\"\n```", "city: Oslo\nlevel: low"),
        ("Owner:\n  Name: Kim\n  AGE: 30", KIM),
    ]);
    doubtful(&[("city: Oslo\nCity: Bergen", "city: Oslo")]);

    #[derive(Serialize, Deserialize)]
    struct Twins {
        a_b: Option<u8>,
        ab: Option<u8>,
    }
    assert_eq!(read::<Twins>("AB: 1"), Ok((json!({}), false)));
    assert_eq!(read::<Twins>("ab: 2\nAB: 1"), Ok((json!({"a_b": 1, "ab": 2}), true)));
}

#[test]
fn an_ignored_key_is_harmless_only_if_it_can_be_meant_for_nothing() {
    let repairs = toon::from_reply::<Answer>("city: Oslo\nscor: 4").unwrap().repairs;
    assert_eq!((repairs[0].kind(), repairs[0].line()), (NoticeKind::IgnoredKey, 2));
    assert_eq!(repairs[0].message(), "ignored the key `scor`: did you mean `score`?");

    certain(&[
        ("users[1]{name,age,mood}:\n  Kim,30,calm", "users[1]{name,age}:\n  Kim,30"),
        ("Output:\ncity: Oslo", "city: Oslo"),
    ]);
    doubtful(&[
        ("users[1]{name,years}:\n  Kim,30", "users[1]{name}:\n  Kim"),
        // The root lacks its `city`.
        ("users[1]{name,age,city}:\n  Kim,30,Oslo", "users[1]{name,age}:\n  Kim,30"),
        // It is indented too far.
        ("owner:\n  name: Kim\n  age: 30\n  score: 4", KIM),
    ]);
    assert_eq!(read::<Slot>("day: Mon\nat: noon\nmood: calm").map(|read| read.1), Ok(true));
    assert_eq!(read::<Slot>("day: Mon\nat: noon\nAt: dusk").map(|read| read.1), Ok(false));
}

#[test]
fn a_struct_variant_is_followed_too() {
    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Action {
        SendMail { to: String, copy: Option<String> },
    }
    let sent = |copy: Value| without_null(json!({"send_mail": {"to": "Kim", "copy": copy}}));
    let without = read::<Action>("send_mail:\n  to: Kim\n  cc: Lee");
    assert_eq!(without, Ok((sent(Value::Null), false)));
    assert_eq!(read::<Action>("SendMail:\n  To: Kim\n  Copy: Lee"), Ok((sent(json!("Lee")), true)));
}

fn without_null(value: Value) -> Value {
    crate::support::without_nulls(value)
}

#[test]
fn wrappers_and_dotted_keys_are_read_where_they_fit() {
    certain(&[
        ("result:\n  city: Oslo", "city: Oslo"),
        ("answer{city,score}:\n  Oslo,4", "city: Oslo\nscore: 4"),
        ("owner:\n  person:\n    name: Kim\n    age: 30", KIM),
        ("owner:\n  name: Kim\nOwner.age: 30", KIM),
        (
            "users[1]:\n  - user.name: Kim\n    name: Kim\n    age: 30",
            "users[1]{name,age}:\n  Kim,30",
        ),
    ]);
    doubtful(&[
        ("previous:\n  city: Oslo", "city: Oslo"),
        ("ownr:\n  name: Kim", ""),
        ("owner.name: Lee\nowner:\n  name: Kim\n  age: 30", KIM),
    ]);
    let slots = read::<Vec<Slot>>("slots[1]{day,at}:\n  Mon,noon");
    assert_eq!(slots, Ok((json!([{"day": "Mon", "at": "noon"}]), true)));
    assert_eq!(read::<Vec<String>>("errors[1]: no access"), Ok((json!(["no access"]), false)));
    assert_eq!(read::<u8>("answer: 42"), Ok((json!(42), true)));
    assert_eq!(read::<BTreeMap<String, u8>>("a.b: 1"), Ok((json!({"a.b": 1}), true)));
}

#[test]
fn a_list_never_fills_a_struct_by_position() {
    refused(&[
        ("owner:\n  - Kim\n  - 30", "found a list"),
        ("owner: [Kim, 30]", "expected struct"),
    ]);
    for reply in ["- Mon\n- noon", "[2]: Mon,noon"] {
        assert!(read::<Slot>(reply).unwrap_err().contains("found a list"), "{reply}");
    }
}

#[test]
fn a_field_inside_a_string_or_the_prose_is_doubted() {
    doubtful(&[
        ("```toon\ncity: Oslo\n```\n\nNotes:\n- **city**: the capital of Norway", "city: Oslo"),
        ("city: Oslo; score: 4", "city: \"Oslo; score: 4\""),
        ("city: Oslo\\nscore: 4", "city: \"Oslo\\\\nscore: 4\""),
        ("```toon\ncity: Oslo\n```\n**Score**: 4", "city: Oslo"),
        ("```toon\ncity: Oslo\n```\nscore = 4", "city: Oslo"),
        ("<score>4</score>\n<answer>\ncity: Oslo\n</answer>", "city: Oslo"),
        ("city: Oslo # a guess\nscore: 4 # of 5", "city: Oslo # a guess\nscore: 4"),
    ]);
    certain(&[("text: Note, however: it rains", "text: \"Note, however: it rains\"")]);
}

#[test]
fn a_line_that_may_have_lost_its_indentation_is_no_harmless_extra() {
    #[derive(Serialize, Deserialize)]
    struct Results {
        note: String,
        scores: BTreeMap<String, u8>,
    }
    for reply in [
        "note: ok\nscores:\nKim: 3",
        "scores:\n  Kim: 3\nLee: 4\nnote: ok",
        "note: ok\nscores:\n  #1: 3",
    ] {
        assert_eq!(read::<Results>(reply).map(|read| read.1), Ok(false), "{reply}");
    }
}

#[test]
fn habits_from_other_notations_lose_nothing_in_silence() {
    certain(&[("```yaml\n---\n**city:** Oslo\n```", "city: Oslo")]);
    doubtful(&[
        ("steps: Pay $1,200", "steps[2]: Pay $1,\"200\""),
        ("steps: [1,5, 2,5]", "steps[4]: \"1\",\"5\",\"2\",\"5\""),
        ("```yaml\ncity: 'Oslo'\n```", "city: 'Oslo'"),
        ("steps[2]:\n  a\n  ok: true", "steps[2]: a,\"ok: true\""),
        ("```toon\nscore: 3\n```\nFinal:\n```json\n{\"score\": 4}\n```", "score: 3"),
    ]);
}

#[test]
fn decoration_and_unclear_separators_give_doubt() {
    #[derive(Serialize, Deserialize)]
    struct Answer {
        name: Option<String>,
        steps: Option<Vec<String>>,
        users: Option<Vec<BTreeMap<String, String>>>,
    }
    for reply in [
        "`name: Kim`",
        "```toon\nname: |\n```\n  </answer>Kim",
        "name: Kim\nThe steps[2N]: a</think>\nsteps[1]: b",
        "users[1]{name,city}:\n  name:Kim,city:Oslo",
        "users[2]{name,city}:\n  name,city\n  Kim,Oslo",
        "steps[N]: 苹果，香蕉",
        "name: \"Bug\" #42 crashes on start",
        "steps[N]: 1,200, 2,500",
        "steps[N]: a; b; c",
        "steps: [a | b | c]",
        "users[2]{name,age}:\n  Kim,\"30\"\n  Lee,\"41\"\nAnna Berg, 22",
        "users[N]{name,city}:\n  Kim,Oslo\n  # ... 48 more rows",
        "users[1]{name,city}:\n  (Kim, Oslo)",
        "users[1]{name,city}:\n  * Kim, Oslo",
        "users[1]{name,city}:\n  name=Kim, city=Oslo",
        "users[1]{name,city}:\n  'Kim', 'Oslo'",
    ] {
        assert!(!read::<Answer>(reply).is_ok_and(|read| read.1), "{reply}");
    }
    certain(&[("**city**: Oslo\n**score**: 4", "city: Oslo\nscore: 4")]);
}

#[test]
fn a_map_may_want_a_line_that_reads_like_a_sentence() {
    let reply = "minutes: 20\nReason for the delay: The train was late.";
    assert_eq!(read::<serde_json::Value>(reply).map(|read| read.1), Ok(false));
}

#[test]
fn text_that_may_belong_to_a_field_is_not_dropped_as_an_extra() {
    #[derive(Serialize, Deserialize)]
    struct Review {
        owner: Owner,
        text: String,
    }
    #[derive(Serialize, Deserialize)]
    struct Owner {
        age: Option<u8>,
        city: Option<String>,
    }
    for reply in [
        "owner:\n  age: 3\n  city: Oslo\ntext: Steps\n  # restart",
        "owner:\n  city: Oslo\ndetails:\n  age: 30\ntext: a",
        "owner:\n  age: 3\n  # city: Oslo\ntext: a",
        "owner:\n  age: None\n  city: None\ntext: a",
        "owner{age,city}:\n  1,299.00\ntext: a",
    ] {
        assert_eq!(read::<Review>(reply).map(|read| read.1), Ok(false), "{reply}");
    }
    let reply = "owner:\n  age: 3\ntext: a\nmessage: b";
    assert_eq!(read::<Review>(reply).map(|read| read.1), Ok(true));
}

#[test]
fn a_row_may_start_as_a_block_quote_does() {
    certain(&[("users[1]{name,age}:\n>```,3", "users[1]{name,age}:\n  \">```\",3")]);
}

#[test]
fn tags_in_values_stay_there_after_reasoning_and_in_a_partial_reply() {
    let text = "city: <answer>\nowner:\n  name: </answer>\nok: true";
    certain(&[(&format!("<think>Hmm.</think>{text}"), text)]);
    let partial = "<answer>\na: 1\nb: </answer></think>\n";
    let so_far = notations::toon::from_partial_reply::<serde_json::Value>(partial).unwrap();
    assert_eq!(so_far.value, serde_json::json!({"a": 1}));
}

#[test]
fn a_string_that_holds_a_missing_field_of_several_words_is_in_doubt() {
    #[derive(serde::Deserialize)]
    #[allow(dead_code)]
    struct Guest {
        name: String,
        is_booked: Option<bool>,
        date_of_birth: Option<String>,
    }
    let is_certain =
        |reply: &str| notations::toon::from_reply::<Guest>(reply).unwrap().is_certain();
    for key in ["Is booked", "Date of birth", "the date of birth"] {
        assert!(!is_certain(&format!("name: Kim, {key}: no")), "{key}");
    }
    assert!(is_certain("name: Kim, also known as: Captain"));
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
struct Task {
    title: String,
    due_date: Option<String>,
    owner: Option<TaskOwner>,
}

#[derive(Deserialize, Debug)]
#[allow(dead_code)]
struct TaskOwner {
    name: String,
    email: Option<String>,
}

fn assert_tasks_in_doubt(replies: &[&str]) {
    for reply in replies {
        let read = toon::from_reply::<Task>(&format!("```toon\n{reply}\n```")).unwrap();
        assert!(!read.is_certain(), "{reply} gave {:?}", read.value);
    }
}

#[test]
fn emphasis_that_may_end_in_a_value_is_in_doubt() {
    assert_tasks_in_doubt(&[
        "**title: Pay rent**",
        "*title: Pay* rent",
        "_title: Pay rent_",
        "__title:__ Pay rent",
        "***title:* Pay rent**",
        "**title: Pay rent\ndue_date: Friday**",
        "title: Pay rent\n**owner.name: Kim**",
    ]);
    assert!(!toon::from_reply::<String>("```toon\n**answer: yes**\n```").unwrap().is_certain());
}

#[test]
fn emphasis_that_ends_with_its_key_is_dropped_with_certainty() {
    for (open, close) in [("*", ":*"), ("**", ":**"), ("***", ":***"), ("**", "**:"), ("_", ":")] {
        let reply = format!("{open}Title{close} pay_rent\n{open}Due date{close} Friday");
        let read = toon::from_reply::<Task>(&reply).unwrap();
        assert!(read.is_certain(), "{reply}: {:?}", read.repairs);
        assert_eq!(read.value.title, "pay_rent");
        assert_eq!(read.value.due_date.as_deref(), Some("Friday"));
    }
}

#[test]
fn a_second_field_on_a_line_is_in_doubt_however_its_key_is_written() {
    assert_tasks_in_doubt(&[
        "**Title:** Pay rent, **Due date:** Friday",
        "title: Pay rent **due_date:** Friday",
        "title: Pay rent `due_date`: Friday",
        "title: Pay rent owner.name: Kim",
    ]);
    let sentence = "title: Overall, the date is now clear: Friday";
    assert!(toon::from_reply::<Task>(sentence).unwrap().is_certain());
}

#[test]
fn a_missing_field_at_another_level_is_in_doubt() {
    assert_tasks_in_doubt(&[
        "title: a\ndue_date: b\nowner:\n  name: Kim\nE-Mail: kim@example.com",
        "title: a\nowner:\n  name: Kim\n  email: c\n  dueDate: Friday",
    ]);
    // With `owner` null, its fields are not known.
    assert_tasks_in_doubt(&[
        "title: a\ndue_date: b\nowner: null\nowner.name: Kim",
        "title: a\ndue_date: b\nowner: null\nname: Kim",
    ]);
    let complete = "title: a\ndue_date: b\nowner:\n  name: Kim\n  email: c\nrank: 1";
    assert!(toon::from_reply::<Task>(complete).unwrap().is_certain());
}

#[test]
fn a_heading_or_a_marked_line_that_may_hold_data_is_in_doubt() {
    doubtful(&[
        ("steps:\n- wash\n### Users\n- Kim", "steps[2]: wash,Kim"),
        ("steps:\n- wash\n\n## Avoid\n\n- dry", "steps[2]: wash,dry"),
        ("## First\nscore: 4\n## Second\nok: true", "score: 4\nok: true"),
        ("steps[N]:\n  - wash\n# users\n  - Kim", "steps[2]: wash,Kim"),
        ("score: 4\n\n## Text\nIt is light and cheap.", "score: 4"),
        ("## Text\nIt is light and cheap.\n\nscore: 4", "score: 4"),
        ("```toon\nscore: 4\n```\n### Due date: Friday", "score: 4"),
        ("```toon\nscore: 4\n```\n\nText\n----\nIt is light and cheap.", "score: 4"),
        ("```toon\nscore: 4\n```\nThe rest:\n```markdown\n[1]{a,b}:\n  1,2\n```", "score: 4"),
        ("### City: Oslo\n```toon\nscore: 4\n```", "score: 4"),
        ("```toon\nscore: 4\n```\n- [ ] due_date: Friday", "score: 4"),
        ("```toon\nscore: 4\n```\n\nHere are the steps:\n- wash\n- dry", "score: 4"),
    ]);
    certain(&[
        ("## Result\n```toon\nscore: 4\n```", "score: 4"),
        ("Hi there,\n\n```toon\nscore: 4\n```", "score: 4"),
        ("# Score\nscore: 4", "score: 4"),
        ("steps[2]:\n  - wash\n  # and then\n  - dry", "steps[2]: wash,dry"),
    ]);
}

#[test]
fn text_after_the_fence_that_may_add_to_a_list_is_in_doubt() {
    const STEPS: &str = "```toon\nsteps[N]:\n  - wash\n```\n";
    for more in ["- Dry it well.", "\nSteps:\n- Dry it well."] {
        doubtful(&[(&format!("{STEPS}{more}"), "steps[1]: wash")]);
    }
    const SLOTS: &str = "```toon\n[N]{day,at}:\n  Mon,noon\n```\n";
    for more in ["\nDay: The day after that.\nAt: When the sun sets.", "Tue,dusk"] {
        let read = toon::from_reply::<Vec<Slot>>(&format!("{SLOTS}{more}")).unwrap();
        assert!(!read.is_certain(), "{more}");
    }
}

#[test]
fn items_whose_ends_nothing_confirms_are_in_doubt() {
    doubtful(&[
        ("steps[N]:\n  Boil it and\n  pour it", "steps[2]: Boil it and,pour it"),
        ("steps[2]:\n  step: wash\n  step: dry", r#"steps[2]: "step: wash","step: dry""#),
        ("steps[2]:\n  + wash\n  + dry", "steps[2]: + wash,+ dry"),
        ("steps[2]:\n  a) wash\n  b) dry", "steps[2]: a) wash,b) dry"),
        ("steps[2]:\n  [wash\n  dry]", r#"steps[2]: "[wash","dry]""#),
        ("text: |\n  Good value.\nBut the battery is weak.", "text: Good value."),
        ("steps: [Add (salt, mace), Serve]", "steps[3]: Add (salt,mace),Serve"),
        ("steps: [“wash”, “dry”]", "steps[2]: “wash”,“dry”"),
    ]);
}

#[test]
fn an_entry_after_the_data_may_belong_to_a_nested_map() {
    #[derive(Deserialize)]
    #[allow(dead_code)]
    struct Match {
        scores: BTreeMap<String, u32>,
    }
    let is_certain = |after: &str| {
        let reply = format!("```toon\nscores:\n  Ana: 3\n```\n{after}");
        toon::from_reply::<Match>(&reply).unwrap().is_certain()
    };
    for entry in ["Cy: 4", "I missed one:\n- Bo: 5", "One more:\n```\nBo: 5\n```"] {
        assert!(!is_certain(entry), "{entry}");
    }
    assert!(is_certain("Note: these are the final scores."));
}

#[test]
fn a_field_in_a_block_string_a_comment_or_a_correction_is_in_doubt() {
    assert_tasks_in_doubt(&[
        "title: |\n  Pay rent\n  due_date: Friday",
        "title: \"Pay rent\" # due_date=Friday",
        "title: \"Pay rent\" # a guess\ndue_date: null # not given",
    ]);
    doubtful(&[("steps: [wash, dry] # city: Oslo", "steps[2]: wash,dry")]);
    let corrected = "```toon\nday: Mon\nat: noon\n```\nCorrection: `at: dusk`";
    assert_eq!(read::<Slot>(corrected).map(|read| read.1), Ok(false));
}

#[test]
fn an_indented_line_with_a_reasoning_tag_may_be_a_row() {
    for reply in [
        "```toon\nslots[1]{day,at}:\n```\n</think>Mon,noon",
        "slots[N]{day,at}:\n  Mon,noon\n```\n  <think>Tue,dusk\ntext: a</think>",
        "```toon\ncity: Oslo\n**slots**{day}:\n  next Mon</think>\ntext: \"a\"\n```",
    ] {
        assert!(!toon::from_reply::<Value>(reply).is_ok_and(|read| read.is_certain()), "{reply}");
    }
}
