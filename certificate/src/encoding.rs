//! What the two encodings share: the version, the limits and the errors.

use crate::budget::Budget;
use crate::current::Certificate;
use crate::{binary, json};

/// The latest version of the format. A certificate is written in the earliest that can hold it.
pub const FORMAT_VERSION: u32 = 2;

/// The size of the largest binary certificate that is read.
pub const MAX_BINARY_BYTES: usize = 128 << 20;

/// The size of the largest JSON certificate that is read.
pub const MAX_JSON_BYTES: usize = 256 << 20;

/// The most memory that a certificate may take once it is read.
pub const MAX_DECODED_BYTES: usize = 1 << 30;

/// The most nodes, texts or theorems that a certificate may hold.
pub const MAX_TABLE_LENGTH: usize = 1 << 24;

/// A way to write a certificate down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Binary,
    Json,
}

impl Encoding {
    /// The encoding that `bytes` announce by their start, if any.
    pub fn of(bytes: &[u8]) -> Option<Encoding> {
        if bytes.starts_with(binary::MAGIC) {
            Some(Encoding::Binary)
        } else {
            json::is_announced(bytes).then_some(Encoding::Json)
        }
    }
}

/// Why some bytes hold no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("not a subcert certificate")]
    NotACertificate,
    #[error(
        "the certificate is in format version {0}, which is later than the version \
         {read} that this subcert reads: upgrade subcert, or prove the source again",
        read = FORMAT_VERSION.min(.0.saturating_sub(1))
    )]
    LaterVersion(u32),
    #[error("the certificate is damaged: its checksum does not match its contents")]
    Checksum,
    #[error("the certificate is damaged: {0}")]
    Malformed(String),
    #[error("the certificate is past the limit of {limit} {unit}")]
    TooLarge { limit: usize, unit: &'static str },
}

/// Reads a certificate in either encoding, and any version. The result is not checked in any way.
pub fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    decode_within(bytes, FORMAT_VERSION, &Budget::new(MAX_DECODED_BYTES))
}

/// Reads a certificate of a version up to `latest`.
pub(crate) fn decode_within(
    bytes: &[u8],
    latest: u32,
    budget: &Budget,
) -> Result<Certificate, DecodeError> {
    let read = match Encoding::of(bytes).ok_or(DecodeError::NotACertificate)? {
        Encoding::Binary => {
            at_most(bytes.len(), MAX_BINARY_BYTES, "bytes")?;
            binary::decode(bytes, latest, budget)
        }
        Encoding::Json => {
            at_most(bytes.len(), MAX_JSON_BYTES, "bytes")?;
            json::decode(bytes, latest, budget)
        }
    };
    // A reader that runs out of memory reports it as some other fault.
    budget.check()?;
    let (version, certificate) = read?;
    if certificate.format_version() > version {
        let fault = format!("it holds a node or a rule that format version {version} lacks");
        return Err(DecodeError::Malformed(fault));
    }
    Ok(certificate)
}

pub(crate) fn at_most(count: usize, limit: usize, unit: &'static str) -> Result<(), DecodeError> {
    if count > limit {
        return Err(DecodeError::TooLarge { limit, unit });
    }
    Ok(())
}

pub(crate) fn check_version(version: u32, latest: u32) -> Result<(), DecodeError> {
    match version {
        0 => Err(DecodeError::Malformed("no format has version 0".into())),
        _ if version > latest => Err(DecodeError::LaterVersion(version)),
        _ => Ok(()),
    }
}
