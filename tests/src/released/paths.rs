//! Released paths, which the compiler must still resolve wherever their items have moved.
//! Items that are hidden from the documentation may change in any release, and are left out.

#![expect(unused_imports)]

mod cli {
    use subcert::{
        Assumption, Certified, Failure, Loader, Matched, Message, Program, Status, prove,
    };
}

mod analysis {
    use subcert_analysis::{
        Analyser, Analysis, Cancelled, Claim, Completion, CompletionKind, Completions, Diagnostic,
        Encoding, Evaluation, Event, File, Files, Fix, Hover, Input, Label, Loader, Location,
        Position, Range, Run, Severity, Symbol, SymbolKind, Verdict,
    };
}

mod certificate {
    use subcert_certificate::{
        Abbreviation, Binder, BinderName, Block, BlockId, Call, Certificate, Claim, ClaimKind,
        DecodeError, Encoding, Entry, FORMAT_VERSION, Field, Fixpoint, GeneralSequent, Hints,
        Identity, Judgment, MAX_BINARY_BYTES, MAX_DECODED_BYTES, MAX_JSON_BYTES, MAX_TABLE_LENGTH,
        Node, NodeId, Relation, Rule, Statement, Step, StepId, TextId, Theorem, TheoremId, decode,
    };
}

mod evaluator {
    use subcert_evaluator::{Control, Evaluator, Stop, Value};
}

mod kernel {
    use subcert_kernel::{
        Checked, Part, Place, Reason, Refusal, Sort, check, closure::Edge, closure::Failure,
        closure::MAX_ARITY, closure::Matrix, closure::check as _, closure::check_within,
    };
}

mod library {
    use subcert_library::files;
}

mod matcher {
    use subcert_matcher::{Difference, Matched, Mismatch, WORK_LIMIT, match_claims};
}

mod notation {
    use subcert_notation::{
        Addresses, Annotation, Definition, ELLIPSIS, Mention, Named, Options, Printer, Style,
        escape::latex, escape::plain, escape::quoted,
    };
}

mod prover {
    use subcert_prover::{Control, Outcome, Prover, Verdict};
}

mod render {
    use subcert_render::{Audit, Figures, Format, why_terminates};
}

mod syntax {
    use subcert_syntax::{
        Abbreviation, Auxiliary, Binding, Checkpoint, Claim, ClaimId, ClaimKind, Completeness,
        Diagnostic, Directive, DirectiveKind, Expectation, FileId, Fixpoint, HoleId, Label, Layout,
        LoadError, Loader, LocalId, Membership, Ordinal, OrdinalBase, Position, Program, Session,
        Sort, SourceFile, Sources, Span, SuchThat, Symbol, Term, TermId, TexPiece, Type, TypeId,
        library, limits::COMMANDS, limits::ERRORS, limits::EXPANSION_WORK, limits::INCLUDE_DEPTH,
        limits::MATCH_SIZE, limits::MATCHING_WORK, limits::NESTING, limits::NUMERAL,
        limits::ORDINAL_OFFSET, limits::SOURCE_BYTES, limits::TERM_DEPTH, limits::TOKENS,
        limits::TYPE_GROUP_WORK, limits::TYPE_SIZE, limits::UNROLLINGS,
    };
}

mod verifier {
    use subcert_verifier::{Assumption, Certified, Failure, Matched, Message, Status, printable};
}
