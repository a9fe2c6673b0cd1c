//! Each row's pattern as the checks that it makes, and the facts that its body may use.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::places::{Form, PlaceId, Places};
use super::{Match, Meter, Translated};
use crate::tree::{
    Brackets, Name, RawPattern, RawPatternId, RawTerm, RawTermId, RawTypeId, Subject, Tree,
};
use crate::{Binding, Fault, Limit, Span, Symbol, limits, with_stack};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CheckId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FactsId(u32);

pub(super) enum Check {
    /// The value at a place has the constructor that leads to a payload, which passes more checks.
    Is(PlaceId, PlaceId, Vec<CheckId>),
    /// One of the alternatives matches the value at this place.
    Either(PlaceId, Vec<Alternative>),
}

#[derive(Clone, Copy)]
pub(super) enum Fact {
    Name(Symbol, PlaceId),
    /// An annotation. No type stands for that of `()`.
    Type(Option<RawTypeId>, PlaceId, Span),
}

/// A row, or one side of an or-pattern.
pub(super) struct Alternative {
    /// From left to right.
    pub checks: Vec<CheckId>,
    /// Those that are in no or-pattern further inside, if there are any.
    pub facts: Option<FactsId>,
}

pub(super) struct Row {
    pub pattern: Alternative,
    pub variables: Vec<Binding>,
}

#[derive(Default)]
pub(super) struct Rows {
    pub rows: Vec<Row>,
    checks: Vec<Check>,
    facts: Vec<Vec<Fact>>,
    /// The components of a scrutinee that is a tuple or a record, and need not be built.
    pub components: Option<Vec<(PlaceId, RawTermId)>>,
    /// The nodes of all the patterns, without their annotations.
    pub size: u32,
    /// Whether a place has [`Form::Number`].
    pub compares: bool,
}

impl Rows {
    pub fn check(&self, id: CheckId) -> &Check {
        &self.checks[id.0 as usize]
    }

    pub fn facts(&self, lists: &[FactsId]) -> impl Iterator<Item = Fact> {
        let lists = lists.iter().map(|id| &self.facts[id.0 as usize]);
        lists.flatten().copied()
    }
}

pub(super) fn read(source: &Match, tree: &Tree, meter: &mut Meter) -> Translated<(Places, Rows)> {
    let mut reader = Reader {
        source,
        tree,
        meter,
        places: Places::new(tree.pattern(source.rows[0].pattern).1),
        rows: Rows::default(),
        checks: Vec::new(),
        facts: Vec::new(),
        variables: IndexMap::default(),
        depth: 0,
    };
    for row in &source.rows {
        let pattern = reader.alternative(row.pattern, PlaceId::WHOLE)?;
        let variables = reader.variables_since(0);
        reader.rows.rows.push(Row { pattern, variables });
    }
    if let Subject::Term(scrutinee) = source.subject {
        reader.scrutinee(scrutinee)?;
    }
    Ok((reader.places, reader.rows))
}

struct Reader<'a, 'w> {
    source: &'a Match<'a>,
    tree: &'a Tree,
    meter: &'a mut Meter<'w>,
    places: Places,
    rows: Rows,
    /// What has been read of the patterns that are still open, outermost first.
    checks: Vec<CheckId>,
    facts: Vec<Fact>,
    variables: IndexMap<Symbol, Span, FxBuildHasher>,
    /// The constructors around the pattern being read.
    depth: u32,
}

impl Reader<'_, '_> {
    fn alternative(&mut self, pattern: RawPatternId, place: PlaceId) -> Translated<Alternative> {
        let (checks, facts) = (self.checks.len(), self.facts.len());
        self.pattern(pattern, place)?;
        let facts = (self.facts.len() > facts).then(|| {
            self.rows.facts.push(self.facts.split_off(facts));
            FactsId(self.rows.facts.len() as u32 - 1)
        });
        let checks = self.checks.split_off(checks);
        Ok(Alternative { checks, facts })
    }

    fn pattern(&mut self, pattern: RawPatternId, place: PlaceId) -> Translated<()> {
        let &(ref shape, span) = self.tree.pattern(pattern);
        self.rows.size += u32::from(!matches!(shape, RawPattern::Annotated(..)));
        with_stack(|| match *shape {
            RawPattern::Wildcard => Ok(()),
            RawPattern::Variable(name) => self.name(Binding { name, span }, place),
            RawPattern::Numeral(digits) => match self.source.symbols.text(digits).parse() {
                Ok(value @ ..=limits::NUMERAL) => self.numeral(value, place, span),
                _ => self.comparison(digits, place, span),
            },
            RawPattern::CodePoint(digits) => self.comparison(digits, place, span),
            RawPattern::Unit => {
                self.facts.push(Fact::Type(None, place, span));
                Ok(())
            }
            RawPattern::Construct(name, None) => self.constant(name, place, span),
            RawPattern::Construct(name, Some(inner)) => {
                let spans = [span, self.tree.pattern(inner).1];
                self.constructor(name, place, spans, |this, payload| {
                    this.pattern(inner, payload)
                })
            }
            RawPattern::Fields(brackets, ref fields) => self.fields(brackets, fields, place, span),
            RawPattern::Either(ref alternatives) => self.either(alternatives, place),
            RawPattern::As(inner, name) => {
                self.pattern(inner, place)?;
                self.name(name, place)
            }
            RawPattern::Annotated(inner, ty) => {
                self.facts
                    .push(Fact::Type(Some(ty), place, self.tree.pattern(inner).1));
                self.pattern(inner, place)
            }
        })
    }

    fn name(&mut self, name: Name, place: PlaceId) -> Translated<()> {
        if let Some(first) = self.variables.insert(name.name, name.span) {
            return Err(Fault::TwiceInPattern("variable", name.name, first).at(name.span));
        }
        self.places[place].name.get_or_insert(name);
        self.facts.push(Fact::Name(name.name, place));
        Ok(())
    }

    /// Takes the variables after the first `count` out of scope.
    fn variables_since(&mut self, count: usize) -> Vec<Binding> {
        let names = self.variables.drain(count..);
        names.map(|(name, span)| Binding { name, span }).collect()
    }

    fn add_check(&mut self, check: Check) {
        self.checks.push(CheckId(self.rows.checks.len() as u32));
        self.rows.checks.push(check);
    }

    /// `spans` are those of the whole pattern and of its payload.
    fn constructor(
        &mut self,
        name: Symbol,
        place: PlaceId,
        spans: [Span; 2],
        read_payload: impl FnOnce(&mut Self, PlaceId) -> Translated<()>,
    ) -> Translated<()> {
        self.meter.spend(4)?;
        self.take_apart(place, Form::Variant, spans[0])?;
        let (payload, outside) = (self.places.part(place, name, spans[1]), self.checks.len());
        // Each becomes a `case` inside the last, so a longer list is refused before it takes a stack.
        self.depth += 1;
        if self.depth > limits::TERM_DEPTH {
            return Err(Limit::TermDepth.at(spans[0]));
        }
        read_payload(self, payload)?;
        self.depth -= 1;
        let then = self.checks.split_off(outside);
        self.add_check(Check::Is(place, payload, then));
        Ok(())
    }

    fn constant(&mut self, name: Symbol, place: PlaceId, span: Span) -> Translated<()> {
        self.constructor(name, place, [span; 2], |this, payload| {
            let payload = &mut this.places[payload];
            if !std::mem::replace(&mut payload.is_unit, true) {
                payload.span = span;
            }
            Ok(())
        })
    }

    fn numeral(&mut self, value: u32, place: PlaceId, span: Span) -> Translated<()> {
        let [zero, successor] = ["Z", "S"].map(|name| self.source.symbols.sugar(name));
        match value {
            0 => self.constant(zero, place, span),
            _ => self.constructor(successor, place, [span; 2], |this, payload| {
                with_stack(|| this.numeral(value - 1, payload, span))
            }),
        }
    }

    /// The steps also pay for writing `equal` out.
    fn comparison(&mut self, digits: Symbol, place: PlaceId, span: Span) -> Translated<()> {
        // The branches of a test must exclude one another, so a number has one spelling.
        if self.source.symbols.text(digits).starts_with('0') {
            return Err(Limit::Numeral.at(span));
        }
        self.meter.spend(64)?;
        self.take_apart(place, Form::Variant, span)?;
        let label = self.source.symbols.sugar("equal");
        let number = self.places.number(place, label, span);
        let branch = self.places.part(number, digits, span);
        self.add_check(Check::Is(number, branch, Vec::new()));
        self.rows.compares = true;
        Ok(())
    }

    fn fields(
        &mut self,
        brackets: Brackets,
        fields: &[(Name, RawPatternId)],
        place: PlaceId,
        span: Span,
    ) -> Translated<()> {
        self.take_apart(place, Form::Fields(brackets, fields.len()), span)?;
        let mut labels = FxHashMap::default();
        for &(label, field) in fields {
            if let Some(first) = labels.insert(label.name, label.span) {
                return Err(Fault::TwiceInPattern("field", label.name, first).at(label.span));
            }
            let span = self.tree.pattern(field).1;
            let part = self.places.part(place, label.name, span);
            self.pattern(field, part)?;
        }
        Ok(())
    }

    fn either(&mut self, patterns: &[RawPatternId], place: PlaceId) -> Translated<()> {
        let outside = self.variables.len();
        let (mut alternatives, mut first) = (Vec::new(), None);
        for &pattern in patterns {
            alternatives.push(self.alternative(pattern, place)?);
            let variables = self.variables_since(outside);
            self.meter.spend(variables.len())?;
            let first: &Vec<Binding> = first.get_or_insert_with(|| variables.clone());
            self.require(first, &variables, pattern)?;
            self.require(&variables, first, patterns[0])?;
        }
        let first = first.into_iter().flatten();
        self.variables.extend(first.map(|it| (it.name, it.span)));
        self.add_check(Check::Either(place, alternatives));
        Ok(())
    }

    /// Both sides of an or-pattern bind the same variables.
    fn require(&self, wanted: &[Binding], bound: &[Binding], side: RawPatternId) -> Translated<()> {
        let bound: rustc_hash::FxHashSet<Symbol> = bound.iter().map(|name| name.name).collect();
        match wanted.iter().find(|name| !bound.contains(&name.name)) {
            Some(&missing) => Err(Fault::OneSided(missing).at(self.tree.pattern(side).1)),
            None => Ok(()),
        }
    }

    /// Records the form of a place, which all that is written for it must agree on.
    fn take_apart(&mut self, id: PlaceId, form: Form, span: Span) -> Translated<()> {
        let place = &mut self.places[id];
        let Some(first) = place.form else {
            (place.form, place.span) = (Some(form), span);
            return Ok(());
        };
        let agrees = match (first, form) {
            (Form::Fields(Brackets::Tuple, _), Form::Fields(Brackets::Tuple, _)) => first == form,
            _ => (first == Form::Variant) == (form == Form::Variant),
        };
        if agrees {
            return Ok(());
        }
        Err(Fault::TwoShapes(form, first, place.span).at(span))
    }

    /// Messages about the scrutinee, or about a component that is written out, point at it.
    fn scrutinee(&mut self, scrutinee: RawTermId) -> Translated<()> {
        let &(ref term, span) = self.tree.term(scrutinee);
        if let (RawTerm::Record(fields), Some(Form::Fields(..))) =
            (term, self.places[PlaceId::WHOLE].form)
        {
            let first_label = fields.first().map(|it| self.source.symbols.text(it.0));
            if first_label == Some("1") {
                let form = Form::Fields(Brackets::Tuple, fields.len());
                self.take_apart(PlaceId::WHOLE, form, span)?;
            }
            let mentioned = fields
                .iter()
                .filter_map(|field| self.places.find(PlaceId::WHOLE, field.0));
            if mentioned.count() == self.places[PlaceId::WHOLE].parts.len() {
                let components = fields.iter().map(|&(label, component)| {
                    let span = self.tree.term(component).1;
                    let place = self.places.part(PlaceId::WHOLE, label, span);
                    self.places[place].span = span;
                    (place, component)
                });
                self.rows.components = Some(components.collect());
            }
        }
        self.places[PlaceId::WHOLE].span = span;
        Ok(())
    }
}
