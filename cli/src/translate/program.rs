//! A system as source text: a type for each sort, and a row for each rule.

use super::names;
use super::order::{self, Group};
use super::sorts::{Sort, Sorts};
use super::system::{Rule, SymbolId, System, Term};

pub fn write(system: &System) -> String {
    let writer = Writer {
        system,
        sorts: Sorts::of(system),
        names: names::of(system),
    };
    let callees = system.functions.values().map(|rules| {
        let symbols = rules.iter().flat_map(|rule| rule.result.symbols());
        Vec::from_iter(symbols.filter_map(|symbol| system.functions.get_index_of(&symbol)))
    });
    let mut text = String::new();
    for group in writer.sorts.groups() {
        text += &command("type", &group, |sort| writer.sort(sort));
    }
    for group in order::groups(&Vec::from_iter(callees)) {
        text += "\n";
        text += &command("val", &group, |position| writer.function(position));
    }
    text
}

fn command(keyword: &str, group: &Group, define: impl Fn(usize) -> String) -> String {
    let definitions: Vec<String> = group.members.iter().map(|&member| define(member)).collect();
    let recursion = if group.is_recursive { " rec" } else { "" };
    format!("{keyword}{recursion} {}\n", definitions.join("\nand "))
}

fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// One item alone, or several in parentheses.
fn tuple(items: Vec<String>) -> String {
    match &items[..] {
        [item] => item.clone(),
        _ => format!("({})", items.join(", ")),
    }
}

fn types(sorts: &[Sort], separator: &str) -> String {
    joined(sorts.iter().map(|sort| format!("T{sort}")), separator)
}

struct Writer<'s> {
    system: &'s System,
    sorts: Sorts,
    names: Vec<String>,
}

impl Writer<'_> {
    fn sort(&self, sort: Sort) -> String {
        let constructors = self.sorts.constructors[sort].iter().map(|&symbol| {
            match (
                &self.names[symbol],
                &self.sorts.signatures[symbol].parameters[..],
            ) {
                (name, []) => name.clone(),
                (name, fields) => format!("{name} of {}", types(fields, " × ")),
            }
        });
        let base = self.sorts.needs_base[sort].then(|| format!("BaseT{sort}"));
        format!("T{sort} = [{}]", joined(constructors.chain(base), " | "))
    }

    /// A function of no argument takes `{}`, so that it is evaluated where it is used.
    fn function(&self, position: usize) -> String {
        let (&symbol, rules) = (self.system.functions.get_index(position)).expect("it has rules");
        let signature = &self.sorts.signatures[symbol];
        let (domain, arity) = match &signature.parameters[..] {
            [] => ("{}".to_owned(), 0),
            parameters => (types(parameters, " → "), parameters.len()),
        };
        let variables = |letter: char| Vec::from_iter((0..arity).map(|it| format!("{letter}{it}")));
        let is_variable = |pattern: &Term| matches!(pattern, Term::Variable(_));
        let body = match &rules[..] {
            [rule] if arity == 0 => format!("_ → {}", self.term(&rule.result)),
            [rule] if rule.patterns.iter().all(is_variable) => {
                format!("{} → {}", variables('v').join(" "), self.term(&rule.result))
            }
            _ => {
                let (parameters, scrutinee) = (variables('x').join(" "), tuple(variables('x')));
                format!("{parameters} →\n  case {scrutinee} of{}", self.rows(rules))
            }
        };
        format!(
            "{} : {domain} → T{} = fun {body}",
            self.names[symbol], signature.result
        )
    }

    fn rows(&self, rules: &[Rule]) -> String {
        let row = |rule: &Rule| {
            let pattern = tuple(rule.patterns.iter().map(|it| self.term(it)).collect());
            format!("\n  | {pattern} → {}", self.term(&rule.result))
        };
        let patterns: Vec<&[Term]> = rules.iter().map(|rule| &rule.patterns[..]).collect();
        let default = (!self.sorts.are_exhaustive(&patterns)).then(|| "\n  | _ → abort".to_owned());
        rules.iter().map(row).chain(default).collect()
    }

    fn term(&self, term: &Term) -> String {
        match *term {
            Term::Variable(number) => format!("v{number}"),
            Term::Apply(symbol, ref arguments) => self.application(symbol, arguments),
        }
    }

    fn application(&self, symbol: SymbolId, arguments: &[Term]) -> String {
        let name = &self.names[symbol];
        let operand = |argument: &Term| match argument {
            Term::Variable(_) => self.term(argument),
            Term::Apply(..) => format!("({})", self.term(argument)),
        };
        match (self.system.functions.contains_key(&symbol), arguments) {
            (true, []) => format!("{name} {{}}"),
            (true, _) => format!("{name} {}", joined(arguments.iter().map(operand), " ")),
            (false, []) => name.clone(),
            (false, _) => {
                let fields = arguments.iter().map(|field| self.term(field));
                format!("{name} ({})", joined(fields, ", "))
            }
        }
    }
}
