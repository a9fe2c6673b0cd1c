//! Printing the types of an unfinished derivation, in the user's own abbreviations.

use std::borrow::Cow;
use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;
use subcert_language::Span;
use subcert_notation::current::Printer;
use subcert_syntax::Label;

use super::outline::written_name;
use super::{Scene, shortened};
use crate::derivation::Level;
use crate::fragment::{Assembler, Extractor, Glossary};
use crate::graph::{Has, Node, Sort};
use crate::support::deeper;

/// More witnesses than this help no reader, and each costs a scene for its place.
const MOST_NAMES: usize = 24;

/// The longest type printed, in characters.
const LONGEST_TYPE: usize = 400;

/// Whether to print sizes. Those that the prover added only confuse a clash of shapes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sizes {
    Hidden,
    Shown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    Least,
    /// An unfolded type is not folded again.
    AsUnfolded,
    Sized,
    /// Without abbreviations, of which two may have one name.
    Spelled,
}

/// Replaces witnesses and unknowns by named stand-ins, and remembers what each stands for.
pub struct Sketcher<'s, 'a> {
    pub scene: Scene<'s, 'a>,
    glossary: OnceCell<Glossary<'a>>,
    sizes: Sizes,
    sketches: FxHashMap<(NodeId, Sizes), NodeId>,
    /// Each stand-in, what it replaces, and its name.
    stand_ins: Vec<(NodeId, NodeId, String)>,
    /// Where the witnesses named so far come from.
    pub labels: Vec<(String, Label)>,
}

impl<'s, 'a> Sketcher<'s, 'a> {
    pub fn new(scene: Scene<'s, 'a>, sizes: Sizes) -> Self {
        Self {
            scene,
            glossary: OnceCell::new(),
            sizes,
            sketches: FxHashMap::default(),
            stand_ins: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Types or ordinals as text. Two that differ get as much detail as it takes to tell them apart.
    pub fn print<const N: usize>(&mut self, nodes: [NodeId; N]) -> [String; N] {
        let mut texts = self.print_with(nodes, Detail::Least);
        let [first, second] = nodes[..] else {
            return texts;
        };
        if texts[0] != texts[1]
            || self.sketch_with(first, Sizes::Shown) == self.sketch_with(second, Sizes::Shown)
        {
            return texts;
        }
        for detail in [Detail::AsUnfolded, Detail::Sized, Detail::Spelled] {
            let detailed = self.print_with(nodes, detail);
            if detailed[0] != detailed[1] {
                return detailed;
            }
        }
        // They differ in an unknown, or past the length that is printed.
        texts[1].push('′');
        texts
    }

    fn sketch_with(&mut self, node: NodeId, sizes: Sizes) -> NodeId {
        let usual = std::mem::replace(&mut self.sizes, sizes);
        let sketch = self.sketch(node);
        self.sizes = usual;
        sketch
    }

    fn print_with<const N: usize>(&mut self, nodes: [NodeId; N], detail: Detail) -> [String; N] {
        let sizes = if detail >= Detail::Sized {
            Sizes::Shown
        } else {
            self.sizes
        };
        let sketches = nodes.map(|node| {
            let sketch = self.sketch_with(node, sizes);
            if detail == Detail::Least {
                self.refold(sketch)
            } else {
                sketch
            }
        });
        let environment = self.scene.environment;
        let mut extractor = Extractor::new(self.scene.graph, environment.labels);
        let copies = sketches.map(|node| extractor.copy(node));
        let named: Vec<NodeId> = self
            .stand_ins
            .iter()
            .map(|entry| extractor.copy(entry.0))
            .collect();

        let mut assembler = Assembler::new(environment.labels, environment.shared, 0);
        let placed = assembler.add_fragment(&extractor.finish());
        assembler.add_abbreviations(self.glossary.get_or_init(self.scene.glossary), |_| 0);
        // A text may be far longer than what is printed of it, and be in very many messages.
        let certificate =
            assembler.finish_with(|text| text.chars().take(LONGEST_TYPE + 1).collect());

        let mut printer = Printer::new(&certificate);
        printer.options.limit = LONGEST_TYPE;
        printer.options.fold = detail < Detail::Spelled;
        for (copy, entry) in named.into_iter().zip(&self.stand_ins) {
            printer.name(placed[copy.index()], &entry.2);
        }
        copies.map(|copy| printer.node(placed[copy.index()]))
    }

    /// `Nat` for `[Z | S of Nat]`, which is how rules leave it.
    fn refold(&mut self, ty: NodeId) -> NodeId {
        const MOST_TRIED: usize = 8;
        let graph = &mut *self.scene.graph;
        let mut inner = graph.collect(ty, Has::FIXPOINT, |node| {
            matches!(node, Node::Recursive { .. })
        });
        // Only at ∞ is a fixpoint its own unfolding.
        inner.retain(|&part| {
            graph.traits(part).is_closed() && graph.is_infinite(graph.children(part)[0])
        });
        inner
            .into_iter()
            .take(MOST_TRIED)
            .find(|&part| graph.instantiate(part, part) == ty)
            .unwrap_or(ty)
    }

    fn sketch(&mut self, id: NodeId) -> NodeId {
        let id = self.scene.draft.solutions.head(self.scene.graph, id);
        // A stand-in keeps its name, whether sizes are shown or not.
        let is_named = matches!(
            self.scene.graph[id],
            Node::Unknown(_) | Node::TypeWitness { .. }
        );
        let key = (id, if is_named { Sizes::Hidden } else { self.sizes });
        if let Some(&known) = self.sketches.get(&key) {
            return known;
        }
        let sketch = deeper(|| self.sketch_new(id));
        self.sketches.insert(key, sketch);
        sketch
    }

    fn sketch_new(&mut self, id: NodeId) -> NodeId {
        let is_hidden = self.sizes == Sizes::Hidden;
        match self.scene.graph[id] {
            Node::Unknown(_) => self.stand_in(id, "?".to_owned()),
            Node::And(inner, _) | Node::Or(inner, _) | Node::Guarded(inner, _) => {
                self.sketch(inner)
            }
            Node::Scheme(hypothesis) => self.sketch(self.scene.draft.blocks[hypothesis].ty),
            Node::TypeWitness { .. } if self.stand_ins.len() >= MOST_NAMES => {
                self.stand_in(id, "…".to_owned())
            }
            Node::TypeWitness { subject, of } => self.type_witness(id, subject, of),
            Node::Successor(_)
            | Node::Size(_)
            | Node::OrdinalWitness { .. }
            | Node::Parameter { .. }
            | Node::OpenParameter(..)
                if self.scene.graph.traits(id).loose(Sort::Ordinal) == 0 =>
            {
                match self.scene.order().level(id) {
                    Level::Finite { .. } if !is_hidden && self.stand_ins.len() >= MOST_NAMES => {
                        self.stand_in(id, "…".to_owned())
                    }
                    Level::Finite { base, offset } if !is_hidden => {
                        let name = self.ordinal(base, 0);
                        self.scene.graph.plus(name, offset)
                    }
                    _ => self.scene.graph.infinity(),
                }
            }
            _ => {
                let mut parts = self.scene.graph.children(id);
                parts.iter_mut().for_each(|part| *part = self.sketch(*part));
                self.scene.graph.rebuild(id, &parts)
            }
        }
    }

    fn stand_in(&mut self, original: NodeId, name: String) -> NodeId {
        let sequent = self.scene.graph.infinity();
        let index = self.stand_ins.len() as u32;
        let stand_in = self.scene.graph.add(Node::Parameter {
            sequent,
            index,
            bound: None,
        });
        self.stand_ins.push((stand_in, original, name));
        stand_in
    }

    /// `name`, with primes if another witness has it.
    fn unused(&self, mut name: String) -> String {
        while self.stand_ins.iter().any(|entry| entry.2 == name) {
            name.push('\'');
        }
        name
    }

    fn binder_name(&self, binder: NodeId) -> Option<Cow<'a, str>> {
        self.scene
            .graph
            .name(binder)
            .map(|name| self.scene.text(name))
    }

    /// The name and place of the variable or definition that a term is.
    fn variable(&self, term: NodeId) -> Option<(Cow<'a, str>, Span)> {
        let program = self.scene.environment.program;
        if let Node::Constant(claim) = self.scene.graph[term]
            && let subcert_language::ClaimKind::Val { name, .. } = program.claim(claim).kind
        {
            return Some((shortened(program.text(name)), program.claim(claim).span));
        }
        let binding = self.scene.draft.provenance.variable(term)?;
        Some((shortened(written_name(program, binding)?), binding.span))
    }

    /// The first word of the term at which the witness was made: a whole function is too much to underline.
    fn place_of(&self, witness: NodeId) -> Option<Span> {
        let span = self.scene.draft.provenance.place(witness)?;
        let word = self
            .scene
            .environment
            .program
            .sources()
            .snippet(span)
            .split_whitespace()
            .next()?;
        Some(Span {
            end: span.start + word.len() as u32,
            ..span
        })
    }

    fn type_witness(&mut self, id: NodeId, subject: NodeId, of: NodeId) -> NodeId {
        let binder = self.binder_name(of).unwrap_or("X".into());
        let (name, place) = match (self.scene.graph[of], self.variable(subject)) {
            (Node::Exists(..), Some((variable, span))) => {
                let name = self.unused(format!("{variable}.{binder}"));
                let text = format!("`{name}` is the type that `{variable}` hides");
                (name, Some((span, text)))
            }
            (quantifier, _) => {
                let name = self.unused(binder.into_owned());
                let text = match quantifier {
                    Node::Exists(..) => format!("`{name}` is a type that this hides"),
                    _ => format!("this must work for every type `{name}`"),
                };
                (name, self.place_of(id).map(|span| (span, text)))
            }
        };
        self.labels
            .extend(place.map(|(span, text)| (name.clone(), Label { span, text })));
        self.stand_in(id, name)
    }

    /// `depth` counts the bounds followed to get here.
    fn ordinal(&mut self, witness: NodeId, depth: usize) -> NodeId {
        if let Some(entry) = self.stand_ins.iter().find(|entry| entry.1 == witness) {
            return entry.0;
        }
        let Node::OrdinalWitness { subject, of } = self.scene.graph[witness] else {
            let stated = match self.scene.graph[witness] {
                Node::OpenParameter(hypothesis, index) => {
                    self.scene.draft.blocks[hypothesis].parameters[index as usize].name
                }
                _ => None,
            };
            let name = self.unused(
                stated
                    .map_or("κ".into(), |name| self.scene.text(name))
                    .into_owned(),
            );
            return self.stand_in(witness, name);
        };
        let Some(bound) = self.scene.order().bound(witness) else {
            let name = self.unused(self.binder_name(of).unwrap_or("α".into()).into_owned());
            return self.stand_in(witness, name);
        };
        let bound = match self.scene.order().level(bound) {
            Level::Finite { .. } if depth >= MOST_NAMES => "…".to_owned(),
            Level::Finite { base, offset } => {
                let stand_in = self.ordinal(base, depth + 1);
                let name = self
                    .stand_ins
                    .iter()
                    .find(|entry| entry.0 == stand_in)
                    .map_or("", |entry| &entry.2);
                if offset == 0 {
                    name.to_owned()
                } else {
                    format!("{name}+{offset}")
                }
            }
            Level::Open | Level::Infinite => "∞".to_owned(),
        };
        let name = self.unused("τ".to_owned());
        let (whole, span) = match self.variable(subject) {
            Some((variable, span)) => (format!("`{variable}`"), Some(span)),
            None => ("this".to_owned(), self.place_of(witness)),
        };
        let text = format!("`{name}` is the size of the parts of {whole}, below `{bound}`");
        self.labels
            .extend(span.map(|span| (name.clone(), Label { span, text })));
        self.stand_in(witness, name)
    }
}
