//! A scalar that is spelled as in another language, or that stands for an array.

use super::nulls::is_null_like;
use super::{Guided, Slot};
use crate::common::de::{Reader, Token, Want};
use crate::common::number::Numeral;
use crate::common::scan::{Span, byte_at, plain_content};
use crate::error::{Excerpt, Result};
use crate::notice::NoticeKind;
use crate::toon::Delimiter;
use crate::toon::reply::find::LastValue;
use crate::toon::reply::foreign::{self, is_literal};
use crate::toon::reply::lines::has_field_after;
use crate::toon::reply::tokens::{
    APOSTROPHES, Commas, Items, in_apostrophes, in_brackets, is_comment,
};
use crate::toon::syntax::quoting::Quoting;

/// `token` up to a comment that has a space before it.
pub fn before_comment(token: &str) -> &str {
    let mut spaces = token.match_indices([' ', '\t']).map(|(at, _)| at);
    spaces.find(|&at| is_comment(&token[at + 1..])).map_or(token, |at| token[..at].trim_end())
}

impl<'a, 'de> Guided<'a, 'de> {
    pub(super) fn scalar(&mut self, token: Span, want: Want) -> Result<Token<'de, '_>> {
        let text = token.of(self.text());
        let python_string = in_apostrophes(self.text(), token).filter(|_| self.slot == Slot::Item);
        let read_as = match want {
            Want::Any if is_literal(text) => LastValue::Untyped,
            Want::Any | Want::Text | Want::Variant | Want::Bytes => LastValue::Open,
            _ => LastValue::Closed,
        };
        self.note_read(token, read_as);
        match (want, python_string) {
            (Want::Nothing, _) => {}
            (_, Some(content)) => {
                self.note(NoticeKind::List, false, token, format_args!("{APOSTROPHES}"));
                return Ok(Token::Text(self.mended.lend(content)));
            }
            (Want::Seq, _) if self.announces_array(token) => return Ok(Token::Seq),
            (Want::Any, _) => self.check_untyped(token),
            (Want::Text, _) => self.check_string(token),
            (Want::Bool, _) => {
                if let Some(value) = self.loose_bool(token) {
                    return Ok(Token::Bool(value));
                }
            }
            _ if want.is_number() => self.put_loose_number(token),
            _ => {}
        }
        self.reader.token(want)
    }

    /// Takes note of how a token was read, if it ends the data.
    pub(super) fn note_read(&mut self, token: Span, read_as: LastValue) {
        if token.end == self.text().len() && self.findings.last_value == LastValue::Open {
            self.findings.last_value = read_as;
        }
    }

    /// The text of a token, or nothing known if it has a comment that more cells follow.
    pub(super) fn up_to_line_end(&self, token: Span) -> &'a str {
        let text = token.of(self.text());
        let is_last = matches!(byte_at(self.text(), token.end), b'\n' | 0);
        if is_last || before_comment(text) == text { text } else { "#" }
    }

    /// The part of a token that may spell a number or bool: without quotes or a comment.
    fn core(&self, token: Span) -> Span {
        let quoted = (byte_at(self.text(), token.start) == b'"' && !token.is_empty())
            .then(|| plain_content(self.text(), token))
            .flatten();
        let text = self.up_to_line_end(token);
        let has_comment = before_comment(text).len() < text.len();
        quoted.unwrap_or(if has_comment {
            token.until(token.start + before_comment(text).len())
        } else {
            token
        })
    }

    fn note_repair(&mut self, token: Span, meaning: &str) {
        self.note(
            NoticeKind::Scalar,
            true,
            token,
            format_args!("read `{}` as `{}`", Excerpt(token.of(self.text())), Excerpt(meaning)),
        );
    }

    fn loose_bool(&mut self, token: Span) -> Option<bool> {
        let word = self.core(token).of(self.text());
        let is = |words: [&str; 2]| words.iter().any(|known| known.eq_ignore_ascii_case(word));
        let (value, meaning) = match (is(["true", "yes"]), is(["false", "no"])) {
            (true, _) => (true, "true"),
            (_, true) => (false, "false"),
            _ => return None,
        };
        if token.of(self.text()) != meaning {
            self.note_repair(token, meaning);
        }
        Some(value)
    }

    /// Has the parser read the number in a token, without a plus sign or leading zeros.
    fn put_loose_number(&mut self, token: Span) {
        let mut number = self.core(token);
        if Numeral::parse(number.of(self.text())).is_none() {
            return;
        }
        let before = &self.text().as_bytes()[..token.start];
        if matches!(
            (before, token.bytes(self.text())),
            ([.., b'0'..=b'9', b','], [b'0', b'0'..=b'9', _])
        ) {
            self.note(
                NoticeKind::Scalar,
                false,
                token,
                format_args!("read two numbers, but the comma may mark thousands"),
            );
        }
        while let [b'+', ..] | [b'0', b'0'..=b'9', ..] = number.bytes(self.text()) {
            number.start += 1;
        }
        if number != token {
            self.note_repair(token, number.of(self.text()));
            self.reader.parser.put_scalar(number);
        }
    }

    fn check_string(&mut self, token: Span) {
        let text = token.of(self.text());
        if text.is_empty() {
            self.note(
                NoticeKind::Scalar,
                !self.lessons.is_attempting(),
                token,
                format_args!("read an empty cell as an empty string"),
            );
        } else if is_literal(text) && text != "null" {
            self.note(
                NoticeKind::UnquotedValue,
                true,
                token,
                format_args!("read `{}` as a string", Excerpt(text)),
            );
        } else if !text.starts_with('"') && has_field_after(text, ", ") {
            self.note(
                NoticeKind::UnquotedValue,
                false,
                token,
                format_args!(
                    "read {:?} as one string, but it may hold another field",
                    Excerpt(text)
                ),
            );
        }
    }

    /// With no type to go by, a string that no writer spells so may be meant as something else.
    fn check_untyped(&mut self, token: Span) {
        // Without a header, a comma or a pipe may be bare under another delimiter.
        let delimiter = self.mended.delimiter.unwrap_or(Delimiter::Tab);
        let text = token.of(self.text());
        let is_bare = !text.starts_with('"') && !is_literal(text);
        if is_bare && Quoting::new(self.reader.parser.spec(), delimiter).needs_quotes(text) {
            self.note(
                NoticeKind::UnquotedValue,
                false,
                token,
                format_args!("read {:?} as a string, which a writer would quote", Excerpt(text)),
            );
        }
    }

    /// Whether a scalar is `[a, b]`, or values that lack their header. Its items then come next.
    fn announces_array(&mut self, token: Span) -> bool {
        let (text, whole) = (self.text(), token.of(self.text()));
        let bracketed = in_brackets(text, token).or_else(|| {
            let end = whole.rfind(']')? + 1;
            is_comment(whole[end..].trim_start())
                .then(|| in_brackets(text, token.until(token.start + end)))?
        });
        let may_lack_header = !matches!(self.slot, Slot::Root | Slot::Item)
            && !is_null_like(whole)
            && !whole.starts_with(['[', '{']);
        let Some(inside) = bracketed.or(may_lack_header.then_some(token)) else { return false };

        let items = Items::new(inside, b',');
        let mut commas = Commas::default();
        commas.watch(text, items.iter(text));
        let is_clear = commas.suspect(bracketed.is_some()).is_none();
        if bracketed.is_some() {
            self.note(NoticeKind::List, is_clear, token, format_args!("read a list in brackets"));
        } else {
            let is_certain = is_clear && items.iter(text).nth(1).is_some() && !whole.ends_with(',');
            self.note(
                NoticeKind::Header,
                is_certain,
                token,
                format_args!("read values that have no header"),
            );
            // Its last item decides.
            if token.end == text.len() && !whole.ends_with('"') {
                self.findings.last_value = LastValue::Open;
            }
        }
        self.announced = Some(items);
        true
    }

    pub(super) fn scalar_hint(&self, want: Want) -> Option<&'static str> {
        let text = self.reader.parser.next_scalar()?.of(self.text());
        Some(match want {
            Want::Map | Want::Seq if text.trim_start_matches(['[', ' ']).starts_with('{') => {
                foreign::NO_JSON
            }
            Want::Map => {
                "write an object as `key: value` lines below its key, and a list of objects as rows \
                 below a header that names the fields, such as `users[2]{name,age}:`"
            }
            Want::Seq => {
                "write a list with its count, as in `key[2]: a,b`, and an empty one as `key[0]:`"
            }
            Want::Bool => "write `true` or `false`",
            _ if want.is_number() => "write the number alone, in digits and with no unit",
            _ => return None,
        })
    }
}
