//! What was written against the released library still builds and passes.

mod paths;
#[rustfmt::skip]
mod signatures;

use std::fs::File;

use crate::support::{Run, Sandbox, binary};

#[test]
fn the_client_proves_and_verifies() {
    let run = Run::of(&mut Sandbox::with(&[]).command(binary("released_client")));
    assert_eq!(run.success().stdout, "api holds\n");
}

#[test]
fn the_client_decides_call_graphs() {
    let cases = [
        // One block, whose argument decreases or does not.
        ("[[1], [[0, 0, [[0, 0, true]]]]]", "true"),
        ("[[1], [[0, 0, [[0, 0, false]]]]]", "false"),
        // Two arguments that swap, one of them decreasing.
        ("[[2], [[0, 0, [[0, 1, true], [1, 0, false]]]]]", "true"),
        // Two blocks, where the way back forgets the argument.
        ("[[1, 1], [[0, 1, [[0, 0, true]]], [1, 0, []]]]", "false"),
    ];
    let sandbox = Sandbox::with(&[("graphs", &cases.map(|(graph, _)| graph).join("\n"))]);
    let graphs = File::open(sandbox.path("graphs")).unwrap();
    let mut client = sandbox.command(binary("released_client"));
    let output = Run::of(client.arg("graphs").stdin(graphs)).success().stdout;
    let verdicts = output.lines().map(|line| line.split_once(' ').unwrap().0);
    assert_eq!(Vec::from_iter(verdicts), cases.map(|(_, verdict)| verdict));
}
