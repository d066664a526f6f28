//! Takes a well-formed text, and gives the same tokens and comments in the pretty layout. This is
//! [`reformat`], and it is also how the writer applies the options `width` and `indent`.

mod pretty;
mod widths;

use alloc::string::String;

pub use self::pretty::{Style, indentation, value};
use super::{WriteOptions, from_str};
use crate::common::input::bom_len;
use crate::error::Result;

/// Gives `text` the pretty layout, with every comment in its place.
///
/// Order and the text of scalars are untouched. Single blank lines stay, and so do a byte-order mark, CRLF
/// and a final line break. [`WriteOptions::reformat`] takes a width and an indent.
///
/// ```
/// let text = notations::rod::reformat("{b: +01, # First.\n\n\n a: 2}")?;
/// assert_eq!(text, "{\n\tb: +01, # First.\n\n\ta: 2,\n}");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The error of [`from_str`] if `text` is not valid ROD, such as [`Syntax`](crate::ErrorKind::Syntax).
pub fn reformat(text: &str) -> Result<String> {
    WriteOptions::new().reformat(text)
}

impl WriteOptions {
    /// Like the function [`reformat`], with the [`width`](Self::width) and [`indent`](Self::indent)
    /// of these options.
    ///
    /// ```
    /// let options = notations::rod::WriteOptions::new().width(40).indent(2);
    /// let text = options.reformat("{origin: [0,0], # The top left.\n}")?;
    /// assert_eq!(text, "{\n  origin: [0, 0], # The top left.\n}");
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidOption`](crate::ErrorKind::InvalidOption) if the indent is more than 16.
    /// - The error of [`from_str`] if `text` is not valid ROD, such as
    ///   [`Syntax`](crate::ErrorKind::Syntax).
    pub fn reformat(&self, text: &str) -> Result<String> {
        self.check()?;
        from_str::<serde::de::IgnoredAny>(text)?;
        Ok(document(text, self))
    }
}

/// A well-formed text in the layout of `options`.
pub fn document(text: &str, options: &WriteOptions) -> String {
    let indent = options.indent.map_or("\t".into(), |spaces| " ".repeat(spaces));
    let style =
        Style { indent: &indent, width: options.width, splits_empty: true, ..Style::of(text) };
    let has_last_break = text[text.trim_end().len()..].contains('\n');
    [
        &text[..bom_len(text)],
        &value(text, style, ""),
        if has_last_break { style.line_break } else { "" },
    ]
    .concat()
}
