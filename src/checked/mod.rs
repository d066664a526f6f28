//! `from_str_checked` for all formats. It takes a text and that format's reader, and gives the value with
//! warnings: one for each key that the target type ignored, and one for each likely mistake that
//! `validate` finds.

mod key_watcher;

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::Deserialize;

pub(crate) use self::key_watcher::KeyWatcher;
use crate::common::de::{Pass, Reader};
use crate::common::sort::sort_by_key;
use crate::error::Result;
use crate::notice::{Notice, NoticeKind, Notices, Report};

/// What a format's `from_str_checked` read: the value, and what may be wrong with its text.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// #[derive(serde::Deserialize)]
/// struct Server {
///     #[serde(default)]
///     tls: bool,
/// }
///
/// let checked = notations::rod::from_str_checked::<Server>("{tsl: true}")?;
/// assert!(!checked.value.tls);
/// assert_eq!(
///     checked.warnings[0].to_string(),
///     "the key `tsl` is ignored: did you mean `tls`? (line 1, column 2)"
/// );
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked<T> {
    /// The same value that `from_str` gives.
    pub value: T,
    /// The warnings, in the order of the text. At most 100 that are alike are listed, and one more entry
    /// says how many were left out.
    pub warnings: Vec<Notice>,
}

/// A format's `ReadOptions`.
pub trait ReadWith {
    fn parser<'de>(&self, text: &'de str) -> impl Reader<'de>;
    fn report(&self, text: &str) -> Report;
}

/// A text that can be read several times. It keeps the warnings of the last reading.
pub(crate) struct Watched<'a, 'de, O> {
    pub options: &'a O,
    pub text: &'de str,
    ignored: Notices,
}

impl<'a, 'de, O: ReadWith> Watched<'a, 'de, O> {
    pub fn new(options: &'a O, text: &'de str) -> Self {
        Self { options, text, ignored: Notices::default() }
    }

    pub fn read<P: Pass<'de>>(&mut self, pass: &mut P) -> Result<P::Output> {
        self.ignored = Notices::default();
        pass.run(KeyWatcher::new(self.options.parser(self.text), &mut self.ignored))
    }

    /// Gives `value` with the warnings about ignored keys and those of `validate`, in the order of the text.
    pub fn finish<T>(self, value: T) -> Checked<T> {
        let mut warnings = self.ignored.finish(self.text);
        // A final newline is not worth a warning, because every editor adds one.
        let others = self.options.report(self.text).warnings.into_iter();
        warnings.extend(others.filter(|notice| notice.kind() != NoticeKind::TrailingNewline));
        sort_by_key(&mut warnings, |warning| warning.span().start);
        Checked { value, warnings }
    }
}

pub(crate) fn read<'de, T: Deserialize<'de>>(
    options: &impl ReadWith,
    text: &'de str,
) -> Result<Checked<T>> {
    let mut watched = Watched::new(options, text);
    let value = watched.read(&mut PhantomData)?;
    Ok(watched.finish(value))
}
