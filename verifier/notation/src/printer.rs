//! The printer's state, and how it starts on a node.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Node, NodeId, TextId};

use crate::abbreviations::{Abbreviations, can_be_abbreviated};
use crate::claims::Addresses;
use crate::facts::{Facts, variable};
use crate::groups::Groups;
use crate::legend::Legend;
use crate::output::{Level, Output};
use crate::scope::Scope;
use crate::sharing::Sharing;
use crate::table::Table;
use crate::{Annotation, Mention, Named, Options, Supplement, deeper, escape};

/// Turns nodes into phrases. Make one per certificate: it indexes the hints once.
pub struct Printer<'c> {
    pub options: Options,
    /// Whether a chain of `S` is written out, and a string as a list.
    pub(crate) spells_out: bool,
    pub(crate) table: Table<'c>,
    /// All of the table's, once a name must differ from them.
    pub(crate) texts: OnceCell<FxHashSet<&'c str>>,
    pub(crate) addresses: Addresses<'c>,
    pub(crate) abbreviations: Abbreviations<'c>,
    pub(crate) groups: Groups<'c>,
    pub(crate) facts: Facts<'c>,
    /// The claims before this one are in scope.
    pub(crate) position: usize,
    pub(crate) given: FxHashMap<NodeId, Rc<str>>,
    pub(crate) given_names: FxHashSet<Rc<str>>,
    pub(crate) renamed: FxHashMap<NodeId, &'c str>,
    pub(crate) tex_names: FxHashMap<Named, String>,
    pub(crate) annotations: FxHashMap<NodeId, Annotation>,
    pub(crate) scope: Scope<'c>,
    pub(crate) legend: Legend,
    pub(crate) sharing: Sharing,
    pub(crate) out: Output,
}

impl<'c> Printer<'c> {
    /// A printer placed after the last claim. Only `texts`, `nodes` and `hints` need be filled;
    /// without `claims`, give constants their names with [`name`](Self::name).
    pub fn new(certificate: &'c Certificate) -> Self {
        Self::supplemented(certificate, None)
    }

    /// Like [`new`](Self::new), with the hints of `supplement` if there is one.
    pub fn supplemented(certificate: &'c Certificate, supplement: Option<&'c Supplement>) -> Self {
        let table = Table::new(certificate, supplement);
        let mut facts = Facts::new(table);
        Self {
            options: Options::default(),
            spells_out: false,
            table,
            texts: OnceCell::new(),
            addresses: Addresses::new(certificate),
            abbreviations: Abbreviations::new(table, &mut facts),
            groups: Groups::default(),
            facts,
            position: usize::MAX,
            given: FxHashMap::default(),
            given_names: FxHashSet::default(),
            renamed: FxHashMap::default(),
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

    /// Writes constructors as such from now on: `S Z`, and not `1`.
    pub fn spell_out(&mut self) -> &mut Self {
        self.spells_out = true;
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

    /// Takes `name` as the hint for a binder, a term witness or a constant. Like any hint, it is
    /// used only where it cannot mislead.
    pub fn rename(&mut self, node: NodeId, name: &'c str) -> &mut Self {
        self.renamed.insert(node, name);
        self.legend.forget_name(node);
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

    pub(crate) fn phrase(&mut self, write: impl FnOnce(&mut Self)) -> String {
        self.out.start(self.options);
        self.abbreviations.refuel();
        write(self);
        self.out.finish()
    }

    /// Writes a node, in parentheses if it binds less tightly than `level`.
    pub(crate) fn write(&mut self, id: NodeId, level: Level) {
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
    pub(crate) fn shape(&self, id: NodeId) -> Option<&'c Node> {
        let node = self.table.node(id)?;
        (!self.given.contains_key(&id) && !self.is_replaced(id)).then_some(node)
    }

    pub(crate) fn text(&self, id: TextId) -> &'c str {
        self.table.text(id)
    }
}
