//! Definitions of types.

use super::{Parsed, Parser};
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::{Name, Parameters, TypeDefinition, TypeGroup};
use crate::{Fault, Fixpoint};

impl Parser<'_> {
    /// What follows `type`.
    pub(super) fn type_group(&mut self) -> Parsed<TypeGroup> {
        let fixpoint = match self.token_text(self.at) {
            "rec" => Some(Fixpoint::Mu),
            "corec" => Some(Fixpoint::Nu),
            _ => None,
        };
        self.at += usize::from(fixpoint.is_some());
        let mut members = vec![self.type_definition()?];
        while self.token_text(self.at) == "and" {
            if fixpoint.is_none() {
                return self.expected(Wanted::CommandAfterType);
            }
            self.at += 1;
            members.push(self.type_definition()?);
        }
        let members = self.distinct("type", members)?.into_iter();
        Ok(TypeGroup {
            fixpoint,
            members: members.map(|(_, member)| member).collect(),
        })
    }

    fn type_definition(&mut self) -> Parsed<(Name, TypeDefinition)> {
        let tex_name = self.tex_name();
        let name = self.upper("the name of a type")?;
        let mut parameters = Parameters::default();
        let opener = self.at;
        if self.eat(Kind::OpenParen) {
            parameters = self.parameters()?;
            self.close(Kind::CloseParen, "`)`", opener)?;
        }
        self.require(Kind::Equals, Wanted::TypeSign(name.name))?;
        self.refuse_bare_variant(name)?;
        let definition = TypeDefinition {
            name: name.name,
            span: name.span,
            tex_name,
            parameters,
            body: self.ty()?,
        };
        Ok((name, definition))
    }

    /// `type T = A | B of T`, as ML has it, or `type T = B T | A`, as Haskell does.
    fn refuse_bare_variant(&self, name: Name) -> Parsed<()> {
        let mut at = self.at;
        while let Kind::Upper(_) | Kind::Lower(_) | Kind::OpenParen = self.kind_at(at)
            && self.token_text(at) != "and"
        {
            let opens = self.kind_at(at).opens();
            at = 1 + if opens { self.closer(at) } else { at };
        }
        match self.kind_at(at) {
            Kind::Bar | Kind::Of => Err(Fault::BareVariant(name.name).at(self.token_span(at))),
            _ => Ok(()),
        }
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
                Kind::Greek(_) => return self.expected(Wanted::TypeAfterTypes),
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
}
