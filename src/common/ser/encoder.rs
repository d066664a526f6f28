//! [`Encoder`], the serde `Serializer` of all formats. It passes a scalar straight to the format's
//! [`Emit`], and returns a [`Compound`] for an array or object.

use core::fmt::{Display, Write};

use serde::{Serialize, Serializer};

use super::compound::{Compound, raw_json};
use super::key::KeyEncoder;
use super::{AfterValue, Document, Emit, MapKind};
use crate::common::details::{self, Revealed};
use crate::common::number::check_magnitude;
use crate::error::{Error, Result, error};

/// Writes one value into a document.
pub struct Encoder<'a, E: Emit, T> {
    document: &'a mut Document<E>,
    after_value: T,
}

impl<'a, E: Emit, T: AfterValue> Encoder<'a, E, T> {
    #[inline]
    pub fn new(document: &'a mut Document<E>, after_value: T) -> Self {
        Self { document, after_value }
    }

    #[inline]
    fn scalar(self, write: impl FnOnce(&mut E)) -> Result<()> {
        write(&mut self.document.writer);
        self.after_value.complete(&mut self.document.writer)
    }

    /// Asks a value with one of the names in [`details`] for its detail, which is its digits or its
    /// annotation, and passes that to `write`.
    fn reveal<V: Serialize + ?Sized>(
        &mut self,
        value: &V,
        write: impl FnOnce(&mut E, &str) -> Result<()>,
    ) -> Result<Revealed> {
        let writer = &mut self.document.writer;
        value.serialize(KeyEncoder::new(|detail, _| write(writer, detail).map(|()| Revealed)))
    }
}

/// Defines the methods for narrow integers as calls to those for 64 bits.
macro_rules! widen {
    ($($method:ident($narrow:ty) => $wide:ident;)*) => {$(
        #[inline]
        fn $method(self, value: $narrow) -> Result<()> {
            self.$wide(value.into())
        }
    )*};
}

impl<'a, E: Emit, T: AfterValue> Serializer for Encoder<'a, E, T> {
    type Ok = ();
    type Error = Error;
    crate::common::api::compound_types!(Compound<'a, E, T>);

    widen! {
        serialize_i8(i8) => serialize_i64;
        serialize_i16(i16) => serialize_i64;
        serialize_i32(i32) => serialize_i64;
        serialize_u8(u8) => serialize_u64;
        serialize_u16(u16) => serialize_u64;
        serialize_u32(u32) => serialize_u64;
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        self.scalar(|writer| writer.bool(value))
    }

    #[inline]
    fn serialize_u64(self, value: u64) -> Result<()> {
        self.scalar(|writer| writer.unsigned(value))
    }

    #[inline]
    fn serialize_i64(self, value: i64) -> Result<()> {
        self.scalar(|writer| match u64::try_from(value) {
            Ok(value) => writer.unsigned(value),
            Err(_) => writer.negative(value),
        })
    }

    fn serialize_u128(self, value: u128) -> Result<()> {
        self.scalar(|writer| writer.numeral(itoa::Buffer::new().format(value)))
    }

    fn serialize_i128(self, value: i128) -> Result<()> {
        self.scalar(|writer| writer.numeral(itoa::Buffer::new().format(value)))
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<()> {
        self.scalar(|writer| writer.float(value))
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        self.scalar(|writer| writer.float(value))
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<()> {
        self.scalar(|writer| writer.text(value))
    }

    fn collect_str<V: Display + ?Sized>(self, value: &V) -> Result<()> {
        let Document { writer, scratch, .. } = self.document;
        scratch.clear();
        write!(scratch, "{value}")
            .map_err(|_| error!(Data, "a `Display` implementation failed"))?;
        writer.text(scratch);
        self.after_value.complete(writer)
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        if E::HAS_BYTES {
            self.scalar(|writer| writer.bytes(value))
        } else {
            self.collect_seq(value)
        }
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        self.scalar(E::null)
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_some<V: Serialize + ?Sized>(self, value: &V) -> Result<()> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<()> {
        self.serialize_str(variant)
    }

    #[inline]
    fn serialize_newtype_struct<V: Serialize + ?Sized>(
        mut self,
        name: &'static str,
        value: &V,
    ) -> Result<()> {
        match name {
            details::NUMERAL => {
                self.reveal(value, |writer, numeral| {
                    if !E::HAS_ANY_MAGNITUDE {
                        check_magnitude(numeral)?;
                    }
                    writer.numeral(numeral);
                    Ok(())
                })?;
                return self.after_value.complete(&mut self.document.writer);
            }
            details::ANNOTATED => {
                self.reveal(value, E::annotation)?;
            }
            details::STRUCT => self.document.next_map = MapKind::Struct,
            _ => {}
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<V: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &V,
    ) -> Result<()> {
        self.document.begin_variant(variant)?;
        self.document.write(value).map_err(|error| error.in_key(variant))?;
        self.document.end_variant()?;
        self.after_value.complete(&mut self.document.writer)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Compound<'a, E, T>> {
        Compound::seq(self.document, self.after_value, len)
    }

    #[inline]
    fn serialize_tuple(self, len: usize) -> Result<Compound<'a, E, T>> {
        self.serialize_seq(Some(len)).map(Compound::of_tuple)
    }

    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Compound<'a, E, T>> {
        self.serialize_tuple(len)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        len: usize,
    ) -> Result<Compound<'a, E, T>> {
        self.document.begin_variant(variant)?;
        Ok(self.serialize_tuple(len)?.in_variant(variant))
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Compound<'a, E, T>> {
        // A transcoder sends `serde_json`'s long numbers and raw values as maps of unknown length, with a
        // reserved key. So such a map is not opened until its first key is known.
        match len {
            Some(len) => Compound::map(self.document, self.after_value, len),
            None => Ok(Compound::unopened_map(self.document, self.after_value)),
        }
    }

    #[inline]
    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a, E, T>> {
        match name {
            details::JSON_NUMBER => Ok(Compound::unopened_map(self.document, self.after_value)),
            details::JSON_RAW_VALUE => Err(raw_json()),
            _ => Compound::fields(self.document, self.after_value, name),
        }
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a, E, T>> {
        self.document.begin_variant(variant)?;
        Ok(Compound::fields(self.document, self.after_value, variant)?.in_variant(variant))
    }
}
