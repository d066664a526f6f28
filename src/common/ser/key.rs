//! Turns a map key of any scalar type into text and a [`KeyKind`]: `80_u16` gives `"80"` and `Int`. A key
//! that is a container is an error.

use alloc::string::String;

use serde::ser::{Impossible, Serialize, Serializer};

use crate::common::details::{self, Revealed};
use crate::common::key::KeyKind;
use crate::common::number::Float;
use crate::common::output::push_hex;
use crate::error::{Error, Result, error};

/// A serde `Serializer` that passes a scalar's text and kind to the function `F`.
pub struct KeyEncoder<F>(F);

impl<T, F: FnOnce(&str, KeyKind) -> Result<T>> KeyEncoder<F> {
    #[inline]
    pub fn new(receive: F) -> Self {
        Self(receive)
    }

    fn float(self, value: impl Float) -> Result<T> {
        let mut buffer = ryu::Buffer::new();
        let text = if value.into().is_nan() { "nan" } else { buffer.format(value) };
        // Write `1e+21` for `1e21`, as in JSON's keys.
        match text.split_once('e').filter(|(_, exponent)| !exponent.starts_with('-')) {
            Some((mantissa, exponent)) => {
                self.0(&[mantissa, "e+", exponent].concat(), KeyKind::Float)
            }
            None => self.0(text, KeyKind::Float),
        }
    }
}

#[cold]
pub fn unsupported(what: &str) -> Error {
    error!(Unsupported, "a map key cannot be {what}")
        .with_hint("a key must be a string, number, bool, char or unit variant")
}

/// Returns a function that appends the digits of a [`details::NUMERAL`] to `digits`.
///
/// It is not generic, so its closure has a single type. A closure inside `serialize_newtype_struct` would
/// make the compiler instantiate key encoders inside key encoders without end.
fn collect_into(digits: &mut String) -> impl FnOnce(&str, KeyKind) -> Result<Revealed> {
    |text, _| {
        digits.push_str(text);
        Ok(Revealed)
    }
}

macro_rules! integers {
    ($($method:ident($integer:ty))*) => {$(
        fn $method(self, value: $integer) -> Result<T> {
            self.0(itoa::Buffer::new().format(value), KeyKind::Int)
        }
    )*};
}

macro_rules! refuse {
    ($($method:ident($($parameter:ty),*) => $what:literal;)*) => {$(
        fn $method(self, $(_: $parameter),*) -> Result<Impossible<T, Error>> {
            Err(unsupported($what))
        }
    )*};
}

impl<T, F: FnOnce(&str, KeyKind) -> Result<T>> Serializer for KeyEncoder<F> {
    type Ok = T;
    type Error = Error;
    crate::common::api::compound_types!(Impossible<T, Error>);

    integers! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64) serialize_i128(i128)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64) serialize_u128(u128)
    }

    refuse! {
        serialize_seq(Option<usize>) => "a sequence";
        serialize_tuple(usize) => "a tuple";
        serialize_tuple_struct(&'static str, usize) => "a tuple struct";
        serialize_tuple_variant(&'static str, u32, &'static str, usize) => "a tuple variant";
        serialize_map(Option<usize>) => "a map";
        serialize_struct(&'static str, usize) => "a struct";
        serialize_struct_variant(&'static str, u32, &'static str, usize) => "a struct variant";
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<T> {
        self.0(value, KeyKind::Text)
    }

    fn serialize_char(self, value: char) -> Result<T> {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    fn serialize_bool(self, value: bool) -> Result<T> {
        self.0(if value { "true" } else { "false" }, KeyKind::Bool)
    }

    fn serialize_f32(self, value: f32) -> Result<T> {
        self.float(value)
    }

    fn serialize_f64(self, value: f64) -> Result<T> {
        self.float(value)
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<T> {
        let mut hex = String::new();
        value.iter().for_each(|&byte| push_hex(&mut hex, byte));
        self.0(&hex, KeyKind::Bytes)
    }

    fn serialize_unit(self) -> Result<T> {
        self.0("null", KeyKind::Null)
    }

    fn serialize_none(self) -> Result<T> {
        self.serialize_unit()
    }

    fn serialize_some<V: Serialize + ?Sized>(self, value: &V) -> Result<T> {
        value.serialize(self)
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<T> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Result<T> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<V: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &V,
    ) -> Result<T> {
        match name {
            details::NUMERAL => {
                let mut digits = String::new();
                value.serialize(KeyEncoder(collect_into(&mut digits)))?;
                self.0(&digits, if digits.contains('.') { KeyKind::Float } else { KeyKind::Int })
            }
            details::ANNOTATED => Err(unsupported("annotated")),
            _ => value.serialize(self),
        }
    }

    fn serialize_newtype_variant<V: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        _: &'static str,
        _: &V,
    ) -> Result<T> {
        Err(unsupported("a newtype variant"))
    }
}
