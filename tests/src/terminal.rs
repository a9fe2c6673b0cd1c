//! Behaviour in a shell: help, completions, colour and pipes.

use crate::support::{NAT, Run, Sandbox, binary};

#[test]
fn help_has_examples() {
    let sandbox = Sandbox::with(&[]);
    for command in ["", "prove", "verify"] {
        sandbox
            .subcert(&format!("{command} --help"))
            .success()
            .says("Examples:");
    }
    sandbox
        .subcert_verify("--help")
        .success()
        .says("subcert-verify")
        .says("Examples:");
    sandbox
        .subcert_verify("--version")
        .success()
        .says(env!("CARGO_PKG_VERSION"));
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        Sandbox::with(&[])
            .subcert(&format!("completions {shell}"))
            .success()
            .says("force");
    }
}

#[test]
fn colour_follows_the_environment() {
    let sandbox = Sandbox::with(&[("a.typ", "val wrong : {} = A")]);
    sandbox.subcert("prove a.typ").never_says("\x1b");
    let mut command = sandbox.command(binary("subcert"));
    command.args(["prove", "a.typ"]).env("CLICOLOR_FORCE", "1");
    Run::of(&mut command).says("\x1b[");
    Run::of(command.env("NO_COLOR", "1")).never_says("\x1b");
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let sandbox = Sandbox::with(&[("a.typ", NAT), ("b.typ", "val wrong : {} = A")]);
    let closed = || std::io::pipe().unwrap().1;
    for arguments in [
        "prove a.typ",
        "verify a.subcert",
        "verify a.subcert --json",
        "completions bash",
        "--help",
    ] {
        let mut command = sandbox.command(binary("subcert"));
        let run = Run::of(command.args(arguments.split(' ')).stdout(closed()));
        assert_eq!(run.success().stderr, "");
    }
    let mut command = sandbox.command(binary("subcert"));
    Run::of(
        command
            .args(["prove", "b.typ"])
            .stdout(closed())
            .stderr(closed()),
    )
    .exits(1);
}

#[cfg(unix)]
#[test]
fn text_from_files_cannot_steer_the_terminal() {
    let sandbox = Sandbox::with(&[
        (
            "\x1b[2J.typ",
            "(* \x1b[31m \u{9b} \u{202e} *) val wrong : {} = A",
        ),
        ("\x1b[3J.typ", "eval print(\"\x1b[2J\")"),
        ("c.typ", "include \"\x1b[2J\""),
    ]);
    let commands: [&[&str]; 3] = [
        &["prove", "."],
        &["verify", "."],
        &["verify", "\x1b[3J.subcert"],
    ];
    for arguments in commands {
        let run = sandbox.subcert_with(arguments).says("␛[");
        run.never_says("\x1b")
            .never_says("\u{9b}")
            .never_says("\u{202e}");
    }
}
