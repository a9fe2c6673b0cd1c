//! Names for long types that have no abbreviation. Any number of statements may hold one, and
//! spelling it out in each would make a listing quadratic.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{NodeId, Statement};

use crate::Named;
use crate::abbreviations::NO_CEILING;
use crate::current::Printer;
use crate::facts::children;
use crate::output::{Level, Mark};

/// The longest type that is always spelled out, in bytes of text and of LaTeX.
const LONG: usize = 500;
const LONG_IN_LATEX: usize = 2500;

/// A type with the name that it was given.
#[derive(Clone)]
pub(crate) struct Shared {
    pub(crate) node: NodeId,
    /// It is defined before the abbreviations of this origin, and uses earlier ones only.
    pub(crate) ceiling: usize,
    name: Rc<str>,
}

#[derive(Default)]
pub(crate) struct Sharing {
    named: FxHashMap<NodeId, Shared>,
    pub(crate) undefined: Vec<Shared>,
    last_number: usize,
    /// The body of the definition being written, which needs no second name.
    pub(crate) defining: Option<NodeId>,
    /// The nodes that occur more than once, from the time that a long one is met.
    repeated: Option<FxHashSet<NodeId>>,
}

impl Printer<'_> {
    /// Writes a type by its name if it has one. Otherwise it is left to `spell`, unless that shows
    /// that it needs one.
    pub(crate) fn share_or(&mut self, id: NodeId, spell: impl FnOnce(&mut Self)) {
        if !self.options.share || self.sharing.defining == Some(id) || self.may_use_member(id) {
            return spell(self);
        }
        if self.write_shared(id) {
            return;
        }
        let mark = self.out.mark();
        spell(self);
        let long = if self.out.is_latex() {
            LONG_IN_LATEX
        } else {
            LONG
        };
        if self.out.len() - mark.bytes > long && !self.exhausted() && self.can_share(id) {
            let ceiling = self.ceiling_since(mark);
            let name = self.unused_type_name();
            let shared = Shared {
                node: id,
                ceiling,
                name,
            };
            self.sharing.undefined.push(shared.clone());
            self.sharing.named.insert(id, shared);
            self.out.rewind(mark);
            self.write_shared(id);
        }
    }

    fn write_shared(&mut self, id: NodeId) -> bool {
        let shared = self.sharing.named.get(&id);
        let Some(shared) = shared.filter(|shared| shared.ceiling <= self.abbreviations.ceiling)
        else {
            return false;
        };
        self.write_defined(Named::Node(id), &shared.name.clone());
        true
    }

    /// Writes `type Type_1 = A`.
    pub(crate) fn write_shared_definition(&mut self, shared: &Shared) {
        self.out.keyword("type ");
        self.write_defined(Named::Node(shared.node), &shared.name);
        self.out.raw(" = ");
        self.write_body(shared.node, shared.ceiling);
    }

    /// Writes the right side of a definition.
    pub(crate) fn write_body(&mut self, body: NodeId, ceiling: usize) {
        (self.sharing.defining, self.abbreviations.ceiling) = (Some(body), ceiling);
        self.write(body, Level::Open);
        (self.sharing.defining, self.abbreviations.ceiling) = (None, NO_CEILING);
    }

    /// Whether a type is closed, and occurs more than once.
    fn can_share(&mut self, id: NodeId) -> bool {
        if !self.facts.of(id).is_closed() {
            return false;
        }
        let repeated = (self.sharing.repeated.take()).unwrap_or_else(|| self.repeated_nodes());
        self.sharing.repeated.insert(repeated).contains(&id)
    }

    /// What occurs more than once in the types of claims, lemmas and abbreviations.
    fn repeated_nodes(&mut self) -> FxHashSet<NodeId> {
        let certificate = self.table.certificate;
        let claimed = || certificate.claims.iter().map(|claim| claim.theorem.index());
        let is_claimed: FxHashSet<usize> = claimed().collect();
        let lemmas = (0..certificate.theorems.len()).filter(|index| !is_claimed.contains(index));
        let abbreviations = self.table.hints.abbreviations.iter();
        let mut pending: Vec<NodeId> = abbreviations.map(|hint| hint.body).collect();
        for theorem in claimed()
            .chain(lemmas)
            .filter_map(|at| certificate.theorems.get(at))
        {
            match theorem.statement {
                Statement::Typing { ty, .. } => pending.push(ty),
                Statement::Subtyping { left, right } => pending.extend([left, right]),
            }
        }
        let (mut seen, mut repeated) = (FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            // An open node cannot be named, so its parts are repeated with it.
            if seen.insert(id) || repeated.insert(id) && !self.facts.of(id).is_closed() {
                let parts = self.table.node(id).into_iter().flat_map(children);
                pending.extend(parts.map(|(part, _)| part));
            }
        }
        repeated
    }

    /// The lowest ceiling that admits every name written since `mark`.
    fn ceiling_since(&self, mark: Mark) -> usize {
        let needs = self.out.mentions[mark.mentions..]
            .iter()
            .map(|mention| match mention.target {
                Named::Abbreviation(index) => self.abbreviations.origin(index) + 1,
                Named::Node(id) => self
                    .sharing
                    .named
                    .get(&id)
                    .map_or(0, |shared| shared.ceiling),
                Named::Claim(_) => 0,
            });
        needs.max().unwrap_or(0)
    }

    /// No hint has such a name, and a type variable that is renamed never ends in `_1`.
    fn unused_type_name(&mut self) -> Rc<str> {
        let texts = self.texts.get_or_init(|| self.table.texts().collect());
        loop {
            self.sharing.last_number += 1;
            let name = format!("Type_{}", self.sharing.last_number);
            if !texts.contains(name.as_str()) && !self.given_names.contains(name.as_str()) {
                return name.into();
            }
        }
    }
}
