//! A proof in the program's own words: which function each block is about, what its ordinals
//! measure, and how its calls are written.

mod helpers;
mod names;
mod sites;
mod sizes;

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Block, Certificate, Node, NodeId, Statement};
use subcert_notation::current::Printer;
use subcert_notation::escape::shorten;
use subcert_notation::{ELLIPSIS, Style};

use crate::calls::{self, Edge};
use crate::subjects::{Catalogue, Subject};
use names::Names;
pub(crate) use sites::Site;
pub(crate) use sizes::Size;
use sizes::{Ordinal, Signature};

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
    /// The arguments that this block alone takes to have one constructor, each with it.
    pub(crate) case: Vec<(String, String)>,
    /// By row of its matrices.
    pub(crate) sizes: Vec<Size>,
    /// A sentence on each lemma or sized type that it uses.
    pub(crate) helpers: Vec<String>,
}

impl Function {
    /// How a sentence names it.
    pub(crate) fn words(&self) -> String {
        (self.name.as_deref()).map_or_else(|| "a local function".to_owned(), code)
    }
}

pub(crate) struct Labels {
    /// By block. The root and the subtyping blocks have none.
    functions: Vec<Option<Function>>,
    /// By block and call step.
    sites: FxHashMap<(usize, usize), Vec<Site>>,
}

impl Labels {
    /// The printer moves to `subject`, and forgets its names.
    pub(crate) fn new(catalogue: &Catalogue, printer: &mut Printer, subject: Subject) -> Self {
        let certificate = catalogue.certificate;
        let blocks = &certificate.theorems[subject.theorem.index()].blocks;
        let mut labels = Self {
            functions: blocks.iter().map(|_| None).collect(),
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

        let names = Names::new(catalogue, printer, subject);
        let mut copies: FxHashMap<NodeId, usize> = FxHashMap::default();
        for &(_, (term, _)) in &typings {
            *copies.entry(term).or_default() += 1;
        }
        for &(index, (term, ty)) in &typings {
            let signature = Signature::new(certificate, printer, term, ty);
            let block = &blocks[index];
            let own = (0..block.parameters.len()).map(Ordinal::Variable);
            let carried = calls::carried(certificate, block).iter();
            let ordinals = own.chain(carried.map(|&node| Ordinal::Closed(node)));
            labels.functions[index] = Some(Function {
                term,
                name: names.of(term).map(str::to_owned),
                fixpoint: names.fixpoint(term),
                case: if copies[&term] > 1 {
                    signature.case()
                } else {
                    Vec::new()
                },
                sizes: ordinals.map(|ordinal| signature.size(ordinal)).collect(),
                helpers: helpers::describe(catalogue, printer, &block.steps),
            });
        }
        labels.name_carried(certificate, blocks);

        names.give(printer);
        for &(index, _) in &typings {
            for (step, site) in sites::find(certificate, printer, &blocks[index].steps) {
                labels.sites.entry((index, step)).or_default().push(site);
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
        for (argument, constructor) in &function.case {
            title += &format!(", {argument} = {constructor}");
        }
        Some(shorten(&title, MAX_TITLE, ELLIPSIS).into_owned())
    }

    /// Where the program makes the call of this step. Equal calls share a step.
    pub(crate) fn sites(&self, block: usize, step: usize) -> &[Site] {
        self.sites.get(&(block, step)).map_or(&[], Vec::as_slice)
    }

    /// The first few calls that these steps of a block stand for.
    pub(crate) fn captions(&self, block: usize, steps: &[usize]) -> Vec<&str> {
        let mut captions = Vec::new();
        for site in steps.iter().flat_map(|&step| self.sites(block, step)) {
            let text = site.within.as_deref().unwrap_or(&site.text);
            if captions.contains(&text) {
                continue;
            }
            if captions.len() == MAX_CAPTIONS {
                captions.push(ELLIPSIS);
                break;
            }
            captions.push(text);
        }
        captions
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
