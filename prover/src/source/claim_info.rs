//! A first look at each claim, to schedule it and to size its search.

use rustc_hash::FxHashMap;
use subcert_language::{
    ClaimKind, Expectation, OrdinalBase, Program, Term, TermId, Type, TypeId, limits,
};

use crate::fragment::SharedTypes;
use crate::support::deeper;

#[derive(Clone, Copy, Debug, Default)]
pub struct ClaimInfo {
    /// Whether its type is only known once it is proved.
    pub is_inferred: bool,
    /// It can be proved once all claims of earlier waves are.
    pub wave: u32,
    /// The size of its term and types, as trees. A numeral is one node.
    pub size: u64,
    /// About how large its type is.
    type_size: u64,
    /// Whether it uses `x.X`.
    pub projects: bool,
    /// Whether its term has a fixpoint.
    pub is_recursive: bool,
    /// The sum of its [`Term::Numeral`]s, or more than any limit if one is too long for a chain.
    successors: u64,
    /// Whether a failure will be shown to someone.
    pub must_hold: bool,
}

impl ClaimInfo {
    /// Whether its numerals can all be spelled as chains, as in format 1.
    pub fn fits_format_1(&self) -> bool {
        self.successors <= limits::EXPANSION_WORK as u64
    }

    /// Its size if its numerals are spelled as chains, where they can be.
    pub fn size_with_chains(&self) -> u64 {
        let successors = if self.fits_format_1() {
            self.successors
        } else {
            0
        };
        self.size.saturating_add(successors)
    }

    /// Whether it has numerals, and is tried with chains if it fails with digits.
    pub fn has_two_spellings(&self) -> bool {
        // Typing a chain takes a frame for each `S`, and a browser's stack cannot grow.
        let is_too_deep = cfg!(target_family = "wasm") && self.successors > 1_000;
        self.successors > 0 && self.fits_format_1() && !is_too_deep
    }

    /// Whether its patterns could be as deep as its chains. Only then can sizes show a chain to be smaller
    /// than a parameter.
    pub fn may_match_its_chains(&self) -> bool {
        self.successors <= self.size
    }

    /// Whether its chains are soon typed, so that measures can be tried with their values.
    pub fn has_short_chains(&self) -> bool {
        self.successors <= 10_000
    }
}

/// What a term or type contributes to a [`ClaimInfo`].
#[derive(Clone, Copy, Default)]
struct Facts {
    has_hole: bool,
    /// Whether its meaning depends on the variables in scope.
    is_scoped: bool,
    projects: bool,
    is_recursive: bool,
    wave: u32,
    size: u64,
    successors: u64,
}

impl Facts {
    fn add(&mut self, other: Self) {
        self.has_hole |= other.has_hole;
        self.is_scoped |= other.is_scoped;
        self.projects |= other.projects;
        self.is_recursive |= other.is_recursive;
        self.wave = self.wave.max(other.wave);
        self.size = self.size.saturating_add(other.size);
        self.successors = self.successors.saturating_add(other.successors);
    }
}

struct Collector<'p> {
    program: &'p Program,
    infos: &'p mut Vec<ClaimInfo>,
    types: FxHashMap<TypeId, Facts>,
    large: Vec<TypeId>,
}

/// Extends `infos` to all the claims of the program. A repeat's facts go to its original.
///
/// Gives the large types of the new claims that mean the same everywhere, each after its parts.
pub fn collect_infos(program: &Program, infos: &mut Vec<ClaimInfo>) -> Vec<TypeId> {
    let mut collector = Collector {
        program,
        infos,
        types: FxHashMap::default(),
        large: Vec::new(),
    };
    for claim in &program.claims()[collector.infos.len()..] {
        let is_original = claim.original.index() == collector.infos.len();
        let info = if is_original {
            collector.claim(claim.kind)
        } else {
            ClaimInfo::default()
        };
        collector.infos.push(info);
        collector.infos[claim.original.index()].must_hold |=
            claim.expectation == Expectation::Holds || program.is_provisional(claim);
    }
    collector.large
}

impl Collector<'_> {
    fn claim(&mut self, kind: ClaimKind) -> ClaimInfo {
        let (term, types) = match kind {
            ClaimKind::Val { term, ty, .. } => (Some(term), [ty, None]),
            ClaimKind::Eval { term } => (Some(term), [None, None]),
            ClaimKind::Check { left, right } => (None, [Some(left), Some(right)]),
        };
        let mut facts = Facts::default();
        types
            .into_iter()
            .flatten()
            .for_each(|ty| facts.add(self.ty(ty)));
        let is_inferred = types[0].is_none() || facts.has_hole;
        let declared_size = facts.size;
        if let Some(term) = term {
            self.term(term, &mut facts);
        }
        ClaimInfo {
            is_inferred,
            wave: facts.wave,
            size: facts.size,
            // An inferred type may spell out the whole term, as that of a list literal does.
            type_size: if is_inferred {
                facts.size
            } else {
                declared_size
            },
            projects: facts.projects,
            is_recursive: facts.is_recursive,
            successors: facts.successors,
            must_hold: false,
        }
    }

    fn term(&mut self, term: TermId, facts: &mut Facts) {
        facts.size = facts.size.saturating_add(1);
        deeper(|| match *self.program.term(term) {
            Term::Var(_) | Term::Print(_) | Term::Abort => {}
            Term::Numeral(ref numeral) => match *numeral.digits {
                [count @ ..=limits::NUMERAL] => {
                    facts.successors = facts.successors.saturating_add(count.into())
                }
                _ => facts.successors = u64::MAX,
            },
            Term::Constant(claim) => {
                let used = self.infos[self.program.claim(claim).original.index()];
                // A lemma about it would need the types that it needs, and its spelling.
                let is_awaited = used.is_inferred || used.has_two_spellings();
                facts.wave = facts.wave.max(used.wave + u32::from(is_awaited));
                facts.size = facts.size.saturating_add(used.type_size / 8);
            }
            Term::Lambda {
                annotation, body, ..
            } => {
                annotation.into_iter().for_each(|ty| facts.add(self.ty(ty)));
                self.term(body, facts);
            }
            Term::Ascribe(inner, ty) => {
                facts.add(self.ty(ty));
                self.term(inner, facts);
            }
            Term::SuchThat(ref binding) => {
                facts.add(self.ty(binding.pattern));
                binding
                    .subject
                    .into_iter()
                    .chain(binding.ranks.iter().copied())
                    .chain([binding.body])
                    .for_each(|part| self.term(part, facts));
            }
            Term::Project(only, _) | Term::Construct(_, only) => self.term(only, facts),
            Term::Fix { body, .. } => {
                facts.is_recursive = true;
                self.term(body, facts);
            }
            Term::Apply(function, argument) => [function, argument]
                .into_iter()
                .for_each(|part| self.term(part, facts)),
            Term::Record(ref fields) => fields.iter().for_each(|field| self.term(field.1, facts)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let parts = branches
                    .iter()
                    .map(|branch| branch.1)
                    .chain([scrutinee])
                    .chain(default);
                parts.for_each(|part| self.term(part, facts));
            }
        });
    }

    fn ty(&mut self, ty: TypeId) -> Facts {
        if let Some(&known) = self.types.get(&ty) {
            return known;
        }
        let mut facts = Facts {
            size: 1,
            ..Facts::default()
        };
        deeper(|| match *self.program.ty(ty) {
            Type::Var(_) => {}
            Type::Local(_) => facts.is_scoped = true,
            Type::Hole(_) => facts.has_hole = true,
            Type::Arrow(domain, codomain) => [domain, codomain]
                .into_iter()
                .for_each(|part| facts.add(self.ty(part))),
            Type::Product { ref fields, .. } | Type::Sum(ref fields) => {
                fields.iter().for_each(|field| facts.add(self.ty(field.1)))
            }
            Type::Forall(_, _, body) | Type::Exists(_, _, body) => facts.add(self.ty(body)),
            Type::Witness { of, .. } => {
                facts.is_scoped = true;
                facts.add(self.ty(of));
            }
            Type::Recursive { size, body, .. } => {
                facts.has_hole = matches!(size.base, OrdinalBase::Hole(_));
                facts.is_scoped = matches!(size.base, OrdinalBase::Local(_));
                facts.add(self.ty(body));
            }
            Type::Projection { subject, .. } => {
                (facts.projects, facts.is_scoped) = (true, true);
                self.term(subject, &mut facts);
            }
        });
        if facts.size >= SharedTypes::LARGE.into() && !facts.has_hole && !facts.is_scoped {
            self.large.push(ty);
        }
        self.types.insert(ty, facts);
        facts
    }
}
