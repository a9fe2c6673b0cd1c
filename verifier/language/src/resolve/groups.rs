//! The names of an `and` group, and the claims that a top-level one makes.

use super::terms::Local;
use super::{Resolved, Resolver};
use crate::tree::{Name, RawMember, RawTermId, RawTypeId};
use crate::{Binding, ClaimKind, Expectation, Span, Symbol, Term, TermId};

/// How many members the name of a group's record lists.
const NAMED_MEMBERS: usize = 3;

impl Resolver<'_> {
    /// `fix r → {f = t; g = u}`, where `f` is `r.f` and `g` is `r.g`.
    pub(super) fn group(
        &mut self,
        binding: Binding,
        limit: Option<u32>,
        members: &[RawMember],
        span: Span,
    ) -> Resolved<TermId> {
        let (outside, level) = (self.environment.variables.len(), self.term_binders);
        for member in members {
            let local = Local::Member(level, member.is_delayed);
            (self.environment.variables).push(Some(member.name.name), local);
        }
        self.term_binders += 1;
        let field = |member: &RawMember| Ok((member.name.name, self.term(member.field)?));
        let record = Term::Record(members.iter().map(field).collect::<Resolved<_>>()?);
        self.term_binders -= 1;
        self.environment.variables.truncate(outside);

        let body = self.add_term(record, span);
        let fixpoint = Term::Fix {
            binding,
            limit,
            body,
        };
        let fixpoint = self.add_term(fixpoint, span);
        let names = members.iter().map(|member| member.name);
        self.program.groups.insert(fixpoint, names.collect());
        Ok(fixpoint)
    }

    /// `record.name`, or `record.name {}`.
    pub(super) fn member(&mut self, record: Term, name: Name, is_delayed: bool) -> Term {
        let field = Term::Project(self.add_term(record, name.span), name.name);
        if !is_delayed {
            return field;
        }
        let [field, unit] =
            [field, Term::Record(Box::default())].map(|it| self.add_term(it, name.span));
        Term::Apply(field, unit)
    }

    /// Claims the record, then each member. A flagged group defines nothing, so it has no members.
    pub(super) fn group_claims(
        &mut self,
        mut tex_name: Option<Symbol>,
        ty: RawTypeId,
        record: RawTermId,
    ) -> Resolved<()> {
        let members = self.tree.members(record);
        let name = self.group_name(members)?;
        let (ty, term) = (self.signature(Some(ty))?, self.term(record)?);
        // No member is in scope in the type of another.
        let mut types = Vec::new();
        for member in members {
            self.holes = 0;
            types.push(self.signature(member.ty)?);
        }
        let place = members[0].name.span;
        let group = self.add_claim(ClaimKind::Val { name, ty, term }, None, place, None)?;
        if self.flag != Expectation::Holds {
            return Ok(());
        }
        for (member, ty) in members.iter().zip(types) {
            let Name { name, span } = member.name;
            let term = self.member(Term::Constant(group), member.name, member.is_delayed);
            let term = self.add_term(term, span);
            let kind = ClaimKind::Val { name, ty, term };
            self.add_claim(kind, None, span, tex_name.take())?;
        }
        Ok(())
    }

    /// `f and g`. With no member to list, `f,g` is listed as a claim.
    fn group_name(&mut self, members: &[RawMember]) -> Resolved<Symbol> {
        let named = members.iter().take(NAMED_MEMBERS);
        let mut words = Vec::from_iter(named.map(|member| self.program.text(member.name.name)));
        words.extend((members.len() > NAMED_MEMBERS).then_some("others"));
        let has_members = self.flag == Expectation::Holds;
        self.compound_name(&words.join(if has_members { " and " } else { "," }))
    }
}
