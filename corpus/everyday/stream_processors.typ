(* Stream processors read finitely often between two writes. *)
include "basics.typ"

type Stream(A) = νS.{} → A × S
type SP(A,B) = νP.{} → μR.[Get of A → R | Put of B × P]

val rec run : ∀A B.SP(A,B) → Stream(A) → Stream(B) = fun sp input _ →
  let rec step = fun action s →
    case action of
    | Get k         → let (x, rest) = s {} in step (k x) rest
    | Put (y, next) → (y, run next s)
  in
  step (sp {}) input

val rec lift : ∀A B.(A → B) → SP(A,B) = fun f _ → Get (fun x → Put (f x, lift f))

val rec pair_sums : SP(Nat,Nat) = fun _ → Get (fun x → Get (fun y → Put (add x y, pair_sums)))

val rec stutter : ∀A.SP(A,A) = fun _ → Get (fun x → Put (x, fun _ → Put (x, stutter)))

val rec from : Nat → Stream(Nat) = fun n _ → (n, from (S n))

val rec take : ∀A.Nat → Stream(A) → List(A) = fun n s →
  case n of Z → [] | S p → let (x, rest) = s {} in x :: take p rest

eval show_nats (take 6 (run stutter (run pair_sums (run (lift (mul 2)) (from 0)))))
