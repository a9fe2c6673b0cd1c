//! No mutant of a correct program may be both proved and refuted.

use subcert_prover::{Doubt, Verdict};
use subcert_syntax::ClaimId;

use crate::{are_typed_and_endless, doubt, load, verdicts};

/// Each defines `@`. A `#` is followed by a word that may be replaced by any number in scope, and a
/// `%` by one that may be replaced by any list. The second text has the numbers, and the third the lists.
const PROGRAMS: [[&str; 3]; 8] = [
    [
        "Nat → Nat → Nat = fun m n → case m of Z → n | S p → S (@ #p #n)",
        "m n p",
        "",
    ],
    [
        "Nat → Nat → Nat = fun m n → case (m, n) of (S p, S q) → @ #p (@ #m #q) | _ → S n",
        "m n p q",
        "",
    ],
    [
        "Nat → Nat → Nat = fun i n → if less #i #n then @ (S #i) #n else i",
        "i n",
        "",
    ],
    [
        "Nat → Nat → Nat = fun a b → if is_zero #b then a else @ #b (mod #a #b)",
        "a b",
        "",
    ],
    [
        "Nat → List(Nat) = fun n → if less #n #3 then [n] else n :: @ (div #n #2)",
        "n",
        "",
    ],
    [
        "List(Nat) → List(Nat) = fun l → case l of [] → [] | x :: r →
           append (@ (filter (fun y → less #y #x) %r)) (x :: @ (drop #1 %r))",
        "x",
        "l r",
    ],
    [
        "List(Nat) → Nat → Nat = fun l n → case l of [] → n | x :: r →
           if is_zero #x then @ %r #n else @ (pred #x :: %r) (S #n)",
        "x n",
        "l r",
    ],
    [
        "Nat → Stream.Stream(Nat) = fun n _ → if less #3 #n then @ (pred #n) {} else (n, @ (S #n))",
        "n",
        "",
    ],
];

/// The search shares its fuel among the claims of a program, which keeps this test quick.
const MUTANTS_OF_EACH: usize = 16;

fn mutant(random: &mut fastrand::Rng, [text, numbers, lists]: [&str; 3], name: &str) -> String {
    let mut replacement = |names: &str, forms: &[&str]| {
        let name = random.choice(Vec::from_iter(names.split(' '))).unwrap();
        let form = random.choice(forms).unwrap().replace('_', name);
        (random.u8(..3) == 0).then_some(form)
    };
    let (mut source, mut rest) = (format!("val rec {name} : "), text);
    while let Some(at) = rest.find(['#', '%']) {
        let end = rest[at + 1..]
            .find(|it: char| !it.is_alphanumeric())
            .unwrap()
            + at
            + 1;
        let new = match &rest[at..=at] {
            "#" => replacement(
                numbers,
                &["_", "_", "(S _)", "(pred _)", "(double _)", "0", "1"],
            ),
            _ => replacement(
                lists,
                &["_", "(0 :: _)", "(reverse _)", "(append _ _)", "[]"],
            ),
        };
        source += &rest[..at];
        source += new.as_deref().unwrap_or(&rest[at + 1..end]);
        rest = &rest[end..];
    }
    (source + rest).replace('@', name)
}

#[test]
fn none_is_both_proved_and_refuted() {
    let (mut random, doubt) = (fastrand::Rng::with_seed(26), doubt());
    let (mut proved, mut refuted) = (0, 0);
    for original in PROGRAMS {
        let mutants: Vec<String> = (0..MUTANTS_OF_EACH)
            .map(|number| mutant(&mut random, original, &format!("f{number}")))
            .collect();
        let program = load(&mutants.join("\n"));
        let verdicts = verdicts(&program);
        let claims = (0..).map(ClaimId).zip(program.claims());
        let own = claims.filter(|(_, claim)| !claim.included);
        let all: Vec<_> = own.map(|(id, _)| (id, &doubt)).collect();
        let reviews = subcert_loops::review(&program, &all, None);
        assert_eq!(reviews.len(), mutants.len());
        let mut terms = Vec::new();
        for (source, review) in mutants.iter().zip(&reviews) {
            match (&verdicts[review.claim.index()], &review.counterexamples[..]) {
                (Verdict::Proved { .. }, []) => proved += 1,
                (Verdict::Failed(reason), []) => assert!(Doubt::of(reason).is_some(), "{source}"),
                (Verdict::Failed(_), [found]) => terms.push(found.term.as_str()),
                (verdict, found) => panic!("{source}\n{verdict:?}\n{found:?}"),
            }
        }
        assert!(
            are_typed_and_endless(&mutants.join("\n"), &terms),
            "{terms:?}"
        );
        refuted += terms.len();
    }
    assert!(
        proved >= 50 && refuted >= 25,
        "{proved} proved, {refuted} refuted"
    );
}
