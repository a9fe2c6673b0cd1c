(* Wrong: an opening parenthesis is not consumed before the sum inside it is read. *)
include "../everyday/infix_parser.typ"

(* refused *)
val rec sum : ∀α.Input(α) → Option(Nat × Input(α)) = fun input →
  let rec product = fun tokens →
    let atom =
      case tokens of
      | []      → None
      | t::rest →
        (case t of
         | Digit n → Some (n, rest)
         | Open    → bind (sum tokens) (fun (n, left) →
                       case left of
                       | []       → None
                       | c::after → (case c of Close → Some (n, after) | _ → None))
         | _       → None)
    in
    bind atom (fun (a, left) →
      case left of
      | []      → Some (a, left)
      | t::more → (case t of
                   | Times → bind (product more) (fun (b, end) → Some (mul a b, end))
                   | _     → Some (a, left)))
  in
  bind (product input) (fun (a, left) →
    case left of
    | []      → Some (a, left)
    | t::more → (case t of
                 | Plus → bind (sum more) (fun (b, end) → Some (add a b, end))
                 | _    → Some (a, left)))
