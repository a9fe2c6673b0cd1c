//! Stands between serde and the reader of either encoding. It passes everything on, and charges a
//! [`Budget`] for each list, text and box.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use crate::budget::Budget;
use crate::current::DecodeError;

/// The structs that a certificate holds in a `Box`.
const BOXED: [&str; 3] = ["Call", "Facts", "GeneralSequent"];

/// A list of unknown length doubles from the first of these. Beyond the second, its spare room is
/// whole pages that nothing touches.
const FIRST_CAPACITY: usize = 4;
const LONG_LIST: usize = 1 << 12;

/// The fault of a list that announces more items than the input has bytes.
pub const PAST_THE_END: &str = "a length runs past the end";

/// Reads a `T` from an input of so many `bytes`, and fails once the budget is spent.
pub fn metered<'de, T: Deserialize<'de>>(
    budget: &Budget,
    bytes: usize,
) -> impl DeserializeSeed<'de, Value = T> {
    Meter { budget, bytes }.wrap(PhantomData)
}

#[derive(Clone, Copy)]
struct Meter<'a> {
    budget: &'a Budget,
    /// The length of the input. Every item of a list takes a byte at least.
    bytes: usize,
}

impl<'a> Meter<'a> {
    fn wrap<T>(self, inner: T) -> Metered<'a, T> {
        Metered { inner, meter: self }
    }

    fn charge_block<E: Error>(self, bytes: usize) -> Result<(), E> {
        self.budget.charge_block(bytes).map_err(E::custom)
    }

    fn charge_if_boxed<T, E: Error>(self, name: &str) -> Result<(), E> {
        self.charge_block(if BOXED.contains(&name) {
            size_of::<T>()
        } else {
            0
        })
    }
}

/// One of serde's readers, visitors or seeds, all of whose parts are metered too.
struct Metered<'a, T> {
    inner: T,
    meter: Meter<'a>,
}

/// The visitor of a list, as opposed to a tuple or a struct.
struct List<'a, V>(Metered<'a, V>);

/// The items of a list.
struct Items<'a, A> {
    items: Metered<'a, A>,
    /// The length that the input announces. A binary file does, and a JSON file does not.
    length: Option<usize>,
    count: usize,
}

impl<A> Items<'_, A> {
    /// Counts an item of this `size`, and charges for the room that the list takes to hold it.
    fn charge(&mut self, size: usize) -> Result<(), DecodeError> {
        let (budget, held) = (self.items.meter.budget, self.count);
        self.count += 1;
        match (self.length, held) {
            (length, 0) => {
                budget.charge_block(size.saturating_mul(length.unwrap_or(FIRST_CAPACITY)))
            }
            (None, LONG_LIST..) => budget.charge(size),
            (None, FIRST_CAPACITY..) if held.is_power_of_two() => budget.charge(size * held),
            _ => Ok(()),
        }
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for List<'_, V> {
    type Value = V::Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.expecting(out)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<V::Value, A::Error> {
        let (meter, length) = (self.0.meter, items.size_hint());
        if length > Some(meter.bytes) {
            return Err(Error::custom(PAST_THE_END));
        }
        self.0.inner.visit_seq(Items {
            items: meter.wrap(items),
            length,
            count: 0,
        })
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Items<'_, A> {
    type Error = A::Error;

    /// Serde reserves at most 1 MiB on this word, before the first item is charged.
    fn size_hint(&self) -> Option<usize> {
        self.length
    }

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let item = self.items.next_element_seed(seed);
        if let Ok(Some(_)) = item {
            self.charge(size_of::<S::Value>()).map_err(Error::custom)?;
        }
        item
    }
}

/// Methods of a reader that pass their visitor on: `bare`, or `metered` as it will meet parts.
macro_rules! pass_on {
    (bare $($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            self.inner.$method(visitor)
        }
    )*};
    (metered $($method:ident($($name:ident: $ty:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $ty,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.inner.$method($($name,)* self.meter.wrap(visitor))
        }
    )*};
}

type Names = &'static [&'static str];

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Metered<'_, D> {
    type Error = D::Error;

    pass_on! {
        bare deserialize_bool deserialize_u8 deserialize_u32 deserialize_i32 deserialize_identifier
    }
    pass_on! {
        metered deserialize_any() deserialize_str() deserialize_option()
        deserialize_tuple(length: usize) deserialize_enum(name: &'static str, variants: Names)
    }
    // A certificate holds none of these.
    serde::forward_to_deserialize_any! {
        i8 i16 i64 u16 u64 f32 f64 char bytes byte_buf unit unit_struct tuple_struct map ignored_any
    }

    /// Asked for an owned string, bincode would allocate its announced length before reading it.
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.meter.charge_if_boxed::<V::Value, _>(name)?;
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_seq(List(self.meter.wrap(visitor)))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.meter.charge_if_boxed::<V::Value, _>(name)?;
        self.inner
            .deserialize_struct(name, fields, self.meter.wrap(visitor))
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Metered<'_, V> {
    type Value = V::Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.inner.expecting(out)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<V::Value, E> {
        self.meter.charge_block(text.len())?;
        self.inner.visit_str(text)
    }

    fn visit_none<E: Error>(self) -> Result<V::Value, E> {
        self.inner.visit_none()
    }

    fn visit_some<D: Deserializer<'de>>(self, reader: D) -> Result<V::Value, D::Error> {
        self.inner.visit_some(self.meter.wrap(reader))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, parts: A) -> Result<V::Value, A::Error> {
        self.inner.visit_seq(self.meter.wrap(parts))
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<V::Value, A::Error> {
        self.inner.visit_map(self.meter.wrap(members))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<V::Value, A::Error> {
        self.inner.visit_enum(self.meter.wrap(choice))
    }
}

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Metered<'_, S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<S::Value, D::Error> {
        self.inner.deserialize(self.meter.wrap(reader))
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_element_seed(self.meter.wrap(seed))
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.inner.next_key_seed(seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.next_value_seed(self.meter.wrap(seed))
    }
}

impl<'a, 'de, A: EnumAccess<'de>> EnumAccess<'de> for Metered<'a, A> {
    type Error = A::Error;
    type Variant = Metered<'a, A::Variant>;

    fn variant_seed<S: DeserializeSeed<'de>>(
        self,
        seed: S,
    ) -> Result<(S::Value, Self::Variant), A::Error> {
        let (tag, contents) = self.inner.variant_seed(seed)?;
        Ok((tag, self.meter.wrap(contents)))
    }
}

impl<'de, A: VariantAccess<'de>> VariantAccess<'de> for Metered<'_, A> {
    type Error = A::Error;

    pass_on! { metered tuple_variant(length: usize) struct_variant(fields: Names) }

    fn unit_variant(self) -> Result<(), A::Error> {
        self.inner.unit_variant()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, A::Error> {
        self.inner.newtype_variant_seed(self.meter.wrap(seed))
    }
}
