//! Hostile input ends with a message and an ordinary status.

use std::fs::File;

use crate::support::{NAT, Run, Sandbox};

fn prove(source: &str) -> Run {
    Sandbox::with(&[("a.typ", source)]).subcert("prove a.typ")
}

#[track_caller]
fn is_past_a_limit(source: &str) {
    let run = prove(source).exits(2).says("limit").says("a.typ:");
    assert!(
        run.stderr.len() < 4_000,
        "{} bytes of messages",
        run.stderr.len()
    );
}

#[test]
fn a_million_nested_parentheses() {
    is_past_a_limit(&format!(
        "val x = {}{{}}{}",
        "(".repeat(1_000_000),
        ")".repeat(1_000_000)
    ));
}

#[test]
fn sixty_abbreviations_that_each_double_the_last() {
    let doubling = (1..=60).map(|n| format!("type T{n} = T{0} → T{0}\n", n - 1));
    is_past_a_limit(&format!(
        "type T0 = {{}}\n{}check T60 ⊂ T60",
        doubling.collect::<String>()
    ));
}

#[test]
fn huge_numbers() {
    is_past_a_limit("check ∀α.μ α+4000000000 N.[Z | S of N] ⊂ {}");
    is_past_a_limit("val rec[1000000] f : {} → {} = fun x → f x");
}

#[test]
fn a_file_that_includes_itself() {
    prove("include \"a.typ\"").exits(2).says("includes itself");
}

#[test]
fn a_subtyping_search_that_never_ends() {
    let source = "type F = ∀X.(X → X → X) → (X → X → X) → X\ncheck F ⊆ F → F → F";
    let run = prove(source);
    // It may be proved, or given up on.
    assert!(run.status == Some(0) || run.exits(1).stderr.contains("a.typ:2:"));
}

#[cfg(unix)]
#[test]
fn endless_input() {
    use std::io::Write;

    let sandbox = Sandbox::with(&[("a.typ", "include \"endless\"")]);
    let pipe = sandbox.pipe("endless");
    sandbox
        .subcert("prove a.typ")
        .exits(2)
        .says("not a regular file");
    for (arguments, status, cause) in [
        ("prove endless", 2, "limit"),
        ("verify endless", 1, "not a subcert certificate"),
    ] {
        let pipe = pipe.clone();
        let writer = std::thread::spawn(move || {
            let mut pipe = File::options().write(true).open(pipe).unwrap();
            while pipe.write_all(&[0; 1 << 16]).is_ok() {}
        });
        sandbox.subcert(arguments).exits(status).says(cause);
        writer.join().unwrap();
    }
}

#[test]
fn a_huge_file() {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    sandbox.subcert("prove a.typ").success();
    for name in ["a.typ", "a.subcert"] {
        File::options()
            .write(true)
            .open(sandbox.path(name))
            .unwrap()
            .set_len(1 << 30)
            .unwrap();
    }
    sandbox.subcert("prove a.typ").exits(2).says("limit");
    sandbox.subcert("verify a.subcert").exits(1).says("limit");
}

/// Runs a binary in so many megabytes of address space.
#[cfg(target_os = "linux")]
fn confined(sandbox: &Sandbox, megabytes: u32, name: &str, arguments: &str) -> Run {
    let script = format!("ulimit -v {megabytes}000 && exec \"$0\" {arguments} --jobs 1");
    let binary = crate::support::binary(name);
    Run::of(sandbox.command("sh").args(["-c", &script]).arg(binary))
}

#[cfg(target_os = "linux")]
#[test]
fn an_allocation_that_fails_is_a_limit() {
    let sandbox = Sandbox::with(&[]);
    let file = File::create(sandbox.path("a.subcert")).unwrap();
    file.set_len(250 << 20).unwrap();
    for (name, arguments) in [
        ("subcert", "verify a.subcert"),
        ("subcert-verify", "a.subcert"),
    ] {
        confined(&sandbox, 200, name, arguments)
            .exits(2)
            .says("out of memory: the system's limit was reached");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_stack_that_cannot_grow_is_a_limit() {
    let sandbox = Sandbox::with(&[("a.typ", NAT)]);
    sandbox.subcert("prove a.typ").success();
    let arguments = "a.subcert --source a.typ";
    confined(&sandbox, 60, "subcert-verify", arguments).success();
    sandbox.write("a.typ", format!("eval {}", "(".repeat(99_000)));
    confined(&sandbox, 60, "subcert-verify", arguments)
        .exits(2)
        .says("limit leaves no room for the stack")
        .never_says("internal error");
}
