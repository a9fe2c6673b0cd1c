(* A functor from ordered types to abstract sets. *)
include "basics.typ"

type Ordered(A) = {before : A → A → Bool}
type SetOps(A,T) = {empty : T; add : A → T → T; member : A → T → Bool; items : T → List(A)}
type Sets(A) = ∃T.SetOps(A,T)

val make_sets : ∀A.Ordered(A) → Sets(A) = fun order →
  let same = fun x y → and (order.before x y) (order.before y x) in
  let rec insert = fun x l →
    case l of
    | []   → [x]
    | y::r → if same x y then l else if order.before x y then x :: l else y :: insert x r
  in
  let rec member = fun x l → case l of [] → Fls | y::r → or (same x y) (member x r) in
  {empty = []; add = insert; member = member; items = (fun l → l)}

val reversed : ∀A.Ordered(A) → Ordered(A) = fun order → {before = (fun x y → order.before y x)}

val distinct : ∀A.Ordered(A) → List(A) → List(A) = fun order l →
  let sets = make_sets order in
  sets.items (foldr sets.add sets.empty l)

val nat_sets : Sets(Nat) = make_sets {before = leq}
val primes : nat_sets.T = foldr nat_sets.add nat_sets.empty [7, 2, 5, 3]

eval show_bool (nat_sets.member 5 primes)
eval show_nats (distinct (reversed {before = leq}) [3, 1, 4, 1, 5, 3])
