//! The top level of a file.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::{Command, RawClaim, RawDirective, RawTypeId};
use crate::{DirectiveKind, Expectation, Symbol};

impl Parser<'_> {
    pub fn command(&mut self) -> Parsed<Command> {
        self.command = (self.at, None);
        self.tree.patterns.clear();
        let expectation = if self.eat(Kind::Bang) {
            Expectation::Fails
        } else if self.eat(Kind::Question) {
            Expectation::Either
        } else {
            Expectation::Holds
        };
        let keyword = self.peek();
        if expectation != Expectation::Holds && !matches!(keyword, Kind::Val | Kind::Check) {
            return self.expected(Wanted::Phrase("`val` or `check` after the flag"));
        }
        if !keyword.starts_command() || keyword == Kind::Quit {
            return self.expected(Wanted::Command);
        }
        self.at += 1;
        Ok(match keyword {
            Kind::Val => Command::Claim(expectation, self.val()?),
            Kind::Check => {
                let (left, right) = self.inclusion()?;
                Command::Claim(expectation, RawClaim::Check(left, right))
            }
            Kind::Eval => Command::Claim(expectation, RawClaim::Eval(self.term(Within::Term)?)),
            Kind::Type => Command::Type(self.type_group()?),
            Kind::Include => Command::Include(self.string("a file name in quotes")?),
            Kind::Import => self.import()?,
            Kind::Latex => Command::Directive(RawDirective::Latex(self.latex()?)),
            Kind::Graphml => Command::Directive(RawDirective::Graphml(self.value_name("a name")?)),
            _ => Command::Directive(RawDirective::Set(self.setting()?)),
        })
    }

    fn import(&mut self) -> Parsed<Command> {
        let file = self.string("a file name in quotes")?;
        if self.token_text(self.at) != "as" {
            return Ok(Command::Import(file, None));
        }
        self.at += 1;
        let Kind::Upper(alias) = self.peek() else {
            return self.expected(Wanted::ModuleName);
        };
        self.at += 1;
        self.tree.aliases.insert(alias);
        Ok(Command::Import(file, Some(alias)))
    }

    pub fn tex_name(&mut self) -> Option<Symbol> {
        match self.peek() {
            Kind::TexName(name) => Some(self.take_name(name).name),
            _ => None,
        }
    }

    /// `A ⊆ B`
    pub(super) fn inclusion(&mut self) -> Parsed<(RawTypeId, RawTypeId)> {
        let left = self.ty()?;
        self.expect(Kind::Subset, "`⊆`")?;
        Ok((left, self.ty()?))
    }

    fn setting(&mut self) -> Parsed<DirectiveKind> {
        let option = self.token_text(self.at);
        if !matches!(option, "verbose" | "prntlet" | "texfile" | "gmlfile") {
            let options = "`verbose`, `prntlet`, `texfile` or `gmlfile`";
            return self.expected(Wanted::Phrase(options));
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
            return self.expected(Wanted::Phrase("`on` or `off`"));
        }
        self.at += 1;
        Ok(word == "on")
    }
}
