//! Sources that start alike are loaded as each would be alone.

use std::fs;
use std::path::Path;

use subcert_syntax::{Headers, LoadError, Loader, Program};

/// All that does not depend on the order of the symbols.
fn summary(loaded: Result<Program, LoadError>) -> String {
    let program = match loaded {
        Ok(program) => program,
        Err(error) => return format!("{error} {:?} {:?}", error.diagnostics, error.warnings),
    };
    let claims = program.claims().iter();
    let claims = claims.map(|it| (it.span, it.original, it.included, it.expectation));
    let names = program
        .abbreviations()
        .iter()
        .map(|it| program.text(it.name));
    let files = program
        .sources()
        .files()
        .map(|it| (it.name(), it.path(), it.text()));
    let mut symbols = Vec::from_iter(program.symbols());
    symbols.sort_unstable();
    let (claims, names, files) = (
        Vec::from_iter(claims),
        Vec::from_iter(names),
        Vec::from_iter(files),
    );
    let sought = Vec::from_iter(program.sources().sought());
    format!(
        "{claims:?} {names:?} {files:?} {symbols:?} {sought:?} {:?}",
        program.warnings()
    )
}

/// Whether both hold the very same copy of the first file that they include or import.
fn share_a_file(one: &Program, other: &Program) -> bool {
    let files = one.sources().files().zip(other.sources().files());
    files.skip(1).take(1).any(|(a, b)| std::ptr::eq(a, b))
}

/// Loads each file in turn with the same headers. A summary ends in "shared" if one was used.
#[track_caller]
fn load_all(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, text) in files {
        fs::create_dir_all(Path::parent(&path(name)).unwrap()).unwrap();
        fs::write(path(name), text).unwrap();
    }
    let (headers, loader) = (Headers::default(), Loader::new());
    let load = |(name, _): &(&str, &str)| {
        let loaded = headers.load_file(&loader, &path(name));
        let again = headers.load_file(&loader, &path(name));
        let is_shared = matches!((&loaded, &again), (Ok(a), Ok(b)) if share_a_file(a, b));
        let found = summary(loaded);
        assert_eq!(found, summary(loader.load_file(path(name))), "{name}");
        found + if is_shared { "shared" } else { "" }
    };
    files.iter().map(load).collect()
}

#[test]
fn a_header_may_stand_anywhere_in_its_source() {
    let loaded = load_all(&[
        (
            "a.typ",
            "include \"nat.typ\" import \"std/bool.typ\" as B val a = B.not Tru",
        ),
        (
            "b.typ",
            "(* b *)\ninclude \"nat.typ\"\nimport \"std/bool.typ\" as B\nval b = add 1",
        ),
        (
            "c.typ",
            "include \"nat.typ\" import \"std/bool.typ\" as C val c = C.not Tru",
        ),
        ("d.typ", "include \"nat.typ\" import \"std/bool.typ\" as B"),
        ("e.typ", "include (* val *) \"nat.typ\" !val e : Nat = E"),
        (
            "f.typ",
            "\u{feff}import\r\n\"std/bool.typ\"\r\n?check [A] ⊆ [B]",
        ),
    ]);
    for summary in loaded {
        assert!(summary.ends_with("shared"), "{summary}");
    }
}

#[test]
fn a_faulty_header_is_reported_as_if_the_source_were_alone() {
    let loaded = load_all(&[
        ("a.typ", "include \"nat.typ\" stray val a = A"),
        ("b.typ", "include \"nat.typ\" § val b = B"),
        ("c.typ", "include \"nat.typ\" include"),
        ("d.typ", "import \"std/bool.typ\" as"),
        ("e.typ", "include \"nat.typ"),
        ("f.typ", "include \"nat.typ\" (* val f = F"),
        ("g.typ", "{ include \"nat.typ\""),
    ]);
    for summary in loaded {
        assert!(
            summary.contains("Diagnostic") && !summary.ends_with("shared"),
            "{summary}"
        );
    }
}

#[test]
fn a_header_means_the_files_of_its_own_folder() {
    let user = "include \"it.typ\" val user = it";
    let loaded = load_all(&[
        ("x/it.typ", "val it = FromX"),
        ("y/it.typ", "val it = FromY"),
        ("x/a.typ", user),
        ("y/a.typ", user),
    ]);
    assert!(loaded[2].contains("FromX") && loaded[3].contains("FromY"));
}

#[test]
fn errors_and_warnings_point_into_the_source_in_hand() {
    let imports = "import \"p.typ\" import \"q.typ\"";
    let repeats = "include \"p.typ\" include \"q.typ\" include \"p.typ\"";
    let loaded = load_all(&[
        ("p.typ", "val it = P"),
        ("q.typ", "val it = Q"),
        ("a.typ", &format!("{imports} val a = A")),
        ("b.typ", &format!("\n\n{imports} val b = it")),
        ("c.typ", repeats),
        ("d.typ", &format!("\n{repeats} val d = D")),
        ("e.typ", "include \"p.typ\" val it = E include \"p.typ\""),
        ("f.typ", "include \"p.typ\" include \"f.typ\""),
        ("g.typ", "include \"p.typ\" val g = G include \"g.typ\""),
        ("h.typ", "include \"nowhere.typ\""),
    ]);
    let expected = [
        "ambiguous",
        "replaces",
        "replaces",
        "replaces",
        "itself",
        "itself",
        "cannot find",
    ];
    for (summary, word) in loaded[3..].iter().zip(expected) {
        assert!(summary.contains(word), "{summary}");
    }
}

#[test]
fn a_header_with_warnings_is_shared_too() {
    let header = "include \"list.typ\" include \"p.typ\" include \"list.typ\" include \"q.typ\"";
    let (first, second) = (
        format!("{header} val a = A"),
        format!("(* \u{202e} *)\n{header}"),
    );
    let files = [
        ("nat.typ", "val it = Nat"),
        ("list.typ", "include \"nat.typ\""),
        ("p.typ", "val it = P"),
        ("q.typ", "val q = Q"),
        ("a.typ", &first),
        ("b.typ", &second),
    ];
    for summary in &load_all(&files)[4..] {
        assert_eq!(summary.matches("hides").count(), 2, "{summary}");
        assert!(
            summary.contains("replaces") && summary.ends_with("shared"),
            "{summary}"
        );
    }
}
