//! Copies the term of each claim, so that equal parts can have different names.

use rustc_hash::FxHashMap;
use subcert_certificate::current::{BinderName, Certificate, Field, Node, NodeId, TextId};
use subcert_language::{Binding, ClaimId, ClaimKind, Program, Symbol, Term, TermId, Type, TypeId};
use subcert_notation::{ELLIPSIS, escape};

use super::{CALL_LIMIT, Source, Spelling, Written};

/// How many parts of a type are searched for quantifiers.
const MAX_TYPE_PARTS: usize = 64;
/// The longest name that is made from a path, in bytes.
const MAX_PATH: usize = 24;

impl<'c> Spelling<'c> {
    /// `claims` has the claim of `program` for each one of the certificate. Where the two differ,
    /// the certificate's term stays, with its hints.
    pub(crate) fn of_source(
        certificate: &'c Certificate,
        program: &Program,
        claims: &[ClaimId],
    ) -> Self {
        let mut copier = Copier {
            certificate,
            program,
            positions: claims.iter().copied().zip(0..).collect(),
            source: Source::default(),
            texts: FxHashMap::default(),
            paths: Vec::new(),
            operators: 0,
        };
        copier.source.copies.hints = certificate.hints.clone();
        // The repeats of an `include` share their terms.
        let mut known: FxHashMap<(TermId, NodeId), NodeId> = FxHashMap::default();
        for (position, claim) in certificate.claims.iter().enumerate() {
            let [term, ty] = certificate.theorems[claim.theorem.index()]
                .statement
                .parts();
            let (own_term, own_type) = match claims.get(position).map(|&id| program.claim(id).kind)
            {
                Some(ClaimKind::Val { term, ty, .. }) => (Some(term), ty),
                Some(ClaimKind::Eval { term }) => (Some(term), None),
                _ => (None, None),
            };
            let written = Written {
                term: own_term.map(|own| {
                    *(known.entry((own, term))).or_insert_with(|| copier.term(own, term, None))
                }),
                quantifiers: own_type.map_or_else(Vec::new, |own| copier.quantifiers(own, ty)),
            };
            copier.source.claims.push(written);
        }
        let source = Some(copier.source);
        Self {
            certificate,
            source,
        }
    }
}

struct Copier<'a> {
    certificate: &'a Certificate,
    program: &'a Program,
    positions: FxHashMap<ClaimId, usize>,
    source: Source,
    texts: FxHashMap<String, TextId>,
    /// For each variable in scope, its name or else the path to its value, as in `pair_1`.
    paths: Vec<Option<String>>,
    /// How many have been copied.
    operators: usize,
}

impl Copier<'_> {
    fn add(&mut self, node: Node, name: Option<&str>) -> NodeId {
        let copies = &mut self.source.copies;
        let id = NodeId((self.certificate.nodes.len() + copies.nodes.len()) as u32);
        copies.nodes.push(node);
        if let Some(name) = name {
            let name = self.texts.get(name).copied().unwrap_or_else(|| {
                let text = TextId((self.certificate.texts.len() + copies.texts.len()) as u32);
                copies.texts.push(name.to_owned());
                self.texts.insert(name.to_owned(), text);
                text
            });
            copies.hints.binders.push(BinderName { node: id, name });
        }
        id
    }

    fn quantifiers(&mut self, ty: TypeId, node: NodeId) -> Vec<(NodeId, NodeId)> {
        let (mut found, mut pending) = (Vec::new(), vec![(ty, node)]);
        for _ in 0..MAX_TYPE_PARTS {
            let Some((ty, id)) = pending.pop() else { break };
            let node = &self.certificate.nodes[id.index()];
            match (self.program.ty(ty), node) {
                (&Type::Forall(_, name, body), &Node::Forall(_, inner))
                | (&Type::Exists(_, name, body), &Node::Exists(_, inner)) => {
                    found.push((id, self.add(node.clone(), Some(self.program.text(name)))));
                    pending.push((body, inner));
                }
                (&Type::Arrow(from, to), &Node::Arrow(domain, codomain)) => {
                    pending.extend([(to, codomain), (from, domain)]);
                }
                _ => {}
            }
        }
        found
    }

    /// `path` leads to the argument of `term`, if that is a branch or the function of a `let`.
    fn term(&mut self, term: TermId, id: NodeId, path: Option<String>) -> NodeId {
        subcert_language::with_stack(|| self.copy(term, id, path))
    }

    fn copy(&mut self, term: TermId, id: NodeId, path: Option<String>) -> NodeId {
        let (program, node) = (self.program, &self.certificate.nodes[id.index()]);
        let copy = match (program.term(term), node) {
            (&Term::Ascribe(inner, _), _) => return self.term(inner, id, path),
            (Term::SuchThat(such_that), _) => return self.term(such_that.body, id, path),
            (&Term::Lambda { binding, body, .. }, &Node::Lambda(inner)) => {
                return self.binder(binding, path, (body, inner), Node::Lambda);
            }
            (&Term::Fix { binding, body, .. }, &Node::Fix(inner)) => {
                return self.binder(binding, None, (body, inner), Node::Fix);
            }
            // The rows of a match may each have a name of their own for one variable.
            (Term::Var(_), Node::Var(_)) => {
                let written = program.sources().snippet(program.span(term));
                let is_name = escape::is_lowercase_name(written);
                return self.add(node.clone(), is_name.then_some(written));
            }
            (&Term::Constant(claim), &Node::Constant(theorem)) => {
                let (Some(&definer), ClaimKind::Val { name, .. }) =
                    (self.positions.get(&claim), program.claim(claim).kind)
                else {
                    return id;
                };
                let user = self.source.claims.len();
                self.source
                    .definers
                    .entry((user, theorem))
                    .or_insert(definer);
                return self.add(node.clone(), Some(program.text(name)));
            }
            (&Term::Apply(function, argument), &Node::Apply(left, right)) => {
                let path = match *program.term(argument) {
                    Term::Project(record, label) => self.path(record, label),
                    _ => None,
                };
                let earlier = self.operators;
                self.operators += usize::from(self.is_operator(function));
                let copy = Node::Apply(
                    self.term(function, left, path),
                    self.term(argument, right, None),
                );
                let copy = self.add(copy, None);
                if self.operators > earlier {
                    self.quote(term, copy);
                }
                return copy;
            }
            (&Term::Project(record, _), &Node::Project(inner, label)) => {
                Node::Project(self.term(record, inner, None), label)
            }
            (&Term::Construct(_, payload), &Node::Construct(label, inner)) => {
                Node::Construct(label, self.term(payload, inner, None))
            }
            (Term::Record(own), Node::Record(fields)) => {
                Node::Record(self.fields(own, fields, None))
            }
            (
                &Term::Case {
                    scrutinee: subject,
                    branches: ref own,
                    default: last,
                },
                &Node::Case {
                    scrutinee,
                    ref branches,
                    default,
                },
            ) => Node::Case {
                scrutinee: self.scrutinee(subject, scrutinee),
                branches: self.fields(own, branches, Some(subject)),
                default: default.map(|id| last.map_or(id, |last| self.term(last, id, None))),
            },
            _ => return id,
        };
        self.add(copy, None)
    }

    /// A test that is itself a `case`, as `a || b` is, is quoted as it is written.
    fn scrutinee(&mut self, term: TermId, id: NodeId) -> NodeId {
        let copy = self.term(term, id, None);
        if matches!(self.program.term(term), Term::Case { .. }) {
            self.quote(term, copy);
        }
        copy
    }

    fn quote(&mut self, term: TermId, copy: NodeId) {
        let text = self.program.sources().snippet(self.program.span(term));
        self.source.quotations.insert(copy, on_one_line(text));
    }

    /// Whether a function is a name that is written as a sign.
    fn is_operator(&self, function: TermId) -> bool {
        let program = self.program;
        let written = program.sources().snippet(program.span(function));
        let is_sign = |it: char| !it.is_alphanumeric() && !"_'().".contains(it);
        let is_name = matches!(
            program.term(function),
            Term::Constant(_) | Term::Var(_) | Term::Project(..)
        );
        is_name && written.chars().all(is_sign)
    }

    fn binder(
        &mut self,
        Binding { name, span }: Binding,
        path: Option<String>,
        (body, inner): (TermId, NodeId),
        shape: fn(NodeId) -> Node,
    ) -> NodeId {
        let name = self.program.text(name);
        let is_written = self.program.sources().snippet(span) == name && name != "_";
        let own = is_written.then(|| name.to_owned());
        self.paths.push(own.or(path));
        let body = self.term(body, inner, None);
        let path = self.paths.pop().flatten();
        // The other names that are made up say what kind of thing they stand for.
        let shown = path.as_deref().filter(|_| name == "value").unwrap_or(name);
        let copy = self.add(shape(body), Some(shown));
        self.source.made_up.extend((!is_written).then_some(copy));
        copy
    }

    /// The fields of a record, or the branches on a `scrutinee`.
    fn fields(
        &mut self,
        own: &[(Symbol, TermId)],
        fields: &[Field],
        scrutinee: Option<TermId>,
    ) -> Vec<Field> {
        let mut own = own.to_vec();
        own.sort_unstable_by_key(|&(label, _)| self.program.text(label));
        let mut copies = fields.to_vec();
        for ((_, id), (label, term)) in copies.iter_mut().zip(own) {
            let path = scrutinee.and_then(|scrutinee| self.path(scrutinee, label));
            *id = self.term(term, *id, path);
        }
        copies
    }

    /// A name for a field or a payload of a variable.
    fn path(&self, whole: TermId, label: Symbol) -> Option<String> {
        let &Term::Var(index) = self.program.term(whole) else {
            return None;
        };
        let start = self.paths.iter().nth_back(index as usize)?.as_deref()?;
        let label = self.program.text(label);
        (start.len() + label.len() < MAX_PATH).then(|| format!("{start}_{label}"))
    }
}

/// The start of a source's text, safe to show.
fn on_one_line(text: &str) -> String {
    let start = escape::shorten(text, 4 * CALL_LIMIT, ELLIPSIS);
    let line = Vec::from_iter(start.lines().map(str::trim)).join(" ");
    escape::shorten(&escape::plain(&line), CALL_LIMIT, ELLIPSIS).into_owned()
}
