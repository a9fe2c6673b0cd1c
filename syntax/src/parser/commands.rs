//! The top level of a file.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::token::Kind;
use crate::tree::{
    Command, Name, Parameters, RawClaim, RawDirective, RawTerm, RawTypeId, TypeDefinition,
};
use crate::{Diagnostic, DirectiveKind, Expectation, Symbol, limits};

impl Parser<'_> {
    pub(super) fn command(&mut self) -> Parsed<Command> {
        let expectation = if self.eat(Kind::Bang) {
            Expectation::Fails
        } else if self.eat(Kind::Question) {
            Expectation::Either
        } else {
            Expectation::Holds
        };
        let keyword = self.peek();
        if expectation != Expectation::Holds && !matches!(keyword, Kind::Val | Kind::Check) {
            return Err(self.expected("`val` or `check` after the flag").into());
        }
        if !keyword.starts_command() || keyword == Kind::Quit {
            return Err(self.no_command().into());
        }
        self.at += 1;
        Ok(match keyword {
            Kind::Val => Command::Claim(expectation, self.val()?),
            Kind::Check => {
                let (left, right) = self.inclusion()?;
                Command::Claim(expectation, RawClaim::Check(left, right))
            }
            Kind::Eval => Command::Claim(expectation, RawClaim::Eval(self.term(Within::Term)?)),
            Kind::Type => Command::Type(self.type_definition()?),
            Kind::Include => Command::Include(self.string("a file name in quotes")?),
            Kind::Latex => Command::Directive(RawDirective::Latex(self.latex()?)),
            Kind::Graphml => Command::Directive(RawDirective::Graphml(self.lower("a name")?)),
            _ => Command::Directive(RawDirective::Set(self.setting()?)),
        })
    }

    fn no_command(&self) -> Diagnostic {
        let error = self.expected("a command");
        match self.peek() {
            Kind::Quit => error.note("it leaves the top level, and has no meaning in a file"),
            Kind::Let => error.help("a top-level definition starts with `val`"),
            Kind::Bar => error.note("no `case` is open here; a default branch is the last one"),
            Kind::Comma => error.help("a tuple needs parentheses: `(a, b)`"),
            Kind::Colon => error.help("an annotated term needs parentheses: `(t : A)`"),
            kind if kind.closes() => error.note("this bracket closes nothing"),
            _ => error.note("commands start with `val`, `type`, `check`, `eval` or `include`"),
        }
    }

    fn tex_name(&mut self) -> Option<Symbol> {
        match self.peek() {
            Kind::TexName(name) => Some(self.take_name(name).name),
            _ => None,
        }
    }

    fn val(&mut self) -> Parsed<RawClaim> {
        let recursive = self.eat(Kind::Rec);
        let limit = self.unrollings()?;
        let tex_name = self.tex_name();
        let name = self.lower("a name")?;
        let ty = self.annotation()?;
        self.definition_sign()?;
        let start = self.at;
        let mut term = self.term(Within::Term)?;
        if recursive {
            term = self.add_term(RawTerm::Fix(name, limit, term), self.span_from(start));
        }
        Ok(RawClaim::Val {
            name,
            tex_name,
            ty,
            term,
        })
    }

    /// The `=` of a `val` or a `let`.
    pub(super) fn definition_sign(&mut self) -> Parsed<()> {
        let after_name = matches!(self.kind_at(self.at - 1), Kind::Lower(_));
        self.expect(Kind::Equals, "`=`").map_err(|error| {
            if after_name && self.at_pattern() {
                return error
                    .help("arguments go after the sign: `f = fun x → …`")
                    .into();
            }
            error
        })
    }

    /// The optional `[n]` after `rec` or `fix`.
    pub(super) fn unrollings(&mut self) -> Parsed<Option<u32>> {
        let start = self.at;
        if !self.eat(Kind::OpenBracket) {
            return Ok(None);
        }
        self.eat(Kind::Minus); // SubML ignores the sign.
        let count = self.number()?;
        self.close(Kind::CloseBracket, "`]`", start)?;
        if count > limits::UNROLLINGS {
            let span = self.span_from(start);
            return Err(limits::exceeded("too many unrollings", limits::UNROLLINGS, span).into());
        }
        Ok(Some(count))
    }

    /// `A ⊆ B`
    pub(super) fn inclusion(&mut self) -> Parsed<(RawTypeId, RawTypeId)> {
        let left = self.ty()?;
        self.expect(Kind::Subset, "`⊆`")?;
        Ok((left, self.ty()?))
    }

    fn type_definition(&mut self) -> Parsed<TypeDefinition> {
        let tex_name = self.tex_name();
        let name = self.upper("the name of a type")?.name;
        let mut parameters = Parameters::default();
        let opener = self.at;
        if self.eat(Kind::OpenParen) {
            parameters = self.parameters()?;
            self.close(Kind::CloseParen, "`)`", opener)?;
        }
        self.expect(Kind::Equals, "`=`")?;
        Ok(TypeDefinition {
            name,
            tex_name,
            parameters,
            body: self.ty()?,
        })
    }

    /// `α, β, A, B`
    pub(super) fn parameters(&mut self) -> Parsed<Parameters> {
        let mut parameters = Parameters::default();
        let mut names: Vec<(Name, ())> = Vec::new();
        loop {
            let (list, name) = match self.peek() {
                Kind::Upper(name) => (&mut parameters.types, name),
                Kind::Greek(name) if parameters.types.is_empty() => {
                    (&mut parameters.ordinals, name)
                }
                Kind::Greek(_) => return Err(self.ordinal_after_type().into()),
                _ => break,
            };
            list.push(name);
            names.push((self.take_name(name), ()));
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.distinct("parameter", names)?;
        Ok(parameters)
    }

    pub(super) fn ordinal_after_type(&self) -> Diagnostic {
        self.expected("a type")
            .help("ordinals come before types, as in `(α, A)`")
    }

    fn setting(&mut self) -> Parsed<DirectiveKind> {
        let option = self.token_text(self.at);
        if !matches!(option, "verbose" | "prntlet" | "texfile" | "gmlfile") {
            return Err(self
                .expected("`verbose`, `prntlet`, `texfile` or `gmlfile`")
                .into());
        }
        self.at += 1;
        Ok(match option {
            "verbose" => DirectiveKind::Verbose(self.switch()?),
            "prntlet" => DirectiveKind::PrintLet(self.switch()?),
            "texfile" => DirectiveKind::TexFile(self.string("a file name in quotes")?.name),
            _ => DirectiveKind::GmlFile(self.string("a file name in quotes")?.name),
        })
    }

    fn switch(&mut self) -> Parsed<bool> {
        let word = self.token_text(self.at);
        if !matches!(word, "on" | "off") {
            return Err(self.expected("`on` or `off`").into());
        }
        self.at += 1;
        Ok(word == "on")
    }
}
