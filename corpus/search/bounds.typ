(* Unknown types are solved late, from all their bounds. *)
include "common.typ"

(* Joins. The state starts as Red, and only the function shows the other two colours. *)
val is_red : Nat → Bool = fun n →
  case times n (fun c → case c of Red → Green | Green → Blue | Blue → Red) Red of
  | Red → Tru
  | _   → Fls

!val is_red : Nat → Bool = fun n →
  case times n (fun c → case c of Red → Green | Green → Blue) Red of Red → Tru | _ → Fls

(* A join of records keeps the fields that both have. *)
val either : ∀A.Bool → A → A → A = fun b x y → if b then x else y
val common : Bool → Nat = fun b → (either b {x = Z; y = Tru} {x = S Z; z = Fls}).x
!val common : Bool → Bool = fun b → (either b {x = Z; y = Tru} {x = S Z; z = Fls}).y

(* Knots. Nothing states the type of the tree: it contains itself. *)
val height : List(Nat) → Nat = fun l →
  let rec measure = fun t → case t of Leaf → Z | Node (a, _, b) → S (plus (measure a) (measure b)) in
  measure (fold (fun t x → Node (t, x, t)) Leaf l)

(* A hidden type is the join of what the fields put in it. *)
type Bag = ∃T.{empty : T; add : Nat → T → T; size : T → Nat}
val bag : Bag = {empty = []; add = (fun x s → x :: s); size = fold (fun n _ → S n) Z}
!val bag : Bag = {empty = Z; add = (fun x s → x :: s); size = fold (fun n _ → S n) Z}
