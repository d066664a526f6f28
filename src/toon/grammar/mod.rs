//! Makes a grammar from a JSON Schema, so that an inference engine lets a model write only TOON that
//! fits it.
//!
//! [`lines`] walks the schema's shapes and builds one small tree of [`rules`], with [`strings`] and
//! [`numbers`] for the scalars. [`gbnf`] prints that tree, and so does [`lark`] once [`lexemes`] has cut
//! its lines. [`unenforced`] lists what the rules leave unchecked, and [`instructions`] writes the prompt.

mod chars;
mod enforced;
mod gbnf;
mod instructions;
mod lark;
mod lexemes;
mod lines;
mod numbers;
mod print;
mod ranges;
mod rules;
mod scalars;
mod strings;
mod unenforced;

use alloc::string::String;
use alloc::vec::Vec;

use schemars::{JsonSchema, Schema};

use self::rules::RuleSet;
use super::WriteOptions;
use super::template::outline::Outline;
use super::template::style::{Purpose, Style};
use crate::common::limits::DEFAULT_MAX_DEPTH;
use crate::error::{Result, error};
use crate::schema::{self, Recursion};

const DEFAULT_RECURSION: usize = 16;

/// A grammar that admits only TOON for a `T`, with the default options.
///
/// Needs the feature `schemars`.
///
/// Give [`to_gbnf`](Grammar::to_gbnf) or [`to_lark`](Grammar::to_lark) to the inference engine, put
/// [`instructions`](Grammar::instructions) in the prompt, and read the answer with
/// [`from_reply`](super::from_reply).
///
/// ```
/// use notations::toon;
///
/// #[derive(schemars::JsonSchema, serde::Deserialize)]
/// struct Rating {
///     film: String,
///     #[schemars(range(min = 1, max = 5))]
///     stars: u8,
/// }
///
/// let grammar = toon::grammar::<Vec<Rating>>()?;
/// assert!(grammar.to_gbnf().contains(r#"row ::= "  " string "," [1-5] "\n""#));
/// assert!(grammar.unenforced().is_empty());
///
/// // What a model writes under this grammar:
/// let reply = toon::from_reply::<Vec<Rating>>("[N]{film,stars}:\n  \"Heat\",5\n")?;
/// assert!(reply.is_certain() && reply.value[0].stars == 5);
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The same as those of [`GrammarOptions::grammar_of`].
pub fn grammar<T: JsonSchema + ?Sized>() -> Result<Grammar> {
    GrammarOptions::new().grammar::<T>()
}

/// How to make a [`Grammar`].
///
/// Needs the feature `schemars`.
///
/// ```
/// use notations::toon::{Delimiter, GrammarOptions, WriteOptions};
///
/// let grammar = GrammarOptions::new()
///     .bare_strings(true)
///     .write_options(WriteOptions::new().delimiter(Delimiter::Pipe))
///     .grammar::<Vec<String>>()?;
/// assert!(grammar.instructions().contains("[N|]: <string>"));
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GrammarOptions {
    bare_strings: bool,
    recursion: usize,
    write_options: WriteOptions,
}

impl Default for GrammarOptions {
    fn default() -> Self {
        Self {
            bare_strings: false,
            recursion: DEFAULT_RECURSION,
            write_options: WriteOptions::new(),
        }
    }
}

impl GrammarOptions {
    /// The default options.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Also admits a string without quotes, where it reads back as that string. This saves tokens.
    ///
    /// It is off by default, because a model cannot go back: once it has begun `Oslo` without a quote,
    /// it can no longer go on to `Oslo, Norway`.
    ///
    /// Such a string starts with a letter, does not end in a space, and is not `true`, `false` or `null`. It cannot
    /// contain the delimiter or `` : " “ ” „ \ [ ] { } < ` ~ ``, nor `, ; |` in an inline array, nor `=` in a row's
    /// first cell.
    #[must_use]
    pub fn bare_strings(self, bare_strings: bool) -> Self {
        Self { bare_strings, ..self }
    }

    /// Sets how many levels a recursive type may have. The default is 16, and more than 128 counts as 128.
    ///
    /// A tree that is only its root has one level. The same number limits how deep arrays and objects nest
    /// in a value that may be anything, such as a `serde_json::Value`. Recursive types inside one another
    /// share the levels. No value nests more than 128 containers.
    #[must_use]
    pub fn recursion(self, recursion: usize) -> Self {
        Self { recursion: recursion.min(DEFAULT_MAX_DEPTH), ..self }
    }

    /// Sets the version, delimiter, indent, length marker and depth limit of the TOON. Keys are never
    /// folded, and integers are never quoted.
    #[must_use]
    pub fn write_options(self, write_options: WriteOptions) -> Self {
        Self { write_options, ..self }
    }

    /// Like the function [`grammar`], with these options.
    ///
    /// Needs the feature `schemars`.
    ///
    /// # Errors
    ///
    /// The same as those of [`grammar_of`](Self::grammar_of).
    pub fn grammar<T: JsonSchema + ?Sized>(&self) -> Result<Grammar> {
        self.grammar_of(&schemars::SchemaGenerator::default().into_root_schema_for::<T>())
    }

    /// A grammar for any JSON Schema. A `$ref` must point into the schema itself.
    ///
    /// ```
    /// use notations::toon::GrammarOptions;
    ///
    /// let schema = schemars::json_schema!({"properties": {"mail": {"type": "string", "format": "email"}}});
    /// let grammar = GrammarOptions::new().grammar_of(&schema)?;
    /// assert_eq!(grammar.unenforced(), [r#"#/properties/mail: `format` "email""#]);
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`InvalidOption`](crate::ErrorKind::InvalidOption) if `recursion` is 0, the indent is out of
    ///   range, or a write option needs another version of TOON.
    /// - [`Data`](crate::ErrorKind::Data) if the schema is malformed, or a `$ref` points to nothing.
    /// - [`Unsupported`](crate::ErrorKind::Unsupported) if the schema has a remote or dynamic reference, or
    ///   no value fits it.
    /// - [`DepthLimit`](crate::ErrorKind::DepthLimit) if its arrays and objects nest deeper than
    ///   `max_depth`, or its schemas more than 200 deep.
    /// - [`SizeLimit`](crate::ErrorKind::SizeLimit) if the grammar would be larger than about 1 MB, the
    ///   schema unfolds to more than about 2 MB, or it asks for more than 1,000,000 characters, items or
    ///   keys.
    pub fn grammar_of(&self, schema: &Schema) -> Result<Grammar> {
        let options = &self.write_options.clone().quote_unsafe_integers(false);
        options.check()?;
        if self.recursion == 0 {
            return Err(error!(InvalidOption, "`recursion` must be at least 1"));
        }
        let read = |recursion| schema::read(schema.as_value(), options.max_depth, recursion);
        let (shown, named) = (read(Recursion::FirstInFull)?, read(Recursion::AlwaysByName)?);
        let style = Style { options, schema: &shown, purpose: Purpose::Grammar };
        let lines::Built { rules, tips, unenforced } =
            lines::build(Style { schema: &named, ..style }, self)?;
        let instructions = instructions::around(&Outline::of(style)?, &tips, style, self.recursion);
        Ok(Grammar { rules, delimiter: style.delimiter(), instructions, unenforced })
    }
}

/// The texts that a model may write for one schema. [`grammar`] makes one.
///
/// Needs the feature `schemars`.
///
/// ```
/// let grammar = notations::toon::grammar::<Vec<bool>>()?;
/// assert!(grammar.to_gbnf().starts_with("root ::= "));
/// assert!(grammar.to_lark().starts_with("%llguidance"));
/// assert!(grammar.instructions().contains("[N]: <boolean>"));
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # What a model cannot write
///
/// - **No extra keys.** An object with `properties` or `required` gets no other keys, unless it has `additionalProperties`, a
///   condition or a `minProperties` that needs more. So an `anyOf` of an object with `email` and an object with `phone` gets
///   one of the two keys, never both. To allow both, list them under `properties`. Likewise, a tuple gets no extra items.
/// - **A row cannot leave a field out.** If `null` and a missing field mean different things to you, as in a patch, add
///   `maxProperties` to the item's schema. The grammar then allows a list as well as a table.
/// - **Placeholders.** The model cannot write a template's placeholder as a string: `"<string>"`, `"<key>"`, or one that
///   starts like `"<number or null>"` and ends in `>`.
/// - **Control characters.** Grammars for TOON 3.0 and 1.1 allow only tab, line feed and carriage return.
/// - **64 bits.** An integer without bounds has 64 bits. `serde_json` rounds a larger bound or constant to an `f64`.
/// - **Exponents.** The model can write `1.5e3`, but not `15e2`. Exponents are allowed only in a range that includes 1 to 10 or
///   reaches 1e21, so in the range 0 to 1 it must write `0.0000001` for `1e-7`.
#[derive(Clone, Debug)]
pub struct Grammar {
    rules: RuleSet,
    delimiter: char,
    instructions: String,
    unenforced: Vec<String>,
}

impl Grammar {
    /// The grammar in GBNF, which llama.cpp and XGrammar take. It starts at the rule `root`.
    #[must_use]
    pub fn to_gbnf(&self) -> String {
        gbnf::print(&self.rules)
    }

    /// The grammar in the dialect of Lark that llguidance takes.
    ///
    /// Do not send it to a llama.cpp server that was built without llguidance: the server aborts.
    #[must_use]
    pub fn to_lark(&self) -> String {
        lark::print(&lexemes::cut(&self.rules, self.delimiter))
    }

    /// The prompt that fits this grammar. An engine does not show the grammar to the model, and a model
    /// that is forced into a form which it does not expect gives worse answers.
    #[must_use]
    pub fn instructions(&self) -> String {
        self.instructions.clone()
    }

    /// What the schema asks for and the grammar does not enforce. Each entry is a JSON Pointer into
    /// the schema, a colon, and the rule, as in ``#/properties/tags: `uniqueItems` ``.
    ///
    /// If there are none, every text that the grammar admits fits the schema.
    #[must_use]
    pub fn unenforced(&self) -> &[String] {
        &self.unenforced
    }
}
