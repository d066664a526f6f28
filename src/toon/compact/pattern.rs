//! The patterns that choose fields, such as `items.owner.login` and `**.*_url`.
//!
//! All patterns are matched at once, a key at a time, by keeping the set of places that they have reached.
//! So no pattern makes matching go back.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use crate::error::{Error, Excerpt, Result, error};

/// The segments of several patterns, one pattern after another.
pub struct Patterns(Vec<Segment>);

/// Indices of the segments that may match the next key, in rising order.
pub type Places = Vec<usize>;

enum Segment {
    /// One key, as the text between its stars: `*_url` is `["", "_url"]`.
    Key(Vec<String>),
    /// `**`, which matches any number of keys, or none.
    AnyDepth,
    /// The end of a pattern.
    End,
}

impl Patterns {
    pub fn parse(patterns: &[String]) -> Result<Self> {
        let mut segments = Vec::new();
        for pattern in patterns {
            parse_one(pattern, &mut segments)?;
        }
        Ok(Self(segments))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The places before the first key.
    pub fn start(&self) -> Places {
        let mut places = Places::new();
        for index in 0..self.0.len() {
            if index == 0 || matches!(self.0[index - 1], Segment::End) {
                self.reach(index, &mut places);
            }
        }
        places
    }

    /// The places after `key`. If there are none, nothing below that key can match.
    pub fn step(&self, places: &Places, key: &str) -> Places {
        let mut next = Places::new();
        for &index in places {
            match &self.0[index] {
                Segment::Key(parts) if fits(key, parts) => self.reach(index + 1, &mut next),
                Segment::AnyDepth => self.reach(index, &mut next),
                Segment::Key(_) | Segment::End => {}
            }
        }
        next
    }

    /// Whether a segment other than `**` matches `key`.
    pub fn names(&self, places: &Places, key: &str) -> bool {
        places
            .iter()
            .any(|&index| matches!(&self.0[index], Segment::Key(parts) if fits(key, parts)))
    }

    /// Whether a whole pattern has matched.
    pub fn is_match(&self, places: &Places) -> bool {
        places.iter().any(|&index| matches!(self.0[index], Segment::End))
    }

    /// Adds the place `index`, and those behind it that `**` lets a pattern skip to.
    fn reach(&self, index: usize, places: &mut Places) {
        if places.last().is_some_and(|&last| last >= index) {
            return;
        }
        places.push(index);
        if matches!(self.0[index], Segment::AnyDepth) {
            self.reach(index + 1, places);
        }
    }
}

/// Whether `key` is these `parts` with any characters between them.
fn fits(key: &str, parts: &[String]) -> bool {
    let [first, middle @ .., last] = parts else { return parts == [key] };
    let inside = key.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after_middle = inside.and_then(|inside| {
        middle.iter().try_fold(inside, |rest, part| Some(rest.split_once(part)?.1))
    });
    after_middle.is_some()
}

fn parse_one(pattern: &str, segments: &mut Vec<Segment>) -> Result<()> {
    let (mut parts, mut part) = (vec![], String::new());
    let mut chars = pattern.chars();
    loop {
        match chars.next() {
            Some('\\') => match chars.next() {
                Some(escaped @ ('.' | '*' | '\\')) => part.push(escaped),
                _ => {
                    let hint = r"a backslash escapes `.`, `*` or another backslash, as in `a\.b`";
                    return Err(malformed(pattern, "a backslash that escapes nothing", hint));
                }
            },
            Some('*') => parts.push(mem::take(&mut part)),
            end @ (Some('.') | None) => {
                parts.push(mem::take(&mut part));
                let segment = segment(pattern, mem::take(&mut parts))?;
                if !matches!(
                    (&segment, segments.last()),
                    (Segment::AnyDepth, Some(Segment::AnyDepth))
                ) {
                    segments.push(segment);
                }
                if end.is_none() {
                    segments.push(Segment::End);
                    return Ok(());
                }
            }
            Some(other) => part.push(other),
        }
    }
}

fn segment(pattern: &str, parts: Vec<String>) -> Result<Segment> {
    if parts == ["", "", ""] {
        return Ok(Segment::AnyDepth);
    }
    match &parts[..] {
        [only] if only.is_empty() => {
            let hint =
                "join keys with single dots, as in `items.id`, and write `**.id` for any depth";
            Err(malformed(pattern, "an empty key", hint))
        }
        [_, middle @ .., _] if middle.iter().any(String::is_empty) => {
            let hint =
                "write `*` for any characters, and `**` as a key of its own, as in `**.*_url`";
            Err(malformed(pattern, "`**` inside a key", hint))
        }
        _ => Ok(Segment::Key(parts)),
    }
}

#[cold]
fn malformed(pattern: &str, fault: &str, hint: &'static str) -> Error {
    error!(InvalidOption, "the pattern `{}` has {fault}", Excerpt(pattern)).with_hint(hint)
}
