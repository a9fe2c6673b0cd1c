//! The proof that a member of a group has the type of its field.
//!
//! A search would copy the type of the whole group for each member. This is written where that type
//! already stands.

use subcert_certificate::current::{
    Block, Judgment, Node, Rule, Statement, Step, StepId, TextId, Theorem, TheoremId,
};

use super::nodes::Nodes;

/// Proves `group.label : A`, where the theorem of `group` states a product with that field.
pub fn projection(nodes: &mut Nodes, (id, group): (TheoremId, &Theorem), label: TextId) -> Theorem {
    let [_, whole] = group.statement.parts();
    let Node::Product { fields, .. } = &nodes.all[whole.index()] else {
        unreachable!("only a group whose type is a product is projected")
    };
    let field = fields[fields.partition_point(|field| field.0 < label)];
    let mut add = |node| nodes.add(node).0;
    let record = add(Node::Constant(id));
    let (term, ty) = (add(Node::Project(record, label)), field.1);
    let one_field = add(Node::Product {
        fields: vec![field],
        extensible: true,
    });
    let context = add(Node::Context(Vec::new()));
    let step = |judgment, rule, premises: &[u32]| Step {
        context,
        judgment,
        rule,
        premises: premises.iter().copied().map(StepId).collect(),
    };
    let steps = vec![
        step(
            Judgment::Typing {
                term: record,
                ty: whole,
            },
            Rule::Definition,
            &[],
        ),
        step(
            Judgment::Subtyping {
                term,
                left: ty,
                right: ty,
            },
            Rule::Reflexivity,
            &[],
        ),
        step(
            Judgment::Subtyping {
                term: record,
                left: whole,
                right: one_field,
            },
            Rule::Product,
            &[1],
        ),
        step(
            Judgment::Typing {
                term: record,
                ty: one_field,
            },
            Rule::Subsume,
            &[0, 2],
        ),
        step(Judgment::Typing { term, ty }, Rule::ProductElim, &[3]),
    ];
    Theorem {
        statement: Statement::Typing { term, ty },
        blocks: vec![Block {
            sequent: None,
            parameters: Vec::new(),
            steps,
        }],
    }
}
