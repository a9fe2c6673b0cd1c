//! Semantic tokens.

use lsp_types::{SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend};
use subcert_analysis::{Position, Reading, TokenKind};

const TYPES: [(TokenKind, SemanticTokenType); 12] = [
    (TokenKind::Keyword, SemanticTokenType::KEYWORD),
    (TokenKind::Operator, SemanticTokenType::OPERATOR),
    (TokenKind::Comment, SemanticTokenType::COMMENT),
    (TokenKind::String, SemanticTokenType::STRING),
    (TokenKind::Number, SemanticTokenType::NUMBER),
    (TokenKind::Value, SemanticTokenType::FUNCTION),
    (TokenKind::Variable, SemanticTokenType::VARIABLE),
    (TokenKind::Field, SemanticTokenType::PROPERTY),
    (TokenKind::Constructor, SemanticTokenType::ENUM_MEMBER),
    (TokenKind::Type, SemanticTokenType::TYPE),
    (TokenKind::TypeVariable, SemanticTokenType::TYPE_PARAMETER),
    (TokenKind::Module, SemanticTokenType::NAMESPACE),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: Vec::new(),
    }
}

/// Each token starts so far from the start of the one before.
pub fn tokens(reading: &Reading) -> SemanticTokens {
    let mut previous = Position::default();
    let data = reading.tokens().into_iter().filter_map(|(range, kind)| {
        let token_type = TYPES.iter().position(|it| it.0 == kind)? as u32;
        let Position { line, column } = std::mem::replace(&mut previous, range.start);
        let delta_line = range.start.line - line;
        Some(SemanticToken {
            delta_line,
            delta_start: range.start.column - if delta_line == 0 { column } else { 0 },
            length: range.end.column - range.start.column,
            token_type,
            token_modifiers_bitset: 0,
        })
    });
    SemanticTokens {
        result_id: None,
        data: data.collect(),
    }
}
