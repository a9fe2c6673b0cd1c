(* Infinite streams. Applied to {}, a stream gives its head and its tail. S(α,A) holds
   those that can be read α times. *)
include "nat.typ"

type S(α,A) = να X.{} → A × X
type Stream(A) = S(∞,A)

(* What is seen of a state, as it moves on and on. *)
val rec coiter : ∀X.∀A.X → (X → A) → (X → X) → Stream(A) = fun state view next _ →
  (view state, coiter (next state) view next)

val rec map : ∀A.∀B.(A → B) → ∀α.S(α,A) → S(α,B) = fun change source _ →
  let cell = source {} in
  (change cell.1, map change cell.2)

val rec map2 : ∀A.∀B.∀C.(A → B → C) → ∀α.S(α,A) → S(α,B) → S(α,C) = fun combine xs ys _ →
  let x = xs {} in
  let y = ys {} in
  (combine x.1 y.1, map2 combine x.2 y.2)

(* The elements two by two. *)
val rec group : ∀A.Stream(A) → Stream(A × A) = fun source _ →
  let first = source {} in
  let second = first.2 {} in
  ((first.1, second.1), group second.2)

val stream_add : ∀α.S(α,Nat) → S(α,Nat) → S(α,Nat) = map2 add

(* The shuffle product: its tail follows Leibniz's rule for the derivative of a product. *)
val rec stream_mul : ∀α.S(α,Nat) → S(α,Nat) → S(α,Nat) = fun xs ys _ →
  let x = xs {} in
  let y = ys {} in
  (mul x.1 y.1, stream_add (stream_mul x.2 ys) (stream_mul xs y.2))

(* The same functions, at types without sizes. *)
val stream_add0 : Stream(Nat) → Stream(Nat) → Stream(Nat) = stream_add
val stream_mul0 : Stream(Nat) → Stream(Nat) → Stream(Nat) = stream_mul

(* Drops the first elements. *)
val rec forget : Nat → Stream(Nat) → Stream(Nat) = fun count source →
  case count of S fewer → forget fewer (source {}).2 | Z → source

(* Thins a stream: after the kept element number n, the next gap n elements are dropped. *)
val tom : (Nat → Nat) → Stream(Nat) → Stream(Nat) = fun gap →
  let rec thin : Nat → Stream(Nat) → Stream(Nat) = fun kept source _ →
    let cell = source {} in
    (cell.1, thin (S kept) (forget (gap kept) cell.2))
  in
  thin 0
