(* Wrong: the continuation returns a bare type where an option is due. *)
include "../everyday/type_checker.typ"

(* refused *)
val rec infer : List(Ty) → Term → Option(Ty) = fun context t →
  case t of
  | Const         → Some Base
  | Var i         → nth context i
  | Lam (a, body) → Option.bind (infer (a :: context) body) (fun b → Arrow (a, b))
  | App (f, x)    →
    case (infer context f, infer context x) of
    | (Some (Arrow (a, b)), Some a') → if same a a' then Some b else None
    | _                              → None
