//! `latex`, `graphml`, `set` and TeX names.

use subcert_syntax::{ClaimId, DirectiveKind, Layout, Loader, Program, TexPiece, Type};

use crate::load;

const CONTEXT: &str = r"type {\mathbb{N}} N = μX.[Z | S of X] val rec[2] {f_{1}} f : N → N = f";

fn pieces(program: &Program) -> &[TexPiece] {
    match &program.directives()[0].kind {
        DirectiveKind::Latex(pieces) => pieces,
        other => panic!("{other:?}"),
    }
}

#[test]
fn tex_names_are_kept() {
    let program = load(CONTEXT);
    assert_eq!(
        program.text(program.abbreviations()[0].tex_name.unwrap()),
        r"\mathbb{N}"
    );
    assert_eq!(program.text(program.claims()[0].tex_name.unwrap()), "f_{1}");
}

#[test]
fn text_is_kept_as_written() {
    let program = load("latex { \\a{(* \"b {c}} #{}#!} eval A");
    let [
        TexPiece::Text(before),
        TexPiece::Type(..),
        TexPiece::Text(after),
    ] = *pieces(&program)
    else {
        panic!();
    };
    assert_eq!(program.sources().snippet(before), " \\a{(* \"b {c}} ");
    assert_eq!(program.sources().snippet(after), "!");
}

#[test]
fn every_antiquotation_is_resolved() {
    let quotes = "#witnesses##2!N##!X.X##?X.X#@1!f Z@#:f##?N###f##!f##?f.f.1~β##check N < N#";
    let program = load(&format!("{CONTEXT} latex {{{quotes}}}"));
    let (f, plain) = (ClaimId(0), Layout::default());
    use TexPiece::*;
    let [
        Witnesses,
        Type(
            Layout {
                breaks: 2,
                unfold: true,
            },
            _,
        ),
        Type(Layout { unfold: false, .. }, mu),
        Type(_, nu),
        Term(
            Layout {
                breaks: 1,
                unfold: true,
            },
            _,
        ),
        type_of,
        Definition(_, definition),
        proof,
        graph,
        Sequent {
            index: 1,
            ordinal: Some(ordinal),
            ..
        },
        Check { claim: None, .. },
    ] = pieces(&program)
    else {
        panic!("{:?}", pieces(&program));
    };
    assert!(
        [mu, nu]
            .iter()
            .all(|&&ty| matches!(program.ty(ty), self::Type::Recursive { .. }))
    );
    assert_eq!(
        [type_of, proof, graph],
        [&TypeOf(plain, f), &Proof(f), &CallGraph(f)]
    );
    assert_eq!(
        [definition.name, *ordinal].map(|name| program.text(name)),
        ["N", "β"]
    );
    assert_eq!(program.claims().len(), 1);
}

#[test]
fn a_quoted_check_is_a_claim_on_request() {
    let loader = Loader::new().quoted_checks(true);
    let program = loader
        .load_text("test.typ", "eval A latex {#check [] ⊆ {}#}")
        .unwrap();
    assert!(matches!(
        pieces(&program),
        [TexPiece::Check {
            claim: Some(ClaimId(1)),
            ..
        }]
    ));
    assert_eq!(
        program.sources().snippet(program.claims()[1].span),
        "check [] ⊆ {}"
    );
}

#[test]
fn directives_know_their_place_among_the_claims() {
    let program =
        load("set verbose on val x = A graphml x eval x set prntlet off set gmlfile \"g\"");
    let directives = program.directives();
    assert_eq!(
        directives
            .iter()
            .map(|it| it.claims_before)
            .collect::<Vec<_>>(),
        [0, 1, 2, 2]
    );
    assert_eq!(directives[0].kind, DirectiveKind::Verbose(true));
    assert_eq!(directives[1].kind, DirectiveKind::Graphml(ClaimId(0)));
    assert_eq!(directives[2].kind, DirectiveKind::PrintLet(false));
    assert!(
        matches!(directives[3].kind, DirectiveKind::GmlFile(name) if program.text(name) == "g")
    );
}
