//! Makes one error of a document's faults and of what the target type has said.
//!
//! If the schema was made from the target type, the type decides about keys, types and variants, because it
//! knows its aliases and its own `Deserialize`. The schema then only adds its rules.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::aliases::{Probe, Verdict, judge_type, judge_variant};
use super::faults::{Fault, Problem};
use super::instance::Place;
use super::validators::Validators;
use super::wording;
use crate::error::{Error, ErrorKind, Result, error};
use crate::tree::{Node, Step, Value};

/// The most faults in one error.
const MAX_LISTED: usize = 20;

/// The most values of one document that the type is asked about. The schema decides about any others.
const MAX_QUESTIONS: usize = 256;

pub struct Judge<'a> {
    pub tree: &'a Node,
    pub validators: &'a Validators,
    /// Present if the schema is the target type's own.
    pub probe: Option<Probe>,
    /// Gives an error the span and the line of the value at an offset.
    pub point_at: &'a dyn Fn(Error, usize) -> Error,
}

/// A fault, and whether the target type checks the same thing.
struct Judged {
    fault: Fault,
    is_up_to_type: bool,
}

impl Judge<'_> {
    pub fn conclude<T>(&self, faults: Vec<Fault>, outcome: Result<T>) -> Result<T> {
        let mut faults = self.without_aliases(faults);
        if outcome.is_ok() {
            faults.retain(|judged| !judged.is_up_to_type);
        }
        if faults.is_empty() {
            return outcome;
        }
        let is_rule = faults.iter().any(|judged| !judged.is_up_to_type);
        let mut errors: Vec<_> =
            faults.iter().take(MAX_LISTED).map(|judged| self.error_of(judged)).collect();
        if let Err(own) = outcome {
            add_own_error(&mut errors, &faults, own);
        }
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        if faults.len() > MAX_LISTED {
            errors.push(error!(
                Constraint,
                "{} more faults are not listed",
                faults.len() - MAX_LISTED
            ));
        }
        let first = errors.remove(0);
        let kind = if is_rule { ErrorKind::Constraint } else { first.kind() };
        Err(first.with_kind(kind).with_further(errors))
    }

    fn without_aliases(&self, faults: Vec<Fault>) -> Vec<Judged> {
        let mut verdicts = BTreeMap::new();
        let mut judged = Vec::new();
        for fault in faults {
            let probe = if fault.is_conditional { None } else { self.probe };
            let is_up_to_type = match (probe, &fault.problem) {
                (None, _) => false,
                (_, Problem::Missing { is_field, .. }) => *is_field,
                (_, Problem::UnknownKey) => true,
                (Some(probe), Problem::Unexpected { .. }) => {
                    match self.ask(&fault, probe, &mut verdicts) {
                        Verdict::Taken => continue,
                        verdict => verdict == Verdict::Checked,
                    }
                }
                (_, Problem::Rule(_) | Problem::Union(_)) => false,
            };
            judged.push(Judged { fault, is_up_to_type });
        }
        judged
    }

    /// `verdicts` holds the answers so far, by the pointer without its indices, and the variant.
    fn ask<'s>(
        &'s self,
        fault: &Fault,
        probe: Probe,
        verdicts: &mut BTreeMap<(String, Option<&'s str>), Verdict>,
    ) -> Verdict {
        if verdicts.len() == MAX_QUESTIONS {
            return Verdict::Unchecked;
        }
        let Place { node, route, .. } = Place::of(self.tree, &fault.pointer);
        let variant = if fault.literals().is_empty() {
            None
        } else if let Value::Text(text) = &node.value {
            Some(&**text)
        } else {
            return Verdict::Unchecked;
        };
        let place =
            fault.pointer.split('/').filter(|segment| segment.parse::<usize>().is_err()).collect();
        *verdicts.entry((place, variant)).or_insert_with(|| match variant {
            Some(_) => judge_variant(self.tree, &route, fault.is_tag, probe),
            None => judge_type(self.tree, &route, probe),
        })
    }

    fn error_of(&self, Judged { fault, is_up_to_type }: &Judged) -> Error {
        let Place { node, path, .. } = Place::of(self.tree, &fault.pointer);
        let error = match (&fault.problem, path.0.last()) {
            (Problem::Unexpected { types, literals }, _) => {
                let literals: Vec<_> = literals.iter().flat_map(|list| list.values()).collect();
                wording::unexpected(types, &literals, node)
            }
            (Problem::Missing { key, .. }, _) => {
                wording::missing(key, node, |key| self.validators.describes(key))
            }
            (Problem::UnknownKey, Some(Step::Key(key))) => {
                wording::unknown_key(&key.text, self.validators.fields())
            }
            (Problem::Rule(rule), _) => wording::broken_rule(rule, node),
            (Problem::UnknownKey | Problem::Union(_), _) => {
                error!(Constraint, "the value does not fit the schema")
            }
        };
        let error = if fault.is_conditional && error.hint().is_none() {
            error.with_hint("the schema asks for this because of the other fields")
        } else {
            error
        };
        let kind = if *is_up_to_type { ErrorKind::Data } else { ErrorKind::Constraint };
        (self.point_at)(path.attach_to(error.with_kind(kind)), node.start())
    }
}

/// Adds the target type's `own` error to the `errors` of the first `faults`, unless they say the same.
///
/// Where serde hides a value, its error only has the path of the enum or struct around it. So a fault at or
/// below that path counts as the same.
fn add_own_error(errors: &mut Vec<Error>, faults: &[Judged], own: Error) {
    let path = own.path().unwrap_or_default();
    let is_within = |error: &Error| {
        let rest = error.path().unwrap_or_default().strip_prefix(path);
        rest.is_some_and(|rest| path.is_empty() || rest.is_empty() || rest.starts_with(['.', '[']))
    };
    let same: Vec<_> = (0..errors.len()).filter(|&index| is_within(&errors[index])).collect();
    match same[..] {
        // More of a reply has to arrive, which is no fault.
        [] if own.kind() == ErrorKind::UnexpectedEnd => {}
        [] => errors.push(own),
        // About a value's type, the format's reader has the better hints.
        [only]
            if errors[only].path() == own.path()
                && faults[only].is_up_to_type
                && matches!(faults[only].fault.problem, Problem::Unexpected { .. }) =>
        {
            errors[only] = own
        }
        _ => {}
    }
}
