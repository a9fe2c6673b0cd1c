//! How numbers, lists, records and choices are written as bytes.

use crate::budget::{Meter, Spent};

/// The first bytes of a number that takes 2, 4 or 8 more.
const TWO_BYTES: u8 = 251;
const FOUR_BYTES: u8 = 252;
const EIGHT_BYTES: u8 = 253;

/// The most room that a list is given before its items have been read.
const TRUSTED_BYTES: usize = 16 << 20;

/// Why some bytes are not a value.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Fault {
    #[error("a length runs past the end")]
    End,
    #[error("a text is not UTF-8")]
    Utf8,
    #[error("a number or a tag is out of range")]
    Range,
    #[error("bytes are left over")]
    LeftOver,
    #[error("{Spent}")]
    Memory,
}

impl From<Spent> for Fault {
    fn from(_: Spent) -> Self {
        Self::Memory
    }
}

/// A value with a binary form.
pub trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);

    /// Takes a value from the start of `input`, and charges for what it allocates.
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault>;
}

#[inline(always)]
fn take<const N: usize>(input: &mut &[u8]) -> Result<[u8; N], Fault> {
    let (taken, rest) = input.split_first_chunk().ok_or(Fault::End)?;
    *input = rest;
    Ok(*taken)
}

impl Wire for u8 {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    #[inline(always)]
    fn read(input: &mut &[u8], _: &Meter) -> Result<Self, Fault> {
        take(input).map(|[byte]| byte)
    }
}

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    #[inline(always)]
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        match u8::read(input, meter)? {
            0 => Ok(false),
            1 => Ok(true),
            _ => Err(Fault::Range),
        }
    }
}

impl Wire for u32 {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match self.to_le_bytes() {
            [byte @ ..TWO_BYTES, 0, 0, 0] => out.push(byte),
            [a, b, 0, 0] => out.extend_from_slice(&[TWO_BYTES, a, b]),
            [a, b, c, d] => out.extend_from_slice(&[FOUR_BYTES, a, b, c, d]),
        }
    }

    #[inline(always)]
    fn read(input: &mut &[u8], _: &Meter) -> Result<Self, Fault> {
        read_number(input)
    }
}

#[inline(always)]
fn read_number(input: &mut &[u8]) -> Result<u32, Fault> {
    match take(input)? {
        [byte @ ..TWO_BYTES] => Ok(byte.into()),
        [TWO_BYTES] => Ok(u16::from_le_bytes(take(input)?).into()),
        [FOUR_BYTES] => Ok(u32::from_le_bytes(take(input)?)),
        _ => Err(Fault::Range),
    }
}

/// A length.
impl Wire for usize {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        match u32::try_from(*self) {
            Ok(short) => short.write(out),
            Err(_) => {
                out.push(EIGHT_BYTES);
                out.extend((*self as u64).to_le_bytes());
            }
        }
    }

    #[inline(always)]
    fn read(input: &mut &[u8], _: &Meter) -> Result<Self, Fault> {
        read_length(input)
    }
}

#[inline(always)]
pub fn read_length(input: &mut &[u8]) -> Result<usize, Fault> {
    let length = match input.split_first() {
        Some((&EIGHT_BYTES, rest)) => {
            *input = rest;
            u64::from_le_bytes(take(input)?)
        }
        _ => read_number(input)?.into(),
    };
    Ok(length.try_into().unwrap_or(usize::MAX))
}

pub fn write_bytes(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().write(out);
    out.extend_from_slice(bytes);
}

pub fn read_bytes<'a>(input: &mut &'a [u8]) -> Result<&'a [u8], Fault> {
    let length = read_length(input)?;
    input.split_off(..length).ok_or(Fault::End)
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), out);
    }

    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        let text = str::from_utf8(read_bytes(input)?).map_err(|_| Fault::Utf8)?;
        meter.charge_block(text.len())?;
        Ok(text.into())
    }
}

/// Every item takes a byte at least, so a length is never believed beyond the bytes that are left.
#[inline(always)]
pub fn read_list<'a, T>(
    input: &mut &'a [u8],
    meter: &Meter,
    read_item: impl Fn(&mut &'a [u8], &Meter) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    let length = read_length(input)?;
    if length > input.len() {
        return Err(Fault::End);
    }
    meter.charge_block(length.saturating_mul(size_of::<T>()))?;
    let mut items = Vec::with_capacity(length.min(TRUSTED_BYTES / size_of::<T>()));
    // A cursor of its own stays in registers.
    let mut rest = *input;
    for _ in 0..length {
        items.push(read_item(&mut rest, meter)?);
    }
    *input = rest;
    Ok(items)
}

impl<T: Wire> Wire for Vec<T> {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    #[inline(always)]
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        read_list(
            input,
            meter,
            #[inline(always)]
            |input, meter| T::read(input, meter),
        )
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    #[inline(always)]
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        match bool::read(input, meter)? {
            true => T::read(input, meter).map(Some),
            false => Ok(None),
        }
    }
}

impl<T: Wire> Wire for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    #[inline(always)]
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        meter.charge_block(size_of::<T>())?;
        T::read(input, meter).map(Box::new)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    #[inline(always)]
    fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
        Ok((A::read(input, meter)?, B::read(input, meter)?))
    }
}

/// Each of these structs is written as the parts named, in that order.
macro_rules! records {
    ($($name:ident { $($part:tt),* })*) => {$(
        impl Wire for $name {
            #[inline(always)]
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$part.write(out);)*
            }

            #[inline(always)]
            fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
                Ok(Self { $($part: Wire::read(input, meter)?),* })
            }
        }
    )*};
}
pub(super) use records;

/// Each of these enums is written as the tag of its variant, then the parts named, in that order.
macro_rules! choices {
    ($($name:ident {
        $($tag:literal $variant:ident $(($($item:ident),*))? $({ $($part:ident),* })?,)*
    })*) => {$(
        impl Wire for $name {
            #[inline(always)]
            fn write(&self, out: &mut Vec<u8>) {
                match self {
                    $(Self::$variant $(($($item),*))? $({ $($part),* })? => {
                        u32::write(&$tag, out);
                        $($($item.write(out);)*)?
                        $($($part.write(out);)*)?
                    })*
                }
            }

            #[inline(always)]
            fn read(input: &mut &[u8], meter: &Meter) -> Result<Self, Fault> {
                match u32::read(input, meter)? {
                    $($tag => {
                        $($(let $item = Wire::read(input, meter)?;)*)?
                        $($(let $part = Wire::read(input, meter)?;)*)?
                        Ok(Self::$variant $(($($item),*))? $({ $($part),* })?)
                    })*
                    _ => Err(Fault::Range),
                }
            }
        }
    )*};
}
pub(super) use choices;
