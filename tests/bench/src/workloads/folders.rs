//! Workloads of many files. Each writes into a folder, and gives the path to prove.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::NAT;

/// Each module imports the one before it.
pub fn imports(folder: &Path, depth: usize) -> io::Result<PathBuf> {
    fs::write(folder.join("nat_only.typ"), NAT)?;
    for index in 0..depth {
        let (import, body) = match index.checked_sub(1) {
            Some(before) => (
                format!("import \"m{before}.typ\""),
                format!("f{before} (S n)"),
            ),
            None => (String::new(), "n".into()),
        };
        let text = format!(
            "import \"nat_only.typ\"\n{import}\nval f{index} : Nat → Nat = fun n → {body}\n"
        );
        fs::write(folder.join(format!("m{index}.typ")), text)?;
    }
    Ok(folder.join(format!("m{}.typ", depth - 1)))
}

/// Each of two modules imports, and uses, both of the level below.
pub fn diamond(folder: &Path, depth: usize) -> io::Result<PathBuf> {
    for level in 0..depth {
        let (imports, body) = match level.checked_sub(1) {
            Some(below) => (
                format!("import \"a{below}.typ\"\nimport \"b{below}.typ\""),
                format!("a{below} (b{below} x)"),
            ),
            None => (String::new(), "x".into()),
        };
        for side in ['a', 'b'] {
            let text = format!("{imports}\nval {side}{level} : {{}} → {{}} = fun x → {body}\n");
            fs::write(folder.join(format!("{side}{level}.typ")), text)?;
        }
    }
    Ok(folder.join(format!("a{}.typ", depth - 1)))
}

pub fn including_archive(folder: &Path, files: usize) -> io::Result<PathBuf> {
    archive(folder, files, "include \"list.typ\"")
}

pub fn importing_archive(folder: &Path, files: usize) -> io::Result<PathBuf> {
    archive(folder, files, "import \"std/list.typ\"")
}

/// Sources of three lines, of which no two have a claim of their own in common.
fn archive(folder: &Path, files: usize, header: &str) -> io::Result<PathBuf> {
    for index in 0..files {
        let twice = format!("val twice{index} : ∀A.List(A) → List(A) = fun l → append l l");
        let size = format!("val size{index} = fun l → length (twice{index} l)");
        fs::write(
            folder.join(format!("f{index}.typ")),
            format!("{header}\n{twice}\n{size}\n"),
        )?;
    }
    Ok(folder.to_owned())
}

pub fn deep_project(folder: &Path, modules: usize) -> io::Result<PathBuf> {
    project(folder, modules / 10, 10)
}

pub fn wide_project(folder: &Path, modules: usize) -> io::Result<PathBuf> {
    project(folder, 20, modules / 20)
}

/// A linked archive. Each module has a type and ten recursive functions, and each function calls
/// one in each of four modules of the layer below.
fn project(folder: &Path, layers: usize, width: usize) -> io::Result<PathBuf> {
    fs::write(folder.join("subcert.toml"), "linked = true\n")?;
    for layer in 0..layers {
        for column in 0..width {
            let own = format!("{layer}_{column}");
            let mut text = format!("import \"std/nat.typ\"\ntype T{own} = [C{own} of Nat]\n");
            let below = |step: usize| format!("{}_{}", layer - 1, (column + step * step) % width);
            let used = Vec::from_iter((0..4).filter(|_| layer > 0).map(below));
            for other in &used {
                text += &format!("import \"m{other}.typ\"\n");
            }
            for index in 0..10 {
                let call = |inner: String, other: &String| format!("f{other}_{index} ({inner})");
                let calls = used.iter().fold(format!("f{own}_{index} p"), call);
                text += &format!(
                    "val rec f{own}_{index} : Nat → Nat = fun n →
  case n of Z → (case C{own} {index} of C{own} k → k) | S p → add n ({calls})\n"
                );
            }
            fs::write(folder.join(format!("m{own}.typ")), text)?;
        }
    }
    Ok(folder.to_owned())
}
