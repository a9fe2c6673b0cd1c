//! From the source's terms and types to nodes.

use std::cell::Cell;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use subcert_certificate::{Binder, Field, Fixpoint, NodeId, TextId};
use subcert_language as source;
use subcert_language::{ClaimId, HoleId, LocalId, OrdinalBase, Symbol, Term, TermId, Type, TypeId};

use super::Rules;
use crate::derivation::{ContextId, Failure, Outcome};
use crate::fragment::{Extractor, Glossary, Proof};
use crate::graph::{FieldsId, Has, Node, Side, Sort};
use crate::source::{Definition, Spelling};
use crate::support::deeper;

/// The `S` of [`Spelling::Prefix`].
const PREFIX: u32 = 16;

const TYPICAL_TYPES: usize = 28;

/// How one claim reads the source. All its attempts share this.
#[derive(Default)]
pub struct Reader {
    /// The source's types that mean the same in every attempt.
    imported: FxHashMap<TypeId, NodeId>,
    /// Whether `x.X` occurs in the claim, so that ∃ binders must keep their names.
    names_existentials: bool,
    /// The positions of the type definitions that it draws on.
    abbreviations: Range<usize>,
    has_drawn: Cell<bool>,
    pub spelling: Spelling,
}

impl Reader {
    pub fn new(names_existentials: bool, abbreviations: Range<usize>) -> Self {
        Self {
            imported: FxHashMap::with_capacity_and_hasher(TYPICAL_TYPES, FxBuildHasher),
            names_existentials,
            abbreviations,
            has_drawn: Cell::new(false),
            spelling: Spelling::default(),
        }
    }

    /// Whether the type definitions have had a say.
    pub fn has_drawn_on_abbreviations(&self) -> bool {
        self.has_drawn.get()
    }

    pub(super) fn abbreviations<'p>(
        &self,
        program: &'p source::Program,
    ) -> &'p [source::Abbreviation] {
        self.has_drawn.set(true);
        &program.abbreviations()[self.abbreviations.clone()]
    }
}

/// The parts of one annotation whose meaning depends on the attempt or on the scope.
#[derive(Default)]
struct Import {
    volatile: FxHashMap<TypeId, NodeId>,
    /// Grows at each use of such a part.
    uses: usize,
}

impl Rules<'_> {
    /// The reader's type definitions, as far as they can name types in hints and messages.
    pub fn glossary<'p>(&mut self, program: &'p source::Program) -> Glossary<'p> {
        let (mut in_force, mut preferred) = (FxHashMap::default(), FxHashMap::default());
        let mut bodies = Vec::new();
        for abbreviation in self.reader.abbreviations(program) {
            // A file that is included again changes nothing, unless an alias came in between.
            let (name, body) = (abbreviation.name, abbreviation.body);
            let is_new = [
                in_force.insert(name, body) != Some(body),
                preferred.insert(body, name) != Some(name),
                // Each file of a linked archive takes its own hints away.
                !program.members.is_empty(),
            ]
            .contains(&true);
            if is_new && let Ok(body) = self.import(abbreviation.body) {
                // A definition with a hole in it means something else each time.
                let has_hole = self.draft.depends_on(self.graph, body, |node| {
                    matches!(node, Node::Unknown(_) | Node::Size(_))
                });
                bodies.extend((!has_hole).then_some((abbreviation, body)));
            }
        }
        Extractor::new(self.graph, self.environment.labels).glossary(bodies)
    }

    pub(super) fn label(&self, symbol: Symbol) -> TextId {
        self.environment.labels.of(symbol)
    }

    /// The term without its annotations. Its free variables stay free.
    pub fn erase(&mut self, term: TermId) -> NodeId {
        deeper(|| self.erase_one(term))
    }

    fn erase_one(&mut self, term: TermId) -> NodeId {
        let program = self.environment.program;
        let mut name = None;
        let node = match *program.term(term) {
            Term::Var(index) => Node::Var(index),
            Term::Lambda { binding, body, .. } => {
                name = Some(self.label(binding.name));
                Node::Lambda(self.erase(body))
            }
            Term::Fix { binding, body, .. } => {
                name = Some(self.label(binding.name));
                Node::Fix(self.erase(body))
            }
            Term::Apply(function, argument) => {
                Node::Apply(self.erase(function), self.erase(argument))
            }
            Term::Record(ref fields) => Node::Record(self.erase_fields(fields)),
            Term::Project(record, label) => Node::Project(self.erase(record), self.label(label)),
            Term::Construct(label, payload) => {
                Node::Construct(self.label(label), self.erase(payload))
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => Node::Case {
                scrutinee: self.erase(scrutinee),
                branches: self.erase_fields(branches),
                default: default.map(|branch| self.erase(branch)),
            },
            Term::Constant(claim) => Node::Constant(program.claim(claim).original),
            Term::Print(text) => Node::Print(self.label(text)),
            Term::Numeral(ref numeral) => return self.erase_numeral(numeral),
            Term::Abort => Node::Abort,
            Term::Ascribe(inner, _) => return self.erase(inner),
            Term::SuchThat(ref binding) => return self.erase(binding.body),
        };
        self.graph.add_named(node, name)
    }

    fn erase_numeral(&mut self, numeral: &source::Numeral) -> NodeId {
        let (zero, successor) = (self.label(numeral.zero), self.label(numeral.successor));
        let (count, base) = match (self.reader.spelling, &*numeral.digits) {
            (Spelling::Digits, digits) => return self.graph.add_numeral(zero, successor, digits),
            (Spelling::Chain, &[count @ ..=source::limits::NUMERAL]) => {
                let fields = self.graph.add_fields(&[]);
                let unit = self.graph.add(Node::Record(fields));
                (count, Node::Construct(zero, unit))
            }
            // No claim with so large a numeral is tried with chains, so that one is in a hint.
            (Spelling::Prefix | Spelling::Chain, _) => (PREFIX, Node::Abort),
        };
        (0..count).fold(self.graph.add(base), |less, _| {
            self.graph.add(Node::Construct(successor, less))
        })
    }

    fn erase_fields(&mut self, fields: &[(Symbol, TermId)]) -> FieldsId {
        let erased = fields
            .iter()
            .map(|&(label, term)| (self.label(label), self.erase(term)));
        let mut erased: SmallVec<[Field; 4]> = erased.collect();
        erased.sort_unstable();
        self.graph.add_fields(&erased)
    }

    /// The erased term, with the witnesses of the scope for its variables.
    pub(super) fn erase_in_scope(&mut self, term: TermId) -> NodeId {
        let open = self.erase(term);
        let free = self.graph.traits(open).loose(Sort::Term);
        let values: Vec<NodeId> = (0..free)
            .map(|index| self.scope.variable(index).node)
            .collect();
        self.graph.substitute(open, Sort::Term, &values)
    }

    /// The type that other claims know a definition by.
    pub fn type_of_definition(&mut self, claim: ClaimId) -> Outcome<NodeId> {
        let ty = match self.environment.definition(claim) {
            Definition::Declared(ty) => self.import(ty)?,
            Definition::Inferred(proof, field) => {
                self.import_theorem(proof, field.map(|name| self.label(name)))
            }
            // Its own error is reported already; this type causes no more.
            Definition::Unproved => self.graph.extreme(Side::Left),
        };
        self.type_by_unification(claim, ty)
    }

    /// The type that a proof gives its term, or one field of that.
    pub(super) fn import_theorem(&mut self, proof: &Proof, field: Option<TextId>) -> NodeId {
        proof.import_type(
            self.graph,
            self.environment.labels,
            self.reader.names_existentials,
            field,
        )
    }

    /// A type as written in the current scope.
    pub fn import(&mut self, ty: TypeId) -> Outcome<NodeId> {
        self.import_part(ty, &mut Import::default())
    }

    fn import_part(&mut self, ty: TypeId, import: &mut Import) -> Outcome<NodeId> {
        let known = self.reader.imported.get(&ty).copied();
        if let Some(known) = known.or_else(|| self.environment.shared.written(ty)) {
            return Ok(known);
        }
        if let Some(&known) = import.volatile.get(&ty) {
            import.uses += 1;
            return Ok(known);
        }
        let uses_before = import.uses;
        let node = deeper(|| self.import_new(ty, import))?;
        if import.uses == uses_before {
            self.reader.imported.insert(ty, node);
        } else {
            import.volatile.insert(ty, node);
        }
        Ok(node)
    }

    fn import_new(&mut self, ty: TypeId, import: &mut Import) -> Outcome<NodeId> {
        let mut name = None;
        let node = match *self.environment.program.ty(ty) {
            Type::Var(index) => Node::TypeVar(index),
            Type::Arrow(domain, codomain) => Node::Arrow(
                self.import_part(domain, import)?,
                self.import_part(codomain, import)?,
            ),
            Type::Product {
                ref fields,
                extensible,
            } => Node::Product {
                fields: self.import_fields(fields, import)?,
                extensible,
            },
            Type::Sum(ref fields) => Node::Sum(self.import_fields(fields, import)?),
            Type::Forall(sort, variable, body) => {
                name = Some(self.label(variable));
                Node::Forall(binder(sort), self.import_part(body, import)?)
            }
            Type::Exists(sort, variable, body) => {
                name = Some(self.label(variable));
                let kept = name.filter(|_| self.reader.names_existentials);
                Node::Exists(binder(sort), self.import_part(body, import)?, kept)
            }
            Type::Recursive {
                fixpoint,
                size,
                name: variable,
                body,
            } => {
                name = Some(self.label(variable));
                Node::Recursive {
                    fixpoint: match fixpoint {
                        source::Fixpoint::Mu => Fixpoint::Mu,
                        source::Fixpoint::Nu => Fixpoint::Nu,
                    },
                    size: self.import_ordinal(size, import),
                    body: self.import_part(body, import)?,
                }
            }
            Type::Witness { subject, of } => {
                import.uses += 1;
                let (subject, of) = (self.erase_in_scope(subject), self.import_part(of, import)?);
                return Ok(self.witness_of(subject, of));
            }
            Type::Projection { subject, name } => {
                import.uses += 1;
                return self.hidden_type(subject, self.label(name));
            }
            Type::Local(local) => return Ok(self.import_local(local, import)),
            Type::Hole(hole) => return Ok(self.import_hole(hole, Binder::Type, import)),
        };
        Ok(self.graph.add_named(node, name))
    }

    fn import_fields(
        &mut self,
        fields: &[(Symbol, TypeId)],
        import: &mut Import,
    ) -> Outcome<FieldsId> {
        let mut imported = SmallVec::<[Field; 4]>::new();
        for &(label, ty) in fields {
            imported.push((self.label(label), self.import_part(ty, import)?));
        }
        Ok(self.graph.add_fields(&imported))
    }

    fn import_ordinal(&mut self, ordinal: source::Ordinal, import: &mut Import) -> NodeId {
        let base = match ordinal.base {
            OrdinalBase::Infinity => self.graph.infinity(),
            OrdinalBase::Var(index) => self.graph.add(Node::OrdinalVar(index)),
            OrdinalBase::Local(local) => self.import_local(local, import),
            OrdinalBase::Hole(hole) => self.import_hole(hole, Binder::Ordinal, import),
        };
        self.graph.plus(base, ordinal.offset)
    }

    fn import_local(&mut self, local: LocalId, import: &mut Import) -> NodeId {
        import.uses += 1;
        self.scope.local(local)
    }

    fn import_hole(&mut self, hole: HoleId, sort: Binder, import: &mut Import) -> NodeId {
        import.uses += 1;
        if let Some(&known) = self.holes.get(&hole) {
            return known;
        }
        let variable =
            self.unknowns
                .fresh_of_sort(self.graph, &mut self.draft, sort, ContextId::empty());
        self.holes.insert(hole, variable);
        variable
    }

    /// `subject.name`: the witness that opens the leading `∃name` of a variable's type.
    fn hidden_type(&mut self, subject: TermId, name: TextId) -> Outcome<NodeId> {
        let (term, ty) = self.look_up(subject)?;
        let mut opened = ty;
        loop {
            self.spend(1)?;
            opened = self.force(opened)?;
            opened = match self.graph[opened] {
                Node::And(inner, _) | Node::Guarded(inner, _) => inner,
                Node::Exists(_, _, binder_name) => {
                    let witness = self.witness_of(term, opened);
                    if binder_name == Some(name) {
                        return Ok(witness);
                    }
                    self.graph.instantiate(opened, witness)
                }
                _ => {
                    let span = self.environment.program.span(subject);
                    return Err(Failure::NoComponent { span, ty, name });
                }
            };
        }
    }

    /// The choice operator that opens the quantified or recursive type `of` at `subject`.
    pub(super) fn witness_of(&mut self, subject: NodeId, of: NodeId) -> NodeId {
        // Two spellings of one witness must be one node, or they would clash.
        let of = self.resolve(of);
        let of = self.without_names(of);
        self.graph.add(match self.graph[of] {
            Node::Forall(Binder::Type, _) | Node::Exists(Binder::Type, ..) => {
                Node::TypeWitness { subject, of }
            }
            _ => Node::OrdinalWitness { subject, of },
        })
    }

    fn without_names(&mut self, ty: NodeId) -> NodeId {
        let node = self.graph[ty];
        if !self.reader.names_existentials
            || node.is_witness()
            || !self.graph.has(ty, Has::PROVISIONAL)
        {
            return ty;
        }
        if self.spend(2).is_err() {
            return ty;
        }
        let mut parts = self.graph.children(ty);
        deeper(|| {
            parts
                .iter_mut()
                .for_each(|part| *part = self.without_names(*part))
        });
        match node {
            Node::Exists(sort, _, name) => self
                .graph
                .add_named(Node::Exists(sort, parts[0], None), name),
            _ => self.graph.rebuild(ty, &parts),
        }
    }
}

fn binder(sort: source::Sort) -> Binder {
    match sort {
        source::Sort::Type => Binder::Type,
        source::Sort::Ordinal => Binder::Ordinal,
    }
}
