//! Reading ahead changes nothing that is loaded.

use std::fs;

use subcert_syntax::Loader;

/// Loads the first file with a reader that is done before it starts, and with one that never runs.
#[track_caller]
fn load(files: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("sub")).unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let with = |loader: Loader| format!("{:?}", loader.load_file(folder.path().join(files[0].0)));
    let alone = with(Loader::new());
    assert!(with(Loader::new().read_ahead(|job| job())) == alone);
    assert!(with(Loader::new().read_ahead(drop)) == alone);
    alone
}

#[test]
fn every_kind_of_symbol_keeps_its_place() {
    let loaded = load(&[
        (
            "a.typ",
            "val z = Z include \"b.typ\" import \"std/list.typ\" as L include \"sub/../b.typ\"",
        ),
        (
            "b.typ",
            "include \"nat.typ\" val {tex} f : ∀α.{} → {} = fun _ → print(\"text\")",
        ),
    ]);
    assert!(loaded.starts_with("Ok") && loaded.contains("\"tex\""));
}

#[test]
fn faults_keep_their_places() {
    let user = ("a.typ", "include \"ok.typ\" include \"b.typ\"");
    for (text, word) in [
        ("val x = \"", "never closed"),
        ("val x = (", "expected"),
        ("(* \u{202e} *)", "202E"),
        ("include \"a.typ\"", "itself"),
        ("include \"nowhere.typ\"", "cannot find"),
    ] {
        let loaded = load(&[user, ("ok.typ", ""), ("b.typ", text)]);
        assert!(loaded.contains(word), "{loaded}");
    }
}

#[test]
fn a_file_that_was_read_ahead_is_not_read_again() {
    thread_local!(static FOLDER: tempfile::TempDir = tempfile::tempdir().unwrap());
    fn write(text: &str) -> std::path::PathBuf {
        let path = FOLDER.with(|folder| folder.path().join("b.typ"));
        fs::write(&path, text).unwrap();
        path
    }
    let loader = Loader::new().read_ahead(|job| {
        job();
        write("val late = A");
    });
    let text = format!("include {:?}", write("val early = A"));
    let program = loader.load_text("a.typ", &text).unwrap();
    assert!(program.symbols().any(|symbol| symbol == "early"));
}
