val swap : ∀X.∀Y.X → Y → X = fun first second → second
