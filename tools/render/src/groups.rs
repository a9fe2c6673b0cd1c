//! The members of `and` groups. Each only takes a field of a recursive record, which has the code.

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Certificate, Node, NodeId, Rule, TextId, Theorem, TheoremId};
use subcert_notation::current::Printer;

use crate::naming::{Spelling, typed};
use crate::remarks::label;

/// How many parts of a member's code are searched for the other members.
const MAX_PARTS: usize = 1 << 16;

#[derive(Clone, Copy)]
pub(crate) struct Membership {
    pub(crate) group: TheoremId,
    /// The group as a constant, and its term.
    pub(crate) constant: NodeId,
    pub(crate) fixpoint: NodeId,
    pub(crate) label: TextId,
    /// It is no `fun`, so its field is `fun _ → …`, and each use applies that to `{}`.
    is_delayed: bool,
}

impl Membership {
    pub(crate) fn of(certificate: &Certificate, theorem: TheoremId) -> Option<Self> {
        let node = |id: NodeId| &certificate.nodes[id.index()];
        let term = |id: TheoremId| certificate.theorems[id.index()].statement.parts()[0];
        let (field, is_delayed) = match node(term(theorem)) {
            &Node::Apply(field, unit) if is_unit(node(unit)) => (node(field), true),
            field => (field, false),
        };
        if let &Node::Project(constant, label) = field
            && let &Node::Constant(group) = node(constant)
            && let &Node::Fix(body) = node(term(group))
            && let Node::Record(_) = node(body)
        {
            return Some(Self {
                group,
                constant,
                fixpoint: term(group),
                label,
                is_delayed,
            });
        }
        None
    }
}

pub(crate) fn is_unit(node: &Node) -> bool {
    matches!(node, Node::Record(fields) if fields.is_empty())
}

pub(crate) fn field(spelling: &Spelling, record: NodeId, label: TextId) -> Option<NodeId> {
    let Node::Record(fields) = spelling.node(record) else {
        return None;
    };
    let found = fields.binary_search_by_key(&label, |field| field.0).ok()?;
    Some(fields[found].1)
}

/// The body of a theorem's fixpoint, as its proof unrolls it.
pub(crate) fn unrolled(theorem: &Theorem) -> Option<NodeId> {
    let [fixpoint, _] = theorem.statement.parts();
    theorem.blocks.iter().find_map(|block| {
        let mut steps = block.steps.iter();
        let step = steps.find(|step| step.rule == Rule::Fix && typed(step) == Some(fixpoint))?;
        typed(&block.steps[step.premises[0].index()])
    })
}

/// The groups of a certificate.
#[derive(Default)]
pub(crate) struct Groups {
    /// By group, its record as its proof unrolls it.
    unrolled: FxHashMap<TheoremId, Option<NodeId>>,
    /// By group and label: the first claim of that member, and whether it is delayed.
    members: FxHashMap<(TheoremId, TextId), (usize, bool)>,
}

impl Groups {
    pub(crate) fn new(certificate: &Certificate) -> Self {
        let mut groups = Self::default();
        for (position, claim) in certificate.claims.iter().enumerate() {
            if let Some(member) = Membership::of(certificate, claim.theorem) {
                let proof = &certificate.theorems[member.group.index()];
                (groups.unrolled.entry(member.group)).or_insert_with(|| unrolled(proof));
                let key = (member.group, member.label);
                (groups.members.entry(key)).or_insert((position, member.is_delayed));
            }
        }
        groups
    }

    /// The position of the claim of a member.
    pub(crate) fn member(&self, group: TheoremId, label: TextId) -> Option<usize> {
        Some(self.members.get(&(group, label))?.0)
    }

    /// Whether each use of a member applies it to `{}`, which the source does not write.
    pub(crate) fn is_delayed(&self, group: TheoremId, label: TextId) -> bool {
        self.members.get(&(group, label)).is_some_and(|it| it.1)
    }

    /// A member's own code. `fixpoint` is the term of its group, or a copy.
    pub(crate) fn code(
        &self,
        spelling: &Spelling,
        member: Membership,
        fixpoint: NodeId,
    ) -> Option<NodeId> {
        let record = match *spelling.node(fixpoint) {
            Node::Fix(copy) if fixpoint != member.fixpoint => copy,
            _ => (*self.unrolled.get(&member.group)?)?,
        };
        let field = field(spelling, record, member.label)?;
        match *spelling.node(field) {
            Node::Lambda(body) if member.is_delayed => Some(body),
            _ => Some(field),
        }
    }

    /// Has `printer` write each member that `code` uses as its name.
    pub(crate) fn name_members(
        &self,
        certificate: &Certificate,
        spelling: &Spelling,
        member: Membership,
        code: NodeId,
        printer: &mut Printer,
    ) {
        let used = |id: NodeId, depth: u32, is_applied: bool| {
            let &Node::Project(record, name) = spelling.node(id) else {
                return None;
            };
            let is_group = record == member.fixpoint || *spelling.node(record) == Node::Var(depth);
            (is_group && self.is_delayed(member.group, name) == is_applied).then_some(name)
        };
        let mut seen = FxHashSet::from_iter([member.fixpoint]);
        let mut pending = vec![(code, u32::from(member.is_delayed))];
        while let Some((id, depth)) = pending.pop().filter(|_| seen.len() < MAX_PARTS) {
            let node = spelling.node(id);
            let name = match *node {
                Node::Apply(field, unit) if is_unit(spelling.node(unit)) => {
                    used(field, depth, true)
                }
                _ => used(id, depth, false),
            };
            if let Some(name) = name {
                printer.name(id, &label(certificate, name));
            } else if seen.insert(id) {
                let depth = depth + u32::from(matches!(node, Node::Lambda(_) | Node::Fix(_)));
                pending.extend(node.children().take(MAX_PARTS).map(|part| (part, depth)));
            }
        }
    }
}
