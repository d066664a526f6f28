//! The promise of `rod::patch` when two sides edit one file: an entry that only one side touched comes out as
//! that side has it, and edits that lie apart are never refused.

use std::collections::{BTreeMap, BTreeSet};

use notations::{ErrorKind, rod};
use serde::{Deserialize, Serialize};

use crate::choices::Choices;

#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Team {
    members: Vec<Member>,
    by_login: BTreeMap<String, Role>,
    logins: Vec<String>,
}

/// Its first string is its name.
#[derive(Serialize, Deserialize, Clone, PartialEq, Debug)]
struct Member {
    login: String,
    #[serde(flatten)]
    role: Role,
}

/// It has few values, so that different entries often look alike.
#[derive(Serialize, Deserialize, Clone, Copy, PartialEq, Debug)]
struct Role {
    is_admin: bool,
    level: usize,
}

type Entries = Vec<(String, Role)>;

fn team(entries: &Entries) -> Team {
    Team {
        members: entries
            .iter()
            .map(|(login, role)| Member { login: login.clone(), role: *role })
            .collect(),
        by_login: entries.iter().cloned().collect(),
        logins: entries.iter().map(|(login, _)| login.clone()).collect(),
    }
}

fn role(choices: &mut Choices) -> Role {
    Role { is_admin: choices.one_in(2), level: choices.below(2) }
}

/// Makes a few edits, and gives the logins that it has touched.
fn edit(entries: &mut Entries, side: &str, choices: &mut Choices) -> BTreeSet<String> {
    let mut touched = BTreeSet::new();
    for number in 0..choices.below(4) {
        let (at, new) =
            (choices.below(entries.len() + 1), (format!("{side}{number}"), role(choices)));
        let kind = if at == entries.len() { 0 } else { choices.below(4) };
        if kind > 0 {
            touched.insert(entries[at].0.clone());
        }
        if kind < 2 {
            touched.insert(new.0.clone());
        }
        match kind {
            0 => entries.insert(at, new),
            1 => entries[at] = new,
            2 => entries[at].1.level += 1,
            _ => drop(entries.remove(at)),
        }
    }
    touched
}

pub fn check(bytes: &[u8]) {
    let choices = &mut Choices(bytes);
    let before: Entries =
        (0..choices.below(7)).map(|number| (format!("old{number}"), role(choices))).collect();
    let (mut ours, mut theirs) = (before.clone(), before.clone());
    let (our_logins, their_logins) =
        (edit(&mut ours, "ours", choices), edit(&mut theirs, "theirs", choices));
    let text = rod::to_string_pretty(&team(&theirs)).unwrap();
    let context = format!("{before:?}\n{ours:?}\n{theirs:?}");
    let are_apart = our_logins.is_disjoint(&their_logins);
    let saved: Team = match rod::patch(&text, &team(&before), &team(&ours)) {
        Ok(saved) => rod::from_str(&saved).unwrap(),
        Err(error) => {
            let is_conflict = error.kind() == ErrorKind::Conflict && error.path().is_some();
            return assert!(is_conflict && !are_apart, "{context}\n{error}");
        }
    };
    let logins: BTreeSet<_> =
        [&before, &ours, &theirs].into_iter().flatten().map(|(login, _)| login).collect();
    for login in logins
        .into_iter()
        .filter(|&login| !our_logins.contains(login) || !their_logins.contains(login))
    {
        let side = if our_logins.contains(login) { &ours } else { &theirs };
        let expected: Vec<_> =
            side.iter().filter(|entry| entry.0 == *login).map(|entry| entry.1).collect();
        let in_list: Vec<_> = saved
            .members
            .iter()
            .filter(|member| member.login == *login)
            .map(|member| member.role)
            .collect();
        assert_eq!(in_list, expected, "{login}\n{context}\n{saved:?}");
        assert_eq!(saved.by_login.get(login), expected.first(), "{login}\n{context}\n{saved:?}");
        // Where both have replaced one scalar, ours wins.
        if are_apart || !login.starts_with("theirs") {
            let count = saved.logins.iter().filter(|&other| other == login).count();
            assert_eq!(count, expected.len(), "{login}\n{context}\n{saved:?}");
        }
    }
}
