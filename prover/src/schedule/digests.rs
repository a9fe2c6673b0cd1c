//! What a claim says, as numbers that are the same in every version of a program.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashMap;
use subcert_language::{ClaimId, ClaimKind, Program, Symbol, Term, TermId, Type, TypeId};
use subcert_syntax::Queries;

use crate::fragment::{SharedDigests, TypeDigests};
use crate::source::{ClaimInfo, Environment, SearchResult};
use crate::support::{Digest, deeper, digest, digester};

/// The digests that outlive their program. Of claims, only originals have them.
#[derive(Default)]
pub struct Table {
    pub symbols: Vec<Digest>,
    /// Its name, and how many claims of that name come before it.
    pub identities: Vec<Digest>,
    /// The type that others know it by.
    interfaces: Vec<Digest>,
    /// All that its own proof rests on: its text, and the types of the definitions that it uses.
    pub contents: Vec<Digest>,
    /// All that a search for it can look at: the bodies of those definitions too, and of theirs,
    /// and the type definitions that its message may use.
    pub surroundings: Vec<Digest>,
}

pub struct Digester<'p> {
    program: &'p Program,
    pub table: Table,
    types: FxHashMap<TypeId, Digest>,
    pub shared: SharedDigests,
    /// By count of type definitions, those so far.
    vocabulary: Vec<Digest>,
    /// By constructor, the variants so far that have it, with how many claims come before.
    variants: FxHashMap<Symbol, Vec<(u32, Digest)>>,
    /// What the claim in hand mentions.
    constants: Vec<ClaimId>,
    constructors: Vec<Symbol>,
}

impl<'p> Digester<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut namesakes: FxHashMap<Symbol, u32> = FxHashMap::default();
        let claims = program.claims().iter().enumerate();
        let identities = claims.map(|(position, claim)| match claim.kind {
            ClaimKind::Val { name, .. } if claim.original.index() == position => {
                let count = namesakes.entry(name).or_default();
                *count += 1;
                digest((program.text(name), *count))
            }
            _ => 0,
        });
        let symbols = (0..program.symbols().len()).map(|at| digest(program.text_at(at)));
        let blank = vec![0; program.claims().len()];
        let mut digester = Self {
            program,
            table: Table {
                symbols: symbols.collect(),
                identities: identities.collect(),
                contents: blank.clone(),
                surroundings: blank.clone(),
                interfaces: blank,
            },
            types: FxHashMap::default(),
            shared: SharedDigests::default(),
            vocabulary: vec![0],
            variants: FxHashMap::default(),
            constants: Vec::new(),
            constructors: Vec::new(),
        };
        digester.add_vocabulary();
        digester
    }

    fn add_vocabulary(&mut self) {
        let program = self.program;
        for (count, abbreviation) in program.abbreviations().iter().enumerate() {
            let body = self.ty(abbreviation.body);
            let whole = digest((self.vocabulary[count], self.symbol(abbreviation.name), body));
            self.vocabulary.push(whole);
            let shape = match program.ty(abbreviation.body) {
                Type::Recursive { body, .. } => program.ty(*body),
                shape => shape,
            };
            let Type::Sum(cases) = shape else { continue };
            for &(constructor, _) in cases {
                let earlier = self.variants.entry(constructor).or_default();
                let all = digest((earlier.last().map(|last| last.1), body));
                earlier.push((abbreviation.claims_before, all));
            }
        }
    }

    /// Digests an original claim, once those that it uses have their types.
    pub fn add_claim(&mut self, id: ClaimId, info: &ClaimInfo) {
        self.constants.clear();
        self.constructors.clear();
        let (kind, hasher) = (self.program.claim(id).kind, &mut digester());
        discriminant(&kind).hash(hasher);
        match kind {
            ClaimKind::Val { name, ty, term } => {
                let ty = ty.map(|ty| self.ty(ty));
                self.table.interfaces[id.index()] = ty.unwrap_or_default();
                (self.symbol(name), ty, self.program.is_stand_in(id)).hash(hasher);
                self.term(term, hasher);
            }
            ClaimKind::Check { left, right } => (self.ty(left), self.ty(right)).hash(hasher),
            ClaimKind::Eval { term } => self.term(term, hasher),
        }
        // An inferred type is completed from the variants in scope.
        for constructor in self.constructors.iter().filter(|_| info.is_inferred) {
            let all = self
                .variants
                .get(constructor)
                .map_or(&[][..], Vec::as_slice);
            let visible = &all[..all.partition_point(|variant| variant.0 <= id.0)];
            visible.last().map(|variant| variant.1).hash(hasher);
        }
        self.table.contents[id.index()] = hasher.finish();
        for used in &self.constants {
            self.table.surroundings[used.index()].hash(hasher);
        }
        let visible = (self.program.abbreviations()).partition_point(|it| it.claims_before <= id.0);
        (self.vocabulary[visible], info.must_hold).hash(hasher);
        self.table.surroundings[id.index()] = hasher.finish();
    }

    /// Digests the types that a wave has inferred, and all that are shared by now.
    pub fn add_inferred_types(&mut self, environment: &Environment, wave: &[ClaimId]) {
        let Environment {
            infos,
            results,
            shared,
            labels,
            ..
        } = environment;
        let mut digests = TypeDigests {
            symbols: &self.table.symbols,
            claims: &self.table.identities,
            shared: &mut self.shared,
        };
        digests.add_shared(shared, labels);
        for id in wave.iter().filter(|id| infos[id.index()].is_inferred) {
            self.table.interfaces[id.index()] = match &results[id.index()] {
                Some(SearchResult::Proved(proof)) => digests.of(proof),
                Some(SearchResult::Projected(member)) => {
                    let group = self.program.claim(member.group).original;
                    digest((
                        self.table.interfaces[group.index()],
                        self.table.symbols[member.label.index()],
                    ))
                }
                _ => 0,
            };
        }
    }

    fn symbol(&self, symbol: Symbol) -> Digest {
        self.table.symbols[symbol.index()]
    }

    fn term(&mut self, term: TermId, hasher: &mut impl Hasher) {
        let (program, mut pending) = (self.program, vec![term]);
        while let Some(term) = pending.pop() {
            let shape = program.term(term);
            discriminant(shape).hash(hasher);
            match *shape {
                Term::Var(index) => index.hash(hasher),
                Term::Lambda { binding, .. } => self.symbol(binding.name).hash(hasher),
                Term::Fix { binding, limit, .. } => (self.symbol(binding.name), limit).hash(hasher),
                Term::Project(_, text) | Term::Print(text) => self.symbol(text).hash(hasher),
                Term::Construct(name, _) => {
                    let text = program.sources().snippet(program.span(term));
                    let is_numeral = text.starts_with(|letter: char| letter.is_ascii_digit());
                    (self.symbol(name), is_numeral).hash(hasher);
                    self.constructors.push(name);
                }
                Term::Numeral(ref numeral) => {
                    numeral.digits.hash(hasher);
                    self.constructors.extend([numeral.successor, numeral.zero]);
                }
                Term::Record(ref fields) => self.labels(fields, hasher),
                Term::Case {
                    ref branches,
                    default,
                    ..
                } => {
                    self.labels(branches, hasher);
                    default.is_some().hash(hasher);
                    self.constructors
                        .extend(branches.iter().map(|branch| branch.0));
                }
                // A type that no claim uses may mention a definition that is not in the program.
                Term::Constant(claim) => {
                    let used = program.claim(claim).original;
                    let known = self.table.identities.get(used.index());
                    (known, self.table.interfaces.get(used.index())).hash(hasher);
                    self.constants.extend(known.map(|_| used));
                }
                Term::SuchThat(ref it) => (
                    &it.ordinals,
                    &it.types,
                    it.subject.is_some(),
                    it.ranks.len(),
                )
                    .hash(hasher),
                Term::Apply(..) | Term::Abort | Term::Ascribe(..) => {}
            }
            match shape {
                Term::Record(parts) => pending.extend(parts.iter().map(|part| part.1)),
                Term::Case {
                    scrutinee,
                    branches,
                    default,
                } => {
                    pending.extend(
                        branches
                            .iter()
                            .map(|part| part.1)
                            .chain([*scrutinee])
                            .chain(*default),
                    );
                }
                _ => {
                    let annotation = program.visit_subterms(term, &mut |part| pending.push(part));
                    annotation.map(|ty| self.ty(ty)).hash(hasher);
                }
            }
        }
    }

    fn labels<T>(&self, items: &[(Symbol, T)], hasher: &mut impl Hasher) {
        items.len().hash(hasher);
        items
            .iter()
            .for_each(|item| self.symbol(item.0).hash(hasher));
    }

    fn ty(&mut self, ty: TypeId) -> Digest {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let (shape, hasher) = (self.program.ty(ty), &mut digester());
        discriminant(shape).hash(hasher);
        deeper(|| match *shape {
            Type::Var(_) | Type::Local(_) | Type::Hole(_) => shape.hash(hasher),
            Type::Arrow(domain, codomain) => (self.ty(domain), self.ty(codomain)).hash(hasher),
            Type::Product { ref fields, .. } | Type::Sum(ref fields) => {
                matches!(
                    shape,
                    Type::Product {
                        extensible: true,
                        ..
                    }
                )
                .hash(hasher);
                self.labels(fields, hasher);
                fields
                    .iter()
                    .for_each(|field| self.ty(field.1).hash(hasher));
            }
            Type::Forall(sort, name, body) | Type::Exists(sort, name, body) => {
                (sort, self.symbol(name), self.ty(body)).hash(hasher)
            }
            Type::Recursive {
                fixpoint,
                size,
                name,
                body,
            } => (fixpoint, size, self.symbol(name), self.ty(body)).hash(hasher),
            Type::Witness { subject, of } => {
                self.term(subject, hasher);
                self.ty(of).hash(hasher);
            }
            Type::Projection { subject, name } => {
                self.term(subject, hasher);
                self.symbol(name).hash(hasher);
            }
        });
        self.types.insert(ty, hasher.finish());
        hasher.finish()
    }
}
