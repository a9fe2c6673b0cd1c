//! Both encodings, on the golden files and on damaged copies of them.

use subcert_certificate::{
    Certificate, DecodeError, Encoding, MAX_BINARY_BYTES, MAX_JSON_BYTES, MAX_TABLE_LENGTH, Node,
    decode,
};

const BINARY: &[u8] = include_bytes!("golden/format-1.subcert");
const JSON: &str = include_str!("golden/format-1.subcert.json");

fn golden() -> Certificate {
    decode(BINARY).unwrap()
}

/// A binary file around `payload`, with a right checksum.
fn sealed(payload: &[u8]) -> Vec<u8> {
    let mut bytes = [b"\x89subcert\x01\0\0\0", payload].concat();
    bytes.extend(blake3::hash(&bytes).as_bytes());
    bytes
}

/// A payload of short sections.
fn sections(sections: &[&[u8]]) -> Vec<u8> {
    let mut payload = vec![sections.len() as u8];
    for section in sections {
        payload.push(section.len() as u8);
        payload.extend(*section);
    }
    payload
}

const NONE: &[u8] = &[0];
const NO_HINTS: &[u8] = &[0, 0];

#[track_caller]
fn assert_message(bytes: impl AsRef<[u8]>, part: &str) {
    let message = decode(bytes.as_ref()).unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}

#[test]
fn format_1_is_frozen() {
    assert_eq!(decode(JSON.as_bytes()), Ok(golden()));
    assert_eq!(golden().to_binary(), BINARY);
    assert_eq!(golden().to_json(), JSON.replace("\r\n", "\n"));
}

#[test]
fn the_empty_certificate_has_the_specified_bytes() {
    let payload = sections(&[NONE, NONE, NONE, NO_HINTS]);
    assert_eq!(Certificate::default().to_binary(), sealed(&payload));
}

#[test]
fn an_encoding_is_known_by_its_start() {
    assert_eq!(Encoding::of(BINARY), Some(Encoding::Binary));
    assert_eq!(Encoding::of(JSON.as_bytes()), Some(Encoding::Json));
    for bytes in [
        "",
        "val x = {}",
        "[]",
        "{}",
        r#"{"format":"other","version":9}"#,
    ] {
        assert_eq!(decode(bytes.as_bytes()), Err(DecodeError::NotACertificate));
    }
}

#[test]
fn json_has_one_node_or_step_per_line() {
    let certificate = golden();
    let lines: Vec<_> = JSON
        .lines()
        .map(|line| line.trim_end_matches(','))
        .collect();
    let nodes = lines
        .iter()
        .skip_while(|line| **line != "\"nodes\":[")
        .skip(1);
    for (line, node) in nodes.zip(&certificate.nodes) {
        assert_eq!(&serde_json::from_str::<Node>(line).unwrap(), node);
    }
    let blocks = certificate
        .theorems
        .iter()
        .flat_map(|theorem| &theorem.blocks);
    let steps = lines
        .iter()
        .filter_map(|line| serde_json::from_str(line).ok());
    assert!(blocks.flat_map(|block| block.steps.clone()).eq(steps));
}

#[test]
fn json_survives_editors() {
    let value: serde_json::Value = serde_json::from_str(JSON).unwrap();
    let marked = format!("\u{feff}{JSON}");
    let variants: [Vec<u8>; 6] = [
        marked.clone().into(),
        format!("\r\n {}", JSON.replace('\n', "\r\n")).into(),
        value.to_string().into(),
        format!("{value:#}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for bytes in variants {
        assert_eq!(decode(&bytes), Ok(golden()));
    }
    assert_message(b"\xFF\xFE{", "UTF-16");
}

#[test]
fn json_with_anything_unknown_is_refused() {
    let keys = [
        "format",
        "binders",
        "judgment",
        "blocks",
        "parameters",
        "scrutinee",
        "left",
        "row",
    ];
    for key in keys
        .into_iter()
        .chain(["bounds", "optional", "witness", "claims_before"])
    {
        let key = format!("\"{key}\":");
        assert_message(
            JSON.replacen(&key, &format!("\"note\":0,{key}"), 1),
            "unknown field `note`",
        );
    }
    assert_message(
        JSON.replace("\"version\":1", "\"version\":1,\"version\":1"),
        "duplicate",
    );
    assert_message(
        JSON.replace(",\"version\":1", ""),
        "missing field `version`",
    );
    assert_message(
        JSON.replace("\"reflexivity\"", "\"trust\""),
        "unknown variant `trust`",
    );
    assert_message(format!("{JSON}{{}}"), "trailing characters at line");
    assert_message(format!("{{\"texts\":{}", "[".repeat(1_000_000)), "damaged");
}

#[test]
fn a_message_does_not_pass_on_hostile_text() {
    let key = format!("\"\\u001b[2J{}\":0,\"texts\":", "x".repeat(10_000));
    let message = decode(JSON.replace("\"texts\":", &key).as_bytes())
        .unwrap_err()
        .to_string();
    assert!(
        message.len() < 300 && message.contains("\\u{1b}[2J"),
        "{message}"
    );
    assert!(message.contains("… at line 2"), "{message}");
}

#[test]
fn a_later_version_is_named() {
    let mut binary = BINARY.to_vec();
    binary[8] = 2;
    let json = JSON.replace("\"version\":1", "\"version\":2");
    let unlike = r#"{"lemmas":[[1]],"version":2,"format":"subcert"}"#;
    for bytes in [&binary, json.as_bytes(), unlike.as_bytes()] {
        assert_eq!(decode(bytes), Err(DecodeError::LaterVersion(2)));
        assert_message(bytes, "format version 2, which is later");
    }
    binary[8] = 0;
    assert_message(binary, "version 0");
}

#[test]
fn damage_is_detected() {
    for position in (12..BINARY.len()).step_by(37) {
        let mut bytes = BINARY.to_vec();
        bytes[position] ^= 4;
        assert_eq!(decode(&bytes), Err(DecodeError::Checksum));
    }
    for length in (8..60).chain([BINARY.len() - 1]) {
        assert_message(&BINARY[..length], "damaged");
    }
    assert_message([BINARY, b"\n"].concat(), "damaged");
}

#[test]
fn a_right_checksum_excuses_nothing() {
    let payload = &BINARY[12..BINARY.len() - 32];
    assert_message(
        sealed(&[payload, &[0]].concat()),
        "left over in its sections",
    );
    let cases: [(&[&[u8]], &str); 5] = [
        (&[NONE, NONE, NONE], "a section is missing"),
        (&[NONE, &[0, 0], NONE, NO_HINTS], "left over in its nodes"),
        (
            &[NONE, &[1, 35], NONE, NO_HINTS],
            "out of range in its nodes",
        ),
        (
            &[&[1, 1, 0xFF], NONE, NONE, NO_HINTS],
            "not UTF-8 in its texts",
        ),
        (
            &[NONE, NONE, NONE, NO_HINTS, &[0]],
            "past the end in its theorems",
        ),
    ];
    for (parts, message) in cases {
        assert_message(sealed(&sections(parts)), message);
    }
}

#[test]
fn a_huge_length_prefix_allocates_nothing() {
    let huge = |before: &[u8]| [before, &[253], &(1u64 << 60).to_le_bytes()].concat();
    assert_message(sealed(&huge(&[])), "limit of 16777216 sections");
    assert_message(sealed(&huge(&[1])), "past the end");
    let cases: [(usize, &[u8], &str); 7] = [
        (0, &[], "limit of 16777216 texts"),
        (0, &[1], "past the end in its texts"),
        (1, &[], "limit of 16777216 nodes"),
        (1, &[1, 27], "past the end in its nodes"),
        (2, &[], "past the end in its claims"),
        (3, &[0], "past the end in its hints"),
        (4, &[0, 0, 0, 1, 0, 0], "past the end in its theorems"),
    ];
    for (position, before, message) in cases {
        let (section, mut parts) = (huge(before), [NONE, NONE, NONE, NO_HINTS, NONE]);
        parts[position] = &section;
        assert_message(sealed(&sections(&parts)), message);
    }
    assert_eq!(MAX_TABLE_LENGTH, 16_777_216);
}

#[test]
fn a_file_past_its_limit_is_not_parsed() {
    for (start, limit) in [(&BINARY[..8], MAX_BINARY_BYTES), (b"{", MAX_JSON_BYTES)] {
        let mut bytes = vec![0; limit + 1];
        bytes[..start.len()].copy_from_slice(start);
        assert_eq!(
            decode(&bytes),
            Err(DecodeError::TooLarge {
                limit,
                unit: "bytes"
            })
        );
    }
}

#[test]
fn a_large_certificate_is_read_in_order() {
    let mut certificate = golden();
    let theorems = certificate.theorems.iter().cycle().take(2000);
    certificate.theorems = theorems.cloned().collect();
    let bytes = certificate.to_binary();
    assert!(bytes.len() > 200_000);
    assert_eq!(decode(&bytes), Ok(certificate));
}

#[test]
fn the_example_of_the_specification_is_right() {
    let page = include_str!("../../docs/format.md").replace("\r\n", "\n");
    let listing = |language| {
        page.split_once(language)
            .unwrap()
            .1
            .split_once("```")
            .unwrap()
            .0
    };
    let json = listing("```json\n");
    let digits = listing("```hex\n")
        .lines()
        .flat_map(|line| line.split('#').next());
    let digits = digits.flat_map(str::split_whitespace);
    let bytes: Vec<_> = digits
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect();
    let certificate = decode(json.as_bytes()).unwrap();
    assert_eq!(certificate.to_json(), json);
    assert_eq!(certificate.to_binary(), sealed(&bytes[12..]));
    assert!(certificate.to_binary().starts_with(&bytes));
}

#[test]
fn a_number_may_take_any_of_its_forms() {
    let variable = |number: &[u8]| {
        let nodes = [&[1, 0], number].concat();
        decode(&sealed(&sections(&[NONE, &nodes, NONE, NO_HINTS])))
    };
    let shortest: [(u32, &[u8]); 5] = [
        (250, &[250]),
        (251, &[251, 251, 0]),
        (65_535, &[251, 255, 255]),
        (65_536, &[252, 0, 0, 1, 0]),
        (u32::MAX, &[252, 255, 255, 255, 255]),
    ];
    for (index, bytes) in shortest {
        let certificate = variable(bytes).unwrap();
        assert_eq!(certificate.nodes, [subcert_certificate::Node::Var(index)]);
        let written = certificate.to_binary();
        assert!(written[..written.len() - 32].ends_with(&[bytes, &[1, 0, 2, 0, 0]].concat()));
    }
    assert_eq!(variable(&[251, 7, 0]), variable(&[7]));
    assert_eq!(variable(&[252, 7, 0, 0, 0]), variable(&[7]));
    for first in [253, 254, 255] {
        let message = variable(&[first, 7, 0, 0, 0, 0, 0, 0, 0]).unwrap_err();
        assert!(message.to_string().contains("out of range"), "{message}");
    }
    let no_texts = [253, 0, 0, 0, 0, 0, 0, 0, 0];
    let bytes = sealed(&sections(&[&no_texts, NONE, NONE, NO_HINTS]));
    assert_eq!(decode(&bytes), Ok(Certificate::default()));
}
