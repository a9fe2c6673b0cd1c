//! Runs the recipes of docs/archiving.md as they are written there.

use std::fs;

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

#[test]
#[ignore = "needs git and sh"]
fn with_tools_the_git_recipes_work() {
    let [verify, prove, hook, diff] = <[String; 4]>::try_from(blocks("sh")).unwrap();
    let sandbox = Sandbox::with(&[("proofs/a.typ", NAT), ("hook", &hook)]);
    let inherited = std::env::var_os("PATH").unwrap();
    let folders = [binary("subcert").parent().unwrap().to_owned()];
    let path =
        std::env::join_paths(folders.into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let shell = |script: &str| {
        // Cleared, so that git cannot be led to the repository or the settings of whoever runs this.
        let mut command = sandbox.command("sh");
        command
            .env_clear()
            .env("PATH", &path)
            .env("GIT_CONFIG_NOSYSTEM", "1");
        Run::of(command.args(["-c", script]))
    };
    shell("git init -q && git config user.name test && git config user.email test@example.invalid")
        .success();
    shell("mkdir -p .git/hooks && cp hook .git/hooks/pre-commit && chmod +x .git/hooks/pre-commit")
        .success();
    shell(&diff).success();

    shell(&verify).exits(1).says("missing");
    shell(&prove).exits(1);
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
