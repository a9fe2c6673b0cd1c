//! Released paths, which the compiler must still resolve wherever their items have moved.
//! Items that are hidden from the documentation may change in any release, and are left out.

#![expect(unused_imports)]

mod cli {
    use subcert::{
        Assumption, Certified, Failure, Loader, Matched, Message, Program, Status, prove,
    };
}

mod syntax {
    use subcert_syntax::limits::{
        COMMANDS, ERRORS, EXPANSION_WORK, INCLUDE_DEPTH, NESTING, ORDINAL_OFFSET, SOURCE_BYTES,
        TERM_DEPTH, TOKENS, TYPE_SIZE, UNROLLINGS,
    };
    use subcert_syntax::{
        Abbreviation, Binding, Checkpoint, Claim, ClaimId, ClaimKind, Completeness, Diagnostic,
        Directive, DirectiveKind, Expectation, FileId, Fixpoint, HoleId, Label, Layout, LoadError,
        Loader, LocalId, Ordinal, OrdinalBase, Position, Program, Session, Sort, SourceFile,
        Sources, Span, SuchThat, Symbol, Term, TermId, TexPiece, Type, TypeId, library,
    };
}

mod verifier {
    use subcert_verifier::{Assumption, Certified, Failure, Matched, Message, Status, printable};
}
