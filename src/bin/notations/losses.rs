use std::collections::BTreeMap;

use crate::syntax::Syntax;
use crate::terminal::tell;

/// Something that the target format cannot hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Loss {
    NonFinite,
    NegativeZero,
    Annotation,
    Bytes,
}

/// How often each loss occurred.
#[derive(Default)]
pub struct Losses(BTreeMap<Loss, usize>);

impl Losses {
    pub fn add(&mut self, loss: Loss) {
        *self.0.entry(loss).or_default() += 1;
    }

    pub fn merge(&mut self, other: Self) {
        for (loss, count) in other.0 {
            *self.0.entry(loss).or_default() += count;
        }
    }

    pub fn report(&self, target: Syntax) {
        for (loss, count) in &self.0 {
            let (what, outcome) = match loss {
                Loss::NonFinite => ("NaN or infinity", "written as null"),
                Loss::NegativeZero => ("negative zero", "written as 0"),
                Loss::Annotation => ("annotations", "dropped"),
                Loss::Bytes => ("bytes", "written as an array of numbers"),
            };
            tell(format_args!("warning: {} cannot hold {what}: {count} {outcome}", target.name()));
        }
    }
}
