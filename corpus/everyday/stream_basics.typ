(* The usual functions on streams, with no size anywhere. *)
include "basics.typ"

type Stream(A) = νS.{} → {head : A; tail : S}

val rec iterate : ∀A.(A → A) → A → Stream(A) = fun f x _ → {head = x; tail = iterate f (f x)}

val rec zip_with : ∀A B C.(A → B → C) → Stream(A) → Stream(B) → Stream(C) = fun f s t _ →
  let a = s {} in
  let b = t {} in
  {head = f a.head b.head; tail = zip_with f a.tail b.tail}

val rec scan : ∀A B.(B → A → B) → B → Stream(A) → Stream(B) = fun f total s _ →
  {head = total; tail = scan f (f total (s {}).head) (s {}).tail}

val rec drop : ∀A.Nat → Stream(A) → Stream(A) = fun n s →
  case n of Z → s | S p → drop p (s {}).tail

val rec every : ∀A.Nat → Stream(A) → Stream(A) = fun gap s _ →
  {head = (s {}).head; tail = every gap (drop gap s)}

val cycle : ∀A.A → List(A) → Stream(A) = fun first others →
  let rec go = fun l _ →
    case l of
    | []   → {head = first; tail = go others}
    | x::r → {head = x; tail = go r}
  in
  go []

val rec take : ∀A.Nat → Stream(A) → List(A) = fun n s →
  case n of Z → [] | S p → let {head = x; tail = rest} = s {} in x :: take p rest

val naturals : Stream(Nat) = iterate (fun n → S n) Z

eval show_nats (take 6 (scan add 0 (every 2 (drop 1 naturals))))
eval show_nats (take 6 (zip_with mul naturals (cycle 1 [0, 2])))
