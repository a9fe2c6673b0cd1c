//! Which claims the HTML page puts first, and which one it opens on.

use serde_json::Value;

use super::proved;
use super::termination::ACKERMANN;
use crate::support::Sandbox;

const OWN: &str = "val two : Nat = 2\neval two\n";

/// The claim that the page opens on, and the file's own.
fn opening(sandbox: &Sandbox) -> (String, Vec<String>) {
    let page = sandbox.subcert("show main.subcert --format html").success();
    let (_, rest) = page.stdout.split_once("id=\"index\">").unwrap();
    let index: Value = serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap();
    let claims = || index["claims"].as_array().unwrap().iter();
    let address = |claim: &Value| claim["address"].as_str().unwrap().to_owned();
    let start = claims().find(|claim| claim["position"] == index["start"]);
    let own = claims().filter(|claim| claim["own"] == true);
    (address(start.unwrap()), own.map(address).collect())
}

#[test]
fn the_library_is_told_apart_with_or_without_the_source() {
    for header in ["include \"nat.typ\"", "import \"nat.typ\""] {
        let sandbox = proved(&format!("{header}\n{ACKERMANN}{OWN}"));
        let own = ["ack", "two", "eval@1"].map(String::from).to_vec();
        assert_eq!(opening(&sandbox), ("ack".into(), own.clone()), "{header}");
        std::fs::remove_file(sandbox.path("main.typ")).unwrap();
        assert_eq!(opening(&sandbox), ("two".into(), own), "{header}");
    }
}

#[test]
fn only_the_source_that_was_proved_is_asked() {
    let source = format!("include \"base.typ\"\n{ACKERMANN}{OWN}");
    let base = "type rec Nat = [Z | S of Nat] val zero : Nat = Z";
    let sandbox = Sandbox::with(&[("main.typ", &source), ("base.typ", base)]);
    sandbox.subcert("prove main.typ").success();
    let (start, own) = opening(&sandbox);
    assert_eq!((&*start, own.len()), ("ack", 3));
    for changed in ["include \"base.typ\"", "val ("] {
        sandbox.write("main.typ", changed);
        let (start, own) = opening(&sandbox);
        assert_eq!((&*start, own.len()), ("two", 4));
    }
}
