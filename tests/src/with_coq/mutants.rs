//! Seeded random changes to real certificates.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};
use subcert_certificate::current::{Certificate, decode};

/// A certificate as JSON, with the places of its parts. Parts have one kind if their places differ
/// only in positions within lists.
pub struct Original {
    document: Value,
    kinds: Vec<Vec<String>>,
}

fn collect(value: &Value, place: &str, kind: &str, kinds: &mut BTreeMap<String, Vec<String>>) {
    let mut visit = |part, name: &str, kind: String| {
        let place = format!("{place}/{name}");
        collect(part, &place, &kind, kinds);
        kinds.entry(kind).or_default().push(place);
    };
    match value {
        Value::Array(items) => (items.iter().enumerate())
            .for_each(|(position, item)| visit(item, &position.to_string(), format!("{kind}/"))),
        Value::Object(members) => {
            (members.iter()).for_each(|(name, item)| visit(item, name, format!("{kind}/{name}")));
        }
        _ => {}
    }
}

/// Names that may stand for each other.
const OPPOSITES: [[&str; 2]; 19] = [
    ["mu", "nu"],
    ["less", "at_most"],
    ["type", "ordinal"],
    ["forall", "exists"],
    ["and", "or"],
    ["lambda", "fix"],
    ["record", "sum"],
    ["mu_left", "nu_left"],
    ["mu_right", "nu_right"],
    ["forall_left", "exists_right"],
    ["forall_right", "exists_left"],
    ["and_left", "or_left"],
    ["and_right", "or_right"],
    ["at", "indexed"],
    ["reduce_left", "reduce_right"],
    ["sum", "constructors"],
    ["positive", "zero"],
    ["at_least", "at_most"],
    ["positive", "at_most"],
];

fn opposite(rng: &mut Rng, name: &str) -> Option<&'static str> {
    let other = |&[a, b]: &[&'static str; 2]| (a == name).then_some(b).or((b == name).then_some(a));
    rng.choice(Vec::from_iter(OPPOSITES.iter().filter_map(other)))
}

/// The smallest change that suits `part`, if there is one.
fn nudged(rng: &mut Rng, part: &Value) -> Option<Value> {
    Some(match part {
        Value::Bool(flag) => json!(!flag),
        Value::Number(number) => json!(number.as_i64()? + rng.choice([-2, -1, 1, 2])?),
        Value::String(name) => json!(opposite(rng, name)?),
        Value::Object(members) => {
            let (name, contents) = members.iter().next()?;
            json!({ opposite(rng, name)?: contents })
        }
        Value::Array(items) if !items.is_empty() => {
            let mut items = items.clone();
            let [a, b] = [(); 2].map(|()| rng.usize(..items.len()));
            match rng.u8(..3) {
                0 => _ = items.remove(a),
                1 => items.insert(a, items[b].clone()),
                _ => items.swap(a, b),
            }
            Value::Array(items)
        }
        _ => return None,
    })
}

impl Original {
    pub fn new(certificate: &Certificate) -> Self {
        let document: Value = serde_json::from_str(&certificate.to_json()).unwrap();
        let mut kinds = BTreeMap::new();
        collect(&document, "", "", &mut kinds);
        let kinds = kinds.into_values().collect();
        Self { document, kinds }
    }

    /// Nudges one part, or puts another of its kind in its place. The result is in either encoding.
    pub fn mutant(&mut self, rng: &mut Rng) -> Vec<u8> {
        let part = |place: &str| self.document.pointer(place).unwrap();
        let (place, new) = loop {
            let places = rng.choice(&self.kinds).unwrap();
            let [place, other] = [(); 2].map(|()| rng.choice(places).unwrap());
            let new = match rng.bool() {
                true => nudged(rng, part(place)),
                false => Some(part(other).clone()),
            };
            if let Some(new) = new.filter(|new| new != part(place)) {
                break (place, new);
            }
        };
        let old = std::mem::replace(self.document.pointer_mut(place).unwrap(), new);
        let bytes = serde_json::to_vec(&self.document).unwrap();
        *self.document.pointer_mut(place).unwrap() = old;
        match decode(&bytes) {
            Ok(certificate) if rng.u8(..4) > 0 => certificate.to_binary(),
            _ => bytes,
        }
    }
}

/// Changes, drops or adds one byte, drawn from `alphabet`.
fn slip(rng: &mut Rng, bytes: &mut Vec<u8>, alphabet: &[u8]) {
    let (place, byte) = (rng.usize(..bytes.len()), *rng.choice(alphabet).unwrap());
    match rng.u8(..4) {
        0 => _ = bytes.remove(place),
        1 => bytes.insert(place, byte),
        _ => bytes[place] = byte,
    }
}

/// Either encoding with one wrong byte. The checksum is mended, so that the decoder goes on.
pub fn with_a_wrong_byte(rng: &mut Rng, certificate: &Certificate) -> Vec<u8> {
    if rng.bool() {
        let mut bytes = certificate.to_json().into_bytes();
        slip(
            rng,
            &mut bytes,
            b"019-.e \n\t\x0C,:[]{}\"\\/nu\x00\x7F\xC3\xFF",
        );
        return bytes;
    }
    let mut bytes = certificate.to_binary();
    bytes.truncate(bytes.len() - blake3::OUT_LEN);
    slip(
        rng,
        &mut bytes,
        b"\0\x01\x02\x03\x0C\x1D\x1E\x1F\x22\x24\x25\x80\xFB\xFC\xFD\xFF",
    );
    let checksum = blake3::hash(&bytes);
    bytes.extend(checksum.as_bytes());
    bytes
}
