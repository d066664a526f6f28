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

    /// Spells a character that is not printable ASCII, or that has a meaning in a class.
    fn escape(character: char) -> String;

    /// Finishes a character class, which is given as in `[a-z]`.
    fn class(&self, class: String) -> String;

    fn repeat(&mut self, item: &Expr, counts: Counts) -> String;

    /// Prints an [`Expr::StringRest`], whose `parts` are `[plain, escape, end]`.
    fn string_rest(&mut self, parts: &[Expr; 3], counts: Counts) -> String;

    fn expr(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Text(text) => literal::<Self>(text),
            Expr::Class(set) => self.class(class::<Self>(set)),
            Expr::Rule(number) => self.rule_name(*number),
            Expr::Sequence(parts) => {
                let part = |part: &Expr| match part {
                    Expr::Choice(_) | Expr::Quoted(_) => self.atom(part),
                    _ => self.expr(part),
                };
                parts.iter().map(part).collect::<Vec<_>>().join(" ")
            }
            Expr::Choice(options) => {
                options.iter().map(|option| self.expr(option)).collect::<Vec<_>>().join(" | ")
            }
            Expr::Repeat(item, counts) => self.repeat(item, *counts),
            Expr::StringRest(parts, counts) => self.string_rest(parts, *counts),
            Expr::Quoted(parts) => self.expr(&parts[0]),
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

fn literal<S: Syntax>(text: &str) -> String {
    let mut printed = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => printed.extend(['\\', character]),
            '\n' => printed += "\\n",
            '\t' => printed += "\\t",
            _ => push::<S>(&mut printed, character, character.is_control()),
        }
    }
    printed + "\""
}

/// Prints a class such as `[a-z]`, and never a negated one. The engines disagree on whether `[^a]` includes
/// the surrogates, and on which characters it may name.
fn class<S: Syntax>(set: &CharSet) -> String {
    // A set has no surrogates, so each of its codes is a character.
    let push_code = |printed: &mut String, code| match char::from_u32(code).unwrap_or_default() {
        sign @ ('\\' | '[' | ']') => printed.extend(['\\', sign]),
        other => push::<S>(printed, other, !matches!(other, ' '..='~') || "-^/".contains(other)),
    };
    let mut printed = String::from('[');
    for range in set.ranges() {
        let (first, last) = (*range.start(), *range.end());
        push_code(&mut printed, first);
        if last > first + 1 {
            printed.push('-');
        }
        if last > first {
            push_code(&mut printed, last);
        }
    }
    printed + "]"
}

fn push<S: Syntax>(printed: &mut String, character: char, needs_escape: bool) {
    // `\x` takes two digits in llama.cpp and any number of them in XGrammar, so no digit may follow it.
    let follows_code = matches!(printed.as_bytes(), [.., b'\\', b'x', _, _]);
    if needs_escape || follows_code && character.is_ascii_hexdigit() {
        *printed += &S::escape(character);
    } else {
        printed.push(character);
    }
}
