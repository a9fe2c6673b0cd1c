(* A definition without a type gets an inferred one, generalised. *)
val twice = fun f x → f (f x)
val swap = fun p → (p.2, p.1)
val left = fun r → r.left
val name = fun c → case c of Red → print("red\n") | Green → print("green\n")
val other = fun c → case c of Red → Green | Green → Red

eval name (twice other Red)
eval name (swap (swap ({}, Green))).2
eval name (left {left = other Red; right = twice})
