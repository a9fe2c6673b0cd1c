//! The subtypings that are blocks: they hold for all stages and measures, and are proved once.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    BlockId, Call, Entry, GeneralSequent, Node, NodeId, Relation, Rule, Sort, Statement,
};

use super::Writer;
use super::steps::{Context, DraftId, subtyping};
use super::subtyping::{Goal, NO_SUBTYPING};
use crate::program::SortId;
use crate::support::{Label, Outcome, deeper};
use crate::table::Edit;

/// What a block is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// That a fixpoint, or one sum of a family, is below a type. Its stages are parameters.
    Induction(NodeId, Option<SortId>, NodeId),
    Unfolding(SortId),
    /// One branch of the equations of a constructor.
    Folding(SortId, Label, usize),
}

#[derive(Default)]
pub struct Inductions {
    /// With the stages that a call must give.
    by_purpose: FxHashMap<Purpose, (BlockId, Vec<NodeId>)>,
    by_sequent: FxHashMap<NodeId, BlockId>,
    /// The stages of the block that is being proved: the rows of its calls.
    rows: Vec<NodeId>,
}

/// Proves the goal of a block, given its parameters.
type Prove<'k, 'w> = &'k mut dyn FnMut(&mut Writer<'w>, Goal, &[NodeId]) -> Outcome<DraftId>;

impl<'w> Writer<'w> {
    /// The sequent that a statement holds for all values of these placeholders.
    pub fn sequent(&mut self, placeholders: &[NodeId], mut statement: Statement) -> NodeId {
        statement.edit(|part| self.table.close(part, Sort::Ordinal, placeholders));
        self.add(Node::Sequent(Box::new(GeneralSequent {
            bounds: vec![None; placeholders.len()],
            positives: Vec::new(),
            carried: Vec::new(),
            statement,
        })))
    }

    /// The two parts of a block's statement, at these arguments.
    pub fn statement_at(&mut self, block: BlockId, arguments: &[NodeId]) -> Outcome<[NodeId; 2]> {
        let Some(Node::Sequent(sequent)) = self.steps.blocks[block.index()]
            .sequent
            .map(|it| &self.table[it])
        else {
            return Err(NO_SUBTYPING);
        };
        Ok(sequent
            .statement
            .parts()
            .map(|part| self.table.substitute(part, Sort::Ordinal, arguments)))
    }

    pub fn known_block(&self, purpose: Purpose) -> Option<BlockId> {
        self.inductions
            .by_purpose
            .get(&purpose)
            .map(|known| known.0)
    }

    /// Proves `left ⊂ right` for all values of the placeholders. The first ones stand for `stages`.
    pub fn general(
        &mut self,
        (purpose, stages): (Purpose, Vec<NodeId>),
        placeholders: &[NodeId],
        [left, right]: [NodeId; 2],
        prove: Prove<'_, 'w>,
    ) -> Outcome<BlockId> {
        let sequent = self.sequent(placeholders, Statement::Subtyping { left, right });
        let rows = stages.len();
        if let Some(&block) = self.inductions.by_sequent.get(&sequent) {
            self.inductions.by_purpose.insert(purpose, (block, stages));
            return Ok(block);
        }
        let (block, parameters) = self.begin_block(Some(sequent), placeholders.len());
        self.inductions.by_sequent.insert(sequent, block);
        self.inductions.by_purpose.insert(purpose, (block, stages));
        let [domain, codomain] = self.statement_at(block, &parameters)?;
        let function = self.identity();
        let subject = self.add(Node::TermWitness {
            function,
            domain,
            codomain,
        });
        let outer = std::mem::replace(&mut self.inductions.rows, parameters[..rows].to_vec());
        let conclusion = deeper(|| prove(self, (subject, domain, codomain), &parameters))?;
        self.inductions.rows = outer;
        self.end_block(block, conclusion)?;
        Ok(block)
    }

    /// Calls a subtyping block, whose first arguments are so many stages.
    pub fn call_general(
        &mut self,
        subject: NodeId,
        block: BlockId,
        arguments: Vec<NodeId>,
        stages: usize,
    ) -> Outcome<DraftId> {
        let bound = |&stage: &NodeId| match self.table[stage] {
            Node::OrdinalWitness { of, .. } => match self.table[of] {
                Node::Recursive { size, .. } => Some(size),
                _ => None,
            },
            _ => None,
        };
        let (mut matrix, mut needs) = (Vec::new(), Vec::new());
        for (row, own) in (0..).zip(&self.inductions.rows) {
            for (column, &stage) in (0..).zip(&arguments[..stages]) {
                let relation =
                    match std::iter::successors(Some(stage), bound).position(|it| it == *own) {
                        Some(0) => Relation::AtMost,
                        Some(_) => Relation::Less,
                        None => continue,
                    };
                needs.extend(bound(&stage).filter(|_| relation == Relation::Less));
                matrix.push(Entry {
                    row,
                    column,
                    relation,
                });
            }
        }
        let [left, right] = self.statement_at(block, &arguments)?;
        let call = Rule::Call(Box::new(Call {
            block,
            arguments,
            matrix,
        }));
        self.step_with(subtyping(subject, left, right), call, &[], &needs)
    }

    /// A `μ`, or data, below a type that does not speak of its stages or its measures.
    pub fn by_induction(&mut self, context: &Context, (t, a, b): Goal) -> Outcome<DraftId> {
        let data = self.as_data(a);
        let (head, sum) = data
            .as_ref()
            .map_or((a, None), |data| (data.head, Some(data.sum)));
        let purpose = Purpose::Induction(head, sum, b);
        let measures = data.as_ref().map_or(&[][..], |it| &it.measures);
        if self.known_block(purpose).is_none() {
            let (stages, mut placeholders, general) = self.without_stages(head)?;
            let mut indices = data.as_ref().map_or(Vec::new(), |it| {
                it.indices[..it.indices.len() - measures.len()].to_vec()
            });
            for placeholder in self.table.placeholders(measures.len()) {
                placeholders.push(placeholder);
                indices.push(self.linear(0, &[(1, placeholder)]));
            }
            let left = self.applied(general, &indices);
            let own = &placeholders[stages.len()..];
            let conditions = data.as_ref().map(|it| self.conditions(it, own, b));
            let right = self.guarded(b, &conditions.transpose()?.unwrap_or_default());
            self.general(
                (purpose, stages),
                &placeholders,
                [left, right],
                &mut |this, goal @ (t, _, b), _| {
                    let context = &Context::default();
                    match sum {
                        Some(_) => this.assuming(context, goal, &mut Self::data_left),
                        None => this
                            .mu_left(goal, &mut |this, body| this.subtype(context, (t, body, b))),
                    }
                },
            )?;
        }
        let (block, stages) = self.inductions.by_purpose[&purpose].clone();
        let call = self.call_general(t, block, [&stages[..], measures].concat(), stages.len())?;
        self.cast(context, call, b)
    }

    /// The size of a fixpoint and the finite sizes in it, a placeholder for each, and the type with these.
    fn without_stages(&mut self, ty: NodeId) -> Outcome<(Vec<NodeId>, Vec<NodeId>, NodeId)> {
        let Node::Recursive {
            fixpoint,
            size,
            body,
        } = self.table[ty]
        else {
            return Err(NO_SUBTYPING);
        };
        let (mut inner, mut placeholders) = (IndexSet::new(), self.table.placeholders(1));
        let mut sizes = IndexSet::new();
        let body = self
            .table
            .rewrite(body, Sort::Ordinal, &mut |table, id, _| match table[id] {
                Node::Recursive { size, .. }
                    if table[size] != Node::Infinity && table.is_closed(size) =>
                {
                    sizes.insert(size);
                    Edit::Descend
                }
                _ if sizes.contains(&id) => {
                    let (position, is_new) = inner.insert_full(id);
                    placeholders.extend(is_new.then(|| table.placeholder(Sort::Ordinal)));
                    Edit::Become(placeholders[1 + position])
                }
                _ => Edit::Descend,
            });
        let general = self.add(Node::Recursive {
            fixpoint,
            size: placeholders[0],
            body,
        });
        Ok((
            [size].into_iter().chain(inner).collect(),
            placeholders,
            general,
        ))
    }
}
