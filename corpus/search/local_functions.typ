(* Local functions, and their calls back to the enclosing one. *)
include "common.typ"

type Expr = μE.[Num of Nat | Add of E × E | Sum of List(E)]

(* Guards. The helpers are defined before the case that makes their arguments smaller. *)
val rec value : Expr → Nat = fun e →
  let both = fun a b → plus (value a) (value b) in
  let rec all : List(Expr) → Nat = fun l → case l of [] → Z | x::r → plus (value x) (all r) in
  case e of Num n → n | Add (a, b) → both a b | Sum l → all l

!val rec value : Expr → Nat = fun e →
  let both = fun a b → plus (value a) (value b) in
  case e of Num n → n | Add (a, b) → both a e | Sum l → Z

(* Unrolling in place. `here` is a call, made before any case. *)
val rec scale : Nat → Expr → Expr = fun k e →
  let here = scale k in
  case e of Num n → Num (plus k n) | Add (a, b) → Add (here a, here b) | Sum l → Sum (map here l)

!val rec scale : Nat → Expr → Expr = fun k e →
  let here = scale (S k) in
  case e of Num n → here e | Add (a, b) → Add (here a, here b) | Sum l → Sum (map here l)

(* Inferred result sizes. No signature says that the halves are no longer than the list. *)
val rec sort : List(Nat) → List(Nat) = fun l →
  let rec split = fun p l →
    case l of
    | []   → ([], [])
    | x::r → let (a, b) = split p r in if leq x p then (x :: a, b) else (a, x :: b)
  in
  case l of [] → [] | x::r → let (a, b) = split x r in append (sort a) (x :: sort b)

(* Schemes. `bump` is defined before the depth that it is used at exists, so it has to keep every
   depth. *)
val rec naturals : Stream(Nat) =
  let rec bump = fun s _ → let (x, r) = s {} in (S x, bump r) in
  fun _ → (Z, bump naturals)

!val rec naturals : Stream(Nat) =
  let rec skip = fun s _ → let (x, r) = (s {}).2 {} in (S x, skip r) in
  fun _ → (Z, skip naturals)
