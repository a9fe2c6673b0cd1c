//! What a refusal says.

use subcert_certificate::current::{Claim, ClaimKind, Node, NodeId, TextId, TheoremId};

use crate::figures::MUNU;
use crate::support::{Builder, edited};

fn name(builder: &mut Builder, theorem: u32, name: TextId) {
    let (kind, optional, theorem) = (ClaimKind::Val(name), false, TheoremId(theorem));
    builder.certificate.claims.push(Claim {
        kind,
        optional,
        theorem,
    });
}

#[test]
fn a_step_is_named_with_its_theorem_block_rule_and_condition() {
    let mut builder = Builder::new(
        "sequent S = ; ; ⊢ t.l : A
         theorem print : {}
           ⊢ print : {}  — print
         theorem t.l : A
           ⊢ t.l : A  — call(1; ; )
         block S
           ⊢ t.l : A  — product_elim
             ⊢ abort : {l : A; ..}  — abort",
    );
    builder.certificate.texts.push("é\u{1b}[2J".into());
    name(&mut builder, 0, TextId(0));
    name(&mut builder, 1, TextId(52));
    let refusal = builder.refusal();
    assert_eq!(
        refusal.to_string(),
        r#"theorem 1 ("é\u{1b}[2J"), block 1, step 1, rule product_elim: premise 0 has the wrong subject"#
    );
    assert!(!refusal.reason.is_limit());
}

#[test]
fn a_failed_closure_gives_its_cycle_and_matrix() {
    let refusal = Builder::new(&edited(MUNU, "0 ≥ 0, 1 > 1", "1 ≥ 1")).refusal();
    assert_eq!(
        refusal.to_string(),
        "theorem 0, block 1: no ordinal decreases along the cycle of calls \
         block 1 step 0 → block 2 step 0, of matrix [∞ ∞; ∞ 0]"
    );
}

#[test]
fn the_other_places_are_named() {
    let message = |script, forge: fn(&mut Builder)| {
        let mut builder = Builder::new(script);
        forge(&mut builder);
        builder.refusal().to_string()
    };
    assert_eq!(
        message("", |b| b.certificate.texts.reverse()),
        "tables: the texts are not in order, or one is repeated"
    );
    assert_eq!(
        message("", |b| b.certificate.nodes = vec![Node::Abort; 2]),
        "node 1: it repeats node 0"
    );
    assert_eq!(
        message("", |b| b.certificate.nodes =
            vec![Node::Abort, Node::Successor(NodeId(0))]),
        "node 1: node 0 is not an ordinal"
    );
    assert_eq!(
        message("", |b| name(b, 7, TextId(0))),
        "claim 0: theorem 7 is missing, or states the wrong kind of judgment"
    );
    assert_eq!(
        message("theorem εt(id, A, A) : A", |_| {}),
        "theorem 0: the term of the statement holds a witness"
    );
}
