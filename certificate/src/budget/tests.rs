use super::Budget;
use crate::current::{
    Certificate, DecodeError, FORMAT_VERSION, Node, NodeId, Rule, StepId, TextId,
};
use crate::encoding::decode_within;

const LIMIT: usize = 1 << 17;

/// It has every kind of node and every rule.
fn golden() -> Certificate {
    crate::current::decode(include_bytes!("../../tests/golden/format-1.subcert")).unwrap()
}

fn read_within_limit(certificate: &Certificate) -> [Result<Certificate, DecodeError>; 2] {
    [
        decode_within(
            &certificate.to_binary(),
            FORMAT_VERSION,
            &Budget::new(LIMIT),
        ),
        decode_within(
            certificate.to_json().as_bytes(),
            FORMAT_VERSION,
            &Budget::new(LIMIT),
        ),
    ]
}

/// Repeats an item until the copies alone, at `bytes` each, are past the limit.
fn repeat<T: Clone>(list: &mut Vec<T>, item: &T, bytes: usize) {
    list.extend(std::iter::repeat_n(item.clone(), LIMIT / bytes + 1));
}

fn repeat_first<T: Clone>(list: &mut Vec<T>) {
    repeat(list, &list[0].clone(), size_of::<T>());
}

#[test]
fn what_fits_is_read_unchanged() {
    let mut certificate = golden();
    certificate.texts.push("x".repeat(LIMIT / 8));
    for read in read_within_limit(&certificate) {
        assert_eq!(read.map(|read| read == certificate), Ok(true));
    }
}

#[test]
fn every_list_text_and_box_counts() {
    let growths: [fn(&mut Certificate); 17] = [
        |it| {
            let (constant, terms, divisor) = (0, vec![(1, NodeId(0)); LIMIT / 8], 1);
            it.nodes.push(Node::Linear {
                constant,
                terms,
                divisor,
            });
        },
        |it| {
            let (zero, successor, digits) = (TextId(0), TextId(0), vec![1; LIMIT / 4]);
            it.nodes.push(Node::Numeral {
                zero,
                successor,
                digits,
            });
        },
        |it| {
            let steps = &mut it.theorems[0].blocks[0].steps;
            let (mut step, bytes) = (
                steps[0].clone(),
                size_of_val(&steps[0]) + size_of::<Vec<()>>(),
            );
            (step.rule, step.premises) = (Rule::arithmetic(Vec::new()), Vec::new());
            repeat(steps, &step, bytes);
        },
        |it| repeat(&mut it.texts, &String::new(), size_of::<String>()),
        |it| it.texts.push("x".repeat(LIMIT)),
        |it| repeat(&mut it.nodes, &Node::Abort, size_of::<Node>()),
        |it| it.nodes.push(Node::Context(vec![NodeId(0); LIMIT / 4])),
        |it| {
            repeat(
                &mut it.nodes,
                &Node::Context(Vec::new()),
                super::CONTEXT_BYTES,
            )
        },
        |it| repeat_first(&mut it.claims),
        |it| repeat_first(&mut it.hints.binders),
        |it| repeat_first(&mut it.hints.abbreviations),
        |it| repeat_first(&mut it.theorems[0].blocks[0].steps),
        |it| it.theorems[0].blocks[0].steps[0].premises = vec![StepId(0); LIMIT / 4],
        |it| {
            it.theorems[0].blocks.clear();
            repeat_first(&mut it.theorems);
        },
        |it| {
            it.theorems[0].blocks[0].steps.clear();
            repeat_first(&mut it.theorems[0].blocks);
        },
        |it| {
            let Some(Node::Sequent(mut sequent)) = it
                .nodes
                .iter()
                .find(|node| matches!(node, Node::Sequent(_)))
                .cloned()
            else {
                panic!("no sequent");
            };
            (sequent.bounds, sequent.positives, sequent.carried) = Default::default();
            let bytes = size_of::<Node>() + size_of_val(&*sequent);
            repeat(&mut it.nodes, &Node::Sequent(sequent), bytes);
        },
        |it| {
            let call = crate::Call {
                block: crate::BlockId(0),
                arguments: Vec::new(),
                matrix: Vec::new(),
            };
            let steps = &mut it.theorems[0].blocks[0].steps;
            let (mut step, bytes) = (
                steps[0].clone(),
                size_of_val(&steps[0]) + size_of_val(&call),
            );
            (step.rule, step.premises) = (Rule::Call(Box::new(call)), Vec::new());
            repeat(steps, &step, bytes);
        },
    ];
    let refusal = Err(DecodeError::TooLarge {
        limit: LIMIT,
        unit: "bytes in memory",
    });
    for (position, grow) in growths.iter().enumerate() {
        let mut certificate = golden();
        grow(&mut certificate);
        let refused = read_within_limit(&certificate).map(|read| read == refusal);
        assert_eq!(refused, [true; 2], "growth {position}");
    }
}
