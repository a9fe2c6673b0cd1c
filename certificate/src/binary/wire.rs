//! How numbers, lists, records and choices are written as bytes.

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
}

/// A value with a binary form.
pub trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);

    /// Takes a value from the start of `input`.
    fn read(input: &mut &[u8]) -> Result<Self, Fault>;
}

#[inline(always)]
fn take<const N: usize>(input: &mut &[u8]) -> Result<[u8; N], Fault> {
    let (taken, rest) = input.split_first_chunk().ok_or(Fault::End)?;
    *input = rest;
    Ok(*taken)
}

impl Wire for u8 {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        take(input).map(|[byte]| byte)
    }
}

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        match u8::read(input)? {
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
            [a, b, 0, 0] => out.extend([TWO_BYTES, a, b]),
            [a, b, c, d] => out.extend([FOUR_BYTES, a, b, c, d]),
        }
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        match u8::read(input)? {
            byte @ ..TWO_BYTES => Ok(byte.into()),
            TWO_BYTES => Ok(u16::from_le_bytes(take(input)?).into()),
            FOUR_BYTES => Ok(u32::from_le_bytes(take(input)?)),
            _ => Err(Fault::Range),
        }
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
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        let length = match input.split_first() {
            Some((&EIGHT_BYTES, rest)) => {
                *input = rest;
                u64::from_le_bytes(take(input)?)
            }
            _ => u32::read(input)?.into(),
        };
        Ok(length.try_into().unwrap_or(usize::MAX))
    }
}

pub fn write_bytes(bytes: &[u8], out: &mut Vec<u8>) {
    bytes.len().write(out);
    out.extend_from_slice(bytes);
}

pub fn read_bytes<'a>(input: &mut &'a [u8]) -> Result<&'a [u8], Fault> {
    let length = usize::read(input)?;
    input.split_off(..length).ok_or(Fault::End)
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        write_bytes(self.as_bytes(), out);
    }

    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        let text = str::from_utf8(read_bytes(input)?);
        text.map(String::from).map_err(|_| Fault::Utf8)
    }
}

/// Every item takes a byte at least, so a length is never believed beyond the bytes that are left.
#[inline(always)]
pub fn read_list<'a, T>(
    input: &mut &'a [u8],
    read_item: impl Fn(&mut &'a [u8]) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    let length = usize::read(input)?;
    if length > input.len() {
        return Err(Fault::End);
    }
    let mut items = Vec::with_capacity(length.min(TRUSTED_BYTES / size_of::<T>()));
    // A cursor of its own stays in registers.
    let mut rest = *input;
    for _ in 0..length {
        items.push(read_item(&mut rest)?);
    }
    *input = rest;
    Ok(items)
}

impl<T: Wire> Wire for Vec<T> {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        read_list(input, T::read)
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        bool::read(input)?.then(|| T::read(input)).transpose()
    }
}

impl<T: Wire> Wire for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        T::read(input).map(Box::new)
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    #[inline]
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    #[inline(always)]
    fn read(input: &mut &[u8]) -> Result<Self, Fault> {
        Ok((A::read(input)?, B::read(input)?))
    }
}

/// Each of these structs is written as the parts named, in that order.
macro_rules! records {
    ($($name:ident { $($part:tt),* })*) => {$(
        impl Wire for $name {
            #[inline]
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$part.write(out);)*
            }

            #[inline(always)]
            fn read(input: &mut &[u8]) -> Result<Self, Fault> {
                Ok(Self { $($part: Wire::read(input)?),* })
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
            #[inline]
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
            fn read(input: &mut &[u8]) -> Result<Self, Fault> {
                match u32::read(input)? {
                    $($tag => {
                        $($(let $item = Wire::read(input)?;)*)?
                        $($(let $part = Wire::read(input)?;)*)?
                        Ok(Self::$variant $(($($item),*))? $({ $($part),* })?)
                    })*
                    _ => Err(Fault::Range),
                }
            }
        }
    )*};
}
pub(super) use choices;
