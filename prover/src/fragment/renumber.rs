//! Editing the indices in a certificate's data, to move it from one table to another.

use subcert_certificate::{Block, Judgment, Node, NodeId, Rule, Statement, TextId};

#[inline(always)]
pub fn edit_node(
    node: &mut Node,
    child: &mut impl FnMut(NodeId) -> NodeId,
    text: &mut impl FnMut(TextId) -> TextId,
) {
    let mut edit = |id: &mut NodeId| *id = child(*id);
    match node {
        Node::Var(_)
        | Node::Constant(_)
        | Node::Abort
        | Node::TypeVar(_)
        | Node::OrdinalVar(_)
        | Node::Infinity => {}
        Node::Print(label) => *label = text(*label),
        Node::Lambda(only)
        | Node::Fix(only)
        | Node::Forall(_, only)
        | Node::Exists(_, only)
        | Node::Successor(only) => edit(only),
        Node::Project(only, label) | Node::Construct(label, only) => {
            edit(only);
            *label = text(*label);
        }
        Node::Apply(first, second)
        | Node::Arrow(first, second)
        | Node::And(first, second)
        | Node::Or(first, second)
        | Node::Recursive {
            size: first,
            body: second,
            ..
        }
        | Node::TypeWitness {
            subject: first,
            of: second,
        }
        | Node::OrdinalWitness {
            subject: first,
            of: second,
        } => [first, second].into_iter().for_each(edit),
        Node::TermWitness {
            function,
            domain,
            codomain,
        } => [function, domain, codomain].into_iter().for_each(edit),
        Node::Record(fields)
        | Node::Product { fields, .. }
        | Node::Sum(fields)
        | Node::Case {
            branches: fields, ..
        } => {
            for (label, component) in fields {
                edit(component);
                *label = text(*label);
            }
            if let Node::Case {
                scrutinee, default, ..
            } = node
            {
                [scrutinee].into_iter().chain(default).for_each(edit);
            }
        }
        Node::Parameter { sequent, bound, .. } => [sequent].into_iter().chain(bound).for_each(edit),
        Node::Context(ordinals) => ordinals.iter_mut().for_each(edit),
        Node::Sequent(sequent) => {
            let ordinals = sequent.bounds.iter_mut().flatten();
            ordinals
                .chain(&mut sequent.positives)
                .chain(&mut sequent.carried)
                .for_each(edit);
            edit_statement(&mut sequent.statement, child);
        }
    }
}

/// Edits the texts of the nodes at these positions.
pub fn edit_labels(nodes: &mut [Node], at: &[NodeId], text: &mut impl FnMut(TextId) -> TextId) {
    for position in at {
        edit_node(&mut nodes[position.index()], &mut |child| child, text);
    }
}

pub fn edit_statement(statement: &mut Statement, node: &mut impl FnMut(NodeId) -> NodeId) {
    let (Statement::Typing {
        term: first,
        ty: second,
    }
    | Statement::Subtyping {
        left: first,
        right: second,
    }) = statement;
    (*first, *second) = (node(*first), node(*second));
}

pub fn edit_blocks(blocks: &mut [Block], node: &mut impl FnMut(NodeId) -> NodeId) {
    let mut edit = |id: &mut NodeId| *id = node(*id);
    for block in blocks {
        block
            .sequent
            .iter_mut()
            .chain(&mut block.parameters)
            .for_each(&mut edit);
        for step in &mut block.steps {
            edit(&mut step.context);
            match &mut step.judgment {
                Judgment::Typing { term, ty } => [term, ty].into_iter().for_each(&mut edit),
                Judgment::Subtyping { term, left, right } => {
                    [term, left, right].into_iter().for_each(&mut edit)
                }
            }
            nodes_of_rule(&mut step.rule).iter_mut().for_each(&mut edit);
        }
    }
}

/// The witness, instance, stage or arguments that a rule names.
pub fn nodes_of_rule(rule: &mut Rule) -> &mut [NodeId] {
    match rule {
        Rule::ArrowIntro { witness: node }
        | Rule::ForallRight { witness: node }
        | Rule::ExistsLeft { witness: node }
        | Rule::ForallLeft { instance: node }
        | Rule::ExistsRight { instance: node }
        | Rule::MuLeft { stage: node }
        | Rule::MuRight { stage: node }
        | Rule::NuLeft { stage: node }
        | Rule::NuRight { stage: node } => std::slice::from_mut(node),
        Rule::Call(call) => &mut call.arguments,
        _ => &mut [],
    }
}
