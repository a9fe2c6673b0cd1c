import "std/nat.typ"
import "std/print.typ"

val rec fib : Nat → Nat = fun n → if n < 2 then n else fib (n - 1) + fib (n - 2)

eval print_nat (fib 30)
