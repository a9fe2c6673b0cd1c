//! Each format, in the program that reads it.

use std::os::unix::fs::MetadataExt;

use super::growth::{chain, unnamed};
use super::termination::{ACKERMANN, PARITY};
use super::{LISTS, hostile, oversized, proved};
use crate::liberal_rules::golden;
use crate::support::{Run, Sandbox};

/// Compiles a file, and returns the text of its pages.
pub fn pdflatex(sandbox: &Sandbox, stem: &str) -> String {
    let flags = [
        "-halt-on-error",
        "-interaction=nonstopmode",
        "-no-shell-escape",
    ];
    Run::of(
        sandbox
            .command("pdflatex")
            .args(flags)
            .arg(format!("{stem}.tex")),
    )
    .success();
    Run::of(
        sandbox
            .command("pdftotext")
            .args([&format!("{stem}.pdf"), "-"]),
    )
    .success()
    .stdout
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles() {
    for (sandbox, certificate, expected) in [
        (oversized(), "main.subcert", "C59"),
        (hostile(), "main.subcert.json", "input{absent}"),
        (golden("cases_guard_function"), "main.subcert.json", "lemma"),
        (crate::format_2::golden(), "main.subcert.json", "absurd"),
        (proved(""), "main.subcert", "holds no claim"),
        (proved(&(chain(3) + &unnamed(30))), "main.subcert", "see v2"),
    ] {
        sandbox
            .subcert(&format!("show {certificate} -o proofs.tex"))
            .success();
        assert!(
            pdflatex(&sandbox, "proofs").contains(expected),
            "{expected}"
        );
    }
}

#[test]
#[ignore = "needs dot"]
fn graphviz_draws_the_calls() {
    for (sandbox, certificate, expected) in [
        (oversized(), "main.subcert", "val spelled"),
        (hostile(), "main.subcert.json", "&amp;amp;"),
    ] {
        sandbox
            .subcert(&format!("show {certificate} -o calls.dot"))
            .success();
        let run = Run::of(sandbox.command("dot").args(["-Tsvg", "calls.dot"])).success();
        assert_eq!(run.stderr, "");
        assert!(
            run.stdout.contains(expected) && run.stdout.contains("&#45;1"),
            "{expected}"
        );
    }
}

/// Opens the page of a certificate in Chromium, and runs a scenario of `browser.js` on it.
fn browse(sandbox: &Sandbox, certificate: &str, scenario: &str) {
    let page = sandbox
        .subcert(&format!("show {certificate} --format html"))
        .success()
        .stdout;
    let driver = include_str!("browser.js");
    sandbox.write(
        "page.html",
        format!("{page}<script>{driver}\nreport({scenario});</script>"),
    );
    let mut command = sandbox.command(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-sync",
    ]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    command.args([
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1280,800",
    ]);
    command.arg(format!(
        "--user-data-dir={}",
        sandbox.path("profile").display()
    ));
    // Chromium's sandbox refuses to start for root.
    if sandbox.path("page.html").metadata().unwrap().uid() == 0 {
        command.arg("--no-sandbox");
    }
    command
        .args(["--virtual-time-budget=60000", "--dump-dom"])
        .arg(sandbox.path("page.html"));
    let dom = Run::of(&mut command).success().stdout;
    let verdict = dom
        .split_once("data-verdict=\"")
        .and_then(|(_, rest)| rest.split('"').next());
    assert_eq!(verdict, Some("passed"));
}

#[test]
#[ignore = "needs chromium"]
fn the_page_searches_folds_and_links() {
    browse(&proved(LISTS), "main.subcert", "explore");
}

#[test]
#[ignore = "needs chromium"]
fn the_page_opens_on_the_file_and_says_why_it_terminates() {
    let source = format!("include \"nat.typ\"\n{ACKERMANN}{PARITY}");
    browse(&proved(&source), "main.subcert", "readWhy");
}

#[test]
#[ignore = "needs chromium"]
fn the_page_shows_markup_as_text() {
    browse(&hostile(), "main.subcert.json", "stayText");
}

#[test]
#[ignore = "needs chromium"]
fn the_page_builds_only_what_is_asked_for() {
    browse(&oversized(), "main.subcert", "stayLight");
}

#[test]
#[ignore = "needs chromium"]
fn the_page_leads_from_a_step_to_its_lemma() {
    browse(
        &golden("cases_predecessor"),
        "main.subcert.json f",
        "followLemma",
    );
}

#[test]
#[ignore = "needs chromium"]
fn the_page_leads_to_types_that_came_with_other_proofs() {
    let group = "type rec A = [N | M of B] and B = [M of A]  val a : A = N  val b : B = M N";
    let source = format!("{}{group}  type T1 = [D]  val last : T1 = D", chain(3));
    browse(&proved(&source), "main.subcert", "followTypes");
}
