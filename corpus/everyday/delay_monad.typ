(* General recursion as a coinductive computation, run for a number of steps. *)
include "basics.typ"

type Delay(A) = νD.{} → [Now of A | Later of D]

val now : ∀A.A → Delay(A) = fun x _ → Now x
val rec never : ∀A.Delay(A) = fun _ → Later never

val rec bind : ∀A B.Delay(A) → (A → Delay(B)) → Delay(B) = fun d k _ →
  case d {} of Now x → k x {} | Later rest → Later (bind rest k)

val rec race : ∀A.Delay(A) → Delay(A) → Delay(A) = fun a b _ →
  case a {} of Later a' → Later (race b a') | done → done

val rec halve : Nat → Nat × Bool = fun n →
  case n of
  | Z   → (Z, Tru)
  | S p → let (h, even) = halve p in if even then (h, Fls) else (S h, Tru)

val rec collatz : Nat → Nat → Delay(Nat) = fun n steps _ →
  if leq n 1 then Now steps
  else (let (h, even) = halve n in Later (collatz (if even then h else S (mul 3 n)) (S steps)))

val rec run : ∀A.Nat → Delay(A) → Option(A) = fun fuel d →
  case d {} of
  | Now x      → Some x
  | Later rest → (case fuel of Z → None | S less → run less rest)

eval show_option (run (mul 9 9) (race never (bind (collatz 7 0) (fun n → now (S n)))))
eval show_option (run 9 (collatz 7 0))
