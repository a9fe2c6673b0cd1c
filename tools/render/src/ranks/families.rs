//! What each index of a family counts. That is read from the blocks that fold a constructor, since
//! these state the measures of a value from those of its payload.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use subcert_certificate::current::{Certificate, Node, NodeId, Statement, TextId};

use super::forms::{Atom, Form};

/// How many parts of a type are searched for data.
const MAX_PARTS: usize = 256;

/// Tells families apart, whatever the types that they hold and do not measure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FamilyKey(u64);

/// One measure of a family.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Index {
    family: FamilyKey,
    position: usize,
}

/// Where a type has a measure, and which.
#[derive(Clone)]
pub(super) struct Measured {
    pub(super) path: Vec<TextId>,
    pub(super) index: Index,
    pub(super) value: NodeId,
}

/// A label, and the labels below it.
pub(super) type Path = Vec<TextId>;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Meaning {
    /// The value is a unary number.
    Number,
    Length,
    /// The number of constructors that hold a value of the family.
    Size,
    Count(TextId),
    /// The sum of a measure of what is stored at some paths.
    Total(Vec<(Path, Index)>),
    /// In a list, the greatest or else the least measure of what is at this path of a cell.
    Extreme {
        is_greatest: bool,
        stored: (Path, Index),
    },
    /// How often this path can be followed.
    Depth(Path),
    /// A measure of what is at this path, and otherwise 0.
    Part(Path, Index),
    /// The positive part of an integer, or else its negative part.
    Signed {
        is_positive: bool,
    },
    /// The number of the constructor.
    Tag(Vec<(i64, TextId)>),
    Weight,
}

/// The measures of a value with one constructor, over the variables that are its payload's.
struct Folding {
    constructor: TextId,
    parts: Vec<(Atom, Measured)>,
    equations: Vec<Form>,
    /// If the equations have cases, the last test that leads to this one.
    guard: Option<Form>,
}

pub(crate) struct Families {
    /// By node: a hash of its indices and of the types around them, if it has any.
    skeletons: Vec<Option<u64>>,
    foldings: FxHashMap<FamilyKey, Vec<Folding>>,
}

fn skeleton(node: &Node, known: &[Option<u64>]) -> Option<u64> {
    let hash = |head: u64, own: &[i64]| {
        let parts = Vec::from_iter(node.children().map(|child| known[child.index()]));
        Some(FxBuildHasher.hash_one((head, own, parts)))
    };
    let has_index = node.children().any(|child| known[child.index()].is_some());
    match *node {
        Node::Linear {
            constant,
            ref terms,
            divisor,
        } => {
            let factors = terms.iter().map(|term| i64::from(term.0));
            hash(
                0,
                &Vec::from_iter(factors.chain([constant.into(), divisor.into()])),
            )
        }
        Node::OrdinalVar(index) => hash(1, &[index.into()]),
        Node::Recursive { body, .. } => known[body.index()],
        Node::Family(_) | Node::At(..) | Node::Conditional(..) => hash(2, &[]),
        Node::Sum(_) | Node::Product { .. } | Node::Exists(..) if has_index => hash(3, &[]),
        _ => None,
    }
}

impl Families {
    pub(crate) fn new(certificate: &Certificate) -> Self {
        let mut families = Self {
            skeletons: Vec::new(),
            foldings: FxHashMap::default(),
        };
        for node in &certificate.nodes {
            let mut own = skeleton(node, &families.skeletons);
            // The constructors at the leaves have no index, and still tell `Bool` from `Order`.
            if let Node::Conditional(..) = node {
                let labels = node
                    .children()
                    .map(|it| match &certificate.nodes[it.index()] {
                        Node::Sum(constructors) => constructors.first().map(|it| it.0),
                        _ => None,
                    });
                own = Some(FxBuildHasher.hash_one((own, Vec::from_iter(labels))));
            }
            families.skeletons.push(own);
        }
        let blocks = certificate.theorems.iter().flat_map(|it| &it.blocks);
        for sequent in blocks.filter_map(|block| block.sequent) {
            if let Some((family, folding)) = families.folding(certificate, sequent) {
                let known = families.foldings.entry(family).or_default();
                let is_it = |it: &Folding| {
                    (it.constructor, &it.equations, &it.guard)
                        == (folding.constructor, &folding.equations, &folding.guard)
                };
                if known.len() < MAX_PARTS && !known.iter().any(is_it) {
                    known.push(folding);
                }
            }
        }
        families
    }

    fn folding(&self, certificate: &Certificate, sequent: NodeId) -> Option<(FamilyKey, Folding)> {
        let node = |id: NodeId| &certificate.nodes[id.index()];
        let Node::Sequent(sequent) = node(sequent) else {
            return None;
        };
        let Statement::Subtyping { left, right } = sequent.statement else {
            return None;
        };
        let guard = match *node(right) {
            Node::Or(_, guard) => Some(Form::read(certificate, guard, 0, &|_| false)),
            _ => None,
        };
        let unguarded = |&ty: &NodeId| match *node(ty) {
            Node::Or(inner, _) => Some(inner),
            _ => None,
        };
        let right = std::iter::successors(Some(right), unguarded)
            .take(MAX_PARTS)
            .last()?;
        let (Node::Sum(only), Node::At(..)) = (node(left), node(right)) else {
            return None;
        };
        let (&[(constructor, _)], whole) = (&only[..], self.measured(certificate, right)) else {
            return None;
        };
        let form = |it: &Measured| Form::read(certificate, it.value, 0, &|_| false);
        let parts = self.measured(certificate, left).into_iter();
        let folding = Folding {
            constructor,
            parts: parts
                .map(|it| Some((form(&it).atom()?, it)))
                .collect::<Option<_>>()?,
            equations: whole.iter().map(form).collect(),
            guard,
        };
        Some((whole.first()?.index.family, folding))
    }

    pub(super) fn has_index(&self, ty: NodeId) -> bool {
        self.skeletons[ty.index()].is_some()
    }

    /// The measures of the data in a type, below records and single constructors.
    pub(super) fn measured(&self, certificate: &Certificate, ty: NodeId) -> Vec<Measured> {
        let node = |id: NodeId| &certificate.nodes[id.index()];
        let (mut all, mut pending) = (Vec::new(), vec![(ty, Path::new())]);
        for _ in 0..MAX_PARTS {
            let Some((mut ty, path)) = pending.pop() else {
                break;
            };
            if let Node::Product { fields, .. } | Node::Sum(fields) = node(ty) {
                let fields = fields.iter().take(MAX_PARTS).rev();
                pending.extend(fields.map(|&(label, ty)| (ty, [&path[..], &[label]].concat())));
            }
            // An index that is a bare number chooses among the sums of the family.
            let mut values = Vec::new();
            while let Node::At(family, index) = *node(ty)
                && values.len() < MAX_PARTS
            {
                values.extend(
                    node(index)
                        .children()
                        .next()
                        .map(|inner| match node(index) {
                            Node::Linear {
                                constant: 0,
                                terms,
                                divisor: 1,
                            } if terms[..] == [(1, inner)] => inner,
                            _ => index,
                        }),
                );
                ty = family;
            }
            let family = FamilyKey(self.skeletons[ty.index()].unwrap_or(0));
            all.extend(
                values
                    .into_iter()
                    .rev()
                    .enumerate()
                    .map(|(position, value)| Measured {
                        path: path.clone(),
                        index: Index { family, position },
                        value,
                    }),
            );
        }
        all
    }

    pub(super) fn meaning(&self, certificate: &Certificate, index: Index) -> Meaning {
        let foldings = self
            .foldings
            .get(&index.family)
            .map_or(&[][..], Vec::as_slice);
        if let Some(extreme) = foldings.iter().find_map(|it| extreme(it, index)) {
            return extreme;
        }
        // The cases of a constructor differ only in its extreme.
        let is_first = |(position, own): &(usize, &Folding)| {
            let is_like = |it: &Folding| it.guard.is_some() && it.constructor == own.constructor;
            !foldings[..*position].iter().any(is_like)
        };
        let distinct = foldings.iter().enumerate().filter(is_first);
        let equations = distinct.map(|it| Equation::new(it.1, index));
        match equations.collect::<Option<Vec<_>>>() {
            Some(all) if all.iter().any(|it| it.own > 0) => recursive(&all, index),
            Some(all) if !all.is_empty() => flat(certificate, &all),
            _ => Meaning::Weight,
        }
    }
}

/// What one constructor gives one measure.
struct Equation<'f> {
    constructor: TextId,
    constant: i64,
    /// How many parts are of the family itself, and whether that is all the payload.
    own: usize,
    is_unary: bool,
    /// The measures that are added, each once.
    added: Vec<&'f Measured>,
}

impl<'f> Equation<'f> {
    fn new(folding: &'f Folding, index: Index) -> Option<Self> {
        let form = folding.equations.get(index.position)?;
        let part = |&(factor, atom): &(i64, Atom)| {
            let part = folding
                .parts
                .iter()
                .find(|it| it.0 == atom && factor == 1)?;
            Some(&part.1)
        };
        let own = || folding.parts.iter().filter(|it| it.1.index == index);
        Some(Self {
            constructor: folding.constructor,
            constant: form.constant,
            own: own().count(),
            is_unary: own().all(|it| it.1.path.len() == 1),
            added: form.terms.iter().map(part).collect::<Option<_>>()?,
        })
    }

    fn is_zero(&self) -> bool {
        self.constant == 0 && self.added.is_empty()
    }
}

/// The one item of an iterator.
fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The meaning of a measure that is its tail's, where a test finds that to be past the head: an extreme.
fn extreme(folding: &Folding, index: Index) -> Option<Meaning> {
    let part = |atom| Some(&folding.parts.iter().find(|it| it.0 == atom)?.1);
    let own = folding.equations.get(index.position)?.atom()?;
    let &[(factor, first), (_, second)] = &folding.guard.as_ref()?.terms[..] else {
        return None;
    };
    let (is_greatest, head) = match own {
        _ if own == first => (factor > 0, second),
        _ if own == second => (factor < 0, first),
        _ => return None,
    };
    let stored = (part(head)?.path.clone(), part(head)?.index);
    (part(own)?.index == index && stored.1 != index).then_some(Meaning::Extreme {
        is_greatest,
        stored,
    })
}

fn recursive(all: &[Equation], index: Index) -> Meaning {
    let adds_own = |it: &Equation| it.added.iter().filter(|it| it.index == index).count() == it.own;
    if !all.iter().all(adds_own) {
        return match only(all.iter().filter(|it| !it.is_zero()))
            .map(|it| (it.constant, &it.added[..]))
        {
            Some((1, [part])) if part.index == index => Meaning::Depth(part.path.clone()),
            Some((0, [part])) => Meaning::Part(part.path.clone(), part.index),
            _ => Meaning::Weight,
        };
    }
    if all.iter().any(|it| it.added.len() > it.own) {
        let stored = all
            .iter()
            .flat_map(|it| &it.added)
            .filter(|it| it.index != index);
        return if all.iter().all(|it| it.constant == 0) {
            Meaning::Total(stored.map(|it| (it.path.clone(), it.index)).collect())
        } else {
            Meaning::Weight
        };
    }
    let counts_parents = all.iter().all(|it| it.constant == i64::from(it.own > 0));
    match only(all.iter().filter(|it| it.constant != 0)) {
        Some(it) if counts_parents && it.own == 1 && it.is_unary => Meaning::Number,
        Some(it) if counts_parents && it.own == 1 => Meaning::Length,
        _ if counts_parents => Meaning::Size,
        Some(it) if it.constant == 1 => Meaning::Count(it.constructor),
        _ => Meaning::Weight,
    }
}

fn flat(certificate: &Certificate, all: &[Equation]) -> Meaning {
    if all.iter().all(|it| it.added.is_empty()) {
        return Meaning::Tag(all.iter().map(|it| (it.constant, it.constructor)).collect());
    }
    let Some(holder) = only(all.iter().filter(|it| !it.is_zero())) else {
        return Meaning::Weight;
    };
    match (
        holder.constant,
        &holder.added[..],
        &certificate.texts[holder.constructor.index()][..],
    ) {
        (0, [part], _) => Meaning::Part(part.path.clone(), part.index),
        (1, [_], name @ ("S" | "Neg")) => Meaning::Signed {
            is_positive: name == "S",
        },
        _ => Meaning::Weight,
    }
}
