//! Lemmas: more precise types for earlier definitions, asked for where they are used.

use std::sync::Arc;

use subcert_certificate::{NodeId, Statement, TextId};
use subcert_language::{ClaimId, ClaimKind, Term};

use super::Callee;
use crate::derivation::{ContextId, Failure, Level, Outcome, Site};
use crate::forms::{Form, Specialisation};
use crate::fragment::Proof;
use crate::graph::{Has, Node};
use crate::rules::recursion::Use;
use crate::rules::{Derived, Guarding, Rules};

/// Asks for the type of a definition on arguments of some forms, with all the sizes that hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub callee: Callee,
    pub forms: Specialisation,
    /// How deep its proof must follow constructors.
    pub depth: u8,
    pub aim: Aim,
    /// See [`crate::rules::Focus::outermost`].
    pub outermost: Option<TextId>,
}

/// What a lemma adds to the type of a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aim {
    /// The forms, and the sizes that precision infers.
    Forms,
    /// The sizes of its layers, and perhaps a guard, for a structural attempt.
    Layers(Guarding),
    /// Nothing: it has the type that unification infers instead.
    Signature,
}

/// How the blocks of a lemma quantify over the sizes of their arguments. By default each size has
/// an ordinal of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sizing {
    /// By block, in order of creation, the sizes that have one ordinal between them, as bits. A
    /// function that may return either of two arguments needs that, for want of a maximum.
    pub shared: Vec<u32>,
    /// Whether the lemma is about arguments of size `α+1`, as in `pred : N(α+1) → N(α)`.
    pub on_successors: bool,
}

/// Whoever proves lemmas. An answer depends on the request alone.
pub trait Lemmas {
    /// None if no type is found that says more than the declared one.
    fn prove(&self, request: &Request) -> Outcome<Option<Arc<Proof>>>;
}

impl Rules<'_> {
    /// A type for the constant that tells more about this use than its own does.
    pub(in crate::rules) fn lemma_for(
        &mut self,
        claim: ClaimId,
        usage: &Use,
    ) -> Outcome<Option<NodeId>> {
        if self.strategy.precision.is_none() || self.draft.contexts.is_rehearsal(usage.head.context)
        {
            return Ok(None);
        }
        let claim = self.environment.program.claim(claim).original;
        let callee = Callee {
            claim,
            member: usage.member,
        };
        let Some((signature, declared)) = self.signature(callee)?.zip(self.declared_type(callee)?)
        else {
            return Ok(None);
        };
        if self.strategy.reach().is_some() {
            return self.structural_lemma(callee, &signature, usage);
        }
        // Sizes that somebody wrote are tried before those that can be inferred.
        if self.depth() == 0 && self.graph.has(declared, Has::FINITE_SIZE) {
            return Ok(None);
        }
        let mut forms = self.specialisation(Some(callee), &signature, usage)?;
        if let Some(sparing) = self.with_unused_arguments(&forms, usage)
            && let Some(ty) = self.request(callee, sparing)?
        {
            return Ok(Some(ty));
        }
        let expects_size = usage
            .expected
            .is_none_or(|ty| self.graph.has(ty, Has::FINITE_SIZE | Has::UNKNOWN));
        let wants_size = signature.has_output_size(self.graph, &forms)
            && (expects_size || signature.reads_codata(self.graph));
        if !wants_size {
            if forms.result == Form::Any {
                return Ok(None);
            }
            self.drop_needless_forms(callee, &mut forms)?;
        }
        self.request(callee, forms)
    }

    /// Forgets what the result does not depend on, so that more uses share the lemma.
    fn drop_needless_forms(&mut self, callee: Callee, forms: &mut Specialisation) -> Outcome<()> {
        for position in 0..forms.arguments.len() {
            let known = std::mem::replace(&mut forms.arguments[position], Form::Any);
            if self.result_form(callee, &forms.arguments)? != forms.result {
                forms.arguments[position] = known;
            }
        }
        Ok(())
    }

    fn request(&mut self, callee: Callee, forms: Specialisation) -> Outcome<Option<NodeId>> {
        // A definition that is not recursive mostly passes its arguments on, and is cheap to follow.
        let kind = self.environment.program.claim(callee.claim).kind;
        let is_recursive = matches!(kind, ClaimKind::Val { term, .. } if matches!(self.environment.program.term(term), Term::Fix { .. }));
        let is_followed = forms.result != Form::Any || !is_recursive && !forms.is_general();
        let depth = if is_followed { self.depth() } else { 0 };
        self.use_lemma(&Request {
            callee,
            forms,
            depth,
            aim: Aim::Forms,
            outermost: None,
        })
    }

    /// The type that the lemma gives, if it is proved.
    pub(in crate::rules) fn use_lemma(&mut self, request: &Request) -> Outcome<Option<NodeId>> {
        let Some(lemma) = self.method.lemmas.prove(request)? else {
            return Ok(None);
        };
        let ty = self.import_theorem(&lemma, None);
        if !self
            .used_lemmas
            .iter()
            .rev()
            .any(|used| Arc::ptr_eq(used, &lemma))
        {
            self.used_lemmas.push(lemma);
        }
        self.draft.fuel.charge(self.used_lemmas.len() as u64 / 8);
        self.draft.sizes.matter_if(true);
        Ok(Some(ty))
    }

    /// Types the definition in a block whose result sizes are solved in terms of its parameters.
    pub fn derive_lemma(&mut self, request: &Request, sizing: &Sizing) -> Outcome<Derived> {
        let Request {
            callee, ref forms, ..
        } = *request;
        let claim = self.environment.program.claim(callee.claim);
        let ClaimKind::Val { term: source, .. } = claim.kind else {
            return Err(Failure::NoGain { shared: Vec::new() });
        };
        self.claim = Some((callee.claim, source));
        self.sizing = sizing.clone();
        self.draft.sizes.matter_if(true);
        let site = Site {
            context: ContextId::empty(),
            source,
            node: self.erase(source),
        };
        let ty = self.type_of_definition(callee.claim)?;
        self.infer_signatures(source, ty)?;
        let ty = self.rotated(ty)?;
        let (hypothesis, typed) = self.lemma_block(site, ty, request)?;
        let dependents = self.draft.blocks[hypothesis].dependents.clone();
        let results: Vec<NodeId> = dependents
            .into_iter()
            .map(|size| self.graph.add(Node::Size(size)))
            .collect();
        self.finish_with(&results)?;

        let mut slack = Vec::new();
        for &size in &results {
            slack.push(match self.draft.order(self.graph).level(size) {
                Level::Finite { base, offset } if matches!(self.graph[base], Node::OpenParameter(own, _) if own == hypothesis) => {
                    // With layers, only a size that follows a successor can gain by it.
                    let is_aside = sizing.on_successors
                        && request.aim != Aim::Forms
                        && !self.structure.raised.contains(&base);
                    Some(offset).filter(|_| !is_aside)
                }
                // The ordinals of another block mean nothing outside this proof.
                Level::Finite { .. } => return Err(Failure::NoGain { shared: Vec::new() }),
                Level::Open | Level::Infinite => None,
            });
        }
        let shared = if slack.contains(&None) {
            self.sizes.sources(self.graph, &self.draft)
        } else {
            Vec::new()
        };
        let has_gain = slack.iter().any(Option::is_some)
            || matches!(request.aim, Aim::Layers(guarding) if guarding.has_guard())
            || forms.result != Form::Any
            || forms.arguments.contains(&Form::Unused);
        if !has_gain {
            return Err(Failure::NoGain { shared });
        }
        let statement = Statement::Typing {
            term: site.node,
            ty: typed.ty,
        };
        Ok(Derived {
            slack,
            shared,
            ..self.derived(statement, typed.step, None)
        })
    }
}
