import "std/nat.typ"
import "std/list.typ"

val around : List(Nat) → Nat → List(Nat) = fun xs x → xs ++ x :: xs
val inferred (xs : List(Nat)) (x : Nat) = xs ++ x :: xs
val meant : List(Nat) → List(Nat) = fun xs → (xs ++ xs) :: xs
