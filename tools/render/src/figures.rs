//! Parts of proofs, to be set in someone else's LaTeX document.

use std::io::{self, Write};

use subcert_certificate::current::{Certificate, Node, NodeId, Statement};
use subcert_notation::{Definition, Printer, Style};
use subcert_verifier::current::Certified;

use crate::derivation::Derivation;
use crate::latex;
use crate::subjects::{Catalogue, Subject};

/// Draws figures one after another. Their witnesses are numbered on from one to the next.
/// Claims are given by their positions, which must exist.
pub struct Figures<'c> {
    certified: &'c Certified,
    certificate: &'c Certificate,
    catalogue: Catalogue<'c>,
    printer: Printer<'c>,
    witnesses: Vec<Definition>,
}

impl<'c> Figures<'c> {
    /// [`Self::of`] a certificate of format 1.
    pub fn new(certified: &'c subcert_verifier::Certified) -> Self {
        Self::of(certified)
    }

    pub fn of(certified: &'c Certified) -> Self {
        let certificate = certified.certificate();
        let mut printer = Printer::of(certificate);
        printer.options.style = Style::Latex;
        Self {
            certified,
            certificate,
            catalogue: Catalogue::new(certificate),
            printer,
            witnesses: Vec::new(),
        }
    }

    /// The printer that the figures are made with.
    pub fn printer(&mut self) -> &mut Printer<'c> {
        &mut self.printer
    }

    /// What is drawn for a claim: a member of an `and` group only takes a field of its group.
    fn subject(&self, claim: usize) -> Subject {
        let own = self.catalogue.claim(claim);
        (self.catalogue.membership(own)).map_or(own, |(_, group)| group)
    }

    /// The derivation, or that of its group, as paragraphs. The document must load bussproofs.
    pub fn proof(&mut self, claim: usize, out: &mut dyn Write) -> io::Result<()> {
        let subject = self.subject(claim);
        let mut derivation = (self.printer)
            .with_current(|printer| Derivation::continuing(&self.catalogue, printer, subject));
        self.witnesses.append(&mut derivation.witnesses);
        latex::blocks(&derivation, latex::PORTRAIT, out)?;
        if self.certified.uses_abort(subject.theorem) {
            writeln!(
                out,
                "{{\\par\\centering\\footnotesize This proof assumes \\texttt{{abort}}.\\par}}"
            )?;
        }
        Ok(())
    }

    /// The call graph, as a paragraph; nothing if the proof makes no call.
    pub fn call_graph(&self, claim: usize, out: &mut dyn Write) -> io::Result<()> {
        latex::call_graph(self.certificate, self.subject(claim).theorem, out)
    }

    /// The general sequents about the fixpoint that binds `function`, as formulas, by block.
    pub fn sequents(&mut self, claim: usize, function: &str) -> Vec<String> {
        let Certificate {
            nodes,
            hints,
            texts,
            ..
        } = self.certificate;
        let theorem = &self.certificate.theorems[self.certificate.claims[claim].theorem.index()];
        let is_function = |term: NodeId| {
            let hint = hints.binders.binary_search_by_key(&term, |hint| hint.node);
            hint.is_ok_and(|hint| texts[hints.binders[hint].name.index()] == function)
        };
        let is_wanted = |sequent: &NodeId| match &nodes[sequent.index()] {
            Node::Sequent(general) => {
                matches!(general.statement, Statement::Typing { term, .. } if is_function(term))
            }
            _ => false,
        };
        let sequents = theorem.blocks.iter().filter_map(|block| block.sequent);
        self.printer.at(claim).options.brief = true;
        let formulas = sequents
            .filter(is_wanted)
            .map(|id| self.printer.unfolded(id))
            .collect();
        self.witnesses.extend(self.printer.legend());
        self.printer.options.brief = false;
        formulas
    }

    /// The witnesses named since the last call, as rows `name &= definition \\` of an alignment.
    pub fn witnesses(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.witnesses.extend(self.printer.legend());
        self.printer.forget();
        self.witnesses.drain(..).try_for_each(|witness| {
            let (name, rest) = witness.text.split_at(witness.mentions[0].bytes.end);
            writeln!(out, "{name} &{}\\\\", rest.trim_start())
        })
    }
}
