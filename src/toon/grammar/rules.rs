//! The tree of a grammar: expressions, and the named rules that share them.
//!
//! No rule refers to itself, since recursive types are unfolded. Equal expressions share one rule.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use std::collections::{HashMap, HashSet};

use super::chars::CharSet;
use crate::schema::Counts;

/// Deeper expressions become rules of their own. llguidance refuses more than 30 levels of brackets.
pub const MAX_DEPTH: usize = 18;

/// The most bytes of a rule's name, before any number is added to it.
const MAX_NAME: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Text(String),
    Class(CharSet),
    /// A reference to the rule with this index in the [`RuleSet`].
    Rule(usize),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Counts),
    /// The rest of a string, as `[plain, escape, end]`. It matches the same as
    /// `(plain | escape){counts} end`. It is a variant of its own so that GBNF can print it differently,
    /// because XGrammar is thousands of times slower on that expression.
    StringRest(Box<[Expr; 3]>, Counts),
    /// A token in quotes, as `[token, hint]`. It matches the same as `token`, which includes the quotes.
    /// `hint` matches some of those texts, in a form that makes llguidance faster. It may be [`NEVER`].
    Quoted(Box<[Expr; 2]>),
}

/// Matches only the empty text.
pub const EMPTY: Expr = Expr::Sequence(Vec::new());

/// Matches no text, and stands for a form that no value fits. A sequence that contains it becomes `NEVER`
/// too, and a choice drops it.
pub const NEVER: Expr = Expr::Choice(Vec::new());

pub fn text(text: impl Into<String>) -> Expr {
    let text = text.into();
    if text.is_empty() { EMPTY } else { Expr::Text(text) }
}

pub fn class(set: CharSet) -> Expr {
    match set.ranges() {
        [] => NEVER,
        [only] if only.start() == only.end() => char::from_u32(*only.start()).map_or(NEVER, text),
        _ => Expr::Class(set),
    }
}

pub fn range(range: RangeInclusive<char>) -> Expr {
    class(CharSet::of([range]))
}

/// `parts` one after another. Nested sequences are flattened, and adjacent texts are joined.
pub fn sequence(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let flattened = |part| if let Expr::Sequence(parts) = part { parts } else { Vec::from([part]) };
    let mut joined = Vec::new();
    for part in parts.into_iter().flat_map(flattened) {
        match (joined.last_mut(), part) {
            (_, part) if part == NEVER => return NEVER,
            (Some(Expr::Text(last)), Expr::Text(text)) => last.push_str(&text),
            (_, part) => joined.push(part),
        }
    }
    if joined.len() == 1 { joined.remove(0) } else { Expr::Sequence(joined) }
}

/// Any one of `options`. Nested choices are flattened and duplicates dropped. An [`EMPTY`] option makes the
/// choice optional.
pub fn choice(options: impl IntoIterator<Item = Expr>) -> Expr {
    let flattened =
        |option| if let Expr::Choice(options) = option { options } else { Vec::from([option]) };
    let mut seen = HashSet::from([EMPTY]);
    let mut options: Vec<_> = options.into_iter().flat_map(flattened).collect();
    let may_be_empty = options.contains(&EMPTY);
    options.retain(|option| seen.insert(option.clone()));
    let choice = if options.len() == 1 { options.remove(0) } else { Expr::Choice(options) };
    if may_be_empty { choice.optional() } else { choice }
}

/// The rest of a string: `counts` characters that are each `plain` or `escape`, and then `end`.
pub fn string_rest(plain: Expr, escape: Expr, counts: Counts, end: Expr) -> Expr {
    match counts.most {
        Some(most) if most < counts.least => NEVER,
        Some(0) => end,
        _ => Expr::StringRest(Box::new([plain, escape, end]), counts),
    }
}

/// See [`Expr::Quoted`]. Each quote of a grammar must be in such a token, or in one text with its partner.
pub fn quoted_token(token: Expr, hint: Expr) -> Expr {
    if token == NEVER { NEVER } else { Expr::Quoted(Box::new([token, hint])) }
}

impl Expr {
    pub fn repeat(self, counts: Counts) -> Self {
        if !counts.has_room_for(counts.least) || self == NEVER && counts.least > 0 {
            return NEVER;
        }
        if self == NEVER || self == EMPTY || counts.most == Some(0) {
            return EMPTY;
        }
        if counts.fixed() == Some(1) { self } else { Self::Repeat(Box::new(self), counts) }
    }

    pub fn at_least(self, least: usize) -> Self {
        self.repeat(Counts { least, most: None })
    }

    pub fn optional(self) -> Self {
        match self {
            Self::Repeat(item, Counts { least: 0 | 1, most }) => {
                item.repeat(Counts { least: 0, most })
            }
            other => other.repeat(Counts { least: 0, most: Some(1) }),
        }
    }

    /// This expression if `is_allowed`, and otherwise [`NEVER`].
    pub fn only_if(self, is_allowed: bool) -> Self {
        if is_allowed { self } else { NEVER }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat(item, _) => core::slice::from_ref(item),
            Self::StringRest(parts, _) => &parts[..],
            Self::Quoted(parts) => &parts[..],
            Self::Text(_) | Self::Class(_) | Self::Rule(_) => &[],
        }
    }

    pub fn depth(&self) -> usize {
        self.parts().iter().map(|part| 1 + part.depth()).max().unwrap_or(0)
    }

    /// About how many bytes this expression has when it is printed.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => 3 + text.len(),
            Self::Class(set) => 3 + 4 * set.ranges().len(),
            Self::Rule(_) => 12,
            // GBNF has a rule for each character that a string must have.
            Self::StringRest(_, counts) => 40 + 10 * counts.least.min(100),
            _ => 3 + self.parts().iter().map(Self::size).sum::<usize>(),
        }
    }

    /// Adds the indices of the rules that this expression refers to, in reverse order.
    fn push_references(&self, references: &mut Vec<usize>) {
        match self {
            Self::Rule(number) => references.push(*number),
            _ => self.parts().iter().rev().for_each(|part| part.push_references(references)),
        }
    }
}

/// How much of the document a rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extent {
    PartOfLine,
    /// One line, with its line feed.
    Line,
    /// Any number of lines. Such a rule refers only to rules for whole lines.
    Lines,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// Lowercase letters, digits and hyphens.
    pub name: String,
    pub extent: Extent,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct RuleSet {
    pub root: Expr,
    pub rules: Vec<Rule>,
}

impl RuleSet {
    /// The rules that the root needs, each after the first one that refers to it.
    pub fn used(&self) -> Vec<&Rule> {
        let (mut used, mut seen, mut open) = (Vec::new(), HashSet::new(), Vec::new());
        self.root.push_references(&mut open);
        while let Some(number) = open.pop() {
            if seen.insert(number) {
                used.push(&self.rules[number]);
                self.rules[number].expr.push_references(&mut open);
            }
        }
        // Parts of lines go last, so that the form of the document can be read from the top.
        used.sort_by_key(|rule| rule.extent == Extent::PartOfLine);
        used
    }
}

/// The rules of a grammar that is being built.
pub struct Rules {
    rules: Vec<Rule>,
    /// The index of the rule for each expression, so that equal expressions share a rule.
    numbers: HashMap<Expr, usize>,
    /// How many rules have asked for each name. The second `row` is called `row-2`.
    names: HashMap<String, usize>,
    /// The size of the rules that [`Rules::take_growth`] has not reported yet.
    growth: usize,
}

impl Rules {
    pub fn new() -> Self {
        // These names are reserved. The engines start at `root` and `start`, and XGrammar takes `true` and
        // `false` for booleans.
        let names = ["root", "start", "true", "false"].map(|name| (name.into(), 1)).into();
        Self { rules: Vec::new(), numbers: HashMap::new(), names, growth: 0 }
    }

    pub fn finish(self, root: Expr) -> RuleSet {
        RuleSet { root, rules: self.rules }
    }

    /// How much the rules have grown since the last call.
    pub fn take_growth(&mut self) -> usize {
        core::mem::take(&mut self.growth)
    }

    /// A rule for `content` and a line feed.
    pub fn line(&mut self, name: &str, content: Expr) -> Expr {
        self.add(name, Extent::Line, sequence([content, text("\n")]))
    }

    /// A rule for `expr`, or `expr` itself if it is no longer than a name.
    pub fn named(&mut self, name: &str, expr: Expr) -> Expr {
        if expr.size() <= Expr::Rule(0).size() {
            return expr;
        }
        let mut references = Vec::new();
        expr.push_references(&mut references);
        let has_lines =
            references.iter().any(|&rule| self.rules[rule].extent != Extent::PartOfLine);
        self.add(name, if has_lines { Extent::Lines } else { Extent::PartOfLine }, expr)
    }

    /// A rule for `expr` if it is too deep to be put inside another expression.
    pub fn named_if_deep(&mut self, name: &str, expr: Expr) -> Expr {
        if expr.depth() >= MAX_DEPTH { self.named(name, expr) } else { expr }
    }

    fn add(&mut self, name: &str, extent: Extent, expr: Expr) -> Expr {
        if expr == NEVER {
            return NEVER;
        }
        if let Some(&number) = self.numbers.get(&expr) {
            return Expr::Rule(number);
        }
        let name = self.new_name(name);
        self.growth += name.len() + expr.size();
        self.numbers.insert(expr.clone(), self.rules.len());
        self.rules.push(Rule { name, extent, expr });
        Expr::Rule(self.rules.len() - 1)
    }

    /// An unused name that all engines accept, such as `due-date` or `due-date-2` for the `wish`
    /// `Due_Date`. Digits in `wish` are dropped, so a numbered name cannot clash with another.
    fn new_name(&mut self, wish: &str) -> String {
        let words = wish.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        let mut name = words.collect::<Vec<_>>().join("-").to_ascii_lowercase();
        name.truncate(MAX_NAME);
        let name = if name.is_empty() { "field" } else { name.trim_end_matches('-') };
        match self.names.entry(name.into()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name.into(),
            count => format!("{name}-{count}"),
        }
    }
}
