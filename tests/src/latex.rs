//! `subcert latex`, which carries out a source's literate commands.

use expect_test::expect;

use crate::support::{NAT, Sandbox};

const DEFINITIONS: &str = r#"
type {\mathbb{N}} Nat = μN.[Z | S of N]
type SList(α, A) = μα L.[Nil | Cons of {hd : A; tl : L}]
val rec {\mathit{plus}} add : Nat → Nat → Nat = fun m n → case m of Z → n | S p → S (add p n)
val no_type = fun x → x
val apply : ∀A.A → A = fun (x : ?) → let B such that x : B in (x : B)
"#;

const DOCUMENT: &str = r#"
set texfile "paper.tex"
latex {\documentclass{article}\usepackage{amsmath,amssymb,bussproofs,graphicx}\begin{document}
\begin{align*} #?Nat# \\ #1?SList# \\ @add@ &: #:add# \\ &= @2!add@ \\ @no_type@ &: #:no_type# \end{align*}
$#∀α.SList(α+1, Nat)#$, $#!Nat#$, $@1!apply@$, $@print("50%_$^~")@$, $#?add.add~β#$.
##add#
#check μX.νY.[A of X | B of Y] ⊆ νY.μX.[A of X | B of Y]#
\begin{align*} #witnesses# \end{align*}
#!add#
\end{document}}
"#;

fn expand(commands: &str) -> String {
    let sandbox = Sandbox::with(&[("main.typ", &format!("{DEFINITIONS}{commands}"))]);
    sandbox
        .subcert("latex main.typ")
        .success()
        .stdout
        .replace("\\allowbreak", "")
}

#[test]
fn types_and_terms_are_quoted() {
    let expanded = expand(
        "latex {{kept} #∀Y.∀β.SList(β+1, Y) → Nat#\n#!Nat#\n#?SList#\n#:add#\n#:no_type#\n#1{a : Nat; b : {c : Nat; d : Nat}}#
@add (S Z)@\n@!add@\n@!apply@\n@let y = Z in y@\n}
set prntlet on
latex {@let y = Z in y@\n}",
    );
    expect![[r#"
        {kept}  \forall Y.\forall {\beta}.\mathrm{SList}_{{\beta}+1}(Y) \to {\mathbb{N}}
         \mu N.[\mathrm{S}\; \mathsf{of}\; N \mid \mathrm{Z}]
         \mathrm{SList}_{{\alpha}}(A) &= \mu _{{\alpha}}L.[\mathrm{Cons}\; \mathsf{of}\; \{\mathrm{hd} : A;\, \mathrm{tl} : L\} \mid \mathrm{Nil}]
         {\mathbb{N}} \to {\mathbb{N}} \to {\mathbb{N}}
         \forall X.X \to X
         \left\{\begin{array}{@{}l@{}}\mathrm{a} : {\mathbb{N}};\\
        \mathrm{b} : \{\mathrm{c} : {\mathbb{N}};\, \mathrm{d} : {\mathbb{N}}\}\end{array}\right\}
         {\mathit{plus}}\; (\mathrm{S}\; \mathrm{Z})
         \mathsf{Y}\mathit{add}. \lambda m\,n. \mathsf{case}\; m\; \mathsf{of}\; \mathrm{Z} \to n \mid \mathrm{S}\; p \to \mathrm{S}\; (\mathit{add}\; p\; n)
         \lambda (x : \mbox{\ttfamily {\char63}}). \mathsf{let}\; B\; \mathsf{such}\; \mathsf{that}\; x : B\; \mathsf{in}\; (x : B)
         (\lambda y. y)\; \mathrm{Z}
         \mathsf{let}\; y = \mathrm{Z}\; \mathsf{in}\; y
    "#]].assert_eq(&expanded);
}

#[test]
fn a_quotation_sees_the_definitions_before_it() {
    let expanded = expand("latex {#[K]#,} type Later = [K] latex {#[K]#}");
    assert_eq!(expanded, r" [\mathrm{K}], \mathrm{Later}");
}

#[test]
fn witnesses_are_listed_once() {
    let expanded = expand("latex {##add#|#witnesses#|#witnesses#|#?add.add~β#}");
    let [proof, witnesses, again, sequent] = expanded.split('|').collect::<Vec<_>>()[..] else {
        panic!("{expanded}");
    };
    assert!(
        proof.contains(r"\DisplayProof") && proof.contains(r"{\mathbb{N}}"),
        "{proof}"
    );
    assert!(
        witnesses.contains(r"m_{0} &= \varepsilon_{m \in") && again.is_empty(),
        "{witnesses}"
    );
    assert!(sequent.starts_with(r" \forall {\beta}_{0}"), "{sequent}");
}

#[test]
fn only_this_command_writes_what_a_source_names() {
    let commands =
        r#"set texfile "a/b.tex" latex {one} set gmlfile "g.graphml" graphml add latex { two}"#;
    let sandbox = Sandbox::with(&[("main.typ", &format!("{NAT}{commands}"))]);
    sandbox.subcert("prove main.typ").success();
    sandbox.subcert("run main.typ").success();
    sandbox.subcert("latex main.typ -o out").success();
    assert!(!sandbox.exists("a") && !sandbox.exists("g.graphml"));
    assert_eq!(sandbox.text("out/a/b.tex"), "one two");
    assert!(
        sandbox
            .text("out/g.graphml")
            .contains("val add : Nat → Nat → Nat")
    );
}

#[test]
fn an_output_folder_gets_what_has_no_file() {
    let sandbox = Sandbox::with(&[("notes.typ", "latex {text}")]);
    assert_eq!(
        sandbox.subcert("latex notes.typ -o out").success().stdout,
        ""
    );
    assert_eq!(sandbox.text("out/notes.tex"), "text");
}

#[cfg(unix)]
#[test]
fn no_path_leaves_the_output_folder() {
    let sandbox = Sandbox::with(&[("private/kept.tex", "kept"), ("out/Makefile", "kept")]);
    std::os::unix::fs::symlink("../private", sandbox.path("out/folder")).unwrap();
    std::os::unix::fs::symlink("../private/kept.tex", sandbox.path("out/file.tex")).unwrap();
    for (path, reason) in [
        (
            sandbox.path("private/kept.tex").to_str().unwrap(),
            "it is absolute",
        ),
        ("../private/kept.tex", "it holds `..`"),
        ("folder/kept.tex", "symbolic link"),
        ("file.tex", "symbolic link"),
        (".git/hooks/pre-commit", "hidden"),
        ("Makefile", "neither TeX nor GraphML"),
        ("", "names no file"),
    ] {
        for setting in ["texfile", "gmlfile"] {
            let commands = format!(
                "set texfile \"first.tex\" latex {{x}}\nset {setting} \"{path}\" latex {{x}} graphml add"
            );
            sandbox.write("main.typ", format!("{NAT}{commands}"));
            sandbox
                .subcert("latex main.typ -o out")
                .exits(2)
                .says(reason)
                .says("main.typ:7");
        }
    }
    assert_eq!(
        [
            sandbox.text("private/kept.tex"),
            sandbox.text("out/Makefile")
        ],
        ["kept"; 2]
    );
    assert!(!sandbox.exists("out/first.tex"));
}

#[test]
fn a_failure_writes_nothing() {
    for (commands, status, cause) in [
        ("latex {#check [A] ⊆ [B]#}", 1, "main.typ:7"),
        ("latex {##absent#}", 2, "absent"),
        (
            "latex {#?add.other#}",
            2,
            "no block about a recursive function `other`",
        ),
        ("latex {#?add.add.9#}", 2, "numbered 0 to"),
        ("set gmlfile \"a.tex\"", 2, "both LaTeX and GraphML"),
    ] {
        let source = format!("{NAT}set texfile \"a.tex\" latex {{new}}\n{commands}");
        let sandbox = Sandbox::with(&[("main.typ", &source), ("a.tex", "old")]);
        sandbox.subcert("latex main.typ").exits(status).says(cause);
        assert_eq!(sandbox.text("a.tex"), "old");
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_antiquotation_compiles_with_tools() {
    let sandbox = Sandbox::with(&[("main.typ", &format!("{DEFINITIONS}{DOCUMENT}"))]);
    sandbox.subcert("latex main.typ").success();
    let text = crate::show::with_tools::pdflatex(&sandbox, "paper");
    for expected in [
        "plus",
        "SList",
        "such that",
        "50%",
        "Block 1",
        "unfolded at",
    ] {
        assert!(text.contains(expected), "no `{expected}` in:\n{text}");
    }
}

#[test]
fn a_member_of_a_group_is_quoted_with_the_proof_of_the_group() {
    let source = "type Nat = μN.[Z | S of N]
        val rec even : Nat → [T | F] = fun n → case n of Z → T | S p → odd p
        and odd : Nat → [T | F] = fun n → case n of Z → F | S p → even p
        latex { ##even# #!odd# }";
    let run = Sandbox::with(&[("main.typ", source)]).subcert("latex main.typ");
    run.success().says("Block\\ 2").says("\\begin{picture}");
}
