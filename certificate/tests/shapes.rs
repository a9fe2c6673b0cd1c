//! All that derives from the shape of a node agrees with its encoding, for every kind of node.

use std::collections::BTreeSet;

use subcert_certificate::current::{Atom, Certificate, Node, NodeId, TextId, decode};

fn goldens() -> [Certificate; 2] {
    let files: [&[u8]; 2] = [
        include_bytes!("golden/format-1.subcert"),
        include_bytes!("golden/format-2.subcert"),
    ];
    files.map(|file| decode(file).unwrap())
}

fn nodes() -> impl Iterator<Item = Node> {
    goldens().into_iter().flat_map(|golden| golden.nodes)
}

#[test]
fn a_tag_is_that_of_the_binary_encoding() {
    for node in nodes() {
        let (tag, nodes) = (node.tag(), vec![node]);
        let bytes = Certificate {
            nodes,
            ..Certificate::default()
        }
        .to_binary();
        // After the header, the count of sections, the texts, and the length and count of the nodes.
        assert_eq!(bytes[17], tag);
    }
    assert!(
        BTreeSet::from_iter(nodes().map(|node| node.tag()))
            .into_iter()
            .eq(0..35)
    );
}

/// The numbers from 1,000,000 on in the JSON encoding of a value, in order.
fn large_numbers(value: &impl serde::Serialize) -> Vec<u32> {
    let json = serde_json::to_string(value).unwrap();
    let numbers = json
        .split(|c: char| !c.is_ascii_digit())
        .flat_map(str::parse);
    numbers
        .filter(|it| (1_000_000..2_000_000).contains(it))
        .collect()
}

#[test]
fn children_are_read_and_edited_in_the_order_of_the_encoding() {
    for node in nodes() {
        let (mut edited, mut met) = (node.clone(), Vec::new());
        let number = |child| {
            met.push(child);
            NodeId(1_000_000 + met.len() as u32)
        };
        edited.edit(number, |text| text);
        assert!(node.children().eq(met.iter().copied()), "{node:?}");
        assert!(node.children().rev().eq(met.iter().rev().copied()));
        assert!(
            edited
                .children()
                .map(|child| child.0)
                .eq(large_numbers(&edited))
        );
        assert!(node.same_head(&edited));
    }
}

#[test]
fn texts_are_in_the_head() {
    for node in nodes() {
        let mut edited = node.clone();
        edited.edit(|child| child, |text| TextId(1_000_000 + text.0));
        let texts = large_numbers(&edited)
            .into_iter()
            .map(|it| Atom::Text(TextId(it)));
        let in_head = edited
            .head()
            .into_iter()
            .filter(|it| matches!(it, Atom::Text(_)));
        assert!(in_head.eq(texts), "{node:?}");
        assert_eq!(node.same_head(&edited), node == edited);
        assert!(node.has_texts() || node == edited);
    }
}

#[test]
fn nodes_have_the_same_head_if_only_their_children_differ() {
    let blank = |mut node: Node| {
        node.edit(|_| NodeId(0), |text| text);
        node
    };
    let mut all = Vec::from_iter(nodes().map(blank));
    all.sort_by_cached_key(|node| format!("{node:?}"));
    all.dedup();
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        assert_eq!(a.same_head(b), a == b, "{a:?} {b:?}");
        // All that an identity takes in, beside the identities of the children.
        let hashed = |node: &Node| (node.tag(), node.head(), node.children().count());
        assert_eq!(hashed(a) == hashed(b), a == b, "{a:?} {b:?}");
    }
}

#[test]
fn a_node_tells_of_every_theorem_that_it_holds() {
    for node in nodes() {
        let held = format!("{node:?}").matches("TheoremId").count();
        assert_eq!(node.theorem().iter().count(), held, "{node:?}");
    }
    assert!(nodes().any(|node| node.theorem().is_some()));
}

#[test]
fn a_kind_has_the_version_of_the_first_golden_file_that_holds_it() {
    let [first, _] = goldens();
    for node in nodes() {
        let is_old = first.nodes.iter().any(|old| old.tag() == node.tag());
        assert_eq!(node.format_version(), if is_old { 1 } else { 2 });
    }
}

#[test]
fn an_edit_of_a_block_meets_every_node_that_it_names() {
    for golden in goldens() {
        for mut block in golden.theorems.into_iter().flat_map(|it| it.blocks) {
            let mut count = 0;
            block.edit(|_| {
                count += 1;
                NodeId(1_000_000 + count)
            });
            assert!(
                large_numbers(&block)
                    .into_iter()
                    .eq(1_000_001..=1_000_000 + count)
            );
            assert_eq!(
                format!("{block:?}").matches("NodeId").count(),
                count as usize
            );
        }
    }
}
