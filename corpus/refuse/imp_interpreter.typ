(* Wrong: each turn of the loop runs the whole loop again. *)
include "../everyday/imp_interpreter.typ"

(* refused *)
val rec exec : Stmt → Store → Store = fun s store →
  case s of
  | Skip          → store
  | Assign (x, e) → (let v = value store e in fun y → if eq x y then v else store y)
  | Seq (a, b)    → exec b (exec a store)
  | If (c, a, b)  → (case value store c of Z → exec b store | _ → exec a store)
  | Repeat (count, body) →
    let rec loop = fun n current →
      case n of Z → current | S p → loop p (exec s current)
    in
    loop (value store count) store
