//! Takes a [`RuleSet`] and prints it in GBNF, for llama.cpp and XGrammar.
//!
//! llama.cpp turns `a{0,n}` into `n` rules. It refuses a repetition that makes 2,000 or more, counting
//! those inside its brackets, and some versions silently take a larger `n` for "no limit". So large counts
//! are split into blocks here, and a long item is repeated through a helper rule.
//!
//! XGrammar works out in advance which tokens each rule allows. Tokens that reach beyond the rule's end
//! must be checked again at each step, and for `character*` that is nearly the whole vocabulary. So each
//! rule for a string goes on to the string's end, as in `rest ::= "\"" | plain rest | escape rest`.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::print::{Syntax, repeated};
use super::rules::{Expr, NEVER, RuleSet};
use crate::schema::Counts;

/// The largest count that is printed as it is.
const BLOCK: usize = 400;

/// A repetition with a larger count gets a helper rule.
const MAX_COUNT_IN_PLACE: usize = 10;

/// A repeated item that is longer than this many bytes gets a helper rule. A shorter one cannot hold enough
/// small repetitions to reach llama.cpp's limit.
const MAX_ITEM: usize = 1000;

/// A string of bounded length needs a rule for each character. A long one reuses a block of this many
/// characters instead.
const STRING_BLOCK: usize = 100;

/// Stands for a helper rule's own name until that name is chosen. It cannot clash, since printed
/// expressions have their control characters escaped.
const ITSELF: &str = "\0";

struct Gbnf<'a> {
    set: &'a RuleSet,
    /// The name of each helper rule, by its expression.
    helpers: BTreeMap<String, String>,
    /// The printed helper rules, which go at the end of the grammar.
    helper_rules: String,
}

pub fn print(set: &RuleSet) -> String {
    let mut gbnf = Gbnf { set, helpers: BTreeMap::new(), helper_rules: String::new() };
    let mut text = format!("root ::= {}\n", gbnf.expr(&set.root));
    for rule in set.used() {
        text += &format!("{} ::= {}\n", rule.name, gbnf.expr(&rule.expr));
    }
    text + &gbnf.helper_rules
}

impl Syntax for Gbnf<'_> {
    fn rule_name(&self, number: usize) -> String {
        self.set.rules[number].name.clone()
    }

    /// llguidance converts GBNF to Lark, and drops the leading zeros of `\u` and `\U` on the way. It then
    /// refuses the result. So a character that would need them is written as it is.
    fn escape(character: char) -> String {
        match u32::from(character) {
            code @ ..=0xFF => format!("\\x{code:02X}"),
            code @ 0x1000..=0xFFFF => format!("\\u{code:04X}"),
            _ => character.into(),
        }
    }

    fn class(&self, class: String) -> String {
        class
    }

    fn repeat(&mut self, item: &Expr, counts: Counts) -> String {
        let atom = self.atom(item);
        let is_counted = counts.most.unwrap_or(counts.least) > 1;
        let is_long = atom.starts_with('(') && (is_counted || atom.len() > MAX_ITEM);
        let atom = if is_long { self.helper(atom) } else { atom };
        let counted = self.counted(&atom, counts);
        let rules = counts.most.map_or(1, |most| most - counts.least);
        if rules > MAX_COUNT_IN_PLACE || counts.least > BLOCK {
            self.helper(counted)
        } else {
            counted
        }
    }

    fn string_rest(&mut self, [plain, escape, end]: &[Expr; 3], counts: Counts) -> String {
        let characters = [plain, escape].into_iter().filter(|&character| *character != NEVER);
        let characters = &characters.map(|character| self.atom(character)).collect::<Vec<_>>();
        let end = &self.atom(end);
        let optional = match counts.most.map(|most| most - counts.least) {
            None => self.step(characters, ITSELF, Some(end)),
            Some(more) if more < 2 * STRING_BLOCK => self.up_to(characters, more, end),
            Some(more) => {
                let (whole, left) = (more / STRING_BLOCK, more % STRING_BLOCK);
                let fewer = self.blocks(characters, Counts { least: 0, most: Some(whole - 1) });
                let all = self.blocks(characters, Counts::exactly(whole));
                let ends = [STRING_BLOCK - 1, left].map(|count| self.up_to(characters, count, end));
                self.helper(format!("{fewer} {} | {all} {}", ends[0], ends[1]))
            }
        };
        let blocks = self.blocks(characters, Counts::exactly(counts.least / STRING_BLOCK));
        let rest = self.exactly(characters, counts.least % STRING_BLOCK, optional);
        format!("{blocks} {rest}").trim().into()
    }
}

impl Gbnf<'_> {
    /// A rule that matches one of `characters` followed by `next`. If `end` is given, the rule also matches
    /// `end` alone.
    fn step(&mut self, characters: &[String], next: &str, end: Option<&str>) -> String {
        let options =
            characters.iter().map(|character| format!("{character} {next}").trim().into());
        let options: Vec<_> = end.map(String::from).into_iter().chain(options).collect();
        self.helper(options.join(" | "))
    }

    /// A rule for exactly `count` characters and then `next`.
    fn exactly(&mut self, characters: &[String], count: usize, next: String) -> String {
        (0..count).fold(next, |next, _| self.step(characters, &next, None))
    }

    /// A rule for at most `count` characters and then `end`.
    fn up_to(&mut self, characters: &[String], count: usize, end: &str) -> String {
        (0..count).fold(end.into(), |next, _| self.step(characters, &next, Some(end)))
    }

    /// An expression for `counts` blocks of [`STRING_BLOCK`] characters each.
    fn blocks(&mut self, characters: &[String], counts: Counts) -> String {
        if counts.most == Some(0) {
            return String::new();
        }
        let block = self.exactly(characters, STRING_BLOCK, String::new());
        self.counted(&block, counts)
    }

    /// The name of a rule for `expr`, in which [`ITSELF`] stands for that name.
    fn helper(&mut self, expr: String) -> String {
        // `part1` cannot clash with the grammar's own rules, whose names have digits only after a hyphen.
        let name = format!("part{}", self.helpers.len() + 1);
        let define = |expr: &String| {
            self.helper_rules += &format!("{name} ::= {}\n", expr.replace(ITSELF, &name));
            name
        };
        self.helpers.entry(expr).or_insert_with_key(define).clone()
    }

    /// Repeats `atom` by `counts`, in blocks of [`BLOCK`] if the counts are large. The result is
    /// unambiguous: each number of items matches in only one way.
    fn counted(&mut self, atom: &str, counts: Counts) -> String {
        let Counts { least, most } = counts;
        if most == Some(0) {
            return String::new();
        }
        if most.unwrap_or(least) <= BLOCK {
            return repeated(atom, counts);
        }
        let block = self.helper(repeated(atom, Counts::exactly(BLOCK)));
        // An expression for `blocks` whole blocks, followed by `items` single items.
        let mut split = |blocks, items| {
            let both = format!("{} {}", self.counted(&block, blocks), self.counted(atom, items));
            String::from(both.trim())
        };
        let up_to = |most| Counts { least: 0, most: Some(most) };
        let required = split(Counts::exactly(least / BLOCK), Counts::exactly(least % BLOCK));
        let optional = match most.map(|most| most - least) {
            None => repeated(atom, Counts::ANY),
            Some(more) if more <= BLOCK => split(up_to(0), up_to(more)),
            Some(more) => format!(
                "({} | {})",
                split(up_to(more / BLOCK - 1), up_to(BLOCK - 1)),
                split(Counts::exactly(more / BLOCK), up_to(more % BLOCK)),
            ),
        };
        format!("{required} {optional}").trim().into()
    }
}
