(* Types are generalised at a let, and at a definition without a signature. *)
include "common.typ"

val lasts : Nat × Bool =
  let rec last = fun x l → case l of [] → x | y::r → last y r in
  (last Z (S Z :: []), last Tru (Fls :: []))

val pairs : Nat × Bool =
  let tools = {same = (fun x → x); first = (fun x y → x)} in
  (tools.same (tools.first Z Tru), tools.same (tools.first Tru Z))

(* The argument is not the let's to generalise. *)
!val cast : Nat → Bool = fun n → let get = fun _ → n in get {}

(* Vocabulary. Only the definitions in scope say that these lists may be empty, that a number
   other than Z is an S, and that a cell has no more than two fields. *)
val rec onto = fun l acc → case l of [] → acc | x::r → onto r (x :: acc)
val reverse : ∀A.List(A) → List(A) = fun l → onto l []

val is_zero = fun n → case n of Z → Tru | _ → Fls
val is_zero : Nat → Bool = is_zero

val rec insert = fun x l →
  case l of [] → x :: [] | y::r → if leq x y then x :: l else y :: insert x r
val insert : Nat → List(Nat) → List(Nat) = insert

val pad = fun l → case l of [] → Z :: l | _::r → r
val pad : List(Nat) → List(Nat) = pad

val rec from = fun n _ → (n, from (S n))
val naturals : Stream(Nat) = from Z

(* Inferred sizes. `bump` keeps the length, as map does, so recursion may go through it. *)
val bump = map (fun (n : Nat) → (S n : Nat))
val rec stairs : List(Nat) → List(Nat) = fun l → case l of [] → [] | x::r → x :: stairs (bump r)

val twice = fun l → append l l
!val rec stairs : List(Nat) → List(Nat) = fun l → case l of [] → [] | x::r → x :: stairs (twice r)
