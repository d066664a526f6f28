//! Decides whether a field that a struct's text lacks can be added, by reading altered copies of the text.
//! Neither serde nor a schema tells which keys are aliases, or which strings are masks such as `***`.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::common::scan::Span;
use crate::common::sort::sort_by;
use crate::error::{ErrorKind, Result, error};
use crate::rod::commented::{Keys, has_keys, keys_of};
use crate::rod::edit::Letter;
use crate::rod::from_str;
use crate::rod::syntax::tree::{self, Node};
use crate::rod::to_string;
use crate::schema::Field;

/// One step from a container to a value in it.
pub enum Step {
    Key(String),
    Index(usize),
}

/// A field that one struct of the text lacks.
pub struct Gap<'g> {
    /// The struct, in the given text.
    pub container: &'g Node,
    /// Leads to the struct in the written text.
    pub path: &'g [Step],
    pub field: &'g Field,
    /// The field's value in the written text, unless the type skips it.
    pub default: Option<&'g Node>,
    /// The struct's keys that are no field's name.
    pub unknown_keys: &'g [&'g String],
}

#[derive(Clone)]
pub enum Verdict {
    /// The field can be added with its written value.
    Add,
    /// The type does not write the field's default, or does not read what it writes.
    CommentOut,
    /// The text has the field under this key.
    Alias(String),
    /// The text has the field under an alias, and the type does not write it.
    Given,
}

pub struct Prober<'a> {
    text: &'a str,
    written: &'a str,
    rewrite: &'a dyn Fn(&str) -> Result<String>,
    /// By field and unknown keys, so that a long list costs no more readings than a short one.
    verdicts: BTreeMap<(*const Field, Vec<String>), Verdict>,
    readings_left: usize,
}

impl<'a> Prober<'a> {
    pub fn new(
        text: &'a str,
        written: &'a str,
        rewrite: &'a dyn Fn(&str) -> Result<String>,
    ) -> Self {
        const MIN_READINGS: usize = 500;
        /// A short text may be read more often, until this many bytes have been read and written.
        const FREE_BYTES: usize = 64 << 20;
        let readings_left = MIN_READINGS.max(FREE_BYTES / (text.len() + written.len()));
        Self { text, written, rewrite, verdicts: BTreeMap::new(), readings_left }
    }

    pub fn judge(&mut self, gap: &Gap) -> Result<Verdict> {
        let unknown_keys = gap.unknown_keys.iter().map(|&key| key.clone()).collect();
        let question = (core::ptr::from_ref(gap.field), unknown_keys);
        if let Some(verdict) = self.verdicts.get(&question) {
            return Ok(verdict.clone());
        }
        let verdict = self.find_verdict(gap)?;
        self.verdicts.insert(question, verdict.clone());
        Ok(verdict)
    }

    /// Fails if `result` reads as another value than the given text.
    pub fn check_result(&self, result: &str) -> Result<()> {
        let whole = |text: &str| canonical(text, &tree::parse(text));
        let expected = whole(self.written);
        let is_same = |written: String| whole(&written) == expected;
        match (self.rewrite)(result).map(is_same) {
            Ok(true) => return Ok(()),
            // A type with a clock or a random number in it gives another value in each reading.
            Ok(false) if !is_same((self.rewrite)(self.text)?) => return Ok(()),
            Ok(false) | Err(_) => {}
        }
        let error =
            error!(Unsupported, "the missing settings cannot be added without changing the value");
        Err(error.with_hint(
            "check that the type reads what it writes, and keeps the order of its lists",
        ))
    }

    fn find_verdict(&mut self, gap: &Gap) -> Result<Verdict> {
        let Some(default) = gap.default else {
            // Serde refuses a field under two names before it looks at the second value.
            let outcome = self.read(&with_field(self.text, gap, "null"))?;
            let is_given = outcome.is_err_and(|error| error.kind() == ErrorKind::DuplicateKey);
            return Ok(if is_given { Verdict::Given } else { Verdict::CommentOut });
        };
        let value = &self.written[default.start()..default.literal.end];
        if self.keeps_field(gap, &with_field(self.text, gap, value))? {
            return Ok(if self.has_mask(gap, value)? { Verdict::CommentOut } else { Verdict::Add });
        }
        // If the field was refused because the text has its alias, that key can be renamed with no effect.
        for &key in gap.unknown_keys {
            if self.keeps_field(gap, &with_key_renamed(self.text, gap, key))? {
                return Ok(Verdict::Alias(key.clone()));
            }
        }
        Ok(Verdict::CommentOut)
    }

    /// Whether `value` has a string that is written the same after it has been changed.
    fn has_mask(&mut self, gap: &Gap, value: &str) -> Result<bool> {
        for span in sample_strings(value, &tree::parse(value)) {
            let string: String = from_str(span.of(value))?;
            for letter in Letter::ALL {
                let altered = to_string(&letter.changed_in(&string))?;
                let altered = [&value[..span.start], &altered, &value[span.end..]].concat();
                if self.keeps_field(gap, &with_field(self.text, gap, &altered))? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// What the type writes after it has read `altered`. The outer error is for too many readings.
    fn read(&mut self, altered: &str) -> Result<Result<String>> {
        self.readings_left = self.readings_left.checked_sub(1).ok_or_else(|| {
            error!(SizeLimit, "there are too many unknown keys to tell which settings are missing")
                .with_hint("remove the keys that `from_str_checked` warns of")
        })?;
        Ok((self.rewrite)(altered))
    }

    /// Whether `altered` reads, and gives the gap's field the value that the given text gives it.
    fn keeps_field(&mut self, gap: &Gap, altered: &str) -> Result<bool> {
        let Ok(written) = self.read(altered)? else { return Ok(false) };
        let root = tree::parse(&written);
        let container = gap.path.iter().try_fold(&root, |node, step| child(&written, node, step));
        let Some(container) = container else { return Ok(false) };
        let found = child(&written, container, &Step::Key(gap.field.name.clone()));
        Ok(found.map(|node| canonical(&written, node))
            == gap.default.map(|node| canonical(self.written, node)))
    }
}

/// `text` with the gap's field as the last of its struct.
fn with_field(text: &str, gap: &Gap, value: &str) -> String {
    let added = (gap.field.name.clone(), value);
    with_entries(text, gap.container, entries(text, gap.container).chain([added]))
}

/// `text` with the name of the gap's field in place of the key `old`.
fn with_key_renamed(text: &str, gap: &Gap, old: &str) -> String {
    let rename = |(key, value)| (if key == old { gap.field.name.clone() } else { key }, value);
    with_entries(text, gap.container, entries(text, gap.container).map(rename))
}

/// Each key of `container`, with the text of its value.
fn entries<'t>(text: &'t str, container: &Node) -> impl Iterator<Item = (String, &'t str)> {
    let values = container.items.iter().map(|item| &text[item.node.start()..item.node.literal.end]);
    keys_of(text, container).into_iter().zip(values)
}

/// `text` with `entries` in place of those of `container`. They are spelled as a map, which allows any key.
fn with_entries<'e>(
    text: &str,
    container: &Node,
    entries: impl Iterator<Item = (String, &'e str)>,
) -> String {
    let spell = |(key, value): (String, &str)| format!("{}: {value}", Keys::Quoted.spell(&key));
    let entries: Vec<String> = entries.map(spell).collect();
    let Span { start, end } = container.literal;
    format!("{}({}){}", &text[..start], entries.join(", "), &text[end..])
}

fn child<'n>(text: &str, container: &'n Node, step: &Step) -> Option<&'n Node> {
    let index = match step {
        Step::Key(key) => keys_of(text, container).iter().position(|own| own == key)?,
        Step::Index(index) => *index,
    };
    container.items.get(index).map(|item| &item.node)
}

/// The strings in `node`. The first element of an array stands for all.
fn sample_strings(text: &str, node: &Node) -> Vec<Span> {
    if node.literal.of(text).starts_with('"') {
        return vec![node.literal];
    }
    let count = if has_keys(text, node) { node.items.len() } else { 1 };
    node.items.iter().take(count).flat_map(|item| sample_strings(text, &item.node)).collect()
}

/// A written value with its items sorted, so that two equal `HashSet`s give the same text.
fn canonical(text: &str, node: &Node) -> String {
    if node.items.is_empty() {
        return text[node.start()..node.literal.end].into();
    }
    let spell = |item: &tree::Item| {
        format!("{}{}", &text[item.start()..item.node.start()], canonical(text, &item.node))
    };
    let mut items: Vec<String> = node.items.iter().map(spell).collect();
    sort_by(&mut items, Ord::cmp);
    format!("{}{}]", &text[node.start()..=node.literal.start], items.join(","))
}
