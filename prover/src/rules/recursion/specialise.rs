//! A block for each function and each list of forms that it is called with, made on demand.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use subcert_certificate::{NodeId, TextId};
use subcert_language::Term;

use super::GroupId;
use super::decoration::Successors;
use crate::derivation::{Failure, Outcome, RecursionId, Site};
use crate::forms::{Form, Signature, Specialisation};
use crate::graph::{HypothesisId, Node};
use crate::rules::precision::Callee;
use crate::rules::typing::{Meaning, Scope, Typed};
use crate::rules::{Aim, Guarding, Request, Rules};

/// Past this many blocks for one function, calls go to the general one.
const MOST_SPECIALISATIONS: usize = 48;

/// What the rules keep about a recursive function, beside its blocks.
pub(super) struct Function {
    /// The scope in which it stands.
    pub scope: Scope,
    /// The type that it was given.
    ty: NodeId,
    /// The definition that it is, if it is one.
    callee: Option<Callee>,
    pub general: Option<HypothesisId>,
    specialised: FxHashMap<Specialisation, HypothesisId>,
    /// The blocks whose types are [past aliases](Rules::past_aliases), by type.
    on_containers: FxHashMap<NodeId, HypothesisId>,
    /// In a lemma on a stream that is read at once: its block, and how many arguments give the stream.
    forced: Option<(HypothesisId, usize)>,
}

impl Function {
    pub fn new(scope: Scope, ty: NodeId, callee: Option<Callee>) -> Self {
        Self {
            scope,
            ty,
            callee,
            general: None,
            specialised: FxHashMap::default(),
            on_containers: FxHashMap::default(),
            forced: None,
        }
    }
}

/// One use of a function.
pub struct Use {
    /// The function, or its projection from a record of functions.
    pub head: Site,
    pub member: Option<TextId>,
    pub arguments: SmallVec<[Site; 4]>,
    /// The head with all those arguments.
    pub whole: Site,
    /// The type expected of that, if one is.
    pub expected: Option<NodeId>,
}

impl Rules<'_> {
    pub(in crate::rules) fn callee_of(&self, function: RecursionId) -> Option<Callee> {
        self.recursions.functions[function].callee
    }

    /// The definition whose whole term this is.
    pub(super) fn callee_at(&self, site: Site) -> Option<Callee> {
        let (claim, _) = self.claim.filter(|claim| claim.1 == site.source)?;
        Some(Callee {
            claim,
            member: None,
        })
    }

    /// What is known of the arguments of a use, written or expected, and so of its result.
    pub(in crate::rules) fn specialisation(
        &mut self,
        callee: Option<Callee>,
        signature: &Signature,
        usage: &Use,
    ) -> Outcome<Specialisation> {
        let mut forms = Vec::new();
        if self.depth() > 0 {
            for argument in usage.arguments.iter().take(signature.domains.len()) {
                forms.push(self.form_of(argument.source)?);
            }
            let mut expected = usage.expected;
            while let Some(ty) = expected.filter(|_| forms.len() < signature.domains.len()) {
                expected = match self.graph[self.head(ty)] {
                    Node::Forall(_, body) => Some(body),
                    Node::Arrow(domain, codomain) => {
                        forms.push(Form::of_type(self.graph, &self.draft, domain));
                        Some(codomain)
                    }
                    _ => None,
                };
            }
        }
        let arguments = self.argument_forms(signature, &forms);
        let result = callee.map_or(Ok(Form::Any), |callee| self.result_form(callee, &arguments))?;
        Ok(Specialisation { arguments, result })
    }

    /// Types the head of a recursive call by the block for its arguments.
    pub(in crate::rules) fn specialised_call(
        &mut self,
        function: RecursionId,
        usage: &Use,
    ) -> Outcome<Typed> {
        let Function { ty, callee, .. } = self.recursions.functions[function];
        let mut block = None;
        // An inlined copy only serves to make smaller calls, so it must keep its sizes.
        if self.depth() > 0
            && !self.scope.is_inlined
            && !self.draft.contexts.is_rehearsal(usage.head.context)
        {
            let signature = Signature::new(self.graph, ty);
            let forms = self.specialisation(callee, &signature, usage)?;
            let known = &self.recursions.functions[function].specialised;
            block = known.get(&forms).copied();
            let most = self.most_specialisations(function);
            let is_wanted = block.is_none() && !forms.is_general();
            self.openings.is_crowded |= is_wanted && known.len() >= most;
            if is_wanted && known.len() < most {
                let refined = signature.refined(self.graph, &forms);
                let added = self.add_block(function, refined);
                self.recursions.functions[function]
                    .specialised
                    .insert(forms, added);
                block = Some(added);
            }
        }
        if block.is_none() && self.strategy.reach().is_some() {
            block = self.forced_block(function, usage);
            block = block.or_else(|| self.container_block(function, usage));
        }
        let block = block.unwrap_or_else(|| self.general_block(function));
        let node = self.draft.blocks[function].site.node;
        let head = usage.head.to(usage.whole.source, node);
        let typed = self.recursive_call(head, block)?;
        self.guard_call(head, typed, usage)
    }

    /// The block of a lemma on a forced stream, if this call reads that stream at once too.
    fn forced_block(&self, function: RecursionId, usage: &Use) -> Option<HypothesisId> {
        let (block, arity) = self.recursions.functions[function].forced?;
        (usage.arguments.len() > arity).then_some(block)
    }

    /// The block for a call that passes a container where the function takes an alias of it.
    fn container_block(&mut self, function: RecursionId, usage: &Use) -> Option<HypothesisId> {
        let ty = self.past_aliases(self.recursions.functions[function].ty, &usage.arguments)?;
        let known = &self.recursions.functions[function].on_containers;
        if let Some(&block) = known.get(&ty) {
            return Some(block);
        }
        if known.len() >= self.most_specialisations(function) {
            return None;
        }
        let block = self.add_block(function, ty);
        (self.recursions.functions[function].on_containers).insert(ty, block);
        Some(block)
    }

    /// Under `rec[n]`, the general block is one of the `n`.
    fn most_specialisations(&self, function: RecursionId) -> usize {
        let limit = self.draft.blocks[function].limit;
        limit.map_or(MOST_SPECIALISATIONS, |limit| {
            (limit as usize).saturating_sub(1).min(MOST_SPECIALISATIONS)
        })
    }

    /// Types the head of `group.member` likewise; none if the group has no such function.
    pub(in crate::rules) fn member_call(
        &mut self,
        group: GroupId,
        usage: &Use,
    ) -> Outcome<Option<Typed>> {
        let Some((label, function)) = usage
            .member
            .and_then(|label| Some((label, self.member(group, label)?)))
        else {
            return Ok(None);
        };
        let typed = self.specialised_call(function, usage)?;
        self.project_member(usage.head, group, (label, typed))
            .map(Some)
    }

    pub(super) fn general_block(&mut self, function: RecursionId) -> HypothesisId {
        let Function { ty, general, .. } = self.recursions.functions[function];
        let block = general.unwrap_or_else(|| self.add_block(function, ty));
        *self.recursions.functions[function].general.insert(block)
    }

    /// Adds a hypothesis, whose block is built once the current term has been traversed.
    fn add_block(&mut self, function: RecursionId, ty: NodeId) -> HypothesisId {
        let decorated = self.decorate(ty, self.draft.blocks[function].site.context);
        let block = self.add_first_hypothesis(function, decorated);
        self.recursions.unbuilt.push_back(block);
        block
    }

    /// Types a definition, or one member of it, for all the sizes of arguments of these forms.
    pub(in crate::rules) fn lemma_block(
        &mut self,
        site: Site,
        ty: NodeId,
        request: &Request,
    ) -> Outcome<(HypothesisId, Typed)> {
        let (member, forms) = (request.callee.member, &request.forms);
        let no_gain = || Failure::NoGain { shared: Vec::new() };
        let group = member
            .map(|_| self.add_group(site, ty).ok_or_else(no_gain))
            .transpose()?;
        let function = match group.zip(member) {
            Some((group, label)) => self.member(group, label).ok_or_else(no_gain)?,
            None => self.add_plain_function(site, ty, Vec::new()),
        };
        let declared = self.recursions.functions[function].ty;
        let signature = Signature::new(self.graph, declared);
        let refined = match request.aim {
            Aim::Layers(guarding) => guarding.apply(self.graph, declared),
            Aim::Forms | Aim::Signature => signature.refined(self.graph, forms),
        };
        let successors = match request.aim {
            Aim::Layers(Guarding::Forced) => Successors::Produced,
            _ if self.sizing.on_successors => Successors::Taken,
            _ => Successors::None,
        };
        let mut decorated = self.decorate_at(refined, site.context, successors);
        // In `head : S(α+1) → A`, no size is the caller's to choose.
        let has_depth = match request.aim {
            Aim::Layers(_) => signature.gives_codata(self.graph),
            Aim::Forms | Aim::Signature => !decorated.parameters.is_empty(),
        };
        if !has_depth && signature.reads_codata(self.graph) {
            let infinity = self.graph.infinity();
            decorated.add_parameter(self.graph, infinity, None);
        }
        let block = self.add_first_hypothesis(function, decorated);
        self.recursions.unbuilt.push_back(block);
        let function = &mut self.recursions.functions[function];
        function.forced =
            (successors == Successors::Produced).then_some((block, signature.domains.len()));
        match (successors != Successors::None, forms.is_general()) {
            // A recursive call is on a part, whose size need not be a successor.
            (true, _) => {}
            (false, true) => function.general = Some(block),
            (false, false) => _ = function.specialised.insert(forms.clone(), block),
        }
        let typed = self.generalised(block);
        Ok((
            block,
            match group.zip(member) {
                Some((group, label)) => self.some_fields(site, group, &[(label, typed)], true)?,
                None => typed,
            },
        ))
    }

    /// The recursive function that a term names, and the group that it is projected from.
    fn named_recursion(&self, site: Site) -> Option<(RecursionId, Option<(GroupId, TextId)>)> {
        let meaning = |term| match *self.environment.program.term(term) {
            Term::Var(index) => Some(self.scope.variable(index).meaning),
            _ => None,
        };
        if let Term::Project(record, label) = *self.term(site)
            && let Some(Meaning::Group(group)) = meaning(record)
        {
            let label = self.label(label);
            return Some((self.member(group, label)?, Some((group, label))));
        }
        match meaning(site.source)? {
            Meaning::Recursive(block) => Some((self.draft.blocks[block].recursion, None)),
            _ => None,
        }
    }

    pub(in crate::rules) fn names_recursion(&self, site: Site) -> bool {
        self.named_recursion(site).is_some()
    }

    /// Checks a function here and now, even a recursive one, at the type that `type_of` gives it.
    pub(in crate::rules) fn unroll_in_place(
        &mut self,
        site: Site,
        type_of: impl FnOnce(&mut Self, Site) -> NodeId,
    ) -> Outcome<Typed> {
        let Some((function, member)) = self.named_recursion(site) else {
            let ty = type_of(self, site);
            return Ok(Typed {
                ty,
                step: self.check(site, ty)?,
            });
        };
        let definition = self.draft.blocks[function].site.within(site.context);
        let (ty, general) = (type_of(self, definition), self.general_block(function));
        let typed = Typed {
            ty,
            step: self.inline(general, site.context, ty)?,
        };
        member.map_or(Ok(typed), |(group, label)| {
            self.project_member(site, group, (label, typed))
        })
    }
}
