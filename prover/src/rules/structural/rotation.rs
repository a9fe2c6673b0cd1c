//! Spelling a group of recursive types with another member as its outermost fixpoint.
//!
//! In `type rec Kids = … and Tree = …`, a `Tree` holds `Kids` as a closed part, so the children of a
//! tree have no one size below its own: `children : Tree(α+1) → List(Tree(α))` cannot be stated.
//! With `Tree` outermost it can. The two spellings are subtypes of each other, so an attempt may
//! use the second throughout, and convert at its claim and at the definitions that it mentions.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use subcert_certificate::{Binder, Fixpoint, NodeId, TextId};

use crate::derivation::{Outcome, Site};
use crate::graph::{Graph, Has, Node, Sort};
use crate::rules::Rules;
use crate::rules::typing::Typed;
use crate::support::deeper;

impl Rules<'_> {
    /// The same type, with the member that the attempt has chosen outermost in its group.
    pub(in crate::rules) fn rotated(&mut self, ty: NodeId) -> Outcome<NodeId> {
        let Some(label) = self.strategy.focus.outermost else {
            return Ok(ty);
        };
        if !self.graph.has(ty, Has::FIXPOINT) {
            return Ok(ty);
        }
        if let Some(&known) = self.structure.rotations.get(&ty) {
            return Ok(known);
        }
        let rotated = deeper(|| self.rotate(ty, label))?;
        self.structure.rotations.insert(ty, rotated);
        Ok(rotated)
    }

    /// Gives a term the type `ty`, by way of the rotated one.
    pub(in crate::rules) fn check_rotated(&mut self, site: Site, ty: NodeId) -> Outcome<Typed> {
        let mut inner = ty;
        if self.strategy.focus.outermost.is_some() {
            let resolved = self.resolve(ty);
            inner = self.rotated(resolved)?;
        }
        let step = self.check(site, inner)?;
        self.subsume(site, Typed { ty: inner, step }, ty)
    }

    /// Notes the type of an argument as one to try outermost, unless it is so already.
    pub(in crate::rules) fn offer_as_outermost(&mut self, ty: NodeId) {
        let (Some(label), next) = (first_label(self.graph, ty), self.openings.next_outermost)
        else {
            return;
        };
        if Some(label) > self.strategy.focus.outermost
            && next.is_none_or(|next| label < next)
            && (self.members_of_group(ty)).is_ok_and(|all| all.first().is_some_and(|&it| it != ty))
        {
            self.openings.next_outermost = Some(label);
        }
    }

    fn rotate(&mut self, ty: NodeId, label: TextId) -> Outcome<NodeId> {
        self.spend(1)?;
        let is_closed = self.graph.traits(ty).is_closed();
        if is_closed && matches!(self.graph[ty], Node::Forall(Binder::Type, _)) {
            let body = self.graph.open_generic(ty);
            let body = self.rotated(body)?;
            return Ok(self.graph.close_generic(ty, body));
        }
        let mut members = self.members_of_group(ty)?;
        let is_chosen = |&member: &NodeId| first_label(self.graph, member) == Some(label);
        if let Some(position @ 1..) = members.iter().position(is_chosen) {
            members[..=position].rotate_right(1);
            self.solve_group(&members)?;
            return Ok(self.structure.rotations[&ty]);
        }
        let mut parts = self.graph.children(ty);
        for part in &mut parts {
            *part = self.rotated(*part)?;
        }
        Ok(self.graph.rebuild(ty, &parts))
    }

    /// Spells the members as a `type rec` would that had them in this order.
    fn solve_group(&mut self, members: &[NodeId]) -> Outcome<()> {
        let variables = Vec::from_iter(members.iter().map(|_| self.unknowns.fresh(self.graph)));
        let holes = FxHashMap::from_iter(members.iter().copied().zip(variables.iter().copied()));
        let mut sides = Vec::new();
        for &member in members {
            let unfolded = self.graph.instantiate(member, member);
            let side = self.graph.rewrite(unfolded, Sort::Term, |graph, id, _| {
                let is_plain = !graph.has(id, Has::FIXPOINT);
                holes.get(&id).copied().or(is_plain.then_some(id))
            });
            sides.push(side);
        }
        self.guesser()
            .eliminate(Fixpoint::Mu, &variables, &mut sides)?;
        let solutions = members.iter().copied().zip(sides);
        self.structure.rotations.extend(solutions);
        Ok(())
    }

    /// The inductive types that `ty` unfolds to and that unfold to it, from the outermost on.
    fn members_of_group(&mut self, ty: NodeId) -> Outcome<Vec<NodeId>> {
        if !is_plain_inductive(self.graph, ty) {
            return Ok(Vec::new());
        }
        let (mut reached, mut holders) = (IndexSet::from([ty]), Vec::new());
        while let Some(&holder) = reached.get_index(holders.len()) {
            let (unfolded, mut parts) = (self.graph.instantiate(holder, holder), Vec::new());
            self.graph.rewrite(unfolded, Sort::Term, |graph, id, _| {
                parts.extend(is_plain_inductive(graph, id).then_some(id));
                let is_fixpoint = matches!(graph[id], Node::Recursive { .. });
                (is_fixpoint || !graph.has(id, Has::FIXPOINT)).then_some(id)
            });
            self.spend(1 + parts.len() as u64)?;
            reached.extend(&parts);
            holders.push((holder, parts));
        }
        let (mut members, mut next) = (IndexSet::from([ty]), 0);
        while let Some(&member) = members.get_index(next) {
            self.spend(holders.len() as u64)?;
            let holding = holders.iter().filter(|holder| holder.1.contains(&member));
            members.extend(holding.map(|holder| holder.0));
            next += 1;
        }
        // A member holds those before it, so it is heavier than they are.
        members.sort_by_cached_key(|&member| self.graph.traits(member).weight);
        Ok(members.into_iter().collect())
    }
}

fn is_plain_inductive(graph: &Graph, ty: NodeId) -> bool {
    matches!(graph[ty], Node::Recursive { fixpoint, .. } if fixpoint == Fixpoint::Mu)
        && graph.traits(ty).is_closed()
        && !graph.has(ty, Has::FINITE_SIZE)
}

/// The first constructor or field of a recursive type. It names the member to a lemma, which is
/// proved over another graph.
fn first_label(graph: &Graph, ty: NodeId) -> Option<TextId> {
    let Node::Recursive { body, .. } = graph[ty] else {
        return None;
    };
    let (Node::Sum(fields) | Node::Product { fields, .. }) = graph[body] else {
        return None;
    };
    graph.fields(fields).first().map(|field| field.0)
}
