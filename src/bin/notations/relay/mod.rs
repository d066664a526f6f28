//! Passes values from a deserializer to a serializer, with no tree between them.
//!
//! Unlike `serde-transcode`, this keeps long numbers, counts what the target loses, and lets each
//! side's error unwind through its own library, so that both keep their path and position.
//!
//! To *relay* a value is to pass it on in this way. The *source* is the deserializer, and the *target* is
//! the serializer with its output format.

pub mod losses;
pub mod numbers;

use std::cell::{Cell, RefCell};
use std::fmt;

use notations::__private::DETAILS;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, VariantAccess, Visitor};
use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, Serializer};

use self::losses::{Loss, Losses};
use self::numbers::{JsonSpellings, LongNumber};
use crate::syntax::Syntax;

/// What one conversion shares between its values.
pub struct Context<'a> {
    pub target: Syntax,
    /// How many more arrays and objects may be opened.
    depth_left: Cell<usize>,
    /// Present if the source is JSON, whose deserializer cannot say how a number was spelled.
    pub spellings: RefCell<Option<JsonSpellings<'a>>>,
    pub losses: RefCell<Losses>,
    /// Whether a failure began in the source. If it began in the target, the source's error is useful only
    /// for its position.
    pub has_source_failed: Cell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(target: Syntax, max_depth: usize) -> Self {
        let (spellings, losses, has_source_failed) = Default::default();
        Self { target, depth_left: Cell::new(max_depth), spellings, losses, has_source_failed }
    }

    /// Runs `step` on the [`JsonSpellings`], which finds each float's original text, if the source is JSON.
    fn follow_json<T>(&self, step: impl FnOnce(&mut JsonSpellings<'a>) -> T) -> Option<T> {
        self.spellings.borrow_mut().as_mut().map(step)
    }

    /// Whether the target can hold NaN, infinity and bytes. Only ROD and HELML can.
    fn target_holds_more_than_json(&self) -> bool {
        matches!(self.target, Syntax::Rod | Syntax::Helml)
    }

    /// Counts a loss if the target cannot hold `value`: NaN, an infinity or negative zero.
    pub fn note_float(&self, value: f64) {
        self.lose_if(!value.is_finite() && !self.target_holds_more_than_json(), Loss::NonFinite);
        let drops_sign = matches!(self.target, Syntax::Toon | Syntax::Roml);
        self.lose_if(value == 0.0 && value.is_sign_negative() && drops_sign, Loss::NegativeZero);
    }

    fn lose_if(&self, is_lost: bool, loss: Loss) {
        if is_lost {
            self.losses.borrow_mut().add(loss, 1);
        }
    }

    /// Runs `relay` one array or object deeper, within the depth limit.
    fn nested<T, E: de::Error>(&self, relay: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        let depth_left = self.depth_left.get();
        let too_deep = || E::custom("nesting depth exceeds the limit that --max-depth sets");
        self.depth_left.set(depth_left.checked_sub(1).ok_or_else(too_deep)?);
        relay().inspect(|_| self.depth_left.set(depth_left))
    }
}

/// A deserializer's next value, as a value that can be serialized once.
pub struct Relay<'a, 'text, D, E> {
    source: Cell<Option<D>>,
    /// The source's error, once serializing has failed. `serialize` itself can return only the target's
    /// type of error.
    pub failure: Cell<Option<E>>,
    context: &'a Context<'text>,
}

impl<'a, 'text, 'de, D: Deserializer<'de>> Relay<'a, 'text, D, D::Error> {
    pub fn new(source: D, context: &'a Context<'text>) -> Self {
        Self { source: Cell::new(Some(source)), failure: Cell::new(None), context }
    }
}

impl<'de, D: Deserializer<'de>> Serialize for Relay<'_, '_, D, D::Error> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let source =
            self.source.take().ok_or_else(|| ser::Error::custom("a value was asked for twice"))?;
        let mut target_failure = None;
        let forward = Forward {
            serializer,
            link: Link { failure: &mut target_failure, context: self.context },
        };
        source.deserialize_newtype_struct(DETAILS, forward).map_err(|failure| {
            self.failure.set(Some(failure));
            target_failure.unwrap_or_else(|| {
                self.context.has_source_failed.set(true);
                ser::Error::custom("the source failed")
            })
        })
    }
}

/// What a visitor shares with its [`Relay`]: a place for the target's error, and the context.
struct Link<'a, 'text, E> {
    failure: &'a mut Option<E>,
    context: &'a Context<'text>,
}

impl<E> Link<'_, '_, E> {
    /// Passes on the result of a write. If that failed, this saves the target's error and returns a
    /// placeholder of the source's error type, which stops the source.
    fn check<T, D: de::Error>(&mut self, written: Result<T, E>) -> Result<T, D> {
        written.map_err(|failure| {
            *self.failure = Some(failure);
            D::custom("the target failed")
        })
    }
}

/// A visitor that writes each value that it visits to `serializer`.
struct Forward<'a, 'text, S: Serializer> {
    serializer: S,
    link: Link<'a, 'text, S::Error>,
}

impl<S: Serializer> Forward<'_, '_, S> {
    fn scalar<E: de::Error>(
        mut self,
        write: impl FnOnce(S) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, E> {
        self.link.check(write(self.serializer))
    }

    fn integer<E: de::Error>(
        self,
        write: impl FnOnce(S) -> Result<S::Ok, S::Error>,
    ) -> Result<S::Ok, E> {
        self.link.context.follow_json(JsonSpellings::skip_integer);
        self.scalar(write)
    }

    fn long_number<E: de::Error>(self, long: LongNumber) -> Result<S::Ok, E> {
        let is_json = self.link.context.target.is_json();
        self.scalar(|serializer| long.serialize(serializer, is_json))
    }
}

impl<'de, S: Serializer> DeserializeSeed<'de> for Forward<'_, '_, S> {
    type Value = S::Ok;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<S::Ok, D::Error> {
        source.deserialize_any(self)
    }
}

impl<'de, S: Serializer> Visitor<'de> for Forward<'_, '_, S> {
    type Value = S::Ok;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, plain: D) -> Result<S::Ok, D::Error> {
        plain.deserialize_any(self)
    }

    /// The library's answer to [`DETAILS`]. The variant's tag lists the value's spelling, and then its
    /// annotation if it has one.
    fn visit_enum<A: de::EnumAccess<'de>>(self, detailed: A) -> Result<S::Ok, A::Error> {
        let (details, value) = detailed.variant::<Vec<String>>()?;
        self.link.context.lose_if(details.len() > 1, Loss::Annotation);
        match details.first().and_then(|spelling| LongNumber::new(spelling)) {
            Some(long) => value.newtype_variant().and_then(|IgnoredAny| self.long_number(long)),
            None => value.newtype_variant_seed(self),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<S::Ok, E> {
        self.scalar(S::serialize_unit)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<S::Ok, E> {
        self.scalar(|serializer| serializer.serialize_bool(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<S::Ok, E> {
        self.integer(|serializer| serializer.serialize_u64(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<S::Ok, E> {
        self.integer(|serializer| serializer.serialize_i64(value))
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<S::Ok, E> {
        let context = self.link.context;
        context.note_float(value);
        let spelling = context.follow_json(JsonSpellings::take_float).flatten();
        let long = match spelling {
            Some(spelling) if context.target.is_json() => LongNumber::new(spelling),
            spelling => spelling.and_then(LongNumber::of_json),
        };
        match long {
            Some(long) => self.long_number(long),
            None => self.scalar(|serializer| serializer.serialize_f64(value)),
        }
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<S::Ok, E> {
        self.scalar(|serializer| serializer.serialize_str(value))
    }

    fn visit_bytes<E: de::Error>(self, value: &[u8]) -> Result<S::Ok, E> {
        self.link.context.lose_if(!self.link.context.target_holds_more_than_json(), Loss::Bytes);
        self.scalar(|serializer| serializer.serialize_bytes(value))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut source: A) -> Result<S::Ok, A::Error> {
        let Self { serializer, mut link } = self;
        link.context.nested(|| {
            let mut target = link.check(serializer.serialize_seq(None))?;
            while source
                .next_element_seed(Child { slot: Element(&mut target), link: &mut link })?
                .is_some()
            {}
            link.check(target.end())
        })
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut source: A) -> Result<S::Ok, A::Error> {
        let Self { serializer, mut link } = self;
        link.context.nested(|| {
            // The length is only a guess. With any length given, the library's serializers do not take a
            // key for one of `serde_json`'s private markers.
            let mut target = link.check(serializer.serialize_map(Some(1)))?;
            while source.next_key_seed(Key { target: &mut target, link: &mut link })?.is_some() {
                source.next_value_seed(Child { slot: EntryValue(&mut target), link: &mut link })?;
            }
            link.check(target.end())
        })
    }
}

/// A place for one value in the target.
trait Slot {
    type Error;
    fn fill(self, value: &impl Serialize) -> Result<(), Self::Error>;
}

struct Element<'a, S>(&'a mut S);

impl<S: SerializeSeq> Slot for Element<'_, S> {
    type Error = S::Error;

    fn fill(self, value: &impl Serialize) -> Result<(), S::Error> {
        self.0.serialize_element(value)
    }
}

struct EntryValue<'a, S>(&'a mut S);

impl<S: SerializeMap> Slot for EntryValue<'_, S> {
    type Error = S::Error;

    fn fill(self, value: &impl Serialize) -> Result<(), S::Error> {
        self.0.serialize_value(value)
    }
}

/// A seed that relays one element or entry value into its `slot`.
struct Child<'a, 'link, 'text, S: Slot> {
    slot: S,
    link: &'a mut Link<'link, 'text, S::Error>,
}

impl<'de, S: Slot> DeserializeSeed<'de> for Child<'_, '_, '_, S> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        let relay = Relay::new(source, self.link.context);
        let written = self.link.check(self.slot.fill(&relay));
        relay.failure.take().map_or(written, Err)
    }
}

/// A seed that relays one key, always as a string. ROD's keys of other types survive only from ROD to ROD,
/// which goes through `rod::Value` and not through this module.
struct Key<'a, 'link, 'text, S: SerializeMap> {
    target: &'a mut S,
    link: &'a mut Link<'link, 'text, S::Error>,
}

impl<'de, S: SerializeMap> DeserializeSeed<'de> for Key<'_, '_, '_, S> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<(), D::Error> {
        source.deserialize_str(self)
    }
}

impl<'de, S: SerializeMap> Visitor<'de> for Key<'_, '_, '_, S> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_borrowed_str<E: de::Error>(self, key: &'de str) -> Result<(), E> {
        self.link.context.follow_json(|spellings| spellings.skip_past_key(key));
        self.visit_str(key)
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        self.link.check(self.target.serialize_key(key))
    }
}
