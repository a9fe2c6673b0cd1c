//! Names for bound variables that capture nothing and hide nothing.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use subcert_certificate::NodeId;

use crate::current::Printer;
use crate::escape;
use crate::facts::{Free, Sort};

/// Most variables go by their hint.
pub(crate) type Name<'c> = Cow<'c, str>;

struct Binding<'c> {
    sort: Sort,
    name: Option<Name<'c>>,
    /// The level of the variable that had this name before.
    hides: Option<usize>,
    /// The series that the name was drawn from, if the hint could not be used.
    stem: Option<&'c str>,
}

/// The names `stem1`, `stem2`, … that the certificate does not hold.
#[derive(Default)]
struct Series<'c> {
    names: Vec<Name<'c>>,
    tried: usize,
    in_use: usize,
}

#[derive(Default)]
pub(crate) struct Scope<'c> {
    /// Outermost first.
    bindings: Vec<Binding<'c>>,
    /// By sort and level, a position in `bindings`.
    levels: [Vec<usize>; 3],
    /// The three sorts are spelled differently, so they can share this table.
    level_of: FxHashMap<Name<'c>, usize>,
    series: FxHashMap<&'c str, Series<'c>>,
}

impl<'c> Scope<'c> {
    pub(crate) fn height(&self) -> usize {
        self.bindings.len()
    }

    /// How many variables of a sort are bound.
    pub(crate) fn depth(&self, sort: Sort) -> usize {
        self.levels[sort as usize].len()
    }

    pub(crate) fn binds(&self, name: &str) -> bool {
        self.level_of.contains_key(name)
    }

    /// Binds a variable to `name`, or to none if it is never printed.
    pub(crate) fn push(&mut self, sort: Sort, name: Option<Name<'c>>) {
        let levels = &mut self.levels[sort as usize];
        let hides = (name.clone()).and_then(|name| self.level_of.insert(name, levels.len()));
        levels.push(self.bindings.len());
        self.bindings.push(Binding {
            sort,
            name,
            hides,
            stem: None,
        });
    }

    pub(crate) fn truncate(&mut self, height: usize) {
        while self.bindings.len() > height
            && let Some(binding) = self.bindings.pop()
        {
            self.levels[binding.sort as usize].pop();
            match (binding.name, binding.hides) {
                (Some(name), Some(level)) => self.level_of.insert(name, level),
                (Some(name), None) => self.level_of.remove(&name),
                (None, _) => None,
            };
            if let Some(series) = binding.stem.and_then(|stem| self.series.get_mut(stem)) {
                series.in_use -= 1;
            }
        }
    }

    fn name(&self, sort: Sort, index: u32) -> Option<&Name<'c>> {
        let &position = self.levels[sort as usize].iter().nth_back(index as usize)?;
        self.bindings[position].name.as_ref()
    }

    /// Whether binding `name` would capture one of the `free` variables.
    fn captures(&self, sort: Sort, name: &str, free: Free) -> bool {
        self.level_of.get(name).is_some_and(|&level| {
            let index = self.levels[sort as usize].len() - 1 - level;
            free.may_contain(index as u32)
        })
    }
}

fn is_name(sort: Sort, name: &str) -> bool {
    match sort {
        // `print (x)` would read as an effect.
        Sort::Term => escape::is_lowercase_name(name) && name != "print",
        Sort::Type => escape::is_uppercase_name(name),
        Sort::Ordinal => escape::is_ordinal_name(name),
    }
}

fn default_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Term => "x",
        Sort::Type => "X",
        Sort::Ordinal => "α",
    }
}

impl<'c> Printer<'c> {
    /// The name suggested for the variable of `binder`, if it is one of that sort.
    pub(crate) fn hint(&self, sort: Sort, binder: NodeId) -> Option<&'c str> {
        self.suggestion(binder).filter(|name| is_name(sort, name))
    }

    pub(crate) fn suggestion(&self, node: NodeId) -> Option<&'c str> {
        let hints = &self.table.hints.binders;
        self.renamed.get(&node).copied().or_else(|| {
            let found = hints.binary_search_by_key(&node, |hint| hint.node).ok()?;
            Some(self.text(hints[found].name))
        })
    }

    pub(crate) fn hint_or_default(&self, sort: Sort, binder: NodeId) -> &'c str {
        self.hint(sort, binder).unwrap_or(default_name(sort))
    }

    /// Brings the variable of the node `binder` into scope.
    pub(crate) fn bind(&mut self, sort: Sort, binder: NodeId) -> Name<'c> {
        let name = self.hint_or_default(sort, binder);
        let hides_constant = sort == Sort::Term
            && (self.addresses.meaning(name, self.position))
                .is_some_and(|constant| self.facts.of(binder).may_use(constant));
        let captures = self.scope.binds(name) && {
            let free = self.facts.of(binder).free(sort);
            self.scope.captures(sort, name, free)
        };
        self.bind_near(sort, name, hides_constant || captures)
    }

    /// Brings a variable into scope under a name that no other has.
    pub(crate) fn bind_apart(&mut self, sort: Sort, wish: &'c str) -> Name<'c> {
        let name = if is_name(sort, wish) {
            wish
        } else {
            default_name(sort)
        };
        self.bind_near(sort, name, self.scope.captures(sort, name, Free::ALL))
    }

    fn bind_near(&mut self, sort: Sort, name: &'c str, is_taken: bool) -> Name<'c> {
        if !(is_taken || self.given_names.contains(name) || self.abbreviations.defines(name)) {
            let name: Name<'c> = name.into();
            self.scope.push(sort, Some(name.clone()));
            return name;
        }
        let stem = match name.trim_end_matches(|c: char| c.is_ascii_digit() || "'_".contains(c)) {
            "" => default_name(sort),
            stem => stem,
        };
        let name = self.next_in_series(sort, stem);
        self.scope.push(sort, Some(name.clone()));
        if let Some(binding) = self.scope.bindings.last_mut() {
            binding.stem = Some(stem);
        }
        name
    }

    /// No text of the certificate is such a name, so no hint or definition can clash with it.
    fn next_in_series(&mut self, sort: Sort, stem: &'c str) -> Name<'c> {
        let texts = self.texts.get_or_init(|| self.table.texts().collect());
        let series = self.scope.series.entry(stem).or_default();
        let separator = if sort == Sort::Ordinal { "_" } else { "" };
        loop {
            match series.names.get(series.in_use) {
                Some(name) if self.given_names.contains(&**name) => {
                    series.names.remove(series.in_use);
                }
                Some(name) => {
                    series.in_use += 1;
                    return name.clone();
                }
                None => {
                    series.tried += 1;
                    let name = format!("{stem}{separator}{}", series.tried);
                    if !texts.contains(name.as_str()) {
                        series.names.push(name.into());
                    }
                }
            }
        }
    }

    pub(crate) fn write_variable(&mut self, sort: Sort, index: u32) {
        match self.scope.name(sort, index) {
            Some(name) => self.out.name(name),
            None => self.out.name(&format!("<free {index}>")),
        }
    }
}
