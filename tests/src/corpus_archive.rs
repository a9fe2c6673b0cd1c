//! `corpus/` is an archive, and `corpus/refuse/` holds wrong programs.

use crate::support::{Sandbox, repository, sources_below};

#[test]
fn the_archived_certificates_verify() {
    let corpus = repository().join("corpus");
    Sandbox::with(&[])
        .subcert_with(["verify".as_ref(), corpus.as_os_str()])
        .success();
}

#[test]
fn each_wrong_program_is_refused_with_its_place() {
    let sandbox = Sandbox::with(&[("earlier.subcert", "earlier")]);
    for path in sources_below(&repository().join("corpus/refuse")) {
        let path = path.to_str().unwrap();
        let run = sandbox.subcert_with(["prove", path, "-o", "earlier.subcert"]);
        run.exits(1).says(&format!("--> {path}:"));
        assert_eq!(sandbox.text("earlier.subcert"), "earlier");
    }
}
