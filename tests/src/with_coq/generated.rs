//! Seeded random proofs of `{} ⊂ {}`, each decided by one part of the checkers.

use fastrand::Rng;
use serde_json::{Value, json};

const EMPTY_CONTEXT: usize = 4;

fn statement() -> Value {
    json!({"subtyping": {"left": 0, "right": 0}})
}

/// The nodes of the statement and its subject, the empty context, and as node 5 a general sequent.
fn first_nodes(arity: usize) -> Vec<Value> {
    vec![
        json!({"product": {"fields": [], "extensible": false}}),
        json!({"var": 0}),
        json!({"lambda": 1}),
        json!({"term_witness": {"function": 2, "domain": 0, "codomain": 0}}),
        json!({"context": []}),
        json!({"sequent": {
            "bounds": vec![Value::Null; arity], "positives": [], "carried": [], "statement": statement()
        }}),
    ]
}

/// A step that concludes the statement, and has no premise.
fn step(context: usize, rule: Value) -> Value {
    let judgment = json!({"subtyping": {"term": 3, "left": 0, "right": 0}});
    json!({"context": context, "judgment": judgment, "rule": rule, "premises": []})
}

/// A block ends with a step that needs none of the others, which are checked all the same.
fn concluded(mut steps: Vec<Value>) -> Vec<Value> {
    steps.push(step(EMPTY_CONTEXT, json!("reflexivity")));
    steps
}

fn document(version: u32, nodes: &[Value], blocks: &[Value]) -> Vec<u8> {
    let document = json!({
        "format": "subcert", "version": version, "texts": [], "nodes": nodes, "claims": [],
        "theorems": [{"statement": statement(), "blocks": blocks}],
        "hints": {"binders": [], "abbreviations": []},
    });
    document.to_string().into_bytes()
}

/// Blocks whose steps are all right, and that call each other at random. The size-change test decides.
pub fn call_graph(rng: &mut Rng) -> Vec<u8> {
    let (arity, count) = (rng.usize(1..=4), rng.usize(1..=4));
    let mut nodes = first_nodes(arity);
    // Two nodes after each parameter stands an ordinal below it.
    let parameters = Vec::from_iter((0..arity).map(|index| nodes.len() + 3 * index));
    for (index, &id) in parameters.iter().enumerate() {
        nodes.push(json!({"parameter": {"sequent": 5, "index": index}}));
        nodes.push(json!({"recursive": {"fixpoint": "mu", "size": id, "body": 0}}));
        nodes.push(json!({"ordinal_witness": {"subject": 2, "of": id + 1}}));
    }
    nodes.push(json!({ "context": parameters }));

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
    let mut blocks = vec![json!({"parameters": [], "steps": concluded(Vec::new())})];
    for _ in 0..count {
        let steps = concluded(Vec::from_iter((0..rng.usize(1..=2)).map(|_| call(rng))));
        blocks.push(json!({"sequent": 5, "parameters": parameters, "steps": steps}));
    }
    document(1, &nodes, &blocks)
}

/// A table of parameters, `∞`, successors and linear nodes over them.
struct Ordinals {
    nodes: Vec<Value>,
    ordinals: Vec<usize>,
}

impl Ordinals {
    fn new(rng: &mut Rng) -> Self {
        let (nodes, ordinals) = (first_nodes(2), Vec::new());
        let mut table = Self { nodes, ordinals };
        for index in 0..2 {
            table.ordinal(json!({"parameter": {"sequent": 5, "index": index}}));
        }
        for _ in 0..rng.usize(1..=3) {
            let node = match rng.u8(..10) {
                0 => json!("infinity"),
                1 => json!({"successor": table.any(rng)}),
                _ => {
                    let term = |_| (coefficient(rng), table.any(rng));
                    let terms = Vec::from_iter((0..2).map(term));
                    linear(coefficient(rng), &terms[..rng.usize(..=2)], factor(rng))
                }
            };
            table.ordinal(node);
        }
        table
    }

    fn intern(&mut self, node: Value) -> usize {
        let known = self.nodes.iter().position(|other| *other == node);
        known.unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    fn ordinal(&mut self, node: Value) {
        let id = self.intern(node);
        self.ordinals.push(id);
    }

    /// The later ordinals, which are not parameters, come more often.
    fn any(&self, rng: &mut Rng) -> usize {
        let count = self.ordinals.len();
        self.ordinals[rng.usize(..count).max(rng.usize(..count))]
    }

    fn context(&mut self, members: &[usize]) -> usize {
        self.intern(json!({ "context": members }))
    }

    fn document(&self, steps: Vec<Value>) -> Vec<u8> {
        let root = json!({"parameters": [], "steps": concluded(steps)});
        document(2, &self.nodes, &[root])
    }
}

fn linear(constant: i32, terms: &[(i32, usize)], divisor: u32) -> Value {
    json!({"linear": {"constant": constant, "terms": terms, "divisor": divisor}})
}

/// Mostly small, so that sums cancel, and sometimes at the end of its range.
fn coefficient(rng: &mut Rng) -> i32 {
    match rng.u8(..20) {
        0 => i32::MIN,
        1 => i32::MAX,
        _ => rng.i32(-2..=2),
    }
}

/// A weight or a divisor.
fn factor(rng: &mut Rng) -> u32 {
    match rng.u8(..40) {
        0 => 0,
        1..=3 => u32::MAX,
        4..=10 => 2,
        _ => 1,
    }
}

/// One step of `arithmetic`, on random facts. Each premise is right, but for what it learns.
pub fn arithmetic(rng: &mut Rng) -> Vec<u8> {
    let mut table = Ordinals::new(rng);
    let (mut facts, mut steps, mut members) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rng.usize(1..=4) {
        let ordinal = table.any(rng);
        let any_kind = table.nodes[ordinal].get("linear").is_some() || rng.u8(..16) == 0;
        let kinds = ["positive", "zero", "at_least", "at_most"];
        let kind = kinds[rng.usize(..if any_kind { 4 } else { 2 })];
        facts.push(json!([factor(rng), kind, ordinal]));
        // Mostly, the context or the premise has what the fact needs.
        let needed = if rng.u8(..6) > 0 {
            ordinal
        } else {
            table.any(rng)
        };
        match kind {
            "zero" => steps.push(step(table.context(&[needed]), json!("reflexivity"))),
            _ => members.push(needed),
        }
    }
    let context = table.context(&members);
    let mut sum = step(context, json!({ "arithmetic": facts }));
    sum["premises"] = json!(Vec::from_iter(0..steps.len()));
    steps.push(sum);
    table.document(steps)
}

/// One step that needs `κ ≤ τ` or `κ < τ`, where the context has a proposition that says so, or nearly.
pub fn comparison(rng: &mut Rng) -> Vec<u8> {
    let mut table = Ordinals::new(rng);
    let [small, large] = [(); 2].map(|()| table.any(rng));
    let (mut terms, mut divisor) = ([(1, large), (-1, small)], 1);
    match rng.u8(..8) {
        0 => terms.reverse(),
        1 => terms[rng.usize(..2)].0 = coefficient(rng),
        2 => terms[rng.usize(..2)].1 = table.any(rng),
        3 => divisor = 2,
        _ => {}
    }
    let mut members = Vec::from_iter((0..rng.usize(..3)).map(|_| table.any(rng)));
    members.push(table.intern(linear(rng.i32(0..=2), &terms, divisor)));
    let [stage, whole] = [small, large].map(|size| {
        table.intern(json!({"recursive": {"fixpoint": "mu", "size": size, "body": 0}}))
    });
    let (rule, left, premises) = match rng.bool() {
        true => (json!("monotonicity"), stage, vec![]),
        false => (json!({"mu_right": {"stage": stage}}), 0, vec![0]),
    };
    let compared = json!({
        "context": table.context(&members), "rule": rule, "premises": premises,
        "judgment": {"subtyping": {"term": 3, "left": left, "right": whole}},
    });
    table.document(vec![step(EMPTY_CONTEXT, json!("reflexivity")), compared])
}
