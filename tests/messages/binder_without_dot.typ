val id : ∀X X → X = fun x → x
