import "std/nat.typ"
import "std/print.typ"

type rec Tree = [Leaf | Node of Tree × Tree]

val rec build : Nat → Tree = fun depth → case depth of Z → Leaf | S d → Node (build d, build d)
val rec size : Tree → Nat = fun tree → case tree of Leaf → 1 | Node (l, r) → size l + size r
val rec rounds : Nat → Nat = fun n → case n of Z → 0 | S n' → size (build 14) + rounds n'

eval print_nat (rounds 60)
