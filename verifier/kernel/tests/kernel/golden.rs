//! Certificates of each format verify for ever, and forgeries never do.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use subcert_certificate::current::{Certificate, TheoremId, decode};

use crate::support::{check, condition};

#[test]
fn the_golden_files_use_everything_and_are_accepted() {
    let files: [&[u8]; 2] = [
        include_bytes!("../../../../certificate/tests/golden/format-1.subcert"),
        include_bytes!("../../../../certificate/tests/golden/format-1.subcert.json"),
    ];
    for file in files {
        let certificate = decode(file).unwrap();
        let checked = check(&certificate).unwrap();
        let theorems = (0..certificate.theorems.len() as u32).map(TheoremId);
        assert_eq!(theorems.filter(|&id| checked.uses_abort(id)).count(), 1);

        let nodes = certificate.nodes.iter().map(std::mem::discriminant);
        assert_eq!(nodes.collect::<HashSet<_>>().len(), 29);
        let blocks = certificate
            .theorems
            .iter()
            .flat_map(|theorem| &theorem.blocks);
        let rules = blocks
            .flat_map(|block| &block.steps)
            .map(|step| step.rule.name());
        assert_eq!(rules.collect::<HashSet<_>>().len(), 31);
    }
}

#[test]
fn the_golden_file_of_format_2_uses_all_that_is_new_and_is_accepted() {
    let file = include_bytes!("../../../../certificate/tests/golden/format-2.subcert");
    let certificate = decode(file).unwrap();
    check(&certificate).unwrap();

    let nodes = certificate
        .nodes
        .iter()
        .filter(|node| node.format_version() == 2);
    assert_eq!(
        HashSet::<_>::from_iter(nodes.map(|node| node.tag())).len(),
        6
    );
    let blocks = certificate
        .theorems
        .iter()
        .flat_map(|theorem| &theorem.blocks);
    let rules = blocks.flat_map(|block| &block.steps).map(|step| &step.rule);
    let rules = rules.filter(|rule| rule.format_version() == 2);
    assert_eq!(
        HashSet::<_>::from_iter(rules.map(|rule| rule.name())).len(),
        6
    );
}

/// The certificates of a folder, by name.
fn certificates(folder: &str) -> BTreeMap<String, Certificate> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let read = |entry: fs::DirEntry| {
        let name = entry
            .file_name()
            .to_str()?
            .split_once(".subcert")?
            .0
            .to_owned();
        Some((name, decode(&fs::read(entry.path()).unwrap()).unwrap()))
    };
    entries.map(Result::unwrap).filter_map(read).collect()
}

#[test]
fn the_golden_files_of_the_liberal_rules_are_accepted_in_both_encodings() {
    let all = certificates("../../certificate/tests/golden/rules");
    assert_eq!(all.len(), 13);
    for (name, certificate) in all {
        assert_eq!(check(&certificate).err(), None, "{name}");
        assert_eq!(
            decode(&certificate.to_binary()).unwrap(),
            certificate,
            "{name}"
        );
    }
}

/// Each ends with a function that terminates by a measure, and not by the size of an argument.
#[test]
fn the_golden_files_of_measures_are_accepted() {
    let all = certificates("../../certificate/tests/golden/measures");
    assert_eq!(all.len(), 8);
    for (name, certificate) in all {
        assert_eq!(certificate.format_version(), 2, "{name}");
        assert_eq!(check(&certificate).err(), None, "{name}");
    }
}

/// Each is a whole proof that would pass but for one condition. Most are of a term that loops or
/// gets stuck.
#[test]
fn each_forged_file_is_refused_for_its_own_reason() {
    let expected = [
        ("cases_empty_premise_learns", "PremiseAssumes"),
        ("cases_learn_the_payload_size", "PremiseAssumes"),
        ("cases_miss_a_constructor", "MissingPremise"),
        ("cases_narrow_two_fields", "Premise(2, Type)"),
        ("cases_under_a_fixpoint", "Conclusion(Type)"),
        ("cases_under_an_arrow", "Conclusion(Type)"),
        ("cases_without_the_empty_premise", "Premise(0, Type)"),
        ("constructor_without_a_branch", "Labels"),
        ("dead_branch_by_empty_payload", "MissingPremise"),
        ("dead_branch_not_normal", "Untyped"),
        ("dead_default_is_reachable", "MissingPremise"),
        ("dead_default_not_normal", "Untyped"),
        ("field_missing_from_the_record", "Labels"),
        ("index_below_zero", "NotPositive"),
        ("index_counted_without_forcing", "Premise(0, Type)"),
        ("index_learned_from_a_variable", "PremiseAssumes"),
        ("index_of_coinductive_data", "NotWellFounded"),
        ("index_raised_by_at", "NotAtMost"),
        ("index_taken_to_be_unique", "Premise(0, Subject)"),
        ("lemma_about_another_term", "Conclusion(Type)"),
        ("lemma_comes_later", "Conclusion(Type)"),
        ("lemma_is_the_current_theorem", "Conclusion(Type)"),
        ("omitted_field_not_normal", "Untyped"),
        ("strict_product_omits_a_field", "Labels"),
    ];
    let all = certificates("tests/forgeries");
    assert!(all.keys().eq(expected.map(|(name, _)| name)));
    for (name, reason) in expected {
        let refusal = check(&all[name]).expect_err(name);
        assert_eq!(condition(&refusal.reason), reason, "{name}");
        let rule = match name {
            "index_below_zero" | "index_taken_to_be_unique" => "arithmetic",
            "index_counted_without_forcing" => "rule fix",
            "index_learned_from_a_variable" => "arrow_intro",
            "index_of_coinductive_data" => "cycle of calls",
            "index_raised_by_at" => "rule at",
            _ if name.starts_with("lemma") => "definition",
            _ if name.contains("field") && !name.starts_with("cases") => "product_intro",
            _ => "sum_elim",
        };
        assert!(refusal.to_string().contains(rule), "{name}: {refusal}");
    }
}
