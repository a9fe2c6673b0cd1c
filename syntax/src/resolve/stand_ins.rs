//! In a draft, a faulty `val` leaves a claim with its name and its signature, against which its
//! uses are checked. Nothing that rests on such a stand-in counts as proved.

use super::table::Binders;
use super::types::Role;
use super::{Failure, Global, Resolved, Resolver};
use crate::draft::Namespace;
use crate::tree::{Command, Declaration};
use crate::{Claim, ClaimKind, Diagnostic, Expectation, Span, Term};

/// What the resolution of a draft keeps.
#[derive(Debug, Default)]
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
            Some(Recovery {
                misses_file: true, ..
            }) => Failure::Inherited,
            _ => error().into(),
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
        self.environment.variables.truncate(0);
        self.environment.type_variables.truncate(0);
        (self.binders, self.parameters) = (Binders::default(), Binders::default());
        (self.out_of_reach, self.term_binders, self.depth, self.holes) = (None, 0, 0, 0);
        let ty = ty.and_then(|ty| self.whole_type(ty, Role::Statement).ok());
        let term = self.add_term(Term::Abort, name.span);
        self.program.stand_ins.insert(term);
        let kind = ClaimKind::Val {
            name: name.name,
            ty,
            term,
        };
        let original = self.original(kind)?;
        let claim = self.push_claim(Claim {
            kind,
            expectation: Expectation::Holds,
            span: name.span,
            original,
            tex_name: None,
            included: self.site.included,
        });
        self.bind_value(name, Global::Defined(claim));
        Ok(())
    }
}
