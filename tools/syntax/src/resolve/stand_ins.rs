//! In a draft, a faulty `val` leaves a claim with its name and its signature, against which its
//! uses are checked. Nothing that rests on such a stand-in counts as proved.
//!
//! A faulty `val` or `eval` of the text itself also leaves a sketch of its term.

use super::table::Binders;
use super::types::Role;
use super::{Failure, Global, Resolved, Resolver};
use crate::draft::{Draft, Namespace, SKETCH};
use crate::tree::{Command, Declaration, Name, RawClaim, RawTypeId};
use crate::{Claim, ClaimId, ClaimKind, Diagnostic, Expectation, Span, Term, TermId, TypeId};

/// What the resolution of a draft keeps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recovery {
    /// A file was not read, and may define any name.
    pub misses_file: bool,
    /// The places of the names that mean a type definition.
    pub type_names: Vec<Span>,
    /// The commands that were not added.
    pub abandoned: Vec<Span>,
}

impl Resolver<'_> {
    /// The failure for a name that is not in scope.
    pub(super) fn unless_missed(&self, error: impl FnOnce() -> Diagnostic) -> Failure {
        match self.environment.recovery {
            _ if self.is_sketching => Failure::Inherited,
            Some(Recovery {
                misses_file: true, ..
            }) => Failure::Inherited,
            _ => error().into(),
        }
    }

    /// In a sketch, a name that means nothing is `abort`, which fits anywhere.
    pub(super) fn or_blank(&self, term: Resolved<Term>) -> Resolved<Term> {
        match term {
            Err(Failure::Inherited | Failure::Error(_)) if self.is_sketching => Ok(Term::Abort),
            term => term,
        }
    }

    pub(super) fn stand_in_for(&mut self, command: &Command) {
        if let Some(recovery) = &mut self.environment.recovery {
            recovery.abandoned.push(self.site.span);
            recovery.misses_file |= matches!(
                command,
                Command::Broken {
                    reads_file: true,
                    ..
                }
            );
        }
        if let Command::Claim(_, claim)
        | Command::Broken {
            repaired: Some(claim),
            ..
        } = *command
            && self.site.span.file == Draft::ROOT
        {
            self.is_sketching = true;
            // The command's fault is reported already.
            let _ = self.sketch(claim);
            self.is_sketching = false;
        }
        if matches!(command, Command::Claim(flag, _) if *flag != Expectation::Holds) {
            return;
        }
        for declaration in self.tree.declarations(command) {
            let name = declaration.name;
            if declaration.namespace == Namespace::Type {
                self.environment.types.push(Some(name.name), Global::Broken);
            } else if self.stand_in(declaration).is_err() {
                self.bind_value(name, Global::Broken);
            }
        }
    }

    fn stand_in(&mut self, Declaration { name, ty, .. }: Declaration) -> Resolved<()> {
        let ty = self.signature(ty);
        let term = self.add_term(Term::Abort, name.span);
        let claim = self.add_stand_in(name, ty, term)?;
        self.bind_value(name, Global::Defined(claim));
        Ok(())
    }

    fn sketch(&mut self, claim: RawClaim) -> Resolved<()> {
        let (ty, term) = match claim {
            RawClaim::Val { ty, term, .. } => (ty, term),
            RawClaim::Group { ty, record, .. } => (Some(ty), record),
            RawClaim::Eval(term) => (None, term),
            RawClaim::Check(..) => return Ok(()),
        };
        let ty = self.signature(ty);
        let term = self.term(term)?;
        let name = Name {
            name: self.program.symbols.intern(SKETCH),
            span: self.site.span,
        };
        self.add_stand_in(name, ty, term).map(drop)
    }

    /// Starts a claim afresh, and gives its type unless that is faulty.
    fn signature(&mut self, ty: Option<RawTypeId>) -> Option<TypeId> {
        self.leave_binders();
        self.holes = 0;
        let ty = self.whole_type(ty?, Role::Statement).ok();
        self.leave_binders();
        ty
    }

    /// A failure leaves in scope what was around its place.
    fn leave_binders(&mut self) {
        self.environment.variables.truncate(0);
        self.environment.type_variables.truncate(0);
        (self.binders, self.parameters) = (Binders::default(), Binders::default());
        (self.out_of_reach, self.term_binders, self.depth) = (None, 0, 0);
    }

    fn add_stand_in(&mut self, name: Name, ty: Option<TypeId>, term: TermId) -> Resolved<ClaimId> {
        self.program.stand_ins.insert(term);
        let kind = ClaimKind::Val {
            name: name.name,
            ty,
            term,
        };
        let original = self.original(kind)?;
        Ok(self.push_claim(Claim {
            kind,
            expectation: Expectation::Holds,
            span: name.span,
            original,
            tex_name: None,
            included: self.site.included,
        }))
    }
}
