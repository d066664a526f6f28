//! Macros that write out the long lists of methods and associated types in serde's traits.

/// Sets all seven compound types of a `Serializer`, such as `SerializeSeq`, to `$compound`.
macro_rules! compound_types {
    ($compound:ty) => {
        type SerializeSeq = $compound;
        type SerializeTuple = $compound;
        type SerializeTupleStruct = $compound;
        type SerializeTupleVariant = $compound;
        type SerializeMap = $compound;
        type SerializeStruct = $compound;
        type SerializeStructVariant = $compound;
    };
}
pub(crate) use compound_types;

/// Defines methods of a `Deserializer` as calls to another of its methods.
///
/// `deserialize_seq: deserialize_tuple(usize);` defines a `deserialize_tuple` that ignores its `usize`
/// and calls `deserialize_seq`.
macro_rules! same_as {
    ($($target:ident: $($method:ident $(($($unused:ty),*))?)+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($(_: $unused,)*)? visitor: V) -> Result<V::Value> {
            self.$target(visitor)
        }
    )+)+};
}
pub(crate) use same_as;

/// Defines every method of a `Serializer` as a call to the same method of `self.encoder()?`.
macro_rules! forward_serialize {
    () => {
        $crate::common::api::forward_serialize! { () =>
            serialize_bool(value: bool)
            serialize_i8(value: i8) serialize_i16(value: i16) serialize_i32(value: i32)
            serialize_i64(value: i64) serialize_i128(value: i128)
            serialize_u8(value: u8) serialize_u16(value: u16) serialize_u32(value: u32)
            serialize_u64(value: u64) serialize_u128(value: u128)
            serialize_f32(value: f32) serialize_f64(value: f64)
            serialize_char(value: char) serialize_str(value: &str) serialize_bytes(value: &[u8])
            serialize_none() serialize_some<T>(value: &T)
            serialize_unit() serialize_unit_struct(name: &'static str)
            serialize_unit_variant(name: &'static str, index: u32, variant: &'static str)
            serialize_newtype_struct<T>(name: &'static str, value: &T)
            serialize_newtype_variant<T>(name: &'static str, index: u32, variant: &'static str, value: &T)
        }
        $crate::common::api::forward_serialize! { Self::SerializeSeq =>
            serialize_seq(len: Option<usize>) serialize_map(len: Option<usize>)
            serialize_tuple(len: usize)
            serialize_tuple_struct(name: &'static str, len: usize)
            serialize_struct(name: &'static str, len: usize)
            serialize_tuple_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
            serialize_struct_variant(name: &'static str, index: u32, variant: &'static str, len: usize)
        }
    };
    ($ok:ty => $($method:ident $(<$value:ident>)? ($($name:ident: $type:ty),*))+) => {$(
        fn $method $(<$value: serde::Serialize + ?Sized>)? (self, $($name: $type),*) -> Result<$ok> {
            self.encoder()?.$method($($name),*)
        }
    )+};
}
pub(crate) use forward_serialize;

/// Defines every method of a `Deserializer` as a read of the [`Root`](crate::common::de::Root) in
/// `self.0`.
macro_rules! forward_deserialize {
    () => {
        $crate::common::api::forward_deserialize! {
            deserialize_any() deserialize_ignored_any() deserialize_bool()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_f32() deserialize_f64()
            deserialize_char() deserialize_str() deserialize_string() deserialize_identifier()
            deserialize_bytes() deserialize_byte_buf()
            deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
            deserialize_unit_struct(name: &'static str)
            deserialize_newtype_struct(name: &'static str)
            deserialize_tuple(len: usize)
            deserialize_tuple_struct(name: &'static str, len: usize)
            deserialize_struct(name: &'static str, fields: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
    ($($method:ident($($name:ident: $type:ty),*))+) => {$(
        fn $method<V: serde::de::Visitor<'de>>(self, $($name: $type,)* visitor: V) -> Result<V::Value> {
            self.0.read(|decoder| decoder.$method($($name,)* visitor))
        }
    )+};
}
pub(crate) use forward_deserialize;
