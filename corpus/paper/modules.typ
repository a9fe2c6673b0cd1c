(* Abstract types, reached by dot notation and by matching a variable's type. *)
type Iso = ∃T.∃U.{f : T → U; g : U → T}

val inverse : Iso → Iso = λh.{f : h.U → h.T = h.g; g : h.T → h.U = h.f}

type C(O,M) = {dom : M → O; cod : M → O; cmp : M → M → M}
type Cat = ∃O.∃M.C(O,M)

val dual : Cat → Cat = λc.
  { dom : c.M → c.O       = c.cod
  ; cod : c.M → c.O       = c.dom
  ; cmp : c.M → c.M → c.M = (λx y.c.cmp y x) }

val dual2 : Cat → Cat = λc.
  let O,M such that c : C(O,M) in
  { dom : M → O     = c.cod
  ; cod : M → O     = c.dom
  ; cmp : M → M → M = (λx y.c.cmp y x) }
