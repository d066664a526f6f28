//! Prints a grammar in GBNF, for llama.cpp and XGrammar.
//!
//! llama.cpp turns `a{0,n}` into `n` rules. It refuses a repetition that makes 2,000 or more, counting
//! those inside its brackets, and some versions take a larger `n` for "no limit" in silence. So large
//! counts are split into blocks here, and a long item is repeated through a helper rule.
//!
//! XGrammar works out in advance which tokens each rule allows, but it must try again at each step those
//! that reach beyond the rule's end. In `character*`, that is nearly the whole vocabulary. So each rule
//! for a string goes on to the string's end, as in `rest ::= "\"" | plain rest | escape rest`.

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

/// So does a longer item of a repetition, in bytes. A shorter one cannot hold enough of the small
/// counts to reach the limit.
const MAX_ITEM: usize = 1000;

/// A string of bounded length has a rule for each character. Beyond this many, it is split into blocks.
const STRING_BLOCK: usize = 100;

/// No printed expression has a control character of its own.
const ITSELF: &str = "\0";

struct Gbnf<'a> {
    set: &'a RuleSet,
    /// The name of each helper rule, by its expression.
    helpers: BTreeMap<String, String>,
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

    fn run(&mut self, [plain, escape, end]: &[Expr; 3], counts: Counts) -> String {
        let characters = [plain, escape].into_iter().filter(|&character| *character != NEVER);
        let characters = &Vec::from_iter(characters.map(|character| self.atom(character)));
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
    /// A rule for one of `characters` and then `next`, or else for `end`.
    fn step(&mut self, characters: &[String], next: &str, end: Option<&str>) -> String {
        let options =
            characters.iter().map(|character| format!("{character} {next}").trim().into());
        self.helper(Vec::from_iter(end.map(String::from).into_iter().chain(options)).join(" | "))
    }

    /// A rule for exactly `count` characters and then `next`.
    fn exactly(&mut self, characters: &[String], count: usize, next: String) -> String {
        (0..count).fold(next, |next, _| self.step(characters, &next, None))
    }

    /// A rule for at most `count` characters and then `end`.
    fn up_to(&mut self, characters: &[String], count: usize, end: &str) -> String {
        (0..count).fold(end.into(), |next, _| self.step(characters, &next, Some(end)))
    }

    /// `counts` blocks of characters.
    fn blocks(&mut self, characters: &[String], counts: Counts) -> String {
        if counts.most == Some(0) {
            return String::new();
        }
        let block = self.exactly(characters, STRING_BLOCK, String::new());
        self.counted(&block, counts)
    }

    /// The name of a rule for `expr`, in which [`ITSELF`] stands for that name.
    fn helper(&mut self, expr: String) -> String {
        // No other rule has a digit right after a letter.
        let name = format!("part{}", self.helpers.len() + 1);
        let define = |expr: &String| {
            self.helper_rules += &format!("{name} ::= {}\n", expr.replace(ITSELF, &name));
            name
        };
        self.helpers.entry(expr).or_insert_with_key(define).clone()
    }

    /// `atom` with `counts`, which may be large. Each number of items has only one way to match.
    fn counted(&mut self, atom: &str, counts: Counts) -> String {
        let Counts { least, most } = counts;
        if most == Some(0) {
            return String::new();
        }
        if most.unwrap_or(least) <= BLOCK {
            return repeated(atom, counts);
        }
        let block = self.helper(repeated(atom, Counts::exactly(BLOCK)));
        // So many blocks, and then so many single items.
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
