(* Wrong: one shape's method is applied to another's state. *)
include "../everyday/shapes.typ"

(* refused *)
val larger : Shape → Shape → Shape = fun a b → if leq (a.area a.self) (a.area b.self) then b else a
