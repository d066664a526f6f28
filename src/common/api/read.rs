//! The macro that defines a format's public reading API: `from_str` and its relatives, the methods that
//! every `ReadOptions` has, and `Deserializer`.

/// The reading half of [`format_api`](super::format_api).
macro_rules! read_api {
    ($module:literal, $name:literal, $reader:ident) => {
        #[doc = concat!("Reads a ", $name, " document with the default options.")]
        ///
        /// Strings that need no unescaping can be borrowed from `text`.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let text = format::to_string(&["north", "south"])?;
        /// let gates: Vec<&str> = format::from_str(&text)?;
        /// assert_eq!(gates, ["north", "south"]);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// The error says where in `text` the fault is. Its kind is:
        ///
        /// - [`ErrorKind::Syntax`], or a more exact kind such as [`ErrorKind::UnterminatedString`], if
        ///   the text breaks the format's grammar.
        /// - [`ErrorKind::Data`] if the text is well formed but does not fit `T`, as when a field is
        ///   missing.
        /// - [`ErrorKind::OutOfRange`] if a number does not fit its type.
        /// - [`ErrorKind::DuplicateKey`] if an object has a key twice and the format forbids that, or if
        ///   a struct gets one field under two of its names.
        /// - [`ErrorKind::DepthLimit`] if values are nested more than 128 deep.
        /// - [`ErrorKind::SizeLimit`] if a HELML document is longer than 4 GiB, or if the rows of TOON
        ///   tables would repeat their keys far beyond the size of the text.
        /// - [`ErrorKind::Unsupported`] if `T` holds a `serde_json` `RawValue`, or the text uses a part
        ///   of the format that this crate does not read.
        pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T> {
            ReadOptions::new().from_str(text)
        }

        /// Like [`from_str`], with a warning for each key that `T` ignores and for each likely
        /// mistake that [`validate`] finds. Use it for a file that a person has written.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// #[derive(serde::Deserialize)]
        /// struct Server {
        ///     tls: Option<bool>,
        /// }
        ///
        /// let text = format::to_string(&std::collections::BTreeMap::from([("tsl", true)]))?;
        /// let checked = format::from_str_checked::<Server>(&text)?;
        /// assert_eq!(checked.warnings[0].message(), "the key `tsl` is ignored: did you mean `tls`?");
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// The same as those of [`from_str`].
        pub fn from_str_checked<'de, T: serde::Deserialize<'de>>(
            text: &'de str,
        ) -> Result<$crate::Checked<T>> {
            ReadOptions::new().from_str_checked(text)
        }

        /// Like [`from_str`], from UTF-8 bytes.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let bytes = format::to_vec(&[1, 4, 9])?;
        /// let squares: Vec<u32> = format::from_slice(&bytes)?;
        /// assert_eq!(squares, [1, 4, 9]);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// [`ErrorKind::Encoding`] if `bytes` is not UTF-8, and otherwise those of [`from_str`].
        pub fn from_slice<'de, T: serde::Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
            ReadOptions::new().from_slice(bytes)
        }

        /// Reads `reader` to its end, and then reads those bytes like [`from_slice`]. There is no need to
        /// wrap the reader in a `BufReader`.
        ///
        /// Needs the feature `std`.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let file = std::io::Cursor::new(format::to_vec(&[1, 4, 9])?);
        /// let squares: Vec<u32> = format::from_reader(file)?;
        /// assert_eq!(squares, [1, 4, 9]);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// [`ErrorKind::Io`] if `reader` fails, [`ErrorKind::SizeLimit`] if it yields more than 1 GiB,
        /// and otherwise those of [`from_slice`].
        #[cfg(feature = "std")]
        pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(
            reader: R,
        ) -> Result<T> {
            ReadOptions::new().from_reader(reader)
        }

        // The `from_*` methods take `&self`, because they are named after the free functions.
        #[allow(clippy::wrong_self_convention)]
        impl ReadOptions {
            /// The default options.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets how many arrays and objects may be open at once. The default is 128.
            /// Reading recurses, so a far higher limit needs a larger stack.
            ///
            /// ```
            #[doc = concat!("use notations::", $module, " as format;")]
            ///
            /// let text = format::to_string(&[[1, 2], [3, 4]])?;
            /// let flat = format::ReadOptions::new().max_depth(1);
            /// let error = flat.from_str::<Vec<Vec<u32>>>(&text).unwrap_err();
            /// assert_eq!(error.kind(), format::ErrorKind::DepthLimit);
            /// # Ok::<(), notations::Error>(())
            /// ```
            #[must_use]
            pub fn max_depth(mut self, max_depth: usize) -> Self {
                self.max_depth = max_depth;
                self
            }

            /// Sets the most bytes that `from_reader` accepts. The default is 1 GiB. The limit does not
            /// apply to a string or slice, which is in memory already.
            #[must_use]
            pub fn max_bytes(mut self, max_bytes: usize) -> Self {
                self.max_bytes = max_bytes;
                self
            }

            /// Like the function [`from_str`], with these options.
            ///
            /// # Errors
            ///
            /// Those of the function [`from_str`], with the limits of these options, and
            /// [`ErrorKind::InvalidOption`] if the options are invalid.
            pub fn from_str<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Result<T> {
                $crate::common::de::Reader::read_whole(self.reader(text))
            }

            /// Like the function [`from_str_checked`], with these options.
            ///
            /// # Errors
            ///
            /// The same as those of [`ReadOptions::from_str`].
            pub fn from_str_checked<'de, T: serde::Deserialize<'de>>(
                &self,
                text: &'de str,
            ) -> Result<$crate::Checked<T>> {
                $crate::checked::read(self, text)
            }

            /// Like the function [`from_slice`], with these options.
            ///
            /// # Errors
            ///
            /// [`ErrorKind::Encoding`] if `bytes` is not UTF-8, and otherwise those of
            /// [`ReadOptions::from_str`].
            pub fn from_slice<'de, T: serde::Deserialize<'de>>(
                &self,
                bytes: &'de [u8],
            ) -> Result<T> {
                self.from_str($crate::common::input::utf8(bytes)?)
            }

            /// Like the function [`from_reader`], with these options.
            ///
            /// Needs the feature `std`.
            ///
            /// # Errors
            ///
            /// [`ErrorKind::Io`] if `reader` fails, [`ErrorKind::SizeLimit`] if it yields more than
            /// [`max_bytes`](Self::max_bytes), and otherwise those of [`ReadOptions::from_slice`].
            #[cfg(feature = "std")]
            pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(
                &self,
                reader: R,
            ) -> Result<T> {
                self.from_slice(&$crate::common::input::read_to_end(reader, self.max_bytes)?)
            }

            /// A [`Deserializer`] with these options.
            pub fn deserializer<'de>(&self, text: &'de str) -> Deserializer<'de> {
                Deserializer($crate::common::de::Root::new(self.reader(text)))
            }
        }

        impl $crate::checked::ReadWith for ReadOptions {
            fn parser<'de>(&self, text: &'de str) -> impl $crate::common::de::Reader<'de> {
                self.reader(text)
            }

            fn report(&self, text: &str) -> $crate::Report {
                self.validate(text)
            }
        }

        #[doc = concat!("A serde deserializer that reads ", $name, ".")]
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        /// use serde::Deserialize;
        ///
        /// let text = format::to_string(&[1, 4, 9])?;
        /// let mut deserializer = format::Deserializer::from_str(&text);
        /// assert_eq!(Vec::<u8>::deserialize(&mut deserializer)?, [1, 4, 9]);
        /// deserializer.end()?;
        /// # Ok::<(), notations::Error>(())
        /// ```
        pub struct Deserializer<'de>($crate::common::de::Root<$reader<'de>>);

        impl<'de> Deserializer<'de> {
            /// A deserializer with the default options. For others, use [`ReadOptions::deserializer`].
            // This cannot be `FromStr`, whose result may not borrow from the text.
            #[allow(clippy::should_implement_trait)]
            pub fn from_str(text: &'de str) -> Self {
                ReadOptions::new().deserializer(text)
            }

            /// Like [`from_str`](Self::from_str), from UTF-8 bytes. If `bytes` is not UTF-8, the first
            /// attempt to read fails with [`ErrorKind::Encoding`].
            pub fn from_slice(bytes: &'de [u8]) -> Self {
                match $crate::common::input::utf8(bytes) {
                    Ok(text) => Self::from_str(text),
                    Err(error) => {
                        Self($crate::common::de::Root::failed(ReadOptions::new().reader(""), error))
                    }
                }
            }

            /// Checks the rest of the document. Call it after reading the root value.
            ///
            /// # Errors
            ///
            /// [`ErrorKind::TrailingContent`], or another kind of syntax error, if the rest of the text
            /// is not well formed. If the root value has not been read, it is checked too. After a read
            /// that failed, it is the error of that read.
            pub fn end(&mut self) -> Result<()> {
                self.0.finish()
            }
        }

        impl core::fmt::Debug for Deserializer<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
                f.debug_struct("Deserializer").finish_non_exhaustive()
            }
        }

        impl<'de> serde::Deserializer<'de> for &mut Deserializer<'de> {
            type Error = Error;
            $crate::common::api::forward_deserialize!();
        }
    };
}
pub(crate) use read_api;
