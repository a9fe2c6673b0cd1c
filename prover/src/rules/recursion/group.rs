//! A recursive record of functions, with a block for each function rather than one for the record.
//!
//! So each has sizes of its own, may call another at an equal size, and costs the same however
//! many others there are.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{NodeId, Rule, TextId};
use subcert_language::{Symbol, Term, TermId};

use super::Function;
use crate::derivation::{ContextId, Inference, Outcome, RecursionId, Site, StepId};
use crate::forms::member_type;
use crate::graph::{Has, Node, Sort};
use crate::rules::Rules;
use crate::rules::precision::Callee;
use crate::rules::typing::{Meaning, Typed, Variable};
use crate::support::index_type;

index_type!(
    /// One place in the derivation where a recursive record of functions is typed.
    GroupId
);

pub(super) struct Group {
    /// The fixpoint, and the record that it unrolls to.
    fixpoint: NodeId,
    record: NodeId,
    /// The type that the group was given.
    ty: NodeId,
    callee: Option<Callee>,
    members: FxHashMap<TextId, RecursionId>,
}

impl<'a> Rules<'a> {
    /// The fields, if the term is a fixpoint of a record of functions.
    pub(in crate::rules) fn members_of(&self, fixpoint: TermId) -> Option<&'a [(Symbol, TermId)]> {
        let program = self.environment.program;
        let Term::Fix { body, .. } = *program.term(fixpoint) else {
            return None;
        };
        let Term::Record(fields) = program.term(body) else {
            return None;
        };
        let is_function = |mut term| loop {
            match *program.term(term) {
                Term::Ascribe(inner, _) => term = inner,
                Term::SuchThat(ref binding) => term = binding.body,
                ref other => break matches!(other, Term::Lambda { .. }),
            }
        };
        self.draft.fuel.charge(fields.len() as u64);
        fields
            .iter()
            .all(|field| is_function(field.1))
            .then_some(fields)
    }

    /// A record that was written as one is first tried in one block, as its functions may share sizes.
    pub(super) fn types_by_member(&self, fixpoint: Site) -> bool {
        self.environment.program.members(fixpoint.source).is_some()
            || self.strategy.precision.is_some() && self.members_of(fixpoint.source).is_some()
    }

    /// None unless the fixpoint is a record of functions, and `ty` gives each a type.
    pub(super) fn add_group(&mut self, site: Site, ty: NodeId) -> Option<GroupId> {
        let source = self.members_of(site.source)?;
        let record = self.graph.instantiate(site.node, site.node);
        let (Node::Record(fields), &Term::Fix { limit, .. }) =
            (self.graph[record], self.term(site))
        else {
            return None;
        };
        // A size still to be inferred would bound one member's parameter, and could be solved by
        // that of another.
        let ty = self
            .graph
            .rewrite(ty, Sort::Ordinal, |graph, id, _| match graph[id] {
                Node::Size(_) => Some(graph.infinity()),
                _ => (!graph.has(id, Has::SIZE_VARIABLE)).then_some(id),
            });
        let mut typed = Vec::new();
        for &(name, term) in source {
            let label = self.label(name);
            let member = site.to(term, self.graph.field(fields, label)?);
            typed.push((label, member, member_type(self.graph, ty, label)?));
        }
        let (id, callee) = (self.recursions.groups.next_key(), self.callee_at(site));
        let mut scope = self.scope.clone();
        scope.variables.push(Variable {
            node: site.node,
            meaning: Meaning::Group(id),
        });
        let mut members = FxHashMap::default();
        for (label, member, ty) in typed {
            let callee = callee.map(|callee| Callee {
                member: Some(label),
                ..callee
            });
            let function = Function::new(scope.clone(), ty, callee);
            members.insert(
                label,
                self.add_function(member, function, limit, self.carried()),
            );
        }
        Some(self.recursions.groups.push(Group {
            fixpoint: site.node,
            record,
            ty,
            callee,
            members,
        }))
    }

    pub(in crate::rules) fn callee_of_group(&self, group: GroupId) -> Option<Callee> {
        self.recursions.groups[group].callee
    }

    pub(in crate::rules) fn type_of_group(&self, group: GroupId) -> NodeId {
        self.recursions.groups[group].ty
    }

    pub(super) fn member(&self, group: GroupId, label: TextId) -> Option<RecursionId> {
        self.recursions.groups[group].members.get(&label).copied()
    }

    /// Types the whole record, by a call for each function.
    pub(in crate::rules) fn whole_group(&mut self, site: Site, group: GroupId) -> Outcome<Typed> {
        let mut members: Vec<_> = self.recursions.groups[group]
            .members
            .iter()
            .map(|(&label, &member)| (label, member))
            .collect();
        members.sort_unstable();
        let mut fields = Vec::new();
        for (label, member) in members {
            let block = self.general_block(member);
            let function = self.draft.blocks[member].site.within(site.context);
            fields.push((label, self.enter(function, block)));
        }
        self.some_fields(site, group, &fields, false)
    }

    /// From the types of some fields, in label order, to that of the fixpoint.
    pub(super) fn some_fields(
        &mut self,
        site: Site,
        group: GroupId,
        fields: &[(TextId, Typed)],
        extensible: bool,
    ) -> Outcome<Typed> {
        let Group {
            fixpoint, record, ..
        } = self.recursions.groups[group];
        let types: Vec<_> = fields
            .iter()
            .map(|&(label, typed)| (label, typed.ty))
            .collect();
        let ty = self.graph.product(&types, extensible);
        let goal = self
            .draft
            .steps
            .goal(site.context, self.span(site), record, (ty, ty));
        self.subtype(goal)?;
        let premises: Vec<_> = [goal.step]
            .into_iter()
            .chain(fields.iter().map(|field| field.1.step))
            .collect();
        let unrolled = self.conclude(site.context, (record, ty), Rule::ProductIntro, &premises);
        Ok(self.conclude(site.context, (fixpoint, ty), Rule::Fix, &[unrolled.step]))
    }

    /// From the type of a function to that of its projection from the fixpoint.
    pub(super) fn project_member(
        &mut self,
        projection: Site,
        group: GroupId,
        (label, typed): (TextId, Typed),
    ) -> Outcome<Typed> {
        let record = self.some_fields(projection, group, &[(label, typed)], true)?;
        Ok(self.conclude(
            projection.context,
            (projection.node, typed.ty),
            Rule::ProductElim,
            &[record.step],
        ))
    }

    fn conclude(
        &mut self,
        context: ContextId,
        (term, ty): (NodeId, NodeId),
        rule: Rule,
        premises: &[StepId],
    ) -> Typed {
        let step = self
            .draft
            .steps
            .typed(context, (term, ty), Inference::Rule(rule), premises);
        Typed { ty, step }
    }
}
