(* `type rec`, `type corec`, and sizes on abbreviations. *)
import "std/nat.typ"
import "std/print.typ"

type rec Tree(A) = [Node of A × Forest(A)]
and Forest(A) = [Empty | Trees of Tree(A) × Forest(A)]

type corec Counter = {} → {now : Nat; next : Counter}

check Nat ⊆ μN.[Z | S of N]
check ∀α.Nat[α] → Nat[α] ⊆ Nat → Nat
check Forest(Nat) ⊆ [Empty | Trees of Tree(Nat) × Forest(Nat)]

val rec weight : Tree(Nat) → Nat = fun (Node (n, children)) → add n (weights children)
and weights : Forest(Nat) → Nat = fun forest →
  case forest of Empty → 0 | Trees (first, rest) → add (weight first) (weights rest)

val rec doubled : ∀α.Counter[α] → Counter[α] = fun counter _ →
  let {now = n; next = rest} = counter {} in
  {now = double n; next = doubled rest}

val rec powers : Counter = fun _ → {now = 1; next = doubled powers}

!val grow : ∀α.Nat[α] → Nat[α] = fun n → S n

eval print_line print_nat (weight (Node (1, Trees (Node (2, Empty), Trees (Node (3, Empty), Empty)))))
eval print_line print_nat (((powers {}).next {}).next {}).now
