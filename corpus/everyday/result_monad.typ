(* Errors as variants. Each step adds its own, and subtyping gathers them. *)
include "basics.typ"

type Result(E,A) = [Error of E | Ok of A]

val bind : ∀E A B.Result(E,A) → (A → Result(E,B)) → Result(E,B) = fun r k →
  case r of Ok x → k x | error → error

val rec minus : Nat → Nat → Result([Negative],Nat) = fun a b →
  case b of Z → Ok a | S q → (case a of Z → Error Negative | S p → minus p q)

val rec halve : Nat → Result([Odd],Nat) = fun n →
  case n of
  | Z   → Ok Z
  | S p → (case p of Z → Error Odd | S q → bind (halve q) (fun h → Ok (S h)))

val half_gap : Nat × Nat → Result([Negative | Odd],Nat) = fun (a, b) → bind (minus a b) halve

val rec all : ∀E A B.(A → Result(E,B)) → List(A) → Result(E,List(B)) = fun f l →
  case l of
  | []   → Ok []
  | x::r → bind (f x) (fun y → bind (all f r) (fun ys → Ok (y :: ys)))

val report : List(Nat × Nat) → {} = fun pairs →
  case all half_gap pairs of
  | Ok l    → show_nats l
  | Error e → (case e of Negative → print("negative\n") | Odd → print("odd\n"))

eval report [(9, 1), (4, 4), (7, 5)]
eval report [(9, 1), (4, 1), (1, 5)]
