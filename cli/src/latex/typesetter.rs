//! Expands the antiquotations of `latex { … }`.

use std::io::Write;

use rustc_hash::FxHashMap;
use subcert::current::Certified;
use subcert::{Matched, Program};
use subcert_certificate::current::{Certificate, NodeId, Statement};
use subcert_notation::Named;
use subcert_notation::current::Printer;
use subcert_render::Figures;
use subcert_syntax::{ClaimId, Directive, DirectiveKind, Layout, TexPiece};

use super::quotes::Quotes;

/// TeX allows 255 nested groups, and each array takes several.
const MAX_BREAKS: u32 = 16;

/// Where the proved claims are in the certificate.
pub struct Proved(FxHashMap<ClaimId, (usize, bool)>);

impl Proved {
    pub fn new(matched: &[Matched]) -> Self {
        let places = matched.iter().enumerate();
        Self(
            places
                .map(|(position, one)| (one.claim, (position, one.inferred)))
                .collect(),
        )
    }

    pub fn position(&self, claim: ClaimId) -> Result<usize, String> {
        let found = self.0.get(&claim).map(|&(position, _)| position);
        found.ok_or_else(|| "this quotes a claim that has no proof".to_owned())
    }

    fn is_inferred(&self, claim: ClaimId) -> bool {
        self.0
            .get(&claim)
            .is_some_and(|&(_, is_inferred)| is_inferred)
    }
}

/// A piece that is printed from the source rather than from the certificate.
pub enum Quoted {
    Node(Layout, NodeId),
    Definition(Layout, usize),
}

/// Adds what the program quotes to `quotes`, and gives an item for each piece of each `latex`.
pub fn quote(program: &Program, proved: &Proved, quotes: &mut Quotes) -> Vec<Option<Quoted>> {
    let pieces = program
        .directives()
        .iter()
        .flat_map(|directive| match &directive.kind {
            DirectiveKind::Latex(pieces) => &pieces[..],
            _ => &[],
        });
    let folded = |mut layout: Layout| {
        layout.unfold = false;
        layout
    };
    let quoted = pieces.map(|piece| match *piece {
        TexPiece::Type(layout, ty) => Some(Quoted::Node(layout, quotes.ty(ty))),
        TexPiece::Term(layout, term) if layout.unfold => {
            Some(Quoted::Node(folded(layout), quotes.unfolded_term(term)))
        }
        TexPiece::Term(layout, term) => Some(Quoted::Node(layout, quotes.term(term))),
        TexPiece::TypeOf(layout, claim) => {
            let declared = quotes.declared_type(claim, proved.is_inferred(claim));
            declared.map(|ty| Quoted::Node(layout, ty))
        }
        TexPiece::Definition(layout, ref abbreviation) => Some(Quoted::Definition(
            layout,
            quotes.abbreviation(abbreviation),
        )),
        _ => None,
    });
    quoted.collect()
}

pub struct Typesetter<'a> {
    program: &'a Program,
    certificate: &'a Certificate,
    proved: &'a Proved,
    figures: Figures<'a>,
    source: Printer<'a>,
    /// For the pieces that are still to come.
    quoted: std::vec::IntoIter<Option<Quoted>>,
}

impl<'a> Typesetter<'a> {
    pub fn new(
        program: &'a Program,
        certified: &'a Certified,
        proved: &'a Proved,
        source: Printer<'a>,
        quoted: Vec<Option<Quoted>>,
    ) -> Self {
        let mut typesetter = Self {
            program,
            certificate: certified.certificate(),
            proved,
            figures: Figures::of(certified),
            source,
            quoted: quoted.into_iter(),
        };
        typesetter.give_tex_names();
        typesetter.print_lets(false);
        typesetter
    }

    fn give_tex_names(&mut self) {
        let (program, printer) = (self.program, self.figures.printer());
        for (&claim, &(position, _)) in &self.proved.0 {
            if let Some(tex) = program.claim(claim).tex_name {
                printer.tex_name(Named::Claim(position), program.text(tex));
            }
        }
        // The hints are the program's abbreviations in order, less those that change nothing.
        let mut in_force = FxHashMap::default();
        let mut sources = (program.abbreviations().iter())
            .filter(|source| in_force.insert(source.name, source.body) != Some(source.body));
        for (index, hint) in self.certificate.hints.abbreviations.iter().enumerate() {
            let name = &self.certificate.texts[hint.name.index()];
            let source = sources.find(|source| program.text(source.name) == name);
            if let Some(tex) = source.and_then(|source| source.tex_name) {
                printer.tex_name(Named::Abbreviation(index), program.text(tex));
            }
        }
    }

    pub fn print_lets(&mut self, enabled: bool) {
        self.source.options.lets = enabled;
        self.figures.printer().options.lets = enabled;
    }

    /// Appends the next piece of the program's `latex` blocks to `out`.
    pub fn piece(
        &mut self,
        directive: &Directive,
        piece: &TexPiece,
        out: &mut Vec<u8>,
    ) -> Result<(), String> {
        let written = match (self.quoted.next().flatten(), piece) {
            (Some(quoted), _) => formula(&self.quotation(directive, quoted), out),
            (_, &TexPiece::Text(span)) => {
                out.write_all(self.program.sources().snippet(span).as_bytes())
            }
            (_, &TexPiece::TypeOf(layout, claim)) => {
                formula(&self.inferred_type(layout, claim)?, out)
            }
            (
                _,
                &(TexPiece::Proof(claim)
                | TexPiece::Check {
                    claim: Some(claim), ..
                }),
            ) => {
                let position = self.proved.position(claim)?;
                self.figures.proof(position, out)
            }
            (_, &TexPiece::CallGraph(claim)) => {
                self.figures.call_graph(self.proved.position(claim)?, out)
            }
            (
                _,
                &TexPiece::Sequent {
                    claim,
                    function,
                    index,
                    ordinal,
                },
            ) => {
                let letter = ordinal.and_then(|name| self.program.text(name).chars().next());
                formula(
                    &self.sequent(claim, self.program.text(function), index, letter)?,
                    out,
                )
            }
            (_, TexPiece::Witnesses) => self.figures.witnesses(out),
            _ => unreachable!("types, terms and definitions are quoted, and checks are claims"),
        };
        written.map_err(|error| error.to_string())
    }

    fn quotation(&mut self, directive: &Directive, quoted: Quoted) -> String {
        let printer = (self.source.at(directive.claims_before as usize))
            .after_abbreviations(directive.abbreviations_before as usize);
        let (Quoted::Node(layout, _) | Quoted::Definition(layout, _)) = quoted;
        printer.options.breaks = layout.breaks.min(MAX_BREAKS);
        match quoted {
            Quoted::Node(_, node) if layout.unfold => printer.unfolded(node),
            Quoted::Node(_, node) => printer.node(node),
            Quoted::Definition(_, index) => printer.equation(index, " &= "),
        }
    }

    fn inferred_type(&mut self, layout: Layout, claim: ClaimId) -> Result<String, String> {
        let position = self.proved.position(claim)?;
        let theorem = &self.certificate.theorems[self.certificate.claims[position].theorem.index()];
        let [_, ty] = Statement::parts(theorem.statement);
        let printer = self.figures.printer().at(position);
        printer.options.breaks = layout.breaks.min(MAX_BREAKS);
        let formula = printer.node(ty);
        printer.options.breaks = 0;
        Ok(formula)
    }

    fn sequent(
        &mut self,
        claim: ClaimId,
        function: &str,
        index: u32,
        letter: Option<char>,
    ) -> Result<String, String> {
        let position = self.proved.position(claim)?;
        let options = &mut self.figures.printer().options;
        let usual = options.parameter;
        options.parameter = letter.unwrap_or(usual);
        let sequents = self.figures.sequents(position, function);
        self.figures.printer().options.parameter = usual;
        sequents
            .get(index as usize)
            .cloned()
            .ok_or_else(|| match sequents.len() {
                0 => {
                    format!("the quoted proof has no block about a recursive function `{function}`")
                }
                count => format!(
                    "the quoted proof's blocks about `{function}` are numbered 0 to {}",
                    count - 1
                ),
            })
    }
}

/// The space keeps a command just before the antiquotation from swallowing a letter.
fn formula(math: &str, out: &mut Vec<u8>) -> std::io::Result<()> {
    write!(out, " {math}")
}
