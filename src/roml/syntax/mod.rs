//! The grammar of ROML's lines and tokens.

pub mod habits;
pub mod line;
pub mod prime;
pub mod quick;
pub mod quoting;
pub mod style;
pub mod token;

pub const HEADER: &str = "~ROML~";

/// The keys that wrap a root that is no object.
pub const ITEMS_KEY: &str = "__roml_items__";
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

    pub fn in_comment(comment: &str) -> Option<Self> {
        let name = comment.strip_prefix('#')?.trim().strip_prefix(Self::MARK)?.trim();
        [Self::RootArray, Self::RootPrimitive, Self::Primes]
            .into_iter()
            .find(|tag| tag.name() == name)
    }
}
