//! Generated ROD values in commented layouts, and edits to them.

use notations::rod::{self, Value};
use proptest::prelude::*;

use crate::editing::{comments, reformatting, updating};

/// A value, and what an edit does to each of its parts.
#[derive(Clone, Debug)]
enum Tree {
    Scalar(&'static str),
    Container(char, Vec<(Fate, Tree)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Stays,
    Changes,
    Removed,
    Inserted,
}

fn tree() -> impl Strategy<Value = Tree> {
    let scalars = &["+007", "1.50", "null", "\"a # b\"", "|00 ff|", "\"two\nlines\""][..];
    let fates =
        &[Fate::Stays, Fate::Stays, Fate::Stays, Fate::Changes, Fate::Removed, Fate::Inserted][..];
    prop::sample::select(scalars).prop_map(Tree::Scalar).prop_recursive(3, 24, 5, move |inner| {
        let items = prop::collection::vec((prop::sample::select(fates), inner), 0..5);
        (prop::sample::select(&['[', '{', '('][..]), items)
            .prop_map(|(opener, items)| Tree::Container(opener, items))
    })
}

/// Writes the text before the edit and the value after it.
struct Author<I> {
    text: String,
    after: String,
    dice: I,
    count: usize,
    /// The comments that must survive.
    kept: Vec<String>,
}

impl<I: Iterator<Item = u8>> Author<I> {
    fn roll(&mut self, sides: u8) -> u8 {
        self.dice.next().unwrap() % sides
    }

    fn trivia(&mut self, is_kept: bool) {
        self.count += 1;
        let (line, block) = (format!("# c{}", self.count), format!("#<c{}>", self.count));
        let (before, comment, after) = match self.roll(12) {
            0 => (" ", line, "\n"),
            1 => ("\n  ", line, "\n  "),
            2 => ("\n\n", line, "\n\n\n"),
            3 => (" ", block, " "),
            4 => ("\n", block, "\n"),
            5 => ("\n\t", String::new(), ""),
            6 => (" ", String::new(), ""),
            _ => return,
        };
        self.text.extend([before, &comment, after]);
        self.kept.extend(Some(comment).filter(|comment| is_kept && !comment.is_empty()));
    }

    fn write(&mut self, token: &str, [is_old, is_new]: [bool; 2]) {
        self.text.push_str(if is_old { token } else { "" });
        self.after.push_str(if is_new { token } else { "" });
    }

    fn value(&mut self, tree: &Tree, sides @ [is_old, is_new]: [bool; 2], changes: bool) {
        let (opener, items) = match tree {
            Tree::Scalar(_) if changes => {
                return ["0", "-1"]
                    .into_iter()
                    .zip([[is_old, false], [false, is_new]])
                    .for_each(|(token, sides)| self.write(token, sides));
            }
            Tree::Scalar(token) => return self.write(token, sides),
            Tree::Container(opener, items) => (*opener, items),
        };
        self.write(&opener.to_string(), sides);
        let last = items.iter().rposition(|(fate, _)| *fate != Fate::Inserted);
        let mut follows_kept = true;
        for (index, (fate, item)) in items.iter().enumerate() {
            let sides @ [is_old, is_new] =
                [is_old && *fate != Fate::Inserted, is_new && *fate != Fate::Removed];
            let trivia = |author: &mut Self, is_kept| {
                if is_old {
                    author.trivia(is_new && is_kept)
                }
            };
            trivia(self, follows_kept);
            // An id makes each element another, so that the edit has one reading.
            self.count += 1;
            let key = match opener {
                '[' => format!("<{}>", self.count),
                '{' => format!("k{}", self.count),
                _ => self.count.to_string(),
            };
            self.write(&key, sides);
            trivia(self, true);
            self.write(if opener == '[' { "" } else { ":" }, sides);
            trivia(self, true);
            self.value(item, sides, *fate == Fate::Changes);
            trivia(self, true);
            let has_comma = Some(index) != last || self.roll(2) == 0;
            self.write(",", [is_old && has_comma, is_new]);
            follows_kept = if is_old { is_new } else { follows_kept };
        }
        if is_old {
            self.trivia(is_new && follows_kept);
        }
        self.write(["]", "}", ")"]["[{(".find(opener).unwrap()], sides);
    }
}

proptest! {
    #![proptest_config(super::config())]

    #[test]
    fn saving_keeps_each_line_that_the_change_did_not_touch(bytes in prop::collection::vec(any::<u8>(), 150)) {
        crate::saving::check(&bytes);
    }

    #[test]
    fn an_edit_keeps_the_comments_of_all_that_stays(
        tree in tree(),
        dice in prop::collection::vec(any::<u8>(), 50..200),
        is_crlf: bool,
    ) {
        let (text, after, kept) = Default::default();
        let mut author = Author { text, after, dice: dice.into_iter().cycle(), count: 0, kept };
        author.trivia(true);
        author.value(&tree, [true; 2], false);
        author.trivia(true);
        let text = if is_crlf { format!("\u{feff}{}", author.text.replace('\n', "\r\n")) } else { author.text };
        reformatting(&text);
        let updated = updating(&text, &rod::from_str::<Value>(&author.after)?);
        let survivors = comments(&updated);
        for comment in &author.kept {
            prop_assert!(survivors.contains(&&**comment), "{comment} is lost:\n{text}\n---\n{updated}");
        }
    }
}
