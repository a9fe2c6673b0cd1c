//! A text that is being edited: as much of its program as can be read, and what an editor needs
//! to know of its names.

use crate::{Binding, ClaimId, ClaimKind, Diagnostic, Expectation, FileId, Program, Span, Symbol};

/// What [`Loader::load_draft`](crate::Loader::load_draft) gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Draft {
    /// A faulty command is left out, or leaves a [stand-in](Program::is_stand_in).
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub outline: Outline,
}

impl Draft {
    /// The text itself.
    pub const ROOT: FileId = FileId(0);
}

/// What a [sketch](Program::is_sketch) has for a name that is yet to be typed.
pub const GAP: &str = "?";

/// That of every sketch. With its space, it is the name of no definition.
pub(crate) const SKETCH: &str = "faulty command";

/// What a top-level name may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace {
    Value,
    Type,
}

/// A top-level definition, sound or not.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Definition {
    pub name: Binding,
    pub namespace: Namespace,
    pub command: Span,
    /// The type that is written for a value.
    pub signature: Option<Span>,
}

/// A definition that the text can name. An imported one hides no other.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Visible {
    pub definition: Definition,
    /// The `M` of `import … as M`.
    pub alias: Option<Symbol>,
    pub is_imported: bool,
    /// The end of the command of the text that brings it into scope.
    pub from: u32,
}

/// A variable of a nested pattern. In the translation, it may be another name for any variable.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RowVariable {
    pub name: Binding,
    pub pattern: Span,
    pub body: Span,
}

/// Each list is in the order of reading.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// The commands of the text.
    pub commands: Vec<Span>,
    /// The commands of any file that are not in the program.
    pub abandoned: Vec<Span>,
    /// The names in the text, outside its comments and strings.
    pub words: Vec<Binding>,
    /// The definitions of the text.
    pub definitions: Vec<Definition>,
    /// Those of the text.
    pub row_variables: Vec<RowVariable>,
    pub visible: Vec<Visible>,
    /// The names that mean a type definition, in any file.
    pub type_names: Vec<Span>,
    /// The labels in any file, each with the place of the type or the record that has it.
    pub constructors: Vec<Binding>,
    pub fields: Vec<Binding>,
    /// The names of files in any file, and what each means.
    pub links: Vec<(Span, FileId)>,
}

impl Program {
    /// Whether a claim only takes the place of a faulty command. It must not be searched for.
    #[doc(hidden)]
    pub fn is_stand_in(&self, claim: ClaimId) -> bool {
        matches!(self.claim(claim).kind, ClaimKind::Val { term, .. } if self.stand_ins.contains(&term))
    }

    /// Whether a stand-in holds what could be read of the term of a faulty command, with `abort`
    /// and holes for the rest. It has the place of that command, and no other claim mentions it.
    #[doc(hidden)]
    pub fn is_sketch(&self, claim: ClaimId) -> bool {
        matches!(self.claim(claim).kind, ClaimKind::Val { name, .. } if self.text(name) == SKETCH)
    }

    /// Puts a `!` on a claim that had to hold and is not proved, so that the program can be
    /// matched with a certificate of the others.
    #[doc(hidden)]
    pub fn set_aside(&mut self, claim: ClaimId) {
        let expectation = &mut self.claims[claim.index()].expectation;
        if *expectation == Expectation::Holds {
            *expectation = Expectation::Fails;
        }
    }
}
