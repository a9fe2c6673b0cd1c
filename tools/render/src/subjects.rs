//! Which theorems are drawn, and what they are called: claims, and the lemmas that they cite.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Claim, ClaimKind, Judgment, Node, NodeId};
use subcert_certificate::current::{Rule, Statement, Step, TextId, TheoremId};
use subcert_notation::current::Addresses;

/// A theorem to draw.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) theorem: TheoremId,
    /// The position of the claim that it is drawn as. A lemma has none.
    pub(crate) claim: Option<usize>,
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

    pub(crate) fn claim(&self, position: usize) -> Subject {
        Subject {
            theorem: self.certificate.claims[position].theorem,
            claim: Some(position),
            is_support: false,
        }
    }

    /// A claimed theorem or a lemma, as other proofs refer to it.
    pub(crate) fn support(&self, theorem: TheoremId) -> Subject {
        Subject {
            theorem,
            claim: self.claims.get(&theorem).copied(),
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

    /// `subjects`, followed by their groups and by what they cite, directly or not.
    pub(crate) fn with_cited(&self, mut subjects: Vec<Subject>) -> Vec<Subject> {
        let asked = subjects.len();
        let mut pending: Vec<_> = subjects.iter().map(|subject| subject.theorem).collect();
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        while let Some(theorem) = pending.pop() {
            let blocks = &self.certificate.theorems[theorem.index()].blocks;
            let steps = blocks.iter().flat_map(|block| &block.steps);
            let group = self.membership(theorem).map(|(group, _)| group);
            for cited in steps.filter_map(|step| self.cited(step)).chain(group) {
                if seen.insert(cited) {
                    pending.push(cited);
                    subjects.push(self.support(cited));
                }
            }
        }
        subjects[asked..].sort_by_key(|&subject| self.order(subject));
        subjects
    }

    /// The theorem that `step` rests on, if it gives a constant another type than its own.
    pub(crate) fn cited(&self, step: &Step) -> Option<TheoremId> {
        let (Rule::Definition, Judgment::Typing { term, ty }) = (&step.rule, step.judgment) else {
            return None;
        };
        let Node::Constant(own) = self.certificate.nodes[term.index()] else {
            return None;
        };
        let [term, declared] = self.certificate.theorems[own.index()].statement.parts();
        let cited = self.typings.get(&(term, ty)).copied();
        cited.filter(|_| ty != declared)
    }

    /// The recursive record that a theorem only takes a field of, as a member of an `and` group
    /// does, with the label.
    pub(crate) fn membership(&self, theorem: TheoremId) -> Option<(TheoremId, TextId)> {
        let node = |id: NodeId| &self.certificate.nodes[id.index()];
        let term = |id: TheoremId| node(self.certificate.theorems[id.index()].statement.parts()[0]);
        let field = match term(theorem) {
            &Node::Apply(delayed, unit) if *node(unit) == Node::Record(Vec::new()) => node(delayed),
            field => field,
        };
        if let &Node::Project(record, label) = field
            && let &Node::Constant(group) = node(record)
            && let &Node::Fix(body) = term(group)
            && let Node::Record(_) = node(body)
        {
            return Some((group, label));
        }
        None
    }

    /// The claim that a lemma is about.
    pub(crate) fn owner(&self, subject: Subject) -> Option<usize> {
        self.lemmas.get(&subject.theorem)?.owner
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
        let past_claims = self.certificate.claims.len() + subject.theorem.index();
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
        let Lemma { owner, rank } = self.lemmas[&subject.theorem];
        let owner = owner.map(|position| addresses.of(position));
        format!("{}~{rank}", owner.unwrap_or_default())
    }

    pub(crate) fn find_lemma(&self, address: &str) -> Option<TheoremId> {
        let (owner, rank) = address.rsplit_once('~')?;
        let rank: usize = rank.parse().ok()?;
        let owner = match owner {
            "" => None,
            _ => Some(Addresses::new(self.certificate).find(owner)?),
        };
        let mut lemmas = self.lemmas.iter();
        let found = lemmas.find(|(_, lemma)| lemma.owner == owner && lemma.rank == rank);
        found.map(|(&theorem, _)| theorem)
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
