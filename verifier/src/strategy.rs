//! Which theorems are only promised for call by value: those that rest on format 2.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Certificate, Judgment, Node, NodeId, Rule, Statement, Step};

/// By theorem: whether its proof has a node or a rule of format 2, or uses a constant or a lemma of
/// such a theorem. The kernel has accepted the certificate.
pub(crate) fn by_value_only(certificate: &Certificate) -> Vec<bool> {
    if certificate.format_version() == 1 {
        return vec![false; certificate.theorems.len()];
    }
    let mut marks = Marks {
        certificate,
        by_node: vec![None; certificate.nodes.len()],
        by_theorem: Vec::new(),
        by_statement: FxHashMap::default(),
    };
    for theorem in &certificate.theorems {
        let mut found = false;
        for block in &theorem.blocks {
            found |= block.steps.iter().any(|step| marks.step(step));
            // The copy is edited only to visit its nodes. Those of the statement are among them.
            block.clone().edit(|id| {
                found |= marks.node(id);
                id
            });
        }
        marks.by_theorem.push(found);
        *marks.by_statement.entry(theorem.statement).or_insert(true) &= found;
    }
    marks.by_theorem
}

/// What rests on format 2, among the theorems so far and the nodes that they mention.
struct Marks<'c> {
    certificate: &'c Certificate,
    by_node: Vec<Option<bool>>,
    by_theorem: Vec<bool>,
    /// Whether every proof of it does.
    by_statement: FxHashMap<Statement, bool>,
}

impl Marks<'_> {
    /// Whether the rule is of format 2, or cites a theorem that rests on it.
    fn step(&self, step: &Step) -> bool {
        if let (Rule::Definition, Judgment::Typing { term, ty }) = (&step.rule, step.judgment) {
            let cited = self
                .term_of(term)
                .map(|term| Statement::Typing { term, ty });
            return cited.and_then(|it| self.by_statement.get(&it)) != Some(&false);
        }
        step.rule.format_version() > 1
    }

    fn term_of(&self, constant: NodeId) -> Option<NodeId> {
        match self.certificate.nodes[constant.index()] {
            Node::Constant(id) => Some(self.certificate.theorems[id.index()].statement.parts()[0]),
            _ => None,
        }
    }

    /// Whether a node of format 2, or a constant that rests on it, lies at or below `root`.
    fn node(&mut self, root: NodeId) -> bool {
        let mut stack = vec![(root, false)];
        while let Some((id, children_done)) = stack.pop() {
            let node = &self.certificate.nodes[id.index()];
            if children_done {
                let below = node
                    .children()
                    .any(|it| self.by_node[it.index()] != Some(false));
                let through = node.theorem().is_some_and(|it| self.by_theorem[it.index()]);
                self.by_node[id.index()] = Some(node.format_version() > 1 || below || through);
            } else if self.by_node[id.index()].is_none() {
                stack.push((id, true));
                stack.extend(node.children().map(|child| (child, false)));
            }
        }
        self.by_node[root.index()] != Some(false)
    }
}
