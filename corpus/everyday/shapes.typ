(* A list of values of different types, each packed with its operations. *)
include "basics.typ"

type Shape = ∃T.{self : T; area : T → Nat; grow : T → T}

val square : Nat → Shape = fun side →
  {self = side; area = (fun s → mul s s); grow = (fun s → S s)}

val rectangle : Nat → Nat → Shape = fun w h →
  {self = {width = w; height = h};
   area = (fun r → mul r.width r.height);
   grow = (fun r → {width = S r.width; height = r.height})}

val area : Shape → Nat = fun s → s.area s.self
val grow : Shape → Shape = fun s → {self = s.grow s.self; area = s.area; grow = s.grow}

val larger : Shape → Shape → Shape = fun a b → if leq (a.area a.self) (b.area b.self) then b else a

val shapes : List(Shape) = [square 3, rectangle 2 5, grow (rectangle 1 7)]

eval show_nats (map area shapes)
eval show_nat (area (foldr larger (square 0) (map grow shapes)))
