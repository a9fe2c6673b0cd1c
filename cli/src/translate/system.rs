//! A term rewriting system that is a functional program: an orthogonal constructor system.

use indexmap::{IndexMap, IndexSet};

use super::expressions::{Expression, Form};
use super::{Place, Refusal};

/// Rules are compared two by two, and so are functions.
const MOST_RULES: usize = 5_000;
const MOST_SYMBOLS: usize = 5_000;

/// A position among [`System::symbols`].
pub type SymbolId = usize;

pub enum Term {
    /// Those of a rule are numbered from left to right.
    Variable(usize),
    Apply(SymbolId, Vec<Term>),
}

impl Term {
    /// Its symbols, outermost first.
    pub fn symbols(&self) -> Vec<SymbolId> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            if let Term::Apply(symbol, arguments) = term {
                found.push(*symbol);
                pending.extend(arguments.iter().rev());
            }
        }
        found
    }

    /// Whether two patterns with no repeated variable have a common instance.
    fn overlaps(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Apply(symbol, left), Self::Apply(other, right)) => {
                symbol == other && left.iter().zip(right).all(|(a, b)| a.overlaps(b))
            }
            _ => true,
        }
    }
}

pub struct Rule {
    pub patterns: Vec<Term>,
    pub result: Term,
    pub variables: usize,
    place: Place,
}

pub struct Symbol {
    pub name: String,
    pub arity: usize,
}

pub struct System {
    /// Those that the rules use, in that order.
    pub symbols: Vec<Symbol>,
    /// The defined symbols, in the order of their first rules. Any other is a constructor.
    pub functions: IndexMap<SymbolId, Vec<Rule>>,
}

impl System {
    pub fn new(commands: &[Expression]) -> Result<Self, Refusal> {
        let (arities, rules) = sort_commands(commands)?;
        let mut reader = Reader {
            arities,
            used: IndexSet::new(),
        };
        let mut functions = IndexMap::<SymbolId, Vec<Rule>>::new();
        for (place, sides) in rules {
            let read = reader.rule(place, sides);
            let (function, rule) = read.map_err(|cause| Refusal::at(place, cause))?;
            functions.entry(function).or_default().push(rule);
        }
        let symbol = |&name: &&str| Symbol {
            name: name.to_owned(),
            arity: reader.arities[name],
        };
        let symbols = reader.used.iter().map(symbol).collect();
        let system = Self { symbols, functions };
        system
            .functions
            .values()
            .try_for_each(|rules| system.check(rules))?;
        Ok(system)
    }

    /// The rules of a function must match constructors only, and no call twice.
    fn check(&self, rules: &[Rule]) -> Result<(), Refusal> {
        for (position, rule) in rules.iter().enumerate() {
            let mut matched = rule.patterns.iter().flat_map(Term::symbols);
            if let Some(symbol) = matched.find(|symbol| self.functions.contains_key(symbol)) {
                let name = &self.symbols[symbol].name;
                let cause = format!(
                    "this rule matches on `{name}`, which is no constructor, as it has rules"
                );
                return Err(Refusal::at(rule.place, cause));
            }
            let overlaps = |other: &&Rule| {
                (other.patterns.iter().zip(&rule.patterns)).all(|(a, b)| a.overlaps(b))
            };
            if let Some(earlier) = rules[..position].iter().find(overlaps) {
                return Err(Refusal {
                    cause: "this rule overlaps an earlier one: some call matches both".to_owned(),
                    places: vec![rule.place, earlier.place],
                });
            }
        }
        Ok(())
    }
}

type Arities<'t> = IndexMap<&'t str, usize>;
type Sides<'e, 't> = [&'e Expression<'t>; 2];

/// The declarations, and the rules as they are written.
fn sort_commands<'e, 't>(
    commands: &'e [Expression<'t>],
) -> Result<(Arities<'t>, Vec<(Place, Sides<'e, 't>)>), Refusal> {
    let (mut arities, mut rules, mut has_format) = (Arities::new(), Vec::new(), false);
    for command in commands {
        let refuse = |cause: &str| Err(Refusal::at(command.place, cause));
        let is_list = matches!(command.form, Form::List(_));
        match command.application().filter(|_| is_list) {
            Some(("meta-info", _)) => {}
            Some(("format", [format])) if format.atom() == Some("TRS") => has_format = true,
            Some(("format", _)) => return refuse("only `(format TRS)` is translated"),
            _ if !has_format => return refuse("a problem starts with `(format TRS)`"),
            Some(("fun", [name, arity])) => {
                let arity = arity.atom().and_then(|digits| digits.parse().ok());
                let Some((name, arity)) = name.atom().zip(arity) else {
                    return refuse("a declaration is `(fun NAME ARITY)`");
                };
                if arities.insert(name, arity).is_some() {
                    return refuse(&format!("`{name}` is declared twice"));
                }
            }
            Some(("fun", _)) => {
                return refuse("a declaration is `(fun NAME ARITY)`, with no attribute");
            }
            // The cost only matters to complexity.
            Some(("rule", [left, right, attributes @ ..])) if is_cost_or_nothing(attributes) => {
                rules.push((command.place, [left, right]))
            }
            Some(("rule", _)) => return refuse("a rule is `(rule LEFT RIGHT)`, with no condition"),
            _ => return refuse("a command is a `format`, a `fun` or a `rule`"),
        }
        if rules.len() > MOST_RULES || arities.len() > MOST_SYMBOLS {
            return refuse(&format!(
                "the limit is {MOST_RULES} rules and {MOST_SYMBOLS} symbols"
            ));
        }
    }
    has_format.then_some((arities, rules)).ok_or(Refusal {
        cause: "it has no `(format TRS)`".to_owned(),
        places: Vec::new(),
    })
}

fn is_cost_or_nothing(attributes: &[Expression]) -> bool {
    match attributes {
        [key, _] => key.atom() == Some(":cost"),
        _ => attributes.is_empty(),
    }
}

struct Reader<'t> {
    arities: Arities<'t>,
    used: IndexSet<&'t str>,
}

impl<'t> Reader<'t> {
    fn rule(
        &mut self,
        place: Place,
        [left, right]: Sides<'_, 't>,
    ) -> Result<(SymbolId, Rule), String> {
        let mut variables = IndexSet::new();
        let left = self.term(left, &mut |name| match variables.insert_full(name) {
            (number, true) => Ok(number),
            _ => Err(format!(
                "this rule is not left-linear: `{name}` occurs twice on its left"
            )),
        })?;
        let Term::Apply(function, patterns) = left else {
            return Err("the left side of this rule is a variable".to_owned());
        };
        let result = self.term(right, &mut |name| {
            let unbound = || format!("the variable `{name}` occurs only on the right of this rule");
            variables.get_index_of(name).ok_or_else(unbound)
        })?;
        let rule = Rule {
            patterns,
            result,
            variables: variables.len(),
            place,
        };
        Ok((function, rule))
    }

    fn term(
        &mut self,
        expression: &Expression<'t>,
        variable: &mut impl FnMut(&'t str) -> Result<usize, String>,
    ) -> Result<Term, String> {
        let (name, arguments) =
            (expression.application()).ok_or("a term of this rule does not start with a symbol")?;
        match self.arities.get(name) {
            None if expression.atom().is_some() => variable(name).map(Term::Variable),
            None => Err(format!("this rule applies `{name}`, which is not declared")),
            Some(&arity) if arity != arguments.len() => Err(format!(
                "`{name}` has arity {arity}, and this rule gives it {}",
                arguments.len()
            )),
            Some(_) => {
                let symbol = self.used.insert_full(name).0;
                let arguments = arguments.iter().map(|it| self.term(it, variable));
                Ok(Term::Apply(symbol, arguments.collect::<Result<_, _>>()?))
            }
        }
    }
}
