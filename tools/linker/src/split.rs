//! Cuts a certificate into parts.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};
use subcert_certificate::current::{
    Abbreviation, Certificate, Claim, ClaimKind, Identity, Judgment, Node, NodeId, Rule, Statement,
    Step, Theorem, TheoremId,
};

use crate::citations::route;
use crate::tables::{Copier, Tables};
use crate::{Citation, Part};

/// One module of a certificate that has many, in the order of their claims.
pub struct Module {
    /// As [`crate::module_of`] gives it.
    pub path: PathBuf,
    /// The positions of the modules that it imports.
    pub imports: Vec<usize>,
    /// The positions of the claims that its source names.
    pub uses: Vec<usize>,
    pub claims: Range<usize>,
    pub abbreviations: Range<usize>,
}

/// A module, and one of its claims.
type Owner = (usize, usize);

/// Serves one well-formed certificate.
pub struct Splitter<'a> {
    extractor: Extractor<'a>,
    modules: &'a [Module],
    identities: Vec<Identity>,
    /// By theorem: for each module that has it as a `val`, the position of that claim.
    owners: HashMap<TheoremId, HashMap<usize, usize>>,
}

impl<'a> Splitter<'a> {
    pub fn new(whole: &'a Certificate, modules: &'a [Module]) -> Option<Self> {
        let mut owners = HashMap::<_, HashMap<_, _>>::default();
        for (index, module) in modules.iter().enumerate() {
            for position in module.claims.clone() {
                let claim = whole.claims.get(position)?;
                if matches!(claim.kind, ClaimKind::Val(_)) && !claim.optional {
                    owners
                        .entry(claim.theorem)
                        .or_default()
                        .insert(index, position);
                }
            }
        }
        Some(Self {
            extractor: Extractor::new(whole),
            modules,
            identities: whole.identities()?,
            owners,
        })
    }

    /// The part of the module at this position.
    pub fn part(&self, index: usize) -> Option<Part> {
        let (whole, module) = (self.extractor.whole, &self.modules[index]);
        let claims = &whole.claims[module.claims.clone()];
        let (mut cited, named) = (BTreeMap::new(), self.named_by(module));
        let held = self.extractor.needed(claims, |theorem| {
            let owner =
                (named.get(&theorem).copied()).or_else(|| self.nearest_owner(index, theorem));
            cited.extend(owner.map(|owner| (self.citation_key(owner), (owner, theorem))));
            owner.is_some()
        });
        let mut hints = whole.hints.abbreviations[module.abbreviations.clone()].to_vec();
        for hint in &mut hints {
            hint.claims_before = hint
                .claims_before
                .saturating_sub(module.claims.start as u32);
        }
        let citation = |&((owner, position), theorem): &(Owner, TheoremId)| Citation {
            module: route(&module.path, &self.modules[owner].path),
            name: name_of(whole, &whole.claims[position])
                .unwrap_or_default()
                .into(),
            identity: self.identities[theorem.index()],
        };
        let theorems = cited.values().map(|&(_, theorem)| theorem);
        Some(Part {
            citations: cited.values().map(citation).collect(),
            identities: Vec::from_iter(claims.iter().map(|it| self.identities[it.theorem.index()])),
            body: self.extractor.copy(theorems, &held, claims, &hints)?,
        })
    }

    /// Equal definitions of two modules are one theorem. A part cites the one that its source names, so
    /// that it does not depend on the other.
    fn named_by(&self, module: &Module) -> HashMap<TheoremId, Owner> {
        let entry = |&position: &usize| {
            let owner = self.modules.partition_point(|it| it.claims.end <= position);
            (
                self.extractor.whole.claims[position].theorem,
                (owner, position),
            )
        };
        module.uses.iter().map(entry).collect()
    }

    /// Orders the citations, whichever other modules the certificate has.
    fn citation_key(&self, (owner, position): Owner) -> (&PathBuf, usize) {
        (&self.modules[owner].path, position)
    }

    /// Searches the imports of a module breadth first, for one that has the theorem.
    fn nearest_owner(&self, module: usize, theorem: TheoremId) -> Option<Owner> {
        let owners = self.owners.get(&theorem)?;
        let mut pending = VecDeque::from_iter(&self.modules[module].imports);
        let mut seen = HashSet::default();
        while let Some(next) = pending.pop_front() {
            if let Some(&position) = owners.get(next) {
                return Some((*next, position));
            }
            if seen.insert(next) {
                pending.extend(&self.modules[*next].imports);
            }
        }
        None
    }
}

pub(crate) fn name_of<'c>(certificate: &'c Certificate, claim: &Claim) -> Option<&'c str> {
    match claim.kind {
        ClaimKind::Val(name) => certificate.texts.get(name.index()).map(String::as_str),
        ClaimKind::Check | ClaimKind::Eval => None,
    }
}

/// Takes some claims out of a well-formed certificate, with the theorems that they rest on.
pub(crate) struct Extractor<'a> {
    whole: &'a Certificate,
    /// The first theorem with each statement.
    by_statement: HashMap<Statement, TheoremId>,
}

impl<'a> Extractor<'a> {
    pub fn new(whole: &'a Certificate) -> Self {
        let mut by_statement = HashMap::default();
        for (theorem, id) in whole.theorems.iter().zip((0..).map(TheoremId)) {
            by_statement.entry(theorem.statement).or_insert(id);
        }
        Self {
            whole,
            by_statement,
        }
    }

    /// The theorems of the claims, and all that those need, short of the ones that `cite` takes.
    pub fn needed(
        &self,
        claims: &[Claim],
        mut cite: impl FnMut(TheoremId) -> bool,
    ) -> BTreeSet<TheoremId> {
        let mut held = BTreeSet::from_iter(claims.iter().map(|claim| claim.theorem));
        let mut pending = Vec::from_iter(held.iter().copied());
        let mut met = HashSet::from_iter(held.iter().copied());
        let mut visited = HashSet::default();
        while let Some(id) = pending.pop() {
            for used in self.uses(&self.whole.theorems[id.index()], &mut visited) {
                if met.insert(used) && !cite(used) {
                    held.insert(used);
                    pending.push(used);
                }
            }
        }
        held
    }

    /// The theorems that its constants name, but for those among the `visited` nodes, and its lemmas.
    fn uses(&self, theorem: &Theorem, visited: &mut HashSet<NodeId>) -> Vec<TheoremId> {
        let steps = theorem.blocks.iter().flat_map(|block| &block.steps);
        let mut used = Vec::from_iter(steps.filter_map(|step| self.lemma_of(step)));
        let mut pending = Vec::from(theorem.statement.parts());
        pending.extend(named_in_proof(theorem));
        while let Some(id) = pending.pop() {
            match &self.whole.nodes[id.index()] {
                _ if !visited.insert(id) => {}
                Node::Constant(theorem) => used.push(*theorem),
                node => pending.extend(node.children()),
            }
        }
        used
    }

    /// The theorem that gives a constant its type in this step.
    fn lemma_of(&self, step: &Step) -> Option<TheoremId> {
        let (Rule::Definition, Judgment::Typing { term, ty }) = (&step.rule, step.judgment) else {
            return None;
        };
        let Node::Constant(named) = self.whole.nodes[term.index()] else {
            return None;
        };
        let [term, _] = self.whole.theorems[named.index()].statement.parts();
        self.by_statement
            .get(&Statement::Typing { term, ty })
            .copied()
    }

    /// The `held` theorems, numbered on from the `cited` ones. A hint that needs another is dropped.
    pub fn copy(
        &self,
        cited: impl Iterator<Item = TheoremId>,
        held: &BTreeSet<TheoremId>,
        claims: &[Claim],
        hints: &[Abbreviation],
    ) -> Option<Certificate> {
        let (mut copier, mut to) = (Copier::new(self.whole), Tables::default());
        let order = cited.chain(held.iter().copied());
        copier.theorems.extend(order.zip((0..).map(TheoremId)));
        for id in held {
            let theorem = copier.theorem(&self.whole.theorems[id.index()], &mut to)?;
            to.theorems.push(theorem);
        }
        claims.iter().try_for_each(|it| copier.claim(it, &mut to))?;
        for hint in hints {
            let hint = copier.abbreviation(hint, &mut to);
            to.hints.abbreviations.extend(hint);
        }
        Some(to.finish())
    }
}

/// The nodes that the blocks of a theorem name, in order and with repeats.
pub(crate) fn named_in_proof(theorem: &Theorem) -> Vec<NodeId> {
    let mut named = Vec::new();
    for block in &theorem.blocks {
        block.clone().edit(|id| {
            named.push(id);
            id
        });
    }
    named
}
