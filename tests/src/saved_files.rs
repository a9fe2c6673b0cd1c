//! Files as editors and other systems save them state the same as the clean file.

use serde_json::Value;

use crate::support::{NAT, Sandbox};

fn clean() -> String {
    format!("(* café *)\n{NAT}check Nat ⊆ Nat\neval print(\"two\\nlines\")\n")
}

fn identities(sandbox: &Sandbox, name: &str) -> Vec<Value> {
    let report = sandbox
        .subcert_with(["prove", name, "--json"])
        .success()
        .json();
    let claims = report["files"][0]["claims"].as_array().unwrap();
    claims
        .iter()
        .map(|claim| claim["identity"].clone())
        .collect()
}

#[test]
fn every_spelling_gives_the_same_statements() {
    let text = clean();
    let marked = format!("\u{feff}{text}");
    let sandbox = Sandbox::with(&[("clean.typ", &text)]);
    let expected = identities(&sandbox, "clean.typ");
    assert_eq!(expected.len(), 3);
    let (before, after) = text.split_once('é').unwrap();
    let variants: [(&str, Vec<u8>); 11] = [
        ("bom", marked.clone().into()),
        (
            "utf16le",
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "utf16be",
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        ("crlf", text.replace('\n', "\r\n").into()),
        ("unended", text.trim_end().into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("nbsp", text.replace(' ', "\u{a0}").into()),
        ("micro", text.replace('μ', "\u{b5}").into()),
        ("subset", text.replace('⊆', "⊂").into()),
        (
            "latin1",
            [before.as_bytes(), b"\xe9", after.as_bytes()].concat(),
        ),
        ("mes données/à l'été", text.clone().into()),
    ];
    for (name, bytes) in variants {
        let name = format!("{name}.typ");
        sandbox.write(&name, bytes);
        assert_eq!(identities(&sandbox, &name), expected, "{name}");
        sandbox
            .subcert_with(["verify", "clean.subcert", "--source", &name])
            .success();
    }
    sandbox.write("user.typ", "include \"mes données/à l'été.typ\"");
    assert_eq!(identities(&sandbox, "user.typ"), expected);
    sandbox.subcert_verify(".").success();
}

#[test]
fn a_json_certificate_survives_an_editor() {
    let sandbox = Sandbox::with(&[("a.typ", &clean())]);
    sandbox.subcert("prove a.typ --format json").success();
    let text = sandbox.text("a.subcert.json");
    let value: Value = serde_json::from_str(&text).unwrap();
    for saved in [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        value.to_string(),
        format!("\n  {value:#}\n\n"),
    ] {
        sandbox.write("a.subcert.json", &saved);
        sandbox
            .subcert_verify("a.subcert.json --source a.typ")
            .success();
        sandbox.subcert("prove a.typ --format json").success();
        assert_eq!(sandbox.text("a.subcert.json"), saved);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_need_not_be_unicode() {
    use std::os::unix::ffi::OsStrExt;

    let sandbox = Sandbox::with(&[]);
    let name = std::ffi::OsStr::from_bytes(b"caf\xe9.typ");
    std::fs::write(sandbox.path("").join(name), NAT).unwrap();
    let report = sandbox.subcert("prove . --json").success().json();
    assert_eq!(report["files"][0]["outcome"], "written");
    sandbox.subcert_verify(".").success();
}
