//! What is printed grows no faster than the certificate, and still defines every name.

use super::proved;
use crate::support::Sandbox;

const DRAWINGS: [&str; 4] = [
    "show main.subcert --format html",
    "show main.subcert --format latex",
    "show main.subcert --format dot",
    "show main.subcert --format graphml",
];
const LISTINGS: [&str; 4] = [
    "show main.subcert",
    "verify main.subcert",
    "verify main.subcert --source main.typ",
    "verify main.subcert --json",
];

/// `start`, then `link` for each number from 1: `#` stands for it, and `%` for the one before.
fn repeat(start: &str, link: &str, links: usize) -> String {
    let fill = |n: usize| (link.replace('#', &n.to_string())).replace('%', &(n - 1).to_string());
    (1..=links).fold(format!("{start}\n"), |source, n| source + &fill(n) + "\n")
}

pub(super) fn chain(links: usize) -> String {
    let link = "type T# = [C of T%]  val v# : T# → T# = fun x → x";
    repeat("type T0 = [Z]", link, links)
}

fn variant(constructors: usize) -> String {
    let names = Vec::from_iter((0..constructors).map(|n| format!("Constructor{n}")));
    format!("[{}]", names.join(" | "))
}

/// Claims that all have one long type, which the source does not name.
pub(super) fn unnamed(claims: usize) -> String {
    let first = format!("val v0 : {} = Constructor0", variant(claims * 4));
    repeat(&first, "val v# = v%", claims)
}

fn assert_linear(source: impl Fn(usize) -> String, commands: &[&str]) {
    let sandboxes = [12, 120].map(|links| proved(&source(links)));
    for command in commands {
        let length = |sandbox: &Sandbox| sandbox.subcert(command).success().stdout.len();
        let [small, large] = sandboxes.each_ref().map(length);
        assert!(large <= 12 * small, "{command}: {small}, then {large}");
    }
}

#[test]
fn a_chain_of_types_is_drawn_in_linear_space() {
    assert_linear(chain, &DRAWINGS);
}

#[test]
fn a_chain_of_types_with_parameters_is_drawn_in_linear_space() {
    let link = "type T#(A) = [C of T%(A)]  val v# : T#([U]) → T#([U]) = fun x → x";
    assert_linear(
        |links| repeat("type T0(A) = [Z of A]", link, links),
        &DRAWINGS,
    );
}

#[test]
fn a_long_type_without_a_name_is_printed_in_linear_space() {
    assert_linear(unnamed, &[DRAWINGS, LISTINGS].concat());
}

#[test]
fn the_graphs_of_a_literate_source_take_linear_space() {
    let source = |links| chain(links) + &repeat("", "graphml v#", links);
    assert_linear(source, &["latex main.typ"]);
}

#[test]
fn a_type_is_defined_once_and_later_proofs_say_where() {
    let sandbox = proved(&(chain(3) + "type T1 = [D]  check T1 ⊆ T1  val last : T1 = D"));
    let show =
        |format| (sandbox.subcert(&format!("show main.subcert --format {format}"))).success();
    for format in ["dot", "graphml"] {
        let run = show(format)
            .says("(* T2: see v2 *)")
            .says("(* this is check@1 *)");
        let text = run.says("(* T1: see check@1 *)").stdout;
        // GraphML has each label twice: plain, and for yEd.
        let copies = if format == "dot" { 1 } else { 2 };
        for definition in ["T0 = [Z]", "T1 = [C of T0]", "T3 = [C of T2]", "T1 = [D]"] {
            assert_eq!(text.matches(definition).count(), copies, "{definition}");
        }
    }
    let latex = show("latex").says("\\mathrm{T2}\\mbox{: see }\\mbox{\\ttfamily v2}");
    assert_eq!(latex.stdout.matches("\\mathsf{type}").count(), 5);
}

/// Each link hides the type before it, so the listing must name the parts itself.
#[test]
fn a_listing_with_shared_types_reads_back() {
    let link =
        "type T = [LongerThanMostConstructors of T | Other of N]  val v# : T → T = fun x → x";
    let sandbox = proved(&repeat(
        "type N = [N]  type Type_1 = [K]  type T = [Z]",
        link,
        60,
    ));
    for command in [
        "verify main.subcert",
        "verify main.subcert --source main.typ",
    ] {
        let listing = sandbox
            .subcert(command)
            .success()
            .never_says("Type_1")
            .stdout;
        assert!(listing.lines().all(|line| line.len() < 600), "{listing}");
        let complete = |line: &str| match line.split(' ').next() {
            Some("val") => format!("{line} = fun x → x\n"),
            Some("type") => format!("{line}\n"),
            _ => String::new(),
        };
        sandbox.write(
            "printed.typ",
            String::from_iter(listing.lines().map(complete)),
        );
        sandbox
            .subcert("verify main.subcert --source printed.typ")
            .success();
    }
}
