//! `decreasing e, … in t`

use subcert_language::{ClaimKind, Program, Term, TermId};
use subcert_syntax::Queries;

use crate::grammar::same_term;
use crate::load;

/// The ranks of the last `val`, as they are written, and their terms.
fn ranks(program: &Program) -> Vec<(&str, &Term)> {
    let ClaimKind::Val { term, .. } = program.claims().last().unwrap().kind else {
        panic!("no val")
    };
    let describe = |&rank: &TermId| {
        (
            program.sources().snippet(program.span(rank)),
            program.term(rank),
        )
    };
    program
        .stated_measure(term)
        .map_or(Vec::new(), |it| it.ranks.iter().map(describe).collect())
}

#[test]
fn the_ranks_are_in_the_scope_of_the_parameters() {
    for source in [
        "val rec f = fun m n → decreasing n, m in f m n",
        "val rec f m n : {} = decreasing n, m in let x = m in f x n",
        "val rec f (n, m) = decreasing n, m in f (m, n)",
        "val rec f (S m) (S n) = decreasing n, m in f m n",
    ] {
        let program = load(source);
        let [("n", Term::Var(n)), ("m", Term::Var(m))] = ranks(&program)[..] else {
            panic!("{source}")
        };
        assert!(*n == 0 && *m > 0, "{source}");
    }
    assert!(ranks(&load("val rec f = fun n → f n")).is_empty());
}

#[test]
fn what_a_rank_calls_is_imported() {
    let program = load(r#"import "std/list.typ" val rec f = fun l → decreasing length l in f l"#);
    assert_eq!(program.claims().len(), 2);
    assert_eq!(ranks(&program)[0].0, "length l");
}

#[test]
fn claims_that_differ_in_their_ranks_share_no_proof() {
    let function = |ranks| format!("fix g → fun m n → decreasing {ranks} in g m n");
    assert!(same_term(&function("m"), &function("(m)")));
    assert!(!same_term(&function("m"), &function("n")));
    assert!(!same_term(&function("m"), &function("m, n")));
}

#[test]
fn it_is_a_name_where_every_in_has_its_let() {
    assert!(same_term(
        "fun decreasing → let g = fun x → decreasing x in (fun y → decreasing y, g)",
        "fun d → let g = fun x → d x in (fun y → d y, g)"
    ));
    load("eval let rec f = fun x → decreasing x in let rec g y = decreasing y in g y in g in f");
}
