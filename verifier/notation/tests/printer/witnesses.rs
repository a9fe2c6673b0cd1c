use subcert_certificate::current::{Binder, GeneralSequent, Judgment, Node, Statement};
use subcert_notation::Named;
use subcert_notation::current::Printer;

use crate::table::Table;

fn legend(printer: &mut Printer) -> Vec<String> {
    printer
        .legend()
        .into_iter()
        .map(|definition| definition.text)
        .collect()
}

#[test]
fn witnesses_are_named_after_their_binders_and_defined() {
    let mut t = Table::default();
    let (nat, own) = (t.nat(), t.add(Node::Var(0)));
    t.define("Nat", &[], &[], nat);
    let function = t.named("n", Node::Lambda(own));
    let term = t.add(Node::TermWitness {
        function,
        domain: nat,
        codomain: nat,
    });
    let size = t.add(Node::OrdinalWitness {
        subject: term,
        of: nat,
    });
    let (context, ty) = (
        t.add(Node::Context(vec![size])),
        t.add(Node::And(nat, size)),
    );

    let mut printer = t.printer();
    assert_eq!(
        printer.sequent(context, Judgment::Typing { term, ty }),
        "κ₀ ⊢ n₀ : Nat ∧ κ₀"
    );
    let targets: Vec<_> = printer
        .mentions()
        .iter()
        .map(|mention| mention.target)
        .collect();
    assert_eq!(
        targets,
        [
            Named::Node(size),
            Named::Node(term),
            Named::Abbreviation(0),
            Named::Node(size)
        ]
    );
    assert_eq!(
        legend(&mut printer),
        [
            "κ₀ = ε[α < ∞](n₀ ∈ Nat unfolded at α)",
            "n₀ = ε[n ∈ Nat](n ∉ Nat)"
        ]
    );
    assert!(legend(&mut printer).is_empty());
}

#[test]
fn a_given_name_wins_and_no_binder_takes_it() {
    let mut t = Table::default();
    let (nat, own) = (t.nat(), t.add(Node::TypeVar(0)));
    t.define("Nat", &[], &[], nat);
    let body = t.add(Node::Arrow(nat, own));
    let ty = t.forall("A", body);
    assert_eq!(t.printer().name(nat, "A").node(ty), "∀A1.A → A1");
}

#[test]
fn only_the_witness_of_a_constants_own_type_is_a_projection() {
    let mut t = Table::default();
    let (inner, outer) = (t.add(Node::TypeVar(0)), t.add(Node::TypeVar(1)));
    let exists = |t: &mut Table, name, body| t.named(name, Node::Exists(Binder::Type, body));
    let body = t.add(Node::Arrow(outer, inner));
    let second = exists(&mut t, "U", body);
    let first = exists(&mut t, "T", second);
    let subject = t.val("m", first);
    let opening = |t: &mut Table, domain| {
        let body = t.add(Node::Arrow(domain, inner));
        let of = exists(t, "U", body);
        t.add(Node::TypeWitness { subject, of })
    };
    let m_t = t.add(Node::TypeWitness { subject, of: first });
    let m_u = opening(&mut t, m_t);
    let forged = opening(&mut t, m_u);
    assert_eq!(
        [m_t, m_u, forged].map(|ty| t.show(ty)),
        ["m.T", "m.U", "εU(m ∈ m.U → U)"]
    );
}

#[test]
fn a_general_sequent_shows_its_positives_and_bounds() {
    let mut t = Table::default();
    let [small, large] = [0, 1].map(|index| t.add(Node::OrdinalVar(index)));
    let own = t.add(Node::TypeVar(0));
    let (left, right) = (t.mu(small, own), t.mu(large, own));
    let sequent = t.add(Node::Sequent(Box::new(GeneralSequent {
        bounds: vec![Some(large), None],
        positives: vec![large],
        carried: Vec::new(),
        statement: Statement::Subtyping { left, right },
    })));
    assert_eq!(t.show(sequent), "∀α₀ α₁ (α₁ ⊢ α₀ < α₁ ⇒ μα₀ X.X ⊆ μα₁ X.X)");
}
