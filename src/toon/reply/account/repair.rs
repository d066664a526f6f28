//! Rule 5: each repair has one fixed verdict, and this table lists them.
//!
//! The steps of the reader only say which [`Repair`] they made, and where.

use alloc::format;
use alloc::string::{String, ToString};

use crate::error::Excerpt;
use crate::error::invisible::{CodePoint, is_invisible, is_zero_width};
use crate::notice::NoticeKind;
use crate::toon::syntax::faults::count_mismatch;

#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// The text has one sensible meaning, so nothing can have been lost, cut or changed.
    Certain,
    /// The text has another possible meaning, so the value may not be what the model meant.
    Doubtful,
}

/// Defines [`Repair`] from rows of the form `Variant => NoticeKind, Certainty, "message";`. In a
/// message, `{}` stands for the text that was repaired, and `{0}` for what [`Repair::detail`] gives.
macro_rules! repairs {
    ($($(#[$note:meta])* $name:ident $(($($value:ty),+))? => $kind:ident, $certainty:ident, $message:expr;)+) => {
        /// Each repair that a [`Notice`](crate::Notice) can report.
        #[derive(Clone, Copy, PartialEq)]
        pub enum Repair<'de> {
            $($(#[$note])* $name $(($($value),+))?,)+
        }

        impl Repair<'_> {
            /// The kind of the repair's notice, its certainty, and the template of its message.
            pub fn rule(self) -> (NoticeKind, Certainty, &'static str) {
                match self {
                    $(Self::$name { .. } => (NoticeKind::$kind, Certainty::$certainty, $message),)+
                }
            }
        }
    };
}

repairs! {
    // Around the data.

    /// Holds the name of the tag, such as `think`.
    Reasoning(&'de str) => Reasoning, Certain, "dropped the reasoning";
    ReasoningNamedAsField => Reasoning, Doubtful, "dropped the reasoning, whose tag has the name of a missing field";
    UnclearReasoning => Reasoning, Doubtful, "`{}` may end the reasoning, or be part of a value";
    Fence => Fence, Certain, "took the data from a code fence";
    UnclosedFence => UnclosedFence, Doubtful, "the code fence is never closed";
    UnclearFence => Fence, Doubtful, "it is unclear what the fence `{}` holds: write one fence, with each marker on a line of its own";
    Tag => Wrapper, Certain, "dropped the tag `{}`";
    UnclearTag => Wrapper, Doubtful, "dropped the tag `{}`, which may be data";
    UnclosedTag => Wrapper, Doubtful, "`{}` is never closed, so the reply may be cut off";
    EndToken => EndToken, Certain, "dropped the end token `{}`";
    Repeat => Prose, Certain, "dropped an exact repetition of the data";
    Prose => Prose, Certain, "dropped the text \"{}\"";
    ProseLikeData => Prose, Doubtful, "dropped the text \"{}\", which may be data";
    ProseAfterData => Prose, Doubtful, "dropped the text \"{}\", which may continue the data: put all of the data in one code fence";
    Comment => Comment, Certain, "dropped the comment \"{}\"";
    CommentMayBeData => Comment, Doubtful, "dropped the comment in \"{}\", which may be data: write no comments, and quote a string that has a `#`";

    // Layout.

    Margin(usize) => Margin, Certain, "removed a margin of {0}";
    Indentation => Indentation, Certain, "read indentation of another width";
    UnclearIndentation => Indentation, Doubtful, "the indentation does not show what \"{}\" belongs to: indent each level by the same number of spaces";
    BlankLine => BlankLine, Certain, "blank line inside an array";
    InvisibleBeforeSyntax => Invisible, Certain, "{0}";
    InvisibleBeforeValue => Invisible, Doubtful, "{0}";

    // Arrays.

    HeaderWithoutCount => Header, Certain, "read a header that has no count";
    LooseHeader => Header, Certain, "read an array whose header is missing, misplaced or misspelled";
    UnclearHeader => Header, Doubtful, "it is unclear how many elements `{}` has: write one header, with their number in brackets";
    /// Holds the declared count, the real count, and the word for an element, such as `row`.
    WrongCount(usize, usize, &'static str) => Count, Doubtful, "{0}";
    OtherDelimiter => OtherDelimiter, Certain, "read values that use another delimiter than their header";
    UnclearDelimiter => OtherDelimiter, Doubtful, "it is unclear which delimiter \"{}\" uses";
    UnclearSplit => UnquotedValue, Doubtful, "it is unclear where the values in \"{}\" end: count them in the header, and quote each that has a comma";
    LooseRows => Row, Certain, "read rows that are misplaced, behind hyphens or quoted whole";
    UnclearRow => Row, Doubtful, "read \"{}\" as a row, but it may be none: indent each row, and write only its cells";
    RowAsObject => Row, Certain, "read an array of one object as that object";
    LooseList => List, Certain, "read a list that lacks its header, its indentation or its hyphens";
    Brackets => List, Certain, "read a list in brackets";
    #[cfg_attr(not(feature = "jsonschema"), allow(dead_code))]
    TrailingComma => List, Certain, "dropped a comma before a closing bracket";
    UnclearItems => List, Doubtful, "it is unclear which items start at \"{}\": count them in a header, and start each with an indented `- `";
    Decoration => UnquotedValue, Doubtful, "\"{}\" may have a bullet, a label, quotes or a comment that is not part of the value";

    // Scalars.

    BlockString => Scalar, Certain, "read a YAML block string, with no final line feed";
    UnevenBlockString => Scalar, Doubtful, "read a YAML block string, but its white space may not be what was meant";
    UnknownEscape => Scalar, Certain, "kept a backslash that starts no escape";
    UnclearEscape => Scalar, Doubtful, "kept a backslash that starts no escape, but the string's escapes may be meant otherwise";
    /// Holds the right spelling of a bool, null or variant.
    Respelled(&'de str) => Scalar, Certain, "read `{}` as `{0}`";
    LooseNumber => Scalar, Certain, "read `{}` as a number";
    StringOrNull => Scalar, Doubtful, "\"{}\" may be null or a string: write `null`, or put it in quotes";
    /// Holds the variant that the text resembles.
    UnknownVariant(Option<&'de str>) => Scalar, Doubtful, "`{}` is not a known variant{0}";
    AsString => UnquotedValue, Certain, "read \"{}\" as a string";
    StringOrOther => UnquotedValue, Doubtful, "\"{}\" may be one string or something else: put a string in double quotes";
    FieldInString => UnquotedValue, Doubtful, "read \"{}\" as one string, but it may hold another field";
    TokenInString => EndToken, Doubtful, "the special token in `{}` may or may not be part of a string";
    CurlyQuote => UnquotedValue, Doubtful, "a curly quote in {} has no partner: put strings in straight quotes";
    Placeholder => Placeholder, Doubtful, "`{}` is a placeholder of the template: write a value in its place";

    // Keys.

    /// Holds the field that the key was read as.
    RenamedKey(&'de str) => Key, Certain, "read the key `{}` as `{0}`";
    DottedKey => Key, Certain, "read the key `{}` as a path";
    OddKey => Key, Doubtful, "read `{}` as a key, but it may be prose or have stray characters: write keys without Markdown";
    WrapperKey => Wrapper, Certain, "took the data from below the key `{}`";
    UnclearWrapperKey => Wrapper, Doubtful, "took the data from below the key `{}`, which may hold something else";
    RepeatedField => DuplicateKey, Certain, "dropped an exact repetition of the field `{}`";
    DuplicateKey => DuplicateKey, Doubtful, "duplicate key \"{}\": the last value was taken";
    /// Holds the field that the key resembles, as does `LostKey`.
    ExtraKey(Option<&'de str>) => IgnoredKey, Certain, "ignored the key `{}`{0}";
    LostKey(Option<&'de str>) => IgnoredKey, Doubtful, "ignored the key `{}`{0}";
    /// Like `LostKey`, where the target may have kept the entry.
    UnlistedKey(Option<&'de str>) => IgnoredKey, Doubtful, "the key `{}` is not in the schema{0}";
    MisplacedKey => IgnoredKey, Doubtful, "ignored the key `{}`, which is a missing field at another level: move it there";
}

impl Repair<'_> {
    /// The notice's message, where `text` is what was repaired.
    pub fn message(self, text: &str) -> String {
        let (_, _, template) = self.rule();
        let text = if self == Self::DuplicateKey { text.trim_matches('"') } else { text };
        let fill = |part: &str| part.replace("{0}", &self.detail(text));
        match template.split_once("{}") {
            Some((before, after)) => format!("{}{}{}", fill(before), Excerpt(text), fill(after)),
            None => fill(template),
        }
    }

    /// The part of the message that depends on the repair's values.
    fn detail(self, text: &str) -> String {
        match self {
            Self::Margin(width) => width.to_string(),
            Self::Respelled(name) | Self::RenamedKey(name) => name.into(),
            Self::UnknownVariant(Some(name))
            | Self::LostKey(Some(name))
            | Self::UnlistedKey(Some(name)) => {
                format!(": did you mean `{name}`?")
            }
            Self::UnlistedKey(None) => ", and may be meant for a field that is missing".into(),
            Self::LostKey(None) => ", which may be meant for a field that is missing".into(),
            Self::ExtraKey(Some(name)) => format!(", which resembles `{name}`"),
            Self::ExtraKey(None) => ", which is not a field of the target".into(),
            Self::WrongCount(declared, found, noun) => {
                count_mismatch(declared, found, noun).message().into()
            }
            Self::InvisibleBeforeSyntax | Self::InvisibleBeforeValue => describe_invisible(text),
            _ => String::new(),
        }
    }
}

/// The message for the first invisible character in `text`.
fn describe_invisible(text: &str) -> String {
    match text.chars().find(|&c| is_invisible(c)).unwrap_or(' ') {
        c if is_zero_width(c) => format!("dropped the invisible character {}", CodePoint(c)),
        c => format!("read {} as a space", CodePoint(c)),
    }
}
