(* Lists. SList(α,A) holds those with fewer than α elements, and a function whose
   result keeps the size may stand between a list and a recursive call. *)
include "nat.typ"

type SList(α,A) = μα X.[Nil | Cons of {hd : A; tl : X}]
type List(A) = SList(∞,A)

val nil : ∀A.List(A) = []
val cons : ∀A.A → List(A) → List(A) = fun first rest → first :: rest

val hd : ∀A.List(A) → Option(A) = fun items →
  case items of first::_ → Some first | [] → None

val tl : ∀A.∀α.SList(α+1,A) → Option(SList(α,A)) = fun items →
  case items of _::rest → Some rest | [] → None

val rec fold_left : ∀A B.(B → A → B) → B → List(A) → B = fun step total items →
  case items of
  | first::rest → fold_left step (step total first) rest
  | []          → total

val length : ∀A.List(A) → Nat = fun items → fold_left (fun n _ → S n) 0 items

(* Positions start at 0. *)
val rec nth : ∀A.List(A) → Nat → Option(A) = fun items position →
  case items of
  | first::rest → (case position of S further → nth rest further | Z → Some first)
  | []          → None

val iter : ∀A.(A → {}) → List(A) → {} = fun visit items →
  fold_left (fun _ item → visit item) {} items

val rec map : ∀A B.∀α.(A → B) → SList(α,A) → SList(α,B) = fun change items →
  case items of
  | first::rest → change first :: map change rest
  | []          → []

(* Stops with the shorter list. *)
val rec map2 : ∀A B C.∀α.(A → B → C) → SList(α,A) → SList(α,B) → SList(α,C) =
  fun combine xs ys →
    case xs of
    | x::xs' → (case ys of y::ys' → combine x y :: map2 combine xs' ys' | [] → [])
    | []     → []

(* Ends with what is left of the longer list. *)
val rec mapKeep2 : ∀A.∀α.(A → A → A) → List(A) → List(A) → List(A) = fun combine xs ys →
  case xs of
  | x::xs' → (case ys of y::ys' → combine x y :: mapKeep2 combine xs' ys' | [] → xs)
  | []     → ys

(* The same functions, at types without sizes. *)
val tl' : ∀A.List(A) → Option(List(A)) = tl
val map' : ∀A B.(A → B) → List(A) → List(B) = map
val map2' : ∀A.∀B.∀C.∀α.(A → B → C) → List(A) → List(B) → List(C) = map2

val rec filter : ∀A.(A → Bool) → List(A) → List(A) = fun wanted items →
  case items of
  | first::rest → let kept = filter wanted rest in if wanted first then first :: kept else kept
  | []          → []

(* The first list backwards, then the second. *)
val rev_append : ∀A.List(A) → List(A) → List(A) = fun front back →
  fold_left (fun done item → cons item done) back front

val rev : ∀A.List(A) → List(A) = fun items → rev_append items nil
val append : ∀A.List(A) → List(A) → List(A) = fun front → rev_append (rev front)

val concat : ∀A.List(List(A)) → List(A) = fun lists →
  fold_left (fun back front → append front back) nil (rev lists)

(* Other names for concat. *)
val flatten : ∀A.List(List(A)) → List(A) = concat
val flatten2 : ∀A.List(List(A)) → List(A) = concat

(* The value beside the first key that passes the test. *)
val rec assoc : ∀A B.(A → Bool) → List(A × B) → Option(B) = fun wanted entries →
  case entries of
  | entry::rest → let (key, value) = entry in if wanted key then Some value else assoc wanted rest
  | []          → None

val mem_assoc : ∀A B.(A → Bool) → List(A × B) → Bool = fun wanted entries →
  case assoc wanted entries of Some _ → tru | None → fls
