//! Types and ordinals.

use super::terms::Within;
use super::{Parsed, Parser};
use crate::error::Wanted;
use crate::token::Kind;
use crate::tree::{Name, Quantifier, RawBase, RawOrdinal, RawType, RawTypeId};
use crate::{Fault, Fixpoint, Limit, Sort, Symbol, limits};

/// What comes after a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Before {
    /// Anything but an arrow or a dot.
    Other,
    /// The dot of `λx : A.t`.
    Dot,
    /// The arrow of `fun x : A → t`, or that of a branch.
    Arrow,
}

impl Parser<'_> {
    pub(super) fn ty(&mut self) -> Parsed<RawTypeId> {
        self.type_before(Before::Other)
    }

    /// An optional `: A`.
    pub fn annotation(&mut self) -> Parsed<Option<RawTypeId>> {
        self.eat(Kind::Colon).then(|| self.ty()).transpose()
    }

    pub(super) fn type_before(&mut self, before: Before) -> Parsed<RawTypeId> {
        self.nested(|parser| {
            let start = parser.at;
            let domain = parser.product(before)?;
            if parser.peek() != Kind::Arrow || before == Before::Arrow && parser.at_last_arrow() {
                return Ok(domain);
            }
            parser.at += 1;
            let codomain = parser.type_before(before)?;
            Ok(parser.type_from(start, RawType::Arrow(domain, codomain)))
        })
    }

    /// Whether a term follows this arrow of `fun x : A → B → t`. No term is ever followed by an
    /// arrow, so it is enough to look for one beyond what could be a type and further patterns.
    fn at_last_arrow(&self) -> bool {
        use Kind::*;
        let mut at = self.at + 1;
        let projects_type = self.kind_at(at + 1) == Dot && matches!(self.kind_at(at + 2), Upper(_));
        if matches!(self.kind_at(at), Lower(_)) && !projects_type {
            return true;
        }
        loop {
            match self.kind_at(at) {
                Arrow => return false,
                Lower(_) if self.starts_whole_member(at) => return true,
                OpenParen | OpenBracket | OpenBrace => at = self.closer(at),
                Colon if matches!(self.kind_at(at - 1), Lower(_) | Wildcard) => {}
                Upper(_) | Lower(_) | Greek(_) | Wildcard | Digits | Dot | Times | With
                | Equals | Forall | Exists | Mu | Nu | Bang | Question | Infinity | OrdinalHole
                | Plus | Epsilon => {}
                _ => return true,
            }
            at += 1;
        }
    }

    fn type_from(&mut self, start: usize, ty: RawType) -> RawTypeId {
        self.tree.add_type(ty, self.span_from(start))
    }

    fn product(&mut self, before: Before) -> Parsed<RawTypeId> {
        let start = self.at;
        let first = self.factor(before)?;
        if self.peek() != Kind::Times {
            return Ok(first);
        }
        let mut fields = vec![(self.position_label(0), first)];
        while self.eat(Kind::Times) {
            fields.push((self.position_label(fields.len()), self.factor(before)?));
        }
        let product = RawType::Product(self.sorted(fields.into()), false);
        Ok(self.type_from(start, product))
    }

    fn factor(&mut self, before: Before) -> Parsed<RawTypeId> {
        match self.peek() {
            Kind::Forall => self.quantified(Quantifier::Forall, before),
            Kind::Exists => self.quantified(Quantifier::Exists, before),
            Kind::Mu | Kind::Bang => self.recursive(Fixpoint::Mu, before),
            Kind::Nu => self.recursive(Fixpoint::Nu, before),
            // Nothing that can follow a hole starts with a size or a capital letter.
            Kind::Question
                if starts_ordinal(self.ahead(1)) || matches!(self.ahead(1), Kind::Upper(_)) =>
            {
                self.recursive(Fixpoint::Nu, before)
            }
            _ => self.with_clauses(before),
        }
    }

    /// Whether `X.` or a size is at `at`, so that the `!` before it is a binder.
    pub(super) fn at_fixpoint_variable(&self, at: usize) -> bool {
        starts_ordinal(self.kind_at(at))
            || matches!(self.kind_at(at), Kind::Upper(_)) && self.kind_at(at + 1) == Kind::Dot
    }

    fn quantified(&mut self, quantifier: Quantifier, before: Before) -> Parsed<RawTypeId> {
        let start = self.at;
        self.at += 1;
        let mut variables = Vec::new();
        loop {
            variables.push(match self.peek() {
                Kind::Upper(name) => (Sort::Type, name),
                Kind::Greek(name) => (Sort::Ordinal, name),
                Kind::Lower(_) if variables.is_empty() => (Sort::Type, self.type_variable()?),
                _ => break,
            });
            self.at += 1;
            self.eat(Kind::Comma);
        }
        self.require(Kind::Dot, Wanted::BinderDot(start))?;
        let body = self.type_before(before)?;
        Ok(variables.into_iter().rfold(body, |body, (sort, name)| {
            self.type_from(start, RawType::Quantified(quantifier, sort, name, body))
        }))
    }

    fn type_variable(&mut self) -> Parsed<Symbol> {
        Ok(self.upper("a type variable")?.name)
    }

    fn recursive(&mut self, fixpoint: Fixpoint, before: Before) -> Parsed<RawTypeId> {
        let start = self.at;
        self.at += 1;
        let size = self.ordinal()?;
        let name = self.type_variable()?;
        self.require(Kind::Dot, Wanted::BinderDot(start))?;
        let body = self.type_before(before)?;
        Ok(self.type_from(start, RawType::Recursive(fixpoint, size, name, body)))
    }

    /// A size. With no base, it is ∞.
    fn ordinal(&mut self) -> Parsed<RawOrdinal> {
        let start = self.at;
        let base = match self.peek() {
            Kind::Greek(name) => RawBase::Named(self.take_name(name)),
            _ if self.eat(Kind::OrdinalHole) => RawBase::Hole,
            _ => {
                self.eat(Kind::Infinity);
                RawBase::Infinity
            }
        };
        let mut offset = 0_u32;
        while self.eat(Kind::Plus) {
            // SubML adds nothing for a negative number.
            let negative = self.eat(Kind::Minus);
            let number = self.number()?;
            offset = offset.saturating_add(if negative { 0 } else { number });
        }
        if offset > limits::ORDINAL_OFFSET {
            return Err(Limit::OrdinalOffset.at(self.span_from(start)));
        }
        Ok(RawOrdinal { base, offset })
    }

    fn with_clauses(&mut self, before: Before) -> Parsed<RawTypeId> {
        let start = self.at;
        let mut ty = self.type_atom(before)?;
        while self.eat(Kind::With) {
            let name = self.upper("a type variable")?;
            self.expect(Kind::Equals, "`=`")?;
            let value = self.type_atom(before)?;
            ty = self.type_from(start, RawType::With(ty, name, value));
        }
        Ok(ty)
    }

    fn type_atom(&mut self, before: Before) -> Parsed<RawTypeId> {
        let start = self.at;
        let ty = match self.peek() {
            Kind::Upper(_) if !self.at_qualified_dot(before) => self.named_type(before)?,
            Kind::Upper(_) | Kind::Lower(_) if self.ahead(1) == Kind::Dot => {
                let subject = self.value_name("a name")?;
                self.at += 1;
                RawType::Dot(subject, self.upper("a type variable")?)
            }
            _ if self.eat(Kind::OpenParen) => {
                let inner = self.ty()?;
                self.close(Kind::CloseParen, "`)`", start)?;
                return Ok(inner);
            }
            _ if self.eat(Kind::OpenBrace) => self.record_type(start)?,
            _ if self.eat(Kind::OpenBracket) => self.variant_type(start)?,
            _ if self.eat(Kind::Epsilon) => self.epsilon()?,
            _ if self.eat(Kind::Question) => RawType::Hole,
            _ => return self.expected(Wanted::Type),
        };
        Ok(self.type_from(start, ty))
    }

    /// Whether the parenthesis after a name holds arguments, not the pattern of `λx:A (y, z).t`.
    fn at_arguments(&self) -> bool {
        let mut inside = self.at;
        while self.kind_at(inside) == Kind::OpenParen {
            inside += 1;
        }
        inside > self.at
            && match self.kind_at(inside) {
                Kind::Lower(_) => self.kind_at(inside + 1) == Kind::Dot,
                kind => kind != Kind::Wildcard,
            }
    }

    /// `T`, `T[κ]`, `T(α, A)` or `T[κ](α, A)`.
    fn named_type(&mut self, before: Before) -> Parsed<RawType> {
        let start = self.at;
        let name = self.type_name(before)?;
        let (opener, mut size) = (self.at, None);
        if starts_ordinal(self.ahead(1)) && self.eat(Kind::OpenBracket) {
            size = Some(self.ordinal()?);
            self.close(Kind::CloseBracket, "`]`", opener)?;
        }
        let ty = self.arguments(name)?;
        self.refuse_juxtaposition(name, before)?;
        Ok(match size {
            Some(size) => RawType::Sized(name, size, self.type_from(start, ty)),
            None => ty,
        })
    }

    /// `List Nat` and `List[Nat]`. Only a pattern of a function may follow a type in this way.
    fn refuse_juxtaposition(&self, name: Name, before: Before) -> Parsed<()> {
        let at = self.at + usize::from(self.peek() == Kind::OpenBracket);
        if before != Before::Other || !matches!(self.kind_at(at), Kind::Upper(_)) {
            return Ok(());
        }
        Err(Fault::Juxtaposed(name.name).at(self.token_span(at)))
    }

    fn arguments(&mut self, name: Name) -> Parsed<RawType> {
        let (mut ordinals, mut types) = (Vec::new(), Vec::new());
        if self.at_arguments() {
            let opener = self.at;
            self.at += 1;
            loop {
                let omitted = matches!(self.peek(), Kind::Comma | Kind::CloseParen);
                match (starts_ordinal(self.peek()), types.is_empty()) {
                    (true, false) => return self.expected(Wanted::TypeAfterTypes),
                    (written, true) if written || omitted => ordinals.push(self.ordinal()?),
                    _ => types.push(self.ty()?),
                }
                if !self.eat(Kind::Comma) || self.peek() == Kind::CloseParen {
                    break;
                }
            }
            self.close(Kind::CloseParen, "`,` or `)`", opener)?;
        }
        Ok(RawType::Named(name, ordinals.into(), types.into()))
    }

    pub(super) fn sorted(
        &self,
        mut items: Box<[(Symbol, RawTypeId)]>,
    ) -> Box<[(Symbol, RawTypeId)]> {
        items.sort_unstable_by_key(|&(label, _)| self.symbols.text(label));
        items
    }

    fn record_type(&mut self, opener: usize) -> Parsed<RawType> {
        let mut fields = Vec::new();
        self.eat(Kind::Semicolon);
        while !matches!(self.peek(), Kind::CloseBrace | Kind::Ellipsis) {
            let label = self.lower("a field")?;
            self.expect(Kind::Colon, "`:`")?;
            fields.push((label, self.ty()?));
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        let extensible = self.eat(Kind::Ellipsis);
        self.close(Kind::CloseBrace, "`;` or `}`", opener)?;
        let fields = self.sorted(self.distinct("field", fields)?);
        Ok(RawType::Product(fields, extensible))
    }

    fn variant_type(&mut self, opener: usize) -> Parsed<RawType> {
        let mut cases = Vec::new();
        let mut more = self.eat(Kind::Bar) || self.peek() != Kind::CloseBracket;
        while more {
            let constructor = self.constructor()?;
            let payload = match self.eat(Kind::Of) {
                true => self.ty()?,
                false => self.tree.add_unit_type(constructor.span),
            };
            cases.push((constructor, payload));
            more = self.eat(Kind::Bar);
        }
        self.close(Kind::CloseBracket, "`|` or `]`", opener)?;
        let cases = self.distinct("constructor", cases)?;
        Ok(RawType::Sum(self.sorted(cases)))
    }

    /// `X(t ∈ A)` or `X(t ∉ A)`, after an `ε`.
    fn epsilon(&mut self) -> Parsed<RawType> {
        let start = self.at;
        let name = self.type_variable()?;
        let opener = self.at;
        self.expect(Kind::OpenParen, "`(`")?;
        let subject = self.term(Within::Term)?;
        let quantifier = match self.peek() {
            Kind::Member => Quantifier::Exists,
            Kind::NotMember => Quantifier::Forall,
            _ => return self.expected(Wanted::Phrase("`∈` or `∉`")),
        };
        self.at += 1;
        let body = self.ty()?;
        self.close(Kind::CloseParen, "`)`", opener)?;
        let of = RawType::Quantified(quantifier, Sort::Type, name, body);
        Ok(RawType::Epsilon(subject, self.type_from(start, of)))
    }
}

fn starts_ordinal(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Greek(_) | Infinity | OrdinalHole | Plus)
}
