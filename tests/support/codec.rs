//! A format with its options, so that a test is written once for all of them.

use notations::{Result, helml, rod, roml, toon};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug)]
pub enum Codec {
    Toon(toon::WriteOptions, toon::ReadOptions),
    Rod(rod::WriteOptions, rod::ReadOptions),
    Helml(helml::WriteOptions, helml::ReadOptions),
    Roml(roml::WriteOptions, roml::ReadOptions),
}

/// Runs the same code with whichever format's options the codec holds.
macro_rules! with_options {
    ($codec:expr, |$write:pat_param, $read:pat_param| $body:expr) => {
        match $codec {
            Codec::Toon($write, $read) => $body,
            Codec::Rod($write, $read) => $body,
            Codec::Helml($write, $read) => $body,
            Codec::Roml($write, $read) => $body,
        }
    };
}

impl Codec {
    pub fn toon() -> Self {
        Self::Toon(Default::default(), Default::default())
    }

    /// Each format with its default options.
    pub fn defaults() -> Vec<Self> {
        vec![
            Self::toon(),
            Self::Rod(Default::default(), Default::default()),
            Self::Helml(Default::default(), Default::default()),
            Self::Roml(Default::default(), Default::default()),
        ]
    }

    /// Each format in every version, layout and dialect.
    pub fn all() -> Vec<Self> {
        use toon::{Delimiter, Spec};

        let toon =
            |spec| (toon::WriteOptions::new().spec(spec), toon::ReadOptions::new().spec(spec));
        let [(w4, r4), (w3, r3), (w1, r1)] = [Spec::V4_4, Spec::V3_0, Spec::V1_1].map(toon);
        let mut all = Self::defaults();
        all.extend([
            Self::Toon(w4.clone().delimiter(Delimiter::Tab).indent(4), r4.clone().indent(4)),
            Self::Toon(w4.delimiter(Delimiter::Pipe).indent(1), r4.indent(1).strict(false)),
            Self::Toon(w3, r3),
            Self::Toon(w1.length_marker(true), r1),
            Self::Rod(
                rod::WriteOptions::new().pretty(true),
                rod::ReadOptions::new().last_duplicate_wins(true),
            ),
            Self::Roml(roml::WriteOptions::new().dialect(roml::Dialect::Guide), Default::default()),
        ]);
        all.extend([helml::Layout::Indented, helml::Layout::OneLine].map(|layout| {
            Self::Helml(helml::WriteOptions::new().layout(layout), Default::default())
        }));
        all
    }

    pub fn write<T: Serialize + ?Sized>(&self, value: &T) -> Result<String> {
        with_options!(self, |options, _| options.to_string(value))
    }

    pub fn read<'de, T: Deserialize<'de>>(&self, text: &'de str) -> Result<T> {
        with_options!(self, |_, options| options.from_str(text))
    }
}
