//! The tree of a term, and what its recursion looks like.

use std::ops::Index;

use subcert_certificate::current::{NodeId, TheoremId};

use super::SortId;
use crate::support::{Arena, Label, ids, labelled, reachable};

ids!(ExprId, VariableId);

#[derive(Clone, Debug)]
pub enum Kind {
    Variable(VariableId),
    Lambda(VariableId, ExprId),
    Apply(ExprId, ExprId),
    Record(Vec<(Label, ExprId)>),
    Project(ExprId, Label),
    Construct(Label, ExprId),
    Case {
        scrutinee: ExprId,
        branches: Vec<(Label, ExprId)>,
        default: Option<ExprId>,
    },
    Fix(VariableId, ExprId),
    Constant(TheoremId),
    /// A closed term whose type is given with it: a witness, a `print`, or a field of a package.
    Given,
    /// A numeral that is spelled out: these constructors, the outermost first, around `{}`.
    Chain(Vec<Label>),
    /// A numeral of 2 or more, as one node.
    Numeral,
    Abort,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// The term, over the variables in scope.
    pub node: NodeId,
    /// The innermost variable in scope.
    pub scope: Option<VariableId>,
    pub sort: SortId,
    /// For a constant, the sorts that its leading quantifiers are taken at.
    pub instance: Vec<SortId>,
    /// Whether a recursive function is defined or called in it.
    pub recurses: bool,
    /// How many constructors and records are nested at its top.
    pub data_depth: usize,
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// An argument, or a payload.
    Value,
    /// This fixpoint.
    Recursive(ExprId),
    /// This local function, which can be typed anew for each use.
    Local(ExprId),
    /// A local function that a recursive one captures, and that must have one type for all uses.
    Defined,
    /// This closed term. As a variable, it has the same measures at each call.
    Outer(ExprId),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub binding: Binding,
    /// The next variable in scope.
    pub outer: Option<VariableId>,
    pub sort: SortId,
}

pub struct Body {
    pub exprs: Arena<ExprId, Expr>,
    pub variables: Arena<VariableId, Variable>,
    pub root: ExprId,
}

impl Index<ExprId> for Body {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.exprs[id]
    }
}

impl Kind {
    pub fn parts(&self) -> Vec<ExprId> {
        let fields = |fields: &[(Label, ExprId)]| Vec::from_iter(fields.iter().map(|it| it.1));
        match *self {
            Kind::Lambda(_, only) | Kind::Fix(_, only) => vec![only],
            Kind::Project(only, _) | Kind::Construct(_, only) => vec![only],
            Kind::Apply(function, argument) => vec![function, argument],
            Kind::Record(ref items) => fields(items),
            Kind::Case {
                scrutinee,
                ref branches,
                default,
            } => [vec![scrutinee], fields(branches), Vec::from_iter(default)].concat(),
            Kind::Variable(_) | Kind::Constant(_) | Kind::Given | Kind::Abort => Vec::new(),
            Kind::Chain(_) | Kind::Numeral => Vec::new(),
        }
    }
}

impl Body {
    /// The fixpoint that an expression is, or names.
    pub fn fixpoint(&self, expr: ExprId) -> Option<ExprId> {
        match self[expr].kind {
            Kind::Fix(..) => Some(expr),
            Kind::Variable(variable) => match self.variables[variable].binding {
                Binding::Recursive(fix) => Some(fix),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether a field of this expression is a member of a group, or could be.
    pub fn is_group(&self, expr: ExprId) -> bool {
        self.fixpoint(expr).is_some() || matches!(self[expr].kind, Kind::Constant(_))
    }

    /// The whole application that an expression is the head of.
    pub fn application(&self, head: ExprId) -> ExprId {
        let around = |&inner: &ExprId| {
            let holds = |&it: &ExprId| matches!(self[it].kind, Kind::Apply(own, _) | Kind::Project(own, _) if own == inner);
            self.exprs.ids().find(holds)
        };
        std::iter::successors(Some(head), around)
            .last()
            .unwrap_or(head)
    }

    /// The head of an application, and each argument with the function that takes it.
    pub fn spine(&self, mut expr: ExprId) -> (ExprId, Vec<(Option<ExprId>, ExprId)>) {
        let mut arguments = Vec::new();
        while let Kind::Apply(function, argument) = self[expr].kind {
            arguments.push((Some(function), argument));
            expr = function;
        }
        arguments.reverse();
        (expr, arguments)
    }

    /// A function as a member of a group, if it is one.
    pub fn group_and_member(&self, function: ExprId) -> (ExprId, Option<Label>) {
        match self[function].kind {
            Kind::Project(group, label) if self.is_group(group) => (group, Some(label)),
            _ => (function, None),
        }
    }

    /// The code of a recursive function, or of a member of a group.
    pub fn code(&self, fix: ExprId, member: Option<Label>) -> Option<ExprId> {
        let Kind::Fix(_, inner) = self[fix].kind else {
            return None;
        };
        match (&self[inner].kind, member) {
            (Kind::Record(members), Some(label)) => labelled(members, label).copied(),
            (Kind::Lambda(..), None) => Some(inner),
            _ => None,
        }
    }

    fn inside(&self, expr: ExprId) -> Vec<ExprId> {
        reachable(expr, |expr| self[expr].kind.parts())
    }

    /// The variables from outside that a recursive function uses, itself or through the enclosing
    /// ones that it calls.
    pub fn captures(&self, fix: ExprId) -> Vec<VariableId> {
        let mut used = Vec::new();
        let parts = |expr: ExprId| match self[expr].kind {
            Kind::Variable(_) => Vec::from_iter(self.fixpoint(expr)),
            ref kind => kind.parts(),
        };
        for expr in reachable(fix, parts) {
            match self[expr].kind {
                Kind::Variable(variable) if self.fixpoint(expr).is_none() => used.push(variable),
                _ => {}
            }
        }
        let in_scope = Vec::from_iter(self.scope(fix));
        used.retain(|variable| match self.variables[*variable].binding {
            Binding::Outer(_) => true,
            Binding::Local(_) => false,
            _ => in_scope.contains(variable),
        });
        used.sort();
        used.dedup();
        used
    }

    /// The variables in scope, the innermost first.
    pub fn scope(&self, expr: ExprId) -> impl Iterator<Item = VariableId> + '_ {
        std::iter::successors(self[expr].scope, |&variable| self.variables[variable].outer)
    }

    /// The members of a group that can be inlined, since every cycle has some other member. Those
    /// with most parameters are tried first: they tend to be the continuations of the others.
    /// One with an `annotated` expression keeps its block, for its ranks to be stated of.
    pub fn inlinable(&self, fix: ExprId, annotated: &[ExprId]) -> Vec<Label> {
        let members = match self[fix].kind.parts().first().map(|&it| &self[it].kind) {
            Some(Kind::Record(members)) => members,
            _ => return Vec::new(),
        };
        let callees = |code: ExprId| {
            let callee = |expr: ExprId| match self[expr].kind {
                Kind::Project(group, label) if self.fixpoint(group) == Some(fix) => Some(label),
                _ => None,
            };
            Vec::from_iter(self.inside(code).into_iter().filter_map(callee))
        };
        let calls = Vec::from_iter(members.iter().map(|&(label, code)| (label, callees(code))));
        let mut candidates = members.clone();
        candidates.retain(|it| {
            self.inside(it.1)
                .iter()
                .all(|expr| !annotated.contains(expr))
        });
        candidates.sort_by_key(|member| std::cmp::Reverse(self.lambdas(member.1)));
        let mut inlined = Vec::new();
        for (label, _) in candidates {
            inlined.push(label);
            let among_inlined = |caller: Label| {
                let callees = labelled(&calls, caller).into_iter().flatten().copied();
                Vec::from_iter(callees.filter(|callee| inlined.contains(callee)))
            };
            if reachable(label, among_inlined).contains(&label) {
                inlined.pop();
            }
        }
        inlined
    }

    fn lambdas(&self, expr: ExprId) -> usize {
        let inner = |&expr: &ExprId| match self[expr].kind {
            Kind::Lambda(_, inner) => Some(inner),
            _ => None,
        };
        std::iter::successors(Some(expr), inner).count() - 1
    }
}
