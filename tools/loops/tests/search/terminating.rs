//! Programs that end on every input, though their runs look as if they might not.

use subcert_syntax::ClaimId;

use crate::{doubt, load};

const PROGRAMS: [&str; 10] = [
    // Runs that are merely long.
    "val rec long : Nat → Nat = fun i → if less i (pow 10 6) then long (S i) else i",
    "val rec gaining : Nat → Nat → Nat = fun i n → if less i (add n 900) then gaining (S (S i)) (S n) else i",
    "val rec ack : Nat → Nat → Nat = fun m n →
       case (m, n) of (0, _) → S n | (S p, 0) → ack p 1 | (S p, S q) → ack p (ack m q)",
    "val rec collatz : Nat → Nat = fun n →
       if less n 2 then n else if even n then collatz (half n) else collatz (S (mul 3 n))",
    // The run stops on `abort`, at once or much later.
    "val rec stops : Nat → Nat = fun n → case n of Z → stops abort | S _ → stops 0",
    "val rec late : Nat → Nat = fun n → late (if less n 900 then S n else abort)",
    // The argument on the right comes first, and the field on the left.
    "val rec right : Nat → Nat = fun n → add (right n) (pred abort)",
    "val rec left : Nat → Nat × Nat = fun n → (pred abort, (left n).1)",
    // A fixpoint that nothing takes apart is not unfolded.
    "val delayed : Nat → Nat = fun n → let rec never = add never 1 in n",
    // A call that has returned may be made again.
    "val rec twice : Nat → Nat = fun n → case n of Z → 0 | S p → min (twice p) (twice p)",
];

#[test]
fn none_is_said_to_loop() {
    let (program, doubt) = (load(&PROGRAMS.join("\n")), doubt());
    let claims = (0..).map(ClaimId).zip(program.claims());
    let own = claims.filter(|(_, claim)| !claim.included);
    let failures: Vec<_> = own.map(|(id, _)| (id, &doubt)).collect();
    let reviews = subcert_loops::review(&program, &failures, None);
    assert_eq!(reviews.len(), PROGRAMS.len());
    for review in reviews {
        assert_eq!(review.counterexamples, []);
        assert_eq!(review.diagnostic.message, doubt.message);
    }
}
