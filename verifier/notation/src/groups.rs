//! Writes abbreviations as the `type rec` or `type corec` that they are the solution of.
//!
//! The hints only suggest a group: a `μ` whose variable is named after a member is taken for a use
//! of that member. The equations are printed only if solving them gives back the very bodies.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Fixpoint, Node, NodeId};

use crate::abbreviations::NO_CEILING;
use crate::current::Printer;
use crate::facts::{Sort, children, variable};
use crate::matching::{Depth, fields, same_head};
use crate::output::Level;
use crate::scope::Name;
use crate::{Named, escape};

/// Steps for all the groups of a certificate. Past it, they are written with `μ` and `ν`.
const FUEL: usize = 1 << 21;

/// Consecutive abbreviations.
pub(crate) struct Group<'c> {
    pub(crate) members: Range<usize>,
    fixpoint: Fixpoint,
    by_name: FxHashMap<&'c str, usize>,
    /// No node before this one holds a use of a member.
    first_use: NodeId,
}

#[derive(Default)]
pub(crate) struct Groups<'c> {
    /// By abbreviation, once one is asked for.
    suggested: Vec<Option<Rc<Group<'c>>>>,
    /// By first member: whether the equations are right.
    checked: FxHashMap<usize, bool>,
    spent: usize,
    writing: Option<Equation<'c>>,
}

/// The member being written.
struct Equation<'c> {
    group: Rc<Group<'c>>,
    own: usize,
    /// How many type variables are in scope outside its `μ`.
    level: usize,
    /// The names of its ordinal parameters, and of its type parameters.
    parameters: [Vec<Name<'c>>; 2],
}

/// A member that is a variable at some place. Those outside it are earlier members.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bound {
    member: usize,
    /// How many type binders are outside its own.
    level: u32,
    outer: Option<usize>,
}

/// A part of a member's right side, and the part of a solution that should stand for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    side: (NodeId, Depth),
    solution: (NodeId, Depth),
    /// The position of the member's [`Bound`].
    bound: usize,
}

/// The state of [`Printer::solves`].
#[derive(Default)]
struct Check {
    pending: Vec<Goal>,
    seen: FxHashSet<Goal>,
    bounds: Vec<Bound>,
    positions: FxHashMap<Bound, usize>,
}

impl Check {
    fn require(&mut self, goal: Goal) {
        if self.seen.insert(goal) {
            self.pending.push(goal);
        }
    }
}

const NO_NODE: NodeId = NodeId(u32::MAX);
const OWN_BINDER: Depth = Depth {
    types: 1,
    ordinals: 0,
};

impl<'c> Printer<'c> {
    /// The group in which to define an abbreviation, if any.
    pub(crate) fn group_of(&mut self, index: usize) -> Option<Rc<Group<'c>>> {
        if self.groups.suggested.is_empty() {
            self.suggest_groups();
        }
        let group = self.groups.suggested[index].clone()?;
        let first = group.members.start;
        // Defining a hidden member would take its name from the type that now has it.
        (group
            .members
            .clone()
            .all(|member| self.abbreviations.is_visible(member)))
        .then_some(())?;
        if !self.groups.checked.contains_key(&first) {
            let is_right = self.solves(&group).is_some();
            self.groups.checked.insert(first, is_right);
        }
        self.groups.checked[&first].then_some(group)
    }

    /// The kind and body of a `μ` or `ν` with no size, and the name of its variable.
    fn unsized_fixpoint(&self, id: NodeId) -> Option<(Fixpoint, NodeId, Option<&'c str>)> {
        let &Node::Recursive {
            fixpoint,
            size,
            body,
        } = self.shape(id)?
        else {
            return None;
        };
        (self.shape(size)? == &Node::Infinity).then(|| (fixpoint, body, self.hint(Sort::Type, id)))
    }

    /// The kind, right side and name of an abbreviation whose variable is named after it.
    pub(crate) fn recursive_abbreviation(
        &self,
        index: usize,
    ) -> Option<(Fixpoint, NodeId, &'c str)> {
        let hint = &self.table.hints.abbreviations[index];
        let (fixpoint, side, name) = self.unsized_fixpoint(hint.body)?;
        Some((
            fixpoint,
            side,
            name.filter(|&name| name == self.text(hint.name))?,
        ))
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.groups.spent += steps;
        (self.groups.spent < FUEL).then_some(())
    }

    /// A group goes on for as long as one of its members mentions a later one.
    fn suggest_groups(&mut self) {
        let all = &self.table.hints.abbreviations;
        let first_uses = self.first_uses();
        let mut first_use = NO_NODE;
        let (mut next_named, mut reach) = (FxHashMap::default(), vec![0; all.len()]);
        for index in (0..all.len()).rev() {
            let recursive = self.recursive_abbreviation(index);
            let before = |index: usize| all.get(index).map(|hint| hint.claims_before);
            if recursive.is_none() || before(index) != before(index + 1) {
                (next_named, first_use) = (FxHashMap::default(), NO_NODE);
            }
            if let Some((_, side, name)) = recursive {
                next_named.insert(name, index);
                first_use = first_use.min(first_uses[name]);
                reach[index] = self.last_mentioned(side, &next_named, first_use).max(index) + 1;
            }
        }
        self.groups.suggested = vec![None; all.len()];
        let mut start = 0;
        while start < all.len() {
            let (mut end, mut at) = (start + 1, start);
            while at < end {
                end = end.max(reach[at]);
                at += 1;
            }
            let group = self.group(start..end, &first_uses).map(Rc::new);
            self.groups.suggested[start..end].fill(group);
            start = end;
        }
    }

    /// By name, the first `μ` or `ν` whose variable has it. A node holds earlier ones only, so the
    /// search for members can pass over the older types that an equation uses.
    fn first_uses(&self) -> FxHashMap<&'c str, NodeId> {
        let mut first_uses = FxHashMap::default();
        for hint in &self.table.hints.binders {
            // No member has a text that is no name, which may be too long to hash so often.
            let name = self.text(hint.name);
            if let Some(Node::Recursive { .. }) = self.table.node(hint.node)
                && escape::is_uppercase_name(name)
            {
                let first = first_uses.entry(name).or_insert(hint.node);
                *first = hint.node.min(*first);
            }
        }
        first_uses
    }

    fn last_mentioned(
        &mut self,
        side: NodeId,
        by_name: &FxHashMap<&str, usize>,
        first_use: NodeId,
    ) -> usize {
        let (mut pending, mut seen, mut last) = (vec![side], FxHashSet::default(), 0);
        while let Some(id) = pending.pop() {
            let name = self.unsized_fixpoint(id).and_then(|(.., name)| name);
            if let Some(&member) = name.and_then(|name| by_name.get(name)) {
                last = last.max(member);
            } else if let Some(node) = self.shape(id)
                && by_name.len() > 1
                && id >= first_use
                && seen.insert(id)
                && self.spend(1).is_some()
            {
                pending.extend(children(node).map(|(child, _)| child));
            }
        }
        last
    }

    fn group(
        &self,
        members: Range<usize>,
        first_uses: &FxHashMap<&str, NodeId>,
    ) -> Option<Group<'c>> {
        let (fixpoint, ..) = self.recursive_abbreviation(members.start)?;
        let first_origin = self.abbreviations.origin(members.start);
        let mut by_name = FxHashMap::default();
        for (origin, member) in (first_origin..).zip(members.clone()) {
            let (kind, _, name) = self.recursive_abbreviation(member)?;
            let is_repeat = by_name.insert(name, member).is_some();
            if kind != fixpoint || is_repeat || self.abbreviations.origin(member) != origin {
                return None;
            }
        }
        Some(Group {
            members,
            fixpoint,
            first_use: by_name.keys().map(|name| first_uses[name]).min()?,
            by_name,
        })
    }

    /// The member that a part of the right side of `own` is written as. `depth` counts the type
    /// binders around it, from that of `own`.
    fn member_at(&self, group: &Group, own: usize, id: NodeId, depth: usize) -> Option<usize> {
        match *self.shape(id)? {
            Node::TypeVar(index) => (index as usize + 1 == depth).then_some(own),
            _ => group.by_name.get(self.unsized_fixpoint(id)?.2?).copied(),
        }
    }

    fn arity(&self, index: usize) -> [usize; 2] {
        let hint = &self.table.hints.abbreviations[index];
        [hint.ordinals.len(), hint.types.len()]
    }

    /// Succeeds if the bodies are what elimination in order makes of the equations: a member is
    /// written out, unless it is bound already and no earlier member has been bound since.
    fn solves(&mut self, group: &Group) -> Option<()> {
        let mut check = Check::default();
        for member in group.members.clone() {
            let body = self.table.hints.abbreviations[member].body;
            let [ordinals, types] = self.arity(member).map(|count| count as u32);
            (Depth { types, ordinals }.closes(body, &mut self.facts)).then_some(())?;
            self.require_member(group, member, (body, Depth::default()), None, &mut check)?;
        }
        while let Some(goal) = check.pending.pop() {
            let ((side, inner), (solution, outer)) = (goal.side, goal.solution);
            if side == solution && side < group.first_use && self.facts.of(side).is_closed() {
                continue;
            }
            let (part, found) = (self.shape(side)?, self.shape(solution)?);
            self.spend(1 + fields(part).len())?;
            let member = check.bounds[goal.bound].member;
            if let Some(used) = self.member_at(group, member, side, inner.types as usize) {
                let (wanted, has) = (self.arity(used), self.arity(member));
                (wanted[0] <= has[0] && wanted[1] <= has[1]).then_some(())?;
                self.require_member(group, used, goal.solution, Some(goal.bound), &mut check)?;
            } else if let Some((sort, index)) = variable(part) {
                let parameter = index.checked_sub(inner.of(sort));
                let index = parameter.map_or(Some(index), |it| it.checked_add(outer.of(sort)))?;
                (variable(found) == Some((sort, index))).then_some(())?;
            } else if children(part).next().is_none() {
                (side == solution).then_some(())?;
            } else {
                same_head(part, found).then_some(())?;
                for ((side, binder), (solution, _)) in children(part).zip(children(found)) {
                    check.require(Goal {
                        side: (side, inner.under(binder)),
                        solution: (solution, outer.under(binder)),
                        ..goal
                    });
                }
            }
        }
        Some(())
    }

    /// Requires that a part of a solution is `member`, at a place where `outer` is bound.
    fn require_member(
        &mut self,
        group: &Group,
        member: usize,
        (id, mut depth): (NodeId, Depth),
        mut outer: Option<usize>,
        check: &mut Check,
    ) -> Option<()> {
        while let Some(bound) = outer
            .map(|at| check.bounds[at])
            .filter(|bound| bound.member >= member)
        {
            if bound.member == member {
                return (*self.shape(id)? == Node::TypeVar(depth.types - 1 - bound.level))
                    .then_some(());
            }
            self.spend(1)?;
            outer = bound.outer;
        }
        if outer.is_none() && self.arity(member) == [0, 0] {
            // It must be closed, and so the same at every depth.
            depth = Depth::default();
        }
        let (fixpoint, body, _) = self.unsized_fixpoint(id)?;
        let bound = Bound {
            member,
            level: depth.types,
            outer,
        };
        let bound = *check.positions.entry(bound).or_insert_with(|| {
            check.bounds.push(bound);
            check.bounds.len() - 1
        });
        check.require(Goal {
            side: (self.recursive_abbreviation(member)?.1, OWN_BINDER),
            solution: (body, depth.under(Some(Sort::Type))),
            bound,
        });
        (fixpoint == group.fixpoint).then_some(())
    }

    /// Writes `type rec T(A) = …`, or `and U(A) = …`.
    pub(crate) fn write_member(&mut self, group: &Rc<Group<'c>>, own: usize) {
        self.out.keyword(match group.fixpoint {
            _ if own > group.members.start => "and ",
            Fixpoint::Mu => "type rec ",
            Fixpoint::Nu => "type corec ",
        });
        let height = self.scope.height();
        let mut ordinals = self.write_heading(own);
        // A use of a member mentions the parameters, so no inner variable may hide one.
        let reserved: Vec<_> = ordinals
            .iter()
            .filter(|&name| self.given_names.insert(Rc::from(&**name)))
            .cloned()
            .collect();
        let types = ordinals.split_off(self.arity(own)[0]);
        self.groups.writing = Some(Equation {
            group: group.clone(),
            own,
            level: self.scope.depth(Sort::Type),
            parameters: [ordinals, types],
        });
        self.scope.push(Sort::Type, None);
        self.abbreviations.ceiling = self.abbreviations.origin(group.members.start);
        self.out.raw(" = ");
        if let Some((_, side, _)) = self.recursive_abbreviation(own) {
            self.write(side, Level::Open);
        }
        (self.abbreviations.ceiling, self.groups.writing) = (NO_CEILING, None);
        self.scope.truncate(height);
        for name in reserved {
            self.given_names.remove(&*name);
        }
    }

    /// Whether a group is being defined, and a node may hold a use of one of its members.
    pub(crate) fn may_use_member(&self, id: NodeId) -> bool {
        (self.groups.writing.as_ref()).is_some_and(|equation| id >= equation.group.first_use)
    }

    /// Writes a node as a member of the group being defined, if it is one.
    #[inline]
    pub(crate) fn write_recursive_use(&mut self, id: NodeId) -> bool {
        self.groups.writing.is_some() && self.write_member_use(id)
    }

    fn write_member_use(&mut self, id: NodeId) -> bool {
        let Some(equation) = &self.groups.writing else {
            return false;
        };
        let depth = self.scope.depth(Sort::Type) - equation.level;
        let Some(member) = self.member_at(&equation.group, equation.own, id, depth) else {
            return false;
        };
        let arity = self.arity(member);
        let arguments = equation.parameters.iter().zip(arity);
        let arguments: Vec<_> = arguments
            .flat_map(|(names, count)| names.iter().take(count))
            .cloned()
            .collect();
        let name = self.text(self.table.hints.abbreviations[member].name);
        self.write_defined(Named::Abbreviation(member), &escape::plain(name));
        self.write_arguments(&arguments, arity[0], |printer, name| printer.out.name(name));
        true
    }
}
