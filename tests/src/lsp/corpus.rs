//! The analysis against the commands, on the programs of the corpus and on damaged copies.

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use subcert_analysis::{
    Analyser, Analysis, File, Input, Position, Reading, TokenKind, Verdict, rename,
};
use subcert_syntax::Disk;

use crate::support::{repository, sources_below};

fn sources() -> Vec<PathBuf> {
    let folders = ["language", "paper", "everyday"]
        .map(|name| sources_below(&repository().join("corpus").join(name)));
    folders.concat()
}

fn analyse<'a>(analyser: &'a mut Analyser, path: &Path, text: &str) -> &'a Analysis {
    let mut input = Input::new(text);
    (input.path, input.files, input.steps) = (path, &Disk, 1_000);
    analyser.analyse(&input).unwrap()
}

/// Whether the proofs pass the kernel together, and no claim has a fault.
fn is_decided(analysis: &Analysis) -> bool {
    (analysis.claims().iter())
        .all(|claim| !matches!(claim.verdict, Verdict::Waiting | Verdict::Failed))
}

#[test]
fn the_certificate_is_that_of_the_command_and_no_proof_is_lost_by_moving() {
    sources().par_iter().step_by(4).for_each(|path| {
        let (text, mut analyser) = (fs::read_to_string(path).unwrap(), Analyser::new());
        analyse(
            &mut analyser,
            path,
            &format!("val aaa = {{zzz = Aaa}}\n{text}"),
        );
        let analysis = analyse(&mut analyser, path, &text);
        assert_eq!(analysis.searched(), [""; 0], "{}", path.display());
        assert!(is_decided(analysis), "{}", path.display());
        let program = subcert::Loader::new().load_file(path).unwrap();
        let bytes = subcert::current::prove(&program)
            .unwrap()
            .certificate()
            .to_binary();
        assert!(
            analysis.certificate(None) == Ok(Some(bytes)),
            "{}",
            path.display()
        );
    });
}

#[test]
fn any_name_of_a_program_can_be_renamed_to_a_fresh_one() {
    sources()
        .par_iter()
        .enumerate()
        .step_by(6)
        .for_each(|(seed, path)| {
            let text = fs::read_to_string(path).unwrap();
            let mut input = Input::new(&text);
            (input.path, input.files) = (path, &Disk);
            let reading = Reading::new(&input);
            let mut tokens = reading.tokens();
            fastrand::Rng::with_seed(seed as u64).shuffle(&mut tokens);
            let is_own = |at| {
                reading
                    .definition(at)
                    .is_some_and(|it| it.file == File::This)
            };
            let names = tokens.into_iter().filter_map(|(range, kind)| match kind {
                TokenKind::Value | TokenKind::Variable if is_own(range.start) => {
                    Some((range, "fresh"))
                }
                TokenKind::Type if is_own(range.start) => Some((range, "Fresh")),
                _ => None,
            });
            for (range, new) in names.take(5) {
                let outcome = rename(std::slice::from_ref(&input), range.start, new);
                assert!(
                    outcome.is_ok(),
                    "{}, {range:?}: {outcome:?}",
                    path.display()
                );
            }
        });
}

/// Cuts a stretch out, and may put something else there.
fn damage(text: &str, random: &mut fastrand::Rng) -> String {
    const DEBRIS: [&str; 12] = [
        "",
        "",
        "",
        "(",
        ")",
        "\"",
        "(*",
        " S ",
        "\nval ",
        "\nlatex {#",
        "😀",
        "\ntype {",
    ];
    let mut characters: Vec<char> = text.chars().collect();
    let start = random.usize(..characters.len());
    let end = characters.len().min(start + random.usize(..8));
    characters.splice(start..end, DEBRIS[random.usize(..DEBRIS.len())].chars());
    characters.into_iter().collect()
}

#[test]
fn a_damaged_program_is_judged_as_the_commands_judge_it() {
    sources()
        .par_iter()
        .enumerate()
        .skip(1)
        .step_by(6)
        .for_each(|(seed, path)| {
            let (text, mut analyser) = (fs::read_to_string(path).unwrap(), Analyser::new());
            let random = &mut fastrand::Rng::with_seed(seed as u64);
            let loader = subcert::Loader::new().include_dirs(path.parent());
            for _ in 0..6 {
                let text = damage(&text, random);
                let analysis = analyse(&mut analyser, path, &text);
                let is_sound = loader
                    .load_text("a.typ", &text)
                    .is_ok_and(|program| subcert::current::prove(&program).is_ok());
                assert_eq!(analysis.has_errors(), !is_sound, "{text}");
                assert!(is_decided(analysis) || !is_sound, "{text}");
                // Only a refusal by the kernel has no place.
                assert!(
                    analysis
                        .diagnostics()
                        .iter()
                        .all(|it| !it.labels.is_empty()),
                    "{text}"
                );
                assert!(
                    analysis
                        .symbols()
                        .iter()
                        .all(|it| it.range.start <= it.name_range.start
                            && it.name_range.end <= it.range.end)
                );
                for _ in 0..10 {
                    let cursor =
                        Position::new(random.u32(..=text.lines().count() as u32), random.u32(..60));
                    assert!(analysis.completions(cursor).range.end <= cursor);
                    let hover = analysis.hover(cursor, None).unwrap();
                    assert!(hover.is_none_or(|hover| !hover.code.is_empty()));
                    assert!(
                        analysis
                            .definition(cursor)
                            .is_none_or(|it| it.range.start <= it.range.end)
                    );
                }
            }
        });
}
