//! The words for a text that cannot be cut into tokens.

use subcert_language::error::Enclosure;

use crate::{Diagnostic, Span};

const CHARACTERS: &str = r#"a character is one letter or escape between primes, as in `'a'` and `'\n'`; a string takes `"`"#;

pub(super) fn unclosed(enclosure: Enclosure, span: Span) -> Diagnostic {
    let error = |what: &str| {
        Diagnostic::new(format!("this {what} is never closed")).label(span, "it starts here")
    };
    match enclosure {
        Enclosure::Comment(None) => {
            error("comment").note("comments nest: each `(*` needs its own `*)`")
        }
        Enclosure::Comment(Some(quote)) => error("comment")
            .label(quote, "this starts a string, which hides a `*)`")
            .help("quotes in a comment come in pairs"),
        Enclosure::String => error("string"),
        Enclosure::TexName => error("TeX name"),
        Enclosure::LatexBlock => error("`latex` block"),
        Enclosure::Antiquotation => error("antiquotation")
            .note("in a `latex` block, `#…#` holds a type or a command, and `@…@` a term"),
    }
}

pub(super) fn stray_character(character: char, span: Span) -> Diagnostic {
    if character == char::REPLACEMENT_CHARACTER {
        return Diagnostic::new("this file is not valid UTF-8 or UTF-16")
            .label(span, "these bytes are no character")
            .help("it may be in a legacy code page such as Latin-1: save it as UTF-8");
    }
    let code = u32::from(character);
    let shown = match character {
        '\'' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    let error = Diagnostic::new(format!("unexpected character `{shown}` (U+{code:04X})"))
        .label(span, "not part of the language");
    match character {
        '\0' => error.help("this is not a text file, or it is UTF-16 with no byte-order mark"),
        '“' | '”' | '„' | '«' | '»' => error.help("strings take straight quotes: `\"`"),
        '‘' | '’' | '′' => {
            error.help("primes and characters take the straight apostrophe: `'`")
        }
        '\'' => error
            .help(CHARACTERS)
            .note("any other prime ends a name, as in `x'`; a type variable is written `A`"),
        '–' | '—' | '−' => error.help("minus is `-`, and the arrow is `→` or `->`"),
        '⇒' | '↦' => error.help("the arrow is `→` or `->`"),
        '÷' => error.help("division is written `/`"),
        '⊑' => error.help("subtyping is `⊆` or `<`"),
        '&' | '∧' => error.help("conjunction is written `&&`"),
        '∨' => error.help("disjunction is written `||`"),
        '^' => error.help("strings are joined by `++`, and a power is `pow m n`"),
        'ζ'..='ω' | '₀'..='₉' => {
            error.help("ordinal variables are α, β, γ and δ, with an optional index as in `α_1`")
        }
        _ if character.is_alphabetic() => {
            error.help("names are made of ASCII letters, digits and `_`")
        }
        _ => error,
    }
}
