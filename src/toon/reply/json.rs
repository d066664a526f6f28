//! Splits JSON into tokens, to find where it ends and where its values are. It does not check the syntax:
//! `serde_json` does that.

use crate::common::scan::{Span, closing_quote};

/// The tokens of `text`: brackets, commas and colons, strings with their quotes, and all else word by word.
/// A string that is never closed runs to the end.
pub fn tokens(reply: &str, mut text: Span) -> impl Iterator<Item = Span> {
    const PUNCTUATION: [char; 6] = ['{', '}', '[', ']', ',', ':'];
    core::iter::from_fn(move || {
        let rest = text.of(reply).trim_start();
        let start = text.end - rest.len();
        let end = match rest.chars().next()? {
            '"' => closing_quote(reply, text.from(start + 1)).map_or(text.end, |quote| quote + 1),
            first if PUNCTUATION.contains(&first) => start + 1,
            _ => {
                let ends_word = |c: char| c.is_whitespace() || c == '"' || PUNCTUATION.contains(&c);
                start + rest.find(ends_word).unwrap_or(rest.len())
            }
        };
        text = text.from(end);
        Some(Span::new(start, end))
    })
}

/// The end of the bracket that closes the one at the start of `text`.
pub fn end_of_container(reply: &str, text: Span) -> Option<usize> {
    let mut depth = 0_usize;
    let closer = tokens(reply, text).find(|token| {
        match token.of(reply) {
            "{" | "[" => depth += 1,
            "}" | "]" => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    });
    closer.map(|closer| closer.end)
}
