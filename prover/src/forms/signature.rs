//! A function's type as a list of arguments and a result, and its refinement by their forms.

use subcert_certificate::{Binder, NodeId, TextId};

use super::Form;
use crate::graph::{Graph, Has, Node, Side, Sort};
use crate::support::deeper;

/// Later arguments count as part of the result.
const MOST_ARGUMENTS: usize = 32;

/// The forms of all the arguments of a function, and that of its result for those.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Specialisation {
    pub arguments: Vec<Form>,
    pub result: Form,
}

impl Specialisation {
    /// Whether it assumes and promises nothing.
    pub fn is_general(&self) -> bool {
        self.arguments
            .iter()
            .chain([&self.result])
            .all(|form| *form == Form::Any)
    }
}

/// A type without its sizes, opened down to its result.
#[derive(Clone)]
pub struct Signature {
    pub domains: Vec<NodeId>,
    pub result: NodeId,
    /// Each `∀X` on the way: the stand-in for `X`, and how many arguments come before.
    quantifiers: Vec<(NodeId, usize)>,
}

impl Signature {
    pub fn new(graph: &mut Graph, ty: NodeId) -> Self {
        let result = graph.without_sizes(ty);
        let mut signature = Self {
            domains: Vec::new(),
            result,
            quantifiers: Vec::new(),
        };
        while signature.domains.len().max(signature.quantifiers.len()) < MOST_ARGUMENTS {
            let of = signature.result;
            signature.result = match graph[of] {
                Node::Arrow(domain, codomain) => {
                    signature.domains.push(domain);
                    codomain
                }
                Node::Forall(Binder::Ordinal, body) => body,
                Node::Forall(Binder::Type, _) if !graph.is_extreme(Side::Left, of) => {
                    let subject = graph.add(Node::Abort);
                    let stand_in = graph.add(Node::TypeWitness { subject, of });
                    signature
                        .quantifiers
                        .push((stand_in, signature.domains.len()));
                    graph.instantiate(of, stand_in)
                }
                _ => break,
            };
        }
        signature
    }

    /// The type, with no size, of the function for arguments of these forms.
    pub fn refined(&self, graph: &mut Graph, forms: &Specialisation) -> NodeId {
        let mut ty = forms.result.refine(graph, self.result);
        for position in (0..=self.domains.len()).rev() {
            if let Some(&domain) = self.domains.get(position) {
                let domain = forms.arguments[position].refine(graph, domain);
                ty = graph.arrow(domain, ty);
            }
            for &(stand_in, _) in self
                .quantifiers
                .iter()
                .rev()
                .filter(|one| one.1 == position)
            {
                let body = graph.abstract_over(ty, Sort::Type, &[stand_in], Has::WITNESS);
                let name = graph.name(graph.children(stand_in)[1]);
                ty = graph.add_named(Node::Forall(Binder::Type, body), name);
            }
        }
        ty
    }

    /// Whether a size could say more: the result is finite data, or an argument is infinite.
    pub fn has_output_size(&self, graph: &mut Graph, forms: &Specialisation) -> bool {
        let result = forms.result.refine(graph, self.result);
        shows_output_size(graph, result, Side::Right) || self.reads_codata(graph)
    }

    pub fn gives_codata(&self, graph: &Graph) -> bool {
        shows_output_size(graph, self.result, Side::Left)
    }

    pub fn reads_codata(&self, graph: &Graph) -> bool {
        self.domains
            .iter()
            .any(|&domain| shows_output_size(graph, domain, Side::Left))
    }
}

/// Whether the type, standing on `side`, has a fixpoint whose size is the function's to choose.
fn shows_output_size(graph: &Graph, ty: NodeId, side: Side) -> bool {
    const HEAVIEST_SEARCHED: u32 = 1 << 12;
    match graph[ty] {
        Node::Recursive { fixpoint, .. } => !side.is_inductive(fixpoint),
        _ if !graph.has(ty, Has::FIXPOINT) || graph.traits(ty).weight > HEAVIEST_SEARCHED => false,
        Node::Arrow(_, codomain) => deeper(|| shows_output_size(graph, codomain, side)),
        _ => graph
            .children(ty)
            .iter()
            .any(|&part| deeper(|| shows_output_size(graph, part, side))),
    }
}

/// The type of one field of a record, under the record's own quantifiers.
pub fn member_type(graph: &mut Graph, record: NodeId, label: TextId) -> Option<NodeId> {
    match graph[record] {
        Node::Product { fields, .. } => graph.field(fields, label),
        Node::Forall(_, body) => {
            let member = deeper(|| member_type(graph, body, label))?;
            Some(graph.rebuild(record, &[member]))
        }
        _ => None,
    }
}
