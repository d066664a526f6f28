//! Takes a [`RuleSet`] and prints it in llguidance's dialect of Lark.
//!
//! Names in capitals are terminals, which the lexer matches. The lines must have been cut into
//! [`lexemes`](super::lexemes), which decides what is a terminal.

use alloc::format;
use alloc::string::String;

use super::print::{Syntax, repeated};
use super::rules::{Expr, Extent, Rule, RuleSet, choice, sequence};
use crate::schema::Counts;

struct Lark<'a>(&'a RuleSet);

pub fn print(set: &RuleSet) -> String {
    // The first line tells a server with several engines which one is meant.
    let start = format!("%llguidance {{}}\nstart: {}\n", Lark(set).expr(&set.root));
    let rule = |rule: &Rule| format!("{}: {}\n", name(rule), Lark(set).expr(&rule.expr));
    start + &set.used().into_iter().map(rule).collect::<String>()
}

/// The rule's name in Lark, in capitals if the rule is a terminal.
fn name(rule: &Rule) -> String {
    let name = rule.name.replace('-', "_");
    if rule.extent == Extent::Lines { name } else { name.to_ascii_uppercase() }
}

impl Syntax for Lark<'_> {
    fn rule_name(&self, number: usize) -> String {
        name(&self.0.rules[number])
    }

    fn escape(character: char) -> String {
        match u32::from(character) {
            code @ ..=0xFFFF => format!("\\u{code:04X}"),
            code => format!("\\U{code:08X}"),
        }
    }

    fn class(&self, class: String) -> String {
        format!("/{class}/")
    }

    fn repeat(&mut self, item: &Expr, counts: Counts) -> String {
        repeated(&self.atom(item), counts)
    }

    fn string_rest(&mut self, [plain, escape, end]: &[Expr; 3], counts: Counts) -> String {
        self.expr(&sequence([choice([plain.clone(), escape.clone()]).repeat(counts), end.clone()]))
    }
}
