//! Theorems that are put together from several derivations, each of which becomes a block.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Block, BlockId, Call, GeneralSequent, Judgment, Node, NodeId, Rule, Statement, Step, StepId,
    Theorem,
};
use subcert_kernel::closure::{self, Edge};

use crate::support::reachable;
use crate::{Derivation, Obstacle, Prover, Table};

/// The work that the size-change test of one component may do.
const CLOSURE_WORK: u64 = 1 << 24;

fn calls(block: &Block) -> impl Iterator<Item = &Call> {
    block.steps.iter().filter_map(|step| match &step.rule {
        Rule::Call(call) => Some(&**call),
        _ => None,
    })
}

fn retarget(block: &mut Block, mut target: impl FnMut(BlockId) -> BlockId) {
    for step in &mut block.steps {
        if let Rule::Call(call) = &mut step.rule {
            call.block = target(call.block);
        }
    }
}

fn below(blocks: &[Block], start: BlockId) -> Vec<BlockId> {
    reachable(start, |block| {
        calls(&blocks[block.index()]).map(|call| call.block)
    })
}

/// Whether the cycles through a block pass the size-change test.
fn is_well_founded(table: &Table, blocks: &[Block], block: BlockId) -> bool {
    let mut component = below(blocks, block);
    component.retain(|&other| below(blocks, other).contains(&block));
    let mut edges = Vec::new();
    for member in &component {
        let inner = calls(&blocks[member.index()]).filter(|call| component.contains(&call.block));
        edges.extend(inner.map(|call| Edge {
            from: member.index(),
            to: call.block.index(),
            entries: &call.matrix,
        }));
    }
    let arity = |block: &Block| match block.sequent.map(|it| &table[it]) {
        Some(Node::Sequent(sequent)) => sequent.bounds.len() + sequent.carried.len(),
        _ => 0,
    };
    closure::check_within(
        &Vec::from_iter(blocks.iter().map(arity)),
        &edges,
        CLOSURE_WORK,
    )
    .is_ok()
}

/// The typing of one member of a group.
struct Member {
    term: NodeId,
    ty: NodeId,
}

/// The record of a group, and its members, if some member is polymorphic.
fn polymorphic_group(table: &mut Table, term: NodeId, ty: NodeId) -> Option<(NodeId, Vec<Member>)> {
    let (Node::Fix(_), Node::Product { fields: types, .. }) = (&table[term], table[ty].clone())
    else {
        return None;
    };
    let record = table.open(term, term);
    let Node::Record(terms) = &table[record] else {
        return None;
    };
    let is_polymorphic = types
        .iter()
        .any(|it| matches!(table[it.1], Node::Forall(..)));
    let has_same_labels = terms.iter().map(|it| it.0).eq(types.iter().map(|it| it.0));
    let members = (terms.iter().zip(types)).map(|(&(_, term), (_, ty))| Member { term, ty });
    (is_polymorphic && has_same_labels).then(|| (record, members.collect()))
}

/// Drops the blocks that the root does not reach.
fn prune(blocks: &mut Vec<Block>) {
    let order = [vec![BlockId(0)], below(blocks, BlockId(0))].concat();
    *blocks = order.iter().map(|it| blocks[it.index()].clone()).collect();
    let position = |old| BlockId(order.iter().position(|&it| it == old).unwrap_or(0) as u32);
    for block in blocks {
        retarget(block, position);
    }
}

impl Derivation {
    fn without_lemmas(theorem: Theorem) -> Self {
        Self {
            lemmas: Vec::new(),
            theorem,
        }
    }

    /// Takes in the blocks of another, and gives the rule that calls its root.
    fn graft(&mut self, table: &mut Table, other: Derivation) -> Rule {
        let root = BlockId(self.theorem.blocks.len() as u32);
        let mut blocks = other.theorem.blocks;
        let sequent = GeneralSequent {
            bounds: Vec::new(),
            positives: Vec::new(),
            carried: Vec::new(),
            statement: other.theorem.statement,
        };
        blocks[0].sequent = Some(table.add(Node::Sequent(Box::new(sequent))));
        blocks
            .iter_mut()
            .for_each(|block| retarget(block, |it| BlockId(root.0 + it.0)));
        self.theorem.blocks.extend(blocks);
        self.lemmas.extend(other.lemmas);
        Rule::Call(Box::new(Call {
            block: root,
            arguments: Vec::new(),
            matrix: Vec::new(),
        }))
    }
}

impl Prover<'_> {
    /// Derives a typing. The members of a polymorphic group are derived apart, each at its own types.
    pub(crate) fn typing(
        &mut self,
        term: NodeId,
        ty: NodeId,
    ) -> Result<Derivation, Option<Obstacle>> {
        let Some((record, members)) = polymorphic_group(self.table, term, ty) else {
            return self.climb(term, ty);
        };
        let root = Block {
            sequent: None,
            parameters: Vec::new(),
            steps: Vec::new(),
        };
        let mut whole = Derivation::without_lemmas(Theorem {
            statement: Statement::Typing { term, ty },
            blocks: vec![root],
        });
        let context = self.table.add(Node::Context(Vec::new()));
        let step = |judgment, rule, premises: std::ops::Range<usize>| Step {
            context,
            judgment,
            rule,
            premises: premises.map(|it| StepId(it as u32)).collect(),
        };
        let typing = |term, ty| Judgment::Typing { term, ty };
        let same = Judgment::Subtyping {
            term: record,
            left: ty,
            right: ty,
        };
        let mut steps = vec![step(same, Rule::Reflexivity, 0..0)];
        for Member { term, ty } in members {
            let own = self.climb(term, ty)?;
            steps.push(step(typing(term, ty), whole.graft(self.table, own), 0..0));
        }
        let count = steps.len();
        steps.push(step(typing(record, ty), Rule::ProductIntro, 0..count));
        steps.push(step(typing(term, ty), Rule::Fix, count..count + 1));
        whole.theorem.blocks[0].steps = steps;
        Ok(whole)
    }

    /// Keeps what sizes prove of a derivation, and proves each other recursion in it by measures.
    /// So a producer of streams can hold a loop that counts up.
    ///
    /// If a search of the whole has got as far as ranks, this only helps where sizes prove a cycle.
    pub(crate) fn mend(&mut self, theorem: Theorem, needs_sizes: bool) -> Option<Derivation> {
        let original = &theorem.blocks;
        let [whole_term, _] = theorem.statement.parts();
        let (mut kept, mut visited) = (vec![BlockId(0)], 0);
        let (mut entries, mut has_sizes) = (Vec::new(), false);
        while let Some(&block) = kept.get(visited) {
            for (position, step) in original[block.index()].steps.iter().enumerate() {
                let Rule::Call(call) = &step.rule else {
                    continue;
                };
                if kept.contains(&call.block) {
                    continue;
                }
                self.fuel.burn(original.len().pow(2) * 20).ok()?;
                if is_well_founded(self.table, original, call.block) {
                    let is_recursive = || below(original, call.block).contains(&call.block);
                    has_sizes |= matches!(step.judgment, Judgment::Typing { .. }) && is_recursive();
                    kept.push(call.block);
                    continue;
                }
                match step.judgment {
                    Judgment::Typing { term, ty } if term != whole_term => {
                        entries.push((block, position, term, ty))
                    }
                    _ => return None,
                }
            }
            visited += 1;
        }
        if needs_sizes && !has_sizes {
            return None;
        }
        let mut mended = Derivation::without_lemmas(theorem);
        let mut grafts = FxHashMap::default();
        for (block, position, term, ty) in entries {
            let rule = match grafts.entry((term, ty)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    let own = self.typing(term, ty).ok()?;
                    place.insert(mended.graft(self.table, own))
                }
            };
            mended.theorem.blocks[block.index()].steps[position].rule = rule.clone();
        }
        prune(&mut mended.theorem.blocks);
        Some(mended)
    }
}
