//! Recursion along a member of a group that only names a container, as `Block = List(Stmt)` does.
//!
//! The size of a `Block` counts the blocks that nest in it, and its tail is a plain list. So a function
//! on blocks has a second block of its own, for lists, in which the length has a size too.

use subcert_certificate::{Binder, NodeId};
use subcert_language::{Term, TermId};

use crate::derivation::Site;
use crate::graph::Node;
use crate::rules::Rules;
use crate::support::deeper;

impl Rules<'_> {
    /// The type of a function, with each alias unfolded for which a call passes the container itself.
    /// None if there is no such alias.
    pub(in crate::rules) fn past_aliases(
        &mut self,
        ty: NodeId,
        arguments: &[Site],
    ) -> Option<NodeId> {
        // Looking is cheap, and opening a quantifier is not.
        self.unfold_arguments(ty, arguments, false)?;
        self.unfold_arguments(ty, arguments, true)
    }

    fn unfold_arguments(&mut self, ty: NodeId, arguments: &[Site], builds: bool) -> Option<NodeId> {
        let (argument, later) = arguments.split_first()?;
        let mut parts = self.graph.children(ty);
        deeper(|| match self.graph[ty] {
            Node::Forall(Binder::Type, _) if builds && self.graph.traits(ty).is_closed() => {
                let body = self.graph.open_generic(ty);
                let body = self.unfold_arguments(body, arguments, builds)?;
                Some(self.graph.close_generic(ty, body))
            }
            Node::Forall(..) | Node::Guarded(..) => {
                parts[0] = self.unfold_arguments(parts[0], arguments, builds)?;
                Some(self.graph.rebuild(ty, &parts))
            }
            Node::Arrow(domain, codomain) => {
                let first = self.unfold_argument(domain, argument.source);
                let rest = self.unfold_arguments(codomain, later, builds);
                first.or(rest)?;
                Some((self.graph).arrow(first.unwrap_or(domain), rest.unwrap_or(codomain)))
            }
            _ => None,
        })
    }

    /// An alias that is still open is left as it is.
    fn unfold_argument(&mut self, ty: NodeId, argument: TermId) -> Option<NodeId> {
        match (self.graph[ty], self.environment.program.term(argument)) {
            (Node::And(inner, guard), _) => {
                let inner = self.unfold_argument(inner, argument)?;
                Some(self.graph.add(Node::And(inner, guard)))
            }
            (Node::Product { fields, extensible }, Term::Record(components)) => {
                let (mut fields, mut has_alias) = (self.graph.copy_fields(fields), false);
                for &(name, component) in components {
                    let label = self.label(name);
                    let position = fields.binary_search_by_key(&label, |field| field.0).ok()?;
                    let field = &mut fields[position].1;
                    if let Some(unfolded) = deeper(|| self.unfold_argument(*field, component)) {
                        (*field, has_alias) = (unfolded, true);
                    }
                }
                has_alias.then(|| self.graph.product(&fields, extensible))
            }
            _ if self.graph.is_alias(ty) => {
                let given = self.evident_type(argument)?;
                if !matches!(self.graph[given], Node::Recursive { .. })
                    || self.graph.is_alias(given)
                {
                    return None;
                }
                let mut ty = ty;
                while self.graph.is_alias(ty) && self.graph.traits(ty).is_closed() {
                    ty = self.graph.instantiate(ty, ty);
                }
                Some(ty)
            }
            _ => None,
        }
    }
}
