//! A short cut to the [`Outline`] of a document as writers write it: LF line ends, no layers and no
//! key twice. It gives up on anything else, and the full builder starts again.
//!
//! The target's field names are not known yet, so keys are predicted from the text itself: a map
//! tends to have those of its *model*, the container in the same place one item earlier.

use alloc::vec::Vec;
use core::mem;

use super::outline::{Children, Entry, EntryId, Kind, Outline};
use crate::common::de::{Text, takes_short_cuts};
use crate::common::input::bom_len;
use crate::common::key_set::KeySet;
use crate::common::scan::{
    Block, Packed, Span, byte_at, find, has_at, is_js_space, position, skip_run,
};
use crate::helml::syntax::line::KeyForm;

/// The most keys of one map that are scanned rather than hashed.
const SCAN_LIMIT: usize = 64;

/// An open container.
#[derive(Clone, Copy, Default)]
struct Frame {
    entry: EntryId,
    keys: usize,
    /// One bit for each key, chosen by its bytes.
    filter: [u64; 2],
    /// The model's entries that are still due. While keys follow them, the filter is left empty.
    due: Children,
    last_item: Option<EntryId>,
}

struct Builder<'de> {
    text: &'de str,
    outline: Outline,
    top: Frame,
    parents: Vec<Frame>,
    /// Holds the keys of one large map while it is checked.
    large: KeySet<'de>,
}

pub fn outline(text: &str, max_depth: usize) -> Option<Outline> {
    takes_short_cuts().then_some(())?;
    let mut at = bom_len(text);
    let outline = Outline::with_root(text, Span::new(at, text.len()));
    let (top, parents, large) = Default::default();
    let mut builder = Builder { text, outline, top, parents, large };
    let max_level = max_depth.checked_sub(1)?;
    while at < text.len() {
        at = builder.add_line(at, max_level)? + 1;
    }
    builder.close_until(0)?;
    if builder.top.last_item.is_some() {
        builder.outline.entries[0].kind = Kind::List;
    }
    builder.close_top().map(|()| builder.outline)
}

impl Builder<'_> {
    /// Returns where the line ends.
    #[inline]
    fn add_line(&mut self, mut at: usize, max_level: usize) -> Option<usize> {
        let text = self.text;
        if byte_at(text, at) == b' ' {
            at = skip_run(text, at, b' ');
        }
        let rest = Span::new(skip_run(text, at, b':'), text.len());
        let level = rest.start - at;
        if level != self.parents.len() {
            self.close_until(level)?;
        }
        let (key, form, model) = match self.take_due(rest.start) {
            Some((key, model)) => (key, KeyForm::Plain, Some(model)),
            None => {
                let (key, form) = key(text, rest)?;
                (key, form, self.admit(key, form)?)
            }
        };

        let (end, kind) = match text.as_bytes()[key.end..] {
            [] | [b'\n', ..] => (key.end, Kind::List),
            [b':'] | [b':', b'\n', ..] => (key.end + 1, Kind::NumberedMap),
            [b':', b' ' | b'"' | b'\'' | b'-', ..] => {
                let end = find(text, rest.from(key.end + 2), *b"\n~\r");
                has_firm_end(text, end).then_some(())?;
                self.outline.entries.push(Entry::new(key, form, end, Kind::Value));
                return Some(end);
            }
            _ => return None,
        };
        (level < max_level).then_some(())?;
        let due = model.map_or_else(Children::default, |model| self.outline.children(model));
        let frame = Frame { entry: self.outline.entries.len(), due, ..Frame::default() };
        self.parents.push(mem::replace(&mut self.top, frame));
        self.outline.entries.push(Entry::new(key, form, 0, kind));
        Some(end)
    }

    /// The key at `at` and the model's entry for it, if that is the one that is due. The model has no
    /// key twice, so this one is new.
    #[inline]
    fn take_due(&mut self, at: usize) -> Option<(Span, EntryId)> {
        let mut rest = self.top.due;
        let model = self.outline.next_entry(&mut rest)?;
        let entry = self.outline.entries[model];
        let key = Span::new(at, at + entry.key().len());
        if entry.key_form != KeyForm::Plain
            || !has_at(self.text, at, entry.key().bytes(self.text))
            || !matches!(byte_at(self.text, key.end), b':' | b'\n')
        {
            return None;
        }
        (self.top.due, self.top.keys) = (rest, self.top.keys + 1);
        Some((key, model))
    }

    /// Refuses a key that repeats, or that could meet a number which `--` stands for. An item has a
    /// model.
    #[inline]
    fn admit(&mut self, key: Span, form: KeyForm) -> Option<Option<EntryId>> {
        let mut due = mem::take(&mut self.top.due);
        if form == KeyForm::NextNumber {
            let last_item = self.top.last_item.replace(self.outline.entries.len());
            return Some(last_item.or_else(|| self.outline.next_entry(&mut due)));
        }
        if self.top.keys > 0 && self.top.filter == [0; 2] {
            self.fill_filter();
        }
        let name = self.text.as_bytes().get(key.start..key.end)?;
        let may_repeat = set_bit(&mut self.top.filter, name);
        self.top.keys += 1;
        // Keys that count up from 0 make a list.
        let is_refused =
            name == b"0" || may_repeat && self.top.keys <= SCAN_LIMIT && self.has(name);
        (!is_refused).then_some(None)
    }

    #[inline(never)]
    fn fill_filter(&mut self) {
        let mut filter = [0; 2];
        self.keys().for_each(|key| _ = set_bit(&mut filter, key.bytes(self.text)));
        self.top.filter = filter;
    }

    /// The keys of the innermost container, where they stand in the text.
    fn keys(&self) -> impl Iterator<Item = Span> {
        let mut children = self.outline.children_so_far(self.top.entry);
        core::iter::from_fn(move || self.outline.next_entry(&mut children))
            .map(|id| self.outline.entries[id].key())
    }

    #[inline(never)]
    fn has(&self, name: &[u8]) -> bool {
        self.keys().any(|key| key.len() == name.len() && key.bytes(self.text) == name)
    }

    #[inline(never)]
    fn has_distinct_keys(&mut self) -> bool {
        let mut set = mem::take(&mut self.large);
        let mut scope = set.open();
        let are_distinct = self
            .keys()
            .all(|key| set.insert(&mut scope, Text::Borrowed(key.of(self.text))).is_ok());
        set.close(scope);
        self.large = set;
        are_distinct
    }

    #[inline]
    fn close_until(&mut self, level: usize) -> Option<()> {
        for _ in 0..self.parents.len().checked_sub(level)? {
            self.close_top()?;
            self.top = self.parents.pop()?;
        }
        Some(())
    }

    #[inline]
    fn close_top(&mut self) -> Option<()> {
        let Frame { entry, last_item, keys, .. } = self.top;
        if last_item.is_some() && keys > 0 || keys > SCAN_LIMIT && !self.has_distinct_keys() {
            return None;
        }
        let end = self.outline.entries.len();
        let entry = &mut self.outline.entries[entry];
        entry.close(end, if keys > 0 { Kind::Map } else { entry.kind });
        Some(())
    }
}

/// Returns whether the key's bit was set already.
#[inline]
fn set_bit(filter: &mut [u64; 2], key: &[u8]) -> bool {
    let hash = Packed::new(key).hash();
    let (word, bit) = (&mut filter[hash >> 6 & 1], 1 << (hash & 63));
    mem::replace(word, *word | bit) & bit != 0
}

/// The key that starts `rest`, if it is `--` or is its own text.
#[inline]
fn key(text: &str, rest: Span) -> Option<(Span, KeyForm)> {
    let word = rest.until(position(text, rest, Block::non_word));
    match text.as_bytes()[word.end..] {
        [b':' | b'\n', ..] | [] if !word.is_empty() => Some((word, KeyForm::Plain)),
        [b'-', b'-', ..] if word.is_empty() => {
            Some((rest.until(rest.start + 2), KeyForm::NextNumber))
        }
        _ if word.is_empty() => None,
        _ => {
            let key = rest.until(find(text, rest, *b":\n~\r"));
            byte_at(text, key.end - 1).is_ascii_graphic().then_some((key, KeyForm::Plain))
        }
    }
}

/// Whether a line ends at `end`, with no white space to trim.
#[inline]
fn has_firm_end(text: &str, end: usize) -> bool {
    let is_firm = match byte_at(text, end - 1) {
        b'!'..=b'~' => true,
        _ => !text[..end].ends_with(is_js_space),
    };
    is_firm && text.as_bytes().get(end).is_none_or(|&byte| byte == b'\n')
}
