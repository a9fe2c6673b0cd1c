//! The binary encoding: magic, version, payload, checksum.
//!
//! The payload is a list of byte strings, each a value of its own: the texts, the nodes, the claims,
//! the hints, then one per theorem.

mod layout;
mod wire;

use crate::budget::{Budget, Meter, Spent};
use crate::encoding::{at_most, check_version};
use crate::{Certificate, DecodeError, FORMAT_VERSION, MAX_TABLE_LENGTH, Node, Theorem};
use wire::{Fault, Wire, read_bytes, read_length, read_list, write_bytes};

pub(crate) const MAGIC: &[u8] = b"\x89subcert";

/// The sections that come before the theorems.
const TABLES: usize = 4;

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        let mut bytes = [MAGIC, &FORMAT_VERSION.to_le_bytes()].concat();
        (TABLES + self.theorems.len()).write(&mut bytes);
        write_section(&self.texts, &mut bytes);
        write_section(&self.nodes, &mut bytes);
        write_section(&self.claims, &mut bytes);
        write_section(&self.hints, &mut bytes);
        for theorem in &self.theorems {
            write_section(theorem, &mut bytes);
        }
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }
}

fn write_section(value: &impl Wire, out: &mut Vec<u8>) {
    let mut section = Vec::new();
    value.write(&mut section);
    write_bytes(&section, out);
}

pub(crate) fn decode(bytes: &[u8], budget: &Budget) -> Result<Certificate, DecodeError> {
    let (payload, checksum) = unframe(bytes)?;
    if blake3::hash(&bytes[..bytes.len() - blake3::OUT_LEN]) != checksum {
        return Err(DecodeError::Checksum);
    }
    let certificate = read_payload(payload, budget);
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
    let texts = read(texts, budget).map_err(within("texts"))?;
    let nodes: Vec<Node> = read(nodes, budget).map_err(within("nodes"))?;
    (budget.reserve_tables(&nodes)).map_err(|Spent| budget.refusal())?;
    let claims = read(claims, budget).map_err(within("claims"))?;
    let hints = read(hints, budget).map_err(within("hints"))?;
    let theorems: Result<_, Fault> = theorems.iter().map(|it| read(it, budget)).collect();
    Ok(Certificate {
        texts,
        nodes,
        theorems: theorems.map_err(within("theorems"))?,
        claims,
        hints,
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
