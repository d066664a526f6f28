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
use super::rules::{
    EMPTY, Expr, NEVER, Rules, choice, class, quoted_token, range, sequence, string_rest, text,
};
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

/// The most characters in one of llguidance's *slices*, the sets of tokens that it can allow at once, unless
/// the slice has no limit.
const MAX_SLICE: usize = 30;

/// A node in the trie of the texts that an expression must not match.
#[derive(Default)]
struct Forbidden {
    next: BTreeMap<char, Forbidden>,
    /// Whether the text that leads to this node is forbidden.
    is_end: bool,
    /// Whether every text that reaches this node is forbidden if it ends in `>`.
    is_open_placeholder: bool,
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
    /// and `"<string or null>"`, whatever choices follow the `or`.
    fn and_placeholders(mut self) -> Self {
        for word in WORDS {
            self.end_of(&format!("<{word}>")).is_end = true;
            self.end_of(&format!("<{word} or ")).is_open_placeholder = true;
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
    let token = spelling.in_quotes(rules, &Forbidden::default().and_placeholders());
    rules.named("string", quoted_token(token, spelling.hint()))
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
    let quoted = rules.named("quoted-key", quoted_token(quoted, NEVER));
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
        sequence([text("\""), self.except(rules, forbidden)])
    }

    /// The strings of plain characters that end in `\n`, which no placeholder does.
    ///
    /// llguidance allows most of its vocabulary at once if some lexeme goes on with a repetition of plain
    /// characters. Otherwise it tries each token, which takes hundreds of times as long. After the opening
    /// quote, the string itself goes on with a trie, so this lexeme supplies the repetition. `& ~PLACEHOLDER`
    /// would do so only for a finite set of texts that are shorter than the string's limit.
    fn hint(&self) -> Expr {
        let Some(Counts { least, most }) = self.length.after(1) else { return NEVER };
        // Counting further would only double the lexer's work in a long string.
        let before = Counts { least, most: most.map(|most| most.min(least.max(MAX_SLICE))) };
        sequence([text("\""), class(self.later.clone()).repeat(before), text("\\n\"")])
    }

    /// Any string but the `forbidden` ones, with its closing quote if it has one.
    ///
    /// XGrammar must check a token again at each step if it reaches beyond the end of a rule or of a pair of
    /// brackets. So each option here goes from the string's first character to its end, with no brackets.
    fn except(&self, rules: &mut Rules, forbidden: &Forbidden) -> Expr {
        let mut options = Vec::new();
        if let Some(more) = self.length.after(1) {
            let (others, escape) = self.unforbidden(forbidden, 0);
            let rest = self.rest(rules, more);
            options.extend([class(others), escape].map(|first| sequence([first, rest.clone()])));
        }
        let Split { start, rest } = self.ending(forbidden, 0, None);
        options.push(sequence([start, rest]));
        // A string rarely starts like a forbidden text, and such starts get rules of their own. If those
        // rules went on to the end of the string, XGrammar would go through its whole vocabulary for each
        // of their characters when it prepares the grammar.
        for (first, after) in self.forbidden_next(forbidden, 0) {
            for Split { start, rest } in self.continuing(rules, after, 1, first) {
                let start = rules.named(&self.rule_name("start"), start);
                options.push(sequence([text(first), start, rest]));
            }
        }
        choice(options)
    }

    /// The ways to continue a string whose first `written` characters, of which `last` is the last, have led
    /// to the trie node `forbidden`.
    fn continuing(
        &self,
        rules: &mut Rules,
        forbidden: &Forbidden,
        written: usize,
        last: char,
    ) -> Vec<Split> {
        let mut splits = self.leaving_forbidden(rules, forbidden, written);
        splits.push(self.ending(forbidden, written, Some(last)));
        for (next, after) in self.forbidden_next(forbidden, written) {
            for Split { start, rest } in self.continuing(rules, after, written + 1, next) {
                let start = rules.named_if_deep(&self.rule_name("start"), start);
                splits.push(Split { start: sequence([text(next), start]), rest });
            }
        }
        merged(splits)
    }

    /// The children of the trie node `forbidden` that a string may reach after `written` characters.
    fn forbidden_next<'a>(
        &self,
        forbidden: &'a Forbidden,
        written: usize,
    ) -> impl Iterator<Item = (char, &'a Forbidden)> {
        let has_room = self.length.has_room_for(written + 1) && !forbidden.is_open_placeholder;
        forbidden.next.iter().map(|(&next, after)| (next, after)).filter(move |(next, after)| {
            has_room && self.allowed(written).contains(*next) && !after.is_forbidden_prefix
        })
    }

    /// The characters and the escape that lead out of the trie at the node `forbidden`.
    fn unforbidden(&self, forbidden: &Forbidden, written: usize) -> (CharSet, Expr) {
        let allowed = self.allowed(written);
        // If a forbidden text goes on with a character that needs an escape, no escape may stand here.
        let needs_escape = forbidden.next.keys().any(|&next| !allowed.contains(next));
        let escape = self.escape.clone().unwrap_or(NEVER).only_if(!needs_escape);
        (allowed.without(forbidden.next.keys().copied()), escape)
    }

    /// The way to end a string at the trie node `forbidden`. `last` is the last of the `written` characters,
    /// and matters because a bare string may not end in a space.
    fn ending(&self, forbidden: &Forbidden, written: usize, last: Option<char>) -> Split {
        let is_whole = self.escape.is_some() || last.is_some_and(|last| last != ' ');
        let start = EMPTY.only_if(is_whole && !forbidden.is_end && self.length.contains(written));
        Split { start, rest: if self.escape.is_some() { text("\"") } else { EMPTY } }
    }

    /// The ways to continue a string at the trie node `forbidden` with a character that no forbidden text
    /// has next.
    fn leaving_forbidden(
        &self,
        rules: &mut Rules,
        forbidden: &Forbidden,
        written: usize,
    ) -> Vec<Split> {
        let Some(more) = self.length.after(written + 1) else { return Vec::new() };
        let (others, escape) = self.unforbidden(forbidden, written);
        if forbidden.is_open_placeholder {
            // If a field's name starts like this too, no other key may.
            let rest = self.rest_of_no_placeholder(rules, more).only_if(forbidden.next.is_empty());
            return Vec::from([Split { start: EMPTY, rest }]);
        }
        // The part beyond ASCII is long in print and nearly always the same, so it gets a name.
        let (ascii, wide) = others.split_at_ascii();
        let wide = rules.named("not-ascii", choice([class(wide), escape]));
        let rest = self.rest(rules, more);
        if self.escape.is_some() || !ascii.contains(' ') {
            return Vec::from([Split { start: choice([class(ascii), wide]), rest }]);
        }
        let after_space = self.rest(rules, Counts { least: more.least.max(1), ..more });
        let start = choice([class(ascii.without([' '])), wide]);
        Vec::from([Split { start, rest }, Split { start: text(" "), rest: after_space }])
    }

    /// `more` characters of any kind, one that is not `>`, and the closing quote.
    ///
    /// It is seldom used, so it has the form that XGrammar prepares fastest: no [`string_rest`], and one
    /// shared rule for the characters.
    fn rest_of_no_placeholder(&self, rules: &mut Rules, more: Counts) -> Expr {
        let (ascii, wide) = self.later.without(['>']).split_at_ascii();
        let escape = self.escape.clone().unwrap_or(NEVER);
        let wide = rules.named("not-ascii", choice([class(wide), escape]));
        let last = rules.named("no-bracket", choice([class(ascii), wide]));
        let before = choice([last.clone(), text(">")]).repeat(more);
        rules.named("no-placeholder", sequence([before, last, text("\"")]))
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
