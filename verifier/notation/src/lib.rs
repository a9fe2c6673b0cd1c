//! Prints the terms, types and ordinals of a certificate, as SubML text or as LaTeX.
//!
//! ```
//! use subcert_certificate::{Binder, Certificate, Node, NodeId};
//! use subcert_notation::Printer;
//!
//! let nodes = vec![
//!     Node::TypeVar(0),
//!     Node::Arrow(NodeId(0), NodeId(0)),
//!     Node::Forall(Binder::Type, NodeId(1)),
//! ];
//! let certificate = Certificate { nodes, ..Certificate::default() };
//! assert_eq!(Printer::new(&certificate).node(NodeId(2)), "∀X.X → X");
//! ```
//!
//! The certificate's hints are not trusted. A name is used only where it cannot be mistaken for
//! another, and [`Printer::definitions`] spells out every abbreviation that was printed.

mod abbreviations;
mod annotations;
mod claims;
pub mod escape;
mod facts;
mod groups;
mod legend;
mod lookalikes;
mod matching;
mod output;
mod patterns;
mod scope;
mod sequents;
mod sharing;
mod table;
mod terms;
mod types;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::{Certificate, Node, NodeId, TextId};

use abbreviations::{Abbreviations, can_be_abbreviated};
pub use annotations::Annotation;
pub use claims::Addresses;
use facts::{Facts, variable};
use groups::Groups;
pub use legend::Definition;
use legend::Legend;
use output::{Level, Output};
#[doc(hidden)]
pub use patterns::Argument;
use scope::Scope;
use sharing::Sharing;
#[doc(hidden)]
pub use table::Supplement;
use table::Table;

/// Stands for what was left out of a phrase that is too long. It is not SubML.
pub const ELLIPSIS: &str = "⟨…⟩";

/// The language of the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// SubML source.
    #[default]
    Text,
    /// LaTeX in math mode. It is ASCII, and needs no package.
    Latex,
}

/// How to print. They may change between phrases.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    pub style: Style,
    /// The length in bytes past which the rest of a phrase is left out.
    pub limit: usize,
    /// Folds types into abbreviations.
    pub fold: bool,
    /// Names a long type that several statements or types hold, if no abbreviation does:
    /// `Type_1`. Only [`Printer::definitions`] says what such a name means.
    pub share: bool,
    /// Writes `(fun x → t) u` with `let` or `;`.
    pub lets: bool,
    /// How many nested records, cases and lets are spread over lines.
    pub breaks: u32,
    /// Writes as a derivation does: type witnesses and closed fixpoints go to the legend, and
    /// `t.C` is the payload of `t`. Such text does not read back.
    pub brief: bool,
    /// The letter for the parameters of a general sequent.
    pub parameter: char,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            style: Style::Text,
            limit: 1 << 16,
            fold: true,
            share: false,
            lets: true,
            breaks: 0,
            brief: false,
            parameter: 'α',
        }
    }
}

/// Something that is printed by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    /// A witness or a fixpoint, defined by [`Printer::legend`]; or a [shared](Options::share) type.
    Node(NodeId),
    /// A position among the hints' abbreviations, defined by [`Printer::definitions`].
    Abbreviation(usize),
    /// A position among the claims.
    Claim(usize),
}

/// Where a name stands in a phrase.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    pub bytes: Range<usize>,
    pub target: Named,
}

/// Turns nodes into phrases. Make one per certificate: it indexes the hints once.
pub struct Printer<'c> {
    pub options: Options,
    table: Table<'c>,
    /// All of the table's, once a name must differ from them.
    texts: OnceCell<FxHashSet<&'c str>>,
    addresses: Addresses<'c>,
    abbreviations: Abbreviations<'c>,
    groups: Groups<'c>,
    facts: Facts<'c>,
    /// The claims before this one are in scope.
    position: usize,
    given: FxHashMap<NodeId, Rc<str>>,
    given_names: FxHashSet<Rc<str>>,
    tex_names: FxHashMap<Named, String>,
    annotations: FxHashMap<NodeId, Annotation>,
    scope: Scope<'c>,
    legend: Legend,
    sharing: Sharing,
    out: Output,
}

impl<'c> Printer<'c> {
    /// A printer placed after the last claim. Only `texts`, `nodes` and `hints` need be filled;
    /// without `claims`, give constants their names with [`name`](Self::name).
    pub fn new(certificate: &'c Certificate) -> Self {
        Self::supplemented(certificate, None)
    }

    /// Like [`new`](Self::new), with the hints of `supplement` if there is one.
    #[doc(hidden)]
    pub fn supplemented(certificate: &'c Certificate, supplement: Option<&'c Supplement>) -> Self {
        let table = Table::new(certificate, supplement);
        let mut facts = Facts::new(table);
        Self {
            options: Options::default(),
            table,
            texts: OnceCell::new(),
            addresses: Addresses::new(certificate),
            abbreviations: Abbreviations::new(table, &mut facts),
            groups: Groups::default(),
            facts,
            position: usize::MAX,
            given: FxHashMap::default(),
            given_names: FxHashSet::default(),
            tex_names: FxHashMap::default(),
            annotations: FxHashMap::default(),
            scope: Scope::default(),
            legend: Legend::default(),
            sharing: Sharing::default(),
            out: Output::default(),
        }
    }

    /// Prints from now on with the names that the claim at `position` sees.
    pub fn at(&mut self, position: usize) -> &mut Self {
        self.position = position;
        self.abbreviations.move_to(position);
        self
    }

    /// Narrows the place chosen by [`at`](Self::at) to just after `count` abbreviations.
    pub fn after_abbreviations(&mut self, count: usize) -> &mut Self {
        self.abbreviations.show_first(count);
        self
    }

    /// Prints `node` as `name`, whatever it is. No bound variable will take that name.
    pub fn name(&mut self, node: NodeId, name: &str) -> &mut Self {
        let name: Rc<str> = escape::plain(name).into();
        self.given_names.insert(name.clone());
        self.given.insert(node, name);
        self.facts.treat_as_closed(node);
        self
    }

    /// Writes an abbreviation or a claim as `tex`, unescaped, in [`Style::Latex`].
    pub fn tex_name(&mut self, target: Named, tex: &str) -> &mut Self {
        self.tex_names.insert(target, format!("{{{tex}}}"));
        self
    }

    /// The names by which users address the claims.
    pub fn addresses(&self) -> &Addresses<'c> {
        &self.addresses
    }

    /// Any node: a term, type, ordinal, context or general sequent.
    pub fn node(&mut self, node: NodeId) -> String {
        self.phrase(|printer| printer.write(node, Level::Open))
    }

    /// Like [`node`](Self::node), without folding or naming the node itself.
    pub fn unfolded(&mut self, node: NodeId) -> String {
        self.phrase(|printer| printer.write_shape(node, Level::Open))
    }

    /// The names in the last phrase, from left to right.
    pub fn mentions(&self) -> &[Mention] {
        &self.out.mentions
    }

    /// Whether part of the last phrase was left out.
    pub fn elided(&self) -> bool {
        self.out.elided
    }

    /// Whether so much has been printed that phrases are now cut short, unfolded and
    /// without legend. This keeps the output linear in the size of a certificate, however
    /// its nodes are shared.
    pub fn exhausted(&self) -> bool {
        self.out.exhausted()
    }

    fn phrase(&mut self, write: impl FnOnce(&mut Self)) -> String {
        self.out.start(self.options);
        self.abbreviations.refuel();
        write(self);
        self.out.finish()
    }

    /// Writes a node, in parentheses if it binds less tightly than `level`.
    fn write(&mut self, id: NodeId, level: Level) {
        if !self.out.descend() {
            return;
        }
        if let Some(name) = self.given.get(&id) {
            self.out.name(name);
        } else if !self.write_recursive_use(id) {
            match self.shape(id).and_then(variable) {
                Some((sort, index)) => self.write_variable(sort, index),
                None => deeper(|| self.write_compound(id, level)),
            }
        }
        self.out.ascend();
    }

    /// Writes a node as a witness, an abbreviation or a shared type, or failing these by its shape.
    fn write_compound(&mut self, id: NodeId, level: Level) {
        if self.write_legend_name(id) {
            return;
        }
        if !self.table.node(id).is_some_and(can_be_abbreviated) {
            return self.write_shape(id, level);
        }
        match self.fold(id) {
            Some(folded) if folded.arguments.is_empty() => self.write_folded(&folded),
            Some(folded) => self.share_or(id, |printer| printer.write_folded(&folded)),
            None => self.share_or(id, |printer| printer.write_shape(id, level)),
        }
    }

    /// The node, unless the caller has named or replaced it, in which case no sugar may look inside.
    #[inline]
    fn shape(&self, id: NodeId) -> Option<&'c Node> {
        let node = self.table.node(id)?;
        (!self.given.contains_key(&id) && !self.is_replaced(id)).then_some(node)
    }

    fn text(&self, id: TextId) -> &'c str {
        self.table.text(id)
    }
}

/// Runs one level of a recursion whose depth the certificate decides.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 64 << 10;
    const SEGMENT: usize = 1 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
