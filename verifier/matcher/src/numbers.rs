//! A number may be written as a numeral, as a chain of `S` over `Z {}`, or as a chain over a
//! numeral. A source and its certificate need not choose alike.

use subcert_certificate::current::{Certificate, Node, NodeId, TextId};
use subcert_language::{Program, Term, TermId};

use super::Difference;
use super::holes::Fuel;

/// The digits in base 2³², least significant first, of what is a number.
type Number = Result<Option<Vec<u32>>, Difference>;

pub(super) fn of_term(program: &Program, mut term: TermId, fuel: &mut Fuel) -> Number {
    let (mut successors, mut is_under_zero) = (0, false);
    loop {
        fuel.spend(1)?;
        term = match (program.term(term), is_under_zero) {
            (Term::Ascribe(inner, _), _) => *inner,
            (Term::SuchThat(such_that), _) => such_that.body,
            (Term::Construct(label, payload), false) => {
                match program.text(*label) {
                    "S" => successors += 1,
                    "Z" => is_under_zero = true,
                    _ => return Ok(None),
                }
                *payload
            }
            (Term::Numeral(numeral), false) => return add(&numeral.digits, successors, fuel),
            (Term::Record(fields), true) if fields.is_empty() => return add(&[], successors, fuel),
            _ => return Ok(None),
        };
    }
}

pub(super) fn of_node(certificate: &Certificate, mut node: NodeId, fuel: &mut Fuel) -> Number {
    let is = |label: &TextId, text: &str| certificate.texts[label.index()] == text;
    let is_unit = |node: &NodeId| certificate.nodes[node.index()] == Node::Record(Vec::new());
    let mut successors = 0;
    loop {
        fuel.spend(1)?;
        match &certificate.nodes[node.index()] {
            Node::Construct(label, less) if is(label, "S") => node = *less,
            Node::Construct(label, payload) if is(label, "Z") && is_unit(payload) => {
                return add(&[], successors, fuel);
            }
            Node::Numeral {
                zero,
                successor,
                digits,
            } if is(zero, "Z") && is(successor, "S") => return add(digits, successors, fuel),
            _ => return Ok(None),
        }
        successors += 1;
    }
}

fn add(digits: &[u32], mut carry: u32, fuel: &mut Fuel) -> Number {
    fuel.spend(digits.len())?;
    let mut sum = digits.to_vec();
    for digit in &mut sum {
        let (low, overflows) = digit.overflowing_add(carry);
        (*digit, carry) = (low, overflows.into());
    }
    sum.extend((carry > 0).then_some(carry));
    Ok(Some(sum))
}
