//! Which name each variable of a claim has.
//!
//! A certificate holds equal terms once, under the names of the first. So its hints may be those
//! of another definition.
//!
//! | module | job |
//! |---|---|
//! | `source` | copies each claim's term with the names of its source, when that is known |
//! | `steps` | finds the part of a claim's term that each step of its proof is about |
//! | `lenders` | without a source, says whose names a claim has |

mod lenders;
mod source;
mod steps;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Node, NodeId, TheoremId};
use subcert_notation::Supplement;
use subcert_notation::current::Printer;

pub(crate) use lenders::Lenders;
pub(crate) use steps::{Naming, typed};

/// Where a call is cut: in bytes, or for a quotation in characters.
pub(crate) const CALL_LIMIT: usize = 60;
/// What the front end calls the variables that a source does not name.
const MADE_UP: [&str; 5] = ["cell", "record", "shared", "tuple", "value"];

/// A claim as its source writes it.
struct Written {
    /// A copy of its term.
    term: Option<NodeId>,
    /// The outer quantifiers of its type, each with a copy.
    quantifiers: Vec<(NodeId, NodeId)>,
}

/// What a source adds to its certificate.
#[derive(Default)]
struct Source {
    /// The copies. A hint names each binder, and also each use of a variable or a constant.
    copies: Supplement,
    /// By position.
    claims: Vec<Written>,
    made_up: FxHashSet<NodeId>,
    /// The source of each application that holds an operator, which a printer would spell out.
    quotations: FxHashMap<NodeId, String>,
    /// By claim and by a constant in its term, the claim that it names.
    definers: FxHashMap<(usize, TheoremId), usize>,
}

/// The nodes of a certificate and, if its source is known, their copies, with their names.
pub(crate) struct Spelling<'c> {
    certificate: &'c Certificate,
    source: Option<Source>,
}

impl<'c> Spelling<'c> {
    pub(crate) fn of_hints(certificate: &'c Certificate) -> Self {
        let source = None;
        Self {
            certificate,
            source,
        }
    }

    pub(crate) fn has_source(&self) -> bool {
        self.source.is_some()
    }

    /// A printer that knows the copies.
    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer::supplemented(self.certificate, self.copies())
    }

    fn copies(&self) -> Option<&Supplement> {
        self.source.as_ref().map(|source| &source.copies)
    }

    pub(crate) fn node(&self, id: NodeId) -> &Node {
        let own = &self.certificate.nodes;
        match self.copies() {
            Some(copies) if id.index() >= own.len() => &copies.nodes[id.index() - own.len()],
            _ => &own[id.index()],
        }
    }

    pub(crate) fn is_copy(&self, id: NodeId) -> bool {
        id.index() >= self.certificate.nodes.len()
    }

    fn hint(&self, node: NodeId) -> Option<&str> {
        let (texts, copies) = (&self.certificate.texts, self.copies());
        let binders = &copies
            .map_or(&self.certificate.hints, |it| &it.hints)
            .binders;
        let found = binders.binary_search_by_key(&node, |hint| hint.node).ok()?;
        let text = binders[found].name.index();
        let hint = (texts.get(text)).or_else(|| copies?.texts.get(text - texts.len()))?;
        Some(hint)
    }

    /// The name of a binder's variable, if the program has surely given it one.
    pub(crate) fn variable(&self, binder: NodeId) -> Option<&str> {
        let name = self.hint(binder)?;
        let is_made_up = match &self.source {
            Some(source) if self.is_copy(binder) => source.made_up.contains(&binder),
            _ => MADE_UP.contains(&name),
        };
        (!is_made_up && subcert_notation::escape::is_lowercase_name(name)).then_some(name)
    }

    /// The term of a claim, or its copy. For a `check`, the type on its left.
    pub(crate) fn term(&self, claim: usize) -> NodeId {
        let copy = self.source.as_ref().and_then(|it| it.claims[claim].term);
        let theorem = self.certificate.claims[claim].theorem;
        copy.unwrap_or(self.certificate.theorems[theorem.index()].statement.parts()[0])
    }

    /// The claim that the source of `claim` means by a constant.
    pub(crate) fn definer(&self, claim: usize, constant: TheoremId) -> Option<usize> {
        let source = self.source.as_ref()?;
        source.definers.get(&(claim, constant)).copied()
    }

    /// Gives the outer quantifiers of a claim's type the names that they have in the source.
    pub(crate) fn name_quantifiers<'p>(&'p self, claim: usize, printer: &mut Printer<'p>) {
        let written = self.source.as_ref().and_then(|it| it.claims.get(claim));
        for &(quantifier, copy) in written.into_iter().flat_map(|it| &it.quantifiers).rev() {
            if let Some(name) = self.hint(copy) {
                printer.rename(quantifier, name);
            }
        }
    }

    /// The parts of a term of a proof, each with the same part of the term that it is an instance
    /// of. There are none where that has a variable.
    fn parts(&self, instance: NodeId, written: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> {
        let (instance, written) = (self.node(instance), self.node(written));
        let is_alike = std::mem::discriminant(instance) == std::mem::discriminant(written);
        let pairs = instance.children().zip(written.children());
        pairs.take(if is_alike { usize::MAX } else { 0 })
    }
}
