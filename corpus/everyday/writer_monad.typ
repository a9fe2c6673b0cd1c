(* The towers of Hanoi, logging moves in a difference list. *)
include "basics.typ"

type Peg = [Left | Middle | Right]
type Log = List(Peg × Peg) → List(Peg × Peg)
type Writer(A) = {result : A; log : Log}

val return : ∀A.A → Writer(A) = fun x → {result = x; log = (fun l → l)}
val note : Peg × Peg → Writer({}) = fun move → {result = {}; log = (fun l → move :: l)}

val bind : ∀A B.Writer(A) → (A → Writer(B)) → Writer(B) = fun w k →
  let next = k w.result in
  {result = next.result; log = (fun l → w.log (next.log l))}

val rec hanoi : Nat → Peg → Peg → Peg → Writer(Nat) = fun discs source spare target →
  case discs of
  | Z   → return Z
  | S p → bind (hanoi p source target spare) (fun before →
          bind (note (source, target)) (fun _ →
          bind (hanoi p spare source target) (fun after →
          return (S (add before after)))))

val put_peg : Peg → {} = fun p →
  case p of Left → print("L") | Middle → print("M") | Right → print("R")

eval let w = hanoi 3 Left Middle Right in
     foldr (fun (a, b) _ → put_peg a; put_peg b; print(" ")) {} (reverse (w.log []));
     show_nat w.result
