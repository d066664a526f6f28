//! The options for writing HELML (its layout) and for reading it (layers, and a handler for custom
//! values).

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use crate::Scalar;
use crate::common::limits::{DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH};

/// How lines are arranged. All layouts read the same way.
///
/// ```
/// use notations::helml::{Layout, WriteOptions};
///
/// let write = |layout| WriteOptions::new().layout(layout).to_string(&[["a"]]);
/// assert_eq!(write(Layout::Lines)?, "--\n:--: a");
/// assert_eq!(write(Layout::Indented)?, "--\n  :--: a");
/// assert_eq!(write(Layout::OneLine)?, "--~:--: a");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// One entry a line, without indentation.
    #[default]
    Lines,
    /// Two spaces a level, and text of several lines between backticks. The `_pretty` functions
    /// write this.
    Indented,
    /// Entries joined by `~`.
    OneLine,
}

/// How to write HELML.
///
/// ```
/// use notations::helml::{Layout, WriteOptions};
///
/// let text = WriteOptions::new().layout(Layout::OneLine).to_string(&("a", true))?;
/// assert_eq!(text, "--: a~--:  T");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub(super) layout: Layout,
    pub(super) max_depth: usize,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { layout: Layout::default(), max_depth: DEFAULT_MAX_DEPTH }
    }
}

impl WriteOptions {
    /// Sets how lines are arranged.
    #[must_use]
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    pub(super) fn for_pretty() -> Self {
        Self::default().layout(Layout::Indented)
    }
}

type Handle = dyn Fn(&str) -> Option<Scalar> + Send + Sync;

/// The function given to [`ReadOptions::value_handler`], wrapped so that the options can derive
/// `Debug`.
#[derive(Clone)]
pub(super) struct Handler(pub Arc<Handle>);

impl fmt::Debug for Handler {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Handler").finish_non_exhaustive()
    }
}

/// How to read HELML.
///
/// ```
/// use notations::helml::ReadOptions;
/// use std::collections::BTreeMap;
///
/// let text = "title: Start\n-+:de\ntitle: Los";
/// let labels: BTreeMap<&str, &str> = ReadOptions::new().layers(["de"]).from_str(text)?;
/// assert_eq!(labels["title"], "Los");
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) layers: Vec<String>,
    pub(super) handler: Option<Handler>,
    pub(super) max_depth: usize,
    pub(super) max_bytes: usize,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            layers: Vec::new(),
            handler: None,
            max_depth: DEFAULT_MAX_DEPTH,
            max_bytes: DEFAULT_MAX_BYTES,
        }
    }
}

impl ReadOptions {
    /// Sets the layers to read in addition to layer `0`, which is always read. If a key has values in
    /// several of these layers, the last one in the document wins.
    #[must_use]
    pub fn layers(self, layers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { layers: layers.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets a function that reads custom values. It is called for a token after two spaces that is
    /// neither a number nor one of `T F N U NAN INF NIF`. If it returns `None`, the token is a string.
    ///
    /// ```
    /// use notations::{Scalar, helml::ReadOptions};
    ///
    /// let hex = ReadOptions::new().value_handler(|token| {
    ///     i128::from_str_radix(token.strip_prefix("0x")?, 16).ok().map(Scalar::Int)
    /// });
    /// assert_eq!(hex.from_str::<Vec<u8>>("--:  0xff")?, [255]);
    /// # Ok::<(), notations::Error>(())
    /// ```
    #[must_use]
    pub fn value_handler(
        self,
        handle: impl Fn(&str) -> Option<Scalar> + Send + Sync + 'static,
    ) -> Self {
        Self { handler: Some(Handler(Arc::new(handle))), ..self }
    }
}
