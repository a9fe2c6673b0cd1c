//! Which theorems are drawn, and what they are called: claims, and the lemmas that they cite.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Claim, ClaimKind, Judgment, Node, NodeId};
use subcert_certificate::current::{Rule, Statement, Step, TextId, TheoremId};
use subcert_notation::current::Addresses;

use crate::groups::{Groups, Membership};
use crate::naming::{Lenders, Naming, Spelling};
use crate::ranks::Families;

/// A theorem to draw.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) theorem: TheoremId,
    /// The position of the claim that it is drawn as. A lemma has none.
    pub(crate) claim: Option<usize>,
    /// For a lemma that is drawn for another definition than its owner, that one. They are equal.
    twin: Option<usize>,
    /// It is there for the sake of other proofs, not because it was asked for.
    pub(crate) is_support: bool,
}

/// A typing theorem that no claim names.
#[derive(Clone, Copy)]
struct Lemma {
    /// The claim about the same term. Only a certificate that matches no source can lack it.
    owner: Option<usize>,
    /// Among the lemmas of that owner, from 1.
    rank: usize,
}

pub(crate) struct Catalogue<'c> {
    pub(crate) certificate: &'c Certificate,
    pub(crate) spelling: Spelling<'c>,
    pub(crate) groups: Groups,
    lenders: OnceLock<Lenders>,
    families: OnceLock<Families>,
    /// The last claim of each theorem, since that is the one that a bare name addresses.
    claims: FxHashMap<TheoremId, usize>,
    lemmas: FxHashMap<TheoremId, Lemma>,
    /// The first theorem that states each typing, by its term and its type.
    typings: FxHashMap<(NodeId, NodeId), TheoremId>,
}

impl<'c> Catalogue<'c> {
    pub(crate) fn new(certificate: &'c Certificate) -> Self {
        let claimed = certificate.claims.iter().map(|claim| claim.theorem);
        let mut catalogue = Self {
            certificate,
            spelling: Spelling::of_hints(certificate),
            groups: Groups::new(certificate),
            lenders: OnceLock::new(),
            families: OnceLock::new(),
            claims: claimed.zip(0..).collect(),
            lemmas: FxHashMap::default(),
            typings: FxHashMap::default(),
        };
        let owners = owners(certificate);
        let mut counts: FxHashMap<Option<usize>, usize> = FxHashMap::default();
        for (theorem, id) in certificate.theorems.iter().zip((0..).map(TheoremId)) {
            let Statement::Typing { term, ty } = theorem.statement else {
                continue;
            };
            catalogue.typings.entry((term, ty)).or_insert(id);
            if !catalogue.claims.contains_key(&id) {
                let owner = owners.get(&term).copied();
                let rank = *counts.entry(owner).and_modify(|n| *n += 1).or_insert(1);
                catalogue.lemmas.insert(id, Lemma { owner, rank });
            }
        }
        catalogue
    }

    pub(crate) fn families(&self) -> &Families {
        self.families
            .get_or_init(|| Families::new(self.certificate))
    }

    pub(crate) fn claim(&self, position: usize) -> Subject {
        Subject {
            theorem: self.certificate.claims[position].theorem,
            claim: Some(position),
            twin: None,
            is_support: false,
        }
    }

    /// A claimed theorem or a lemma, as other proofs refer to it.
    pub(crate) fn support(&self, theorem: TheoremId) -> Subject {
        Subject {
            theorem,
            claim: self.claims.get(&theorem).copied(),
            twin: None,
            is_support: true,
        }
    }

    /// Each claimed theorem once, followed by the lemmas about it.
    pub(crate) fn all(&self) -> Vec<Subject> {
        let claims = self.claims.values().map(|&position| self.claim(position));
        let lemmas = self.lemmas.keys().map(|&theorem| self.support(theorem));
        let mut all: Vec<_> = claims.chain(lemmas).collect();
        all.sort_by_key(|&subject| self.order(subject));
        all
    }

    /// Like [`all`](Self::all), but with a source, equal definitions each have their own turn.
    pub(crate) fn each_spelling(&self) -> Vec<Subject> {
        let mut all = self.all();
        if self.spelling.has_source() {
            let mut seen = FxHashSet::default();
            let claims = self.certificate.claims.iter().enumerate().rev();
            let distinct = claims.filter(|(_, claim)| seen.insert((claim.theorem, name(claim))));
            all.extend(self.with_cited(distinct.map(|(at, _)| self.claim(at)).collect()));
            all.sort_by_key(|&subject| self.order(subject));
            all.dedup_by_key(|subject| self.number(*subject));
        }
        all
    }

    /// `subjects`, followed by their groups and by what they cite, directly or not.
    pub(crate) fn with_cited(&self, mut subjects: Vec<Subject>) -> Vec<Subject> {
        let asked = subjects.len();
        let mut pending = subjects.clone();
        let mut seen: FxHashSet<_> = pending.iter().map(|it| (it.theorem, it.twin)).collect();
        while let Some(subject) = pending.pop() {
            let blocks = &self.certificate.theorems[subject.theorem.index()].blocks;
            let steps = blocks.iter().flat_map(|block| &block.steps);
            let group = self.membership(subject).map(|(_, group)| group);
            for cited in steps
                .filter_map(|step| self.cited(subject, step))
                .chain(group)
            {
                if seen.insert((cited.theorem, cited.twin)) {
                    pending.push(cited);
                    subjects.push(cited);
                }
            }
        }
        subjects[asked..].sort_by_key(|&subject| self.order(subject));
        subjects
    }

    /// The theorem that a step of `user` rests on, if it gives a constant another type than its own.
    pub(crate) fn cited(&self, user: Subject, step: &Step) -> Option<Subject> {
        let (Rule::Definition, Judgment::Typing { term, ty }) = (&step.rule, step.judgment) else {
            return None;
        };
        let Node::Constant(own) = self.certificate.nodes[term.index()] else {
            return None;
        };
        let [term, declared] = self.certificate.theorems[own.index()].statement.parts();
        let &cited = self.typings.get(&(term, ty)).filter(|_| ty != declared)?;
        let meant = self.spelling.definer(self.position(user), own);
        Some(self.about(cited, meant))
    }

    /// A theorem as a lemma about this claim, which has its term.
    fn about(&self, theorem: TheoremId, claim: Option<usize>) -> Subject {
        let subject = self.support(theorem);
        let is_twin =
            |&claim: &usize| (self.owner(subject)).is_some_and(|owner| !self.is_same(owner, claim));
        let twin = claim.filter(is_twin);
        Subject { twin, ..subject }
    }

    /// Whether two claims are one definition, as when a file is included twice.
    fn is_same(&self, one: usize, other: usize) -> bool {
        self.certificate.claims[one] == self.certificate.claims[other]
    }

    /// What makes `subject` a member of an `and` group, with that group.
    pub(crate) fn membership(&self, subject: Subject) -> Option<(Membership, Subject)> {
        let member = Membership::of(self.certificate, subject.theorem)?;
        let mut group = self.support(member.group);
        group.claim = (self.spelling.definer(self.position(subject), member.group)).or(group.claim);
        Some((member, group))
    }

    /// The claim that a lemma is about.
    pub(crate) fn owner(&self, subject: Subject) -> Option<usize> {
        subject.twin.or(self.lemmas.get(&subject.theorem)?.owner)
    }

    /// The term of `subject`, or the copy that has the source's names.
    pub(crate) fn term(&self, subject: Subject) -> NodeId {
        match subject.claim.or(self.owner(subject)) {
            Some(claim) => self.spelling.term(claim),
            None => self.certificate.theorems[subject.theorem.index()]
                .statement
                .parts()[0],
        }
    }

    /// What is shown as its definition: its term or, for a member, its field of the group.
    pub(crate) fn code(&self, subject: Subject) -> NodeId {
        let field = |(member, group)| self.groups.code(&self.spelling, member, self.term(group));
        (self.membership(subject).and_then(field)).unwrap_or_else(|| self.term(subject))
    }

    pub(crate) fn naming(&self, subject: Subject) -> Naming<'_> {
        let (term, theorem) = (self.term(subject), subject.theorem.index());
        let is_own = self.lender(term, self.position(subject)).is_none();
        Naming::new(
            &self.spelling,
            &self.certificate.theorems[theorem],
            term,
            is_own,
        )
    }

    /// With a source, no claim has the names of another.
    fn lenders(&self) -> Option<&Lenders> {
        let codes = || {
            let positions = 0..self.certificate.claims.len();
            Lenders::new(
                &self.spelling,
                positions.map(|at| (at, self.code(self.claim(at)))),
            )
        };
        (!self.spelling.has_source()).then(|| self.lenders.get_or_init(codes))
    }

    /// The other claim whose names the hints give to a part of the claim at `position`.
    pub(crate) fn lender(&self, part: NodeId, position: usize) -> Option<usize> {
        let lender = self.lenders()?.of(part)?;
        self.is_foreign(lender, position).then_some(lender)
    }

    fn is_foreign(&self, lender: usize, position: usize) -> bool {
        let Some(claim) = self.certificate.claims.get(position) else {
            return true;
        };
        let group = Membership::of(self.certificate, claim.theorem).map(|member| member.group);
        !self.is_same(lender, position) && group != Some(self.certificate.claims[lender].theorem)
    }

    /// The other claims whose names the [`code`](Self::code) of `subject` has, in order.
    pub(crate) fn lenders_of(&self, subject: Subject, naming: &Naming) -> Vec<usize> {
        let Some(lenders) = self.lenders() else {
            return Vec::new();
        };
        let group = self.membership(subject).map(|(member, _)| member.fixpoint);
        let binders = lenders.binders(&self.spelling, self.code(subject), group);
        let borrowed = binders.into_iter().filter(|&(binder, lender)| {
            !naming.renames(binder) && self.is_foreign(lender, self.position(subject))
        });
        let mut found: Vec<usize> = borrowed.map(|(_, lender)| lender).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The position among the claims from which `subject` sees names.
    pub(crate) fn position(&self, subject: Subject) -> usize {
        let position = subject.claim.or(self.owner(subject));
        position.unwrap_or(self.certificate.claims.len())
    }

    pub(crate) fn order(&self, subject: Subject) -> (usize, usize) {
        (self.position(subject), self.number(subject))
    }

    /// Tells subjects apart in a drawing: a claim's position, or a number past them all.
    pub(crate) fn number(&self, subject: Subject) -> usize {
        let round = subject.twin.map_or(0, |twin| twin + 1) * self.certificate.theorems.len();
        let past_claims = self.certificate.claims.len() + round + subject.theorem.index();
        subject.claim.unwrap_or(past_claims)
    }

    /// The number under which each theorem of `subjects` is drawn.
    pub(crate) fn numbers(&self, subjects: &[Subject]) -> FxHashMap<TheoremId, usize> {
        let numbered = |&subject: &Subject| (subject.theorem, self.number(subject));
        subjects.iter().map(numbered).collect()
    }

    /// A claim's address, or `minus~2` for the second lemma about `minus`.
    pub(crate) fn address(&self, subject: Subject, addresses: &Addresses) -> String {
        if let Some(position) = subject.claim {
            return addresses.of(position);
        }
        let rank = self.lemmas[&subject.theorem].rank;
        let owner = self.owner(subject).map(|position| addresses.of(position));
        format!("{}~{rank}", owner.unwrap_or_default())
    }

    /// Equal definitions share their lemmas, so any of them may stand before the `~`.
    pub(crate) fn find_lemma(&self, address: &str) -> Option<Subject> {
        let (name, rank) = address.rsplit_once('~')?;
        let rank: usize = rank.parse().ok()?;
        let named = match name {
            "" => None,
            _ => Some(Addresses::new(self.certificate).find(name)?),
        };
        let term = |claim: usize| {
            let theorem = self.certificate.claims[claim].theorem;
            self.certificate.theorems[theorem.index()].statement.parts()[0]
        };
        let mut lemmas = self.lemmas.iter();
        let (&theorem, _) = lemmas
            .find(|(_, lemma)| lemma.owner.map(term) == named.map(term) && lemma.rank == rank)?;
        Some(Subject {
            is_support: false,
            ..self.about(theorem, named)
        })
    }
}

/// The name of a `val`.
pub(crate) fn name(claim: &Claim) -> Option<TextId> {
    match claim.kind {
        ClaimKind::Val(name) => Some(name),
        ClaimKind::Check | ClaimKind::Eval => None,
    }
}

/// By term, the claim that its lemmas are named after: the first definition if there is one, or
/// the last repetition of that, which has the shorter address.
fn owners(certificate: &Certificate) -> FxHashMap<NodeId, usize> {
    let defines = |claim: &Claim| matches!(claim.kind, ClaimKind::Val(_)) && !claim.optional;
    let mut owners = FxHashMap::default();
    for (position, claim) in certificate.claims.iter().enumerate() {
        let statement = certificate.theorems[claim.theorem.index()].statement;
        if let Statement::Typing { term, .. } = statement {
            let owner = owners.entry(term).or_insert(position);
            let earlier = &certificate.claims[*owner];
            if earlier == claim || defines(claim) && !defines(earlier) {
                *owner = position;
            }
        }
    }
    owners
}
