//! Says whether a GBNF grammar admits a text, and checks that it stays within llama.cpp's limits and has
//! only escapes that all engines read alike.

use std::collections::{BTreeSet, HashMap};
use std::iter::Peekable;
use std::str::Chars;

enum Expr {
    Class(Vec<(char, char)>),
    Rule(String),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, usize, usize),
}

pub struct Gbnf(HashMap<String, Expr>);

type Source<'a> = Peekable<Chars<'a>>;

impl Gbnf {
    pub fn parse(text: &str) -> Self {
        let rule = |line: &str| {
            let (name, body) = line.split_once(" ::= ").expect(line);
            assert!(name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'), "{name}");
            assert!(name.starts_with(|c: char| c.is_ascii_alphabetic()), "{name}");
            (name.to_owned(), choice(&mut body.chars().peekable()))
        };
        let rules = text.lines().map(rule).collect::<HashMap<_, _>>();
        assert_eq!(rules.len(), text.lines().count(), "two rules have one name");
        rules.values().for_each(|expr| assert!(expr.generated_rules() > 0));
        Self(rules)
    }

    pub fn admits(&self, text: &str) -> bool {
        let text = text.chars().collect::<Vec<_>>();
        self.ends(&self.0["root"], &text, [0].into()).contains(&text.len())
    }

    /// A text of the grammar. `pick(n)` gives a number below `n`, and the text ends soon once it gives only 0.
    #[allow(dead_code)] // Only `tests/engine` uses it.
    pub fn sample(&self, mut pick: impl FnMut(usize) -> usize) -> String {
        let (mut text, mut open) = (String::new(), vec![&self.0["root"]]);
        while let Some(expr) = open.pop() {
            match expr {
                Expr::Class(ranges) => {
                    let (low, high) = ranges[pick(ranges.len())];
                    text.extend((low..=high).nth(pick((low..=high).size_hint().0)));
                }
                Expr::Rule(name) => open.push(&self.0[name]),
                Expr::Sequence(parts) => open.extend(parts.iter().rev()),
                Expr::Choice(options) => open.push(&options[pick(options.len())]),
                Expr::Repeat(item, least, most) => {
                    let count = (least + pick(3)).min(*most);
                    open.extend(std::iter::repeat_n(&**item, count));
                }
            }
        }
        text
    }

    /// Where a match of `expr` can end if it starts at one of `starts`.
    fn ends(&self, expr: &Expr, text: &[char], mut starts: BTreeSet<usize>) -> BTreeSet<usize> {
        match expr {
            _ if starts.is_empty() => starts,
            Expr::Class(ranges) => {
                let fits = |c: &char| ranges.iter().any(|(low, high)| (low..=high).contains(&c));
                starts
                    .iter()
                    .filter(|&&at| text.get(at).is_some_and(fits))
                    .map(|at| at + 1)
                    .collect()
            }
            Expr::Rule(name) => self.ends(&self.0[name], text, starts),
            Expr::Sequence(parts) => {
                parts.iter().fold(starts, |at, part| self.ends(part, text, at))
            }
            Expr::Choice(options) => {
                options.iter().flat_map(|option| self.ends(option, text, starts.clone())).collect()
            }
            Expr::Repeat(item, least, most) => {
                let mut ends = BTreeSet::new();
                for count in 0.. {
                    ends.extend(starts.iter().filter(|_| count >= *least));
                    if count == *most || starts.is_empty() {
                        break;
                    }
                    starts = self.ends(item, text, starts);
                }
                ends
            }
        }
    }
}

impl Expr {
    /// At least as many as llama.cpp makes of it. It refuses a repetition that makes 2,000.
    fn generated_rules(&self) -> usize {
        match self {
            Self::Class(_) | Self::Rule(_) => 1,
            Self::Sequence(parts) | Self::Choice(parts) => {
                1 + parts.iter().map(|part| part.generated_rules() - 1).sum::<usize>()
            }
            Self::Repeat(item, least, most) => {
                let count = if *most == usize::MAX { (*least).max(1) } else { *most };
                let rules = item.generated_rules() * count;
                assert!(rules < 2000, "llama.cpp would refuse this repetition");
                1 + rules
            }
        }
    }
}

fn choice(source: &mut Source) -> Expr {
    let mut options = vec![Vec::new()];
    while let Some(next) = source.next().filter(|&next| next != ')') {
        let parts = options.last_mut().unwrap();
        let mut repeat = |least, most| Expr::Repeat(Box::new(parts.pop().unwrap()), least, most);
        let part = match next {
            ' ' => continue,
            '|' => {
                options.push(Vec::new());
                continue;
            }
            '(' => choice(source),
            '"' => Expr::Sequence(
                ranges(source, '"').into_iter().map(|range| Expr::Class(vec![range])).collect(),
            ),
            '[' => Expr::Class(ranges(source, ']')),
            '?' => repeat(0, 1),
            '*' => repeat(0, usize::MAX),
            '+' => repeat(1, usize::MAX),
            '{' => {
                let counts: String = source.take_while(|&c| c != '}').collect();
                let (least, most) = counts.split_once(',').unwrap_or((&counts, &counts));
                repeat(least.parse().unwrap(), most.parse().unwrap_or(usize::MAX))
            }
            first => {
                let rest =
                    std::iter::from_fn(|| source.next_if(|&c| c.is_alphanumeric() || c == '-'));
                Expr::Rule([first].into_iter().chain(rest).collect())
            }
        };
        options.last_mut().unwrap().push(part);
    }
    Expr::Choice(options.into_iter().map(Expr::Sequence).collect())
}

/// The characters up to `end`. In a class, a hyphen between two makes a range.
fn ranges(source: &mut Source, end: char) -> Vec<(char, char)> {
    let mut ranges = Vec::new();
    while source.next_if_eq(&end).is_none() {
        let low = character(source);
        let is_range = end == ']' && source.next_if_eq(&'-').is_some();
        ranges.push((low, if is_range { character(source) } else { low }));
    }
    ranges
}

fn character(source: &mut Source) -> char {
    if source.next_if_eq(&'\\').is_none() {
        return source.next().unwrap();
    }
    let digits = match source.next().unwrap() {
        'n' => return '\n',
        't' => return '\t',
        'x' => 2,
        'u' => 4,
        'U' => 8,
        sign @ ('\\' | '"' | '[' | ']') => return sign,
        other => panic!("not every engine knows the escape \\{other}"),
    };
    let code: String = source.take(digits).collect();
    if digits == 2 {
        let next = source.peek().unwrap();
        assert!(!next.is_ascii_hexdigit(), "XGrammar would read \\x{code}{next} as one escape");
    } else {
        assert!(!code.starts_with('0'), "llguidance's converter would drop the zeros of {code}");
    }
    char::from_u32(u32::from_str_radix(&code, 16).unwrap()).unwrap()
}
