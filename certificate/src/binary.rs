//! The binary encoding: magic, version, payload, checksum. No other module of this crate knows
//! bincode.
//!
//! The payload is a list of byte strings, each a value of its own: the texts, the nodes, the claims,
//! the hints, then one per theorem. A value has the standard form of bincode, so the order of the
//! variants and fields of every type is part of the format.

use bincode::config::standard;
use bincode::error::DecodeError as Fault;
use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::current::{Certificate, DecodeError, MAX_TABLE_LENGTH, Node, Theorem};
use crate::encoding::{at_most, check_version};
use crate::metered::{PAST_THE_END, metered};

pub(crate) const MAGIC: &[u8] = b"\x89subcert";

const WRITABLE: &str = "bincode can write any certificate to memory";

impl Certificate {
    /// The binary encoding, which `docs/format.md` specifies.
    pub fn to_binary(&self) -> Vec<u8> {
        let mut sections = vec![
            section(&self.texts),
            section(&self.nodes),
            section(&self.claims),
            section(&self.hints),
        ];
        sections.extend(self.theorems.iter().map(section));
        let mut bytes = [MAGIC, &self.format_version().to_le_bytes()].concat();
        bincode::encode_into_std_write(sections, &mut bytes, standard()).expect(WRITABLE);
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }
}

fn section(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, standard()).expect(WRITABLE)
}

/// The version that the file declares, and what it holds.
pub(crate) fn decode(
    bytes: &[u8],
    latest: u32,
    budget: &Budget,
) -> Result<(u32, Certificate), DecodeError> {
    let (version, payload) = unframe(bytes, latest)?;
    let sections = split(payload, budget)?;
    let [texts, nodes, claims, hints, ref theorems @ ..] = sections[..] else {
        return Err(DecodeError::Malformed("a section is missing".into()));
    };
    check_length(texts, "texts")?;
    check_length(nodes, "nodes")?;
    let texts = read(texts, "texts", budget)?;
    let nodes: Vec<Node> = read(nodes, "nodes", budget)?;
    budget.reserve_tables(&nodes)?;
    let theorems = theorems.iter().map(|it| read(it, "theorems", budget));
    let certificate = Certificate {
        texts,
        nodes,
        claims: read(claims, "claims", budget)?,
        hints: read(hints, "hints", budget)?,
        theorems: theorems.collect::<Result<_, _>>()?,
    };
    Ok((version, certificate))
}

/// The version and the payload, once the magic, the version and the checksum are found right.
fn unframe(bytes: &[u8], latest: u32) -> Result<(u32, &[u8]), DecodeError> {
    let cut_short = || DecodeError::Malformed("the file is cut short".into());
    let rest = bytes.strip_prefix(MAGIC).ok_or_else(cut_short)?;
    let (version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
    let version = u32::from_le_bytes(*version);
    check_version(version, latest)?;
    let (payload, checksum) = rest.split_last_chunk().ok_or_else(cut_short)?;
    if blake3::hash(&bytes[..bytes.len() - checksum.len()]) != blake3::Hash::from(*checksum) {
        return Err(DecodeError::Checksum);
    }
    Ok((version, payload))
}

/// The sections of a payload. Each is charged for the theorem that it may become.
fn split<'a>(payload: &'a [u8], budget: &Budget) -> Result<Vec<&'a [u8]>, DecodeError> {
    let count = check_length(payload, "sections")?.min(payload.len());
    budget.charge_block(count * (size_of::<&[u8]>() + size_of::<Theorem>()))?;
    let sections = bincode::borrow_decode_from_slice(payload, standard());
    whole(payload, sections, "sections")
}

/// Holds to its limit a list whose items may take one byte here and dozens in memory.
fn check_length(list: &[u8], name: &'static str) -> Result<usize, DecodeError> {
    let length: u64 = bincode::decode_from_slice(list, standard()).map_or(0, |read| read.0);
    let length = length.try_into().unwrap_or(usize::MAX);
    at_most(length, MAX_TABLE_LENGTH, name).map(|()| length)
}

fn read<'a, T: Deserialize<'a>>(
    section: &'a [u8],
    name: &str,
    budget: &Budget,
) -> Result<T, DecodeError> {
    let seed = metered(budget, section.len());
    let value = bincode::serde::seed_decode_from_slice(seed, section, standard());
    whole(section, value, name)
}

/// The value that was `read` from the part `name` of the file, if it fills these `bytes`.
fn whole<T>(bytes: &[u8], read: Result<(T, usize), Fault>, name: &str) -> Result<T, DecodeError> {
    let fault = match read {
        Ok((value, used)) if used == bytes.len() => return Ok(value),
        Ok(_) => "bytes are left over",
        Err(Fault::UnexpectedEnd { .. }) => PAST_THE_END,
        Err(Fault::OtherString(fault)) if fault == PAST_THE_END => PAST_THE_END,
        Err(Fault::Utf8 { .. }) => "a text is not UTF-8",
        Err(_) => "a number or a tag is out of range",
    };
    Err(DecodeError::Malformed(format!("{fault} in its {name}")))
}
