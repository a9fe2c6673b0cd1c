(* Documents with arrays and objects, printed by local loops that have signatures. *)
include "basics.typ"

type Json = μJ.[Null | Flag of Bool | Number of Nat | Array of List(J) | Object of List(Nat × J)]

val put_all : ∀A.(A → {}) → List(A) → {} = fun put_one items →
  let rec others = fun l → case l of [] → {} | x::r → print(","); put_one x; others r in
  case items of [] → {} | x::r → put_one x; others r

val rec put : Json → {} = fun j →
  case j of
  | Null          → print("null")
  | Flag b        → if b then print("true") else print("false")
  | Number n      → put_nat n
  | Array items   → print("["); put_all put items; print("]")
  | Object fields →
    print("{"); put_all (fun (key, v) → put_nat key; print(":"); put v) fields; print("}")

val rec select : List([Index of Nat | Key of Nat]) → Json → Option(Json) = fun path j →
  let rec at : Nat → List(Json) → Option(Json) = fun i l →
    case l of [] → None | x::r → (case i of Z → Some x | S p → at p r)
  in
  case path of
  | []         → Some j
  | step::rest →
    let rec search : Nat → List(Nat × Json) → Option(Json) = fun key fields →
      case fields of
      | []      → None
      | f::more → if eq f.1 key then select rest f.2 else search key more
    in
    (case step of
     | Key k   → (case j of Object fields → search k fields | _ → None)
     | Index i → (case j of
                  | Array items → (case at i items of None → None | Some x → select rest x)
                  | _           → None))

val sample : Json = Object [(1, Array [Null, Object [(7, Flag Tru)]]), (2, Number 5)]

eval put sample; print("\n")
eval case select [Key 1, Index 1] sample of None → print("none\n") | Some j → put j; print("\n")
