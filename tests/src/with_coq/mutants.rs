//! Seeded random certificates: changed copies of real ones, and call graphs.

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
const OPPOSITES: [[&str; 2]; 13] = [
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
];

fn opposite(name: &str) -> Option<&'static str> {
    let other = |&[a, b]: &[&'static str; 2]| (a == name).then_some(b).or((b == name).then_some(a));
    OPPOSITES.iter().find_map(other)
}

/// The smallest change that suits `part`, if there is one.
fn nudged(rng: &mut Rng, part: &Value) -> Option<Value> {
    Some(match part {
        Value::Bool(flag) => json!(!flag),
        Value::Number(number) => json!(number.as_i64()? + rng.choice([-2, -1, 1, 2])?),
        Value::String(name) => json!(opposite(name)?),
        Value::Object(members) => {
            let (name, contents) = members.iter().next()?;
            json!({ opposite(name)?: contents })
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
        b"\0\x01\x02\x03\x0C\x1E\x80\xFB\xFC\xFD\xFF",
    );
    let checksum = blake3::hash(&bytes);
    bytes.extend(checksum.as_bytes());
    bytes
}

/// A proof of `{} ⊂ {}` whose steps are all right, with blocks that call each other at random. Only
/// the size-change test decides it.
pub fn call_graph(rng: &mut Rng) -> Vec<u8> {
    let (arity, count) = (rng.usize(1..=4), rng.usize(1..=4));
    let statement = json!({"subtyping": {"left": 0, "right": 0}});
    let judgment = json!({"subtyping": {"term": 3, "left": 0, "right": 0}});
    let mut nodes = vec![
        json!({"product": {"fields": [], "extensible": false}}),
        json!({"var": 0}),
        json!({"lambda": 1}),
        json!({"term_witness": {"function": 2, "domain": 0, "codomain": 0}}),
        json!({"context": []}),
        json!({"sequent": {
            "bounds": vec![Value::Null; arity], "positives": [], "carried": [], "statement": statement
        }}),
    ];
    // Two nodes after each parameter stands an ordinal below it.
    let parameters = Vec::from_iter((0..arity).map(|index| nodes.len() + 3 * index));
    for (index, &id) in parameters.iter().enumerate() {
        nodes.push(json!({"parameter": {"sequent": 5, "index": index}}));
        nodes.push(json!({"recursive": {"fixpoint": "mu", "size": id, "body": 0}}));
        nodes.push(json!({"ordinal_witness": {"subject": 2, "of": id + 1}}));
    }
    nodes.push(json!({ "context": parameters }));

    let step = |context: usize, rule: Value| json!({"context": context, "judgment": judgment, "rule": rule, "premises": []});
    let call = |rng: &mut Rng| {
        let mut sources = Vec::from_iter((0..arity).map(|column| (column, rng.u8(..3) == 0)));
        if rng.bool() {
            rng.shuffle(&mut sources);
        }
        let argument = |&(row, less): &(usize, bool)| parameters[row] + 2 * usize::from(less);
        let entry = |row| {
            let column = sources.iter().position(|source| source.0 == row)?;
            let relation = ["at_most", "less"][usize::from(sources[column].1)];
            Some(json!({"row": row, "column": column, "relation": relation}))
        };
        let arguments = Vec::from_iter(sources.iter().map(argument));
        let matrix = Vec::from_iter((0..arity).filter(|_| rng.u8(..8) > 0).filter_map(entry));
        let call = json!({"block": rng.usize(1..=count), "arguments": arguments, "matrix": matrix});
        step(nodes.len() - 1, json!({ "call": call }))
    };
    let conclusion = step(4, json!("reflexivity"));
    let mut blocks = vec![json!({"parameters": [], "steps": [conclusion]})];
    for _ in 0..count {
        let mut steps = Vec::from_iter((0..rng.usize(1..=2)).map(|_| call(rng)));
        steps.push(conclusion.clone());
        blocks.push(json!({"sequent": 5, "parameters": parameters, "steps": steps}));
    }
    let document = json!({
        "format": "subcert", "version": 1, "texts": [], "nodes": nodes, "claims": [],
        "theorems": [{"statement": statement, "blocks": blocks}],
        "hints": {"binders": [], "abbreviations": []},
    });
    document.to_string().into_bytes()
}
