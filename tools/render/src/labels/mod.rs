//! A proof in the program's own words: which function each block is about, what its ordinals
//! measure, and how its calls are written.

mod helpers;
mod names;
mod outcomes;
mod sites;
mod sizes;
mod twins;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Block, Certificate, Node, NodeId, Statement, TextId, Theorem};
use subcert_notation::current::Printer;
use subcert_notation::escape::shorten;
use subcert_notation::{ELLIPSIS, Style};

use crate::calls::{self, Edge};
use crate::components::components;
use crate::groups::field;
use crate::naming::Naming;
use crate::ranks::{self, Ranking};
use crate::subjects::{Catalogue, Subject};
pub(crate) use names::GROUP;
use names::Names;
pub(crate) use sites::{Site, spell};
use sizes::{Known, Ordinal};
pub(crate) use sizes::{Measured, Signature, Size};
use twins::Twins;

/// How many calls an edge is labelled with.
const MAX_CAPTIONS: usize = 3;
/// Where the title of a block is cut, in characters.
const MAX_TITLE: usize = 36;

/// What a typing block is about.
pub(crate) struct Function {
    pub(crate) term: NodeId,
    pub(crate) name: Option<String>,
    /// The fixpoint that it is, or is a field of.
    pub(crate) fixpoint: Option<NodeId>,
    /// That field.
    pub(crate) member: Option<TextId>,
    /// The other definition whose names its variables have, if the certificate lacks its own.
    pub(crate) lender: Option<String>,
    /// The arguments that this block alone takes to have one constructor.
    pub(crate) case: Vec<Known>,
    /// By row of its matrices.
    pub(crate) sizes: Vec<Size>,
    /// What this block assumes of the measures of its arguments, if anything.
    pub(crate) precondition: String,
    /// Whether other blocks are about the same function.
    pub(crate) has_copies: bool,
    /// Only `abort` can be its argument, and another block is about the function's other arguments.
    pub(crate) is_vacuous: bool,
    /// A sentence on each word in its ranks, and on each lemma or sized type that it uses.
    pub(crate) helpers: Vec<String>,
}

/// Tells the functions of a proof apart, even equal members of a group.
pub(crate) type FunctionKey = (NodeId, Option<TextId>);

impl Function {
    pub(crate) fn key(&self) -> FunctionKey {
        (self.term, self.member)
    }

    pub(crate) fn has_ranks(&self) -> bool {
        self.sizes.iter().any(|size| size.is_rank)
    }

    /// How a sentence names it.
    pub(crate) fn words(&self) -> String {
        (self.name.as_deref()).map_or_else(|| "a local function".to_owned(), code)
    }
}

pub(crate) struct Labels {
    /// By block, then by [twin](Twins). The root and the subtyping blocks have none.
    functions: Vec<Option<Function>>,
    twins: Twins,
    /// By block and call step.
    sites: FxHashMap<(usize, usize), Vec<Site>>,
}

impl Labels {
    /// The printer moves to `subject`, and forgets its names.
    pub(crate) fn new<'p>(
        catalogue: &'p Catalogue,
        printer: &mut Printer<'p>,
        subject: Subject,
    ) -> Self {
        let certificate = catalogue.certificate;
        let theorem = &certificate.theorems[subject.theorem.index()];
        let blocks = &theorem.blocks;
        let mut labels = Self {
            functions: blocks.iter().map(|_| None).collect(),
            twins: Twins::new(blocks.len()),
            sites: FxHashMap::default(),
        };
        let typings: Vec<_> = (blocks.iter().enumerate())
            .filter_map(|(index, block)| Some((index, typing(certificate, block)?)))
            .collect();
        if typings.is_empty() {
            return labels;
        }
        let saved = printer.options;
        printer.forget_witnesses();
        printer.at(catalogue.position(subject));
        (printer.options.style, printer.options.brief) = (Style::Text, true);
        let naming = catalogue.naming(subject);
        naming.give(printer);
        let mut reader = Reader {
            catalogue,
            subject,
            names: Names::new(catalogue, printer, subject),
            naming,
            copies: FxHashMap::default(),
            entangled: entangled(certificate, theorem),
        };
        for &(_, (term, ty)) in &typings {
            let member = ranks::member(certificate, term, ty).map(|it| (term, Some(it.0)));
            for key in [(term, None)].into_iter().chain(member) {
                *reader.copies.entry(key).or_default() += 1;
            }
        }

        let mut written = Vec::new();
        for &(index, (term, ty)) in &typings {
            let mut fields = reader.names.fields(term).iter();
            let first = (index, fields.next());
            let twins = fields.map_while(|it| Some((labels.twins.add(index, it.0)?, Some(it))));
            for (vertex, field) in std::iter::once(first).chain(twins) {
                let code = reader.written(term, field.map(|field| field.0));
                let function = reader.function(printer, index, (term, ty), code, field);
                labels
                    .functions
                    .resize_with(labels.functions.len().max(vertex + 1), || None);
                labels.functions[vertex] = Some(function);
                written.push((vertex, index, (code != term).then_some(code)));
            }
        }
        labels.name_carried(certificate, blocks);
        labels.keep_wholly_vacuous();

        reader.names.give(printer);
        for (vertex, block, code) in written {
            let steps = &blocks[block].steps;
            for (step, site) in sites::find(&reader, printer, steps, code) {
                labels.sites.entry((vertex, step)).or_default().push(site);
            }
        }
        printer.forget_witnesses();
        printer.options = saved;
        labels
    }

    /// A carried ordinal that is a parameter of an enclosing function keeps the name that it has
    /// there. If the inner function hides that name, both add the name of the outer one.
    fn name_carried(&mut self, certificate: &Certificate, blocks: &[Block]) {
        let mut parameters: FxHashMap<NodeId, (Size, String)> = FxHashMap::default();
        for (block, function) in blocks.iter().zip(&self.functions) {
            if let Some(function) = function {
                let named = (function.sizes.iter()).map(|size| (size.clone(), function.words()));
                parameters.extend(block.parameters.iter().copied().zip(named));
            }
        }
        for (block, function) in blocks.iter().zip(&self.functions) {
            let Some(function) = function else { continue };
            let own = &function.sizes[..block.parameters.len()];
            for node in calls::carried(certificate, block) {
                if let Some((outer, owner)) = parameters.get_mut(node)
                    && own.iter().any(|inner| inner.words == outer.words)
                {
                    outer.words += &format!(" of {owner}");
                    outer.short.insert_str(0, "outer ");
                }
            }
        }
        for (block, function) in blocks.iter().zip(&mut self.functions) {
            let Some(function) = function else { continue };
            let ordinals = (block.parameters.iter()).chain(calls::carried(certificate, block));
            for (size, node) in function.sizes.iter_mut().zip(ordinals) {
                if let Some((named, _)) = parameters.get(node) {
                    size.clone_from(named);
                }
            }
            sizes::tell_apart(&mut function.sizes);
        }
    }

    /// A function whose own type has an empty argument has no other blocks to be explained by.
    fn keep_wholly_vacuous(&mut self) {
        let inhabited = self.functions.iter().flatten().filter(|it| !it.is_vacuous);
        let inhabited = FxHashSet::from_iter(inhabited.map(Function::key));
        for function in self.functions.iter_mut().flatten() {
            function.is_vacuous &= inhabited.contains(&function.key());
        }
    }

    pub(crate) fn function(&self, block: usize) -> Option<&Function> {
        self.functions[block].as_ref()
    }

    /// The names of a block's rows, or none if it is about no function.
    pub(crate) fn rows(&self, block: usize) -> Vec<String> {
        let sizes = (self.function(block).into_iter()).flat_map(|function| &function.sizes);
        sizes.map(Size::heading).collect()
    }

    /// `flip, up = Tru`
    pub(crate) fn title(&self, block: usize) -> Option<String> {
        let function = self.function(block)?;
        let mut title = function.name.clone()?;
        for Known { short, pattern, .. } in &function.case {
            title += &format!(", {short} = {pattern}");
        }
        Some(shorten(&title, MAX_TITLE, ELLIPSIS).into_owned())
    }

    /// Where the program makes the call of this step. Equal calls share a step.
    pub(crate) fn sites(&self, block: usize, step: usize) -> &[Site] {
        self.sites.get(&(block, step)).map_or(&[], Vec::as_slice)
    }

    /// The first few calls that these steps of a block stand for, each with its step.
    pub(crate) fn calls(&self, block: usize, steps: &[usize]) -> Vec<(usize, &str)> {
        let mut calls: Vec<(usize, &str)> = Vec::new();
        for &step in steps {
            for site in self.sites(block, step) {
                let text = site.within.as_deref().unwrap_or(&site.text);
                if calls.iter().any(|call| call.1 == text) {
                    continue;
                }
                if calls.len() == MAX_CAPTIONS {
                    calls.push((step, ELLIPSIS));
                    return calls;
                }
                calls.push((step, text));
            }
        }
        calls
    }

    /// The same, without the steps.
    pub(crate) fn captions(&self, block: usize, steps: &[usize]) -> Vec<&str> {
        let calls = self.calls(block, steps).into_iter();
        calls.map(|(_, text)| text).collect()
    }

    /// The lines of a matrix, with the names of its rows and columns if it has any.
    pub(crate) fn matrix(&self, edge: &Edge) -> Vec<String> {
        let (rows, columns) = (self.rows(edge.from), self.rows(edge.to));
        if edge.matrix.is_empty() {
            Vec::new()
        } else if rows.is_empty() || columns.is_empty() {
            let lines = edge.matrix.lines();
            lines.iter().map(|row| format!("[{row} ]")).collect()
        } else {
            edge.matrix.table(&rows, &columns)
        }
    }
}

/// Reads the functions of one proof.
struct Reader<'p, 'c> {
    catalogue: &'p Catalogue<'c>,
    subject: Subject,
    names: Names,
    naming: Naming<'p>,
    /// By function, how many blocks are about it. For a group, by each member too.
    copies: FxHashMap<FunctionKey, usize>,
    /// The blocks that are on a cycle with another.
    entangled: FxHashSet<usize>,
}

impl Reader<'_, '_> {
    /// The copy of a function that has the names of the source, or failing that the function.
    fn written(&self, term: NodeId, member: Option<TextId>) -> NodeId {
        let spelling = &self.catalogue.spelling;
        let own_field = member.filter(|_| spelling.has_source()).and_then(|member| {
            let copy = self.naming.function(self.names.fixpoint(term)?);
            match *spelling.node(copy) {
                Node::Fix(record) if spelling.is_copy(copy) => field(spelling, record, member),
                _ => None,
            }
        });
        own_field.unwrap_or_else(|| self.naming.function(term))
    }

    fn function(
        &self,
        printer: &mut Printer,
        index: usize,
        (term, ty): (NodeId, NodeId),
        written: NodeId,
        field: Option<&(TextId, String)>,
    ) -> Function {
        let (catalogue, subject) = (self.catalogue, self.subject);
        let block = &catalogue.certificate.theorems[subject.theorem.index()].blocks[index];
        let signature = Signature::new(catalogue, printer, written, ty);
        let own = (0..block.parameters.len()).map(Ordinal::Variable);
        let carried = calls::carried(catalogue.certificate, block).iter();
        let ordinals = own.chain(carried.map(|&node| Ordinal::Closed(node)));
        let mut sizes = Vec::from_iter(ordinals.map(|ordinal| signature.size(ordinal)));
        let ranking = Ranking::new(
            catalogue,
            printer,
            &signature,
            (term, ty),
            !self.entangled.contains(&index),
        );
        for (row, parameter) in ranking
            .parameters
            .iter()
            .filter(|it| it.0 < block.parameters.len())
        {
            sizes[*row] = Size::of(parameter);
        }
        // A proof by measures types a member as a field of its group.
        let typed =
            ranks::member(catalogue.certificate, term, ty).filter(|_| signature.has_measures());
        let typed =
            typed.map(|(label, _)| (label, self.names.field(catalogue.certificate, term, label)));
        let has_copies = self.copies[&(term, typed.as_ref().map(|it| it.0))] > 1;
        let field = field.or(typed.as_ref());
        let member = field.map(|field| field.0);
        let claim = member.and_then(|label| catalogue.groups.member(subject.theorem, label));
        let lender = catalogue.lender(term, claim.unwrap_or(catalogue.position(subject)));
        Function {
            term,
            name: (field.map(|field| &*field.1).or(self.names.of(term))).map(str::to_owned),
            fixpoint: self.names.fixpoint(term),
            member,
            lender: lender.map(|lender| printer.addresses().of(lender)),
            case: if has_copies {
                signature.case()
            } else {
                Vec::new()
            },
            sizes,
            precondition: ranking.precondition,
            has_copies,
            is_vacuous: signature.is_vacuous(),
            helpers: [
                ranking.definitions,
                helpers::describe(catalogue, printer, subject, &block.steps),
            ]
            .concat(),
        }
    }
}

fn entangled(certificate: &Certificate, theorem: &Theorem) -> FxHashSet<usize> {
    let edges = calls::edges(certificate, theorem).into_iter();
    let arcs = Vec::from_iter(edges.map(|it| (it.from, it.to)).filter(|it| it.0 != it.1));
    let cyclic = components(&arcs, |arc| arc).into_iter().flatten();
    cyclic.map(|(from, _)| from).collect()
}

fn typing(certificate: &Certificate, block: &Block) -> Option<(NodeId, NodeId)> {
    let Node::Sequent(sequent) = &certificate.nodes[block.sequent?.index()] else {
        return None;
    };
    match sequent.statement {
        Statement::Typing { term, ty } => Some((term, ty)),
        Statement::Subtyping { .. } => None,
    }
}

/// Program text within a sentence. It holds no backquote, so a reader can tell where it ends.
pub(crate) fn code(text: &str) -> String {
    format!("`{}`", text.replace('`', "\\u{60}"))
}

/// `a`, `a and b`, `a, b and c`, or the first `most` and how many more.
pub(crate) fn enumerate(items: &[String], most: usize) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > most => {
            format!(
                "{} and {} more",
                items[..most].join(", "),
                items.len() - most
            )
        }
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}
