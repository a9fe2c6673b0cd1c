//! Certificates of format 1 verify for ever.

use std::collections::HashSet;

use subcert_certificate::{TheoremId, decode};

#[test]
fn the_golden_files_use_everything_and_are_accepted() {
    let files: [&[u8]; 2] = [
        include_bytes!("../../../../certificate/tests/golden/format-1.subcert"),
        include_bytes!("../../../../certificate/tests/golden/format-1.subcert.json"),
    ];
    for file in files {
        let certificate = decode(file).unwrap();
        let checked = subcert_kernel::check(&certificate).unwrap();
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
