//! Writing an argument as the steps of format 2. All that is searched for here is Farkas weights.

mod calls;
mod data;
mod induction;
mod operations;
mod relations;
mod solver;
mod steps;
mod subtyping;
#[cfg(test)]
mod tests;
mod traversals;
mod types;
mod typing;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{self as certificate, Node, NodeId, Sort, Statement, Theorem};
use subcert_linear::Fuel;

use crate::plan::{Argument, BlockId, Lemma, LemmaId};
use crate::program::{Form, SortId, Sorts};
use crate::search::Search;
use crate::shapes::{Measures, Shape};
use crate::support::{Arena, Id, Outcome, Stop, deeper};
use crate::{Definitions, Derivation, Table};
use steps::{Context, typing};
use typing::{OFF_PLAN, Typer};

/// The steps of one theorem, and the types and subtypings that they share. It knows no plan.
pub struct Writer<'w> {
    table: &'w mut Table,
    fuel: &'w Fuel,
    sorts: &'w Sorts,
    measures: &'w mut Measures,
    solver: solver::Solver,
    types: types::Types,
    steps: steps::Steps,
    inductions: induction::Inductions,
    /// How many `ν`s the current subtyping has unfolded.
    unfolded: usize,
}

impl<'w> AsMut<Writer<'w>> for Writer<'w> {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

impl<'w> Writer<'w> {
    fn new(
        table: &'w mut Table,
        fuel: &'w Fuel,
        sorts: &'w Sorts,
        measures: &'w mut Measures,
    ) -> Self {
        Self {
            table,
            fuel,
            sorts,
            measures,
            solver: solver::Solver::default(),
            types: types::Types::default(),
            steps: steps::Steps::default(),
            inductions: induction::Inductions::default(),
            unfolded: 0,
        }
    }

    /// A writer for another theorem, in which these types stand for some opaque sorts.
    fn another(&mut self, opaque: &[SortId], types: &[NodeId]) -> Writer<'_> {
        let mut writer = Writer::new(self.table, self.fuel, self.sorts, self.measures);
        writer.types.opaque = opaque.iter().copied().zip(types.iter().copied()).collect();
        writer
    }

    /// The witnesses for the leading `∀`s of a type, and what is left of it.
    fn generic(&mut self, term: NodeId, mut ty: NodeId, most: usize) -> (Vec<NodeId>, NodeId) {
        let mut witnesses = Vec::new();
        while matches!(self.table[ty], Node::Forall(..)) && witnesses.len() < most {
            let (witness, inner) = self.table.witness(term, ty);
            witnesses.push(witness);
            ty = inner;
        }
        (witnesses, ty)
    }
}

/// The lemmas that have been written, each after those that it uses.
#[derive(Default)]
struct Written {
    theorems: Vec<Theorem>,
    /// The type of each, and the opaque sorts that its first quantifiers stand for.
    schemes: FxHashMap<LemmaId, (NodeId, Vec<SortId>)>,
}

/// Writes the theorem of one argument.
pub struct Scribe<'s, 'w> {
    writer: Writer<'w>,
    definitions: &'s mut dyn Definitions,
    lemmas: &'s Arena<LemmaId, Lemma>,
    written: &'s mut Written,
    argument: &'s Argument,
    /// By the term that a block is about, and the measures that this captures.
    blocks: FxHashMap<(BlockId, NodeId, Vec<NodeId>), certificate::BlockId>,
}

/// Derives `term : ty`. The argument is for the type under its leading quantifiers, whose sort this is.
pub fn write(
    search: Search,
    (argument, sort): (Argument, SortId),
    (term, ty): (NodeId, NodeId),
    fuel: u64,
) -> Outcome<Derivation> {
    let Search {
        table,
        definitions,
        sorts,
        mut measures,
        lemmas,
        ..
    } = search;
    let (mut written, fuel) = (Written::default(), &Fuel::new(fuel));
    let scribe = Scribe {
        writer: Writer::new(table, fuel, &sorts, &mut measures),
        definitions,
        lemmas: &lemmas,
        written: &mut written,
        argument: &argument,
        blocks: FxHashMap::default(),
    };
    let theorem = scribe.theorem(term, &Shape::Plain(sort), ty)?;
    Ok(Derivation {
        lemmas: written.theorems,
        theorem,
    })
}

impl Scribe<'_, '_> {
    /// The root's plan gives the term a shape, which is below the stated type.
    fn theorem(mut self, term: NodeId, shape: &Shape, ty: NodeId) -> Outcome<Theorem> {
        let (argument, context) = (self.argument, &Context::default());
        let (root, _) = self.writer.begin_block(None, 0);
        let own = self.writer.shape(shape, &[])?;
        let mut typer = Typer {
            scribe: &mut self,
            trace: &argument.root,
            block: BlockId::new(0),
            ranks: Vec::new(),
            values: argument.root.values.map(|_| None),
            terms: argument.body.variables.map(|_| None),
            uses: argument.body.variables.map(|_| Vec::new()),
        };
        let step = typer.follow(
            argument.root.start.ok_or(OFF_PLAN)?,
            context,
            typing(term, own),
        )?;
        let conclusion = self.writer.cast(context, step, ty)?;
        self.writer.end_block(root, conclusion)?;
        self.writer.finish(Statement::Typing { term, ty })
    }

    /// Writes a lemma when it is first used. It holds of all types in place of its caller's variables.
    fn lemma(&mut self, id: LemmaId) -> Outcome<(NodeId, Vec<SortId>)> {
        if let Some(known) = self.written.schemes.get(&id) {
            return Ok(known.clone());
        }
        let Lemma {
            constant,
            sort,
            contract,
            argument,
        } = &self.lemmas[id];
        let outer = &mut self.writer;
        let term = self
            .definitions
            .term(outer.table, *constant)
            .ok_or(Stop::Unsupported)?;
        let mut opaque = outer.sorts.below(*sort);
        opaque.retain(|&it| matches!(outer.sorts[it], Form::Opaque(node) if matches!(outer.table[node], Node::TypeWitness { .. })));
        let variables = Vec::from_iter(opaque.iter().map(|_| outer.table.placeholder(Sort::Type)));
        let shape = Shape::Function(contract.clone(), Vec::new());
        let general = outer.another(&opaque, &variables).shape(&shape, &[])?;
        let scheme = outer.table.bind(&variables, general, Node::Forall);
        let (witnesses, _) = outer.generic(term, scheme, opaque.len());
        let scribe = Scribe {
            writer: outer.another(&opaque, &witnesses),
            definitions: self.definitions,
            lemmas: self.lemmas,
            written: self.written,
            argument,
            blocks: FxHashMap::default(),
        };
        let theorem = deeper(|| scribe.theorem(term, &shape, scheme))?;
        self.written.theorems.push(theorem);
        self.written.schemes.insert(id, (scheme, opaque.clone()));
        Ok((scheme, opaque))
    }
}
