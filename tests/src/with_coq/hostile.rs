//! Damaged and hostile files get a message from `subcert-recheck`, and odd but valid ones are read.

use subcert_certificate::current::{Certificate, Node, NodeId};

use super::verdict::assert_agreement;
use super::{golden, recheck};
use crate::support::{Sandbox, repository};

fn edited_in(version: u32, from: &str, to: &str) -> Vec<u8> {
    let json = golden(version).to_json();
    assert!(json.contains(from), "no {from}");
    json.replacen(from, to, 1).into_bytes()
}

fn edited(from: &str, to: &str) -> Vec<u8> {
    edited_in(1, from, to)
}

fn sealed(payload: &[u8]) -> Vec<u8> {
    let bytes = [b"\x89subcert\x01\0\0\0", payload].concat();
    [&bytes[..], blake3::hash(&bytes).as_bytes()].concat()
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn damage_is_named() {
    let (binary, version) = (golden(1).to_binary(), r#""version":1"#);
    let mut flipped = binary.clone();
    flipped[100] ^= 1;
    let deep = format!(r#"{{"nodes":{}"#, "[".repeat(1 << 20));
    let cases = [
        (Vec::new(), "not a subcert certificate"),
        (binary[..20].to_vec(), "cut short"),
        (flipped, "checksum"),
        (sealed(b"\x01\x01\0"), "a section is missing"),
        (sealed(b"\xFD\0\0\0\0\x01\0\0\0"), "runs past the end"),
        (
            sealed(b"\xFD\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF"),
            "out of range",
        ),
        (deep.into_bytes(), "nested too deeply"),
        (b"\xFF\xFE{\0\0\xD8".to_vec(), "not valid UTF-16"),
        (edited(version, r#""version":3"#), "format version 3"),
        (
            edited(version, r#""version":1,"version":1"#),
            "version is repeated",
        ),
        (
            edited(version, r#""version":1/**/"#),
            "line 1: unexpected character",
        ),
        (
            edited(version, r#""version":1,"\u001b[2J":1"#),
            r"\u001b[2J is unknown",
        ),
        (
            edited(r#"{"var":0}"#, r#"{"var":4294967296}"#),
            "].var: expected a whole number",
        ),
        (
            edited(r#""texts":["#, r#""texts":["\udc00","#),
            "at .texts[0]: a text is not UTF-8",
        ),
        (
            edited(r#"{"var":0}"#, r#"{"family":0}"#),
            "no variant is named family",
        ),
        (
            edited(r#""reflexivity""#, r#""constructors""#),
            "no variant is named constructors",
        ),
        (
            sealed(b"\x04\x01\0\x03\x01\x1E\0\x01\0\x02\0\0"),
            "no variant has the tag 30",
        ),
        (
            edited_in(2, r#""version":2"#, version),
            "no variant is named",
        ),
        (
            edited_in(2, r#"{"constant":0,"#, r#"{"constant":-0,"#),
            "unexpected character",
        ),
        (
            edited_in(2, r#"{"constant":0,"#, r#"{"constant":-2147483649,"#),
            "constant: expected a signed number",
        ),
        (
            edited_in(2, r#"{"constant":0,"#, r#"{"constant":2147483648,"#),
            "constant: expected a signed number",
        ),
    ];
    for (bytes, message) in &cases {
        let sandbox = Sandbox::with(&[]);
        sandbox.write("a", bytes);
        let run = recheck(&sandbox, ["a"])
            .exits(1)
            .says("error: a: damaged: ");
        run.says(message).never_says("\x1b");
    }
    let files = cases.map(|(bytes, _)| bytes);
    assert_eq!(assert_agreement(&files).damaged, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_linked_certificate_is_not_called_damaged() {
    let archive = repository().join("tools/linker/tests/golden");
    recheck(&Sandbox::with(&[]), [archive])
        .exits(1)
        .says(".subcert: it is linked")
        .says(".subcert.json: it is linked")
        .never_says("damaged");
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn every_spelling_of_json_that_the_format_allows_is_read() {
    let marked = format!("\u{FEFF}{}", golden(1).to_json());
    let files = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.replace('\n', "\r\n").into_bytes(),
        edited(r#""sequent":null,"#, ""),
        edited(r#""version":1"#, r#""version":2"#),
        edited(r#""reflexivity""#, r#"{"reflexivity":null}"#),
        edited(r#"{"fields":[],"extensible":false}"#, "[[],false]"),
    ];
    assert_eq!(assert_agreement(&files).accepted, files.len());
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_very_deep_term_does_not_overflow_the_stack() {
    let mut certificate = Certificate::default();
    certificate.nodes.push(Node::Var(u32::MAX));
    (certificate.nodes).extend((0..300_000).map(|body| Node::Lambda(NodeId(body))));
    assert_eq!(assert_agreement(&[certificate.to_binary()]).accepted, 1);
}
