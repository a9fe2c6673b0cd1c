//! Which parts of a variable are worth splitting.
//!
//! Knowing a constructor only helps where a definition looks into the value and the answer matters,
//! or where a `case` has looked and the value is then passed on whole.

use smallvec::SmallVec;
use subcert_certificate::TextId;
use subcert_language::{Term, TermId};

use crate::rules::Rules;
use crate::rules::typing::Meaning;
use crate::support::deeper;

/// The fields that lead from a variable to a part of it.
pub type Path = SmallVec<[TextId; 2]>;

/// What becomes of a term's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// Nothing that sizes or constructors could change.
    Ignored,
    /// It is returned at a stated size, or bound by `let`.
    Kept,
    Matched,
    /// It is an argument of a variable, such as that of a recursive function.
    Passed,
    /// It is an argument of a definition whose result matters.
    Inspected,
}

struct Search<'r, 'a> {
    rules: &'r Rules<'a>,
    uses: Vec<(Fate, Path)>,
}

impl Rules<'_> {
    /// The parts worth splitting of the variable that `body` is under.
    pub(super) fn parts_in_demand(&self, body: TermId, result_matters: bool) -> Vec<Path> {
        let mut search = Search {
            rules: self,
            uses: Vec::new(),
        };
        search.visit(
            body,
            0,
            if result_matters {
                Fate::Kept
            } else {
                Fate::Ignored
            },
        );
        let with = |fate| {
            search
                .uses
                .iter()
                .filter(move |one| one.0 == fate)
                .map(|one| &one.1)
        };
        let is_passed =
            |matched: &&Path| with(Fate::Passed).any(|passed| matched.starts_with(passed));
        with(Fate::Matched)
            .filter(is_passed)
            .chain(with(Fate::Inspected))
            .cloned()
            .collect()
    }
}

impl Search<'_, '_> {
    /// The variable has the index `variable` here.
    fn visit(&mut self, term: TermId, variable: u32, fate: Fate) {
        self.rules.draft.fuel.charge(1 + self.uses.len() as u64 / 8);
        let program = self.rules.environment.program;
        deeper(|| match *program.term(term) {
            Term::Var(_) | Term::Project(..) => {
                let (root, path) = self.projections(term);
                match *program.term(root) {
                    Term::Var(index)
                        if index == variable && !self.uses.contains(&(fate, path.clone())) =>
                    {
                        self.uses.push((fate, path))
                    }
                    Term::Var(_) => {}
                    _ => self.visit(root, variable, fate),
                }
            }
            Term::Apply(..) => self.application(term, variable, fate),
            Term::Lambda { body, .. } | Term::Fix { body, .. } => {
                self.visit(body, variable + 1, fate)
            }
            Term::Construct(_, only) | Term::Ascribe(only, _) => self.visit(only, variable, fate),
            Term::SuchThat(ref binding) => self.visit(binding.body, variable, fate),
            Term::Record(ref fields) => fields
                .iter()
                .for_each(|field| self.visit(field.1, variable, fate)),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => {
                self.visit(scrutinee, variable, Fate::Matched);
                let branches = branches.iter().map(|branch| branch.1).chain(default);
                branches.for_each(|branch| self.visit(branch, variable, fate));
            }
            Term::Constant(_) | Term::Numeral(_) | Term::Print(_) | Term::Abort => {}
        });
    }

    fn application(&mut self, mut head: TermId, variable: u32, fate: Fate) {
        let program = self.rules.environment.program;
        let mut arguments = SmallVec::<[TermId; 4]>::new();
        while let Term::Apply(function, argument) = *program.term(head) {
            arguments.push(argument);
            head = function;
        }
        let calls_back = arguments
            .iter()
            .any(|&argument| self.may_recur(argument, variable));
        let fate_of_arguments = match program.term(self.projections(head).0) {
            Term::Constant(_) if fate == Fate::Ignored && !calls_back => Fate::Ignored,
            Term::Constant(_) => Fate::Inspected,
            Term::Lambda { .. } => Fate::Kept,
            _ => Fate::Passed,
        };
        // In `f x x`, one argument tells about the other.
        let copies = arguments
            .iter()
            .filter(|&&argument| *program.term(argument) == Term::Var(variable));
        if fate_of_arguments == Fate::Passed && copies.count() > 1 {
            self.uses.push((Fate::Inspected, Path::new()));
        }
        if !matches!(program.term(head), Term::Var(_)) {
            self.visit(head, variable, fate);
        }
        arguments
            .into_iter()
            .for_each(|argument| self.visit(argument, variable, fate_of_arguments));
    }

    /// Whether an argument is a function that may make a recursive call.
    fn may_recur(&self, argument: TermId, variable: u32) -> bool {
        match *self
            .rules
            .environment
            .program
            .term(self.projections(argument).0)
        {
            Term::Lambda { .. } => true,
            Term::Var(index) if index > variable => !matches!(
                self.rules.scope.variable(index - variable - 1).meaning,
                Meaning::Witness(_)
            ),
            _ => false,
        }
    }

    fn projections(&self, mut term: TermId) -> (TermId, Path) {
        let mut path = Path::new();
        while let Term::Project(record, label) = *self.rules.environment.program.term(term) {
            path.push(self.rules.label(label));
            term = record;
        }
        path.reverse();
        (term, path)
    }
}
