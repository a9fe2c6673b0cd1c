//! Brings into the program the imported definitions that the source's own commands reach.
//!
//! An imported file is resolved in full, into *unlinked* claims. When a claim of the source uses
//! one, it is copied into the program after those that it uses in turn, and the constant is made
//! to point at the copy. So the program does not depend on the rest of an imported file.
//!
//! A `!` claim leaves nothing in a certificate, and nor does a rank of `decreasing`. So the copies
//! made for their sake are marked `!`, and are copied again if another claim comes to need them.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::mentions::Part;
use super::scope::Scope;
use super::{Resolved, Resolver};
use crate::{
    Claim, ClaimId, ClaimKind, DirectiveKind, Expectation, Program, Symbol, Term, TermId, TexPiece,
    TypeId, with_stack,
};

#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    /// By unlinked claim: the prefix of its file.
    pub owners: Vec<Symbol>,
    /// By name: the type definition that the program has last listed under it.
    pub listed: Scope<usize>,
    /// The type definitions that an unlinked `val` draws on, by its term.
    types_of_value: FxHashMap<TermId, Vec<usize>>,
    /// Those that an imported `type` command names, by its first definition.
    types_of_type: FxHashMap<usize, Vec<usize>>,
    /// The copy of each prefix and unlinked original, with each flag.
    copies: IndexMap<(Symbol, ClaimId, Expectation), ClaimId, FxBuildHasher>,
    /// By unlinked claim of a member of an archive: its one copy, under its own name.
    pub claimed: FxHashMap<ClaimId, ClaimId>,
    /// For each other copy, the unlinked claim.
    sources: IndexMap<ClaimId, ClaimId, FxBuildHasher>,
    /// The first definitions of the `type` commands that have been linked.
    type_groups: IndexSet<usize, FxBuildHasher>,
    /// Each constant that was redirected, and the claim that it was.
    redirected: Vec<(TermId, ClaimId)>,
}

/// A state of [`Links`] to go back to.
#[derive(Clone, Copy, Debug)]
pub(super) struct LinkMark {
    listed: usize,
    copies: usize,
    sources: usize,
    type_groups: usize,
    redirected: usize,
}

impl Links {
    /// Each member of an archive gets its own copies of what it imports from elsewhere.
    pub fn start_member(&mut self) {
        self.listed.truncate(0);
        self.copies.clear();
        self.type_groups.clear();
    }

    pub fn mark(&self) -> LinkMark {
        LinkMark {
            listed: self.listed.len(),
            copies: self.copies.len(),
            sources: self.sources.len(),
            type_groups: self.type_groups.len(),
            redirected: self.redirected.len(),
        }
    }

    pub fn roll_back(&mut self, mark: LinkMark, program: &mut Program) {
        self.listed.truncate(mark.listed);
        self.copies.truncate(mark.copies);
        self.sources.truncate(mark.sources);
        self.type_groups.truncate(mark.type_groups);
        let kept = mark.redirected.min(self.redirected.len());
        for (term, claim) in self.redirected.drain(kept..).rev() {
            program.terms[term.0 as usize].0 = Term::Constant(claim);
        }
    }
}

impl Resolver<'_> {
    /// Links what a claim of the source needs, or notes it for one of an imported file.
    pub(super) fn link_claim(&mut self, kind: ClaimKind) -> Resolved<()> {
        let is_imported = self.environment.modules.current().is_some();
        if !is_imported && self.environment.modules.is_empty() {
            return Ok(());
        }
        let terms = self.subterms(Part::of(kind))?;
        let mut types = self.variants_to_infer_from(kind, &terms)?;
        types.append(&mut self.named_types);
        if !is_imported {
            return self.link(terms, &types, self.flag);
        }
        if let ClaimKind::Val { term, .. } | ClaimKind::Eval { term } = kind {
            self.environment.links.types_of_value.insert(term, types);
        }
        Ok(())
    }

    /// Likewise for the `type` command whose definitions will start at `first`.
    pub(super) fn link_types(&mut self, first: usize, bodies: &[TypeId]) -> Resolved<()> {
        let types = std::mem::take(&mut self.named_types);
        if self.environment.modules.current().is_some() {
            self.environment.links.types_of_type.insert(first, types);
            return Ok(());
        }
        self.link_parts(bodies.iter().copied().map(Part::Type).collect(), &types)
    }

    /// Links what a directive quotes.
    pub(super) fn link_directive(&mut self, kind: &mut DirectiveKind) -> Resolved<()> {
        let mut parts = Vec::new();
        match kind {
            DirectiveKind::Graphml(claim) => *claim = self.linked(*claim, Expectation::Holds)?,
            DirectiveKind::Latex(pieces) => {
                for piece in pieces {
                    match piece {
                        TexPiece::Type(_, ty) => parts.push(Part::Type(*ty)),
                        TexPiece::Definition(_, it) => parts.push(Part::Type(it.body)),
                        TexPiece::Term(_, term) => parts.push(Part::Term(*term)),
                        TexPiece::TypeOf(_, claim)
                        | TexPiece::Proof(claim)
                        | TexPiece::CallGraph(claim)
                        | TexPiece::Sequent { claim, .. } => {
                            *claim = self.linked(*claim, Expectation::Holds)?
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        let types = std::mem::take(&mut self.named_types);
        self.link_parts(parts, &types)
    }

    fn link_parts(&mut self, parts: Vec<Part>, types: &[usize]) -> Resolved<()> {
        if self.environment.modules.is_empty() {
            return Ok(());
        }
        let terms = self.subterms(parts)?;
        self.link(terms, types, Expectation::Holds)
    }

    /// Links the constants among `terms` and in their ranks, then the type definitions at `types`.
    fn link(&mut self, terms: Vec<TermId>, types: &[usize], flag: Expectation) -> Resolved<()> {
        let flag = match flag {
            Expectation::Either => Expectation::Holds,
            flag => flag,
        };
        let mut ranks = Vec::new();
        for term in terms {
            let shape = self.program.term(term);
            if let Term::SuchThat(it) = shape {
                ranks.extend(it.ranks.iter().copied().map(Part::Term));
            }
            let Term::Constant(claim) = *shape else {
                continue;
            };
            let copy = with_stack(|| self.linked(claim, flag))?;
            if !self.is_certified(claim) {
                self.program.terms[term.0 as usize].0 = Term::Constant(copy);
                self.environment.links.redirected.push((term, claim));
            }
        }
        if !ranks.is_empty() {
            let terms = self.subterms(ranks)?;
            with_stack(|| self.link(terms, &[], Expectation::Fails))?;
        }
        types
            .iter()
            .try_for_each(|&index| with_stack(|| self.link_definition(index)))
    }

    /// The claim of the program that stands for a `val`. A new copy gets `flag`.
    fn linked(&mut self, id: ClaimId, flag: Expectation) -> Resolved<ClaimId> {
        let links = &self.environment.links;
        let source = links.claimed.get(&id).or(links.sources.get(&id));
        let id = source.copied().unwrap_or(id);
        let claim = self.program.claim(id).clone();
        let (false, ClaimKind::Val { name, ty, term }) = (id.is_linked(), claim.kind) else {
            return Ok(id);
        };
        let prefix = links.owners[(id.0 - ClaimId::UNLINKED) as usize];
        let copy_with = |flag| links.copies.get(&(prefix, claim.original, flag));
        if let Some(&copy) = copy_with(Expectation::Holds).or(copy_with(flag)) {
            return Ok(copy);
        }
        self.link_needs(claim.kind, flag)?;
        let name = self.prefixed(prefix, '.', name);
        let kind = ClaimKind::Val { name, ty, term };
        let original = self.first_equal_claim(kind)?;
        let copy = self.push_claim(Claim {
            kind,
            original,
            expectation: flag,
            included: true,
            ..claim
        });
        let links = &mut self.environment.links;
        links.copies.insert((prefix, claim.original, flag), copy);
        links.sources.insert(copy, id);
        Ok(copy)
    }

    /// Links what an unlinked claim uses.
    pub(super) fn link_needs(&mut self, kind: ClaimKind, flag: Expectation) -> Resolved<()> {
        let types = match kind {
            ClaimKind::Val { term, .. } | ClaimKind::Eval { term } => {
                self.environment.links.types_of_value.get(&term).cloned()
            }
            ClaimKind::Check { .. } => None,
        };
        let terms = self.subterms(Part::of(kind))?;
        self.link(terms, &types.unwrap_or_default(), flag)
    }

    /// Lists a type of the member of an archive that is being claimed.
    pub(super) fn list_own_definition(&mut self, index: usize) -> Resolved<()> {
        let definition = self.environment.definitions[index].clone();
        let (name, first) = (definition.abbreviation.name, definition.group.start);
        self.environment.links.type_groups.insert(first);
        let types = self.environment.links.types_of_type[&first].clone();
        self.link_parts(vec![Part::Type(definition.abbreviation.body)], &types)?;
        self.list_abbreviation(index, name)
    }

    /// Lists an imported type among the program's abbreviations, after all that it mentions.
    fn link_definition(&mut self, index: usize) -> Resolved<()> {
        let definition = &self.environment.definitions[index];
        let (Some(prefix), group) = (definition.module, definition.group.clone()) else {
            return Ok(());
        };
        if !self.environment.links.type_groups.insert(group.start) {
            return self.list_imported(index, prefix);
        }
        let types = self.environment.links.types_of_type[&group.start].clone();
        self.link(Vec::new(), &types, Expectation::Holds)?;
        group
            .into_iter()
            .try_for_each(|member| self.list_imported(member, prefix))
    }

    /// Whether a type mentions a `val` that is not in the certificate.
    fn is_out_of_reach(&mut self, ty: TypeId) -> Resolved<bool> {
        let terms = self.subterms(vec![Part::Type(ty)])?;
        Ok(terms.into_iter().any(
            |term| matches!(*self.program.term(term), Term::Constant(it) if !self.is_certified(it)),
        ))
    }

    fn is_certified(&self, claim: ClaimId) -> bool {
        claim.is_linked() && self.program.claim(claim).expectation != Expectation::Fails
    }

    /// The name is `T`, or `List_T` if the program has another type of that name. An abbreviation
    /// is only a hint, so no `val` is linked for its sake: that would tie the certificate to it.
    fn list_imported(&mut self, index: usize, prefix: Symbol) -> Resolved<()> {
        if self.is_out_of_reach(self.environment.definitions[index].abbreviation.body)? {
            return Ok(());
        }
        let bare = self.environment.definitions[index].abbreviation.name;
        let long = self.prefixed(prefix, '_', bare);
        for name in [bare, long] {
            if let Some(listed) = self.environment.links.listed.get(name)
                && self.same_definition(listed, index)?
            {
                return Ok(());
            }
        }
        let is_taken = self.environment.links.listed.get(bare).is_some();
        self.list_abbreviation(index, if is_taken { long } else { bare })
    }

    fn prefixed(&mut self, prefix: Symbol, separator: char, name: Symbol) -> Symbol {
        let [prefix, name] = [prefix, name].map(|symbol| self.program.text(symbol));
        let text = format!("{prefix}{separator}{name}");
        self.program.symbols.intern(&text)
    }

    /// A type that is inferred is completed from the variants in scope, and printed with their
    /// names. A term with no signature thus draws on those that have its constructors.
    fn variants_to_infer_from(
        &mut self,
        kind: ClaimKind,
        terms: &[TermId],
    ) -> Resolved<Vec<usize>> {
        let signed = match kind {
            ClaimKind::Val {
                ty: Some(ty), term, ..
            } if !self.facts(ty).has_hole => Some(term),
            _ => None,
        };
        let infers = terms.iter().any(|&term| match self.program.term(term) {
            Term::Fix { .. } => signed != Some(term),
            _ => signed.is_none(),
        });
        let mut constructors = IndexSet::<Symbol, FxBuildHasher>::default();
        for &term in terms.iter().filter(|_| infers) {
            match self.program.term(term) {
                Term::Construct(name, _) => constructors.extend([*name]),
                Term::Numeral(it) => constructors.extend([it.successor, it.zero]),
                Term::Case { branches, .. } => {
                    constructors.extend(branches.iter().map(|branch| branch.0))
                }
                _ => {}
            }
        }
        self.spend(constructors.len() * self.environment.modules.imports_made() / 64)?;
        let variant = |constructor: Symbol| {
            let mut imports = self.environment.modules.in_scope();
            let imported =
                || imports.find_map(|(_, module)| module.constructors.get(&constructor).copied());
            let own = self.environment.constructors.get(constructor);
            own.or_else(imported)
        };
        Ok(constructors.into_iter().filter_map(variant).collect())
    }
}
