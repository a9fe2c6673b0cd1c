(* Lists that may or may not end. A filter leaves a Skip, to stay productive. *)
include "basics.typ"

type Lazy(A) = νL.{} → [Stop | Skip of L | Yield of A × L]

val rec of_list : ∀A.List(A) → Lazy(A) = fun l _ →
  case l of [] → Stop | x::r → Yield (x, of_list r)

val rec from : Nat → Lazy(Nat) = fun n _ → Yield (n, from (S n))

val rec filter : ∀A.(A → Bool) → Lazy(A) → Lazy(A) = fun keep l _ →
  case l {} of
  | Stop         → Stop
  | Skip r       → Skip (filter keep r)
  | Yield (x, r) → if keep x then Yield (x, filter keep r) else Skip (filter keep r)

val rec chain : ∀A.Lazy(A) → Lazy(A) → Lazy(A) = fun l m _ →
  case l {} of
  | Stop         → m {}
  | Skip r       → Skip (chain r m)
  | Yield (x, r) → Yield (x, chain r m)

val flat_map : ∀A B.(A → Lazy(B)) → Lazy(A) → Lazy(B) = fun f source →
  let rec go = fun current rest _ →
    case current {} of
    | Yield (y, more) → Yield (y, go more rest)
    | Skip more       → Skip (go more rest)
    | Stop            → (case rest {} of
                         | Stop         → Stop
                         | Skip r       → Skip (go current r)
                         | Yield (x, r) → Skip (go (f x) r))
  in
  go (fun _ → Stop) source

val rec observe : ∀A.Nat → Lazy(A) → List(A) = fun steps l →
  case steps of
  | Z   → []
  | S p → (case l {} of Stop → [] | Skip r → observe p r | Yield (x, r) → x :: observe p r)

eval show_nats (observe 9 (chain (of_list [9, 9]) (filter (leq 4) (from 0))))
eval show_nats (observe 9 (flat_map (fun n → of_list [n, mul n n]) (from 2)))
