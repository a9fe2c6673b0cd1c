import "std/nat.typ"
val rec collatz : Nat → Nat = fun n →
  decreasing n in
  if n <= 1 then 0 else if n % 2 == 0 then 1 + collatz (n / 2) else 1 + collatz (3 * n + 1)
