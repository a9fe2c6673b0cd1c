(* Infinite streams. Import it `as Stream`. Applied to `{}`, a stream computes its head and its
   tail, again each time. `Stream[α](A)` holds those that can be read α times, so a stream may be
   defined from itself through a function from `Stream[α]` to `Stream[α]`. *)
import "nat.typ"
import "list.typ"

type corec Stream(A) = {} → A × Stream(A)

(* Building *)

(* Its arguments are not guarded: a stream that mentions itself starts with `fun _ →`. *)
val cons : ∀α.∀A.A → Stream[α](A) → Stream[α+1](A) = fun x xs _ → (x, xs)

val rec repeat : ∀A.A → Stream(A) = fun x _ → (x, repeat x)

(* `step` gives an element and the next state. *)
val rec unfold : ∀A B.(B → A × B) → B → Stream(A) = fun step state _ →
  let (x, next) = step state in
  (x, unfold step next)

(* x, f x, f (f x), … *)
val rec iterate : ∀A.(A → A) → A → Stream(A) = fun f x _ → (x, fun _ → iterate f (f x) {})

(* n, n + 1, n + 2, … *)
val rec from : Nat → Stream(Nat) = fun n _ → (n, from (S n))

(* The elements of the list, then the stream. *)
val rec prepend : ∀α.∀A.List(A) → Stream[α](A) → Stream[α](A) = fun xs ys →
  case xs of [] → ys | x :: rest → cons x (prepend rest ys)

(* The elements of `x :: xs`, over and over. *)
val rec cycle : ∀A.A → List(A) → Stream(A) = fun x xs _ → (x, prepend xs (cycle x xs))

(* Reading *)

val head : ∀α.∀A.Stream[α+1](A) → A = fun xs → (xs {}).1
val tail : ∀α.∀A.Stream[α+1](A) → Stream[α](A) = fun xs → (xs {}).2

val rec take : ∀α.∀A.Nat[α] → Stream(A) → List[α](A) = fun n xs →
  case n of Z → [] | S n' → let (x, rest) = xs {} in x :: take n' rest

val rec drop : ∀A.Nat → Stream(A) → Stream(A) = fun n xs →
  case n of Z → xs | S n' → drop n' (tail xs)

(* Positions start at 0. *)
val nth : ∀A.Stream(A) → Nat → A = fun xs n → head (drop n xs)

(* Transforming *)

val rec map : ∀α.∀A B.(A → B) → Stream[α](A) → Stream[α](B) = fun f xs _ →
  let (x, rest) = xs {} in
  (f x, map f rest)

val rec map2 : ∀α.∀A B C.(A → B → C) → Stream[α](A) → Stream[α](B) → Stream[α](C) =
  fun f xs ys _ →
    let (x, xs') = xs {} in
    let (y, ys') = ys {} in
    (f x y, map2 f xs' ys')

val zip : ∀α.∀A B.Stream[α](A) → Stream[α](B) → Stream[α](A × B) = fun xs ys →
  map2 (fun x y → (x, y)) xs ys

val unzip : ∀α.∀A B.Stream[α](A × B) → Stream[α](A) × Stream[α](B) = fun pairs →
  (map (fun (x, _) → x) pairs, map (fun (_, y) → y) pairs)

(* x0, y0, x1, y1, … *)
val rec interleave : ∀α.∀A.Stream[α](A) → Stream[α](A) → Stream[α](A) = fun xs ys _ →
  let (x, rest) = xs {} in
  (x, interleave ys rest)

(* total, f total x0, f (f total x0) x1, … *)
val rec scan : ∀α.∀A B.(B → A → B) → B → Stream[α](A) → Stream[α+1](B) = fun f total xs _ →
  (total, fun _ → let (x, rest) = xs {} in scan f (f total x) rest {})

(* Two streams in increasing order, as one. Of equal elements, those of the first come first. *)
val rec merge : ∀α.∀A.(A → A → Bool) → Stream[α](A) → Stream[α](A) → Stream[α](A) =
  fun less xs ys _ →
    let (x, xs') = xs {} in
    let (y, ys') = ys {} in
    if less y x then (y, merge less (cons x xs') ys') else (x, merge less xs' (cons y ys'))
