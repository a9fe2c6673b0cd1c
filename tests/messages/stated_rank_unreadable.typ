import "std/nat.typ"
val rec shrink : Nat → Nat → Nat = fun a b →
  decreasing a * a in
  if a > 0 then shrink (a * (b + 1) - (a * b + 1)) (b + 1) else b
