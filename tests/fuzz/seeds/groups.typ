val and = fun a b → a
val rec[2] {f_1} f : ∀X.X → X = fun x : {} → g and x
and g p (q, 0) : {} = let rec u = v 1 and v [w] = and u w and s : ? = (f and g : {}) in s
and h = f 42
!val rec a = b and b = a
