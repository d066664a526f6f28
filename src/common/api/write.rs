//! The macro that defines a format's public writing API: `to_string` and its relatives, the methods that
//! every `WriteOptions` has, and `Serializer`.

/// The writing half of [`format_api`](super::format_api).
macro_rules! write_api {
    ($module:literal, $name:literal, $writer:ty) => {
        #[doc = concat!("Writes `value` as ", $name, " with the default options.")]
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let text = format::to_string(&[("Ada", 36), ("Grace", 45)])?;
        /// let people: Vec<(String, u8)> = format::from_str(&text)?;
        /// assert_eq!(people[1], ("Grace".to_owned(), 45));
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// - [`ErrorKind::Unsupported`] if the format cannot hold the value. Examples are a map whose
        ///   keys are structs, a `serde_json` `RawValue`, and a single scalar as a HELML document.
        /// - [`ErrorKind::DuplicateKey`] if a map or struct has the same key twice.
        /// - [`ErrorKind::DepthLimit`] if values are nested more than 128 deep.
        /// - [`ErrorKind::SizeLimit`] if the rows of TOON tables would repeat their keys so often that
        ///   the reader refuses the text.
        /// - [`ErrorKind::OutOfRange`] if a number of arbitrary precision is too large to be read back.
        /// - [`ErrorKind::Data`] if a `Serialize` implementation fails, or makes its calls out of order.
        pub fn to_string<T: serde::Serialize + ?Sized>(value: &T) -> Result<alloc::string::String> {
            WriteOptions::new().to_string(value)
        }

        /// Like [`to_string`], in the layout that is easiest for people to read. For TOON and ROML that
        /// is the default layout.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let text = format::to_string_pretty(&[[1, 2], [3, 4]])?;
        /// let rows: Vec<Vec<u32>> = format::from_str(&text)?;
        /// assert_eq!(rows, [[1, 2], [3, 4]]);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// The same as those of [`to_string`].
        pub fn to_string_pretty<T: serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::string::String> {
            WriteOptions::for_pretty().to_string(value)
        }

        /// Like [`to_string`], as UTF-8 bytes.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// assert_eq!(format::to_vec(&[1, 4, 9])?, format::to_string(&[1, 4, 9])?.into_bytes());
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// The same as those of [`to_string`].
        pub fn to_vec<T: serde::Serialize + ?Sized>(value: &T) -> Result<alloc::vec::Vec<u8>> {
            WriteOptions::new().to_vec(value)
        }

        /// Like [`to_string_pretty`], as UTF-8 bytes.
        ///
        /// # Errors
        ///
        /// The same as those of [`to_string`].
        pub fn to_vec_pretty<T: serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::vec::Vec<u8>> {
            WriteOptions::for_pretty().to_vec(value)
        }

        /// Like [`to_string`], into `writer`. Nothing is written until the text is complete, so there is
        /// no need to wrap the writer in a `BufWriter`.
        ///
        /// Needs the feature `std`.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        ///
        /// let mut file = Vec::new();
        /// format::to_writer(&mut file, &[1, 4, 9])?;
        /// assert_eq!(file, format::to_vec(&[1, 4, 9])?);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// [`ErrorKind::Io`] if `writer` fails, and otherwise those of [`to_string`].
        #[cfg(feature = "std")]
        pub fn to_writer<W: std::io::Write, T: serde::Serialize + ?Sized>(
            writer: W,
            value: &T,
        ) -> Result<()> {
            WriteOptions::new().to_writer(writer, value)
        }

        /// Like [`to_string_pretty`], into `writer`.
        ///
        /// Needs the feature `std`.
        ///
        /// # Errors
        ///
        /// The same as those of [`to_writer`].
        #[cfg(feature = "std")]
        pub fn to_writer_pretty<W: std::io::Write, T: serde::Serialize + ?Sized>(
            writer: W,
            value: &T,
        ) -> Result<()> {
            WriteOptions::for_pretty().to_writer(writer, value)
        }

        impl WriteOptions {
            /// The default options.
            pub fn new() -> Self {
                Self::default()
            }

            /// Sets how many arrays and objects may be open at once. The default is 128.
            ///
            /// ```
            #[doc = concat!("use notations::", $module, " as format;")]
            ///
            /// let flat = format::WriteOptions::new().max_depth(1);
            /// let error = flat.to_string(&[[1, 2], [3, 4]]).unwrap_err();
            /// assert_eq!(error.kind(), format::ErrorKind::DepthLimit);
            /// ```
            #[must_use]
            pub fn max_depth(mut self, max_depth: usize) -> Self {
                self.max_depth = max_depth;
                self
            }

            /// Like the function [`to_string`], with these options.
            ///
            /// # Errors
            ///
            /// Those of the function [`to_string`], with the limits of these options, and
            /// [`ErrorKind::InvalidOption`] if the options are invalid or contradict each other.
            pub fn to_string<T: serde::Serialize + ?Sized>(
                &self,
                value: &T,
            ) -> Result<alloc::string::String> {
                // `?` would move the `Document` out of the `Result`. That copy takes as long as
                // writing a few fields.
                match self.document() {
                    Ok(ref mut document) => {
                        document.write(value)?;
                        $crate::common::ser::Emit::finish(&mut document.writer)
                    }
                    Err(error) => Err(error),
                }
            }

            /// Like the function [`to_vec`], with these options.
            ///
            /// # Errors
            ///
            /// The same as those of [`WriteOptions::to_string`].
            pub fn to_vec<T: serde::Serialize + ?Sized>(
                &self,
                value: &T,
            ) -> Result<alloc::vec::Vec<u8>> {
                self.to_string(value).map(alloc::string::String::into_bytes)
            }

            /// Like the function [`to_writer`], with these options.
            ///
            /// Needs the feature `std`.
            ///
            /// # Errors
            ///
            /// [`ErrorKind::Io`] if `writer` fails, and otherwise those of [`WriteOptions::to_string`].
            #[cfg(feature = "std")]
            pub fn to_writer<W: std::io::Write, T: serde::Serialize + ?Sized>(
                &self,
                mut writer: W,
                value: &T,
            ) -> Result<()> {
                Ok(writer.write_all(self.to_string(value)?.as_bytes())?)
            }

            /// A [`Serializer`] with these options.
            pub fn serializer<W>(&self, writer: W) -> Serializer<W> {
                let destination = $crate::common::ser::Destination::new(writer);
                Serializer { destination, options: self.clone(), document: None }
            }

            /// Checks the options and starts an empty document.
            #[inline(never)]
            fn document(&self) -> Result<$crate::common::ser::Document<$writer>> {
                Ok($crate::common::ser::Document::new(self.writer()?, self.max_depth))
            }
        }

        #[doc = concat!("A serde serializer that writes ", $name, ".")]
        ///
        /// `W` is any `std::io::Write`, or without `std` a `Vec<u8>`. It gets the whole text at
        /// once, when the root value is complete.
        ///
        /// ```
        #[doc = concat!("use notations::", $module, " as format;")]
        /// use serde::Serialize;
        ///
        /// let mut serializer = format::Serializer::new(Vec::new());
        /// [1, 4, 9].serialize(&mut serializer)?;
        /// assert_eq!(serializer.into_inner(), format::to_vec(&[1, 4, 9])?);
        /// # Ok::<(), notations::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// Serializing fails for the same reasons as [`WriteOptions::to_string`], with [`ErrorKind::Io`]
        /// if the writer fails, and with [`ErrorKind::Unsupported`] for a second root value.
        pub struct Serializer<W> {
            destination: $crate::common::ser::Destination<W>,
            options: WriteOptions,
            document: Option<$crate::common::ser::Document<$writer>>,
        }

        impl<W> Serializer<W> {
            /// A serializer with the default options. For others, use [`WriteOptions::serializer`].
            pub fn new(writer: W) -> Self {
                WriteOptions::new().serializer(writer)
            }

            /// A serializer with the layout of [`to_string_pretty`].
            pub fn pretty(writer: W) -> Self {
                WriteOptions::for_pretty().serializer(writer)
            }

            /// Gives back the writer.
            pub fn into_inner(self) -> W {
                self.destination.output
            }

            /// Starts the document, and returns the serializer for its root value.
            fn encoder(
                &mut self,
            ) -> Result<
                $crate::common::ser::Encoder<'_, $writer, &mut $crate::common::ser::Destination<W>>,
            >
            where
                W: $crate::common::output::Output,
            {
                self.destination.check_unused()?;
                let document = self.document.insert(self.options.document()?);
                Ok($crate::common::ser::Encoder::new(document, &mut self.destination))
            }
        }

        impl<W> core::fmt::Debug for Serializer<W> {
            fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
                f.debug_struct("Serializer").field("options", &self.options).finish_non_exhaustive()
            }
        }

        impl<'a, W: $crate::common::output::Output> serde::Serializer for &'a mut Serializer<W> {
            type Ok = ();
            type Error = Error;
            $crate::common::api::compound_types!(
                $crate::common::ser::Compound<
                    'a,
                    $writer,
                    &'a mut $crate::common::ser::Destination<W>,
                >
            );
            $crate::common::api::forward_serialize!();
        }
    };
}
pub(crate) use write_api;
