(* Polynomials as lists of coefficients, and matrices as lists of rows. *)
include "basics.typ"

type Poly = List(Nat)
type Matrix = List(List(Nat))

val rec plus : Poly → Poly → Poly = fun p q →
  case p of [] → q | a::p' → (case q of [] → p | b::q' → add a b :: plus p' q')

val rec times : Poly → Poly → Poly = fun p q →
  case p of [] → [] | a::p' → plus (map (mul a) q) (0 :: times p' q)

val rec power : Poly → Nat → Poly = fun p n → case n of Z → [1] | S m → times p (power p m)

val rec zip_with : ∀A B C.(A → B → C) → List(A) → List(B) → List(C) = fun f xs ys →
  case xs of [] → [] | x::xs' → (case ys of [] → [] | y::ys' → f x y :: zip_with f xs' ys')

val rec transpose : ∀A.List(List(A)) → List(List(A)) = fun rows →
  case rows of
  | []        → []
  | row::more → (case more of
                 | [] → map (fun x → [x]) row
                 | _  → zip_with (fun x column → x :: column) row (transpose more))

val multiply : Matrix → Matrix → Matrix = fun a b →
  map (fun row → map (fun column → foldr add Z (zip_with mul row column)) (transpose b)) a

eval show_nats (power [1, 1] 4)
eval show_nats (foldr append [] (multiply [[1, 2], [3, 4]] [[0, 1], [1, 1]]))
