//! A numeral is a number. Its own type, which spells out every `S`, would only reach messages and
//! inferred types, and make them unreadable.

use subcert_certificate::{Fixpoint, NodeId};

use super::Typed;
use crate::derivation::{Outcome, Site};
use crate::graph::Node;
use crate::rules::Rules;
use crate::sizes::{Selection, loosen};

impl Rules<'_> {
    /// Gives a numeral the type `μN.[S of N | Z]`, unless its constructors are being followed.
    pub(super) fn numeral(&mut self, site: Site) -> Outcome<Option<Typed>> {
        let text = self.environment.program.sources().snippet(self.span(site));
        let is_numeral = matches!(self.graph[site.node], Node::Construct(..))
            && !text.is_empty()
            && text.bytes().all(|byte| byte.is_ascii_digit());
        let Some(ty) = (is_numeral && self.depth() == 0)
            .then(|| self.numbers())
            .flatten()
        else {
            return Ok(None);
        };
        let ty = loosen(
            self.graph,
            &mut self.draft,
            ty,
            Selection::All,
            site.context,
        );
        Ok(Some(Typed {
            ty,
            step: self.data(site, ty)?,
        }))
    }

    fn numbers(&mut self) -> Option<NodeId> {
        let labels = self.environment.labels;
        let (successor, zero) = (labels.find("S")?, labels.find("Z")?);
        let constructors = [
            (successor, self.graph.add(Node::TypeVar(0))),
            (zero, self.graph.unit()),
        ];
        let (body, size) = (self.graph.sum(&constructors), self.graph.infinity());
        Some(self.graph.add_named(
            Node::Recursive {
                fixpoint: Fixpoint::Mu,
                size,
                body,
            },
            labels.find("N"),
        ))
    }
}
