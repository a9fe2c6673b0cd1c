val stop : ∀X.{} → X = fun u → abort
val user : {} → [A] = stop
