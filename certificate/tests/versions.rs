//! Format 2, and how the two versions meet.

use subcert_certificate as format_1;
use subcert_certificate::current::{Certificate, DecodeError, Fact, Node, NodeId, Rule, decode};

const FIRST: &[u8] = include_bytes!("golden/format-1.subcert");
const BINARY: &[u8] = include_bytes!("golden/format-2.subcert");
const JSON: &str = include_str!("golden/format-2.subcert.json");

/// Both encodings of a certificate, which declare this version whatever it holds.
fn declaring(version: u8, certificate: &Certificate) -> [Vec<u8>; 2] {
    let mut binary = certificate.to_binary();
    binary[8] = version;
    binary.truncate(binary.len() - 32);
    binary.extend(blake3::hash(&binary).as_bytes());
    let [from, to] =
        [certificate.format_version(), version.into()].map(|it| format!("\"version\":{it}"));
    [binary, certificate.to_json().replace(&from, &to).into()]
}

/// The golden certificate of format 1 with one node of format 2, and with one rule.
fn barely_in_format_2() -> [Certificate; 2] {
    let mut both = [decode(FIRST).unwrap(), decode(FIRST).unwrap()];
    both[0].nodes.push(Node::negation(NodeId(0)));
    both[1].theorems.last_mut().unwrap().blocks[0].steps[0].rule = Rule::At;
    both
}

#[test]
fn format_2_is_frozen() {
    let golden = decode(BINARY).unwrap();
    assert_eq!(decode(JSON.as_bytes()).as_ref(), Ok(&golden));
    assert_eq!(golden.to_binary(), BINARY);
    assert_eq!(golden.to_json(), JSON.replace("\r\n", "\n"));
}

#[test]
fn the_earliest_version_that_suffices_is_written() {
    assert_eq!(decode(FIRST).unwrap().to_binary(), FIRST);
    for certificate in barely_in_format_2() {
        assert_eq!(certificate.to_binary()[8..12], [2, 0, 0, 0]);
        assert!(
            certificate
                .to_json()
                .starts_with(r#"{"format":"subcert","version":2,"#)
        );
    }
}

#[test]
fn version_1_has_no_new_tag_and_version_2_needs_none() {
    for bytes in barely_in_format_2().iter().flat_map(|it| declaring(1, it)) {
        let message = decode(&bytes).unwrap_err().to_string();
        assert!(message.contains("that format version 1 lacks"), "{message}");
        assert!(matches!(
            format_1::decode(&bytes),
            Err(DecodeError::Malformed(_))
        ));
    }
    let first = decode(FIRST).unwrap();
    for bytes in declaring(2, &first) {
        assert_eq!(decode(&bytes).as_ref(), Ok(&first));
    }
}

#[test]
fn each_reader_names_a_version_that_is_later_than_its_own() {
    for bytes in [BINARY, JSON.as_bytes()] {
        let error = format_1::decode(bytes).unwrap_err();
        assert_eq!(error, DecodeError::LaterVersion(2));
        assert!(error.to_string().contains("later than the version 1 "));
    }
    for bytes in declaring(4, &decode(BINARY).unwrap()) {
        let error = decode(&bytes).unwrap_err();
        assert_eq!(error, DecodeError::LaterVersion(4));
        assert!(error.to_string().contains("later than the version 2 "));
    }
}

#[test]
fn only_what_is_in_format_1_converts_to_it() {
    let (old, new) = (format_1::decode(FIRST).unwrap(), decode(FIRST).unwrap());
    assert_eq!(old.identities(), new.identities());
    for (old, new) in old.nodes.iter().zip(&new.nodes) {
        assert!(old.children().eq(new.children()));
    }
    assert_eq!(Certificate::from(old.clone()), new);
    assert_eq!(new.try_into(), Ok(old));
    for certificate in barely_in_format_2() {
        let converted = format_1::Certificate::try_from(certificate);
        assert_eq!(converted, Err(DecodeError::LaterVersion(2)));
    }
}

#[test]
fn signed_numbers_and_facts_have_the_specified_bytes() {
    let holds = |certificate: &Certificate, part: &[u8]| {
        let bytes = certificate.to_binary();
        assert!(bytes.windows(part.len()).any(|it| it == part), "{part:?}");
        assert_eq!(&decode(&bytes).unwrap(), certificate);
    };
    let mut certificate = decode(FIRST).unwrap();
    let terms = [1, -125, 126, i32::MIN].map(|it| (it, NodeId(7))).into();
    certificate.nodes.push(Node::Linear {
        constant: -1,
        terms,
        divisor: 3,
    });
    holds(
        &certificate,
        &[
            29, 1, 4, 2, 7, 249, 7, 251, 252, 0, 7, 252, 255, 255, 255, 255, 7, 3,
        ],
    );
    let facts = [Fact::Positive, Fact::Zero, Fact::AtLeast, Fact::AtMost];
    let rule = Rule::arithmetic(facts.map(|fact| (9, fact, NodeId(7))).into());
    certificate.theorems[0].blocks[0].steps[0].rule = rule;
    holds(&certificate, &[31, 4, 9, 0, 7, 9, 1, 7, 9, 2, 7, 9, 3, 7]);
}
