(* Sequences as a hidden state and a step function: the transformers need no recursion. *)
include "basics.typ"

type Step(A,S) = [Done | Skip of S | Yield of A × S]
type Seq(A) = ∃S.{state : S; next : S → Step(A,S)}

val range : Nat → Nat → Seq(Nat) = fun low high →
  {state = low; next = (fun n → if leq high n then Done else Yield (n, S n))}

val transform : ∀A B.(A → Option(B)) → Seq(A) → Seq(B) = fun f s →
  {state = s.state;
   next  = (fun state →
     case s.next state of
     | Yield (x, after) → (case f x of None → Skip after | Some y → Yield (y, after))
     | other            → other)}

val numbered : ∀A.Seq(A) → Seq(Nat × A) = fun s →
  {state = (0, s.state);
   next  = (fun (i, state) →
     case s.next state of
     | Done             → Done
     | Skip after       → Skip (i, after)
     | Yield (x, after) → Yield ((i, x), (S i, after)))}

val collect : ∀A.Nat → Seq(A) → List(A) = fun fuel s →
  let rec loop = fun n state →
    case n of
    | Z   → []
    | S p → (case s.next state of
             | Done             → []
             | Skip after       → loop p after
             | Yield (x, after) → x :: loop p after)
  in
  loop fuel s.state

eval show_nats (collect 9 (transform (fun (i, x) → if leq x 3 then None else Some (mul i x))
                                     (numbered (range 2 7))))
