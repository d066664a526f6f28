//! Reads one document with a schema. These are the steps:
//!
//! 1. Read it into a tree, [guided](super::guided) by the schema.
//! 2. Read it again if that tree has decided a union, or has shown a key to be an [alias](super::aliases).
//! 3. Find the tree's [faults](super::faults).
//! 4. Read it into the target type, guided in the same way.
//! 5. Give the value, or [one error](super::verdict) with all faults.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use serde_json::Value as Json;

use super::aliases::{Aliases, Probe};
use super::derived::with_optional_variants_checked;
use super::faults::Search;
use super::guide::Guide;
use super::guided::{GuidedPass, Knowledge};
use super::instance::{last_container, to_json_without};
use super::source::{Origin, Source};
use super::validators::Validators;
use super::verdict::Judge;
use crate::checked::{Checked, ReadWith, Watched};
use crate::common::de::{KeyFate, Names, Pass, Reader};
use crate::error::Result;
use crate::toon::reply::{Arrival, FoundData, Syntax};
use crate::toon::{self, Reply};
use crate::tree::Node;

/// All of a `SchemaReader` that does not depend on the target type.
pub struct Checker {
    guide: Guide,
    validators: Validators,
    /// Present if the schema is the target type's own.
    probe: Option<Probe>,
}

/// Reads a document into a tree.
struct ToTree;

impl<'de> Pass<'de> for ToTree {
    type Output = Node;

    fn run(&mut self, reader: impl Reader<'de>) -> Result<Node> {
        Node::read(reader)
    }
}

impl Checker {
    /// `probe` reads a tree into the target type, if the schema is that type's own.
    pub fn new(schema: &Json, probe: Option<Probe>) -> Result<Self> {
        // The validator comes first, since it explains what is wrong with a schema.
        let validators = match probe {
            Some(_) => Validators::new(&with_optional_variants_checked(schema))?,
            None => Validators::new(schema)?,
        };
        let guide = Guide::new(schema)?;
        Ok(Self { validators: validators.with_fields(guide.fields()), guide, probe })
    }

    pub(super) fn read_text<T>(
        &self,
        options: &impl ReadWith,
        text: &str,
        target: impl for<'de> Pass<'de, Output = T>,
    ) -> Result<Checked<T>> {
        let names = self.names();
        let mut source = Watched::new(options, text);
        let value = self.read(&names, &mut source, target)?;
        Ok(source.finish(value))
    }

    pub(super) fn read_reply<T>(
        &self,
        options: &toon::ReadOptions,
        reply: &str,
        arrival: Arrival,
        target: impl for<'de> Pass<'de, Output = T>,
    ) -> Result<Reply<T>> {
        let names = self.names();
        let mut source = FoundData::new(reply, options, arrival, Syntax::ToonOrJson)?;
        let value = self.read(&names, &mut source, target)?;
        Ok(source.finish(value))
    }

    /// The guide's names as a reader takes them. It borrows them for as long as it borrows its text.
    fn names(&self) -> Vec<&str> {
        self.guide.names.iter().map(String::as_str).collect()
    }

    /// Reads `source` with `target`. That is the last pass, so the source keeps its warnings or repairs.
    fn read<'de, P: Pass<'de>>(
        &'de self,
        names: Names<'de>,
        source: &mut impl Source<'de>,
        target: P,
    ) -> Result<P::Output> {
        let fate = if self.probe.is_some() { KeyFate::Dropped } else { KeyFate::MayBeKept };
        let aliases = Aliases::default();
        let knowledge = &mut Knowledge {
            guide: &self.guide,
            names,
            fate,
            aliases,
            has_met_union: false,
            left_out: BTreeSet::new(),
        };
        let mut seen = None;
        let tree = self.read_tree(source, knowledge, &mut seen);
        let outcome = source.read(&mut GuidedPass { pass: target, knowledge, seen: seen.as_ref() });
        let tree = match tree {
            Ok(tree) => tree,
            // The target's error knows more, such as which field a stray key was meant as.
            Err(error) => return Err(outcome.err().unwrap_or(error)),
        };
        let growing = (source.origin() == Origin::PartialReply).then(|| last_container(&tree));
        let faults = Search {
            validators: &self.validators,
            root: &to_json_without(&tree, &knowledge.left_out),
            growing,
        }
        .faults();
        let point_at = &|error, offset| source.point_at(error, offset);
        Judge { tree: &tree, validators: &self.validators, probe: self.probe, point_at }
            .conclude(faults, outcome)
    }

    /// Reads the tree to check. If it takes several readings, `seen` gets the one before the last, since that
    /// one has decided the unions.
    fn read_tree<'de>(
        &self,
        source: &mut impl Source<'de>,
        knowledge: &mut Knowledge<'de>,
        seen: &mut Option<Node>,
    ) -> Result<Node> {
        let may_respell = source.origin() != Origin::File;
        // Each further round follows a new alias, and there are only so many.
        loop {
            let tree =
                source.read(&mut GuidedPass { pass: ToTree, knowledge, seen: seen.as_ref() })?;
            let is_undecided = knowledge.has_met_union && seen.is_none();
            let has_new_alias = self.probe.is_some_and(|probe| {
                knowledge.aliases.learn(&tree, &self.guide, probe, may_respell)
            });
            if !is_undecided && !has_new_alias {
                return Ok(tree);
            }
            *seen = Some(tree);
        }
    }
}

/// For the command, whose target is the tree.
#[cfg(feature = "cli")]
impl Checker {
    /// Reads a document with any format's `ReadOptions`.
    pub fn text_to_tree(&self, options: &impl ReadWith, text: &str) -> Result<Checked<Node>> {
        self.read_text(options, text, ToTree)
    }

    /// Whether the schema has keys, and none of them is a keyword. It then takes any value.
    pub fn has_no_keyword(&self) -> bool {
        let keys =
            || self.validators.document().as_object().into_iter().flat_map(|schema| schema.keys());
        keys().next().is_some()
            && !keys().any(|key| self.validators.whole.draft().is_known_keyword(key))
    }

    /// Reads a model's reply.
    pub fn reply_to_tree(
        &self,
        options: &toon::ReadOptions,
        reply: &str,
        is_partial: bool,
    ) -> Result<Reply<Node>> {
        let arrival = if is_partial { Arrival::Partial } else { Arrival::Complete };
        self.read_reply(options, reply, arrival, ToTree)
    }

    /// Checks a value that another parser has read. Errors and warnings have a path, but no position.
    pub fn check_tree(&self, tree: &Node) -> Result<Vec<crate::Notice>> {
        let names = self.names();
        let mut source = super::source::Tree { tree, ignored: Default::default() };
        self.read(&names, &mut source, ToTree)?;
        Ok(source.ignored.finish(""))
    }
}
