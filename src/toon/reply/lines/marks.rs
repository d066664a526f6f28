//! Finds everything in a line that looks like markup: tags, special tokens and fence markers.
//!
//! It takes a line such as `city: Oslo</answer>`, and gives a [`Mark`] for each find. Whether a mark is
//! markup or part of a value is decided later, in `find::markup`.

use alloc::vec::Vec;

use crate::common::scan::Span;
use crate::toon::reply::tokens::is_word_character;
use crate::toon::syntax::placeholder::is_placeholder;

/// The names of tags around reasoning, in any letter case and after any `prefix:`.
#[rustfmt::skip]
const REASONING_NAMES: &[&str] = &[
    "think", "thinking", "thought", "thoughts", "reason", "reasoning", "reflection", "analysis",
    "scratchpad", "scratch_pad", "inner_monologue", "chain_of_thought", "thought_process",
    "thinking_process",
];

/// The opening and closing marks of reasoning that are not spelled as ordinary tags.
const REASONING_PAIRS: [[&str; 2]; 5] = [
    ["◁think▷", "◁/think▷"],
    ["<|begin_of_thought|>", "<|end_of_thought|>"],
    ["<|START_THINKING|>", "<|END_THINKING|>"],
    ["<|channel|>analysis", "<|channel|>final<|message|>"],
    ["<|channel>thought", "<channel|>"],
];

/// A piece of a line that looks like markup.
#[derive(Clone, Copy)]
pub struct Mark<'de> {
    pub span: Span,
    pub kind: MarkKind,
    /// A tag's name, or a fence's backticks.
    pub name: &'de str,
    /// The number of its line, before any line is split into pieces.
    pub line: usize,
    /// How many unescaped quotes stand before it in its line.
    pub quotes_before: usize,
    /// The offset of the next character that is not a space, or the end of the line.
    pub next: usize,
    pub follower: Follower,
    /// Whether what follows it may be an item or a field, however its key is spelled.
    pub is_before_data: bool,
    /// Whether a template could have it in place of a value, as it could `<string>`.
    pub is_placeholder: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum MarkKind {
    /// `<think>` or `</think>`
    Reasoning(Side),
    /// `<answer>`, `</answer>`, `[ANSWER]` or `[/ANSWER]`
    Tag(Side),
    /// A tag that has no partner, such as `<br/>` or `<|im_start|>`.
    LoneTag,
    /// A token that ends a model's turn, such as `<|im_end|>`.
    EndToken,
    /// Three or more backticks or tildes.
    Fence,
    /// A placeholder that is not a tag, such as `<low|high>`.
    Choice,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Opening,
    Closing,
}

/// What comes after a mark in its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Follower {
    Nothing,
    /// Nothing but closing tags and end tokens.
    Closers,
    Fence,
    /// A field or a header.
    Entry,
    Text,
}

/// Adds the marks in the `content` of the line with the number `line`.
pub fn find<'de>(reply: &'de str, content: Span, line: usize, marks: &mut Vec<Mark<'de>>) {
    let (first, bytes) = (marks.len(), reply.as_bytes());
    let (mut at, mut quotes_before) = (content.start, 0);
    while at < content.end {
        // These are the bytes that can start a mark. `\xE2` is the first byte of `◁`.
        let rest = b"<[`~\xE2".contains(&bytes[at]).then(|| content.from(at).of(reply));
        if let Some((kind, name, length)) = rest.and_then(mark_at) {
            let span = Span::new(at, at + length);
            let next = content.from(span.end).trim_start_spaces(reply).start;
            let is_placeholder = is_placeholder(span.of(reply));
            let (follower, is_before_data) = (Follower::Text, false);
            marks.push(Mark {
                span,
                kind,
                name,
                line,
                quotes_before,
                next,
                follower,
                is_before_data,
                is_placeholder,
            });
            at = span.end;
        } else {
            quotes_before += usize::from(bytes[at] == b'"');
            at += if matches!(bytes[at..], [b'\\', b'"' | b'\\', ..]) { 2 } else { 1 };
        }
    }
    // A mark's follower depends on that of the next mark, so this goes from right to left.
    for index in (first..marks.len()).rev() {
        let next = marks[index].next;
        let neighbour = marks.get(index + 1).filter(|neighbour| neighbour.span.start == next);
        marks[index].follower = match neighbour.map(|mark| (mark.kind, mark.follower)) {
            None if next == content.end => Follower::Nothing,
            Some((MarkKind::Fence, _)) => Follower::Fence,
            Some((
                MarkKind::Tag(Side::Closing) | MarkKind::EndToken,
                Follower::Nothing | Follower::Closers,
            )) => Follower::Closers,
            _ if starts_with_entry(content.from(next).of(reply)) => Follower::Entry,
            _ => Follower::Text,
        };
        let until_next_mark =
            &reply[next..marks.get(index + 1).map_or(content.end, |mark| mark.span.start)];
        let has_key =
            until_next_mark.split_once(':').is_some_and(|(key, _)| key.split(' ').nth(3).is_none());
        marks[index].is_before_data = has_key
            || until_next_mark.starts_with("- ")
            || marks[index].follower == Follower::Entry;
    }
}

/// Whether `text` starts with `key: `, `key[2`, `key[N]` or `key{`. It looks no further than that.
pub fn starts_with_entry(text: &str) -> bool {
    let rest = text.trim_start_matches(is_word_character);
    match rest.as_bytes() {
        [b':'] | [b':', b' ', ..] | [b'{', b'a'..=b'z', ..] => rest.len() < text.len(),
        [b'[', b'0'..=b'9' | b'#' | b']', ..] | [b'[', b'N', b']' | b'|' | b'\t' | b':', ..] => {
            true
        }
        _ => false,
    }
}

/// The kind, name and length in bytes of the mark that starts `text`.
fn mark_at(text: &str) -> Option<(MarkKind, &str, usize)> {
    for [opener, closer] in REASONING_PAIRS {
        for (mark, side) in [(opener, Side::Opening), (closer, Side::Closing)] {
            if text.starts_with(mark) {
                return Some((MarkKind::Reasoning(side), opener, mark.len()));
            }
        }
    }
    let (kind, name, length) = match text.chars().next()? {
        '<' => angle_tag(text)?,
        '[' => square_tag(text)?,
        character @ ('`' | '~') => {
            let length = text.len() - text.trim_start_matches(character).len();
            (length >= 3).then(|| (MarkKind::Fence, &text[..length], length))?
        }
        _ => return None,
    };
    let is_reasoning = || {
        let name = name.rsplit(':').next().unwrap_or(name);
        REASONING_NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
    };
    match kind {
        MarkKind::Tag(side) if is_reasoning() => Some((MarkKind::Reasoning(side), name, length)),
        _ => Some((kind, name, length)),
    }
}

/// Like [`mark_at`], for text that starts with `<`: `<answer>`, `<|im_end|>` or `<low|high>`.
fn angle_tag(text: &str) -> Option<(MarkKind, &str, usize)> {
    let end = 1 + text[1..].find(['<', '>'])?;
    let (inside, length) = (text[1..=end].strip_suffix('>')?, end + 1);
    // Some models write the bars at full width.
    let special = inside.strip_prefix(['|', '｜']).and_then(|rest| rest.strip_suffix(['|', '｜']));
    if let Some(name) = special.filter(|name| !name.is_empty() && !name.contains([' ', '"'])) {
        let kind = if ends_turn(name) { MarkKind::EndToken } else { MarkKind::LoneTag };
        return Some((kind, name, length));
    }
    if matches!(inside, "/s" | "eos" | "end_of_turn" | "turn|") {
        return Some((MarkKind::EndToken, inside.trim_start_matches('/'), length));
    }
    let (kind, rest) = match (inside.strip_prefix('/'), inside.strip_suffix('/')) {
        (Some(rest), _) => (MarkKind::Tag(Side::Closing), rest),
        (None, Some(rest)) => (MarkKind::LoneTag, rest),
        (None, None) => (MarkKind::Tag(Side::Opening), inside),
    };
    let (name, attributes) = rest.split_once(' ').unwrap_or((rest, ""));
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| is_word_character(c) || c == ':');
    // `quotes_before` skips the quotes inside a tag, so they must come in pairs.
    let has_attributes = attributes.contains('=')
        && attributes.matches('"').count() % 2 == 0
        && !attributes.contains('\\');
    if is_name && (attributes.trim().is_empty() || has_attributes) {
        return Some((kind, name, length));
    }
    is_placeholder(&text[..length]).then_some((MarkKind::Choice, inside, length))
}

/// Like [`mark_at`], for `[ANSWER]` or `[/ANSWER]`. The name is three or more capitals or underscores.
fn square_tag(text: &str) -> Option<(MarkKind, &str, usize)> {
    let (side, rest) = text[1..]
        .strip_prefix('/')
        .map_or((Side::Opening, &text[1..]), |rest| (Side::Closing, rest));
    let after = rest.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == '_');
    let name = &rest[..rest.len() - after.len()];
    (name.len() > 2 && after.starts_with(']'))
        .then(|| (MarkKind::Tag(side), name, text.len() - after.len() + 1))
}

/// Whether the name of a special token, such as `im_end`, says that the model's turn is over.
fn ends_turn(token: &str) -> bool {
    const WORDS: [&str; 6] = ["end", "endoftext", "eot", "eos", "eom", "return"];
    let mut words = token.split(|c: char| !c.is_ascii_alphanumeric());
    words.any(|word| WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)))
}
