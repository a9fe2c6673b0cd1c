//! Definitions of types.

use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::token::Kind;
use crate::tree::{Name, Parameters, TypeDefinition};

impl Parser<'_> {
    pub(super) fn type_definition(&mut self) -> Parsed<TypeDefinition> {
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
}
