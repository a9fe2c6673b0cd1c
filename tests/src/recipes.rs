//! Runs the recipes of docs/archiving.md as they are written there.

use std::fs;
use std::path::Path;

use crate::corpus::fenced_blocks;
use crate::support::{NAT, Run, Sandbox, binary, repository};

fn blocks(language: &str) -> Vec<String> {
    let page = fs::read_to_string(repository().join("docs/archiving.md")).unwrap();
    let wanted = fenced_blocks(&page).filter(|block| block.0 == language);
    wanted.map(|block| block.1.to_owned()).collect()
}

#[test]
fn the_settings_are_valid() {
    let sandbox = Sandbox::with(&[
        ("subcert.toml", &blocks("toml")[0]),
        ("main.typ", NAT),
        ("examples/stop.typ", "val stop : {} = abort"),
        ("examples/wrong_type.typ", "val wrong : {} = A"),
    ]);
    sandbox.subcert("prove .").success();
    sandbox.subcert_verify(".").success().says("2 certificates");
}

/// Runs a script in the sandbox, with the binaries on the path.
fn sh(sandbox: &Sandbox, script: &str) -> Run {
    let inherited = std::env::var_os("PATH").unwrap();
    let folders = [binary("subcert").parent().unwrap().to_owned()];
    let path =
        std::env::join_paths(folders.into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    // Cleared, so that git cannot be led to the repository or the settings of whoever runs this.
    let mut command = sandbox.command("sh");
    command.env_clear().env("PATH", &path);
    command.env("GIT_CONFIG_NOSYSTEM", "1");
    for role in ["AUTHOR", "COMMITTER"] {
        command.env(format!("GIT_{role}_NAME"), "test");
        command.env(format!("GIT_{role}_EMAIL"), "test@example.invalid");
    }
    Run::of(command.args(["-c", script]))
}

fn install(hook: &Path) -> String {
    format!(
        "hooks=$(git rev-parse --git-path hooks) && mkdir -p $hooks && install '{}' $hooks/pre-commit",
        hook.display()
    )
}

fn recipes() -> [String; 4] {
    blocks("sh").try_into().unwrap()
}

#[test]
#[ignore = "needs git and sh"]
fn with_tools_the_recipes_work_in_every_kind_of_checkout() {
    let [_, prove, hook, _] = recipes();
    let user = "import \"../../vendor/nat.typ\"\nval two : Nat = add 1 1\n";
    let sandbox = Sandbox::with(&[
        ("hook", &hook),
        ("library/nat.typ", NAT),
        ("main/common/one.typ", "val one : [A] = A"),
        ("main/proofs/near/a.typ", user),
        (
            "main/proofs/far/b.typ",
            "import \"../../common/one.typ\" val b : [A | B] = one",
        ),
    ]);
    let shell = |folder: &str, script: &str| sh(&sandbox, &format!("cd {folder}\n{script}"));
    let submodule = "git -c protocol.file.allow=always submodule -q";
    shell(
        "library",
        "git init -q && git add . && git commit -qm first",
    )
    .success();
    shell(
        "main",
        &format!("git init -q && {submodule} add ../library vendor"),
    )
    .success();
    shell(
        "main",
        "subcert prove proofs && git add . && git commit -qm first",
    )
    .success();

    shell("main", "git worktree add -q ../linked").success();
    shell("linked", &format!("{submodule} update --init")).success();
    shell("linked", &install(&sandbox.path("hook"))).success();
    for folder in ["main", "linked"] {
        let run = shell(folder, "git commit -q --allow-empty -m again").success();
        run.says("verified 2 certificates");
    }

    shell("main", "git sparse-checkout set common proofs/near").success();
    sandbox.write("main/common/one.typ", "val one : [B] = B");
    let run = shell("main", "git commit -qam sparse").exits(1);
    run.says("proofs/far/b.subcert is stale");

    let linking = "git mv proofs real && ln -s real proofs && git add . && git commit -qm link";
    shell("linked", linking).success();
    shell("linked", &prove).success();
    sandbox.write("linked/common/one.typ", "val one : [B] = B");
    shell("linked", "git commit -qnam stale").success();
    shell("linked", &prove).exits(1).says("stale");
}

#[test]
#[ignore = "needs git and sh"]
fn with_tools_a_diff_shows_the_statements_of_a_linked_certificate() {
    let [.., diff] = recipes();
    let user = "import \"a.typ\"\nval two : Nat = add 1 1\n";
    let sandbox = Sandbox::with(&[
        ("subcert.toml", "linked = true"),
        ("a.typ", NAT),
        ("b.typ", user),
    ]);
    let commit = "subcert prove . && git add . && git commit -qm proved";
    sh(&sandbox, &format!("git init -q && {diff}{commit}")).success();
    sandbox.write("b.typ", format!("{user}val four : Nat = add two two"));
    let run = sh(&sandbox, &format!("{commit} && git show b.subcert")).success();
    run.says("\n val two : Nat  (* ")
        .says("\n+val four : Nat  (* ");
    sandbox.write("b.typ", format!("{user}val four : Nat = add two 2"));
    let run = sh(&sandbox, &format!("{commit} && git show b.subcert")).success();
    run.says("\n-val four : Nat  (* ")
        .says("\n+val four : Nat  (* ");
}

#[test]
#[ignore = "needs git and sh"]
fn with_tools_the_git_recipes_work() {
    let [verify, prove, hook, diff] = recipes();
    let sandbox = Sandbox::with(&[("proofs/a.typ", NAT), ("hook", &hook)]);
    let shell = |script: &str| sh(&sandbox, script);
    shell(&format!(
        "git init -q && {}",
        install(&sandbox.path("hook"))
    ))
    .success();
    shell(&diff).success();

    shell(&verify).exits(1).says("missing");
    shell(&prove).exits(1);
    shell("subcert prove proofs").success();
    shell("git add proofs/a.typ && git commit -qm first")
        .exits(1)
        .says("missing");
    shell("git add . && git commit -qm first").success();
    shell(&verify).success();
    shell(&prove).success();

    sandbox.write("proofs/a.typ", format!("{NAT}val zero : Nat = Z\n"));
    shell("git commit -qam second").exits(1).says("stale");
    shell("subcert prove proofs && git diff proofs/a.subcert")
        .success()
        .says("+val zero : Nat");
    shell("git commit -qam second").success();

    for (fault, evidence) in [
        (
            "echo 'val stop : {} = abort' >proofs/b.typ && subcert prove proofs && git add .",
            "abort",
        ),
        (
            "cp proofs/a.subcert proofs/b.subcert && git add .",
            "orphaned",
        ),
        (
            "echo '*.subcert' >.gitignore && git rm -q --cached proofs/a.subcert && git add .",
            "!! proofs/a.subcert",
        ),
    ] {
        shell(&format!("{fault} && git commit -qnm faulty")).success();
        shell(&prove).exits(1).says(evidence);
        shell("git reset -q --hard HEAD~").success();
        shell(&prove).success();
    }
    shell(&format!("export GIT_DIR=absent\n{prove}")).exits(128);

    shell("echo rubbish >proofs/a.subcert && git commit -qnam damaged").success();
    let log = shell("git log -p").success();
    log.says("+not a valid certificate").says("+val add : Nat");
}
