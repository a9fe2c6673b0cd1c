//! Numerals: names made of digits.

use crate::{Error, Limit, Span, limits};

pub(crate) fn is_numeral(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// How many `S` the numeral written at `span` stands for.
pub(crate) fn value(digits: &str, span: Span) -> Result<u32, Box<Error>> {
    match digits.parse() {
        Ok(value) if value <= limits::NUMERAL => Ok(value),
        _ => Err(Limit::Numeral.at(span)),
    }
}
