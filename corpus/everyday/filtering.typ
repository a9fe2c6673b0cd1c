(* Recursion on what a sized filter leaves. *)
include "basics.typ"

type SList(α,A) = μα L.[Nil | Cons of {hd : A; tl : L}]

val rec filter : ∀α.∀A.(A → Bool) → SList(α,A) → SList(α,A) = fun keep l →
  case l of [] → [] | x::r → if keep x then x :: filter keep r else filter keep r

val rec quicksort : List(Nat) → List(Nat) = fun l →
  case l of
  | []          → []
  | pivot::rest → let small = filter (fun x → leq x pivot) rest in
                  let large = filter (fun x → not (leq x pivot)) rest in
                  append (quicksort small) (pivot :: quicksort large)

val rec nub : ∀α.SList(α,Nat) → SList(α,Nat) = fun l →
  case l of [] → [] | x::r → x :: nub (filter (fun y → not (eq x y)) r)

val rec histogram : List(Nat) → List(Nat × Nat) = fun l →
  case l of
  | []   → []
  | x::r → (x, length (filter (eq x) l)) :: histogram (filter (fun y → not (eq x y)) r)

val sample : List(Nat) = [3, 1, 3, 2, 1, 3]

eval show_nats (quicksort sample)
eval show_nats (nub sample)
eval show_nats (map (fun entry → entry.2) (histogram sample))
