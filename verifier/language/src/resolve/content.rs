//! When two terms, or two claims, say the same thing.

use super::{Resolved, Resolver};
use crate::{ClaimId, ClaimKind, Symbol, Term, TermId, TypeId};

/// A term or a claim as a sequence of numbers, without its places and its variables' names. Each
/// node starts with a tag and gives its own length, so equal sequences mean equal contents.
pub(super) type Content = Vec<u32>;

const ABSENT: u32 = u32::MAX;

impl Resolver<'_> {
    /// The first claim that says the same as the one about to be added. The imported definitions
    /// that it uses are added first.
    pub(super) fn original(&mut self, kind: ClaimKind) -> Resolved<ClaimId> {
        self.link_claim(kind)?;
        self.first_equal_claim(kind)
    }

    pub(super) fn first_equal_claim(&mut self, kind: ClaimKind) -> Resolved<ClaimId> {
        let content = match kind {
            ClaimKind::Val { name, ty, term } => {
                self.content(vec![0, name.0, self.type_content(ty)], term)?
            }
            ClaimKind::Check { left, right } => {
                let [left, right] = [left, right].map(|ty| self.type_content(Some(ty)));
                vec![1, left, right]
            }
            ClaimKind::Eval { term } => self.content(vec![2], term)?,
        };
        let next = self.next_claim();
        Ok(*self.environment.originals.entry(content).or_insert(next))
    }

    pub(super) fn first_equal_term(&mut self, term: TermId) -> Resolved<TermId> {
        let content = self.content(Vec::new(), term)?;
        Ok(*self.environment.subjects.entry(content).or_insert(term))
    }

    fn type_content(&self, ty: Option<TypeId>) -> u32 {
        ty.map_or(ABSENT, |ty| self.facts(ty).canonical.0)
    }

    fn content(&mut self, mut content: Content, term: TermId) -> Resolved<Content> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.describe(term, &mut content, &mut pending);
        }
        // A claim's own term has been paid for, but substitution can ask for a subject many times.
        self.spend(content.len() / 16)?;
        Ok(content)
    }

    fn describe(&self, term: TermId, content: &mut Content, pending: &mut Vec<TermId>) {
        let labels = |items: &[(Symbol, TermId)], content: &mut Content, pending: &mut Vec<_>| {
            content.push(items.len() as u32);
            content.extend(items.iter().map(|(label, _)| label.0));
            pending.extend(items.iter().map(|&(_, item)| item));
        };
        let (tag, detail, children) = match *self.program.term(term) {
            Term::Var(index) => (0, index, [None, None]),
            Term::Lambda {
                annotation, body, ..
            } => (1, self.type_content(annotation), [Some(body), None]),
            Term::Apply(function, argument) => (2, 0, [Some(function), Some(argument)]),
            Term::Record(_) => (3, 0, [None, None]),
            Term::Project(record, label) => (4, label.0, [Some(record), None]),
            Term::Construct(name, payload) => (5, name.0, [Some(payload), None]),
            Term::Case {
                scrutinee, default, ..
            } => (6, default.is_some().into(), [Some(scrutinee), default]),
            Term::Fix { limit, body, .. } => (7, limit.unwrap_or(ABSENT), [Some(body), None]),
            Term::Constant(claim) => (8, self.program.claim(claim).original.0, [None, None]),
            Term::Print(text) => (9, text.0, [None, None]),
            Term::Numeral(ref it) => (13, it.digits.len() as u32, [None, None]),
            Term::Abort => (10, 0, [None, None]),
            Term::Ascribe(term, ty) => (11, self.type_content(Some(ty)), [Some(term), None]),
            Term::SuchThat(ref it) => {
                (12, it.subject.is_some().into(), [Some(it.body), it.subject])
            }
        };
        content.extend([tag, detail]);
        pending.extend(children.into_iter().flatten());
        match self.program.term(term) {
            Term::Record(items)
            | Term::Case {
                branches: items, ..
            } => {
                labels(items, content, pending);
            }
            Term::Numeral(it) => content.extend(&it.digits),
            Term::SuchThat(it) => {
                content.extend([self.type_content(Some(it.pattern)), it.ranks.len() as u32]);
                pending.extend(&it.ranks);
                for locals in [&it.ordinals, &it.types] {
                    content.push(locals.len() as u32);
                    content.extend(locals.iter().map(|local| local.0));
                }
            }
            _ => {}
        }
    }
}
