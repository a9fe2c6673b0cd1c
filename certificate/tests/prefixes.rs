//! Whether one certificate starts with another. The kernel skips what they have in common.

use serde_json::Value;
use subcert_certificate::{Certificate, EncodedPrefix, Node, NodeId, TextId, decode};

fn golden() -> Certificate {
    decode(include_bytes!("golden/format-1.subcert")).unwrap()
}

/// Every value that differs from this one in one number, flag or length.
fn neighbours(value: &Value) -> Vec<Value> {
    let mut all = Vec::new();
    match value {
        Value::Number(number) => all.push((number.as_u64().unwrap() + 1).into()),
        Value::Bool(flag) => all.push((!flag).into()),
        Value::Null => all.push(0.into()),
        Value::Array(items) => {
            all.extend(items.split_last().map(|(_, rest)| rest.into()));
            for (position, item) in items.iter().enumerate() {
                for changed in neighbours(item) {
                    all.push(value.clone());
                    all.last_mut().unwrap()[position] = changed;
                }
            }
        }
        Value::Object(members) => {
            for (name, member) in members {
                for changed in neighbours(member) {
                    all.push(value.clone());
                    all.last_mut().unwrap()[name] = changed;
                }
            }
        }
        Value::String(_) => {}
    }
    all
}

fn of_nodes(texts: &[&str], nodes: &[Node]) -> Certificate {
    Certificate {
        texts: texts.iter().map(|&text| text.into()).collect(),
        nodes: nodes.into(),
        ..Certificate::default()
    }
}

#[test]
fn a_certificate_starts_with_its_prefixes_and_not_conversely() {
    let whole = golden();
    let (nodes, theorems) = (whole.nodes.len(), whole.theorems.len());
    assert!(whole.starts_with(&whole));
    for prefix in [
        whole.prefix(nodes - 1, theorems),
        whole.prefix(nodes, theorems - 1),
    ] {
        let prefix = prefix.unwrap();
        assert!(whole.starts_with(&prefix) && !prefix.starts_with(&whole));
    }
    assert_eq!(whole.prefix(nodes + 1, 0), None);
}

#[test]
fn any_change_to_a_node_is_seen() {
    let golden = golden();
    let texts = Vec::from_iter(golden.texts.iter().map(String::as_str));
    let mut changes = 0;
    for node in golden.nodes {
        let changed = neighbours(&serde_json::to_value(&node).unwrap());
        let prefix = of_nodes(&texts, &[node]);
        for other in changed.into_iter().flat_map(serde_json::from_value) {
            let other = of_nodes(&texts, &[other]);
            assert!(!other.starts_with(&prefix), "{:?}", other.nodes);
            changes += 1;
        }
    }
    assert!(changes > 500, "{changes}");
}

#[test]
fn a_change_to_a_step_is_seen() {
    let (prefix, mut changed) = (golden(), golden());
    let steps = &mut changed.theorems.last_mut().unwrap().blocks[0].steps;
    steps[0].context.0 += 1;
    assert!(!changed.starts_with(&prefix));
}

#[test]
fn texts_are_compared_by_what_they_spell() {
    let with_text = |text| {
        let (label, child) = (TextId(text), NodeId(0));
        let fields = vec![(label, child)];
        [
            Node::Print(label),
            Node::Project(child, label),
            Node::Construct(label, child),
            Node::Record(fields.clone()),
            Node::Sum(fields.clone()),
            Node::Product {
                fields: fields.clone(),
                extensible: false,
            },
            Node::Case {
                scrutinee: child,
                branches: fields,
                default: None,
            },
        ]
    };
    for (first, second) in with_text(0).into_iter().zip(with_text(1)) {
        let (first, second) = ([first], [second]);
        let prefix = of_nodes(&["b", "unused"], &first);
        let shifted = of_nodes(&["a", "b"], &second);
        assert!(shifted.starts_with(&prefix));
        assert_eq!(
            shifted.to_binary_after(&EncodedPrefix::new(&prefix)),
            shifted.to_binary()
        );
        assert!(!of_nodes(&["a", "b"], &first).starts_with(&prefix));
        assert!(!of_nodes(&["c"], &first).starts_with(&prefix));
    }
}

#[test]
fn an_encoded_prefix_changes_no_byte() {
    let whole = golden();
    let (nodes, theorems) = (whole.nodes.len(), whole.theorems.len());
    for (nodes, theorems) in [(0, 0), (nodes / 2, 1), (nodes, theorems)] {
        let encoded = EncodedPrefix::new(&whole.prefix(nodes, theorems).unwrap());
        assert!(whole.to_binary_after(&encoded) == include_bytes!("golden/format-1.subcert"));
    }
}
