//! Large sources load, and hostile ones end in a message.

use std::fs::File;

use subcert_syntax::{Loader, limits};

use crate::files::load_files;
use crate::{load, refuse};

pub fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[track_caller]
pub fn is_past(limit: &str, source: &str) {
    let message = refuse(source).to_string();
    assert!(
        message.contains(limit) && message.contains("the limit is"),
        "{message}"
    );
}

#[test]
fn large_sources_load() {
    let definitions = numbered(10_000, |n| format!("val rec f{} = fun x → f{n} x\n", n + 1));
    assert_eq!(
        load(&format!("val f0 = A {definitions}")).claims().len(),
        10_001
    );
    for term in [
        format!("[{}]", "A,".repeat(10_000)),
        format!("{}[]", "A :: ".repeat(10_000)),
        format!("λx.{}x", "let y = x in ".repeat(10_000)),
        format!("case A of {}", numbered(10_000, |n| format!("| C{n} → A"))),
    ] {
        assert_eq!(load(&format!("eval {term}")).claims().len(), 1);
    }
}

#[test]
fn nesting_is_limited() {
    let deep = limits::NESTING as usize + 1;
    is_past(
        "too deep",
        &format!("eval {}A{}", "(".repeat(deep), ")".repeat(deep)),
    );
    is_past(
        "too deep",
        &format!("type T = {}{{}}", "{} → ".repeat(deep)),
    );
    is_past(
        "too deep",
        &format!("eval A{}", ".x".repeat(limits::TERM_DEPTH as usize)),
    );
    let towers = numbered(30, |n| format!("type T{}(X) = T{n}(T{n}(X))\n", n + 1));
    is_past("too deep", &format!("type T0(X) = [A of X] {towers}"));
}

#[test]
fn expansion_is_limited() {
    let doubling = numbered(60, |n| format!("type T{} = T{n} × T{n}\n", n + 1));
    is_past("too many nodes", &format!("type T0 = {{}} {doubling}"));
}

#[test]
fn a_long_name_counts_each_time_that_it_is_resolved() {
    let alias = "M".repeat(1 << 20);
    let part = format!("val x : U = {alias}.f");
    let includes = |count| {
        let each = numbered(count, |n| format!("type U = [A{n}] include \"part.typ\"\n"));
        let root = format!("import \"m.typ\" as {alias} {each}");
        load_files(&[
            ("a.typ", &*root),
            ("part.typ", &part),
            ("m.typ", "val f = A"),
        ])
    };
    assert_eq!(includes(3).unwrap().claims().len(), 4);
    assert!(
        includes(500)
            .unwrap_err()
            .to_string()
            .contains("too many steps")
    );
}

#[test]
fn numbers_are_limited() {
    is_past("added to an ordinal", "check ∀α.μα+4000000000 X.X ⊆ {}");
    is_past(
        "added to an ordinal",
        "check μ∞+99999999999999999999+9 X.X ⊆ {}",
    );
    is_past(
        "added to an ordinal",
        "type F(α) = μα+600 X.X check F(∞+600) ⊆ {}",
    );
    is_past("unrollings", "val rec[1000000] f = f");
}

#[test]
fn includes_that_double_are_limited() {
    let mut files: Vec<_> = (0..60)
        .map(|n| {
            (
                format!("{n}.typ"),
                format!("include \"{}.typ\"\n", n + 1).repeat(2),
            )
        })
        .collect();
    files.push(("60.typ".into(), String::new()));
    assert!(
        load_files(&files)
            .unwrap_err()
            .to_string()
            .contains("too many commands")
    );
}

#[test]
fn includes_nest_only_so_far() {
    let files: Vec<_> = (0..limits::INCLUDE_DEPTH + 2)
        .map(|n| (format!("{n}.typ"), format!("include \"{}.typ\"", n + 1)))
        .collect();
    assert!(
        load_files(&files)
            .unwrap_err()
            .to_string()
            .contains("nested too deeply")
    );
}

#[test]
fn a_huge_file_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    File::set_len(file.as_file(), limits::SOURCE_BYTES as u64 + 1).unwrap();
    let error = Loader::new().load_file(file.path()).unwrap_err();
    assert!(error.to_string().contains("too large"));
}

#[cfg(unix)]
#[test]
fn an_endless_device_is_an_error() {
    assert!(
        refuse("include \"/dev/zero\"")
            .to_string()
            .contains("not a regular file")
    );
    let error = Loader::new().load_file("/dev/zero").unwrap_err();
    assert!(error.to_string().contains("too large"));
}
