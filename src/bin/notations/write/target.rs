//! Where a converted value goes. A [`Target`] writes it as text, in the output format and with the
//! command's flags. A [`Tree`] records it whole.

use notations::__private::Node;
use notations::{helml, rod, roml, toon};
use serde::Serialize;

use super::json::JsonLayout;
use crate::args::{ReadArgs, WriteArgs};
use crate::report::failure::Failure;
use crate::syntax::Syntax;

/// Something that takes the value of a document.
pub trait Sink {
    type Output;

    /// The format whose data model the value is to fit. What that lacks counts as a loss.
    fn syntax(&self) -> Syntax;

    /// Whether a TOON table's column names take memory once for each row.
    fn holds_every_key(&self) -> bool {
        true
    }

    fn write(&self, value: &impl Serialize) -> notations::Result<Self::Output>;
}

/// Records a value as a tree, with at most so many levels.
pub enum Tree {
    /// Keeps what TOON can hold.
    ForToon(usize),
    /// Also keeps bytes, NaN and infinity.
    Exact(usize),
}

impl Sink for Tree {
    type Output = Node;

    fn syntax(&self) -> Syntax {
        match self {
            Self::ForToon(_) => Syntax::Toon,
            Self::Exact(_) => Syntax::Rod,
        }
    }

    fn write(&self, value: &impl Serialize) -> notations::Result<Node> {
        match *self {
            Self::ForToon(max_depth) => Node::record(value, max_depth),
            Self::Exact(max_depth) => Node::record_exact(value, max_depth),
        }
    }
}

/// A format to write, with its options.
pub enum Target {
    Toon(toon::WriteOptions),
    Rod(rod::WriteOptions),
    Helml(helml::WriteOptions),
    Roml(roml::WriteOptions),
    Json(JsonLayout),
}

impl Target {
    pub const COMPACT_JSON: Self = Self::Json(JsonLayout::Compact);

    pub fn new(syntax: Syntax, write: &WriteArgs, shared: &ReadArgs) -> Result<Self, Failure> {
        let max_depth = shared.max_depth;
        Ok(match syntax {
            Syntax::Toon => {
                Self::Toon(write.toon.options(shared.spec, shared.indent).max_depth(max_depth))
            }
            Syntax::Rod => Self::Rod(
                rod::WriteOptions::new()
                    .pretty(write.pretty)
                    .sort_fields(write.sort_fields)
                    .keep_order(write.keep_order)
                    .max_depth(max_depth),
            ),
            Syntax::Helml => {
                let layout = write.layout.or(write.pretty.then_some(helml::Layout::Indented));
                Self::Helml(
                    helml::WriteOptions::new()
                        .layout(layout.unwrap_or_default())
                        .max_depth(max_depth),
                )
            }
            Syntax::Roml => Self::Roml(
                roml::WriteOptions::new()
                    .dialect(write.dialect.unwrap_or_default())
                    .max_depth(max_depth),
            ),
            Syntax::Json => {
                Self::Json(if write.pretty { JsonLayout::Pretty } else { JsonLayout::Compact })
            }
            Syntax::Jsonl => Self::Json(JsonLayout::Lines),
            Syntax::Toml | Syntax::Yaml => {
                return Err(Failure::Usage(format!(
                    "{} is for input only: pass --to with toon, rod, helml, roml, json or jsonl",
                    syntax.name()
                )));
            }
        })
    }
}

impl Sink for Target {
    type Output = String;

    fn syntax(&self) -> Syntax {
        match self {
            Self::Toon(_) => Syntax::Toon,
            Self::Rod(_) => Syntax::Rod,
            Self::Helml(_) => Syntax::Helml,
            Self::Roml(_) => Syntax::Roml,
            Self::Json(layout) => layout.syntax(),
        }
    }

    fn holds_every_key(&self) -> bool {
        !matches!(self, Self::Toon(_))
    }

    fn write(&self, value: &impl Serialize) -> notations::Result<String> {
        match self {
            Self::Toon(options) => options.to_string(value),
            Self::Rod(options) => options.to_string(value),
            Self::Helml(options) => options.to_string(value),
            Self::Roml(options) => options.to_string(value),
            Self::Json(layout) => layout.to_string(value),
        }
    }
}
