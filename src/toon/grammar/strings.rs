//! Builds the expressions for strings and keys, with or without quotes, from their allowed length.
//!
//! Some ways to write a string (*spellings*) must be left out because they would be read as something else,
//! such as a bare `true`. A grammar has no negation, so the expression follows a trie of these texts one
//! character at a time.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::chars::CharSet;
use super::rules::{EMPTY, Expr, NEVER, Rules, choice, class, range, sequence, string_rest, text};
use crate::error::invisible::is_invisible;
use crate::schema::Counts;
use crate::toon::syntax::placeholder::WORDS;
use crate::toon::template::style::{LIST_SEPARATORS, Slot, Style};

/// The characters that a string without quotes may not have: TOON's own punctuation, and those that start a
/// tag or a code fence.
pub const NOT_BARE: &str = ":\"\\[]{}<`~";

/// Only this many characters of a forbidden text are compared. A longer text forbids every text that starts
/// with those characters.
const MAX_COMPARED: usize = 64;

/// A node in the trie of the texts that an expression must not match.
#[derive(Default)]
struct Forbidden {
    next: BTreeMap<char, Forbidden>,
    /// Whether the text that leads to this node is forbidden.
    is_end: bool,
    /// Whether every text that reaches this node is forbidden, however it goes on.
    is_forbidden_prefix: bool,
}

impl Forbidden {
    fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let mut forbidden = Self::default();
        for text in texts {
            let end = forbidden.end_of(text);
            end.is_end = true;
            end.is_forbidden_prefix |= text.chars().nth(MAX_COMPARED).is_some();
        }
        forbidden
    }

    /// Also forbids a template's placeholders. `from_reply` is uncertain about values such as `"<string>"`
    /// and `"<string or null>"`.
    fn and_placeholders(mut self) -> Self {
        for word in WORDS {
            self.end_of(&format!("<{word}>")).is_end = true;
            self.end_of(&format!("<{word} or ")).is_forbidden_prefix = true;
        }
        self
    }

    /// The node that `text` leads to. Missing nodes are added.
    fn end_of(&mut self, text: &str) -> &mut Self {
        text.chars().take(MAX_COMPARED).fold(self, |node, c| node.next.entry(c).or_default())
    }
}

/// How the characters of one kind of string are written.
struct Spelling {
    /// The name for its rules.
    name: &'static str,
    /// The characters that may start the string.
    first: CharSet,
    /// The characters that may follow the first.
    later: CharSet,
    /// Matches one escape sequence. It is `Some` exactly if the string is in quotes.
    escape: Option<Expr>,
    length: Counts,
}

/// A set of strings, as two expressions in sequence. `start` matches up to where a string differs from all
/// forbidden texts, and `rest` matches the remainder.
struct Split {
    start: Expr,
    rest: Expr,
}

/// Joins the splits that have the same rest. Unless the length is limited, that is nearly all of them.
fn merged(splits: Vec<Split>) -> Vec<Split> {
    let mut groups = Vec::<(Expr, Vec<Expr>)>::new();
    for Split { start, rest } in splits {
        match groups.iter_mut().find(|(known, _)| *known == rest) {
            Some((_, starts)) => starts.push(start),
            None => groups.push((rest, Vec::from([start]))),
        }
    }
    groups.into_iter().map(|(rest, starts)| Split { start: choice(starts), rest }).collect()
}

/// A string in quotes that is not a template's placeholder.
pub fn quoted(rules: &mut Rules, length: Counts, style: Style) -> Expr {
    // The four digits after `\u` may be any code but a surrogate. Surrogates start with `D8` to `DF`.
    let hex = CharSet::of(['0'..='9', 'A'..='F', 'a'..='f']);

    let start = choice([
        sequence([class(hex.without(['D', 'd'])), class(hex.clone())]),
        sequence([choice([text("D"), text("d")]), range('0'..='7')]),
    ]);
    let code = sequence([start, class(hex).repeat(Counts::exactly(2))]);
    let spelling = Spelling::quoted(rules, "string", code, length, style);
    spelling.in_quotes(rules, &Forbidden::default().and_placeholders())
}

/// A string without quotes that reads back as itself in `slot`.
///
/// It must start with a letter, so that it can end after almost any character. If it could start with `12`,
/// the model would be forced to add something to keep it from being a number.
pub fn bare(rules: &mut Rules, length: Counts, slot: Slot, style: Style) -> Expr {
    let mut forbidden = Vec::from(["true", "false", "null"]);
    let signs = match slot {
        // A whole reply such as `That is all.` would be taken for prose.
        Slot::Root => return NEVER,
        Slot::Plain => "",
        Slot::Inline => LIST_SEPARATORS,
        Slot::FirstCell(column) => {
            forbidden.push(column);
            "="
        }
    };
    // `◁` starts one model's tag for reasoning, and a grammar cannot pair curly quotes.
    let invisible =
        ('\u{a0}'..='\u{3000}').filter(|&c| is_invisible(c)).chain("\u{feff}◁“”„".chars());
    let signs = NOT_BARE.chars().chain(signs.chars()).chain([style.delimiter()]);
    let later = CharSet::of([' '..='~', '\u{a0}'..=char::MAX]).without(signs.chain(invisible));
    let no_letters = ['\0'..='@', '['..='`', '{'..='\u{7f}'];
    let first = no_letters.into_iter().fold(later.clone(), |set, range| set.without_range(range));
    let spelling = Spelling { name: "bare", first, later, escape: None, length };
    let expr = spelling.except(rules, &Forbidden::of(forbidden));
    rules.named("bare", expr)
}

/// A key of a map: a plain word, or anything in quotes. It is none of the object's `fields`.
pub fn key(rules: &mut Rules, length: Counts, fields: &[&str], style: Style) -> Expr {
    // Only a control character may be written as a code, so that no field's name has a second spelling.
    let hex = class(CharSet::of(['0'..='9', 'a'..='f']));
    let code = sequence([text("00"), range('0'..='1'), hex]);
    let quoted = Spelling::quoted(rules, "quoted-key", code, length, style)
        .in_quotes(rules, &Forbidden::of(fields.iter().copied()).and_placeholders());
    let bare = Spelling {
        name: "key",
        first: CharSet::of(['A'..='Z', '_'..='_', 'a'..='z']),
        later: CharSet::of(['.'..='.', '0'..='9', 'A'..='Z', '_'..='_', 'a'..='z']),
        escape: None,
        length,
    };
    let bare = bare.except(rules, &Forbidden::of(fields.iter().copied()));
    rules.named("key", choice([bare, quoted]))
}

impl Spelling {
    /// The spelling of a string in quotes. `code` is what may follow `\u`, in the version that has that
    /// escape.
    fn quoted(
        rules: &mut Rules,
        name: &'static str,
        code: Expr,
        length: Counts,
        style: Style,
    ) -> Self {
        let letter = class(CharSet::of(['"', '\\', 'n', 'r', 't'].map(|c| c..=c)));
        let code = sequence([text("u"), code]).only_if(style.options.spec.has_v4_syntax());
        let escape = rules.named("escape", sequence([text("\\"), choice([letter, code])]));
        let plain = CharSet::of([' '..=char::MAX]).without(['"', '\\']);
        Self { name, first: plain.clone(), later: plain, escape: Some(escape), length }
    }

    fn in_quotes(&self, rules: &mut Rules, forbidden: &Forbidden) -> Expr {
        let content = self.except(rules, forbidden);
        rules.named(self.name, sequence([text("\""), content]))
    }

    /// Any string but the `forbidden` ones, with its closing quote if it has one.
    fn except(&self, rules: &mut Rules, forbidden: &Forbidden) -> Expr {
        let usual = self.leaving_forbidden(rules, forbidden, 0, None);
        // A string rarely starts like a forbidden text, and such starts get rules of their own. If those
        // rules went on to the end of the string, XGrammar would go through its whole vocabulary for each
        // of their characters.
        let mut rare = self.following_forbidden(rules, forbidden, 0);
        for Split { start, .. } in &mut rare {
            *start = rules.named(&self.rule_name("start"), start.clone());
        }
        choice(usual.into_iter().chain(rare).map(|Split { start, rest }| sequence([start, rest])))
    }

    /// The ways to continue a string with the next character of a forbidden text. The string's first
    /// `written` characters have led to the trie node `forbidden`.
    fn following_forbidden(
        &self,
        rules: &mut Rules,
        forbidden: &Forbidden,
        written: usize,
    ) -> Vec<Split> {
        let mut splits = Vec::new();
        for (&next, after) in &forbidden.next {
            if self.allowed(written).contains(next)
                && self.length.has_room_for(written + 1)
                && !after.is_forbidden_prefix
            {
                let mut ways = self.leaving_forbidden(rules, after, written + 1, Some(next));
                ways.extend(self.following_forbidden(rules, after, written + 1));
                for Split { start, rest } in merged(ways) {
                    let start = rules.named_if_deep(&self.rule_name("start"), start);
                    splits.push(Split { start: sequence([text(next), start]), rest });
                }
            }
        }
        merged(splits)
    }

    /// The ways to end a string at the trie node `forbidden`, or to continue it with a character that no
    /// forbidden text has next. `last` is the last of the `written` characters, and matters because a bare
    /// string may not end in a space.
    fn leaving_forbidden(
        &self,
        rules: &mut Rules,
        forbidden: &Forbidden,
        written: usize,
        last: Option<char>,
    ) -> Vec<Split> {
        let is_whole = self.escape.is_some() || last.is_some_and(|last| last != ' ');
        let start = EMPTY.only_if(is_whole && !forbidden.is_end && self.length.contains(written));
        let end = Split { start, rest: if self.escape.is_some() { text("\"") } else { EMPTY } };
        let Some(more) = self.length.after(written + 1) else { return Vec::from([end]) };

        let allowed = self.allowed(written);
        let others = allowed.without(forbidden.next.keys().copied());
        // If a forbidden text goes on with a character that needs an escape, no escape may stand here.
        let needs_escape = forbidden.next.keys().any(|&next| !allowed.contains(next));
        let escape = self.escape.clone().filter(|_| !needs_escape).unwrap_or(NEVER);
        // The part beyond ASCII is long in print and nearly always the same, so it gets a name.
        let (ascii, wide) = others.split_at_ascii();
        let wide = rules.named("not-ascii", choice([class(wide), escape]));
        let rest = self.rest(rules, more);
        if self.escape.is_some() || !ascii.contains(' ') {
            return Vec::from([Split { start: choice([class(ascii), wide]), rest }, end]);
        }
        let after_space = self.rest(rules, Counts { least: more.least.max(1), ..more });
        let start = choice([class(ascii.without([' '])), wide]);
        Vec::from([Split { start, rest }, Split { start: text(" "), rest: after_space }, end])
    }

    /// `more` characters of any kind, and the end of the string.
    fn rest(&self, rules: &mut Rules, more: Counts) -> Expr {
        let plain = rules.named(&self.rule_name("character"), class(self.later.clone()));
        let rest = match &self.escape {
            Some(escape) => string_rest(plain, escape.clone(), more, text("\"")),
            None if !self.later.contains(' ') => plain.repeat(more),
            // A space at the end would be lost.
            None => {
                let last = rules.named(&self.rule_name("last"), class(self.later.without([' '])));
                let some =
                    more.after(1).map_or(NEVER, |middle| string_rest(plain, NEVER, middle, last));
                choice([some, EMPTY.only_if(more.least == 0)])
            }
        };
        rules.named(&self.rule_name("rest"), rest)
    }

    /// The characters that may follow the first `written` ones.
    fn allowed(&self, written: usize) -> &CharSet {
        if written == 0 { &self.first } else { &self.later }
    }

    fn rule_name(&self, part: &str) -> String {
        format!("{}-{part}", self.name)
    }
}
