//! Snapshots of what users read when something is wrong. Each `NAME.typ` in `tests/messages/` is
//! proved, and `NAME.txt` holds the output. If there is a `NAME.old`, that source is proved in its
//! place, and its certificate is verified against `NAME.typ`.

use std::fs;
use std::panic::catch_unwind;

use expect_test::expect_file;

use crate::support::{Sandbox, repository, sources_below};

#[test]
fn snapshots() {
    let mut changed = Vec::new();
    for path in sources_below(&repository().join("tests/messages")) {
        let sandbox = Sandbox::with(&[]);
        let old = fs::read(path.with_extension("old")).ok();
        if let Some(old) = &old {
            sandbox.write("a.typ", old);
            sandbox.subcert("prove a.typ").success();
        }
        sandbox.write("a.typ", fs::read(&path).unwrap());
        let run = sandbox.subcert(if old.is_some() {
            "verify a.subcert --source a.typ"
        } else {
            "prove a.typ"
        });
        let output = format!("{}[status {}]\n", run.transcript(), run.status.unwrap());
        let snapshot = path.with_extension("txt");
        if catch_unwind(|| expect_file![&snapshot].assert_eq(&output)).is_err() {
            changed.push(snapshot);
        }
    }
    assert!(changed.is_empty(), "{changed:#?}");
}
