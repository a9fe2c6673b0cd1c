(* Brouwer's ordinals and Hardy's hierarchy of functions. *)
include "basics.typ"

type Ord = μO.[Z | S of O | Limit of Nat → O]

val rec plus : Ord → Ord → Ord = fun a b →
  case b of Z → a | S p → S (plus a p) | Limit f → Limit (fun n → plus a (f n))

val rec times : Ord → Ord → Ord = fun a b →
  case b of Z → Z | S p → plus (times a p) a | Limit f → Limit (fun n → times a (f n))

val rec power : Ord → Ord → Ord = fun a b →
  case b of Z → 1 | S p → times (power a p) a | Limit f → Limit (fun n → power a (f n))

val omega : Ord = Limit (fun n → n)

val rec hardy : Ord → Nat → Nat = fun a n →
  case a of Z → n | S p → hardy p (S n) | Limit f → hardy (f n) n

eval show_nats [hardy (plus omega omega) 3, hardy (times omega omega) 3, hardy (power omega omega) 2]
