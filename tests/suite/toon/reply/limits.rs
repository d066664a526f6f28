//! Replies that lose data and are certain, since no closed rule can see the loss. `docs/replies.md`
//! states each of these limits.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::rules::verdicts;
use super::{Answer, Slot, User};

#[derive(Serialize, Deserialize)]
struct Task {
    title: String,
    due_date: Option<String>,
    owner: Option<Owner>,
}

#[derive(Serialize, Deserialize)]
struct Owner {
    name: String,
    email: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Results {
    note: Option<String>,
    scores: BTreeMap<String, u8>,
}

#[test]
fn what_prose_means() {
    verdicts::<Answer>(
        true,
        &[
            "```toon\nscore: 4\n```\n\n**Due date** — The end of next week.",
            "```toon\nscore: 4\n```\n\nDue: by the end of next week.",
            "```toon\ndue_date: Friday\n```\n\nAnother due date:\n- The day after.",
            "```toon\nsteps[N]:\n  - wash\n```\nContinued:\n```yaml\n  - Dry it well.\n```",
            "```toon\nsteps[N]:\n  - wash\n```\n\nRemaining steps:\n- Dry it well.",
            "```toon\nusers[N]{name,age}:\n  Kim,30\n```\nI missed one:\n- The late guest, 41",
            "city: \"Oslo\" # due Friday",
            "```toon\ncity: Oslo\n```\nThe scor: 4",
            "Scor: 4\n```toon\ncity: Oslo\n```",
        ],
    );
    verdicts::<Vec<Slot>>(
        true,
        &["```toon\n[N]{day,at}:\n  Mon,noon\n```\nThe day after that, dusk"],
    );
    verdicts::<Results>(
        true,
        &[
            "```toon\nscores:\n  Ana: 3\n```\nI missed one:\n- Bo Li: 5",
            "```toon\nscores:\n  Ana: 3\n```\nOne more:\n```\nBo Li: 5\n```",
        ],
    );
}

#[test]
fn a_field_with_another_name_inside_a_string() {
    verdicts::<Task>(
        true,
        &[
            "title: Pay rent | Due: Friday",
            "title: Pay rent - Due: Friday",
            "title: Pay rent. Due by: Friday",
            "title: Pay rent  Due: Friday",
            "title: Pay rent **due:** Friday",
            "title: Pay rent, dt: Friday",
            "title: Pay rent, ow: Kim",
            "title: Pay rent (due: Friday)",
            "title: Pay rent, Due date (ISO): Friday",
            "title: Pay rent, due dat: Friday",
            // Serde does not tell the fields of a struct that is left out.
            "title: Pay rent, name: Kim",
            // A field that is null is not missing.
            "title: Pay rent, due_date: Friday\ndue_date: null\nowner: null",
        ],
    );
    verdicts::<serde_json::Value>(true, &["name: Kim, age: 30"]);
}

#[test]
fn a_field_with_another_name_at_another_level() {
    verdicts::<Task>(
        true,
        &[
            "title: a\ndue_date: b\nowner:\n  name: Kim\nemial: kim@example.com",
            "title: a\ndue_date: b\nowner:\n  name: Kim\nworkEmails: kim@example.com",
            "title: a\ndue_date: b\nowner:\n  name: Kim\nownerEmail: kim@example.com",
            "title: a\nowner:\n  name: Kim\n  email: c\n  due: Friday",
        ],
    );
}

#[test]
fn the_rest_of_a_string_that_has_the_form_of_a_field() {
    verdicts::<User>(true, &["age: 3\nname: Pros are speed.\nCons: the battery."]);
    verdicts::<Results>(
        true,
        &[
            "scores:\n  Kim: 3\nnote: |\nreasons:",
            "scores:\n  Kim: 3\nnote: Two reasons:\ncost: low",
        ],
    );
}
