//! A value with every form of TOON, whose fields are all optional so that a lost one is no error.

use serde::{Deserialize, Serialize};

use crate::choices::Choices;

#[derive(Serialize, Deserialize)]
pub struct Trip {
    title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    due_date: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_booked: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tags: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guide: Option<Person>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guests: Option<Vec<Person>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    legs: Option<Vec<Trip>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Person {
    full_name: Option<String>,
    age: Option<u32>,
    motto: Option<String>,
}

/// What a string has before or after its number.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "", "", "", "", " and more", "It is so. ", "<think>", "</think>", " </think>", "<answer>",
    "</answer>", "[/ANSWER]", "<|channel>thought", "<channel|>", "<b>", "```", " ```toon", "~~~",
    "**", "> ", "* ", "- ", "# ", " # ", ", ", ",", "|", ": ", ":", "\n", "\"", "\\", "'", "é",
    "https://a.example/", "score: ", "[2]{a}:",
];

struct Generator<'a, 'b> {
    choices: &'a mut Choices<'b>,
    count: u32,
}

impl Trip {
    pub fn generate(choices: &mut Choices) -> Self {
        Generator { choices, count: 100 }.trip(2)
    }
}

impl Generator<'_, '_> {
    fn number(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn string(&mut self) -> String {
        let [before, after] = [(); 2].map(|()| self.choices.pick(PIECES));
        format!("{before}w{}{after}", self.number())
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.choices.one_in(2).then(|| make(self))
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.choices.below(3)).map(|_| make(self)).collect()
    }

    fn person(&mut self) -> Person {
        Person {
            full_name: Some(self.string()),
            age: self.maybe(Self::number),
            motto: Some(self.string()),
        }
    }

    fn trip(&mut self, depth: usize) -> Trip {
        Trip {
            title: Some(self.string()),
            due_date: self.maybe(Self::string),
            score: self.maybe(Self::number),
            is_booked: self.maybe(|this| this.choices.one_in(2)),
            tags: self.maybe(|this| this.several(Self::string)),
            guide: self.maybe(Self::person),
            guests: self.maybe(|this| this.several(Self::person)),
            legs: (depth > 0 && self.choices.one_in(3))
                .then(|| self.several(|this| this.trip(depth - 1))),
            note: self.maybe(Self::string),
        }
    }
}
