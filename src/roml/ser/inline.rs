//! Writes an array of scalars on one line, item by item: `a||1||4||`, `a<1><4>`, `a[1,4]` or `a:1:4`.

use super::Writer;
use super::line::{Scalar, push_sign};
use crate::common::scan::Span;
use crate::roml::Dialect;
use crate::roml::syntax::quoting::{
    clashes_with, has_double_bracket, is_ambiguous, push_json, push_quoted,
};
use crate::roml::syntax::style::ArrayStyle;
use crate::roml::syntax::{EMPTY, NULL, token};

/// An open inline array. The output ends with its key and its items so far. The key also stays pending
/// in the writer, in case the line has to be written again.
#[derive(Clone, Copy)]
pub struct Inline {
    pub style: ArrayStyle,
    /// The offset of the line feed before the line.
    pub line: usize,
    pub key: Span,
    pub count: usize,
    has_prime: bool,
    /// Whether the style is `Colons` and an item without quotes has `><`.
    has_double_bracket: bool,
}

impl Writer {
    /// Opens an inline array in `style`, or else in the style that the pending key chooses.
    pub(super) fn open_inline(&mut self, style: Option<ArrayStyle>) {
        let line = self.out.len();
        self.begin_line();
        let key_start = self.out.len();
        self.key.push_to(&mut self.out);
        let key = Span::new(key_start, self.out.len());
        let style = style.unwrap_or_else(|| {
            let key = token::key(&self.out, key, &mut self.scratch);
            key.map_or(ArrayStyle::Pipes, |key| ArrayStyle::of_key(key.as_str()))
        });
        self.inline = Some(Inline {
            style,
            line,
            key,
            count: 0,
            has_prime: false,
            has_double_bracket: false,
        });
    }

    /// Writes a separator and `scalar`. The caller writes a number's digits after this.
    pub(super) fn push_item(&mut self, scalar: Scalar) {
        if matches!(scalar, Scalar::Number(number) if number.is_wide) {
            self.switch_to_json_style();
        }
        let Some(mut inline) = self.inline else { return };
        let [opener, separator, _] = inline.style.affixes();
        push_sign(&mut self.out, if inline.count == 0 { opener } else { separator });
        let has_json_words = inline.style == ArrayStyle::Json && self.dialect == Dialect::Reference;
        match scalar {
            Scalar::Null => self.out.push_str(if has_json_words { "null" } else { NULL }),
            Scalar::Bool(value) => self.out.push_str(if value { "true" } else { "false" }),
            Scalar::Number(_) => {}
            Scalar::Text(text) if text.is_empty() && !has_json_words => self.out.push_str(EMPTY),
            Scalar::Text(text) if inline.style == ArrayStyle::Json => {
                push_json(&mut self.out, text)
            }
            Scalar::Text(text) => self.push_text_item(text, &mut inline),
        }
        inline.count += 1;
        inline.has_prime |= scalar.is_prime();
        self.inline = Some(inline);
    }

    fn push_text_item(&mut self, text: &str, inline: &mut Inline) {
        // The reference takes any line with `><` that ends in `>` for an array in brackets.
        let has_double_bracket = inline.style == ArrayStyle::Colons
            && (inline.has_double_bracket || has_double_bracket(text));
        let may_mislead = has_double_bracket && text.ends_with('>');
        if may_mislead || clashes_with(text, inline.style) || is_ambiguous(text, &mut self.scratch)
        {
            push_quoted(&mut self.out, text);
        } else {
            self.out.push_str(text);
            inline.has_double_bracket = has_double_bracket;
        }
    }

    pub(super) fn close_inline(&mut self, inline: Inline) {
        let [_, separator, closer] = inline.style.affixes();
        match inline.count {
            0 => self.out.push_str("||||"),
            // Without a separator, one item would read as a scalar.
            1 => self.out.extend([separator, closer]),
            _ => push_sign(&mut self.out, closer),
        }
        self.line_number += 1;
        if inline.has_prime && self.marks_primes() {
            // The tag and the other markers move this line, but do not change it.
            let length = self.out.len() - inline.key.start;
            self.prepare_for_prime();
            self.out.insert(self.out.len() - length, '!');
        }
    }
}
