//! Follows the layer lines of a document, and tells whether the values at the current line are read.
//!
//! After the line `-+:de`, values belong to the layer `de`. They are read only if the options name that
//! layer.

use alloc::string::{String, ToString};

#[derive(Clone, Copy)]
struct Layer {
    /// The layer's name, if that is a number.
    number: Option<u64>,
    is_read: bool,
}

/// Layer `0`, which is always read.
const BASE: Layer = Layer { number: Some(0), is_read: true };

pub struct Layers<'a> {
    /// The names of the layers that the options ask for.
    wanted: &'a [String],
    current: Layer,
    /// The layer that becomes current whenever the nesting level changes.
    default: Layer,
}

impl<'a> Layers<'a> {
    pub fn new(wanted: &'a [String]) -> Self {
        Self { wanted, current: BASE, default: BASE }
    }

    #[inline]
    pub fn is_read(&self) -> bool {
        self.current.is_read
    }

    /// Goes back to the default layer. The builder calls this when the nesting level changes.
    #[inline]
    pub fn reset(&mut self) {
        self.current = self.default;
    }

    /// Applies a `-+` line. `-+:de` switches to the layer `de`, and `-+:` to the default layer. A bare
    /// `-+` switches to the next number, or to the default layer if the current name is not a number.
    pub fn switch(&mut self, name: Option<&str>) {
        self.current = match (name, self.current.number) {
            (None, Some(number)) => self.named(&number.saturating_add(1).to_string()),
            (None | Some(""), _) => self.default,
            (Some(name), _) => self.named(name),
        };
    }

    /// Applies a `-++` line. `-++:de` makes `de` both the default and the current layer. With no name,
    /// the line does that for layer `0`.
    pub fn switch_default(&mut self, name: Option<&str>) {
        self.default = name.filter(|name| !name.is_empty()).map_or(BASE, |name| self.named(name));
        self.reset();
    }

    fn named(&self, name: &str) -> Layer {
        let is_read = name == "0" || self.wanted.iter().any(|wanted| wanted == name);
        Layer { number: name.parse().ok(), is_read }
    }
}
