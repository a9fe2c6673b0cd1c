//! The binary encoding: magic, version, payload, checksum.
//!
//! The payload is a list of byte strings, each a value of its own, so that they can be read in
//! parallel: the texts, the nodes, the claims, the hints, then one per theorem.

mod layout;
mod wire;

use rayon::prelude::*;

use crate::encoding::{at_most, check_version};
use crate::{Certificate, DecodeError, FORMAT_VERSION, MAX_TABLE_LENGTH};
use wire::{Fault, Wire, read_bytes, read_list, write_bytes};

pub(crate) const MAGIC: &[u8] = b"\x89subcert";

/// The sections that come before the theorems.
const TABLES: usize = 4;

/// A smaller payload is read before a thread would have started.
const PARALLEL_BYTES: usize = 64 << 10;

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, &FORMAT_VERSION.to_le_bytes()].concat();
        (TABLES + self.theorems.len()).write(&mut bytes);
        let mut section = Vec::new();
        let mut add_section = |write: &dyn Fn(&mut Vec<u8>)| {
            section.clear();
            write(&mut section);
            write_bytes(&section, &mut bytes);
        };
        add_section(&|out| self.texts.write(out));
        add_section(&|out| self.nodes.write(out));
        add_section(&|out| self.claims.write(out));
        add_section(&|out| self.hints.write(out));
        for theorem in &self.theorems {
            add_section(&|out| theorem.write(out));
        }
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Certificate, DecodeError> {
    let payload = payload(bytes)?;
    check_length(payload, "sections")?;
    let sections = read_whole(payload, "sections", |input| read_list(input, read_bytes))?;
    let Some(([texts, nodes, claims, hints], theorems)) = sections.split_first_chunk::<TABLES>()
    else {
        return Err(DecodeError::Malformed("a section is missing".into()));
    };
    let tables = || {
        Ok(Certificate {
            texts: check_length(texts, "texts").and_then(|()| read(texts, "texts"))?,
            nodes: check_length(nodes, "nodes").and_then(|()| read(nodes, "nodes"))?,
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

/// Holds to its limit a list whose items may take one byte here and dozens in memory.
fn check_length(mut list: &[u8], name: &'static str) -> Result<(), DecodeError> {
    at_most(usize::read(&mut list).unwrap_or(0), MAX_TABLE_LENGTH, name)
}

fn read<T: Wire>(section: &[u8], name: &str) -> Result<T, DecodeError> {
    read_whole(section, name, T::read)
}

/// Reads a value that fills `section`.
fn read_whole<'a, T>(
    mut section: &'a [u8],
    name: &str,
    read: impl FnOnce(&mut &'a [u8]) -> Result<T, Fault>,
) -> Result<T, DecodeError> {
    let fault = match read(&mut section) {
        Ok(value) if section.is_empty() => return Ok(value),
        Ok(_) => Fault::LeftOver,
        Err(fault) => fault,
    };
    Err(DecodeError::Malformed(format!("{fault} in its {name}")))
}
