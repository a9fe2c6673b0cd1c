(* rec[n] allows at most n nested unrollings of a fixpoint. *)
type Nat = μN.[Z | S of N]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]

(* The second call keeps the length of the list and lowers its first number. *)
val rec[2] tally : List(Nat) → {} = fun l →
  case l of
  | []      → print("\n")
  | n::rest → (case n of Z → print(" "); tally rest | S p → print("|"); tally (p :: rest))

!val rec[1] tally : List(Nat) → {} = fun l →
  case l of
  | []      → print("\n")
  | n::rest → (case n of Z → print(" "); tally rest | S p → print("|"); tally (p :: rest))

(* A fixpoint is a term like any other. *)
val double : Nat → Nat = fix again → fun n → case n of Z → Z | S p → S (S (again p))
val halve : Nat → Nat =
  let rec[1] go = fun n → case n of Z → Z | S p → (case p of Z → Z | S q → S (go q)) in go

eval tally (double (S Z) :: halve (S (S (S Z))) :: [])
