//! The grammar of ROML's lines and tokens, shared by the reader, the writer and the validator.
//!
//! In these files "the reference" is ROML's reference implementation, in JavaScript, and "the guide" is
//! its format guide. A "sign" is the punctuation of a style, such as each `//` in `//host//localhost`.

pub mod authorship;
pub mod fast;
pub mod line;
pub mod prime;
pub mod quoting;
pub mod style;
pub mod token;

pub const HEADER: &str = "~ROML~";

/// The key of the entry that wraps an array at the root.
pub const ITEMS_KEY: &str = "__roml_items__";
/// The key of the entry that wraps a scalar at the root.
pub const VALUE_KEY: &str = "__roml_value__";

pub const NULL: &str = "__NULL__";
pub const EMPTY: &str = "__EMPTY__";
pub const UNDEFINED: &str = "__UNDEFINED__";

/// What a `# ~META~` line says.
#[derive(Clone, Copy, PartialEq)]
pub enum Tag {
    RootArray,
    RootPrimitive,
    Primes,
}

impl Tag {
    pub const MARK: &str = "~META~";

    pub fn name(self) -> &'static str {
        match self {
            Self::RootArray => "ROOT_ARRAY",
            Self::RootPrimitive => "ROOT_PRIMITIVE",
            Self::Primes => "SIEVE_OF_ERATOSTHENES_INVOKED",
        }
    }

    /// The tag in a line such as `# ~META~ ROOT_ARRAY`, or `None` for any other line.
    pub fn in_comment(comment: &str) -> Option<Self> {
        let name = comment.strip_prefix('#')?.trim().strip_prefix(Self::MARK)?.trim();
        [Self::RootArray, Self::RootPrimitive, Self::Primes]
            .into_iter()
            .find(|tag| tag.name() == name)
    }
}
