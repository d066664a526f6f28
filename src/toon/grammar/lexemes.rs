//! Cuts the lines of a grammar into *lexemes*, the pieces that llguidance's lexer hands to its parser.
//!
//! llguidance is fastest if each string is a lexeme of its own, since all strings then share the lexer's
//! states. But that lexer is greedy and never backtracks: with the lexemes `a: ` and `a: "x"`, it cannot read
//! `a: "y"`. So all lines are cut at the same places: after the indentation, and around each token in quotes,
//! each delimiter and each line feed. What lies between two cuts is a *run*, and is always a single lexeme:
//!
//! ```text
//! "a: " (string | "null") "\n"    becomes    ("a: " string | "a: null") "\n"
//! ```

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::rules::{
    EMPTY, Expr, Extent, MAX_DEPTH, NEVER, Rule, RuleSet, choice, quoted_token, sequence, text,
};
use crate::common::scan::{Span, closing_quote};

/// Where an expression has cuts.
#[derive(Clone, Copy, PartialEq)]
enum Cuts {
    None,
    /// At both ends, so that it never shares a lexeme with its neighbours.
    Around,
    /// Elsewhere, or only in some of its options.
    Inside,
}

/// The first part of a line: the lexemes of `done`, and then one of the `ways`.
struct Draft {
    done: Vec<Expr>,
    ways: Vec<Way>,
}

/// Whole lexemes, and a run that what comes next may continue.
#[derive(Clone)]
struct Way {
    lexemes: Expr,
    run: Expr,
}

impl Way {
    const START: Self = Self { lexemes: EMPTY, run: EMPTY };
}

struct Cutter {
    /// The rules of the grammar, and after them those that were added here.
    rules: Vec<Rule>,
    delimiter: char,
    /// For each rule of the grammar, its cuts and the expression that takes its place in a line.
    known: Vec<(Cuts, Expr)>,
    /// The index of each rule that was added here, by its expression.
    added: HashMap<Expr, usize>,
    /// How many parts the rule that is being cut has got so far.
    parts: usize,
}

/// A grammar for the same texts, whose rules have the extent [`Extent::Lines`] if they are for the parser.
pub fn cut(set: &RuleSet, delimiter: char) -> RuleSet {
    let rules = set.rules.clone();
    let mut cutter =
        Cutter { rules, delimiter, known: Vec::new(), added: HashMap::new(), parts: 0 };
    // A rule refers only to earlier ones, so their cuts are known by its turn.
    for (number, rule) in set.rules.iter().enumerate() {
        cutter.parts = 0;
        let known = match rule.extent {
            Extent::PartOfLine => cutter.part_of_line(number, rule),
            Extent::Line => {
                let (margin, content) = split_margin(&rule.expr);
                cutter.rules[number].expr = in_order([margin, cutter.lexemes(&content)]);
                cutter.rules[number].extent = Extent::Lines;
                (Cuts::Around, Expr::Rule(number))
            }
            Extent::Lines => (Cuts::Around, Expr::Rule(number)),
        };
        cutter.known.push(known);
    }
    RuleSet { root: set.root.clone(), rules: cutter.rules }
}

impl Cutter {
    /// The entry of [`Self::known`] for a part of a line. The rule itself stays as it is, since it may also
    /// be used inside quotes, where nothing is cut.
    fn part_of_line(&mut self, number: usize, rule: &Rule) -> (Cuts, Expr) {
        let cuts = self.cuts(&rule.expr);
        let expr = match (cuts, &rule.expr) {
            (Cuts::None, _) => Expr::Rule(number),
            (Cuts::Around, expr) => {
                let expr = self.lexemes(expr);
                self.rules.push(Rule { name: rule.name.clone(), extent: Extent::Lines, expr });
                Expr::Rule(self.rules.len() - 1)
            }
            // Each line that uses this rule gets a copy of it, so a long enum is shortened first.
            (Cuts::Inside, Expr::Choice(options)) => choice(self.grouped(options)),
            (Cuts::Inside, expr) => expr.clone(),
        };
        (cuts, expr)
    }

    fn cuts(&self, expr: &Expr) -> Cuts {
        match expr {
            Expr::Rule(number) => self.known.get(*number).map_or(Cuts::None, |(cuts, _)| *cuts),
            Expr::Quoted(_) => Cuts::Around,
            // The later items of a one-line list. A delimiter or a line feed follows them.
            Expr::Repeat(item, _) if self.starts_with_delimiter(item) => Cuts::Around,
            Expr::Text(text) if pieces(text, self.delimiter).any(|piece| self.is_cut(piece)) => {
                Cuts::Inside
            }
            _ if expr.parts().iter().all(|part| self.cuts(part) == Cuts::None) => Cuts::None,
            _ => Cuts::Inside,
        }
    }

    fn starts_with_delimiter(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Text(text) => text.starts_with(self.delimiter),
            Expr::Sequence(parts) => parts.first().is_some_and(|it| self.starts_with_delimiter(it)),
            _ => false,
        }
    }

    /// `expr` as lexemes. It must start and end at a cut.
    fn lexemes(&mut self, expr: &Expr) -> Expr {
        match expr {
            Expr::Quoted(parts) => choice(parts.clone().map(|part| self.lexeme(part))),
            Expr::Repeat(item, counts) => {
                let lexemes = self.lexemes(item).repeat(*counts);
                if lexemes.depth() < MAX_DEPTH { lexemes } else { self.add(Extent::Lines, lexemes) }
            }
            _ => {
                let mut draft = Draft { done: Vec::new(), ways: Vec::from([Way::START]) };
                self.append(&mut draft, expr);
                self.cut_before(&mut draft, EMPTY);
                in_order(draft.done)
            }
        }
    }

    fn append(&mut self, draft: &mut Draft, expr: &Expr) {
        match (self.cuts(expr), expr) {
            (Cuts::None, _) => draft.continue_run(expr),
            (Cuts::Around, Expr::Rule(number)) => {
                self.cut_before(draft, self.known[*number].1.clone())
            }
            (Cuts::Around, _) => {
                let lexemes = self.lexemes(expr);
                self.cut_before(draft, lexemes);
            }
            (_, Expr::Rule(number)) => self.append(draft, &self.known[*number].1.clone()),
            (_, Expr::Text(whole)) => {
                for piece in pieces(whole, self.delimiter) {
                    if self.is_cut(piece) {
                        self.cut_before(draft, text(piece));
                    } else {
                        draft.continue_run(&text(piece));
                    }
                }
            }
            (_, Expr::Choice(options)) => {
                let options = self.grouped(options);
                self.append_any(draft, &options);
            }
            (_, Expr::Repeat(item, counts)) => {
                debug_assert_eq!((counts.least, counts.most), (0, Some(1)));
                self.append_any(draft, &[EMPTY, (**item).clone()]);
            }
            _ => expr.parts().iter().for_each(|part| self.append(draft, part)),
        }
    }

    fn append_any(&mut self, draft: &mut Draft, options: &[Expr]) {
        let before = core::mem::take(&mut draft.ways);
        for option in options {
            let mut branch = Draft { done: Vec::new(), ways: before.clone() };
            self.append(&mut branch, option);
            for Way { lexemes, run } in branch.ways {
                let lexemes = in_order(branch.done.iter().cloned().chain([lexemes]));
                draft.ways.push(Way { lexemes, run });
            }
        }
    }

    /// Ends the open runs, and appends `lexemes`.
    fn cut_before(&mut self, draft: &mut Draft, lexemes: Expr) {
        let ways = core::mem::replace(&mut draft.ways, Vec::from([Way::START]));
        let ended = ways.into_iter().map(|way| in_order([way.lexemes, self.lexeme(way.run)]));
        draft.done.push(choice(ended));
        draft.done.push(lexemes);
    }

    /// The same choice with few options: one for all that have no cuts, and one for all constants in quotes.
    fn grouped(&mut self, options: &[Expr]) -> Vec<Expr> {
        let (mut runs, mut constants, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for option in options {
            let is_constant =
                matches!(option, Expr::Text(text) if quoted_len(text) == Some(text.len()));
            if is_constant {
                constants.push(option.clone());
            } else if self.cuts(option) == Cuts::None {
                runs.push(option.clone());
            } else {
                others.push(option.clone());
            }
        }
        if !constants.is_empty() {
            others.push(quoted_token(self.lexeme(choice(constants)), NEVER));
        }
        if runs.len() > 1 {
            runs = Vec::from([self.lexeme(choice(runs))]);
        }
        others.extend(runs);
        others
    }

    /// `expr` as one lexeme.
    fn lexeme(&mut self, expr: Expr) -> Expr {
        if expr.parts().is_empty() { expr } else { self.add(Extent::PartOfLine, expr) }
    }

    fn add(&mut self, extent: Extent, expr: Expr) -> Expr {
        let number = *self.added.entry(expr).or_insert_with_key(|expr| {
            self.parts += 1;
            // The grammar's own names have digits only right after a hyphen, so this one is free.
            let name = format!("{}-part{}", self.rules[self.known.len()].name, self.parts);
            self.rules.push(Rule { name, extent, expr: expr.clone() });
            self.rules.len() - 1
        });
        Expr::Rule(number)
    }

    /// Whether one of the [`pieces`] of a text has cuts around it, and so is no run.
    fn is_cut(&self, piece: &str) -> bool {
        piece.starts_with(['"', '\n', self.delimiter])
    }
}

impl Draft {
    fn continue_run(&mut self, expr: &Expr) {
        for Way { run, .. } in &mut self.ways {
            *run = sequence([core::mem::replace(run, EMPTY), expr.clone()]);
        }
    }
}

/// A line's indentation, and the rest of it.
///
/// At the start of a line, the parser has an item for each way to begin a line at each open level, and it
/// stops at 2,000 items. With this cut, each line's rule has only one way to begin.
fn split_margin(line: &Expr) -> (Expr, Expr) {
    let parts = if let Expr::Sequence(parts) = line { parts } else { core::slice::from_ref(line) };
    let [Expr::Text(first), later @ ..] = parts else { return (EMPTY, line.clone()) };
    let (margin, content) = first.split_at(first.len() - first.trim_start_matches(' ').len());
    (text(margin), sequence([text(content)].into_iter().chain(later.iter().cloned())))
}

/// Like [`sequence`], but it does not join adjacent texts, which would undo the cut between them.
fn in_order(parts: impl IntoIterator<Item = Expr>) -> Expr {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Expr::Sequence(parts) => flat.extend(parts),
            part => flat.push(part),
        }
    }
    if flat.len() == 1 { flat.remove(0) } else { Expr::Sequence(flat) }
}

/// Splits `text` at its cuts.
fn pieces(mut text: &str, delimiter: char) -> impl Iterator<Item = &str> {
    core::iter::from_fn(move || {
        let (piece, rest) = text.split_at(first_piece_len(text, delimiter));
        text = rest;
        (!piece.is_empty()).then_some(piece)
    })
}

/// Nothing is cut inside the brackets of a header, such as `t[N|]{a|"b c"}:`. That is safe because no key or
/// value has a bracket outside quotes, so no other lexeme can end there.
fn first_piece_len(text: &str, delimiter: char) -> usize {
    let (mut length, mut brackets) = (0, 0);
    while let Some(next) = text[length..].chars().next() {
        let width = quoted_len(&text[length..]).unwrap_or(next.len_utf8());
        if brackets == 0 && ['"', '\n', delimiter].contains(&next) {
            return if length == 0 { width } else { length };
        }
        brackets += i32::from("[{".contains(next)) - i32::from("]}".contains(next));
        length += width;
    }
    length
}

/// The length of the token in quotes that `text` starts with, if it starts with one.
fn quoted_len(text: &str) -> Option<usize> {
    if !text.starts_with('"') {
        return None;
    }
    closing_quote(text, Span::new(1, text.len())).map(|close| close + 1)
}
