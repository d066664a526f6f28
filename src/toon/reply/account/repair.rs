//! Lists every repair that is made while reading a language model's reply.
//!
//! A *repair* is a departure from TOON that the reader accepts, such as a code fence around the data. The
//! caller is told of it by a *notice*, whose kind, [`Certainty`] and message are listed here.
//!
//! The steps of the reader only say which [`Repair`] they made, and where. This file is the one place
//! that says which repairs are certain.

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
/// message, `{}` stands for the text that was repaired, and `{0}` and `{1}` for the variant's values.
macro_rules! repairs {
    ($($(#[$note:meta])* $name:ident $(($($value:ty),+))? => $kind:ident, $certainty:ident, $message:expr;)+) => {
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

    /// The model's reasoning, as in `<think>...</think>`, was dropped. Holds the tag's name, here `think`.
    Reasoning(&'de str) => Reasoning, Certain, "dropped the reasoning";
    ReasoningNamedAsField => Reasoning, Doubtful, "dropped the reasoning, whose tag has the name of a missing field";
    /// A closing tag stands in a value, as in `Plan: pick one</think>`. Holds the key of that line, here
    /// `Plan`, if the line may be prose.
    CloserInValue(Option<&'de str>) => Reasoning, Doubtful, "`{}` was taken for the end of reasoning, but it may be part of a value";
    UnusedCloser => Reasoning, Doubtful, "`{}` was taken for text, but it may end the reasoning";
    Fence => Fence, Certain, "took the data from a code fence";
    YamlFence => Fence, Certain, "took the data from a code fence";
    UnclosedFence => UnclosedFence, Doubtful, "the code fence is never closed";
    FenceWithTwoEnds => Fence, Doubtful, "the code fence may close at either of two places";
    TextInLabel => Fence, Doubtful, "dropped the text after the label in `{}`";
    LeftOverFence => Prose, Doubtful, "`{}` is left over, so the data may have a fence inside it";
    Tag => Wrapper, Certain, "dropped the tag `{}`";
    TagWithData => Wrapper, Doubtful, "dropped the tag `{}`, which may be data";
    UnclosedTag => Wrapper, Doubtful, "`{}` is never closed, so the reply may be cut off";
    MarkupInPlaceOfRow => Wrapper, Doubtful, "dropped `{}`, but the header above calls for an element there";
    MarkupInData => Wrapper, Doubtful, "dropped `{}` in the middle of the data";
    EndToken => EndToken, Certain, "dropped the end token `{}`";
    EndTokenInString => EndToken, Doubtful, "dropped the end token `{}`, which may be the end of a string";
    Repeat => Prose, Certain, "dropped an exact repetition of the data";
    Prose => Prose, Certain, "dropped the text \"{}\"";
    ProseMayBeData => Prose, Doubtful, "dropped the text \"{}\", which may be data";
    ProseMayContinue => Prose, Doubtful, "dropped the text \"{}\", which may continue the last value";
    BulletsInProse => List, Doubtful, "read bullet points as a list, but they may be part of the prose";
    Unaccounted => Prose, Doubtful, "\"{}\" did not reach the value";

    // Layout.

    Margin(usize) => Margin, Certain, "removed a margin of {0}";
    IndentWidth(usize) => Indentation, Certain, "read with an indent of {0}";
    Tabs => Indentation, Certain, "read each tab in the indentation as one level";
    TabsAndSpaces => Indentation, Doubtful, "read each tab among the spaces of the indentation as one level";
    SpaceBeforeFirstLine => Indentation, Certain, "ignored the indentation of the first line";
    IndentedFirstLine => Indentation, Doubtful, "ignored the indentation of the first line";
    /// The line has the wrong indentation, but it is still clear which container it belongs to. Holds the
    /// width of the indentation that was found, and the width that was expected.
    WrongIndentation(usize, usize) => Indentation, Certain, "indentation of {0} where {1} is due";
    UnclearIndentation(usize, usize) => Indentation, Doubtful, "indentation of {0} where {1} is due";
    DisputedIndentation => Indentation, Doubtful, "this may belong to the key above, or stand beside it";
    BlankLine => BlankLine, Certain, "blank line inside an array";
    InvisibleBeforeSyntax => Invisible, Certain, "{0}";
    InvisibleBeforeValue => Invisible, Doubtful, "{0}";
    Comment => Comment, Certain, "dropped the comment \"{}\"";
    CommentMayBeText => Comment, Doubtful, "dropped the comment \"{}\", which may be the rest of the string";
    FieldInComment => Comment, Doubtful, "dropped the comment in \"{}\", which may hold a field";
    CommentMayBeData => Comment, Doubtful, "read as a comment, but it may be data that lacks its quotes";
    /// A Markdown heading, such as `## Cons`, stands between two lines of the data.
    HeadingInData => Comment, Doubtful, "dropped the heading \"{}\", but it may start another list or object: write a key in its place";
    /// Reported only if the reply has a comment after some other value.
    HashInString => Comment, Doubtful, "read \"{}\" as a string, but it may end in a comment, as other lines do";

    // Headers and counts.

    HeaderWithoutCount => Header, Certain, "read a header that has no count";
    MisspelledHeader => Header, Certain, "read a header that is misplaced or misspelled";
    Indexes => Header, Certain, "read the numbers in brackets as indexes";
    IndexOrCount => Header, Doubtful, "read the number in brackets as an index, but it may be a count";
    /// Holds the declared count, the real count, and the word for an element, such as `row`.
    WrongCount(usize, usize, &'static str) => Count, Doubtful, "{0}";
    EmptyWithoutCount => Count, Doubtful, "the header has neither a count nor any elements";
    OtherDelimiter => OtherDelimiter, Certain, "read values that use another delimiter than their header";
    UnclearDelimiter => OtherDelimiter, Doubtful, "it is unclear which delimiter \"{}\" uses";

    // Rows.

    UnindentedRows => Row, Certain, "read rows that are not indented";
    UnindentedRowsWithoutCount => Row, Doubtful, "read rows that are not indented and have no count";
    RowOnHeaderLine => Row, Certain, "read a row on the line of its header";
    RowsBehindHyphens => Row, Certain, "read rows that are behind hyphens";
    QuotedRows => Row, Certain, "read rows that are quoted whole";
    RowUnlikeFirst => Row, Doubtful, "read a row that is written otherwise than the first";
    QuotedRowOrCell => Row, Doubtful, "split a string into cells, but the row may lack cells instead";
    FieldAsRow => Row, Doubtful, "read \"{}\" as a row, but it may start with a key";
    NamesAsRow => Row, Doubtful, "read the names of the columns as a row";
    JoinedCells => UnquotedValue, Doubtful, "the row has too many commas, so those with a space after them were read as text";
    SplitString => UnquotedValue, Doubtful, "read \"{}\" as two values, but it may be one that lacks its quotes";
    KeptBullet => UnquotedValue, Doubtful, "kept what may be a bullet at the start of \"{}\"";
    KeptDecoration => UnquotedValue, Doubtful, "kept what may be quotes, a bullet or a label in \"{}\"";
    ProseAsElement => Prose, Doubtful, "read as an element, but it may be prose";
    RowAsObject => Row, Certain, "read an array of one object as that object";
    RowOrObject => Row, Doubtful, "read a header without brackets as an array, but it may be one object";

    // Lists.

    ListWithoutHeader => List, Certain, "read a list that has no header";
    ItemsBelowColumns => List, Certain, "read list items below the header of a table";
    UnindentedItems => List, Certain, "read items that are not indented";
    ItemsLeftOfKey => List, Doubtful, "read items that are indented less than their key";
    ItemBelowHyphen => List, Certain, "read an item on the line below its hyphen";
    ItemsWithoutHyphens => List, Certain, "read items without hyphens";
    LinesAsItems => List, Doubtful, "read each of these lines as an item";
    DroppedBullet => List, Doubtful, "took the start of \"{}\" for a bullet or number";
    RowAsItem => List, Doubtful, "read \"{}\" as one item, but it may be several values";
    GuessedItems => List, Doubtful, "guessed which fields make one item";
    ValuesBelowHeader => List, Certain, "read values on the line below their header";
    ValuesOrItem => List, Doubtful, "read \"{}\" as several values, but it may be one item";
    Brackets => List, Certain, "read a list in brackets";
    BracketsOrString => List, Doubtful, "read \"{}\" as a list, but it is unclear where its items end";
    Apostrophes => List, Doubtful, "took the apostrophes for quotes, but they may be part of the string";
    ValuesWithoutHeader => Header, Certain, "read values that have no header";
    StringAsList => Header, Doubtful, "read \"{}\" as a list, but it is unclear where its items end";

    // Scalars.

    BlockString => Scalar, Certain, "read a YAML block string, with no final line feed";
    UnevenBlockString => Scalar, Doubtful, "read a YAML block string, but its white space may not be what was meant";
    UnknownEscape => Scalar, Certain, "kept a backslash that starts no escape";
    UnclearEscape => Scalar, Doubtful, "kept a backslash that starts no escape, but the string's escapes may be meant otherwise";
    /// Holds the right spelling.
    Respelled(&'de str) => Scalar, Certain, "read `{}` as `{0}`";
    LooseNumber => Scalar, Certain, "read `{}` as a number";
    Thousands => Scalar, Doubtful, "read two numbers, but the comma may mark thousands";
    NullWord => Scalar, Certain, "read \"{}\" as null";
    UnclearNullWord => Scalar, Doubtful, "read \"{}\" as null";
    /// A word that can mean null, such as `None`, was kept as a string. Reported only if such a word was
    /// read as null elsewhere in the reply.
    NullWordAsString => Scalar, Doubtful, "read \"{}\" as a string, but it may be null";
    EmptyCell => Scalar, Certain, "read an empty cell as an empty string";
    EmptyCellOrNull => Scalar, Doubtful, "read an empty cell as an empty string, but it may be null";
    /// Holds the name of the enum variant that the text resembles.
    UnknownVariant(&'de str) => Scalar, Doubtful, "`{}` is no known variant: did you mean `{0}`?";
    AsString => UnquotedValue, Certain, "read \"{}\" as a string";
    StringOrOther => UnquotedValue, Doubtful, "read \"{}\" as a string, but it may be meant as something else";
    ObjectOrString => UnquotedValue, Doubtful, "read \"{}\" as an object, but it may be a string";
    /// Reported only if the reply has other signs of YAML.
    ApostrophesInString => UnquotedValue, Doubtful, "read {} with its apostrophes, which YAML would take for quotes";
    YamlItem => UnquotedValue, Doubtful, "read as it stands, but YAML would take it for quotes or a comment";
    /// An unquoted string has a colon in it. This repair is never reported itself. It becomes
    /// `FieldInString` if the string seems to hold another field, or `HashInString` if it ends in a
    /// comment as other values do. Otherwise it is dropped.
    ColonInString => UnquotedValue, Doubtful, "read \"{}\" as one string";
    FieldInString => UnquotedValue, Doubtful, "read \"{}\" as one string, but it may hold another field";
    Placeholder => Placeholder, Doubtful, "`{}` is a placeholder of the template: write a value in its place";

    // Keys.

    /// Holds the name of the struct field that the key was read as.
    RenamedKey(&'de str) => Key, Certain, "read the key `{}` as `{0}`";
    OpenEmphasis => Key, Doubtful, "the emphasis that starts at `{}` may end inside a value: write the field without Markdown";
    DottedKey => Key, Certain, "read the key `{}` as a path";
    OddKey => Key, Doubtful, "read `{}` as a key, but it may be prose or have stray characters";
    FieldOrContinuation => Prose, Doubtful, "read as a field, but it may continue the value above";
    WrapperKey => Wrapper, Certain, "took the data from below the key `{}`";
    UnclearWrapperKey => Wrapper, Doubtful, "took the data from below the key `{}`, which may hold something else";
    DuplicateKey => DuplicateKey, Doubtful, "duplicate key \"{}\": the last value was taken";
    RepeatedField => DuplicateKey, Certain, "dropped an exact repetition of the field `{}`";
    ExtraKey => IgnoredKey, Certain, "ignored the key `{}`, which is no field of the target";
    /// Holds the name of the struct field that the key resembles.
    ExtraKeyLike(&'de str) => IgnoredKey, Certain, "ignored the key `{}`, which resembles `{0}`";
    LostKey => IgnoredKey, Doubtful, "ignored the key `{}`, which may be meant for a field that is missing";
    MisplacedKey => IgnoredKey, Doubtful, "ignored the key `{}`, which is a missing field at another level: move it there";
    LostKeyLike(&'de str) => IgnoredKey, Doubtful, "ignored the key `{}`: did you mean `{0}`?";
}

impl Repair<'_> {
    /// The notice's message, where `text` is what was repaired.
    pub fn message(self, text: &str) -> String {
        let (_, _, template) = self.rule();
        let [first, second] = match self {
            Self::Margin(width) | Self::IndentWidth(width) => [width.to_string(), String::new()],
            Self::WrongIndentation(found, due) | Self::UnclearIndentation(found, due) => {
                [found, due].map(|column| column.to_string())
            }
            Self::Respelled(name)
            | Self::UnknownVariant(name)
            | Self::RenamedKey(name)
            | Self::ExtraKeyLike(name)
            | Self::LostKeyLike(name) => [name.into(), String::new()],
            Self::WrongCount(declared, found, noun) => {
                [count_mismatch(declared, found, noun).message().into(), String::new()]
            }
            Self::InvisibleBeforeSyntax | Self::InvisibleBeforeValue => {
                [describe_invisible(text), String::new()]
            }
            _ => Default::default(),
        };
        let (before, after) = template
            .split_once("{}")
            .map_or((template, None), |(before, after)| (before, Some(after)));
        let fill = |part: &str| part.replace("{1}", &second).replace("{0}", &first);
        fill(before)
            + &after.map(|after| format!("{}{}", Excerpt(text), fill(after))).unwrap_or_default()
    }
}

/// The message for the first invisible character in `text`.
fn describe_invisible(text: &str) -> String {
    match text.chars().find(|&c| is_invisible(c)).unwrap_or(' ') {
        c if is_zero_width(c) => format!("dropped the invisible character {}", CodePoint(c)),
        c => format!("read {} as a space", CodePoint(c)),
    }
}
