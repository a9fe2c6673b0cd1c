//! Structural recursion over types that hold one another. Its sizes are those of the inner types,
//! such as the largest `Less.1` in a test, where a reader thinks of the parts of one argument.
//!
//! The matrices do not say that a call is on a part, so that is read from the code.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Certificate, Node, NodeId, TextId};

use super::descent::{self, Descent};
use super::wording::{MAX_NAMED, distinct, sentence};
use crate::calls::Edge;
use crate::labels::{Function, Labels, Measured, enumerate};

/// How many parts of the code are read for each call of the cycle, and how deeply.
const PARTS_PER_CALL: usize = 256;
const MAX_DEPTH: usize = 200;

/// A function of the fixpoint: one of its fields, or else all of it.
type Member = Option<TextId>;

/// A cycle in which each call is on a part of one argument of its caller.
pub(super) struct Parts {
    arguments: FxHashMap<Member, Measured>,
    /// The words for those arguments, in the order of the calls.
    words: Vec<String>,
    /// By caller and callee: whether each call is on a proper part.
    calls: FxHashMap<(Member, Member), bool>,
}

impl Parts {
    /// None unless that is so, and says more than the sizes do.
    pub(super) fn new(
        certificate: &Certificate,
        labels: &Labels,
        edges: &[Edge],
        cycle: &[usize],
        descent: &Descent,
    ) -> Option<Self> {
        let function = |vertex| labels.function(vertex);
        let fixpoint = function(edges[*cycle.first()?].from)?.fixpoint?;
        let mut arguments: FxHashMap<Member, Measured> = FxHashMap::default();
        let (mut words, mut has_inner_size) = (Vec::new(), false);
        for &(vertex, row) in descent.measures.iter().flat_map(|measure| &measure.rows) {
            let function = function(vertex).filter(|it| it.fixpoint == Some(fixpoint))?;
            let measured = function.sizes[row].argument.as_ref()?;
            let known = arguments.entry(function.member).or_insert(measured.clone());
            if known.position != measured.position {
                return None;
            }
            words.push((vertex, measured.words.clone()));
            has_inner_size |= !measured.is_whole;
        }
        if !has_inner_size {
            return None;
        }
        words.sort();
        let steps: usize = cycle.iter().map(|&edge| edges[edge].steps.len()).sum();
        let mut reader = Reader {
            certificate,
            arguments: &arguments,
            calls: FxHashMap::default(),
            caller: None,
            scope: vec![Value::Fixpoint],
            fuel: PARTS_PER_CALL * steps,
        };
        reader.fixpoint(fixpoint)?;
        let calls = reader.calls;

        // The calls that pass their whole argument on must not go round by themselves.
        let member = |vertex| function(vertex).filter(|it| it.fixpoint == Some(fixpoint));
        let mut level = Vec::new();
        for &edge in cycle {
            let (caller, callee) = (member(edges[edge].from)?, member(edges[edge].to)?);
            level.extend((!calls.get(&(caller.member, callee.member))?).then_some(edge));
        }
        descent::cycles(edges, &level).is_empty().then(|| Self {
            words: distinct(words.into_iter().map(|(_, words)| words)),
            arguments,
            calls,
        })
    }

    pub(super) fn summary(&self, names: &[String]) -> String {
        let verb = match names.len() {
            1 => "recurses",
            _ => "call each other, and recurse",
        };
        let reason = if self.calls.values().all(|&is_proper| is_proper) {
            "each call is on a part of its argument"
        } else {
            "each cycle of calls comes back on a part of its argument"
        };
        let arguments = self.words[..self.words.len().min(MAX_NAMED)].join(" / ");
        let names = enumerate(names, MAX_NAMED);
        sentence(&format!("{names} {verb} on {arguments}: {reason}"))
    }

    /// What a call of the cycle does.
    pub(super) fn effect(&self, caller: &Function, callee: &Function) -> String {
        let argument = &self.arguments[&caller.member].words;
        match self.calls[&(caller.member, callee.member)] {
            true => format!("is on a part of {argument}"),
            false => format!("is on {argument}, or a part of it"),
        }
    }
}

/// What is known of a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Unknown,
    Argument,
    ProperPart,
    Fixpoint,
}

impl Value {
    fn part(self) -> Self {
        match self {
            Self::Argument | Self::ProperPart => Self::ProperPart,
            Self::Unknown | Self::Fixpoint => Self::Unknown,
        }
    }
}

/// Follows each function's argument through its code. A method gives none at the first call that
/// is on something else.
struct Reader<'a> {
    certificate: &'a Certificate,
    arguments: &'a FxHashMap<Member, Measured>,
    calls: FxHashMap<(Member, Member), bool>,
    caller: Member,
    scope: Vec<Value>,
    fuel: usize,
}

impl<'a> Reader<'a> {
    fn node(&self, id: NodeId) -> &'a Node {
        &self.certificate.nodes[id.index()]
    }

    fn fixpoint(&mut self, fixpoint: NodeId) -> Option<()> {
        let &Node::Fix(body) = self.node(fixpoint) else {
            return None;
        };
        for (&member, argument) in self.arguments {
            let mut code = match (member, self.node(body)) {
                (Some(label), Node::Record(fields)) => {
                    fields[fields.binary_search_by_key(&label, |it| it.0).ok()?].1
                }
                _ => body,
            };
            self.caller = member;
            self.scope.truncate(1);
            for position in 0..=argument.position {
                let &Node::Lambda(inner) = self.node(code) else {
                    return None;
                };
                let is_it = position == argument.position;
                (self.scope).push(if is_it {
                    Value::Argument
                } else {
                    Value::Unknown
                });
                code = inner;
            }
            self.term(code, 0)?;
        }
        Some(())
    }

    fn term(&mut self, term: NodeId, depth: usize) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        let depth = depth + 1;
        match *self.node(term) {
            Node::Apply(function, value) if matches!(self.node(function), Node::Lambda(_)) => {
                let value = self.term(value, depth)?;
                self.under(function, value, depth)
            }
            Node::Apply(..) | Node::Var(_) | Node::Project(..) => self.application(term, depth),
            Node::Lambda(_) | Node::Fix(_) => self.under(term, Value::Unknown, depth),
            Node::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                let whole = self.term(scrutinee, depth)?;
                let branches = branches.iter().map(|branch| (branch.1, whole.part()));
                for (branch, value) in branches.chain(default.map(|branch| (branch, whole))) {
                    self.under(branch, value, depth)?;
                }
                Some(Value::Unknown)
            }
            Node::Record(_) | Node::Construct(..) => {
                for part in self.node(term).children() {
                    self.term(part, depth)?;
                }
                Some(Value::Unknown)
            }
            _ => Some(Value::Unknown),
        }
    }

    /// Reads a function whose variable is `value`.
    fn under(&mut self, function: NodeId, value: Value, depth: usize) -> Option<Value> {
        let (Node::Lambda(body) | Node::Fix(body)) = *self.node(function) else {
            return None;
        };
        self.scope.push(value);
        self.term(body, depth)?;
        self.scope.pop();
        Some(Value::Unknown)
    }

    /// Reads a term with its arguments, if it has any.
    fn application(&mut self, mut head: NodeId, depth: usize) -> Option<Value> {
        let mut values = Vec::new();
        while let Node::Apply(function, argument) = *self.node(head)
            && !matches!(self.node(function), Node::Lambda(_))
        {
            values.push(self.term(argument, depth)?);
            head = function;
        }
        let (callee, value) = match *self.node(head) {
            Node::Project(record, label) if self.variable(record) == Some(Value::Fixpoint) => {
                (Some(label), Value::Fixpoint)
            }
            Node::Project(record, _) => (None, self.term(record, depth)?.part()),
            _ => (
                None,
                self.variable(head).or_else(|| self.term(head, depth))?,
            ),
        };
        if value != Value::Fixpoint {
            return Some(if values.is_empty() {
                value
            } else {
                Value::Unknown
            });
        }
        match self.arguments.get(&callee) {
            Some(argument) => {
                let passed = *values.iter().nth_back(argument.position)?;
                let is_proper = self.calls.entry((self.caller, callee)).or_insert(true);
                *is_proper &= passed == Value::ProperPart;
                (passed != Value::Unknown).then_some(Value::Unknown)
            }
            // Another member is off the cycle, but the whole record could hide any call.
            None => callee.map(|_| Value::Unknown),
        }
    }

    fn variable(&self, term: NodeId) -> Option<Value> {
        match *self.node(term) {
            Node::Var(index) => self.scope.iter().nth_back(index as usize).copied(),
            _ => None,
        }
    }
}
