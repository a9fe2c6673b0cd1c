//! The part of a claim's term that each step of its proof is about.
//!
//! A step's term is an instance of that part, with witnesses and fixpoints for its variables.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Judgment, Node, NodeId, Rule, Step, Theorem};
use subcert_notation::current::Printer;

use super::Spelling;

/// How many parts of terms are compared for each premise of a block, and for the block itself.
const PARTS_PER_PREMISE: usize = 16;
const PARTS_PER_BLOCK: usize = 1 << 12;
/// How many parts of a call are looked at. A call is cut long before.
const MAX_CALL_PARTS: usize = 128;

/// The term of a typing step.
pub(crate) fn typed(step: &Step) -> Option<NodeId> {
    match step.judgment {
        Judgment::Typing { term, .. } => Some(term),
        Judgment::Subtyping { .. } => None,
    }
}

/// The names of one claim, for a proof about its term.
pub(crate) struct Naming<'s> {
    spelling: &'s Spelling<'s>,
    /// By `fun` or `fix` that a step types, what it is an instance of.
    functions: FxHashMap<NodeId, NodeId>,
    /// The nodes whose hint is not this claim's name for them.
    renamed: FxHashMap<NodeId, &'s str>,
}

impl<'s> Naming<'s> {
    /// `term` is that of the theorem, or a copy. It `is_own` if no earlier claim has it.
    pub(crate) fn new(
        spelling: &'s Spelling<'s>,
        theorem: &Theorem,
        term: NodeId,
        is_own: bool,
    ) -> Self {
        let mut naming = Self {
            spelling,
            functions: FxHashMap::default(),
            renamed: FxHashMap::default(),
        };
        if !spelling.has_source() && !is_own {
            return naming;
        }
        let mut is_reached = vec![false; theorem.blocks.len()];
        let (mut pending, mut seen) = (VecDeque::from([(0, term)]), FxHashSet::default());
        while let Some((block, function)) = pending.pop_front() {
            let steps = &theorem.blocks[block].steps;
            for (step, written) in steps.iter().zip(naming.follow(steps, function)).rev() {
                let Some(instance) = typed(step) else {
                    continue;
                };
                if let Some(written) = written {
                    naming.adopt((instance, written), term, &mut seen);
                    if is_binder(spelling.node(written)) {
                        naming.functions.entry(instance).or_insert(written);
                    }
                }
                if let Rule::Call(call) = &step.rule
                    && let Some(&function) = naming.functions.get(&instance)
                    && !std::mem::replace(&mut is_reached[call.block.index()], true)
                {
                    pending.push_back((call.block.index(), function));
                }
            }
        }
        naming
    }

    /// By step, what its term is an instance of, if that of the last is one of `function`.
    pub(crate) fn follow(&self, steps: &[Step], function: NodeId) -> Vec<Option<NodeId>> {
        let premises: usize = steps.iter().map(|step| step.premises.len()).sum();
        let mut fuel = PARTS_PER_BLOCK + PARTS_PER_PREMISE * premises;
        let mut found = vec![None; steps.len()];
        found[steps.len() - 1] = Some(function);
        for (index, step) in steps.iter().enumerate().rev() {
            let (Some(instance), Some(written)) = (typed(step), found[index]) else {
                continue;
            };
            // A proof may unfold a fixpoint where the program has its variable.
            let written = match self.spelling.node(written) {
                Node::Var(_) if step.rule == Rule::Fix => {
                    self.functions.get(&instance).copied().unwrap_or(written)
                }
                _ => written,
            };
            let mut parts = FxHashMap::from_iter([(instance, written)]);
            let mut body = None;
            for (part, own) in self.spelling.parts(instance, written).take(fuel) {
                parts.entry(part).or_insert(own);
                (body, fuel) = (Some(own), fuel - 1);
            }
            // The premise of a binder is its body, with something put for the variable.
            let body = body.filter(|_| is_binder(self.spelling.node(instance)));
            for premise in &step.premises {
                let part = typed(&steps[premise.index()]);
                let own = part.and_then(|part| parts.get(&part).copied().or(body));
                found[premise.index()] = found[premise.index()].or(own);
            }
        }
        found
    }

    /// Names the binders and constants of an instance. A copy has the right names. Without one it
    /// is the other way round: an instance that came after `root` was named for this claim alone.
    fn adopt(&mut self, pair: (NodeId, NodeId), root: NodeId, seen: &mut FxHashSet<NodeId>) {
        let spelling = self.spelling;
        let mut pending = vec![pair];
        while let Some((instance, written)) = pending.pop() {
            if !seen.insert(instance) {
                continue;
            }
            pending.extend(spelling.parts(instance, written));
            let (named, model) = match (spelling.node(instance), spelling.node(written)) {
                (_, Node::Var(_)) => continue,
                _ if spelling.has_source() => (instance, written),
                _ if instance > root => (written, instance),
                _ => continue,
            };
            if let Some(name) = spelling.hint(model) {
                self.renamed.entry(named).or_insert(name);
            }
        }
    }

    /// Whether a binder has a name of this claim's own, whatever its hint.
    pub(crate) fn renames(&self, binder: NodeId) -> bool {
        self.renamed.contains_key(&binder)
    }

    /// The copy of a function that a step types, or failing that the function itself.
    pub(crate) fn function(&self, term: NodeId) -> NodeId {
        let copy = self
            .functions
            .get(&term)
            .filter(|_| self.spelling.has_source());
        copy.copied().unwrap_or(term)
    }

    /// Has `printer` use these names, until it forgets its witnesses.
    pub(crate) fn give(&self, printer: &mut Printer<'s>) {
        for (&node, name) in &self.renamed {
            printer.rename(node, name);
        }
    }

    /// A call as the source writes it, if it holds an operator.
    pub(crate) fn quotation(&self, written: NodeId) -> Option<&'s str> {
        Some(self.spelling.source.as_ref()?.quotations.get(&written)?)
    }

    /// Has `printer` write the variables and constants of a call as they are written just there.
    pub(crate) fn give_call(&self, call: NodeId, written: NodeId, printer: &mut Printer<'s>) {
        let spelling = self.spelling;
        let mut pending = VecDeque::from([(call, written)]);
        for _ in 0..MAX_CALL_PARTS {
            let Some((instance, written)) = pending.pop_front() else {
                break;
            };
            match (spelling.node(instance), spelling.hint(written)) {
                (Node::TermWitness { .. } | Node::Constant(_), Some(name)) => {
                    printer.rename(instance, name);
                }
                // The tests of a match stand at the places of its patterns.
                (Node::Case { .. } | Node::Lambda(_), _) => {}
                _ => pending.extend(spelling.parts(instance, written).take(MAX_CALL_PARTS)),
            }
        }
    }
}

pub(super) fn is_binder(node: &Node) -> bool {
    matches!(node, Node::Lambda(_) | Node::Fix(_))
}
