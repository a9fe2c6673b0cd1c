//! Unification of regular trees, as in ML.
//!
//! The term is known to be well typed, so nothing here fails. A declared type never changes. A
//! sum or a product that is only inferred takes in the labels of those that it meets. Where two
//! declared types differ, subtyping is at work, and only their common parts are unified.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Fixpoint, Node, NodeId};

use super::sorts::{Form, Sort, SortId, Sorts};
use crate::Table;
use crate::support::{Arena, Label, Outcome, Stop, TOO_LARGE, deeper, ids, labelled, relabel};

const MOST_SORTS: usize = 400;
const MOST_CELLS: usize = 1 << 17;

ids!(Ty);

#[derive(Clone)]
enum Cell {
    Unknown,
    Link(Ty),
    Inferred(Form<Ty>),
    Declared(Form<Ty>),
}

#[derive(Default)]
pub struct Unifier {
    cells: Arena<Ty, Cell>,
    coinductive: FxHashSet<Ty>,
    compared: FxHashSet<(Ty, Ty)>,
    by_node: FxHashMap<NodeId, Ty>,
    by_sort: FxHashMap<SortId, Ty>,
    /// The sorts that cells have been given, once unification is over.
    numbered: FxHashMap<Ty, SortId>,
}

impl Unifier {
    pub fn unknown(&mut self) -> Ty {
        self.cells.push(Cell::Unknown)
    }

    pub fn inferred(&mut self, form: Form<Ty>) -> Ty {
        self.cells.push(Cell::Inferred(form))
    }

    /// The declared type of the numerals over two constructors.
    pub fn numbers(&mut self, zero: Label, successor: Label) -> Ty {
        let (number, unit) = (self.unknown(), self.cells.push(Cell::Declared(Form::UNIT)));
        let mut constructors = vec![(zero, unit), (successor, number)];
        constructors.sort();
        self.cells[number] = Cell::Declared(Form::Sum(constructors));
        number
    }

    /// Whether it is a sum, or a record with a field that is one.
    pub fn holds_data(&self, ty: Ty) -> bool {
        let is_sum = |ty| matches!(self.form(ty), Form::Sum(_));
        is_sum(ty)
            || matches!(self.form(ty), Form::Product { fields, .. } if fields.iter().any(|it| is_sum(it.1)))
    }

    fn find(&self, mut ty: Ty) -> Ty {
        while let Cell::Link(next) = self.cells[ty] {
            ty = next;
        }
        ty
    }

    /// Nothing constrains an unknown that is left, so it may as well be the unit.
    fn form(&self, ty: Ty) -> Form<Ty> {
        match &self.cells[self.find(ty)] {
            Cell::Inferred(form) | Cell::Declared(form) => form.clone(),
            Cell::Unknown | Cell::Link(_) => Form::UNIT,
        }
    }

    /// Reads a type without its sizes. `bound` has its free type variables, the innermost last.
    pub fn read(&mut self, table: &Table, id: NodeId, bound: &mut Vec<Ty>) -> Outcome<Ty> {
        if let Some(&known) = self.by_node.get(&id) {
            return Ok(known);
        }
        if self.cells.len() > MOST_CELLS {
            return Err(TOO_LARGE);
        }
        let ty = deeper(|| self.read_new(table, id, bound))?;
        if table.is_closed(id) {
            self.by_node.insert(id, ty);
        }
        Ok(ty)
    }

    fn read_new(&mut self, table: &Table, id: NodeId, bound: &mut Vec<Ty>) -> Outcome<Ty> {
        let mut part = |part: &NodeId| self.read(table, *part, bound);
        let form = match table[id] {
            Node::TypeVar(index) => return Ok(bound[bound.len() - 1 - index as usize]),
            Node::Recursive { fixpoint, body, .. } => {
                let whole = self.unknown();
                bound.push(whole);
                let body = self.read(table, body, bound)?;
                bound.pop();
                if self.find(body) == whole {
                    return Err(Stop::Unsupported);
                }
                self.cells[whole] = Cell::Link(body);
                if fixpoint == Fixpoint::Nu {
                    self.coinductive.insert(self.find(body));
                }
                return Ok(whole);
            }
            Node::Arrow(domain, codomain) => Form::Arrow(part(&domain)?, part(&codomain)?),
            Node::Product {
                ref fields,
                extensible,
            } => Form::Product {
                fields: relabel(fields, part)?,
                extensible,
            },
            Node::Sum(ref constructors) => Form::Sum(relabel(constructors, part)?),
            _ if table.is_closed(id) => Form::Opaque(id),
            _ => return Err(Stop::Unsupported),
        };
        Ok(self.cells.push(Cell::Declared(form)))
    }

    /// A declared type that is this sort.
    pub fn of_sort(&mut self, sorts: &Sorts, sort: SortId) -> Ty {
        if let Some(&known) = self.by_sort.get(&sort) {
            return known;
        }
        let ty = self.unknown();
        self.by_sort.insert(sort, ty);
        self.cells[ty] = Cell::Declared(sorts[sort].map(|part| self.of_sort(sorts, part)));
        if sorts.0[sort].is_coinductive {
            self.coinductive.insert(ty);
        }
        ty
    }

    pub fn unify(&mut self, a: Ty, b: Ty) {
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            match (self.cells[a].clone(), self.cells[b].clone()) {
                _ if a == b => {}
                (Cell::Unknown, _) => self.cells[a] = Cell::Link(b),
                (_, Cell::Unknown) | (Cell::Declared(_), Cell::Inferred(_)) => pending.push((b, a)),
                (Cell::Inferred(own), Cell::Inferred(other)) => {
                    if pair_parts(&own, &other, &mut pending) {
                        self.cells[a] = Cell::Link(b);
                        self.cells[b] = Cell::Inferred(joined(own, other));
                    }
                }
                (Cell::Inferred(own), Cell::Declared(other)) => {
                    if pair_parts(&own, &other, &mut pending) {
                        self.cells[a] = Cell::Link(b);
                    }
                }
                (Cell::Declared(own), Cell::Declared(other)) => {
                    if self.compared.insert((a, b)) {
                        pair_parts(&own, &other, &mut pending);
                    }
                }
                (Cell::Link(_), _) | (_, Cell::Link(_)) => unreachable!("both are roots"),
            }
        }
    }

    /// The number of a type, which no unification may change any more.
    pub fn sort(&mut self, sorts: &mut Sorts, ty: Ty) -> Outcome<SortId> {
        let ty = self.find(ty);
        if let Some(&known) = self.numbered.get(&ty) {
            return Ok(known);
        }
        // An equal sort has been met as a cell, even if its own parts have no numbers yet.
        for sort in sorts.0.ids() {
            let other = self.of_sort(sorts, sort);
            if self.are_equal(ty, other) {
                self.numbered.insert(ty, sort);
                return Ok(sort);
            }
        }
        if sorts.0.len() >= MOST_SORTS {
            return Err(TOO_LARGE);
        }
        let sort = sorts.0.push(Sort {
            form: Form::UNIT,
            is_coinductive: self.coinductive.contains(&ty),
        });
        self.numbered.insert(ty, sort);
        self.by_sort.insert(sort, ty);
        let form = self.form(ty);
        for part in form.parts() {
            deeper(|| self.sort(sorts, part))?;
        }
        sorts.0[sort].form = form.map(|part| self.numbered[&self.find(part)]);
        Ok(sort)
    }

    /// Whether two types unfold to the same tree.
    fn are_equal(&self, a: Ty, b: Ty) -> bool {
        let (mut pending, mut assumed) = (vec![(a, b)], FxHashSet::default());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.find(a), self.find(b));
            if a == b {
                continue;
            }
            let (own, other) = (self.form(a), self.form(b));
            let is_coinductive = |ty| self.coinductive.contains(&ty);
            if own.map(drop) != other.map(drop) || is_coinductive(a) != is_coinductive(b) {
                return false;
            }
            if assumed.insert((a, b)) {
                pending.extend(own.parts().into_iter().zip(other.parts()));
            }
        }
        true
    }
}

/// Lists the parts that two forms have in common, and says whether they are of one kind.
fn pair_parts(a: &Form<Ty>, b: &Form<Ty>, pairs: &mut Vec<(Ty, Ty)>) -> bool {
    match (a, b) {
        (&Form::Arrow(a1, b1), &Form::Arrow(a2, b2)) => pairs.extend([(a1, a2), (b1, b2)]),
        (Form::Product { fields: a, .. }, Form::Product { fields: b, .. })
        | (Form::Sum(a), Form::Sum(b)) => {
            pairs.extend(
                a.iter()
                    .filter_map(|&(label, own)| Some((own, *labelled(b, label)?))),
            );
        }
        _ => return false,
    }
    true
}

/// A form with the labels of both. A product is strict once a record of it has been written.
fn joined(a: Form<Ty>, mut b: Form<Ty>) -> Form<Ty> {
    if let (
        Form::Product { extensible, .. },
        Form::Product {
            extensible: also, ..
        },
    ) = (&a, &mut b)
    {
        *also &= extensible;
    }
    if let (
        Form::Product { fields: more, .. } | Form::Sum(more),
        Form::Product { fields, .. } | Form::Sum(fields),
    ) = (a, &mut b)
    {
        fields.extend(more);
        fields.sort_by_key(|field| field.0);
        fields.dedup_by_key(|field| field.0);
    }
    b
}
