//! Tokens. Each stands for all of its spellings.

use crate::Symbol;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A variable or a label. It may start with a digit.
    Lower(Symbol),
    /// A type or a constructor.
    Upper(Symbol),
    /// An ordinal variable.
    Greek(Symbol),
    String(Symbol),
    Character(char),
    /// Digits after `+` or at the start of an antiquotation, where a name may follow unspaced.
    Digits,
    TexName(Symbol),
    TexText,
    Wildcard,

    Abort,
    Case,
    Check,
    Else,
    Eval,
    Fix,
    Fun,
    Graphml,
    If,
    /// `import`, before a string. Elsewhere it is a name.
    Import,
    In,
    Include,
    Latex,
    Let,
    Of,
    Quit,
    Rec,
    Set,
    Such,
    That,
    Then,
    Type,
    Val,
    With,

    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Arrow,
    At,
    /// `!`: μ, or a flag.
    Bang,
    Bar,
    Colon,
    Comma,
    Cons,
    Dot,
    DoubleHash,
    Ellipsis,
    Epsilon,
    Equals,
    Exists,
    Forall,
    Hash,
    Infinity,
    Lambda,
    Member,
    Minus,
    Mu,
    NotMember,
    Nu,
    /// One that has no meaning outside terms.
    Operator,
    OrdinalHole,
    Plus,
    /// `?`: ν, a hole, or a flag.
    Question,
    Semicolon,
    Subset,
    Tilde,
    Times,
    End,
}

impl Kind {
    pub fn keyword(word: &str) -> Option<Self> {
        Some(match word {
            "_" => Self::Wildcard,
            "abort" => Self::Abort,
            "case" => Self::Case,
            "check" => Self::Check,
            "else" => Self::Else,
            "eval" => Self::Eval,
            "exit" | "quit" => Self::Quit,
            "fix" => Self::Fix,
            "fun" => Self::Fun,
            "graphml" => Self::Graphml,
            "if" => Self::If,
            "in" => Self::In,
            "include" => Self::Include,
            "latex" => Self::Latex,
            "let" => Self::Let,
            "of" => Self::Of,
            "rec" => Self::Rec,
            "set" => Self::Set,
            "such" => Self::Such,
            "that" => Self::That,
            "then" => Self::Then,
            "type" => Self::Type,
            "val" => Self::Val,
            "with" => Self::With,
            _ => return None,
        })
    }

    /// The token that a character spells on its own.
    pub fn character(character: char) -> Option<Self> {
        Some(match character {
            '(' => Self::OpenParen,
            ')' => Self::CloseParen,
            '[' => Self::OpenBracket,
            ']' => Self::CloseBracket,
            '{' => Self::OpenBrace,
            '}' => Self::CloseBrace,
            '→' | '⟶' => Self::Arrow,
            '@' => Self::At,
            '!' => Self::Bang,
            '|' => Self::Bar,
            ':' => Self::Colon,
            ',' => Self::Comma,
            '.' => Self::Dot,
            '…' => Self::Ellipsis,
            'ε' | 'ϵ' => Self::Epsilon,
            '=' => Self::Equals,
            '∃' => Self::Exists,
            '∀' => Self::Forall,
            '#' => Self::Hash,
            '∞' => Self::Infinity,
            'λ' | '\\' => Self::Lambda,
            '∈' => Self::Member,
            '-' => Self::Minus,
            // The second is the micro sign, which keyboards offer for μ.
            'μ' | '\u{B5}' => Self::Mu,
            '∉' => Self::NotMember,
            'ν' => Self::Nu,
            '/' | '%' | '>' | '≤' | '≥' | '≠' => Self::Operator,
            '¿' => Self::OrdinalHole,
            '+' => Self::Plus,
            '?' => Self::Question,
            ';' => Self::Semicolon,
            '⊆' | '⊂' | '<' => Self::Subset,
            '~' => Self::Tilde,
            '×' | '*' => Self::Times,
            _ => return None,
        })
    }

    /// Spellings of several characters, which win over their first character.
    pub const SPELLINGS: &[(&str, Self)] = &[
        ("->", Self::Arrow),
        ("::", Self::Cons),
        ("...", Self::Ellipsis),
        ("/\\", Self::Forall),
        ("\\/", Self::Exists),
        ("<mu>", Self::Mu),
        ("<nu>", Self::Nu),
        ("<infty>", Self::Infinity),
        ("<eps>", Self::Epsilon),
        ("<in>", Self::Member),
        ("<notin>", Self::NotMember),
        // `∉`, as decomposed Unicode has it.
        ("∈\u{338}", Self::NotMember),
    ];

    pub const OPERATORS: &[&str] = &["|>", "||", "&&", "==", "!=", "=\u{338}", "<=", ">=", "++"];

    pub fn starts_command(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Check | Eval | Graphml | Import | Include | Latex | Quit | Set | Type | Val
        )
    }

    pub fn starts_pattern(self) -> bool {
        use Kind::*;
        self.opens()
            || matches!(
                self,
                Lower(_) | Upper(_) | String(_) | Character(_) | Wildcard
            )
    }

    pub fn opens(self) -> bool {
        matches!(self, Self::OpenParen | Self::OpenBracket | Self::OpenBrace)
    }

    pub fn closes(self) -> bool {
        matches!(
            self,
            Self::CloseParen | Self::CloseBracket | Self::CloseBrace
        )
    }
}
