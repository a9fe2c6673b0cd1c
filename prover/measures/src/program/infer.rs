//! Reads a closed term into a [`Body`], and infers the sorts of its parts.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{Binder, Node, NodeId, TheoremId};

use super::body::{Binding, Body, Expr, ExprId, Kind, Variable, VariableId};
use super::sorts::{Form, SortId, Sorts};
use super::unify::{Ty, Unifier};
use crate::support::{Arena, Id, Label, Outcome, Stop, TOO_LARGE, deeper, labelled, relabel};
use crate::{Definitions, Table};

const MOST_EXPRESSIONS: usize = 20_000;

/// A shorter chain is read as constructors, so that `S n` is known to be `1` if `n` is `0`.
const SHORTEST_CHAIN: usize = 4;

/// What is known of the type of the whole term.
pub enum Expected {
    /// This closed type, which has no leading quantifier.
    Type(NodeId),
    /// The term is that of a constant, which is used at this sort, or whose member is.
    Instance(TheoremId, Option<Label>, SortId),
}

struct Reader<'a> {
    table: &'a mut Table,
    definitions: &'a mut dyn Definitions,
    unifier: Unifier,
    /// Their sorts are filled in at the end, from the types beside them.
    exprs: Arena<ExprId, (Expr, Ty, Vec<Ty>)>,
    variables: Arena<VariableId, (Variable, Ty)>,
    /// The variables in scope, each with the number of fixpoints around its binder.
    scope: Vec<(VariableId, usize)>,
    fixpoints: usize,
    /// The outer variables and the closed fixpoints: each is read once.
    shared: FxHashMap<NodeId, ExprId>,
}

pub fn read_body(
    table: &mut Table,
    definitions: &mut dyn Definitions,
    sorts: &mut Sorts,
    term: NodeId,
    expected: Expected,
) -> Outcome<Body> {
    let mut reader = Reader {
        table,
        definitions,
        unifier: Unifier::default(),
        exprs: Arena::default(),
        variables: Arena::default(),
        scope: Vec::new(),
        fixpoints: 0,
        shared: FxHashMap::default(),
    };
    let ty = match expected {
        Expected::Type(ty) => reader.unifier.read(reader.table, ty, &mut Vec::new())?,
        Expected::Instance(constant, member, sort) => {
            let (declared, _) = reader.instance_of(constant)?;
            let used = reader.unifier.of_sort(sorts, sort);
            let used = member.map_or(used, |label| reader.record_with(label, used));
            reader.unifier.unify(used, declared);
            declared
        }
    };
    let root = reader.expr(term, ty)?;
    reader.finish(sorts, root)
}

impl Reader<'_> {
    fn finish(mut self, sorts: &mut Sorts, root: ExprId) -> Outcome<Body> {
        let mut body = Body {
            exprs: self.exprs.map(|it| it.0.clone()),
            variables: self.variables.map(|it| it.0.clone()),
            root,
        };
        let mut sort = |ty: &Ty| self.unifier.sort(sorts, *ty);
        for id in body.exprs.ids() {
            let (_, ty, instance) = &self.exprs[id];
            body.exprs[id].sort = sort(ty)?;
            body.exprs[id].instance = instance.iter().map(&mut sort).collect::<Outcome<_>>()?;
        }
        for id in body.variables.ids() {
            body.variables[id].sort = sort(&self.variables[id].1)?;
        }
        Ok(body)
    }

    fn record_with(&mut self, label: Label, field: Ty) -> Ty {
        self.unifier.inferred(Form::Product {
            fields: vec![(label, field)],
            extensible: true,
        })
    }

    /// The type of a constant, and the unknowns that stand for its leading type variables.
    fn instance_of(&mut self, constant: TheoremId) -> Outcome<(Ty, Vec<Ty>)> {
        let declared = self.definitions.ty(self.table, constant);
        let mut unknowns = Vec::new();
        let ty = self.quantified(declared.ok_or(Stop::Unsupported)?, &mut unknowns);
        let Node::Product { fields, extensible } = self.table[ty].clone() else {
            return Ok((self.unifier.read(self.table, ty, &mut unknowns)?, unknowns));
        };
        // Each member of a group has quantifiers of its own.
        let fields = relabel(&fields, |&field| {
            let mut unknowns = unknowns.clone();
            let field = self.quantified(field, &mut unknowns);
            self.unifier.read(self.table, field, &mut unknowns)
        })?;
        Ok((
            self.unifier.inferred(Form::Product { fields, extensible }),
            unknowns,
        ))
    }

    fn quantified(&mut self, mut ty: NodeId, unknowns: &mut Vec<Ty>) -> NodeId {
        while let Node::Forall(binder, inner) = self.table[ty] {
            if binder == Binder::Type {
                unknowns.push(self.unifier.unknown());
            }
            ty = inner;
        }
        ty
    }

    fn variable(&mut self, binding: Binding, ty: Ty) -> VariableId {
        let variable = Variable {
            binding,
            outer: self.scope.last().map(|it| it.0),
            sort: SortId::new(0),
        };
        self.variables.push((variable, ty))
    }

    fn push(&mut self, node: NodeId, kind: Kind, ty: Ty) -> ExprId {
        let expr = Expr {
            kind,
            node,
            scope: self.scope.last().map(|it| it.0),
            sort: SortId::new(0),
            instance: Vec::new(),
            recurses: false,
            data_depth: 0,
        };
        self.exprs.push((expr, ty, Vec::new()))
    }

    fn expr(&mut self, node: NodeId, expected: Ty) -> Outcome<ExprId> {
        if self.exprs.len() > MOST_EXPRESSIONS {
            return Err(TOO_LARGE);
        }
        if let Some(&known) = self.shared.get(&node) {
            self.unifier.unify(expected, self.exprs[known].1);
            return Ok(known);
        }
        let id = self.push(node, Kind::Abort, expected);
        let kind = deeper(|| self.kind(id, node, expected))?;
        let recurses = |part: ExprId| self.exprs[part].0.recurses;
        self.exprs[id].0.recurses = match kind {
            Kind::Fix(..) => true,
            Kind::Variable(variable) => match self.variables[variable].0.binding {
                Binding::Recursive(_) => true,
                Binding::Local(definition) => recurses(definition),
                Binding::Value | Binding::Defined | Binding::Outer(_) => false,
            },
            ref kind => kind.parts().into_iter().any(recurses),
        };
        if let Kind::Construct(..) | Kind::Record(_) = kind {
            let depths = kind
                .parts()
                .into_iter()
                .map(|it| self.exprs[it].0.data_depth);
            self.exprs[id].0.data_depth = 1 + depths.max().unwrap_or(0);
        }
        self.exprs[id].0.kind = kind;
        Ok(id)
    }

    /// Gives an expression the type that it has of itself, which may be below the expected one.
    fn has(&mut self, id: ExprId, own: Ty) {
        self.unifier.unify(self.exprs[id].1, own);
        self.exprs[id].1 = own;
    }

    /// Makes the expected type one of this form, over parts that are still unknown.
    fn expect(&mut self, expected: Ty, form: Form<Ty>) {
        let own = self.unifier.inferred(form);
        self.unifier.unify(own, expected);
    }

    fn kind(&mut self, id: ExprId, node: NodeId, expected: Ty) -> Outcome<Kind> {
        Ok(match self.table[node].clone() {
            Node::Var(index) => {
                let (variable, fixpoints) = self.scope[self.scope.len() - 1 - index as usize];
                let (Variable { binding, .. }, ty) = &mut self.variables[variable];
                if fixpoints < self.fixpoints && matches!(binding, Binding::Local(_)) {
                    *binding = Binding::Defined;
                }
                let ty = *ty;
                self.has(id, ty);
                Kind::Variable(variable)
            }
            Node::Lambda(inner) => self.lambda(inner, expected, Binding::Value)?,
            Node::Apply(function, argument) => self.application(function, argument, expected)?,
            Node::Record(fields) => {
                let types = relabel(&fields, |_| Ok(self.unifier.unknown()))?;
                let (mut each, extensible) = (types.clone().into_iter(), false);
                self.expect(
                    expected,
                    Form::Product {
                        fields: types,
                        extensible,
                    },
                );
                Kind::Record(relabel(&fields, |&field| {
                    let (_, ty) = each.next().ok_or(Stop::Unsupported)?;
                    self.expr(field, ty)
                })?)
            }
            Node::Project(record, label) => {
                if let Some(field) = self.field_of_package(record, label) {
                    let ty = self.unifier.read(self.table, field, &mut Vec::new())?;
                    self.has(id, ty);
                    return Ok(self.outer(id, Kind::Given, ty));
                }
                let field = self.unifier.unknown();
                let ty = self.record_with(label, field);
                let record = self.expr(record, ty)?;
                self.has(id, field);
                Kind::Project(record, label)
            }
            Node::Construct(label, payload) => {
                if let Some(labels) = self.chain(node, expected) {
                    return Ok(Kind::Chain(labels));
                }
                let ty = self.unifier.unknown();
                self.expect(expected, Form::Sum(vec![(label, ty)]));
                Kind::Construct(label, self.expr(payload, ty)?)
            }
            Node::Case {
                scrutinee,
                branches,
                default,
            } => self.case(scrutinee, &branches, default, expected)?,
            Node::Fix(inner) => {
                if self.table.is_closed(node) {
                    self.shared.insert(node, id);
                }
                let variable = self.variable(Binding::Recursive(id), expected);
                self.fixpoints += 1;
                let inner = self.under(variable, inner, expected)?;
                self.fixpoints -= 1;
                Kind::Fix(variable, inner)
            }
            Node::Constant(constant) => {
                let (ty, unknowns) = self.instance_of(constant)?;
                self.has(id, ty);
                if unknowns.is_empty() && self.unifier.holds_data(ty) {
                    return Ok(self.outer(id, Kind::Constant(constant), ty));
                }
                self.exprs[id].2 = unknowns;
                Kind::Constant(constant)
            }
            Node::TermWitness { domain, .. } => {
                let ty = self.unifier.read(self.table, domain, &mut Vec::new())?;
                self.has(id, ty);
                self.outer(id, Kind::Given, ty)
            }
            Node::Numeral {
                zero, successor, ..
            } => {
                let number = self.unifier.numbers(zero, successor);
                self.has(id, number);
                self.outer(id, Kind::Numeral, number)
            }
            Node::Print(_) => {
                let unit = self.unifier.inferred(Form::UNIT);
                self.has(id, unit);
                Kind::Given
            }
            Node::Abort => Kind::Abort,
            _ => return Err(Stop::Unsupported),
        })
    }

    /// The constructors of a term that has nothing else. They are made those of the expected type.
    fn chain(&mut self, mut node: NodeId, mut expected: Ty) -> Option<Vec<Label>> {
        let mut labels = Vec::new();
        while let (Node::Construct(label, payload), true) =
            (&self.table[node], self.table.is_closed(node))
        {
            labels.push(*label);
            node = *payload;
        }
        if labels.len() < SHORTEST_CHAIN || self.table[node] != Node::Record(Vec::new()) {
            return None;
        }
        for &label in &labels {
            let payload = self.unifier.unknown();
            self.expect(expected, Form::Sum(vec![(label, payload)]));
            expected = payload;
        }
        self.expect(expected, Form::UNIT);
        Some(labels)
    }

    /// The type of a field of a closed module, whose own type starts with `∃`.
    fn field_of_package(&mut self, package: NodeId, label: Label) -> Option<NodeId> {
        let declared = match self.table[package] {
            Node::TermWitness { domain, .. } => domain,
            Node::Constant(constant) => self.definitions.ty(self.table, constant)?,
            _ => return None,
        };
        let mut ty = declared;
        while let Node::Exists(..) = self.table[ty] {
            (_, ty) = self.table.witness(package, ty);
        }
        match &self.table[ty] {
            Node::Product { fields, .. } if ty != declared => labelled(fields, label).copied(),
            _ => None,
        }
    }

    /// Makes an expression, and every later one of the same node, an outer variable.
    fn outer(&mut self, id: ExprId, kind: Kind, ty: Ty) -> Kind {
        let node = self.exprs[id].0.node;
        self.shared.insert(node, id);
        let definition = self.push(node, kind, ty);
        Kind::Variable(self.variable(Binding::Outer(definition), ty))
    }

    fn under(&mut self, variable: VariableId, node: NodeId, expected: Ty) -> Outcome<ExprId> {
        self.scope.push((variable, self.fixpoints));
        let inner = self.expr(node, expected);
        self.scope.pop();
        inner
    }

    fn lambda(&mut self, inner: NodeId, expected: Ty, binding: Binding) -> Outcome<Kind> {
        let (domain, codomain) = (self.unifier.unknown(), self.unifier.unknown());
        self.expect(expected, Form::Arrow(domain, codomain));
        let variable = self.variable(binding, domain);
        Ok(Kind::Lambda(
            variable,
            self.under(variable, inner, codomain)?,
        ))
    }

    fn application(&mut self, function: NodeId, argument: NodeId, expected: Ty) -> Outcome<Kind> {
        let domain = self.unifier.unknown();
        let arrow = self.unifier.inferred(Form::Arrow(domain, expected));
        let Node::Lambda(inner) = self.table[function] else {
            let function = self.expr(function, arrow)?;
            return Ok(Kind::Apply(function, self.expr(argument, domain)?));
        };
        let definition = self.expr(argument, domain)?;
        let binding = match self.table[argument] {
            Node::Lambda(_) => Binding::Local(definition),
            Node::Fix(code) if matches!(self.table[code], Node::Lambda(_)) => {
                Binding::Local(definition)
            }
            _ => Binding::Value,
        };
        let id = self.push(function, Kind::Abort, arrow);
        let kind = self.lambda(inner, arrow, binding)?;
        self.exprs[id].0.recurses = kind.parts().iter().any(|&it| self.exprs[it].0.recurses);
        self.exprs[id].0.kind = kind;
        Ok(Kind::Apply(id, definition))
    }

    fn case(
        &mut self,
        scrutinee: NodeId,
        branches: &[(Label, NodeId)],
        default: Option<NodeId>,
        expected: Ty,
    ) -> Outcome<Kind> {
        let payloads = relabel(branches, |_| Ok(self.unifier.unknown()))?;
        let sum = self.unifier.inferred(Form::Sum(payloads.clone()));
        let scrutinee = self.expr(scrutinee, sum)?;
        let mut branch = |node: NodeId, domain: Ty| {
            let arrow = self.unifier.inferred(Form::Arrow(domain, expected));
            self.expr(node, arrow)
        };
        let typed = |(&(label, node), (_, ty))| Ok((label, branch(node, ty)?));
        Ok(Kind::Case {
            scrutinee,
            branches: branches
                .iter()
                .zip(payloads)
                .map(typed)
                .collect::<Outcome<_>>()?,
            default: default.map(|node| branch(node, sum)).transpose()?,
        })
    }
}
