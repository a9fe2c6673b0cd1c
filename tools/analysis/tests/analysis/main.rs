//! The analysis of texts. In them, `‸` marks the cursor.

mod colours;
mod completion;
mod editing;
mod evaluation;
mod fixes;
mod names;
mod recovery;
mod renaming;

use std::io;
use std::path::Path;

use subcert_analysis::{Analyser, Analysis, Encoding, Files, Input, Position, Range, Verdict};

const NAT: &str = "type rec Nat = [Z | S of Nat]\n";

/// `quotient` needs lemmas about the other two.
const DIVISION: &str = "type rec Nat = [Z | S of Nat]
val pred : Nat → Nat = fun n → case n of Z → Z | S p → p
val rec minus : Nat → Nat → Nat = fun a b → case b of Z → a | S q → pred (minus a q)
val next : Nat → Nat = fun n → S n
val rec quotient : Nat → Nat → Nat = fun a b → case a of Z → Z | S p → S (quotient (minus p b) b)
val twice : Nat → Nat = fun n → next (next n)
";

/// Names and texts.
struct Folder<'a>(&'a [(&'a str, &'a str)]);

impl Files for Folder<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.read(path).is_ok()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self
            .0
            .iter()
            .find(|file| Path::new(file.0) == self.identity(path));
        Ok(file.ok_or(io::ErrorKind::NotFound)?.1.into())
    }
}

/// Analyses a text among files, and gives the place of its cursor too.
fn among<T>(
    files: &[(&str, &str)],
    marked: &str,
    read: impl FnOnce(&Analysis, Position) -> T,
) -> T {
    let before = marked.split('‸').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    let cursor = Position::new(before.matches('\n').count() as u32, column as u32);
    let (text, files) = (marked.replace('‸', ""), Folder(files));
    let mut input = Input::new(&text);
    input.files = &files;
    read(Analyser::new().analyse(&input).unwrap(), cursor)
}

fn with<T>(marked: &str, read: impl FnOnce(&Analysis, Position) -> T) -> T {
    among(&[], marked, read)
}

fn bytes(text: &str, range: Range) -> std::ops::Range<usize> {
    Encoding::Utf16.offset(text, range.start)..Encoding::Utf16.offset(text, range.end)
}

/// Each diagnostic as `line: title`, with lines from 1.
fn titles(analysis: &Analysis) -> Vec<String> {
    let all = analysis.diagnostics().iter();
    all.map(|it| format!("{}: {}", it.range.start.line + 1, it.message))
        .collect()
}

fn claims_that_are(analysis: &Analysis, verdict: Verdict) -> Vec<String> {
    let claims = analysis
        .claims()
        .into_iter()
        .filter(|claim| claim.verdict == verdict);
    claims.map(|claim| claim.name).collect()
}
