//! [`Format`], which chooses one of the formats at run time and calls the functions of its module.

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
/// The methods `from_str` and `to_string` read and write documents, and hide the methods of the same names
/// in `FromStr` and `ToString`. To convert the format's own name, use `"rod".parse()` and
/// `format!("{format}")`.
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

/// Defines everything that has one case for each format: `ALL`, `extension`, and the macro `call!`.
/// `call!(format.from_str(text))` calls `from_str(text)` in the module of `format`.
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
    ///
    /// Needs the feature `std`.
    ///
    /// ```
    /// # #[cfg(feature = "rod")] {
    /// use notations::Format;
    ///
    /// assert_eq!(Format::from_path("settings.ROD"), Some(Format::Rod));
    /// assert_eq!(Format::from_path("settings.ini"), None);
    /// # }
    /// ```
    #[cfg(feature = "std")]
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// Writes `value` with the default options.
    ///
    /// # Errors
    ///
    /// The same as those of `to_string` in the format's module. The usual kinds are
    /// [`Unsupported`](crate::ErrorKind::Unsupported) if the format cannot hold the value, and
    /// [`Data`](crate::ErrorKind::Data) if a `Serialize` implementation fails.
    pub fn to_string<T: Serialize + ?Sized>(self, value: &T) -> Result<String> {
        call!(self.to_string(value))
    }

    /// Writes `value` in the layout that is easiest for people to read.
    ///
    /// # Errors
    ///
    /// The same as those of [`to_string`](Self::to_string).
    pub fn to_string_pretty<T: Serialize + ?Sized>(self, value: &T) -> Result<String> {
        call!(self.to_string_pretty(value))
    }

    /// Like [`to_string`](Self::to_string), as UTF-8 bytes.
    ///
    /// # Errors
    ///
    /// The same as those of [`to_string`](Self::to_string).
    pub fn to_vec<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        call!(self.to_vec(value))
    }

    /// Like [`to_string_pretty`](Self::to_string_pretty), as UTF-8 bytes.
    ///
    /// # Errors
    ///
    /// The same as those of [`to_string`](Self::to_string).
    pub fn to_vec_pretty<T: Serialize + ?Sized>(self, value: &T) -> Result<Vec<u8>> {
        call!(self.to_vec_pretty(value))
    }

    /// Like [`to_string`](Self::to_string), into `writer`.
    ///
    /// Needs the feature `std`.
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if `writer` fails, and otherwise those of
    /// [`to_string`](Self::to_string).
    #[cfg(feature = "std")]
    pub fn to_writer<W: io::Write, T: Serialize + ?Sized>(
        self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        call!(self.to_writer(writer, value))
    }

    /// Like [`to_string_pretty`](Self::to_string_pretty), into `writer`.
    ///
    /// Needs the feature `std`.
    ///
    /// # Errors
    ///
    /// The same as those of [`to_writer`](Self::to_writer).
    #[cfg(feature = "std")]
    pub fn to_writer_pretty<W: io::Write, T: Serialize + ?Sized>(
        self,
        writer: W,
        value: &T,
    ) -> Result<()> {
        call!(self.to_writer_pretty(writer, value))
    }

    /// Finds a document's errors, and warns of text that is legal but probably a mistake.
    pub fn validate(self, text: &str) -> Report {
        call!(self.validate(text))
    }

    /// Reads a document with the default options.
    ///
    /// # Errors
    ///
    /// The same as those of `from_str` in the format's module. The usual kinds are
    /// [`Syntax`](crate::ErrorKind::Syntax) or a more exact one if the text breaks the grammar, and
    /// [`Data`](crate::ErrorKind::Data) if it does not fit `T`.
    pub fn from_str<'de, T: Deserialize<'de>>(self, text: &'de str) -> Result<T> {
        call!(self.from_str(text))
    }

    /// Like [`from_str`](Self::from_str), with a warning for each key that `T` ignores and for each
    /// likely mistake that [`validate`](Self::validate) finds.
    ///
    /// # Errors
    ///
    /// The same as those of [`from_str`](Self::from_str).
    pub fn from_str_checked<'de, T: Deserialize<'de>>(self, text: &'de str) -> Result<Checked<T>> {
        call!(self.from_str_checked(text))
    }

    /// Like [`from_str`](Self::from_str), from UTF-8 bytes.
    ///
    /// # Errors
    ///
    /// [`Encoding`](crate::ErrorKind::Encoding) if `bytes` is not UTF-8, and otherwise those of
    /// [`from_str`](Self::from_str).
    pub fn from_slice<'de, T: Deserialize<'de>>(self, bytes: &'de [u8]) -> Result<T> {
        call!(self.from_slice(bytes))
    }

    /// Like [`from_slice`](Self::from_slice), from all that `reader` yields.
    ///
    /// Needs the feature `std`.
    ///
    /// # Errors
    ///
    /// [`Io`](crate::ErrorKind::Io) if `reader` fails, [`SizeLimit`](crate::ErrorKind::SizeLimit) if it
    /// yields more than 1 GiB, and otherwise those of [`from_slice`](Self::from_slice).
    #[cfg(feature = "std")]
    pub fn from_reader<R: io::Read, T: serde::de::DeserializeOwned>(self, reader: R) -> Result<T> {
        call!(self.from_reader(reader))
    }
}

/// Parses a format's name, such as `toon`, in any letter case. Any other text, and the name of a format
/// whose feature is off, fails with [`UnknownFormat`](crate::ErrorKind::UnknownFormat).
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let format = Self::ALL.iter().find(|format| format.extension().eq_ignore_ascii_case(name));
        format.copied().ok_or_else(|| {
            let known =
                Self::ALL.iter().map(|format| format.extension()).collect::<Vec<_>>().join(", ");
            error!(UnknownFormat, "unknown format {:?}, expected one of {known}", Excerpt(name))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.extension())
    }
}
