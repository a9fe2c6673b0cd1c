//! The server, in a real editor.

use crate::support::{NAT, Run, Sandbox, binary, repository};

#[test]
#[ignore = "needs Neovim"]
fn neovim_edits_a_project() {
    let sandbox = Sandbox::with(&[
        ("mes thèses/nat.typ", NAT),
        (
            "mes thèses/main.typ",
            "import \"./nat.typ\"\r\n(* 😀 *) val two : Nat = addd 1 1\r\neval Nat.mul two 3\r\n",
        ),
        (
            "session.lua",
            &std::fs::read_to_string(repository().join("tests/src/lsp/neovim.lua")).unwrap(),
        ),
    ]);
    let mut command = sandbox.command("nvim");
    command.args([
        "--headless",
        "--clean",
        "-n",
        "-c",
        "luafile session.lua",
        "-c",
        "cquit",
    ]);
    command.env("SUBCERT", binary("subcert"));
    for folder in ["CACHE", "DATA", "STATE"] {
        command.env(format!("XDG_{folder}_HOME"), sandbox.path("home"));
    }
    Run::of(&mut command).success().says("all is well");
}
