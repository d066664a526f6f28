//! Guards what the text has and the value does not show: unknown fields, and fields with `skip_serializing`. Where it
//! is unclear which element such a field belongs to, the change is refused.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::sources::Sources;
use super::{Editor, Fate, Source};
use crate::error::{Excerpt, Result};
use crate::rod::edit::save::pairing::Pairing;
use crate::rod::edit::save::values::Kind;

impl Editor<'_> {
    /// Fails if some, but not all, of several elements are removed that serialize alike and differ in the text. Of two
    /// passwords that are both `***`, it is unknown which one was removed.
    pub(super) fn check_look_alikes(
        &self,
        Source { written, value }: Source,
        sources: &Sources,
        fates: &[Fate],
    ) -> Result<()> {
        if value.kind() != Kind::List || !fates.contains(&Fate::Removed) {
            return Ok(());
        }
        let mut groups = BTreeMap::<u64, Vec<(Fate, Source)>>::new();
        for (origin, index) in
            (0..value.len()).filter_map(|origin| Some((origin, sources.of(origin)?)))
        {
            let source = Source { written: written.item(index), value: value.item(origin) };
            groups.entry(source.value.content_hash()).or_default().push((fates[origin], source));
        }
        let is_unclear = |group: &Vec<(Fate, Source)>| {
            let removed = group.iter().filter(|(fate, _)| *fate == Fate::Removed).count();
            (1..group.len()).contains(&removed)
                && group.windows(2).any(|pair| !pair[0].1.written.has_content_of(pair[1].1.written))
                && group.iter().any(|&(_, source)| hides_something(source))
        };
        if groups.values().any(is_unclear) {
            return Err(self.refusal("several elements serialize alike but differ in the text, so it is unknown which one was removed"));
        }
        Ok(())
    }

    /// Fails if an item with a new name has a field that the type reads but does not write. The item may be another
    /// one, which must not get the old one's token.
    pub(super) fn check_hidden_fields(&mut self, Source { written, value }: Source) -> Result<()> {
        if !written.kind().is_like(value.kind()) {
            return Ok(());
        }
        let mut pairing = Pairing::of_text(written, value);
        // An entry that the value has under another key is an alias.
        pairing.by_equal(|_, item| item.content_hash());
        if value.kind() == Kind::List {
            pairing.by_neighbours(|_, _| true);
        }
        for (key, item) in pairing
            .free_old()
            .into_iter()
            .filter_map(|index| Some((written.key(index)?, written.item(index))))
        {
            if !item.is_blank() && self.prober.is_hidden_field(&self.site, written, key, item)? {
                return Err(self.refusal(&format!(
                    "this has a new name and may be another item, which must not get the `{}` that the type reads but does not write",
                    Excerpt(&key.text)
                )));
            }
        }
        for (origin, index) in pairing.pairs() {
            let item = Source { written: written.item(index), value: value.item(origin) };
            self.within(value, index, origin, |editor| editor.check_hidden_fields(item))?;
        }
        Ok(())
    }
}

/// Whether the text has a scalar that its value does not show. A number that is only spelled differently is shown.
fn hides_something(Source { written, value }: Source) -> bool {
    if !written.kind().is_like(value.kind()) {
        return written.text().is_some() && written.text() != value.text();
    }
    let mut pairing = Pairing::of_text(written, value);
    if value.kind() == Kind::List {
        pairing.by_neighbours(|_, _| true);
    }
    let item = |(origin, index)| Source { written: written.item(index), value: value.item(origin) };
    !pairing.free_old().is_empty() || pairing.pairs().map(item).any(hides_something)
}
