//! Words a mismatch between a certificate and a source. No verdict depends on this module.

use rustc_hash::FxHashSet;
use subcert_certificate::current::{self as certified, Certificate, Node, NodeId};
use subcert_language::{Claim, ClaimKind, Expectation, Program, Term, TermId, Type};
use subcert_matcher::{Difference, Mismatch, WORK_LIMIT};
use subcert_notation::current::Printer;
use subcert_syntax::Diagnostic;

use crate::Message;

/// The most bytes of a term or type that a message quotes.
const QUOTE_LIMIT: usize = 300;

/// What tells claims apart before their statements do.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Heading<'a> {
    Val(&'a str),
    Check,
    Eval,
}

impl<'a> Heading<'a> {
    fn in_source(program: &'a Program, claim: &Claim) -> Self {
        match claim.kind {
            ClaimKind::Val { name, .. } => Self::Val(program.text(name)),
            ClaimKind::Check { .. } => Self::Check,
            ClaimKind::Eval { .. } => Self::Eval,
        }
    }

    fn in_certificate(certificate: &'a Certificate, claim: &certified::Claim) -> Self {
        match claim.kind {
            certified::ClaimKind::Val(name) => Self::Val(&certificate.texts[name.index()]),
            certified::ClaimKind::Check => Self::Check,
            certified::ClaimKind::Eval => Self::Eval,
        }
    }

    fn words(self, article: &str) -> String {
        match self {
            Self::Val(name) => format!("`{name}`"),
            Self::Check => format!("{article} `check`"),
            Self::Eval => format!("{article} `eval`"),
        }
    }
}

pub(crate) fn explain(mismatch: Mismatch, program: &Program, certificate: &Certificate) -> Message {
    let mut printer = Printer::new(certificate);
    printer.options.limit = QUOTE_LIMIT;
    printer.at(mismatch.position);
    let mut diagnostic = match mismatch.claim.map(|id| program.claim(id)) {
        _ if mismatch.difference == Difference::UnclaimedTheorem => Diagnostic::new(
            "it has an extra theorem, which is neither a claim nor a lemma about one",
        ),
        Some(claim) if mismatch.difference != Difference::Heading => {
            statements_differ(mismatch, program, claim, certificate, &mut printer)
        }
        _ => headings_differ(mismatch, program, certificate),
    };
    if mismatch.position < certificate.claims.len() {
        let (number, statement) = (mismatch.position + 1, printer.claim(mismatch.position));
        let mut note = format!("claim {number} of the certificate is `{statement}`");
        // The source may have other ideas of what these names mean.
        for definition in printer.definitions().iter().take(8) {
            note += &format!("\nwith `{}`", definition.text);
        }
        diagnostic = diagnostic.note(note);
    }
    Message::located(&diagnostic, program.sources())
}

fn headings_differ(mismatch: Mismatch, program: &Program, certificate: &Certificate) -> Diagnostic {
    let rest = mismatch
        .claim
        .map_or(&[][..], |id| &program.claims()[id.index()..]);
    let claimed: Vec<Heading> = (rest.iter())
        .filter(|claim| claim.expectation != Expectation::Fails)
        .map(|claim| Heading::in_source(program, claim))
        .collect();
    let proved: Vec<Heading> = (certificate.claims[mismatch.position..].iter())
        .map(|claim| Heading::in_certificate(certificate, claim))
        .collect();
    let missing = |heading: Heading| format!("it does not prove {}", heading.words("this"));
    let extra = |heading: Heading| format!("it has an extra claim, {}", heading.words("one more"));
    let (message, label) = match (claimed.first(), proved.first()) {
        (None, None) => return Diagnostic::new("it differs from the source"),
        (None, Some(&found)) => {
            return Diagnostic::new(extra(found)).note("the source has no such claim at its end");
        }
        (Some(&wanted), None) => (missing(wanted), "the certificate ends before this claim"),
        (Some(&wanted), Some(&found)) if wanted == found => (
            format!("it marks {} with `?`", found.words("a next")),
            "the source does not",
        ),
        (Some(&wanted), Some(&found)) => {
            let both = format!(
                "{} where the source has {}",
                found.words("one"),
                wanted.words("this")
            );
            match (proved.contains(&wanted), claimed.contains(&found)) {
                (true, true) => (
                    format!("its claims are in another order: it has {both}"),
                    "expected first",
                ),
                (true, false) => (extra(found), "the source has no such claim before this one"),
                (false, true) => (missing(wanted), "not in the certificate"),
                (false, false) => (format!("it has {both}"), "not in the certificate"),
            }
        }
    };
    Diagnostic::new(message).label(rest[0].span, label)
}

fn statements_differ(
    mismatch: Mismatch,
    program: &Program,
    claim: &Claim,
    certificate: &Certificate,
    printer: &mut Printer,
) -> Diagnostic {
    let subject = Heading::in_source(program, claim).words("this");
    let other_type = || Diagnostic::new(format!("it proves another type for {subject}"));
    match mismatch.difference {
        Difference::Term(mut term, mut node) => {
            if let ClaimKind::Val { term: root, .. } | ClaimKind::Eval { term: root } = claim.kind {
                let theorem = certificate.claims[mismatch.position].theorem;
                let [proved, _] = certificate.theorems[theorem.index()].statement.parts();
                (term, node) = whole_literal(program, certificate, (root, proved), (term, node));
            }
            let found = subterm(program, term, certificate, node, printer);
            Diagnostic::new(format!("it proves another term for {subject}")).label(
                program.span(term),
                format!("the certificate has {found} here"),
            )
        }
        Difference::Type(ty, node) => {
            let (wanted, found) = (shape(program, program.ty(ty)), printer.unfolded(node));
            let label = format!("where this statement has {wanted}, the certificate has `{found}`");
            other_type().label(claim.span, label)
        }
        Difference::Hole => {
            other_type().label(claim.span, "the certificate fills one hole in two ways")
        }
        _ => Diagnostic::new(format!(
            "comparing it with the source takes over {WORK_LIMIT} steps, or too much memory"
        ))
        .label(claim.span, "the limit was reached here"),
    }
}

/// A term of the source, and the node that stands at its place in the certificate.
type Pair = (TermId, NodeId);

/// The literal that the `differing` pair lies in, or else that pair. All the constructors of `12` or
/// `"text"` have one place in the source, so what is quoted for that place must be the whole.
fn whole_literal(
    program: &Program,
    certificate: &Certificate,
    root: Pair,
    differing: Pair,
) -> Pair {
    let (mut pending, mut seen) = (vec![(root, root)], FxHashSet::default());
    while let Some((pair @ (term, node), literal)) = pending.pop() {
        if pair == differing {
            return literal;
        } else if !seen.insert(pair) {
            continue;
        }
        let mut nodes = Vec::from_iter(certificate.nodes[node.index()].children());
        let mut terms = Vec::new();
        match *program.term(term) {
            Term::Ascribe(inner, _) => (terms, nodes) = (vec![inner], vec![node]),
            Term::SuchThat(ref it) => (terms, nodes) = (vec![it.body], vec![node]),
            // `visit_subterms` has another order for a `let`.
            Term::Apply(function, argument) => terms = vec![function, argument],
            _ => _ = program.visit_subterms(term, &mut |part| terms.push(part)),
        }
        let is_data = matches!(program.term(term), Term::Construct(..) | Term::Record(_));
        for part in terms.into_iter().zip(nodes) {
            let is_inside = is_data && program.span(part.0) == program.span(term);
            pending.push((part, if is_inside { literal } else { part }));
        }
    }
    differing
}

fn subterm(
    program: &Program,
    term: TermId,
    certificate: &Certificate,
    node: NodeId,
    printer: &mut Printer,
) -> String {
    match (program.term(term), &certificate.nodes[node.index()]) {
        (Term::Var(_), Node::Var(_)) => "another variable".to_owned(),
        (_, Node::Var(_)) => "a variable".to_owned(),
        (Term::Constant(_), Node::Constant(_)) => {
            format!("another definition, `{}`,", printer.node(node))
        }
        _ => format!("`{}`", printer.node(node)),
    }
}

/// The outermost layer of a type.
fn shape(program: &Program, ty: &Type) -> String {
    let labels = |fields: &[(subcert_language::Symbol, _)]| {
        let names: Vec<&str> = fields
            .iter()
            .take(12)
            .map(|field| program.text(field.0))
            .collect();
        let more = if names.len() < fields.len() {
            ", …"
        } else {
            ""
        };
        if names.is_empty() {
            "none".to_owned()
        } else {
            names.join(", ") + more
        }
    };
    match ty {
        Type::Arrow(..) => "a function type".to_owned(),
        Type::Product {
            fields,
            extensible: true,
        } => format!("an extensible record (fields: {})", labels(fields)),
        Type::Product { fields, .. } => format!("a record (fields: {})", labels(fields)),
        Type::Sum(constructors) => format!("a variant (constructors: {})", labels(constructors)),
        Type::Forall(_, name, _) => format!("`∀{}`", program.text(*name)),
        Type::Exists(_, name, _) => format!("`∃{}`", program.text(*name)),
        Type::Recursive { name, .. } => format!(
            "the recursive type `{}`, with its size",
            program.text(*name)
        ),
        Type::Witness { .. } | Type::Projection { .. } => "a choice operator".to_owned(),
        Type::Var(_) | Type::Local(_) | Type::Hole(_) => "a type variable of its own".to_owned(),
    }
}
