//! Runs a grammar in llguidance: walks it at random as the worst model would, or feeds it a text.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use llguidance::api::TopLevelGrammar;
use llguidance::toktrie::{ApproximateTokEnv, TokEnv, TokRxInfo, TokTrie};
use llguidance::{Matcher, ParserFactory};

/// The tokens beside the 256 bytes: pieces that the reader of replies gives a meaning to, and pieces
/// that reach over the end of a value or a line.
#[rustfmt::skip]
pub const PIECES: &[&str] = &[
    "</think>", "<think>", "<answer>", "</answer>", "<|im_end|>", "</s>", "[ANSWER]", "◁think▷", "◁/think▷",
    "```", "```toon", "~~~", "<string>", "<string", "<key>", "<number or null>", "<a|b>", "> ", "# ", " #",
    " // ", "- ", "* ", "**", "true", "false", "null", "None", "N/A", "yes", ", ", ": ", "; ", " | ", "，", "、",
    "\u{a0}", "\u{200b}", "\u{feff}", "\u{2028}", "\u{85}", "é", "名", "😀", "“", "”", "'", "name", "name=", "stop",
    "label", "id", "x", "Note", "Here is the answer.", "answer", "a.b", "https://a.example", "\\n", "\\\"",
    "\\u00e9", "\\ud83d", "00", "999", "1,000", "e308", "e-324", "e38", ".5", "\",\"", "\"\n", "\n  ", "\n  - ",
    "[N]", "]:", "{", "}", "    ",
];

const END: u32 = 256 + PIECES.len() as u32;

fn bytes_of(token: u32) -> Vec<u8> {
    match token {
        END => b"\xff<end>".into(),
        256.. => PIECES[token as usize - 256].into(),
        _ => vec![token as u8],
    }
}

static FACTORY: LazyLock<ParserFactory> = LazyLock::new(|| {
    let trie =
        TokTrie::from(&TokRxInfo::new(END + 1, END), &(0..=END).map(bytes_of).collect::<Vec<_>>());
    let tokens: TokEnv = Arc::new(ApproximateTokEnv::new(trie));
    let mut factory = ParserFactory::new_simple(&tokens).unwrap();
    factory.quiet();
    factory
});

#[derive(Clone)]
pub struct Engine(Matcher);

impl Engine {
    pub fn new(lark: &str) -> Self {
        let mut matcher =
            Matcher::new(FACTORY.create_parser(TopLevelGrammar::from_lark(lark.into())));
        assert_eq!(matcher.get_error(), None, "{lark}");
        assert_eq!(matcher.grammar_warnings(), [""; 0], "{lark}");
        Self(matcher)
    }

    /// The engine after `text`, if the grammar allows that next.
    pub fn after(&self, text: &str) -> Option<Self> {
        let (mut next, tokens) = (self.clone(), text.bytes().map(u32::from).collect::<Vec<_>>());
        let is_allowed =
            !next.0.is_stopped() && next.0.try_consume_tokens(&tokens).unwrap() == tokens.len();
        is_allowed.then_some(next)
    }

    pub fn may_end(&mut self) -> bool {
        self.0.is_accepting().unwrap()
    }

    /// Whether the engine finds the next tokens without trying each one: its *slicer* allows all those of
    /// plain characters at once, or all the short ones.
    pub fn uses_slicer(&mut self) -> bool {
        self.0.compute_mask().unwrap();
        self.0.last_step_stats().unwrap().slices_applied > 0
    }

    pub fn admits(&self, text: &str) -> bool {
        self.after(text).is_some_and(|mut end| end.may_end())
    }

    /// A text of random tokens, or `None` if it has not ended after 5,000. The longer it is, the more it
    /// prefers the tokens that end a value. It fails if the grammar leads to a place with no way on.
    pub fn walk(&self, rng: &mut Rng) -> Option<String> {
        let (mut matcher, mut text) = (self.0.clone(), Vec::new());
        let (patience, haste) = (rng.usize(10..300), rng.u8(2..12));
        for step in 0..5000 {
            let context = || String::from_utf8_lossy(&text).into_owned();
            let mask = matcher
                .compute_mask_or_eos()
                .unwrap_or_else(|error| panic!("{error}\n{}", context()));
            let is_late = step > patience;
            let allowed: Vec<_> = (0..END).filter(|&token| mask.is_allowed(token)).collect();
            if mask.is_allowed(END) && (allowed.is_empty() || is_late || rng.u8(..8) == 0) {
                return Some(String::from_utf8(text).unwrap());
            }
            assert!(!allowed.is_empty(), "a dead end after {}", context());
            let preferred = match rng.u8(..haste) {
                roll if roll == 0 || is_late && rng.u8(..8) > 0 => is_closer,
                roll if roll % 2 == 1 => is_piece,
                _ => is_byte,
            };
            let preferred: Vec<_> =
                allowed.iter().copied().filter(|&token| preferred(token)).collect();
            let token = rng.choice(preferred).or_else(|| rng.choice(allowed)).unwrap();
            matcher.consume_token(token).unwrap();
            text.extend(bytes_of(token));
        }
        None
    }
}

/// Whether a token may end a string, a number, a key or a list.
fn is_closer(token: u32) -> bool {
    b"\"\n,|\t:".map(u32::from).contains(&token)
}

fn is_piece(token: u32) -> bool {
    token >= 256
}

fn is_byte(token: u32) -> bool {
    token < 256
}
