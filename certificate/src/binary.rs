//! The binary encoding: magic, version, payload, checksum.
//!
//! The payload is a list of byte strings, each a value of its own, so that they can be read in
//! parallel: the texts, the nodes, the claims, the hints, then one per theorem.

mod ahead;
mod layout;
mod wire;

use rayon::prelude::*;

use crate::budget::{Budget, Meter, Spent};
use crate::encoding::{at_most, check_version};
use crate::{Certificate, DecodeError, FORMAT_VERSION, MAX_TABLE_LENGTH, Node, Theorem};
pub use ahead::EncodedPrefix;
use wire::{Fault, Wire, read_bytes, read_length, read_list, write_bytes};

pub(crate) const MAGIC: &[u8] = b"\x89subcert";

/// The sections that come before the theorems.
const TABLES: usize = 4;

/// A smaller payload is read before a thread would have started.
const PARALLEL_BYTES: usize = 64 << 10;

/// Fewer nodes are written before a thread would have started.
const PARALLEL_NODES: usize = 1 << 13;

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        self.to_binary_after(&EncodedPrefix::default())
    }

    /// The same, for a certificate that [starts with](Self::starts_with) that prefix.
    #[doc(hidden)]
    pub fn to_binary_after(&self, prefix: &EncodedPrefix) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(2 * prefix.size());
        bytes.extend(MAGIC.iter().chain(&FORMAT_VERSION.to_le_bytes()));
        (TABLES + self.theorems.len()).write(&mut bytes);
        let mut write_tables = || {
            let mut section = Vec::with_capacity(prefix.size());
            let mut add_section = |write: &dyn Fn(&mut Vec<u8>)| {
                section.clear();
                write(&mut section);
                write_bytes(&section, &mut bytes);
            };
            add_section(&|out| self.texts.write(out));
            add_section(&|out| prefix.write_nodes(&self.nodes, out));
            add_section(&|out| self.claims.write(out));
            add_section(&|out| self.hints.write(out));
        };
        if self.nodes.len() < PARALLEL_NODES {
            write_tables();
            prefix.write_theorems(&self.theorems, &mut bytes);
        } else {
            let mut theorems = Vec::new();
            rayon::join(write_tables, || {
                prefix.write_theorems(&self.theorems, &mut theorems)
            });
            bytes.append(&mut theorems);
        }
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }
}

pub(crate) fn decode(bytes: &[u8], budget: &Budget) -> Result<Certificate, DecodeError> {
    let (payload, checksum) = unframe(bytes)?;
    let is_intact = || blake3::hash(&bytes[..bytes.len() - blake3::OUT_LEN]) == checksum;
    let (certificate, is_intact) = match payload.len() {
        ..PARALLEL_BYTES => (read_payload(payload, budget), is_intact()),
        _ => rayon::join(|| read_payload(payload, budget), is_intact),
    };
    if !is_intact {
        return Err(DecodeError::Checksum);
    }
    budget.check().map_err(|Spent| budget.refusal())?;
    certificate
}

fn read_payload(payload: &[u8], budget: &Budget) -> Result<Certificate, DecodeError> {
    check_length(payload, "sections")?;
    let sections = read_whole(payload, budget, |input, meter| {
        let sections = read_list(input, meter, |input, _| read_bytes(input))?;
        meter.charge(sections.len() * size_of::<Theorem>())?;
        Ok(sections)
    });
    let sections = sections.map_err(within("sections"))?;
    let Some(([texts, nodes, claims, hints], theorems)) = sections.split_first_chunk::<TABLES>()
    else {
        return Err(DecodeError::Malformed("a section is missing".into()));
    };
    check_length(texts, "texts")?;
    check_length(nodes, "nodes")?;
    let tables = || {
        let texts = read(texts, budget).map_err(within("texts"))?;
        let nodes: Vec<Node> = read(nodes, budget).map_err(within("nodes"))?;
        (budget.reserve_tables(&nodes)).map_err(|Spent| budget.refusal())?;
        Ok(Certificate {
            texts,
            nodes,
            theorems: Vec::new(),
            claims: read(claims, budget).map_err(within("claims"))?,
            hints: read(hints, budget).map_err(within("hints"))?,
        })
    };
    // Every theorem is read even after an error, so that neither the first error nor the memory
    // counted depends on the threads.
    let theorem = |section: &&[u8]| read(section, budget);
    let (tables, theorems): (_, Vec<_>) = if payload.len() < PARALLEL_BYTES {
        (tables(), theorems.iter().map(theorem).collect())
    } else {
        rayon::join(tables, || theorems.par_iter().map(theorem).collect())
    };
    let tables: Certificate = tables?;
    let theorems: Result<_, Fault> = theorems.into_iter().collect();
    Ok(Certificate {
        theorems: theorems.map_err(within("theorems"))?,
        ..tables
    })
}

/// The payload and the checksum, once the magic and the version are found right.
fn unframe(bytes: &[u8]) -> Result<(&[u8], blake3::Hash), DecodeError> {
    let cut_short = || DecodeError::Malformed("the file is cut short".into());
    let rest = bytes.strip_prefix(MAGIC).ok_or_else(cut_short)?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    check_version(u32::from_le_bytes(*version))?;
    let (payload, checksum) = rest.split_last_chunk().ok_or_else(cut_short)?;
    Ok((payload, blake3::Hash::from_bytes(*checksum)))
}

/// Holds to its limit a list whose items may take one byte here and dozens in memory.
fn check_length(mut list: &[u8], name: &'static str) -> Result<(), DecodeError> {
    at_most(read_length(&mut list).unwrap_or(0), MAX_TABLE_LENGTH, name)
}

fn within(name: &str) -> impl Fn(Fault) -> DecodeError {
    move |fault| DecodeError::Malformed(format!("{fault} in its {name}"))
}

fn read<T: Wire>(section: &[u8], budget: &Budget) -> Result<T, Fault> {
    read_whole(section, budget, T::read)
}

/// Reads a value that fills `section`.
fn read_whole<'a, T>(
    mut section: &'a [u8],
    budget: &Budget,
    read: impl FnOnce(&mut &'a [u8], &Meter) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let value = budget.metered(|meter| read(&mut section, meter))??;
    section.is_empty().then_some(value).ok_or(Fault::LeftOver)
}
