//! Evaluates the first claims while another thread merges and checks their proofs. Nothing of it is
//! seen unless the kernel accepts them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use subcert::Program;
use subcert_evaluator::{Control, Evaluator, Value};
use subcert_prover::Verdict;
use subcert_syntax::{ClaimId, ClaimKind};

/// A claim that takes more steps, or prints more bytes, is run again in its turn.
const STEPS: u64 = 1 << 22;
const OUTPUT: usize = 1 << 16;

/// A claim that ran with nothing to report.
pub struct Evaluated {
    pub printed: Vec<u8>,
    /// That of an `eval`, if it is to be shown.
    pub value: Option<String>,
}

/// Runs the proved claims in order, until `is_checked` is set or one needs attention. The value of
/// each `eval` goes through `show`.
pub fn evaluate(
    evaluator: &mut Evaluator,
    (program, verdicts): (&Program, &[Verdict]),
    show: impl Fn(&Value) -> Option<String>,
    is_checked: &AtomicBool,
) -> Vec<Evaluated> {
    if verdicts.iter().any(|it| matches!(it, Verdict::Failed(_))) {
        return Vec::new();
    }
    let control = Control {
        steps: Some(STEPS),
        cancel: None,
    };
    let mut buffer = vec![0; OUTPUT];
    let mut run = |claim| {
        let mut room = &mut buffer[..];
        let value = evaluator.run(program, claim, &mut room, &control).ok()?;
        let length = OUTPUT - room.len();
        let is_eval = matches!(program.claim(claim).kind, ClaimKind::Eval { .. });
        let aborts = value.abort_met().is_some() || is_eval && value.abort_inside().is_some();
        (!aborts).then(|| Evaluated {
            printed: buffer[..length].to_vec(),
            value: is_eval.then(|| show(&value)).flatten(),
        })
    };
    let claims = (0..).map(ClaimId).zip(verdicts);
    claims
        .filter(|(_, verdict)| matches!(verdict, Verdict::Proved { .. }))
        .take_while(|_| !is_checked.load(Relaxed))
        .map_while(|(claim, _)| run(claim))
        .collect()
}

#[cfg(test)]
mod tests {
    use subcert_prover::current::Prover;

    use super::*;

    fn ahead(text: &str) -> Vec<(String, Option<String>)> {
        let program = subcert::Loader::new().load_text("a.typ", text).unwrap();
        let verdicts = Prover::new().decide(&program, &Default::default());
        let (mut evaluator, never) = (Evaluator::new(), AtomicBool::new(false));
        let show = |value: &Value| Some(value.show(80));
        let evaluated = evaluate(&mut evaluator, (&program, &verdicts), show, &never);
        let text = |one: Evaluated| (String::from_utf8(one.printed).unwrap(), one.value);
        evaluated.into_iter().map(text).collect()
    }

    #[test]
    fn it_keeps_what_is_printed_and_stops_before_what_needs_attention() {
        let first = "val a = print(\"a\") !val no : [A] = B eval print(\"b\"); B";
        let expected = [("a".into(), None), ("b".into(), Some("B".into()))];
        let long = format!("eval print(\"{}\")", "x".repeat(OUTPUT + 1));
        for stop in ["eval C abort", &long] {
            assert_eq!(ahead(&format!("{first}\n{stop}\neval D")), expected);
        }
        assert_eq!(ahead("eval A val wrong : [A] = B"), []);
    }
}
