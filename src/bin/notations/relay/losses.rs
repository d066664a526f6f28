//! Counts what a conversion drops or changes, and prints one warning for each kind, such as
//! `warning: comments are not converted: 3 dropped`.

use std::collections::BTreeMap;

use notations::__private::dropped_counts;
use notations::Report;

use crate::report::terminal::tell;
use crate::syntax::Syntax;

/// Something in the input that is not in the output.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    NonFinite,
    NegativeZero,
    Annotation,
    Bytes,
    Comment,
    /// A value in a HELML layer that `--layers` does not name.
    UnreadLayer,
    /// Text that has had a warning of its own, or that a flag asked to drop. It gets no further warning,
    /// but an input that is converted in place is still backed up.
    Silent,
}

/// How often each loss occurred.
#[derive(Default)]
pub struct Losses(BTreeMap<Loss, usize>);

impl Losses {
    /// The losses that validation found: comments, unread layers, replaced values and uncertain readings.
    pub fn of_report(report: &Report) -> Self {
        let (leftovers, mut losses) = (dropped_counts(report), Self::default());
        let doubts = report.warnings.iter().filter(|warning| !warning.is_certain()).count();
        losses.add(Loss::Comment, leftovers.comments);
        losses.add(Loss::UnreadLayer, leftovers.unread);
        losses.add(Loss::Silent, leftovers.replaced + doubts);
        losses
    }

    pub fn add(&mut self, loss: Loss, count: usize) {
        if count > 0 {
            *self.0.entry(loss).or_default() += count;
        }
    }

    /// Makes the count of a loss at least `count`.
    pub fn raise(&mut self, loss: Loss, count: usize) {
        self.add(loss, count.saturating_sub(self.0.get(&loss).copied().unwrap_or(0)));
    }

    /// Removes all counts of `loss`, and returns whether there were any.
    pub fn withdraw(&mut self, loss: Loss) -> bool {
        self.0.remove(&loss).is_some()
    }

    pub fn merge(&mut self, other: Self) {
        other.0.into_iter().for_each(|(loss, count)| self.add(loss, count));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Prints a warning for each kind of loss, with `prefix` before it.
    pub fn report(&self, prefix: &str, target: Syntax) {
        for (loss, count) in &self.0 {
            let cannot_hold = |what| format!("{} cannot hold {what}", target.name());
            let (cause, outcome) = match loss {
                Loss::NonFinite => (cannot_hold("NaN or infinity"), "written as null"),
                Loss::NegativeZero => (cannot_hold("negative zero"), "written as 0"),
                Loss::Annotation => (cannot_hold("annotations"), "dropped"),
                Loss::Bytes => (cannot_hold("bytes"), "written as an array of numbers"),
                Loss::Comment => ("comments are not converted".into(), "dropped"),
                Loss::UnreadLayer => (
                    "layers that --layers does not name are not read".into(),
                    "of their values dropped",
                ),
                Loss::Silent => continue,
            };
            tell(format_args!("{prefix}warning: {cause}: {count} {outcome}"));
        }
    }
}
