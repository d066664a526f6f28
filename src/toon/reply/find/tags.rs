//! The markup that models put around their answers: XML-like tags and special tokens.

use crate::toon::syntax::placeholder::is_placeholder;

/// No tag is longer, which bounds the work for each `<`.
const MAX_TAG_LEN: usize = 120;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Opening,
    Closing,
    /// It has no partner, as `<br/>` and `<|im_start|>`.
    Lone,
}

#[derive(Clone, Copy)]
pub struct Tag<'a> {
    pub name: &'a str,
    pub side: Side,
    pub len: usize,
}

impl<'a> Tag<'a> {
    /// The tag that starts `text`.
    pub fn at(text: &'a str) -> Option<Self> {
        let rest = text.strip_prefix('<')?;
        let end = rest.bytes().take(MAX_TAG_LEN).position(|byte| b"<>\n".contains(&byte))?;
        let (inside, len) = (rest[..=end].strip_suffix('>')?, end + "<>".len());
        // A template's key or cell is data.
        if is_placeholder(&text[..len]) && text[len..].starts_with([':', '[', ',', '|', '\t']) {
            return None;
        }
        if is_special_token(inside) {
            return Some(Self { name: inside, side: Side::Lone, len });
        }
        let (side, inside) = match (inside.strip_prefix('/'), inside.strip_suffix('/')) {
            (Some(inside), _) => (Side::Closing, inside),
            (None, Some(inside)) => (Side::Lone, inside),
            (None, None) => (Side::Opening, inside),
        };
        let (name, attributes) = inside.split_once(' ').unwrap_or((inside, ""));
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "_-:.".contains(c));
        (is_name && (attributes.trim().is_empty() || attributes.contains('='))).then_some(Self {
            name,
            side,
            len,
        })
    }

    /// The tag that ends `text`.
    pub fn ending(text: &'a str) -> Option<Self> {
        let len = 1 + text.bytes().rev().take(MAX_TAG_LEN).position(|byte| byte == b'<')?;
        Self::at(&text[text.len() - len..]).filter(|tag| tag.len == len)
    }

    /// Whether it ends a model's turn.
    pub fn is_end_token(self) -> bool {
        if !is_special_token(self.name) {
            return matches!(
                (self.name, self.side),
                ("s", Side::Closing) | ("eos" | "end_of_turn", Side::Opening)
            );
        }
        let name = self.name.to_ascii_lowercase();
        let mut words = name.split(|c: char| !c.is_ascii_alphanumeric());
        words.any(|word| matches!(word, "end" | "endoftext" | "eot" | "eos" | "eom" | "return"))
    }
}

/// A name between bars, which some models write at full width.
fn is_special_token(inside: &str) -> bool {
    const BARS: [char; 2] = ['|', '｜'];
    let name = inside.strip_prefix(BARS).and_then(|rest| rest.strip_suffix(BARS));
    name.is_some_and(|name| !name.is_empty() && !name.contains(' '))
}

/// `text` without the tags and spaces that start it.
pub fn after_tags(mut text: &str) -> &str {
    while let Some(tag) = Tag::at(text) {
        text = text[tag.len..].trim_start();
    }
    text
}

/// `text` without the closing tags and spaces that end it.
pub fn before_closing_tags(mut text: &str) -> &str {
    while let Some(tag) = Tag::ending(text).filter(|tag| tag.side != Side::Opening) {
        text = text[..text.len() - tag.len].trim_end();
    }
    text
}

/// `text` without the end tokens that end it, and the white space between them.
pub fn before_end_tokens(mut text: &str) -> &str {
    // `</s>` also closes HTML's strikethrough.
    let is_html = text.trim_end().rsplit('\n').next().is_some_and(|last| last.contains("<s>"));
    let is_end = |tag: &Tag| tag.is_end_token() && !(is_html && tag.name == "s");
    while let Some(tag) = Tag::ending(text.trim_end()).filter(is_end) {
        text = &text[..text.trim_end().len() - tag.len];
    }
    text
}
