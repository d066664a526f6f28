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
        pub fn to_string<T: serde::Serialize + ?Sized>(value: &T) -> Result<alloc::string::String> {
            WriteOptions::new().to_string(value)
        }

        /// Like [`to_string`], in the layout that is easiest for people to read.
        pub fn to_string_pretty<T: serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::string::String> {
            WriteOptions::for_pretty().to_string(value)
        }

        /// Like [`to_string`], as UTF-8 bytes.
        pub fn to_vec<T: serde::Serialize + ?Sized>(value: &T) -> Result<alloc::vec::Vec<u8>> {
            WriteOptions::new().to_vec(value)
        }

        /// Like [`to_string_pretty`], as UTF-8 bytes.
        pub fn to_vec_pretty<T: serde::Serialize + ?Sized>(
            value: &T,
        ) -> Result<alloc::vec::Vec<u8>> {
            WriteOptions::for_pretty().to_vec(value)
        }

        /// Like [`to_string`], into `writer`. Nothing is written until the text is complete, so
        /// the writer needs no buffer.
        #[cfg(feature = "std")]
        pub fn to_writer<W: std::io::Write, T: serde::Serialize + ?Sized>(
            writer: W,
            value: &T,
        ) -> Result<()> {
            WriteOptions::new().to_writer(writer, value)
        }

        /// Like [`to_string_pretty`], into `writer`.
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
            #[must_use]
            pub fn max_depth(mut self, max_depth: usize) -> Self {
                self.max_depth = max_depth;
                self
            }

            /// Like the function [`to_string`], with these options.
            pub fn to_string<T: serde::Serialize + ?Sized>(
                &self,
                value: &T,
            ) -> Result<alloc::string::String> {
                // `?` would copy the document, which takes as long as writing a few fields.
                match self.document() {
                    Ok(ref mut document) => {
                        document.write(value)?;
                        $crate::common::ser::Emit::finish(&mut document.writer)
                    }
                    Err(error) => Err(error),
                }
            }

            /// Like the function [`to_vec`], with these options.
            pub fn to_vec<T: serde::Serialize + ?Sized>(
                &self,
                value: &T,
            ) -> Result<alloc::vec::Vec<u8>> {
                self.to_string(value).map(alloc::string::String::into_bytes)
            }

            /// Like the function [`to_writer`], with these options.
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

            #[inline(never)]
            fn document(&self) -> Result<$crate::common::ser::Document<$writer>> {
                Ok($crate::common::ser::Document::new(self.writer()?, self.max_depth))
            }
        }

        #[doc = concat!("A serde serializer that writes ", $name, ".")]
        ///
        /// `W` is any `std::io::Write`, or without `std` a `Vec<u8>`. It gets the whole text at
        /// once, when the root value is complete. A second root value is an error.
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
        pub struct Serializer<W> {
            destination: $crate::common::ser::Destination<W>,
            options: WriteOptions,
            document: Option<$crate::common::ser::Document<$writer>>,
        }

        impl<W> Serializer<W> {
            /// A serializer with the default options. [`WriteOptions::serializer`] takes others.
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
