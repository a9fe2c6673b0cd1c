//! The words for a source that is past a limit.

use subcert_language::error::Limit;

use crate::limits::*;
use crate::{Diagnostic, Span};

pub(super) fn exceeded(limit: Limit, span: Span) -> Diagnostic {
    let error = |what: &str, limit: &dyn std::fmt::Display| {
        Diagnostic::new(format!("{what}: the limit is {limit}")).label(span, "past the limit here")
    };
    let split =
        "split the match into smaller ones, or let its rows test the same parts in the same order";
    match limit {
        Limit::Tokens => error("too many tokens", &TOKENS),
        Limit::Characters => {
            error("too many tokens", &TOKENS).note("each character of a string counts as two")
        }
        Limit::Nesting => error("nesting is too deep", &NESTING),
        Limit::TypeNesting => error("this type is nested too deeply", &NESTING),
        Limit::TermDepth => error("nesting is too deep once sugar is removed", &TERM_DEPTH),
        Limit::OrdinalOffset => error("too much is added to an ordinal", &ORDINAL_OFFSET),
        Limit::ExpandedOffset => error(
            "too much is added to an ordinal once abbreviations are expanded",
            &ORDINAL_OFFSET,
        ),
        Limit::Unrollings => error("too many unrollings", &UNROLLINGS),
        Limit::Numeral => Diagnostic::new(format!("a pattern past {NUMERAL} cannot start with 0"))
            .label(span, "")
            .help("remove its leading zeros"),
        Limit::Digits => error("this numeral has too many digits", &NUMERAL_DIGITS),
        Limit::MatchingWork => error(
            "translating the patterns of this file takes too many steps",
            &MATCHING_WORK,
        )
        .help(split),
        Limit::MatchSize => error(
            "this match has too many nodes once its patterns are flat",
            &MATCH_SIZE,
        )
        .help(split),
        Limit::TypeSize => error(
            "this type has too many nodes once its abbreviations are expanded",
            &TYPE_SIZE,
        ),
        Limit::TypeGroupWork => error(
            "solving these mutually recursive types takes too many steps",
            &TYPE_GROUP_WORK,
        )
        .help("define apart the types that do not depend on all the others"),
        Limit::Commands => error("too many commands", &COMMANDS)
            .note("an included file counts each time it is included"),
        Limit::IncludeDepth => error("includes are nested too deeply", &INCLUDE_DEPTH),
        Limit::ExpansionWork => error(
            "expanding includes and abbreviations takes too many steps",
            &EXPANSION_WORK,
        ),
    }
}
