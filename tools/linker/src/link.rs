//! Puts parts together.

use std::ops::Range;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use subcert_certificate::current::{
    Block, Certificate, Claim, ClaimKind, Identity, MAX_TABLE_LENGTH, Node, Statement, Theorem,
    TheoremId,
};
use subcert_kernel::Place;

use crate::select::qualified;
use crate::tables::{Copier, Tables};
use crate::{Fault, Part};

const DANGLING: Fault = Fault::Damaged("it refers to something that is missing, or comes later");

#[derive(Default)]
pub struct Linker {
    tables: Tables,
    /// The first theorem with each statement, which is the one that constants name.
    by_statement: HashMap<Statement, TheoremId>,
    modules: Modules,
    /// By module.
    exports: Vec<HashMap<Identity, TheoremId>>,
    steps: usize,
}

/// The modules that have been linked, in order.
#[derive(Default)]
pub struct Modules(pub(crate) IndexMap<PathBuf, Span, RandomState>);

/// Where the items of one part have gone.
pub(crate) struct Span {
    pub claims: Range<usize>,
    pub abbreviations: Range<usize>,
    /// But for those that an earlier part has too.
    theorems: Range<usize>,
    /// Those that the part lists for its claims.
    identities: Vec<Identity>,
}

/// Parts that have been put together. Nothing of it has been checked.
pub struct Linked {
    /// Its claims are those of each part in turn.
    pub certificate: Certificate,
    pub modules: Modules,
}

impl Linker {
    /// Adds a part, after all those that it cites. After a fault, the linker only serves to find the
    /// faults of other parts.
    pub fn add(&mut self, module: &Path, part: &Part) -> Result<(), Fault> {
        let mut copier = Copier::new(&part.body);
        for (citation, id) in part.citations.iter().zip((0..).map(TheoremId)) {
            let target = citation.target(module);
            let Some(cited) = self.modules.0.get_index_of(&target) else {
                return Err(Fault::Absent(target, citation.clone().into()));
            };
            let theorem = self.exports[cited].get(&citation.identity);
            let theorem = theorem.ok_or_else(|| Fault::Changed(target, citation.clone().into()))?;
            copier.theorems.insert(id, *theorem);
        }
        let (claims, hints) = (&self.tables.claims, &self.tables.hints);
        let (first_claim, first_hint) = (claims.len(), hints.abbreviations.len());
        let first_theorem = self.tables.theorems.len();
        self.copy(&mut copier, part).ok_or(DANGLING)?;
        if self.tables.node_count() + self.steps > MAX_TABLE_LENGTH {
            return Err(Fault::TooLarge);
        }
        let theorems = self.tables.claims[first_claim..]
            .iter()
            .map(|it| it.theorem);
        (self.exports).push(part.identities.iter().copied().zip(theorems).collect());
        let span = Span {
            claims: first_claim..self.tables.claims.len(),
            abbreviations: first_hint..self.tables.hints.abbreviations.len(),
            theorems: first_theorem..self.tables.theorems.len(),
            identities: part.identities.clone(),
        };
        self.modules.0.insert(module.to_owned(), span);
        Ok(())
    }

    fn copy(&mut self, copier: &mut Copier, part: &Part) -> Option<()> {
        let ids = (part.citations.len() as u32..).map(TheoremId);
        for (theorem, id) in part.body.theorems.iter().zip(ids) {
            let theorem = copier.theorem(theorem, &mut self.tables)?;
            let copy = self.add_theorem(theorem);
            copier.theorems.insert(id, copy);
        }
        let first = self.tables.claims.len() as u32;
        for claim in &part.body.claims {
            copier.claim(claim, &mut self.tables)?;
        }
        for hint in &part.body.hints.abbreviations {
            let mut hint = copier.abbreviation(hint, &mut self.tables)?;
            (hint.claims_before as usize <= part.body.claims.len()).then_some(())?;
            hint.claims_before += first;
            self.tables.hints.abbreviations.push(hint);
        }
        Some(())
    }

    /// A copy of an earlier theorem is left out. Another proof of its statement is kept, so that
    /// every proof of every part is checked.
    fn add_theorem(&mut self, theorem: Theorem) -> TheoremId {
        let (theorems, statement) = (&mut self.tables.theorems, theorem.statement);
        let next = TheoremId(theorems.len() as u32);
        let first = *self.by_statement.entry(statement).or_insert(next);
        if theorems.get(first.index()) == Some(&theorem) {
            return first;
        }
        self.steps += theorem
            .blocks
            .iter()
            .map(|it| it.steps.len())
            .sum::<usize>();
        theorems.push(theorem);
        match statement {
            Statement::Typing { .. } => first,
            // The matcher accepts no subtyping that no claim names.
            Statement::Subtyping { .. } => next,
        }
    }

    pub fn finish(self) -> Linked {
        Linked {
            certificate: self.tables.finish(),
            modules: self.modules,
        }
    }
}

impl Modules {
    /// The positions of the claims of each.
    pub fn claims(&self) -> impl Iterator<Item = &Range<usize>> {
        self.0.values().map(|span| &span.claims)
    }

    /// The module whose proof the kernel refuses at this place.
    pub fn at(&self, place: Place) -> Option<&Path> {
        let (Place::Theorem(theorem) | Place::Block(theorem, ..) | Place::Step(theorem, ..)) =
            place
        else {
            return None;
        };
        let has_it = |(_, span): &(_, &Span)| span.theorems.contains(&theorem.index());
        Some(self.0.iter().find(has_it)?.0)
    }

    /// Fails for the first module that lists an identity that its claim does not have. The kernel must
    /// have accepted the certificate, since that bounds the work of hashing its numerals.
    pub fn check_identities(&self, accepted: &Certificate) -> Result<(), (&Path, Fault)> {
        let actual = accepted.identities().unwrap_or_default();
        let identity = |claim: &Claim| actual.get(claim.theorem.index());
        for (module, span) in &self.0 {
            let claims = accepted.claims[span.claims.clone()].iter();
            if !claims.map(identity).eq(span.identities.iter().map(Some)) {
                let fault = Fault::Damaged("a claim has another identity than the one listed");
                return Err((module, fault));
            }
        }
        Ok(())
    }
}

impl Part {
    /// The part on its own, with an empty theorem and a claim for each citation. It proves nothing,
    /// but it is well formed enough to be printed.
    pub fn unlinked(&self) -> Result<Certificate, Fault> {
        let (mut linker, mut copier) = (Linker::default(), Copier::new(&self.body));
        let tables = &mut linker.tables;
        for (citation, id) in self.citations.iter().zip((0..).map(TheoremId)) {
            let name = tables.text(&qualified(&citation.target(Path::new("")), &citation.name));
            let (term, ty) = (
                tables.node(Node::Print(name)),
                tables.node(Node::Sum(vec![])),
            );
            tables.theorems.push(Theorem {
                statement: Statement::Typing { term, ty },
                blocks: vec![Block {
                    sequent: None,
                    parameters: Vec::new(),
                    steps: Vec::new(),
                }],
            });
            tables.claims.push(Claim {
                kind: ClaimKind::Val(name),
                optional: false,
                theorem: id,
            });
            copier.theorems.insert(id, id);
        }
        linker.copy(&mut copier, self).ok_or(DANGLING)?;
        let certificate = linker.tables.finish();
        // The kernel reaches the proofs only once all the rest is well formed.
        match subcert_kernel::current::check(&certificate).map_err(|it| it.place) {
            Ok(_) | Err(Place::Block(..) | Place::Step(..)) => Ok(certificate),
            Err(_) => Err(Fault::Damaged("its statements are ill formed")),
        }
    }
}
