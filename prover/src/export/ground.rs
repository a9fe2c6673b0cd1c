//! Replacing everything provisional by its solution.

use subcert_certificate::{GeneralSequent, Judgment, NodeId, Statement};

use super::Exporter;
use crate::derivation::{ContextId, Failure, Outcome};
use crate::graph::{Graph, Has, HypothesisId, Node, Sort};
use crate::support::deeper;

impl AsMut<Graph> for Exporter<'_, '_> {
    fn as_mut(&mut self) -> &mut Graph {
        self.graph
    }
}

impl Exporter<'_, '_> {
    #[inline]
    pub(super) fn ground(&mut self, id: NodeId) -> Outcome<NodeId> {
        match self.graph.has(id, Has::PROVISIONAL) {
            true => self.ground_once(id),
            false => Ok(id),
        }
    }

    fn ground_once(&mut self, id: NodeId) -> Outcome<NodeId> {
        match self.made.grounded.get(id) {
            // A context that was filled in late can close a cycle that no occurs check saw.
            Some(known) if known == id => return Err(Failure::Unsolved),
            Some(known) => return Ok(known),
            None => self.made.grounded.set(id, id),
        }
        let ground = deeper(|| self.ground_new(id))?;
        self.made.grounded.set(id, ground);
        Ok(ground)
    }

    fn ground_new(&mut self, id: NodeId) -> Outcome<NodeId> {
        Ok(match self.graph[id] {
            Node::Unknown(unknown) => match self.draft.solutions.get(unknown) {
                Some(solution) => self.ground(solution)?,
                // Nothing constrains it, so any closed type will do.
                None => self.graph.unit(),
            },
            Node::Size(variable) => {
                let value = self.draft.sizes.value(self.graph, variable);
                self.ground(value)?
            }
            Node::OpenParameter(hypothesis, index) => {
                let sequent = self.sequent(hypothesis)?;
                let bound = self
                    .finite_bound(id)
                    .map(|bound| self.ground(bound))
                    .transpose()?;
                self.graph.add(Node::Parameter {
                    sequent,
                    index,
                    bound,
                })
            }
            Node::Scheme(hypothesis) => self.scheme(hypothesis)?,
            Node::Guarded(inner, guard) => {
                let mut ty = self.ground(inner)?;
                for &member in self.draft.contexts.guarded_by(guard) {
                    let member = self.ground(member)?;
                    ty = self.graph.add(Node::Or(ty, member));
                }
                ty
            }
            Node::Exists(sort, body, Some(name)) => {
                let body = self.ground(body)?;
                self.graph
                    .add_named(Node::Exists(sort, body, None), Some(name))
            }
            _ => {
                let mut failure = None;
                let node = Graph::map_node(self, id, |exporter, child| match failure {
                    Some(_) => child,
                    None => (exporter.ground(child)).unwrap_or_else(|cause| {
                        failure = Some(cause);
                        child
                    }),
                });
                failure.map_or(Ok(()), Err)?;
                self.graph.add_named(node, self.graph.name(id))
            }
        })
    }

    /// A parameter's bound, unless it is infinite: calls could not prove that one, and it says nothing.
    fn finite_bound(&mut self, parameter: NodeId) -> Option<NodeId> {
        let bound = self.draft.order(self.graph).bound(parameter)?;
        let bound = self.draft.sizes.solved(self.graph, bound);
        (!self.graph.is_infinite(bound)).then_some(bound)
    }

    pub(super) fn ground_all(&mut self, nodes: &[NodeId]) -> Outcome<Vec<NodeId>> {
        nodes.iter().map(|&node| self.ground(node)).collect()
    }

    pub(super) fn ground_statement(&mut self, statement: Statement) -> Outcome<Statement> {
        Ok(match statement {
            Statement::Typing { term, ty } => Statement::Typing {
                term: self.ground(term)?,
                ty: self.ground(ty)?,
            },
            Statement::Subtyping { left, right } => Statement::Subtyping {
                left: self.ground(left)?,
                right: self.ground(right)?,
            },
        })
    }

    pub(super) fn ground_judgment(&mut self, judgment: Judgment) -> Outcome<Judgment> {
        Ok(match judgment {
            Judgment::Typing { term, ty } => Judgment::Typing {
                term: self.ground(term)?,
                ty: self.ground(ty)?,
            },
            Judgment::Subtyping { term, left, right } => Judgment::Subtyping {
                term: self.ground(term)?,
                left: self.ground(left)?,
                right: self.ground(right)?,
            },
        })
    }

    /// The ground ordinals of a context that are not positive anyway.
    fn ground_members(&mut self, context: ContextId) -> Outcome<Vec<NodeId>> {
        let members = self.draft.members(self.graph, context);
        let mut members = self.ground_all(&members)?;
        members.retain(|&member| !self.graph.is_evidently_positive(member));
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    pub(super) fn context(&mut self, context: ContextId) -> Outcome<NodeId> {
        if let Some(&known) = self.made.contexts.get(&context) {
            return Ok(known);
        }
        let members = self.ground_members(context)?;
        let node = self.graph.add_context(&members);
        self.made.contexts.insert(context, node);
        Ok(node)
    }

    /// The general sequent of a hypothesis.
    pub(super) fn sequent(&mut self, id: HypothesisId) -> Outcome<NodeId> {
        if let Some(&known) = self.made.sequents.get(&id) {
            return Ok(known);
        }
        let hypothesis = &self.draft.blocks[id];
        let (parameters, ty) = (hypothesis.parameters.clone(), hypothesis.ty);
        let recursion = &self.draft.blocks[hypothesis.recursion];
        let (site, carried) = (recursion.site, recursion.carried.clone());
        let leaves: Vec<NodeId> = parameters.iter().map(|parameter| parameter.node).collect();

        let mut sequent = GeneralSequent {
            bounds: Vec::new(),
            positives: self.ground_members(site.context)?,
            carried: self.ground_all(&carried)?,
            statement: Statement::Typing {
                term: self.ground(site.node)?,
                ty: self.quantified(ty, &leaves)?,
            },
        };
        for parameter in parameters {
            let bound = self.finite_bound(parameter.node);
            sequent.bounds.push(
                bound
                    .map(|bound| self.quantified(bound, &leaves))
                    .transpose()?,
            );
            if parameter.is_positive {
                sequent
                    .positives
                    .push(self.quantified(parameter.node, &leaves)?);
            }
        }
        let node = self.graph.add_sequent(sequent);
        self.made.sequents.insert(id, node);
        Ok(node)
    }

    /// The ground node, with the variables of a sequent for its parameters.
    fn quantified(&mut self, node: NodeId, parameters: &[NodeId]) -> Outcome<NodeId> {
        let solved = self.draft.sizes.solved(self.graph, node);
        let open = self
            .graph
            .abstract_over(solved, Sort::Ordinal, parameters, Has::FINITE_SIZE);
        self.ground(open)
    }
}
