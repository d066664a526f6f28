//! [`NoticeKind`], by which a program tells warnings and repairs apart.

/// The category of a [`Notice`](crate::Notice).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NoticeKind {
    /// A line ends with spaces, or a value has them beside it.
    TrailingSpace,
    /// The document ends with a line break.
    TrailingNewline,
    /// A writer would have put this string in quotes.
    UnquotedValue,
    /// A row or inline array seems to use another delimiter than its header.
    OtherDelimiter,
    /// The data was taken from a code fence.
    Fence,
    /// The code fence around the data is never closed, so the reply may be cut off.
    UnclosedFence,
    /// Text that is not data was dropped.
    Prose,
    /// Indentation that all lines share was removed.
    Margin,
    /// The indentation is not what was expected, and was read as well as it could be.
    Indentation,
    /// An array's length differs from the one that its header declares. If the array is shorter, the
    /// reply may be cut off.
    Count,
    /// A key occurs twice or two paths conflict, and the last value was taken.
    DuplicateKey,
    /// A blank line inside an array was ignored.
    BlankLine,
    /// A model's reasoning was dropped.
    Reasoning,
    /// A tag around the data, such as `<answer>`, was dropped.
    Wrapper,
    /// A token that ends a model's turn, such as `<|im_end|>`, was dropped.
    EndToken,
    /// An array's header lacks its count, or is misplaced or misspelled.
    Header,
    /// A table's rows are not indented, or are behind hyphens or in quotes.
    Row,
    /// A list is written as in YAML or JSON, or without hyphens.
    List,
    /// A scalar is spelled as in another language, such as `True`.
    Scalar,
    /// A comment stands where the format allows none, or contains what looks like data.
    Comment,
    /// A character that cannot be seen, or a space that is not the usual one.
    Invisible,
    /// A key contains characters that were meant as syntax, as in `port = 80`.
    Key,
    /// A line break is missing, or stands where none was meant.
    LineBreak,
    /// An annotation contains what looks like data.
    Annotation,
    /// A reply has a template's placeholder, such as `<string>`, in place of a value.
    Placeholder,
    /// The target type has no field for a key, so its value was dropped.
    IgnoredKey,
}
