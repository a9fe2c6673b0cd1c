//! The names of an `and` group, and the claims that a top-level one makes.

use super::terms::Local;
use super::types::Role;
use super::{Resolved, Resolver};
use crate::tree::{Name, RawClaim, RawMember, RawTermId, RawTypeId};
use crate::{Binding, ClaimId, ClaimKind, Expectation, Span, Symbol, Term, TermId};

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
        for &RawMember {
            name, is_delayed, ..
        } in members
        {
            let member = Local::Member { level, is_delayed };
            self.environment.variables.push(Some(name.name), member);
        }
        self.term_binders += 1;
        let fields = members
            .iter()
            .map(|member| Ok((member.name.name, self.term(member.field)?)));
        let record = Term::Record(fields.collect::<Resolved<_>>()?);
        self.term_binders -= 1;
        self.environment.variables.truncate(outside);

        let body = self.add_term(record, span);
        let fixpoint = self.add_term(
            Term::Fix {
                binding,
                limit,
                body,
            },
            span,
        );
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
        let field = self.add_term(field, name.span);
        Term::Apply(
            field,
            self.add_term(Term::Record(Box::default()), name.span),
        )
    }

    /// Claims the record, then each member. A flagged group defines nothing, so it has no members.
    pub(super) fn group_claims(
        &mut self,
        expectation: Expectation,
        mut tex_name: Option<Symbol>,
        ty: RawTypeId,
        record: RawTermId,
    ) -> Resolved<()> {
        let members = self.tree.members(record);
        let name = self.group_name(members, expectation)?;
        let kind = ClaimKind::Val {
            name: name.name,
            ty: Some(self.whole_type(ty, Role::Statement)?),
            term: self.term(record)?,
        };
        // No member is in scope in the type of another.
        let mut types = Vec::new();
        for member in members {
            self.holes = 0;
            types.push(
                member
                    .ty
                    .map(|ty| self.whole_type(ty, Role::Statement))
                    .transpose()?,
            );
        }
        let group = self.add_value(name, None, expectation, kind, record)?;
        if expectation != Expectation::Holds {
            return Ok(());
        }
        for (
            &RawMember {
                name,
                field,
                is_delayed,
                ..
            },
            ty,
        ) in members.iter().zip(types)
        {
            let term = self.member(Term::Constant(group), name, is_delayed);
            let term = self.add_term(term, name.span);
            let kind = ClaimKind::Val {
                name: name.name,
                ty,
                term,
            };
            self.add_value(name, tex_name.take(), expectation, kind, field)?;
        }
        Ok(())
    }

    /// `f and g`, at the place of `f`. With no member to list, `f,g` is listed as a claim.
    fn group_name(&mut self, members: &[RawMember], expectation: Expectation) -> Resolved<Name> {
        let named = members.iter().take(NAMED_MEMBERS);
        let mut words: Vec<&str> = named
            .map(|member| self.program.text(member.name.name))
            .collect();
        if members.len() > NAMED_MEMBERS {
            words.push("others");
        }
        let text = words.join(if expectation == Expectation::Holds {
            " and "
        } else {
            ","
        });
        Ok(Name {
            name: self.compound_name(&text)?,
            span: members[0].name.span,
        })
    }

    fn add_value(
        &mut self,
        name: Name,
        tex_name: Option<Symbol>,
        expectation: Expectation,
        kind: ClaimKind,
        term: RawTermId,
    ) -> Resolved<ClaimId> {
        let raw = RawClaim::Val {
            name,
            tex_name,
            ty: None,
            term,
        };
        let original = self.original(kind)?;
        Ok(self.add_claim(&raw, expectation, kind, original, name.span))
    }
}
