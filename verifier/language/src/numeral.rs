//! Numerals: names made of digits.

use crate::Symbol;

/// A number, with its constructors. The digits are in base 2³², least significant first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numeral {
    pub zero: Symbol,
    pub successor: Symbol,
    pub digits: Box<[u32]>,
}

impl Numeral {
    /// A numeral up to this is held as its constructors, and so is a code point up to
    /// [`Self::LAST_ASCII`]. Either way it means the same.
    pub const LONGEST_CHAIN: u32 = 256;
    pub const LAST_ASCII: u32 = 127;
}

/// The [`Numeral::digits`] of a decimal number. The last is never 0.
pub(crate) fn digits(decimal: &str) -> Box<[u32]> {
    let mut digits = Vec::new();
    for group in decimal.as_bytes().chunks(9) {
        let mut carry = (group.iter()).fold(0, |sum, byte| 10 * sum + u64::from(byte - b'0'));
        for digit in &mut digits {
            carry += u64::from(*digit) * 10_u64.pow(group.len() as u32);
            (*digit, carry) = (carry as u32, carry >> 32);
        }
        digits.extend((carry > 0).then_some(carry as u32));
    }
    digits.into()
}

pub(crate) fn is_numeral(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}
