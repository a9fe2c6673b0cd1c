//! Joins and meets of arrows, products and sums.
//!
//! They are only guesses: every bound is checked against the result afterwards. So a component on
//! which the bounds disagree simply becomes a new unknown.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use subcert_certificate::{Field, NodeId, TextId};

use super::Guesser;
use crate::derivation::ContextId;
use crate::graph::{Has, Node, Side, UnknownId};
use crate::sizes::what_loosens;

/// How many connectives deep the unknown is looked for in its own bounds.
const KNOT_DEPTH: u32 = 8;

/// How many linked unknowns one component may look through.
const MOST_LINKS: usize = 32;

/// The guess being built.
#[derive(Clone, Copy)]
struct Combination {
    unknown: UnknownId,
    /// Left for a join, right for a meet.
    side: Side,
    context: ContextId,
    /// How much deeper to look for the unknown itself.
    depth: u32,
}

/// A join or a meet.
pub struct Combined {
    pub ty: NodeId,
    /// The unknown, and those that the type identifies with it.
    merged: Vec<UnknownId>,
    /// Whether every `case` on it has a default, so that it likely has more constructors.
    pub has_only_defaults: bool,
}

/// The types to combine.
#[derive(Default)]
struct Operands {
    types: Vec<NodeId>,
    /// The branches of cases with a default: they add constructors and exclude none.
    open_sums: Vec<NodeId>,
}

impl Guesser<'_, '_> {
    /// The join or meet of one side's bounds. Where values flow back into the unknown, as the tail
    /// of a list does in a recursive call, the result mentions the unknown itself.
    pub fn combine_bounds(
        &mut self,
        unknown: UnknownId,
        side: Side,
        context: ContextId,
    ) -> Combined {
        let may_recur = !self.bounds(unknown).on(side.opposite()).links.is_empty();
        let depth = if may_recur { KNOT_DEPTH } else { 0 };
        let combination = Combination {
            unknown,
            side,
            context,
            depth,
        };
        // A component that becomes the unknown itself brings its own bounds, which may bring more.
        let mut merged = vec![unknown];
        loop {
            let operands = self.operands_of(&merged, side);
            let count = merged.len();
            let ty = self.combine(&operands, combination, &mut merged);
            if merged.len() == count || merged.len() > MOST_LINKS {
                let ty = ty.unwrap_or_else(|| self.graph.extreme(side.opposite()));
                return Combined {
                    ty,
                    merged,
                    has_only_defaults: operands.types.is_empty(),
                };
            }
        }
    }

    fn operands_of(&mut self, unknowns: &[UnknownId], side: Side) -> Operands {
        let mut operands = Operands::default();
        unknowns
            .iter()
            .for_each(|&unknown| self.gather(unknown, side, &mut operands));
        // Partners return each other's results, so each result is waiting for all the others.
        if side == Side::Left && self.setting.expects_mutual {
            for source in self.flowing_into(unknowns) {
                self.gather(source, side, &mut operands);
            }
        }
        if side == Side::Right && operands.types.is_empty() {
            let lower = self.bounds(unknowns[0]).lower;
            operands
                .open_sums
                .extend(lower.types.iter().chain(&lower.shapes));
        }
        for ty in operands.types.iter_mut().chain(&mut operands.open_sums) {
            while matches!(self.graph[*ty], Node::Recursive { .. })
                && self.graph.is_contractive(*ty)
            {
                *ty = self.graph.instantiate(*ty, *ty);
            }
        }
        operands
    }

    /// The other unknowns that are below these, at any distance.
    fn flowing_into(&mut self, unknowns: &[UnknownId]) -> Vec<UnknownId> {
        let mut reached: IndexSet<UnknownId, FxBuildHasher> = unknowns.iter().copied().collect();
        let (given, mut next) = (reached.len(), 0);
        while let Some(&unknown) = reached.get_index(next) {
            self.draft.fuel.charge(4);
            reached.extend(self.bounds(unknown).lower.links);
            next += 1;
        }
        reached.into_iter().skip(given).collect()
    }

    fn gather(&mut self, unknown: UnknownId, side: Side, operands: &mut Operands) {
        let bounds = self.bounds(unknown);
        let known = bounds.on(side);
        operands
            .types
            .extend(known.types.iter().chain(&known.shapes));
        for &(branches, rest) in bounds.open_cases.iter().filter(|_| side == Side::Right) {
            operands.open_sums.push(branches);
            // Whatever the default branch accepts may be there too.
            if let Some(rest) = self.graph.as_unknown(rest) {
                let accepted = self.bounds(rest).upper;
                operands
                    .open_sums
                    .extend(accepted.types.iter().chain(&accepted.shapes));
            }
        }
    }

    /// None if no operand shows a connective. Those with another connective than the first are
    /// left out, and will clash.
    fn combine(
        &mut self,
        operands: &Operands,
        combination: Combination,
        merged: &mut Vec<UnknownId>,
    ) -> Option<NodeId> {
        self.draft.fuel.charge(operands.types.len() as u64);
        let mut all = operands.types.iter().chain(&operands.open_sums);
        let first = *all.find(|&&ty| !self.is_nominal(ty))?;
        // Taking a type apart costs its width, in each of the claims that only pass it on.
        if operands.open_sums.is_empty()
            && operands.types.iter().all(|&ty| ty == first)
            && matches!(self.graph[first], Node::Product { .. } | Node::Sum(_))
            && !self.graph.has(
                first,
                Has::PROVISIONAL | Has::UNKNOWN | what_loosens(self.draft),
            )
        {
            return Some(first);
        }
        let nodes: Vec<Node> = operands.types.iter().map(|&ty| self.graph[ty]).collect();
        let is_join = combination.side == Side::Left;
        Some(match self.graph[first] {
            Node::Arrow(..) => {
                let arrows = nodes.iter().filter_map(|node| match *node {
                    Node::Arrow(domain, codomain) => Some((domain, codomain)),
                    _ => None,
                });
                let (domains, codomains): (Vec<_>, Vec<_>) = arrows.unzip();
                let reversed = Combination {
                    side: combination.side.opposite(),
                    depth: 0,
                    ..combination
                };
                let domain = self.component(&domains, reversed, merged);
                let codomain = self.component(&codomains, combination, merged);
                self.graph.arrow(domain, codomain)
            }
            Node::Product { .. } => {
                let mut table = Components::default();
                let (mut any_strict, mut any_extensible) = (false, false);
                for node in nodes {
                    if let Node::Product { fields, extensible } = node {
                        table.add(self.graph.fields(fields), is_join);
                        any_strict |= !extensible;
                        any_extensible |= extensible;
                    }
                }
                let fields = self.components(&table, combination, merged);
                let lost_fields = fields.len() < table.by_label.len();
                let extensible = if is_join {
                    any_extensible || lost_fields
                } else {
                    !any_strict
                };
                self.graph.product(&fields, extensible)
            }
            _ => {
                let mut table = Components::default();
                let open = operands.open_sums.iter().map(|&ty| (self.graph[ty], false));
                for (node, is_required) in
                    nodes.into_iter().map(|node| (node, !is_join)).chain(open)
                {
                    if let Node::Sum(constructors) = node {
                        table.add(self.graph.fields(constructors), is_required);
                    }
                }
                let constructors = self.components(&table, combination, merged);
                self.graph.sum(&constructors)
            }
        })
    }

    fn components(
        &mut self,
        table: &Components,
        combination: Combination,
        merged: &mut Vec<UnknownId>,
    ) -> Vec<Field> {
        let kept = table
            .by_label
            .iter()
            .filter(|(_, entry)| entry.1 == table.required);
        kept.map(|(&label, entry)| (label, self.component(&entry.0, combination, merged)))
            .collect()
    }

    fn component(
        &mut self,
        types: &[NodeId],
        combination: Combination,
        merged: &mut Vec<UnknownId>,
    ) -> NodeId {
        let types: Vec<NodeId> = types
            .iter()
            .map(|&ty| self.draft.solutions.head(self.graph, ty))
            .collect();
        if combination.depth > 0
            && let Some(knot) = self.find_knot(&types, combination, merged)
        {
            return knot;
        }
        if types.iter().all(|&ty| ty == types[0]) {
            self.loosen_sizes(types[0], Some(combination.side), combination.context)
        } else {
            self.unknowns.fresh(self.graph)
        }
    }

    /// The component spelled out down to the unknown being guessed, if it leads back there.
    fn find_knot(
        &mut self,
        types: &[NodeId],
        combination: Combination,
        merged: &mut Vec<UnknownId>,
    ) -> Option<NodeId> {
        let mut operands = Operands::default();
        let mut linked = Vec::new();
        for &ty in types {
            match self.graph.as_unknown(ty) {
                Some(unknown) => linked.push(unknown),
                None if self.graph.has(ty, Has::UNKNOWN) => operands.types.push(ty),
                None => return None,
            }
        }
        let mut next = 0;
        while let Some(&unknown) = linked.get(next).filter(|_| next < MOST_LINKS) {
            if unknown == combination.unknown {
                linked.retain(|alias| !merged.contains(alias));
                merged.extend(linked);
                return Some(self.graph.add(Node::Unknown(unknown)));
            }
            self.gather(unknown, combination.side, &mut operands);
            let links = self.bounds(unknown).on(combination.side).links.clone();
            linked.extend(
                links
                    .into_iter()
                    .filter(|link| !linked.contains(link))
                    .collect::<Vec<_>>(),
            );
            next += 1;
        }
        if self.draft.fuel.spend(self.graph, 4).is_err()
            || operands.types.iter().any(|&ty| self.is_nominal(ty))
        {
            return None;
        }
        let deeper = Combination {
            depth: combination.depth - 1,
            ..combination
        };
        let spelled_out = self.combine(&operands, deeper, merged)?;
        self.mentions(spelled_out, combination.unknown)
            .then_some(spelled_out)
    }

    /// Whether callers that are not in sight may give the combined unknown more values.
    pub fn is_input(&mut self, combined: &Combined) -> bool {
        let is_fed = !self.bounds(combined.merged[0]).lower.links.is_empty();
        is_fed
            || combined
                .merged
                .iter()
                .any(|&alias| self.unknowns.table[alias].is_input)
    }

    /// Whether the combined unknown is taken apart recursively, or passed on whole.
    pub fn is_used_whole(&mut self, combined: &Combined) -> bool {
        let unknown = combined.merged[0];
        self.mentions(combined.ty, unknown) || !self.bounds(unknown).upper.links.is_empty()
    }

    /// Whether the unknown occurs in the type, outside choice operators.
    fn mentions(&mut self, ty: NodeId, unknown: UnknownId) -> bool {
        !self
            .graph
            .collect(ty, Has::UNKNOWN, |node| node == Node::Unknown(unknown))
            .is_empty()
    }
}

/// The components of several products or sums, by label.
#[derive(Default)]
struct Components {
    /// With the number of restricting operands that have the label.
    by_label: BTreeMap<TextId, (Vec<NodeId>, usize)>,
    /// The number of restricting operands: a label is kept if all of them have it.
    required: usize,
}

impl Components {
    fn add(&mut self, fields: &[Field], restricts: bool) {
        self.required += usize::from(restricts);
        for &(label, ty) in fields {
            let entry = self.by_label.entry(label).or_default();
            entry.0.push(ty);
            entry.1 += usize::from(restricts);
        }
    }
}
