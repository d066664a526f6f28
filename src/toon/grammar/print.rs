//! Prints expressions in the notation that GBNF and Lark share: `a b`, `a | b`, `(a)`, `a*` and `a{2,5}`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::chars::CharSet;
use super::rules::Expr;
use crate::schema::Counts;

/// What GBNF and Lark spell differently.
pub trait Syntax: Sized {
    fn rule_name(&self, number: usize) -> String;

    /// Finishes a character class, which is given as in `[a-z]`.
    fn class(&self, class: String) -> String;

    fn repeat(&mut self, item: &Expr, counts: Counts) -> String;

    /// Prints an [`Expr::StringRest`], whose `parts` are `[plain, escape, end]`.
    fn string_rest(&mut self, parts: &[Expr; 3], counts: Counts) -> String;

    fn expr(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Text(text) => literal(text),
            Expr::Class(set) => self.class(class(set)),
            Expr::Rule(number) => self.rule_name(*number),
            Expr::Sequence(parts) => {
                let part = |part: &Expr| match part {
                    Expr::Choice(_) => self.atom(part),
                    _ => self.expr(part),
                };
                Vec::from_iter(parts.iter().map(part)).join(" ")
            }
            Expr::Choice(options) => {
                Vec::from_iter(options.iter().map(|option| self.expr(option))).join(" | ")
            }
            Expr::Repeat(item, counts) => self.repeat(item, *counts),
            Expr::StringRest(parts, counts) => self.string_rest(parts, *counts),
        }
    }

    /// `expr`, in brackets if it has parts.
    fn atom(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Text(_) | Expr::Class(_) | Expr::Rule(_) => self.expr(expr),
            _ => format!("({})", self.expr(expr)),
        }
    }
}

/// `atom` with the suffix for `counts`, such as `?`, `*` or `{2,5}`.
pub fn repeated(atom: &str, counts: Counts) -> String {
    match (counts.least, counts.most) {
        (0, Some(1)) => format!("{atom}?"),
        (0, None) => format!("{atom}*"),
        (1, None) => format!("{atom}+"),
        (1, Some(1)) => atom.into(),
        (least, None) => format!("{atom}{{{least},}}"),
        (least, Some(most)) if least == most => format!("{atom}{{{least}}}"),
        (least, Some(most)) => format!("{atom}{{{least},{most}}}"),
    }
}

// `literal` and `class` never write `\x`, which takes two digits in llama.cpp and any number of digits in
// XGrammar.

fn literal(text: &str) -> String {
    let spelled = |character| match character {
        '"' | '\\' => format!("\\{character}"),
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        _ if char::is_control(character) => format!("\\u{:04X}", u32::from(character)),
        _ => character.into(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(spelled)))
}

/// Prints a class such as `[a-z]`, and never a negated one. The engines disagree on whether `[^a]` includes
/// the surrogates, and on which characters it may name.
fn class(set: &CharSet) -> String {
    let spelled = |code: u32| match u8::try_from(code).map(char::from) {
        Ok(character @ ('\\' | '[' | ']')) => format!("\\{character}"),
        Ok(character @ ' '..='~') if !"-^/".contains(character) => character.into(),
        _ if code <= 0xFFFF => format!("\\u{code:04X}"),
        _ => format!("\\U{code:08X}"),
    };
    let ranges = set.ranges().iter().map(|range| match range.end() - range.start() {
        0 => spelled(*range.start()),
        1 => spelled(*range.start()) + &spelled(*range.end()),
        _ => format!("{}-{}", spelled(*range.start()), spelled(*range.end())),
    });
    format!("[{}]", String::from_iter(ranges))
}
