//! Small certificates that ask for unbounded work.

use subcert_certificate::current::{
    Binder, Block, BlockId, Call, Certificate, Claim, ClaimKind, Entry, Fixpoint, GeneralSequent,
    Judgment, Node, NodeId, Relation, Rule, Statement, Step, Theorem, TheoremId,
};
use subcert_verifier::Status;
use subcert_verifier::current::Certified;

use crate::support::Sandbox;

#[derive(Default)]
struct Table(Vec<Node>);

impl Table {
    fn add(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        NodeId(self.0.len() as u32 - 1)
    }

    /// Saves the theorem `abort : ty` as a.subcert. Its root block is one step.
    fn save(self, ty: NodeId, root: Rule, blocks: Vec<Block>) -> Sandbox {
        let root = Block {
            sequent: None,
            parameters: Vec::new(),
            steps: vec![step(EMPTY, ty, root)],
        };
        let statement = Statement::Typing { term: ABORT, ty };
        let certificate = Certificate {
            nodes: self.0,
            theorems: vec![Theorem {
                statement,
                blocks: [vec![root], blocks].concat(),
            }],
            claims: vec![Claim {
                kind: ClaimKind::Eval,
                optional: false,
                theorem: TheoremId(0),
            }],
            ..Certificate::default()
        };
        let sandbox = Sandbox::with(&[]);
        sandbox.write("a.subcert", certificate.to_binary());
        sandbox
    }
}

const ABORT: NodeId = NodeId(0);
const EMPTY: NodeId = NodeId(1);
const VOID: NodeId = NodeId(2);

fn table() -> Table {
    Table(vec![
        Node::Abort,
        Node::Context(Vec::new()),
        Node::Sum(Vec::new()),
    ])
}

fn step(context: NodeId, ty: NodeId, rule: Rule) -> Step {
    Step {
        context,
        judgment: Judgment::Typing { term: ABORT, ty },
        rule,
        premises: Vec::new(),
    }
}

#[test]
fn a_length_prefix_of_two_to_the_sixty() {
    let huge = [&[253][..], &(1_u64 << 60).to_le_bytes()].concat();
    let header = &Certificate::default().to_binary()[..12];
    // As the number of sections, the size of one, the number of texts, and the size of a text.
    let rest = [1, 0, 1, 0, 2, 0, 0];
    for (before, after) in [
        (&[][..], &[][..]),
        (&[4], &[]),
        (&[4, 9], &rest),
        (&[4, 10, 1], &rest),
    ] {
        let content = [header, before, &huge, after].concat();
        let sandbox = Sandbox::with(&[]);
        sandbox.write(
            "a.subcert",
            [&content[..], blake3::hash(&content).as_bytes()].concat(),
        );
        sandbox
            .subcert_verify("a.subcert")
            .exits(1)
            .says("a.subcert")
            .never_says("checksum");
    }
}

#[test]
fn shared_nodes_that_unfold_exponentially() {
    let mut table = table();
    let variable = table.add(Node::TypeVar(0));
    let tower = |leaf| (0..200).fold(leaf, |half, _| table.add(Node::Arrow(half, half)));
    // The parts of the first can be named, and those of the second cannot.
    let [closed, open] = [VOID, variable].map(tower);
    let quantified = table.add(Node::Forall(Binder::Type, open));
    let ty = table.add(Node::Arrow(closed, quantified));
    let sandbox = table.save(ty, Rule::Abort, Vec::new());
    sandbox.write("other.typ", "check {} ⊂ {}");
    for (arguments, status) in [("", 0), ("--json", 0), ("--source other.typ", 1)] {
        let run = sandbox.subcert_verify(&format!("a.subcert --allow abort {arguments}"));
        assert!(run.exits(status).says("…").transcript().len() < 1 << 20);
    }
    for format in ["text", "latex", "dot", "graphml", "html"] {
        let run = sandbox.subcert(&format!("show a.subcert eval@1 --format {format}"));
        assert!(run.success().stdout.len() < 4 << 20, "{format}");
    }
}

/// Two calls decrease the first ordinal and generate every permutation of the `others`.
fn permuting(others: u32) -> Sandbox {
    let mut table = table();
    let sequent = table.add(Node::Sequent(Box::new(GeneralSequent {
        bounds: vec![None; others as usize + 1],
        positives: Vec::new(),
        carried: Vec::new(),
        statement: Statement::Typing {
            term: ABORT,
            ty: VOID,
        },
    })));
    let parameter = |index| {
        table.add(Node::Parameter {
            sequent,
            index,
            bound: None,
        })
    };
    let parameters: Vec<NodeId> = (0..=others).map(parameter).collect();
    let of = table.add(Node::Recursive {
        fixpoint: Fixpoint::Mu,
        size: parameters[0],
        body: VOID,
    });
    let smaller = table.add(Node::OrdinalWitness { subject: ABORT, of });
    let context = table.add(Node::Context(vec![parameters[0]]));
    let call = |arguments, matrix| {
        Rule::Call(Box::new(Call {
            block: BlockId(1),
            arguments,
            matrix,
        }))
    };
    let permuted = |permute: fn(&mut [usize])| {
        let mut rows: Vec<usize> = (0..parameters.len()).collect();
        permute(&mut rows[1..]);
        let mut arguments: Vec<NodeId> = rows.iter().map(|&row| parameters[row]).collect();
        arguments[0] = smaller;
        let entry = |(column, &row): (u8, &usize)| {
            let relation = if row == 0 {
                Relation::Less
            } else {
                Relation::AtMost
            };
            Entry {
                row: row as u8,
                column,
                relation,
            }
        };
        let mut matrix: Vec<Entry> = (0..).zip(&rows).map(entry).collect();
        matrix.sort_by_key(|entry| entry.row);
        step(context, VOID, call(arguments, matrix))
    };
    let steps = vec![
        permuted(|rows| rows.swap(0, 1)),
        permuted(|rows| rows.rotate_left(1)),
        step(EMPTY, VOID, Rule::Abort),
    ];
    let root = call(
        vec![table.add(Node::Infinity); parameters.len()],
        Vec::new(),
    );
    table.save(
        VOID,
        root,
        vec![Block {
            sequent: Some(sequent),
            parameters,
            steps,
        }],
    )
}

#[test]
fn a_call_graph_with_a_factorial_closure() {
    permuting(4)
        .subcert_verify("a.subcert --allow abort")
        .success();
    permuting(30)
        .subcert_verify("a.subcert --allow abort")
        .exits(1)
        .says("limit");
}

#[test]
fn the_provers_own_certificate_past_a_limit_is_not_a_fault() {
    let status = |sandbox: Sandbox| {
        let bytes = std::fs::read(sandbox.path("a.subcert")).unwrap();
        let certificate = subcert_certificate::current::decode(&bytes).unwrap();
        Certified::check_fresh(certificate)
            .err()
            .map(|failure| failure.status)
    };
    assert_eq!(status(permuting(4)), None);
    assert_eq!(status(permuting(30)), Some(Status::Invalid));
    let wrong_rule = Rule::Call(Box::new(Call {
        block: BlockId(1),
        arguments: Vec::new(),
        matrix: Vec::new(),
    }));
    assert_eq!(
        status(table().save(VOID, wrong_rule, Vec::new())),
        Some(Status::Internal)
    );
}
