//! The binary encoding: magic, version, payload, checksum. Only this module knows of bincode.
//!
//! The payload is a list of byte strings, each a bincode value of its own, so that they can be
//! read in parallel: the texts, the nodes, the claims, the hints, then one per theorem.

use bincode::config::standard;
use bincode::error::DecodeError as BincodeError;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::encoding::{at_most, check_version};
use crate::{Certificate, DecodeError, FORMAT_VERSION, MAX_TABLE_LENGTH};

pub(crate) const MAGIC: &[u8] = b"\x89subcert";

/// A smaller payload is read before a thread would have started.
const PARALLEL_BYTES: usize = 64 << 10;

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        let mut sections = vec![
            write(&self.texts),
            write(&self.nodes),
            write(&self.claims),
            write(&self.hints),
        ];
        sections.extend(self.theorems.iter().map(write));

        let mut bytes = [MAGIC, &FORMAT_VERSION.to_le_bytes()].concat();
        bincode::encode_into_std_write(sections, &mut bytes, standard())
            .expect("a vector takes any bytes");
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }
}

fn write(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, standard()).expect("every list has a known length")
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let payload = payload(bytes)?;
    let sections: Vec<&[u8]> = read_table(payload, "sections")?;
    let [texts, nodes, claims, hints, theorems @ ..] = sections.as_slice() else {
        return Err(DecodeError::Malformed("a section is missing".into()));
    };
    let tables = || {
        // Borrowed, because bincode allocates an owned string before it has seen its bytes.
        let texts: Vec<&str> = read_table(texts, "texts")?;
        Ok(Certificate {
            texts: texts.into_iter().map(String::from).collect(),
            nodes: read_table(nodes, "nodes")?,
            theorems: Vec::new(),
            claims: read(claims, "claims")?,
            hints: read(hints, "hints")?,
        })
    };
    let theorem = |section: &&[u8]| read(section, "theorems");
    let in_order = || theorems.iter().map(theorem).collect::<Result<_, _>>();
    let (tables, theorems) = if payload.len() < PARALLEL_BYTES {
        (tables(), in_order())
    } else {
        // Which error a parallel run meets first is chance, so it is looked for again.
        let at_once = || theorems.par_iter().map(theorem).collect::<Result<_, _>>();
        rayon::join(tables, || at_once().or_else(|_| in_order()))
    };
    let tables: Certificate = tables?;
    Ok(Certificate {
        theorems: theorems?,
        ..tables
    })
}

/// What lies between the version and the checksum, once both are found right.
fn payload(bytes: &[u8]) -> Result<&[u8], DecodeError> {
    let cut_short = || DecodeError::Malformed("the file is cut short".into());
    let rest = bytes.strip_prefix(MAGIC).ok_or_else(cut_short)?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    check_version(u32::from_le_bytes(*version))?;
    let (payload, checksum) = rest.split_last_chunk().ok_or_else(cut_short)?;
    let checksum = blake3::Hash::from_bytes(*checksum);
    if blake3::hash(&bytes[..bytes.len() - blake3::OUT_LEN]) != checksum {
        return Err(DecodeError::Checksum);
    }
    Ok(payload)
}

/// Reads a list whose items may take one byte here and dozens in memory.
fn read_table<'a, T: Deserialize<'a>>(
    section: &'a [u8],
    name: &'static str,
) -> Result<Vec<T>, DecodeError> {
    if let Ok((length, _)) = bincode::decode_from_slice(section, standard()) {
        at_most(length, MAX_TABLE_LENGTH, name)?;
    }
    read(section, name)
}

/// Reads a value that fills `section`. Serde reserves little room ahead of the items that it has
/// read, so a huge length prefix only runs into the end of the section.
fn read<'a, T: Deserialize<'a>>(section: &'a [u8], name: &str) -> Result<T, DecodeError> {
    let fault = match bincode::serde::borrow_decode_from_slice(section, standard()) {
        Ok((value, length)) if length == section.len() => return Ok(value),
        Ok(_) => "bytes are left over",
        Err(BincodeError::UnexpectedEnd { .. }) => "a length runs past the end",
        Err(BincodeError::Utf8 { .. }) => "a text is not UTF-8",
        Err(_) => "a number or a tag is out of range",
    };
    Err(DecodeError::Malformed(format!("{fault} in its {name}")))
}
