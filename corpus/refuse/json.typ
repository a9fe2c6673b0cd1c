(* Wrong: the items of an array are printed as if they were numbers. *)
include "../everyday/json.typ"

(* refused *)
val rec put : Json → {} = fun j →
  case j of
  | Null          → print("null")
  | Flag b        → if b then print("true") else print("false")
  | Number n      → put_nat n
  | Array items   → print("["); put_all put_nat items; print("]")
  | Object fields →
    print("{"); put_all (fun (key, v) → put_nat key; print(":"); put v) fields; print("}")
