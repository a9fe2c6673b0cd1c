//! What an ordinal measures, from where it stands in the type of a function.

use std::collections::VecDeque;

use subcert_certificate::current::{Binder, Certificate, Fixpoint, Node, NodeId, TextId};
use subcert_notation::ELLIPSIS;
use subcert_notation::current::Printer;
use subcert_notation::escape::shorten;

use super::{code, enumerate};
use crate::naming::Spelling;
use crate::ranks::Parameter;
use crate::remarks::label;
use crate::subjects::Catalogue;

/// How many parts of a type are searched, outermost first. Shared parts unfold exponentially.
const MAX_PARTS: usize = 1000;
/// How many labels lead to a size, and how many arguments a phrase names.
const MAX_PATH: usize = 4;
const MAX_NAMED: usize = 3;
/// How many successors of an ordinal, or `let`s before a `fun`, are passed over.
const MAX_CHAIN: usize = 64;
/// Where the name of a row is cut, in characters.
const MAX_HEADING: usize = 16;

#[derive(Clone)]
pub(crate) struct Size {
    /// For a sentence.
    pub(crate) words: String,
    /// For a matrix.
    pub(super) short: String,
    /// The type has this successor of the ordinal, which is so much less than what is named.
    pub(crate) offset: usize,
    /// It is how deeply the result is observed.
    pub(crate) is_depth: bool,
    /// It is a bound on a linear rank, which its words spell out.
    pub(crate) is_rank: bool,
    /// The argument that it measures, or whose parts it does.
    pub(crate) argument: Option<Measured>,
}

#[derive(Clone)]
pub(crate) struct Measured {
    /// From 0.
    pub(crate) position: usize,
    pub(crate) words: String,
    pub(crate) is_whole: bool,
}

/// That an argument, or a part of one, matches a pattern.
pub(crate) struct Known {
    /// For a sentence, and for a title.
    pub(crate) words: String,
    pub(super) short: String,
    pub(crate) pattern: String,
}

impl Size {
    fn new(words: String, short: String) -> Self {
        Self {
            words,
            short,
            offset: 0,
            is_depth: false,
            is_rank: false,
            argument: None,
        }
    }

    pub(super) fn of(parameter: &Parameter) -> Self {
        let (Parameter::Measure(text) | Parameter::Rank(text)) = parameter;
        let is_rank = matches!(parameter, Parameter::Rank(_));
        let own = Self::new(
            code(text),
            if is_rank {
                format!("≥ {text}")
            } else {
                text.clone()
            },
        );
        Self { is_rank, ..own }
    }

    pub(super) fn heading(&self) -> String {
        match (shorten(&self.short, MAX_HEADING, ELLIPSIS), self.offset) {
            (short, 0) => short.into_owned(),
            (short, offset) => format!("{short}-{offset}"),
        }
    }
}

/// Numbers the sizes whose names an earlier one has.
pub(super) fn tell_apart(sizes: &mut [Size]) {
    for index in (1..sizes.len()).rev() {
        let (earlier, rest) = sizes.split_at_mut(index);
        let size = &mut rest[0];
        let is_namesake =
            |other: &&Size| (&other.words, other.is_rank) == (&size.words, size.is_rank);
        let namesakes = earlier.iter().filter(is_namesake);
        if let rank @ 2.. = namesakes.count() + 1 {
            size.words += &format!(" ({rank})");
            size.short += &format!("({rank})");
            size.is_depth = false;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ordinal {
    /// A free variable of the type.
    Variable(usize),
    Closed(NodeId),
}

/// How a part of a type lies at the end of a path.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    #[default]
    Whole,
    /// Under a fixpoint, last under this label, and before that under the other.
    Repeated(Option<TextId>, Option<TextId>),
    /// Under an arrow, or too deep to name.
    Hidden,
}

#[derive(Clone, Default)]
struct Place {
    /// None is the result.
    argument: Option<usize>,
    path: Vec<TextId>,
    reach: Reach,
    /// How many ordinal quantifiers are around it.
    binders: usize,
}

impl Place {
    fn under(&self, label: TextId) -> Self {
        let mut place = self.clone();
        match self.reach {
            Reach::Whole if self.path.len() < MAX_PATH => place.path.push(label),
            Reach::Repeated(last, _) => place.reach = Reach::Repeated(Some(label), last),
            _ => place.reach = Reach::Hidden,
        }
        place
    }

    fn beyond(&self, reach: Reach) -> Self {
        Self {
            reach: self.reach.max(reach),
            ..self.clone()
        }
    }
}

/// An argument, or a part of one.
#[derive(Clone)]
struct Part {
    ty: NodeId,
    place: Place,
    /// It is the payload of the only constructor of its parent's type.
    is_payload: bool,
}

struct Occurrence {
    ordinal: Ordinal,
    offset: usize,
    fixpoint: Fixpoint,
    place: Place,
}

/// The roles of a size, from the one that explains it best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Depth,
    Argument,
    Parts,
    Other,
}

impl Occurrence {
    fn role(&self) -> Role {
        match (self.fixpoint, self.place.argument, self.place.reach) {
            (Fixpoint::Nu, None, Reach::Whole) => Role::Depth,
            (Fixpoint::Mu, Some(_), Reach::Whole) => Role::Argument,
            (Fixpoint::Mu, Some(_), Reach::Repeated(..)) => Role::Parts,
            _ => Role::Other,
        }
    }
}

struct Argument {
    /// Among those of its function, from 1.
    rank: usize,
    name: Option<String>,
    /// The variables of its tuple or record pattern.
    fields: Vec<(TextId, String)>,
    /// The field whose argument it is, in a record of functions.
    member: Option<TextId>,
    ty: NodeId,
}

/// The arguments of a function, and the sizes in its type.
pub(crate) struct Signature<'c> {
    certificate: &'c Certificate,
    spelling: &'c Spelling<'c>,
    arguments: Vec<Argument>,
    occurrences: Vec<Occurrence>,
    /// Every size was found, and none is a condition of the type or in a field of its result.
    is_plain: bool,
    has_measures: bool,
    /// The codomain of the last arrow, or else the whole type.
    result: NodeId,
}

impl<'c> Signature<'c> {
    pub(super) fn new(
        catalogue: &'c Catalogue,
        printer: &mut Printer,
        term: NodeId,
        ty: NodeId,
    ) -> Self {
        let mut signature = Self {
            certificate: catalogue.certificate,
            spelling: &catalogue.spelling,
            arguments: Vec::new(),
            occurrences: Vec::new(),
            is_plain: true,
            has_measures: false,
            result: ty,
        };
        let parts = signature.split(printer, term, ty);
        signature.search(parts);
        signature
    }

    fn node(&self, id: NodeId) -> &'c Node {
        self.spelling.node(id)
    }

    /// From now on, arguments go by their positions.
    pub(super) fn forget_names(&mut self) {
        for argument in &mut self.arguments {
            (argument.name, argument.fields) = (None, Vec::new());
        }
    }

    /// Names the arguments, and returns their types and those of the results.
    fn split(&mut self, printer: &mut Printer, term: NodeId, ty: NodeId) -> Vec<(NodeId, Place)> {
        let mut parts = Vec::new();
        let mut pending = vec![(Some(term), ty, Place::default(), 1)];
        for _ in 0..MAX_PARTS {
            let Some((term, ty, mut place, rank)) = pending.pop() else {
                break;
            };
            let term = term.and_then(|term| self.value(term));
            match (self.node(ty), term.map(|term| self.node(term))) {
                (&(Node::Forall(binder, body) | Node::Exists(binder, body)), _) => {
                    place.binders += usize::from(binder == Binder::Ordinal);
                    pending.push((term, body, place, rank));
                }
                (&(Node::And(inner, _) | Node::Or(inner, _)), _) => {
                    self.is_plain = false;
                    pending.push((term, inner, place, rank));
                }
                (&Node::Arrow(domain, codomain), _) => {
                    let pattern = term.and_then(|term| printer.argument(term));
                    let fields = pattern.iter().flat_map(|pattern| &pattern.fields);
                    let name = |binder| self.spelling.variable(binder).map(str::to_owned);
                    let own = Place {
                        argument: Some(self.arguments.len()),
                        binders: place.binders,
                        ..Place::default()
                    };
                    parts.push((domain, own));
                    self.arguments.push(Argument {
                        rank,
                        name: term.filter(|_| pattern.is_some()).and_then(name),
                        fields: (fields.filter_map(|&(at, binder)| Some((at, name(binder)?))))
                            .collect(),
                        member: place.path.last().copied(),
                        ty: domain,
                    });
                    self.result = codomain;
                    pending.push((pattern.map(|it| it.body), codomain, place, rank + 1));
                }
                (Node::Product { fields, .. }, Some(Node::Record(values))) if rank == 1 => {
                    self.is_plain = false;
                    for &(name, ty) in fields.iter().take(MAX_CHAIN).rev() {
                        let found = values.binary_search_by_key(&name, |field| field.0);
                        let value = found.ok().map(|found| values[found].1);
                        pending.push((value, ty, place.under(name), 1));
                    }
                }
                _ => parts.push((ty, place)),
            }
        }
        self.is_plain &= pending.is_empty();
        parts
    }

    /// What a term is, past its `fix` and its `let`s.
    fn value(&self, term: NodeId) -> Option<NodeId> {
        let inner = |&term: &NodeId| match *self.node(term) {
            Node::Fix(body) => Some(body),
            Node::Apply(function, _) => match *self.node(function) {
                Node::Lambda(body) => Some(body),
                _ => None,
            },
            _ => None,
        };
        std::iter::successors(Some(term), inner)
            .take(MAX_CHAIN)
            .last()
    }

    fn search(&mut self, parts: Vec<(NodeId, Place)>) {
        let mut room = MAX_PARTS;
        let mut pending = VecDeque::from(parts);
        while let Some((ty, mut place)) = pending.pop_front() {
            if room == 0 {
                self.is_plain = false;
            }
            let before = pending.len();
            match *self.node(ty) {
                Node::Recursive {
                    fixpoint,
                    size,
                    body,
                } => {
                    self.record(size, fixpoint, &place);
                    pending.push_back((body, place.beyond(Reach::Repeated(None, None))));
                }
                Node::Product { ref fields, .. } | Node::Sum(ref fields) => {
                    let fields = fields.iter().take(room);
                    pending.extend(fields.map(|&(name, ty)| (ty, place.under(name))));
                }
                Node::Arrow(domain, codomain) => {
                    pending.extend([domain, codomain].map(|ty| (ty, place.beyond(Reach::Hidden))));
                }
                Node::Forall(binder, body) | Node::Exists(binder, body) => {
                    place.binders += usize::from(binder == Binder::Ordinal);
                    pending.push_back((body, place));
                }
                Node::At(..) | Node::Conditional(..) => self.has_measures = true,
                Node::And(inner, _) | Node::Or(inner, _) => {
                    self.is_plain = false;
                    pending.push_back((inner, place));
                }
                _ => {}
            }
            pending.truncate(before + room);
            room -= pending.len() - before;
        }
    }

    fn record(&mut self, mut size: NodeId, fixpoint: Fixpoint, place: &Place) {
        for offset in 0..MAX_CHAIN {
            let ordinal = match *self.node(size) {
                Node::Successor(inner) => {
                    size = inner;
                    continue;
                }
                Node::Infinity => return,
                Node::OrdinalVar(index) => match (index as usize).checked_sub(place.binders) {
                    Some(free) => Ordinal::Variable(free),
                    None => return,
                },
                _ => Ordinal::Closed(size),
            };
            let place = place.clone();
            return self.occurrences.push(Occurrence {
                ordinal,
                offset,
                fixpoint,
                place,
            });
        }
        self.is_plain = false;
    }

    fn occurrences(&self, ordinal: Ordinal) -> impl Iterator<Item = &Occurrence> {
        (self.occurrences.iter()).filter(move |occurrence| occurrence.ordinal == ordinal)
    }

    pub(super) fn size(&self, ordinal: Ordinal) -> Size {
        let Some(best) = self.occurrences(ordinal).min_by_key(|it| it.role()) else {
            return Size::new("an auxiliary size".to_owned(), "size".to_owned());
        };
        let Size { words, short, .. } = self.name(&best.place);
        let (words, short) = match (best.role(), best.place.reach) {
            (Role::Depth, _) => ("the observed depth".to_owned(), "depth".to_owned()),
            (Role::Argument, _) => {
                let is_alike =
                    |it: &&Occurrence| it.role() == Role::Argument && it.offset == best.offset;
                let sharing = self.occurrences(ordinal).filter(is_alike);
                let names = sharing.map(|it| self.name(&it.place));
                let (all, shorts): (Vec<_>, Vec<_>) = names.map(|it| (it.words, it.short)).unzip();
                match all.len() {
                    1 => (words, short),
                    _ => (
                        format!("the bound on {}", enumerate(&all, MAX_NAMED)),
                        shorts.join(","),
                    ),
                }
            }
            (Role::Parts, Reach::Repeated(Some(part), around)) => {
                let mut part = label(self.certificate, part);
                // A position in a tuple says little without its constructor.
                if let Some(around) = around.filter(|_| part.parse::<usize>().is_ok()) {
                    part = format!("{}.{part}", label(self.certificate, around));
                }
                (
                    format!("the largest {} in {words}", code(&part)),
                    format!("{part} in {short}"),
                )
            }
            (_, Reach::Whole) => match best.fixpoint {
                Fixpoint::Mu => (format!("the bound on {words}"), short),
                Fixpoint::Nu => (format!("the known depth of {words}"), short),
            },
            _ => (format!("a size inside {words}"), format!("in {short}")),
        };
        Size {
            words,
            short,
            offset: best.offset,
            is_depth: best.role() == Role::Depth,
            is_rank: false,
            argument: self.measured(best),
        }
    }

    fn measured(&self, occurrence: &Occurrence) -> Option<Measured> {
        let whole = Place {
            argument: occurrence.place.argument,
            ..Place::default()
        };
        Some(Measured {
            position: self.arguments[whole.argument?].rank - 1,
            words: self.name(&whole).words,
            is_whole: occurrence.role() != Role::Parts,
        })
    }

    /// What is at the end of a place's path.
    fn name(&self, place: &Place) -> Size {
        let argument = place.argument.map(|index| &self.arguments[index]);
        let field = argument
            .zip(place.path.first())
            .and_then(|(argument, first)| {
                let mut fields = argument.fields.iter();
                fields.find(|field| field.0 == *first)
            });
        let (variable, path) = match field {
            Some((_, name)) => (Some(name), &place.path[1..]),
            None => (argument.and_then(|it| it.name.as_ref()), &place.path[..]),
        };
        let steps = path.iter().map(|&step| label(self.certificate, step));
        let path: String = steps.flat_map(|step| [".".to_owned(), step]).collect();
        let (mut words, short) = match (variable, argument) {
            (Some(name), _) => (code(&format!("{name}{path}")), name.clone()),
            (_, Some(Argument { rank, .. })) => (format!("argument {rank}"), format!("#{rank}")),
            _ => ("the result".to_owned(), "result".to_owned()),
        };
        if variable.is_none() && !path.is_empty() {
            words = format!("{} of {words}", code(&path));
        }
        if let Some(member) = argument.and_then(|argument| argument.member) {
            words += &format!(" of {}", code(&label(self.certificate, member)));
        }
        Size::new(words, short + &path)
    }

    pub(crate) fn has_measures(&self) -> bool {
        self.has_measures
    }

    pub(crate) fn domains(&self) -> impl Iterator<Item = NodeId> {
        self.arguments.iter().map(|argument| argument.ty)
    }

    pub(crate) fn result(&self) -> NodeId {
        self.result
    }

    /// `pair.1`: a part of the argument at some position, as a term.
    pub(crate) fn term(&self, argument: usize, path: &[TextId]) -> String {
        let place = Place {
            argument: Some(argument),
            path: path.to_vec(),
            ..Place::default()
        };
        self.name(&place).short
    }

    /// The arguments, and the parts that each of their values has, the outermost first.
    fn certain_parts(&self) -> Vec<Part> {
        let whole = |(position, argument): (usize, &Argument)| Part {
            ty: argument.ty,
            place: Place {
                argument: Some(position),
                ..Place::default()
            },
            is_payload: false,
        };
        let mut parts = Vec::from_iter(self.arguments.iter().enumerate().map(whole));
        for next in 0..MAX_CHAIN {
            let Some(Part { ty, place, .. }) = parts.get(next).cloned() else {
                break;
            };
            let (fields, is_payload) = match self.node(ty) {
                Node::Product { fields, .. } => (&fields[..fields.len().min(MAX_CHAIN)], false),
                Node::Sum(only) if only.len() == 1 => (&only[..], true),
                _ => continue,
            };
            let inner = fields.iter().map(|&(at, ty)| Part {
                ty,
                place: place.under(at),
                is_payload,
            });
            parts.extend(inner.filter(|it| it.place.reach == Reach::Whole));
        }
        parts
    }

    /// The first few arguments, or parts of them, whose type has one constructor.
    pub(super) fn case(&self) -> Vec<Known> {
        // The payload of such a constructor is in its pattern.
        let parts = self.certain_parts().into_iter().filter(|it| !it.is_payload);
        let known = parts.filter_map(|part| {
            let pattern = self.pattern(part.ty, MAX_PATH)?;
            let Size { words, short, .. } = self.name(&part.place);
            Some(Known {
                words,
                short,
                pattern,
            })
        });
        known.take(MAX_NAMED).collect()
    }

    /// `S (S _)`, for a type that has one constructor. At most `depth` constructors are shown.
    fn pattern(&self, ty: NodeId, depth: usize) -> Option<String> {
        let (Node::Sum(constructors), 1..) = (self.node(ty), depth) else {
            return None;
        };
        let &[(constructor, payload)] = &constructors[..] else {
            return None;
        };
        let name = label(self.certificate, constructor);
        if matches!(self.node(payload), Node::Product { fields, .. } if fields.is_empty()) {
            return Some(name);
        }
        Some(match self.pattern(payload, depth - 1) {
            Some(inner) if inner.contains(' ') => format!("{name} ({inner})"),
            Some(inner) => format!("{name} {inner}"),
            None => format!("{name} _"),
        })
    }

    /// Whether an argument, or a part of one, has the type `∀X.X`, as in the first premise of a split.
    pub(super) fn is_vacuous(&self) -> bool {
        self.certain_parts().iter().any(|part| {
            matches!(*self.node(part.ty), Node::Forall(Binder::Type, body)
                if *self.node(body) == Node::TypeVar(0))
        })
    }

    /// "nothing larger than its `a`", if the type says just that of the result.
    pub(super) fn result_bound(&self) -> Option<String> {
        let mut results = (self.occurrences.iter()).filter(|it| it.place.argument.is_none());
        let result = results.next().filter(|result| {
            let is_whole = result.place.reach == Reach::Whole && result.place.path.is_empty();
            self.is_plain && is_whole && result.fixpoint == Fixpoint::Mu
        })?;
        let sources = (self.occurrences(result.ordinal)).filter(|it| it.place.argument.is_some());
        let sources: Vec<_> = sources.collect();
        let least = sources.iter().map(|it| it.offset).min()?;
        if least < result.offset || sources.iter().any(|it| it.role() != Role::Argument) {
            return None;
        }
        let names: Vec<_> = sources
            .iter()
            .map(|it| self.name(&it.place).words)
            .collect();
        let comparison = if least > result.offset {
            "something smaller"
        } else {
            "nothing larger"
        };
        let largest = match names.len() {
            1 => "",
            2 => "the larger of ",
            _ => "the largest of ",
        };
        let names = enumerate(&names, MAX_NAMED);
        Some(format!("{comparison} than {largest}its {names}"))
    }
}
