(* Every symbol has an ASCII spelling, which means the same. (* Comments nest, "and a
   string in one may hold *)". *) *)
type Sized(<alpha>,A) = <mu> <alpha> X.[Nil | Cons of {hd : A; tl : X}]
type Chain(A) = !X.[Nil | Cons of {hd : A; tl : X}]
type Flow(A) = ?X.{} -> A * X
type Packed = \/T.{seed : T; use : T -> {}; ...}

check Chain({}) < Sized(<infty>,{})
check Flow({}) ⊆ νX.{} → {} × X
check Packed ⊆ ∃T.{seed : T; …}

val rec copy : /\<alpha>./\A.Sized(<alpha>,A) -> Sized(<alpha>,A) = \l.
  case l of [] -> [] | x::r -> x :: copy r

val rec dots : Chain({}) -> {} = fun l -> case l of [] -> print("\n") | _::r -> print("."); dots r

eval dots (copy ({} :: {} :: []))
