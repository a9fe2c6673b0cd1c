//! Includes, and files as people save them.

use std::fs;

use subcert_syntax::{ClaimKind, LoadError, Loader, Program, Term, library};
use tempfile::TempDir;

use crate::{ends_with_a_repeat, load};

/// Writes the files to a new folder, and loads the first with `extra` as an include folder.
pub fn load_files(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Result<Program, LoadError> {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    let loader = Loader::new().include_dirs([folder.path().join("extra")]);
    loader.load_file(folder.path().join(files[0].0.as_ref()))
}

fn names(program: &Program) -> Vec<&str> {
    let spans = program.claims().iter().map(|claim| claim.span);
    spans.map(|span| program.sources().snippet(span)).collect()
}

#[test]
fn an_include_looks_beside_the_file_then_in_the_given_folders_then_in_the_library() {
    let program = load_files(&[
        (
            "main.typ",
            r#"include "un café/a.typ" include "b.typ" include "nat.typ""#,
        ),
        ("un café/a.typ", r#"include "b.typ" include "c.typ""#),
        ("un café/b.typ", "val inner = A"),
        ("b.typ", "val outer = A"),
        ("extra/b.typ", "val hidden = A"),
        ("extra/c.typ", "val extra = A"),
        ("extra/nat.typ", "val mine = A"),
    ]);
    assert_eq!(
        names(&program.unwrap()),
        ["inner", "extra", "outer", "mine"]
    );
}

#[test]
fn the_library_is_whole_and_cannot_be_changed_from_outside() {
    assert!(library().any(|(name, _)| name == "list.typ"));
    for (name, _) in library() {
        let program = load(&format!("include \"lib/{name}\""));
        assert!(
            program
                .sources()
                .files()
                .skip(1)
                .all(|file| file.path().is_none())
        );
    }
    let files = [
        ("main.typ", "include \"list.typ\""),
        ("extra/prelude.typ", "broken"),
    ];
    assert!(
        load_files(&files)
            .unwrap()
            .claims()
            .iter()
            .all(|claim| claim.included)
    );
}

#[test]
fn a_repeated_include_is_read_once_and_follows_redefinitions() {
    let program = load_files(&[
        (
            "main.typ",
            r#"val x = A type T = [A] include "y.typ" include "./y.typ"
               val x = B include "y.typ" type T = [B] include "y.typ" include "y.typ""#,
        ),
        ("y.typ", "type U = T val y : U = x"),
    ]);
    let program = program.unwrap();
    let originals: Vec<_> = program
        .claims()
        .iter()
        .map(|claim| claim.original.0)
        .collect();
    assert_eq!(originals, [0, 1, 1, 3, 4, 5, 5]);
    assert_eq!(program.sources().files().len(), 2);
    let ClaimKind::Val { term, .. } = program.claims()[6].kind else {
        panic!()
    };
    assert!(matches!(program.term(term), Term::Constant(claim) if claim.index() == 3));
}

#[test]
fn an_error_in_a_repeated_include_is_reported_once() {
    let files = [
        ("main.typ", r#"include "a.typ" include "a.typ""#),
        ("a.typ", "eval x"),
    ];
    assert_eq!(load_files(&files).unwrap_err().diagnostics.len(), 1);
}

#[test]
fn a_cycle_of_includes_is_an_error() {
    let files = [
        ("a.typ", r#"include "d/b.typ""#),
        ("d/b.typ", r#"include "../a.typ""#),
    ];
    assert!(
        load_files(&files)
            .unwrap_err()
            .to_string()
            .ends_with("a.typ includes itself")
    );
}

#[test]
fn a_missing_root_file_has_no_place() {
    let folder = TempDir::new().unwrap();
    let error = Loader::new()
        .load_file(folder.path().join("none.typ"))
        .unwrap_err();
    assert!(error.to_string().starts_with("cannot read "));
}

const CLEAN: &str = "(* x *)\ncheck μX.[A of X] ⊆ εY(print(\"a\nb\") ∉ Y)\n";

#[test]
fn files_as_people_save_them_mean_the_same() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let mut variants: Vec<Vec<u8>> = vec![
        marked.clone().into(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{A0}").into(),
        CLEAN.replace('μ', "\u{B5}").into(),
        CLEAN.replace('⊆', "⊂").into(),
        CLEAN.replace('∉', "∈\u{338}").into(),
        [b"(* caf\xE9*)", CLEAN.as_bytes()].concat(),
    ];
    for text in [&marked, CLEAN] {
        variants.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        variants.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        variants.push(
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect(),
        );
        variants.push(
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect(),
        );
    }
    for variant in variants {
        let main = format!("{CLEAN} include \"variant.typ\"");
        let program = load_files(&[("main.typ", main.as_bytes()), ("variant.typ", &variant)]);
        assert!(ends_with_a_repeat(&program.unwrap()), "{variant:?}");
    }
}

#[test]
fn a_legacy_code_page_outside_a_comment_is_not_guessed() {
    for bytes in [
        &b"type T = \xB5X.X"[..],
        b"eval print(\"\xE9\")",
        b"latex {\xE9}",
    ] {
        let error = load_files(&[("main.typ", bytes)]).unwrap_err();
        assert!(error.to_string().contains("not valid UTF-8"), "{error}");
    }
}

#[test]
fn columns_count_characters_on_lines_of_any_length() {
    let text = format!(
        "(*→\n{}\n\n{}*)val a = A",
        "b∀é𝔸".repeat(100),
        "c".repeat(261)
    );
    assert_eq!(text.len() % 256, 0);
    let program = crate::load(&text);
    let (file, mut line, mut column) = (program.claims()[0].span.file, 1, 1);
    for (at, letter) in text.char_indices().chain([(text.len(), ' ')]) {
        let (start, end) = (at as u32, at as u32);
        let position = program
            .sources()
            .position(subcert_syntax::Span { file, start, end });
        assert_eq!((position.line, position.column), (line, column));
        (line, column) = if letter == '\n' {
            (line + 1, 1)
        } else {
            (line, column + 1)
        };
    }
}
