//! Forms against `Nat`, with the labels `S` and `Z`.

use super::*;
use crate::derivation::blank;

const S: TextId = TextId(0);
const Z: TextId = TextId(1);

fn nat(graph: &mut Graph) -> NodeId {
    let fields = [(S, graph.add(Node::TypeVar(0))), (Z, graph.unit())];
    let (body, infinity) = (graph.sum(&fields), graph.infinity());
    graph.recursive(Fixpoint::Mu, infinity, body)
}

fn zero() -> Form {
    Form::variant([(Z, Form::Any)])
}

fn successor(of: Form) -> Form {
    Form::variant([(S, of)])
}

#[test]
fn a_form_is_cut_at_its_depth_and_dropped_if_it_says_nothing() {
    let (mut graph, ..) = blank();
    let nat = nat(&mut graph);
    let one = successor(zero());
    assert_eq!(one.within(&mut graph, nat, 2), one);
    assert_eq!(one.within(&mut graph, nat, 1), successor(Form::Any));
    assert_eq!(one.join(&zero()).within(&mut graph, nat, 1), Form::Any);
    assert_eq!(one.join(&zero()).within(&mut graph, nat, 2), Form::Any);
}

#[test]
fn a_refined_type_shows_the_form_that_refined_it() {
    let (mut graph, draft, _) = blank();
    let nat = nat(&mut graph);
    for form in [Form::Empty, zero(), successor(successor(Form::Any))] {
        let refined = form.refine(&mut graph, nat);
        assert_eq!(Form::of_type(&graph, &draft, refined), form);
    }
}

#[test]
fn a_quantified_argument_keeps_its_variable() {
    let (mut graph, ..) = blank();
    let (nat, variable) = (nat(&mut graph), graph.add(Node::TypeVar(0)));
    let function_of = |graph: &mut Graph, first| {
        let rest = graph.arrow(variable, variable);
        let body = graph.arrow(first, rest);
        graph.add(Node::Forall(subcert_certificate::Binder::Type, body))
    };
    let declared = function_of(&mut graph, nat);
    let signature = Signature::new(&mut graph, declared);
    let domains = signature.domains.iter();
    let arguments: Vec<Form> = domains
        .map(|&domain| zero().within(&mut graph, domain, 1))
        .collect();
    assert_eq!(arguments, [zero(), Form::Any]);
    let forms = Specialisation {
        arguments,
        result: Form::Any,
    };
    let only_zero = zero().refine(&mut graph, nat);
    assert_eq!(
        signature.refined(&mut graph, &forms),
        function_of(&mut graph, only_zero)
    );
}
