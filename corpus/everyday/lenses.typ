(* Getters and setters as values, on nested records. *)
include "basics.typ"

type Lens(S,A) = {get : S → A; put : A → S → S}
type Point = {x : Nat; y : Nat}
type Segment = {from : Point; to : Point}

val through : ∀A B C.Lens(A,B) → Lens(B,C) → Lens(A,C) = fun outer inner →
  {get = (fun s → inner.get (outer.get s));
   put = (fun v s → outer.put (inner.put v (outer.get s)) s)}

val over : ∀S A.Lens(S,A) → (A → A) → S → S = fun lens f s → lens.put (f (lens.get s)) s

val second : ∀A B.Lens(A × B,B) = {get = (fun p → p.2); put = (fun v p → (p.1, v))}
val y : Lens(Point,Nat) = {get = (fun p → p.y); put = (fun v p → {x = p.x; y = v})}
val to : Lens(Segment,Point) = {get = (fun s → s.to); put = (fun v s → {from = s.from; to = v})}

val raise : Bool × Segment → Bool × Segment = over (through second (through to y)) (add 5)

eval let (_, s) = raise (Tru, {from = {x = 0; y = 1}; to = {x = 2; y = 3}}) in
     show_nats [s.from.y, s.to.x, s.to.y]
