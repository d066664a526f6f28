use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;
#[cfg(feature = "std")]
use std::{io, path::Path};

use serde::{Deserialize, Serialize};

use crate::error::{Error, Excerpt, Result, error};
use crate::{Checked, Report};

/// One of the formats as a run-time value. Each method is the function of the same name in that
/// format's module.
///
/// Those names hide the traits' `from_str` and `to_string`, so go from and to a format's own name
/// with `parse` and `format!`.
///
/// ```
/// # #[cfg(feature = "rod")] {
/// use notations::Format;
///
/// let format: Format = "rod".parse()?;
/// assert_eq!(format.to_string(&[1, 2])?, "[1, 2]");
/// assert_eq!(format.from_str::<Vec<u8>>("[3]")?, [3]);
/// assert_eq!(format!("settings.{format}"), "settings.rod");
/// # }
/// # Ok::<(), notations::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The [`toon`](crate::toon) module.
    #[cfg(feature = "toon")]
    Toon,
    /// The [`rod`](crate::rod) module.
    #[cfg(feature = "rod")]
    Rod,
    /// The [`helml`](crate::helml) module.
    #[cfg(feature = "helml")]
    Helml,
    /// The [`roml`](crate::roml) module.
    #[cfg(feature = "roml")]
    Roml,
}

/// Defines everything that has one case for each format.
macro_rules! dispatch {
    ($($variant:ident => $module:ident $name:literal,)+) => {
        impl Format {
            /// Every format that the crate's features enable.
            pub const ALL: &'static [Self] = &[$(#[cfg(feature = $name)] Self::$variant,)+];

            /// The file extension without its dot, which is also the format's name.
            pub fn extension(self) -> &'static str {
                match self {
                    $(#[cfg(feature = $name)] Self::$variant => $name,)+
                }
            }
        }

        macro_rules! call {
            ($format:ident.$function:ident $arguments:tt) => {
                match $format {
                    $(#[cfg(feature = $name)] Format::$variant => crate::$module::$function $arguments,)+
                }
            };
        }
    };
}

dispatch! {
    Toon => toon "toon",
    Rod => rod "rod",
    Helml => helml "helml",
    Roml => roml "roml",
}

#[allow(clippy::wrong_self_convention, clippy::should_implement_trait)]
impl Format {
    /// The format that a path's extension names, in any letter case.
    #[cfg(feature = "std")]
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// Writes `value` with the default options.
    pub fn to_string<T: Serialize + ?Sized>(self, value: &T) -> Result<String> {
        call!(self.to_string(value))
    }

    /// Writes `value` in the layout that is easiest for people to read.
    pub fn to_string_pretty<T: Serialize + ?Sized>(self, value: &T) -> Result<String> {
        call!(self.to_string_pretty(value))
    }

    /// Like [`to_string`](Self::to_string), as UTF-8 bytes.
    pub fn to_vec<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        call!(self.to_vec(value))
    }

    /// Like [`to_string_pretty`](Self::to_string_pretty), as UTF-8 bytes.
    pub fn to_vec_pretty<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        call!(self.to_vec_pretty(value))
    }

    /// Like [`to_string`](Self::to_string), into `writer`.
    #[cfg(feature = "std")]
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        call!(self.to_writer(writer, value))
    }

    /// Like [`to_string_pretty`](Self::to_string_pretty), into `writer`.
    #[cfg(feature = "std")]
    pub fn to_writer_pretty<W: io::Write, T: Serialize + ?Sized>(
        self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        call!(self.to_writer_pretty(writer, value))
    }

    /// Finds a document's errors, and warns of what is legal but hardly meant.
    pub fn validate(self, text: &str) -> Report {
        call!(self.validate(text))
    }

    /// Reads a document with the default options.
    pub fn from_str<'de, T: Deserialize<'de>>(self, text: &'de str) -> Result<T> {
        call!(self.from_str(text))
    }

    /// Like [`from_str`](Self::from_str), with warnings of ignored keys and slips.
    pub fn from_str_checked<'de, T: Deserialize<'de>>(self, text: &'de str) -> Result<Checked<T>> {
        call!(self.from_str_checked(text))
    }

    /// Like [`from_str`](Self::from_str), from UTF-8 bytes.
    pub fn from_slice<'de, T: Deserialize<'de>>(self, bytes: &'de [u8]) -> Result<T> {
        call!(self.from_slice(bytes))
    }

    /// Like [`from_slice`](Self::from_slice), from all that `reader` yields.
    #[cfg(feature = "std")]
    pub fn from_reader<R: io::Read, T: serde::de::DeserializeOwned>(self, reader: R) -> Result<T> {
        call!(self.from_reader(reader))
    }
}

/// Takes a format's name in any letter case.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let format = Self::ALL.iter().find(|format| format.extension().eq_ignore_ascii_case(name));
        format.copied().ok_or_else(|| {
            let known =
                Vec::from_iter(Self::ALL.iter().map(|format| format.extension())).join(", ");
            error!(UnknownFormat, "unknown format {:?}, expected one of {known}", Excerpt(name))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.extension())
    }
}
