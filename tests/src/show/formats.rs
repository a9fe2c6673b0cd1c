//! What can be said of each format without the tool that reads it.

use std::collections::HashSet;

use super::{LISTS, hostile, proved};

#[test]
fn the_format_follows_the_extension_unless_it_is_given() {
    let sandbox = proved(LISTS);
    for (arguments, start) in [
        ("a.html", "<!DOCTYPE html>"),
        ("a.tex", "\\documentclass"),
        ("a.dot", "digraph"),
        ("a.graphml", "<?xml"),
        ("a.txt", "type Nat"),
        ("b.html --format text", "type Nat"),
    ] {
        sandbox
            .subcert(&format!("show main.subcert -o {arguments}"))
            .success();
        assert!(
            sandbox
                .text(arguments.split(' ').next().unwrap())
                .starts_with(start)
        );
    }
}

#[test]
fn every_format_says_which_theorems_assume_abort() {
    let sandbox = proved(
        "val oops : ∀X.X = abort  val thm : [] = oops  val fine = {}
        latex { ##thm# ##fine# }",
    );
    for format in ["text", "latex", "dot", "graphml"] {
        let show = |name| sandbox.subcert(&format!("show main.subcert {name} --format {format}"));
        show("thm").success().says("assumes abort");
        show("fine").success().never_says("abort");
    }
    let graphml = sandbox.subcert("show main.subcert --format graphml").stdout;
    assert_eq!(graphml.matches("<data key=\"assumes\">abort<").count(), 2);
    let literate = sandbox.subcert("latex main.typ").success().stdout;
    assert_eq!(literate.matches("assumes \\texttt{abort}").count(), 1);
}

#[test]
fn no_format_lets_a_control_character_through() {
    let sandbox = hostile();
    for arguments in [
        "",
        "@2",
        "--format latex",
        "--format dot",
        "--format graphml",
        "--format html",
    ] {
        let run = sandbox
            .subcert(&format!("show main.subcert.json {arguments}"))
            .success();
        let is_raw =
            |c: char| (c.is_control() && c != '\n') || matches!(c, '\u{202e}' | '\u{ffff}');
        assert!(
            run.stdout.contains("onerror") && !run.stdout.contains(is_raw),
            "{arguments}"
        );
    }
}

#[test]
fn strings_are_not_markup() {
    let sandbox = hostile();
    let show = |format| {
        sandbox
            .subcert(&format!("show main.subcert.json --format {format}"))
            .success()
    };
    show("html").never_says("<img").never_says("<!--");
    assert!(
        show("latex")
            .never_says("\\input")
            .never_says("^^")
            .stdout
            .is_ascii()
    );
}

#[test]
fn graphml_is_well_formed_and_its_edges_join_its_nodes() {
    let text = hostile()
        .subcert("show main.subcert.json --format graphml")
        .success()
        .stdout;
    let document = roxmltree::Document::parse(&text).unwrap();
    let all = |tag| {
        document
            .descendants()
            .filter(move |node| node.has_tag_name(tag))
    };
    let ids: HashSet<_> = all("node")
        .map(|node| node.attribute("id").unwrap())
        .collect();
    assert_eq!(ids.len(), all("node").count());
    for edge in all("edge") {
        assert!(
            ["source", "target"]
                .iter()
                .all(|&end| ids.contains(edge.attribute(end).unwrap()))
        );
    }
    let data = |key| {
        all("data")
            .filter(move |data| data.attribute("key") == Some(key))
            .filter_map(|data| data.text())
    };
    assert!(data("matrix").any(|matrix| matrix.contains("-1")));
    assert!(data("label").any(|label| label.contains("</script><!--<img")));
    assert_eq!(all("img").count(), 0);
}
