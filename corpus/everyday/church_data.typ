(* Lists as their own folds, converted to and from ordinary lists. *)
include "basics.typ"

type Fold(A) = ∀R.(A → R → R) → R → R

val nil : ∀A.Fold(A) = fun _ z → z
val cons : ∀A.A → Fold(A) → Fold(A) = fun x l f z → f x (l f z)

val rec of_list : ∀A.List(A) → Fold(A) = fun l → case l of [] → nil | x::r → cons x (of_list r)
val to_list : ∀A.Fold(A) → List(A) = fun l → l (fun x r → x :: r) []

val flat_map : ∀A B.(A → Fold(B)) → Fold(A) → Fold(B) = fun k l f z → l (fun x r → k x f r) z

val backwards : ∀A.Fold(A) → Fold(A) = fun l f z → l (fun x k r → k (f x r)) (fun r → r) z

val tail : ∀A.Fold(A) → Fold(A) = fun l f z → (l (fun x p → (f x p.1, p.1)) (z, z)).2

eval show_nats (to_list (tail (backwards (flat_map (fun n → of_list [n, mul n n]) (of_list [2, 3])))))
