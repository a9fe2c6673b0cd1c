//! A theorem that only assumes the type of a definition, so that the kernel can check a proof
//! that uses it without checking the definition again.

use std::sync::Arc;

use subcert_certificate::{
    Block, Judgment, Node, NodeId, Rule, Statement, Step, StepId, TextId, Theorem,
};

use super::renumber::edit_node;
use super::{Entry, Fragment, Proof, Table, TypeFacts};

impl Proof {
    /// Proves `abort.label : A`, where `A` is the type of this theorem. The label keeps it apart
    /// from other assumptions: the kernel lets the theorems about one term stand for each other.
    pub fn assumed(&self, label: TextId) -> Self {
        let own = &self.fragment.table.entries[..=self.ty().index()];
        let mut is_needed = vec![false; own.len()];
        is_needed[self.ty().index()] = true;
        for (position, entry) in own.iter().enumerate().rev() {
            if let (Entry::Own(node), true) = (entry, is_needed[position]) {
                node.children()
                    .for_each(|child| is_needed[child.index()] = true);
            }
        }
        let (mut table, mut links) = (Table::default(), self.fragment.links.clone());
        let claims = std::mem::take(&mut links.claims);
        links.names.clear();
        let mut places = vec![NodeId(0); own.len()];
        for position in (0..own.len()).filter(|&position| is_needed[position]) {
            let mut entry = own[position].clone();
            match &mut entry {
                Entry::Own(Node::Constant(link)) => {
                    links.claims.push(claims[link.index()]);
                    link.0 = links.claims.len() as u32 - 1;
                }
                Entry::Own(node) => {
                    edit_node(node, &mut |child| places[child.index()], &mut |text| text)
                }
                Entry::Shared(_) => {}
            }
            places[position] = table.push(entry);
        }
        links.texts.push(label);
        let label = TextId(links.texts.len() as u32 - 1);
        let mut add = |node| table.push(Entry::Own(node));
        let (abort, ty) = (add(Node::Abort), places[self.ty().index()]);
        let term = add(Node::Project(abort, label));
        let record = add(Node::Product {
            fields: vec![(label, ty)],
            extensible: true,
        });
        let context = add(Node::Context(Vec::new()));
        let step = |term, ty, rule, premises| Step {
            context,
            judgment: Judgment::Typing { term, ty },
            rule,
            premises,
        };
        let steps = vec![
            step(abort, record, Rule::Abort, Vec::new()),
            step(term, ty, Rule::ProductElim, vec![StepId(0)]),
        ];
        Self {
            fragment: Fragment {
                table: Arc::new(table),
                links,
            },
            theorem: Arc::new(Theorem {
                statement: Statement::Typing { term, ty },
                blocks: vec![Block {
                    sequent: None,
                    parameters: Vec::new(),
                    steps,
                }],
            }),
            statement_nodes: term.index() + 1,
            ty: TypeFacts::default(),
            lemmas: Vec::new(),
            is_checked: false,
            is_self_contained: false,
        }
    }
}
