//! A text that is being edited: as much of its program as can be read, and what an editor needs
//! to know of its names.

mod commands;
mod outline;
mod placeholders;
mod recovery;
mod repair;
mod rows;
mod tokens;

use subcert_language::Program;
use subcert_language::token::Token;
pub use subcert_language::tree::Namespace;

pub use rows::RowVariable;

use crate::{Binding, Diagnostic, FileId, Span, Symbol};

/// What [`Loader::load_draft`](crate::Loader::load_draft) gives.
#[derive(Debug)]
#[non_exhaustive]
pub struct Draft {
    /// A faulty command is left out, or leaves a [stand-in](crate::Queries::is_stand_in).
    ///
    /// It is no [`Source`](subcert_language::Source), so the matcher does not take it:
    /// ```compile_fail,E0308
    /// fn as_source(draft: &subcert_syntax::draft::Draft) -> &subcert_language::Source {
    ///     &draft.program
    /// }
    /// ```
    pub program: Program,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub outline: Outline,
}

impl Draft {
    /// The text itself.
    pub const ROOT: FileId = FileId::ROOT;
}

/// What a [sketch](crate::Queries::is_sketch) has for a name that is yet to be typed.
pub const GAP: &str = "?";

/// The name of every sketch, and the label in the term of every other stand-in. With its space, it
/// is no name or label of a source.
pub(crate) const FAULTY: &str = "faulty command";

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

/// Each list is in the order of reading.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Outline {
    /// The commands of the text.
    pub commands: Vec<Span>,
    /// The commands of any file that are not in the program.
    pub abandoned: Vec<Span>,
    /// Those of the text.
    pub tokens: Vec<Token>,
    /// The names in the text, outside its comments and strings.
    pub words: Vec<Binding>,
    /// The definitions of the text.
    pub definitions: Vec<Definition>,
    /// Those of the text.
    pub row_variables: Vec<RowVariable>,
    pub visible: Vec<Visible>,
    /// The names that mean a type definition, in any file.
    pub type_names: Vec<Span>,
    /// The names that stand for a type in the text, be they defined or bound.
    pub names_in_types: Vec<Span>,
    /// The labels in any file, each with the place of the type or the record that has it.
    pub constructors: Vec<Binding>,
    pub fields: Vec<Binding>,
    /// The names of files in any file, and what each means.
    pub links: Vec<(Span, FileId)>,
}
