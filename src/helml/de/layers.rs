//! Which layer the values of a line belong to.

use alloc::string::{String, ToString};

#[derive(Clone, Copy)]
struct Layer {
    /// Its name, if that is a number.
    number: Option<u64>,
    is_read: bool,
}

const BASE: Layer = Layer { number: Some(0), is_read: true };

pub struct Layers<'a> {
    wanted: &'a [String],
    current: Layer,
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

    /// The nesting level has changed.
    #[inline]
    pub fn reset(&mut self) {
        self.current = self.default;
    }

    /// `-+`, with whatever follows its divider.
    pub fn switch(&mut self, name: Option<&str>) {
        self.current = match (name, self.current.number) {
            (None, Some(number)) => self.named(&number.saturating_add(1).to_string()),
            (None | Some(""), _) => self.default,
            (Some(name), _) => self.named(name),
        };
    }

    /// `-++`, with whatever follows its divider.
    pub fn switch_default(&mut self, name: Option<&str>) {
        self.default = name.filter(|name| !name.is_empty()).map_or(BASE, |name| self.named(name));
        self.reset();
    }

    fn named(&self, name: &str) -> Layer {
        let is_read = name == "0" || self.wanted.iter().any(|wanted| wanted == name);
        Layer { number: name.parse().ok(), is_read }
    }
}
