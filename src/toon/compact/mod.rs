//! Compact TOON: the same data, reshaped until it is a table.
//!
//! The value is recorded as a tree, and [`select`] removes the fields that are not wanted. [`plan`] chooses
//! each container's form, with the help of [`columns`] and [`cost`]. [`view`] hands the result to TOON's
//! writer. For a budget, [`fit`] repeats the last two steps on copies that [`shorten`] has cut.

mod columns;
mod cost;
mod fit;
mod inline;
mod pattern;
mod plan;
mod select;
mod shorten;
mod view;

use alloc::string::String;
use alloc::vec::Vec;

use serde::Serialize;

pub use self::fit::{Cut, Fitted};
use self::pattern::Patterns;
use self::plan::Planner;
use self::shorten::Wholes;
use self::view::{Context, Part, View};
use super::WriteOptions;
use crate::error::Result;
use crate::tree::Node;

// The keys that compact TOON adds.
const COMMON_TO_ALL: &str = "common_to_all";
const ROWS: &str = "rows";
const ROWS_LEFT_OUT: &str = "rows_left_out";
const OTHER_FIELDS: &str = "other_fields";

/// Writes `value` for a prompt, as TOON in which irregular rows are tables too.
///
/// The text is valid TOON and says all that the value says, except that null and a missing field look
/// alike. It has another shape than the value, so it is not meant to be read back into the same type.
/// [`CompactOptions`] chooses fields and fits a budget.
///
/// ```
/// use serde_json::json;
///
/// let stops = json!([
///     {"name": "Harbour", "minutes": 0, "lines": [4, 12]},
///     {"name": "Old Town", "lines": [4]},
/// ]);
/// let text = notations::toon::to_string_compact(&stops)?;
/// assert_eq!(text, "[2]{name,minutes,lines}:\n  Harbour,0,\"[4,12]\"\n  Old Town,null,\"[4]\"");
/// # Ok::<(), notations::Error>(())
/// ```
///
/// # Errors
///
/// The same as those of [`to_string`](super::to_string), with the path in `value`.
pub fn to_string_compact<T: Serialize + ?Sized>(value: &T) -> Result<String> {
    CompactOptions::new().to_string(value)
}

/// How to write [compact TOON](to_string_compact).
///
/// ```
/// use notations::toon::CompactOptions;
/// use serde_json::json;
///
/// let page = json!({"total": 2, "items": [
///     {"id": 1, "owner": {"login": "kim", "avatar_url": "…"}},
///     {"id": 2, "owner": {"login": "lee", "avatar_url": "…"}},
/// ]});
/// let text = CompactOptions::new().only(["items"]).omit(["**.*_url"]).to_string(&page)?;
/// assert_eq!(text, "items[2]{id,owner{login}}:\n  1,kim\n  2,lee");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CompactOptions {
    write: WriteOptions,
    inline_values: bool,
    common_values: bool,
    drop_empty: bool,
    only: Vec<String>,
    omit: Vec<String>,
}

/// What reshaping may do.
#[derive(Clone, Copy)]
struct Rules {
    inline_values: bool,
    common_values: bool,
    /// Whether the version has groups of columns and keyed tables.
    has_groups: bool,
    max_depth: usize,
}

impl Default for CompactOptions {
    fn default() -> Self {
        Self {
            write: WriteOptions::default(),
            inline_values: true,
            common_values: true,
            drop_empty: false,
            only: Vec::new(),
            omit: Vec::new(),
        }
    }
}

impl CompactOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the version, the delimiter and all else that TOON's writer takes.
    #[must_use]
    pub fn write_options(self, write: WriteOptions) -> Self {
        Self { write, ..self }
    }

    /// Lets a cell hold an array or object as a string, such as `"[bug,p1]"`, and gathers rare fields in
    /// the column `other_fields`. It is on by default.
    #[must_use]
    pub fn inline_values(self, inline_values: bool) -> Self {
        Self { inline_values, ..self }
    }

    /// Writes a value that all rows share only once, under `common_to_all`, and the table under `rows`. It
    /// is on by default.
    ///
    /// With this and [`inline_values`](Self::inline_values) off, the only change to the value is null for
    /// a missing field, so the text reads back into `Option` fields.
    #[must_use]
    pub fn common_values(self, common_values: bool) -> Self {
        Self { common_values, ..self }
    }

    /// Removes the fields that are null, `""`, `[]` or `{}`. It is off by default.
    #[must_use]
    pub fn drop_empty(self, drop_empty: bool) -> Self {
        Self { drop_empty, ..self }
    }

    /// Keeps only the fields that match one of the `patterns`, with all inside them. Each call adds to the
    /// patterns.
    ///
    /// A pattern is keys joined by dots, and passes through arrays: `items.owner.login`. In a key, `*`
    /// stands for any characters, and the key `**` stands for any depth: `**.*_url`. A backslash escapes a
    /// dot, a star or a backslash.
    #[must_use]
    pub fn only(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.only.extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Removes the fields that match one of the `patterns`, even if [`only`](Self::only) keeps them. Each
    /// call adds to the patterns.
    #[must_use]
    pub fn omit(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.omit.extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Like [`to_string_compact`], with these options.
    ///
    /// # Errors
    ///
    /// Those of [`WriteOptions::to_string`], and [`InvalidOption`](crate::ErrorKind::InvalidOption) for a
    /// malformed pattern.
    pub fn to_string<T: Serialize + ?Sized>(&self, value: &T) -> Result<String> {
        self.write_tree(Node::record(value, self.write.max_depth)?)
    }

    /// Writes the most of `value` that fits `limit`, and says in the text what it left out.
    ///
    /// `count` measures a text in the unit of `limit`. Pass your model's tokenizer, or `str::len` for
    /// bytes. It is called a few dozen times at most.
    ///
    /// The largest arrays and maps lose rows from their end, and the longest strings lose their end. Short
    /// fields, such as a total or a cursor, stay.
    ///
    /// ```
    /// use notations::toon::CompactOptions;
    /// use serde_json::json;
    ///
    /// let page = json!({"ids": (100..200).collect::<Vec<_>>(), "next": "c9"});
    /// let fitted = CompactOptions::new().fit(&page, 60, str::len)?;
    /// assert_eq!(fitted.text, "ids:\n  rows[4]: 100,101,102,103\n  rows_left_out: 96\nnext: c9");
    /// assert_eq!((&*fitted.cuts[0].path, fitted.cuts[0].kept), ("ids", 4));
    /// # Ok::<(), notations::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`to_string`](Self::to_string), and [`SizeLimit`](crate::ErrorKind::SizeLimit) if the short
    /// fields alone exceed `limit`.
    pub fn fit<T: Serialize + ?Sized>(
        &self,
        value: &T,
        limit: usize,
        mut count: impl FnMut(&str) -> usize,
    ) -> Result<Fitted> {
        self.fit_tree(Node::record(value, self.write.max_depth)?, limit, &mut count)
    }

    pub(crate) fn write_tree(&self, tree: Node) -> Result<String> {
        self.write(&self.select(tree)?, &Wholes::default())
    }

    pub(crate) fn fit_tree(
        &self,
        tree: Node,
        limit: usize,
        count: &mut dyn FnMut(&str) -> usize,
    ) -> Result<Fitted> {
        fit::fit(self, &self.select(tree)?, limit, count)
    }

    fn select(&self, mut tree: Node) -> Result<Node> {
        let (only, omit) = (Patterns::parse(&self.only)?, Patterns::parse(&self.omit)?);
        if !only.is_empty() {
            select::keep_only(&mut tree, &only);
        }
        if !omit.is_empty() {
            select::omit(&mut tree, &omit);
        }
        if self.drop_empty {
            select::drop_empty(&mut tree);
        }
        Ok(tree)
    }

    fn rules(&self) -> Rules {
        Rules {
            inline_values: self.inline_values,
            common_values: self.common_values,
            has_groups: self.write.spec.has_v4_syntax(),
            max_depth: self.write.max_depth,
        }
    }

    fn write(&self, tree: &Node, wholes: &Wholes) -> Result<String> {
        let planner = Planner { rules: self.rules(), wholes };
        let form = planner.form(tree, 0);
        self.write.to_string(&View(&Context::new(planner), Part::Value(tree, &form)))
    }
}

/// Whether `pattern` matches any field of `tree`.
#[cfg(feature = "cli")]
pub(crate) fn pattern_matches(pattern: &str, tree: &Node) -> Result<bool> {
    let patterns = Patterns::parse(&[pattern.into()])?;
    Ok(select::has_match(tree, &patterns, &patterns.start()))
}
