//! A theorem's proof with its parts printed: what every format draws from.

use std::borrow::Cow;
use std::ops::Index;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{
    Block, Judgment, Node, NodeId, Rule, Statement, Step, TheoremId,
};
use subcert_notation::current::Printer;
use subcert_notation::{Definition, ELLIPSIS, Mention, Style, escape};

use crate::calls::{self, Edge};
use crate::glossary::{Glossary, Reference};
use crate::labels::{GROUP, code, enumerate};
use crate::rules::{self, RuleName};
use crate::subjects::{Catalogue, Subject};
use crate::{outline, remarks};

/// Where phrases are cut, in bytes of text. A step's term is a part of the one before, so its
/// start is enough, and showing it all would make a derivation quadratic.
const STEP_TERM_LIMIT: usize = 100;
const SUBJECT_LIMIT: usize = 36;
const STEP_TYPE_LIMIT: usize = 1000;
const LEGEND_LIMIT: usize = 500;
const STATEMENT_LIMIT: usize = 1 << 16;
/// LaTeX is this many times longer than text, and TeX reads no line over 200,000 bytes.
const LATEX_FACTOR: usize = 3;
const LATEX_LIMIT: usize = 1 << 15;
/// How many nested cases, lets and records of the defined term are spread over lines.
const TERM_BREAKS: u32 = 12;
/// How many claims are named as lending their names.
const MAX_LENDERS: usize = 3;

pub(crate) struct Phrase {
    pub(crate) text: String,
    pub(crate) mentions: Vec<Mention>,
}

#[derive(Clone, Copy, serde::Serialize)]
pub(crate) struct PhraseId(usize);

/// A sequent with the rule that concludes it.
pub(crate) struct Inference {
    pub(crate) rule: RuleName,
    pub(crate) context: PhraseId,
    pub(crate) term: PhraseId,
    /// The subtype, in a subtyping judgment.
    pub(crate) left: Option<PhraseId>,
    pub(crate) ty: PhraseId,
    /// What the rule chose: an instance, a size, or the arguments of a call.
    pub(crate) choices: Vec<PhraseId>,
    /// What it leaves out, where it splits, what it adds up, or the address of its lemma.
    pub(crate) remark: Option<PhraseId>,
    /// The theorem that it uses as a lemma.
    pub(crate) cited: Option<Subject>,
}

pub(crate) struct PrintedBlock<'c> {
    pub(crate) steps: &'c [Step],
    /// By step.
    pub(crate) inferences: Vec<Inference>,
    pub(crate) sequent: Option<PhraseId>,
    /// The parameters, then the carried ordinals.
    pub(crate) ordinals: Vec<PhraseId>,
    pub(crate) parameters: usize,
}

pub(crate) struct Derivation<'c> {
    pub(crate) address: String,
    pub(crate) claim: PhraseId,
    /// The term of a typing theorem.
    pub(crate) term: Option<PhraseId>,
    /// A sentence on whose names the term has, if they are not its own.
    pub(crate) borrowed_names: Option<String>,
    pub(crate) blocks: Vec<PrintedBlock<'c>>,
    /// In the order of their callers.
    pub(crate) edges: Vec<Edge<'c>>,
    pub(crate) witnesses: Vec<Definition>,
    /// The types that no earlier proof of the drawing has defined, and where the others are.
    pub(crate) abbreviations: Vec<Definition>,
    pub(crate) references: Vec<Reference>,
    pub(crate) phrases: Vec<Phrase>,
}

impl Index<PhraseId> for Derivation<'_> {
    type Output = str;

    fn index(&self, id: PhraseId) -> &str {
        &self.phrases[id.0].text
    }
}

impl<'c> Derivation<'c> {
    /// Prints the proof of `subject` in the printer's style, with the types that `glossary` lacks.
    pub(crate) fn new<'p>(
        catalogue: &'p Catalogue<'c>,
        printer: &mut Printer<'p>,
        glossary: &mut Glossary,
        subject: Subject,
    ) -> Self {
        let saved = printer.options;
        printer.forget_witnesses();
        printer.options.share = true;
        let naming = catalogue.naming(subject);
        naming.give(printer);
        if let Some((member, _)) = catalogue.membership(subject) {
            printer.name(member.constant, GROUP);
            let (spelling, code) = (&catalogue.spelling, catalogue.code(subject));
            (catalogue.groups).name_members(catalogue.certificate, spelling, member, code, printer);
        }
        catalogue
            .spelling
            .name_quantifiers(catalogue.position(subject), printer);
        let mut derivation = Self::continuing(catalogue, printer, subject);
        derivation.borrowed_names = borrowed(&catalogue.lenders_of(subject, &naming), printer);
        set_limit(printer, STATEMENT_LIMIT);
        derivation.abbreviations = printer.definitions();
        printer.options = saved;

        glossary.add(&derivation.address, &derivation.abbreviations);
        let phrases = derivation.phrases.iter();
        let definitions = derivation.abbreviations.iter().chain(&derivation.witnesses);
        derivation.references = glossary.references(
            (phrases.map(|phrase| (&*phrase.text, &*phrase.mentions)))
                .chain(definitions.map(|one| (&*one.text, &*one.mentions))),
        );
        derivation
    }

    /// Like [`new`](Self::new), but it defines no type, and a witness that the printer has named
    /// before keeps its name and is not defined again.
    pub(crate) fn continuing(
        catalogue: &Catalogue<'c>,
        printer: &mut Printer,
        subject: Subject,
    ) -> Self {
        let certificate = catalogue.certificate;
        let theorem = &certificate.theorems[subject.theorem.index()];
        let saved = printer.options;
        let mut phrases = Phrases {
            catalogue,
            subject,
            printer,
            all: Vec::new(),
            by_node: FxHashMap::default(),
        };
        set_limit(phrases.printer, STATEMENT_LIMIT);
        let stated = statement(catalogue, phrases.printer, subject);
        let claim = phrases.push(stated);
        let term = match theorem.statement {
            Statement::Typing { .. } => Some(phrases.defined_term(catalogue.code(subject))),
            Statement::Subtyping { .. } => None,
        };

        phrases.printer.options.brief = true;
        for (index, block) in theorem.blocks.iter().enumerate() {
            if let Some(sequent) = block.sequent {
                phrases.printer.name(sequent, &format!("block {index}"));
            }
        }
        let blocks: Vec<_> = theorem
            .blocks
            .iter()
            .map(|block| phrases.block(block))
            .collect();
        set_limit(phrases.printer, LEGEND_LIMIT);
        let witnesses = phrases.printer.legend();

        let phrases = phrases.all;
        printer.options = saved;
        Self {
            address: catalogue.address(subject, printer.addresses()),
            claim,
            term,
            borrowed_names: None,
            edges: calls::edges(certificate, theorem),
            blocks,
            witnesses,
            abbreviations: Vec::new(),
            references: Vec::new(),
            phrases,
        }
    }

    /// As lines of text: where its earlier types are, then the definitions of its own.
    pub(crate) fn types(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let refer = |Reference { names, home }: &Reference| {
            Cow::Owned(format!("(* {}: see {home} *)", names.join(", ")))
        };
        let definitions = self
            .abbreviations
            .iter()
            .map(|one| Cow::Borrowed(&*one.text));
        self.references.iter().map(refer).chain(definitions)
    }

    /// Like [`types`](Self::types), for a graph. Later proofs refer to this one by its address, so
    /// that comes first unless the statement shows it.
    pub(crate) fn addressed_types(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let is_needed = !self.abbreviations.is_empty() && self.address.contains('@');
        let address = is_needed.then(|| Cow::Owned(format!("(* this is {} *)", self.address)));
        address.into_iter().chain(self.types())
    }

    /// Each use of a lemma: the block, the step and the lemma.
    pub(crate) fn citations(&self) -> impl Iterator<Item = (usize, usize, TheoremId)> {
        self.blocks.iter().enumerate().flat_map(|(index, block)| {
            let inferences = block.inferences.iter().enumerate();
            inferences
                .filter_map(move |(step, inference)| Some((index, step, inference.cited?.theorem)))
        })
    }

    pub(crate) fn list(&self, phrases: &[PhraseId]) -> String {
        let texts: Vec<_> = phrases.iter().map(|&phrase| &self[phrase]).collect();
        texts.join(", ")
    }

    /// `γ ⊢ t : A` or `γ ⊢ t ∈ A ⊆ B`, with the three signs as given.
    pub(crate) fn sequent(&self, inference: &Inference, signs: [&str; 3]) -> String {
        let [turnstile, member, subset] = signs;
        let (context, term) = (&self[inference.context], &self[inference.term]);
        let (space, ty) = (
            if context.is_empty() { "" } else { " " },
            &self[inference.ty],
        );
        match inference.left {
            Some(left) => {
                let left = &self[left];
                format!("{context}{space}{turnstile} {term} {member} {left} {subset} {ty}")
            }
            None => format!("{context}{space}{turnstile} {term} : {ty}"),
        }
    }
}

/// A claim as a source has it, or `lemma minus~1 : A`. The printer moves there.
pub(crate) fn statement(catalogue: &Catalogue, printer: &mut Printer, subject: Subject) -> Phrase {
    if let Some(position) = subject.claim {
        let (text, mentions) = (printer.claim(position), printer.mentions().to_vec());
        return Phrase { text, mentions };
    }
    let address = catalogue.address(subject, printer.addresses());
    let heading = match printer.options.style {
        Style::Latex => format!("\\mathsf{{lemma}}\\;{} : ", escape::latex(&address)),
        _ => format!("lemma {address} : "),
    };
    let theorem = &catalogue.certificate.theorems[subject.theorem.index()];
    let [_, ty] = theorem.statement.parts();
    let ty = printer.at(catalogue.position(subject)).node(ty);
    let mut mentions = printer.mentions().to_vec();
    for Mention { bytes, .. } in &mut mentions {
        *bytes = bytes.start + heading.len()..bytes.end + heading.len();
    }
    let text = heading + &ty;
    Phrase { text, mentions }
}

fn borrowed(lenders: &[usize], printer: &Printer) -> Option<String> {
    let name = |&lender: &usize| code(&printer.addresses().of(lender));
    let names = enumerate(&Vec::from_iter(lenders.iter().map(name)), MAX_LENDERS);
    let whose = "since equal terms share their names in a certificate";
    (!lenders.is_empty()).then(|| format!("Some variables are named as in {names}, {whose}."))
}

fn set_limit(printer: &mut Printer, bytes: usize) {
    printer.options.limit = match printer.options.style {
        Style::Latex => (bytes * LATEX_FACTOR).min(LATEX_LIMIT),
        _ => bytes,
    };
}

/// Prints each node of a theorem once.
struct Phrases<'a, 'c, 'p> {
    catalogue: &'a Catalogue<'c>,
    subject: Subject,
    printer: &'a mut Printer<'p>,
    all: Vec<Phrase>,
    by_node: FxHashMap<(NodeId, usize), PhraseId>,
}

impl<'c> Phrases<'_, 'c, '_> {
    fn add(&mut self, limit: usize, print: impl FnOnce(&mut Printer) -> String) -> PhraseId {
        set_limit(self.printer, limit);
        let text = print(self.printer);
        let mentions = self.printer.mentions().to_vec();
        self.push(Phrase { text, mentions })
    }

    fn push(&mut self, phrase: Phrase) -> PhraseId {
        self.all.push(phrase);
        PhraseId(self.all.len() - 1)
    }

    /// Text that is no formula.
    fn words(&mut self, text: String) -> PhraseId {
        let text = match self.printer.options.style {
            Style::Latex => escape::latex(&text.replace(ELLIPSIS, "...")),
            _ => text,
        };
        let mentions = Vec::new();
        self.push(Phrase { text, mentions })
    }

    fn node(&mut self, node: NodeId, limit: usize) -> PhraseId {
        if let Some(&known) = self.by_node.get(&(node, limit)) {
            return known;
        }
        let phrase = self.add(limit, |printer| printer.node(node));
        self.by_node.insert((node, limit), phrase);
        phrase
    }

    fn nodes(&mut self, nodes: &[NodeId]) -> Vec<PhraseId> {
        nodes
            .iter()
            .map(|&node| self.node(node, STEP_TYPE_LIMIT))
            .collect()
    }

    fn defined_term(&mut self, term: NodeId) -> PhraseId {
        // LaTeX spreads a term with arrays, which cannot cross a page.
        if self.printer.options.style == Style::Text {
            self.printer.options.breaks = TERM_BREAKS;
        }
        let phrase = self.add(STATEMENT_LIMIT, |printer| printer.node(term));
        self.printer.options.breaks = 0;
        phrase
    }

    fn block(&mut self, block: &'c Block) -> PrintedBlock<'c> {
        let mut ordinals = self.nodes(&block.parameters);
        ordinals.extend(self.nodes(calls::carried(self.catalogue.certificate, block)));
        let sequent = block
            .sequent
            .map(|sequent| self.add(STEP_TYPE_LIMIT, |printer| printer.unfolded(sequent)));
        // Witnesses are numbered as they are met, which should be from the conclusion up.
        let mut inferences: Vec<_> = block.steps.iter().map(|_| None).collect();
        let drawn = outline::rows(&block.steps).into_iter().map(|row| row.step);
        for step in drawn.chain(0..block.steps.len()) {
            inferences[step]
                .get_or_insert_with(|| self.inference(&block.steps, &block.steps[step]));
        }
        PrintedBlock {
            steps: &block.steps,
            inferences: inferences.into_iter().flatten().collect(),
            sequent,
            ordinals,
            parameters: block.parameters.len(),
        }
    }

    fn inference(&mut self, steps: &[Step], step: &Step) -> Inference {
        let (term, left, ty) = match step.judgment {
            Judgment::Typing { term, ty } => (term, None, ty),
            Judgment::Subtyping { term, left, right } => (term, Some(left), right),
        };
        let catalogue = self.catalogue;
        let cited = catalogue.cited(self.subject, step);
        let (rule, remark) = match cited {
            Some(lemma) => {
                let address = catalogue.address(lemma, self.printer.addresses());
                (rules::LEMMA, Some(address))
            }
            None => (
                rules::name(steps, step),
                remarks::of(catalogue.certificate, steps, step),
            ),
        };
        Inference {
            rule,
            context: self.node(step.context, STEP_TYPE_LIMIT),
            term: self.node(term, left.map_or(STEP_TERM_LIMIT, |_| SUBJECT_LIMIT)),
            left: left.map(|left| self.node(left, STEP_TYPE_LIMIT)),
            ty: self.node(ty, STEP_TYPE_LIMIT),
            choices: self.choices(&step.rule),
            remark: match &step.rule {
                Rule::Arithmetic(facts) => {
                    Some(self.add(STEP_TYPE_LIMIT, |it| it.inequalities(facts)))
                }
                _ => remark.map(|text| self.words(text)),
            },
            cited,
        }
    }

    fn choices(&mut self, rule: &Rule) -> Vec<PhraseId> {
        match *rule {
            Rule::ForallLeft { instance: chosen }
            | Rule::ExistsRight { instance: chosen }
            | Rule::ForallRight { witness: chosen }
            | Rule::ExistsLeft { witness: chosen } => self.nodes(&[chosen]),
            Rule::MuLeft { stage }
            | Rule::MuRight { stage }
            | Rule::NuLeft { stage }
            | Rule::NuRight { stage } => match self.catalogue.certificate.nodes[stage.index()] {
                Node::Recursive { size, .. } => self.nodes(&[size]),
                _ => Vec::new(),
            },
            Rule::Call(ref call) => self.nodes(&call.arguments),
            _ => Vec::new(),
        }
    }
}
