//! Numerals: names made of digits.

use crate::{Diagnostic, Span, limits};

pub(crate) fn is_numeral(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

/// How many `S` the numeral written at `span` stands for.
pub(crate) fn value(digits: &str, span: Span) -> Result<u32, Box<Diagnostic>> {
    match digits.parse() {
        Ok(value) if value <= limits::NUMERAL => Ok(value),
        _ => Err(
            limits::exceeded("this numeral is too large", limits::NUMERAL, span)
                .note("numerals are unary: `2` is `S (S Z)`")
                .into(),
        ),
    }
}
