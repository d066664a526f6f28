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
        pub fn from_str<'de, T: serde::Deserialize<'de>>(text: &'de str) -> Result<T> {
            ReadOptions::new().from_str(text)
        }

        /// Like [`from_str`], with a warning for each key that `T` ignores and for each slip that
        /// [`validate`] finds. Use it for a file that a person has written.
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
        pub fn from_slice<'de, T: serde::Deserialize<'de>>(bytes: &'de [u8]) -> Result<T> {
            ReadOptions::new().from_slice(bytes)
        }

        /// Like [`from_slice`], from all that `reader` yields. The reader needs no buffer.
        #[cfg(feature = "std")]
        pub fn from_reader<R: std::io::Read, T: serde::de::DeserializeOwned>(
            reader: R,
        ) -> Result<T> {
            ReadOptions::new().from_reader(reader)
        }

        // The verbs are those of the free functions.
        #[allow(clippy::wrong_self_convention)]
        impl ReadOptions {
            /// The default options.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets how many arrays and objects may be open at once. The default is 128.
            /// Reading recurses, so a far higher limit needs a larger stack.
            #[must_use]
            pub fn max_depth(mut self, max_depth: usize) -> Self {
                self.max_depth = max_depth;
                self
            }

            /// Sets how many bytes are taken from a reader at most. The default is 1 GiB.
            #[must_use]
            pub fn max_bytes(mut self, max_bytes: usize) -> Self {
                self.max_bytes = max_bytes;
                self
            }

            /// Like the function [`from_str`], with these options.
            pub fn from_str<'de, T: serde::Deserialize<'de>>(&self, text: &'de str) -> Result<T> {
                $crate::common::de::Root::new(self.reader(text)).read_whole()
            }

            /// Like the function [`from_str_checked`], with these options.
            pub fn from_str_checked<'de, T: serde::Deserialize<'de>>(
                &self,
                text: &'de str,
            ) -> Result<$crate::Checked<T>> {
                $crate::checked::read(text, self.reader(text), || self.validate(text))
            }

            /// Like the function [`from_slice`], with these options.
            pub fn from_slice<'de, T: serde::Deserialize<'de>>(
                &self,
                bytes: &'de [u8],
            ) -> Result<T> {
                self.from_str($crate::common::input::utf8(bytes)?)
            }

            /// Like the function [`from_reader`], with these options.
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
            /// A deserializer with the default options. [`ReadOptions::deserializer`] takes others.
            // `FromStr` cannot borrow.
            #[allow(clippy::should_implement_trait)]
            pub fn from_str(text: &'de str) -> Self {
                ReadOptions::new().deserializer(text)
            }

            /// Like [`from_str`](Self::from_str). If `bytes` is not UTF-8, reading fails.
            pub fn from_slice(bytes: &'de [u8]) -> Self {
                match $crate::common::input::utf8(bytes) {
                    Ok(text) => Self::from_str(text),
                    Err(error) => {
                        Self($crate::common::de::Root::failed(ReadOptions::new().reader(""), error))
                    }
                }
            }

            /// Checks the rest of the document. Call it after reading the root value.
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
