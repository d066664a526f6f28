//! An object's fields, and what may stand below a key.

use alloc::vec::Vec;

use super::layout::{Placed, note_character};
use super::{Mender, Place, Step};
use crate::common::scan::{Span, find_unquoted, unterminated};
use crate::error::invisible::is_invisible;
use crate::error::{Error, Excerpt, Result, error};
use crate::notice::NoticeKind;
use crate::toon::reply::foreign::{self, is_block_sign, is_json};
use crate::toon::reply::heading::Heading;
use crate::toon::reply::lines::is_item;
use crate::toon::reply::look::{Look, look};
use crate::toon::reply::tokens::{in_brackets, is_comment, quote_before_comment};
use crate::toon::syntax::line::{first_colon, has_open_quote};

/// Whether a line's meaning is open until the next has arrived, as that of `key:` is.
pub fn depends_on_next_line(content: &str) -> bool {
    let Some(colon) = first_colon(content, Span::new(0, content.len())) else {
        let item = content.trim_start_matches(['-', ' ']);
        return item.is_empty() || is_block_sign(item);
    };
    let value = content[colon + 1..].trim_start();
    let is_header = find_unquoted(content, Span::new(0, colon), *b"[{\"") < colon;
    !is_header && value.is_empty()
        || is_comment(value)
        || is_block_sign(value)
        || value.ends_with("]:")
}

impl<'de> Mender<'_, 'de> {
    /// Mends the fields in `column`. `parent` is the column of the key or hyphen above them.
    pub(super) fn fields(
        &mut self,
        parent: Option<usize>,
        column: usize,
        depth: usize,
    ) -> Result<()> {
        while let Some(line) = self.peek() {
            let is_outside = |parent| line.column < column.min(parent + self.step);
            if parent.is_some_and(is_outside) {
                break;
            }
            if line.column >= column + self.step {
                return Err(self.too_deep(line, column));
            }
            self.check_column(line, column, false);
            self.field_line(line, depth)?;
        }
        Ok(())
    }

    pub(super) fn field_line(&mut self, line: Placed<'de>, depth: usize) -> Result<()> {
        if is_item(line.text()) || !self.is_entry(line.span()) || line.text().starts_with('{') {
            return Err(self.no_field(line));
        }
        let follows_string = self.previous.and_then(|above| foreign::bare_string(above.text()));
        if follows_string.is_some() && look(line.text(), self.spec) == Look::Sentence {
            self.note(
                NoticeKind::Prose,
                false,
                line.span(),
                format_args!("read as a field, but it may continue the value above"),
            );
        }
        self.take();
        self.out.begin_line(depth);
        self.field(line.span(), Place { column: line.column, depth })
    }

    /// Whether a line is a field or a header.
    pub(super) fn is_entry(&self, content: Span) -> bool {
        first_colon(self.reply, content).is_some() && in_brackets(self.reply, content).is_none()
            || matches!(Heading::parse(self.reply, content, self.spec), Ok(Some(_)))
    }

    #[cold]
    fn no_field(&self, line: Placed) -> Error {
        self.misplaced(line).unwrap_or_else(|| {
            let error = match line.text() {
                text if text.starts_with('{') => foreign::json(),
                text if is_item(text) => error!(Syntax, "a list item stands among fields")
                    .with_hint("list items stand indented under a header such as `key[2]:`"),
                _ if has_open_quote(self.reply, line.span()) => unterminated(),
                _ => error!(MissingColon, "missing colon after key")
                    .with_hint("write each field as `key: value`, and no other text between them"),
            };
            error.at(line.span())
        })
    }

    /// Mends an entry whose line has been taken, and all that hangs from it.
    pub(super) fn field(&mut self, content: Span, place: Place) -> Result<()> {
        let reply = self.reply;
        if let Some(heading) = Heading::parse(reply, content, self.spec)? {
            self.out.copy(heading.key);
            return self.at(Step::Key(heading.key), |mender| mender.array(heading, place));
        }
        let colon = first_colon(reply, content).unwrap_or(content.end);
        let key = content.until(colon).trim_end_spaces(reply);
        let mut value = content.from(content.end.min(colon + 1));
        if let Some(space) = value.of(reply).chars().next().filter(|&c| is_invisible(c)) {
            value.start += space.len_utf8();
            note_character(space, true, Span::new(colon + 1, value.start), self.notices);
        }
        self.at(Step::Key(key), |mender| mender.value(key, value.trim_start_spaces(reply), place))
    }

    fn value(&mut self, key: Span, value: Span, place: Place) -> Result<()> {
        let (reply, text) = (self.reply, value.of(self.reply));
        let below = self.peek_below(place.column);
        let key_offset = self.out.text.len();
        self.out.copy(key);
        if text.is_empty() {
            return self.below_key(key, key_offset, place);
        }
        if is_comment(text) && below.is_some() {
            self.note_comment(value);
            return self.below_key(key, key_offset, place);
        }
        if is_block_sign(text) && below.is_some() {
            let lines = self.lines.iter().take_while(|line| line.column > place.column);
            let lines = Vec::from_iter(lines.take(2).map(Placed::text));
            return Err(foreign::block_string(key.of(reply), text, &lines).at(value));
        }
        match self.keyless_heading(value) {
            Some(heading)
                if heading.fields.is_some() || heading.values.is_empty() && below.is_some() =>
            {
                self.array(heading, place)
            }
            _ if text == "[" && (below.is_some() || self.is_at_growing_end()) => {
                self.json_list(value, place)
            }
            _ if is_json(text) && below.is_some() || foreign::has_json_comma(text) => {
                Err(foreign::json().at(value))
            }
            _ => {
                // An item such as `- 09:30` may yet be read as the string that it was.
                match Span::new(key.end, value.start) {
                    colon if colon.of(reply).is_ascii() => self.out.copy(colon),
                    _ => self.out.insert(": ", key.end),
                }
                self.scalar(value);
                Ok(())
            }
        }
    }

    /// A header that has slipped away from its key.
    pub(super) fn keyless_heading(&self, content: Span) -> Option<Heading> {
        let heading = Heading::parse(self.reply, content, self.spec).ok()??;
        heading.key.is_empty().then_some(Heading { is_valid: false, ..heading })
    }

    /// Copies a token that is alone on its line.
    pub(super) fn scalar(&mut self, token: Span) {
        let token = self.without_comment(token, core::iter::once(token));
        self.out.copy(token);
    }

    /// `line` up to any comment that follows the closing quote of one of its `tokens`.
    pub(super) fn without_comment(
        &mut self,
        line: Span,
        tokens: impl Iterator<Item = Span>,
    ) -> Span {
        let Some(end) = quote_before_comment(self.reply, tokens) else { return line };
        self.note_comment(line.from(end).trim_start_spaces(self.reply));
        line.until(end)
    }

    /// What ends in a lone quote may be the rest of a string whose inner quotes lack their escapes.
    pub(super) fn note_comment(&mut self, comment: Span) {
        let text = comment.of(self.reply);
        self.note(
            NoticeKind::Comment,
            !text.ends_with('"'),
            comment,
            format_args!("dropped the comment {:?}", Excerpt(text)),
        );
    }

    /// Mends whatever belongs to a key that has nothing after its colon.
    fn below_key(&mut self, key: Span, key_offset: usize, place: Place) -> Result<()> {
        let is_in_reach = |line: &Placed| self.list_column.is_none_or(|list| line.column > list);
        let next = self.peek().filter(is_in_reach);
        if let Some(error) = next.and_then(|_| self.other_syntax(key.of(self.reply))) {
            return Err(error);
        }
        if next.is_some_and(|next| is_item(next.text())) {
            return self.yaml_list(key, place);
        }
        let next = next.filter(|next| next.column >= place.column);
        if let Some((line, heading)) =
            next.and_then(|line| Some((line, self.keyless_heading(line.span())?)))
        {
            self.take();
            // Its rows may be indented further, or stand right below it.
            let is_deeper = self.peek_below(line.column).is_some();
            return self.array(
                heading,
                Place { column: if is_deeper { line.column } else { place.column }, ..place },
            );
        }
        let Some(first) = self.peek_below(place.column) else {
            self.out.empty_keys.push(key_offset);
            self.out.insert(":", key.end);
            return Ok(());
        };
        if in_brackets(self.reply, first.span()).is_some() {
            self.note(
                NoticeKind::List,
                true,
                first.span(),
                format_args!("read a list on the line below its key"),
            );
            self.take();
            self.out.insert(": ", key.end);
            self.out.copy(first.span());
            Ok(())
        } else if self.is_entry(first.span()) {
            self.out.insert(":", key.end);
            self.check_first_column(first, place.column);
            self.nested(key, |mender| {
                mender.fields(Some(place.column), first.column, place.depth + 1)
            })
        } else {
            self.note(
                NoticeKind::List,
                false,
                first.span(),
                format_args!("read the lines below a key as a list"),
            );
            self.out.keys_above_text.push(key_offset);
            self.out.insert("[0]:", key.end);
            self.nested(key, |mender| mender.bare_items(place, None).map(drop))
        }
    }
}
