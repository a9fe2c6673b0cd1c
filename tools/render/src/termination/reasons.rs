//! Every reason that one proof gives, before any is left out for brevity.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Theorem};

use super::descent::{self, Descent, Row};
use super::parts::Parts;
use super::wording::{self, distinct, sentence};
use crate::calls::Edge;
use crate::labels::{Function, FunctionKey, Labels, code};
use crate::rules;

const SPLIT: &str = "The proof takes each constructor of an argument in turn.";
const LEAVES: &str = "; or else it leads to a case that does not lead back";

/// What one call does.
pub(super) struct Statement {
    pub(super) text: String,
    pub(super) block: usize,
    pub(super) step: usize,
}

/// Why some calls cannot go on for ever.
#[derive(Default)]
pub(super) struct Reason {
    pub(super) summary: String,
    pub(super) calls: Vec<Statement>,
    /// By function, the positions of its own calls.
    pub(super) by_caller: FxHashMap<FunctionKey, Vec<usize>>,
    pub(super) notes: Vec<String>,
}

pub(super) struct Reasons {
    pub(super) all: Vec<Reason>,
    /// By block: the reasons about its calls, and the blocks that it calls.
    pub(super) of_block: Vec<Vec<usize>>,
    pub(super) callees: Vec<Vec<usize>>,
}

impl Reasons {
    pub(super) fn new(certificate: &Certificate, theorem: &Theorem, labels: &Labels) -> Self {
        let mut edges = labels.edges(certificate, theorem);
        edges.retain(|edge| {
            let caller = labels.function(edge.from).filter(|it| !it.is_vacuous);
            caller.and(labels.function(edge.to)).is_some()
        });
        let mut reasons = Self {
            all: Vec::new(),
            of_block: vec![Vec::new(); labels.vertices()],
            callees: vec![Vec::new(); labels.vertices()],
        };
        for edge in &edges {
            reasons.callees[edge.from].push(edge.to);
        }
        let mut writer = Writer {
            certificate,
            theorem,
            labels,
            edges: &edges,
            told: FxHashSet::default(),
            leaving: FxHashSet::default(),
        };
        let cycles = descent::cycles(&edges, &Vec::from_iter(0..edges.len()));
        let is_cyclic: FxHashSet<usize> = cycles.iter().flatten().copied().collect();
        for (index, edge) in edges.iter().enumerate() {
            if !is_cyclic.contains(&index) && !writer.function(edge.to).is_vacuous {
                let calls = writer.calls(edge).into_iter();
                writer.leaving.extend(calls.map(|it| (edge.from, it.text)));
            }
        }
        for cycle in &cycles {
            reasons.add(writer.cycle(cycle), &writer.callers(cycle));
        }
        // By the first block of each function: its recursive calls that are on no cycle.
        let mut firsts = FxHashMap::default();
        let mut exits: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, edge) in edges.iter().enumerate() {
            let (caller, callee) = (writer.function(edge.from), writer.function(edge.to));
            let is_recursive = caller.fixpoint.is_some() && caller.fixpoint == callee.fixpoint;
            if is_recursive && !is_cyclic.contains(&index) {
                let first = *firsts.entry(caller.key()).or_insert(edge.from);
                exits.entry(first).or_default().push(index);
            }
        }
        for exits in exits.values() {
            reasons.add(writer.exits(exits), &writer.callers(exits));
        }
        reasons
    }

    fn add(&mut self, reason: Reason, blocks: &[usize]) {
        if !reason.calls.is_empty() {
            for &block in blocks {
                self.of_block[block].push(self.all.len());
            }
            self.all.push(reason);
        }
    }
}

/// A call as the program writes it.
#[derive(Default)]
struct Call {
    step: usize,
    text: String,
    /// The tests that it rests on.
    grounds: String,
    /// The other function whose code holds it, if the caller's block has unfolded one.
    host: Option<String>,
}

struct Writer<'a> {
    certificate: &'a Certificate,
    theorem: &'a Theorem,
    labels: &'a Labels,
    /// Those between functions.
    edges: &'a [Edge<'a>],
    /// The calls that have been explained, each with its caller.
    told: FxHashSet<(FunctionKey, String)>,
    /// The calls that are on no cycle, each with its block. In another case of the proof, the same
    /// call may be on one.
    leaving: FxHashSet<(usize, String)>,
}

impl<'a> Writer<'a> {
    fn function(&self, block: usize) -> &'a Function {
        (self.labels.function(block)).expect("the edges join functions")
    }

    fn callers(&self, edges: &[usize]) -> Vec<usize> {
        let mut blocks: Vec<_> = edges.iter().map(|&edge| self.edges[edge].from).collect();
        blocks.dedup();
        blocks
    }

    fn ends(&self, edge: &Edge) -> (&'a Function, &'a Function) {
        (self.function(edge.from), self.function(edge.to))
    }

    /// How the program writes the calls of an edge.
    fn calls(&self, edge: &Edge) -> Vec<Call> {
        let (mut calls, (caller, callee)) = (Vec::new(), self.ends(edge));
        for &step in &edge.steps {
            let sites = self.labels.sites(edge.from, step);
            let own = sites
                .iter()
                .filter(|site| self.labels.leads_to(site, edge.to));
            calls.extend(own.map(|site| Call {
                step,
                text: wording::call(site),
                grounds: wording::grounds(site),
                host: (site.host.as_deref().map(code)).filter(|it| *it != caller.words()),
            }));
            if sites.is_empty() {
                calls.push(Call {
                    step,
                    text: callee.words(),
                    ..Call::default()
                });
            }
        }
        calls
    }

    fn cycle(&mut self, cycle: &[usize]) -> Reason {
        let name = |(block, row): Row| &self.function(block).sizes[row].words;
        let descent = Descent::new(self.edges, cycle, |a, b| name(a) == name(b));
        let blocks = self.callers(cycle);
        let names = distinct(blocks.iter().map(|&block| self.function(block).words()));
        let parts = Parts::new(self.certificate, self.labels, self.edges, cycle, &descent);
        let mut reason = Reason {
            summary: match &parts {
                Some(parts) => parts.summary(&names),
                None => wording::summary(self.labels, &names, &descent),
            },
            notes: self.notes(&blocks),
            ..Reason::default()
        };
        let entries = |edge: usize| descent.entries.get(&edge).map_or(&[][..], Vec::as_slice);
        // A block's calls go from the most significant measure to the least.
        let mut cycle = cycle.to_vec();
        cycle.sort_by_key(|&edge| (self.edges[edge].from, entries(edge).len()));
        // The same words may stand for several calls, each with its own effect.
        let mut said: FxHashMap<String, (usize, FxHashSet<String>)> = FxHashMap::default();
        for index in cycle {
            let edge = &self.edges[index];
            let (caller, callee) = self.ends(edge);
            for Call {
                step,
                text,
                grounds,
                host,
            } in self.calls(edge)
            {
                let effect = match &parts {
                    Some(parts) => parts.effect(caller, callee),
                    None => wording::effect((caller, callee), entries(index), host.is_some()),
                };
                let place = match host {
                    Some(host) => format!("in {host}, reached from {}, ", caller.words()),
                    None if names.len() > 1 => format!("in {}, ", caller.words()),
                    None => String::new(),
                };
                let circumstances = place + &wording::circumstances(caller);
                let (start, mut effect) = match caller.has_ranks() {
                    true => (
                        format!("{circumstances}at {},", text.trim_end_matches(',')),
                        effect + &grounds,
                    ),
                    false => (format!("{circumstances}{text}"), effect),
                };
                if self.leaving.contains(&(edge.from, text.clone())) {
                    effect += LEAVES;
                }
                self.told.insert((caller.key(), text));
                let (first, effects) = (said.entry(start.clone()))
                    .or_insert_with(|| (edge.from, FxHashSet::default()));
                if effects.insert(effect.clone()) {
                    let text = match edge.from {
                        _ if effects.len() == 1 => format!("{start} {effect}"),
                        block if block == *first => format!("elsewhere, {start} {effect}"),
                        block => {
                            let block = self.labels.block(block);
                            format!("in block {block} of the proof, {start} {effect}")
                        }
                    };
                    reason.state(caller, self.labels.block(edge.from), step, &text);
                }
            }
        }
        reason
    }

    /// `exits` are calls of one function.
    fn exits(&mut self, exits: &[usize]) -> Reason {
        let blocks = self.callers(exits);
        let caller = self.function(blocks[0]);
        let mut reason = Reason {
            summary: sentence(&format!(
                "{} makes calls that lie on no cycle",
                caller.words()
            )),
            notes: self.notes(&blocks),
            ..Reason::default()
        };
        for edge in exits.iter().map(|&edge| &self.edges[edge]) {
            let effect = if self.function(edge.to).key() == caller.key() {
                "leads to another case, which does not lead back"
            } else {
                "does not lead back"
            };
            for Call { step, text, .. } in self.calls(edge) {
                if self.told.insert((caller.key(), text.clone())) {
                    reason.state(
                        caller,
                        self.labels.block(edge.from),
                        step,
                        &format!("{text} {effect}"),
                    );
                }
            }
        }
        reason
    }

    fn notes(&self, blocks: &[usize]) -> Vec<String> {
        let splits = blocks.iter().any(|&block| {
            let steps = &self.theorem.blocks[self.labels.block(block)].steps;
            steps.iter().any(|step| rules::is_cases(steps, step))
        });
        let helpers = blocks
            .iter()
            .flat_map(|&block| &self.function(block).helpers);
        let borrowed = blocks.iter().filter_map(|&block| {
            let function = self.function(block);
            let (own, lender) = (function.words(), code(function.lender.as_ref()?));
            Some(format!(
                "The variables of {own} are named as in {lender}: the certificate holds their code once."
            ))
        });
        let invariants = blocks.iter().map(|&block| self.function(block));
        let invariants = invariants.filter(|it| !it.has_copies && !it.precondition.is_empty());
        let invariants =
            invariants.map(|it| format!("Every call of {} has {}.", it.words(), it.precondition));
        distinct(
            (borrowed
                .chain(invariants)
                .chain(splits.then(|| SPLIT.to_owned())))
            .chain(helpers.cloned()),
        )
    }
}

impl Reason {
    fn state(&mut self, caller: &Function, block: usize, step: usize, text: &str) {
        let own = self.by_caller.entry(caller.key()).or_default();
        own.push(self.calls.len());
        let text = sentence(text);
        self.calls.push(Statement { text, block, step });
    }
}
