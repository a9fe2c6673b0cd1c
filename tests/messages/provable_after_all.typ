!check [A] ⊂ [A | B]
