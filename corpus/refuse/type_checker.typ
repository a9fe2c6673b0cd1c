(* Wrong: the continuation returns a bare type where an option is due. *)
include "../everyday/type_checker.typ"

(* refused *)
val rec infer : List(Ty) → Term → Option(Ty) = fun context t →
  case t of
  | Const         → Some Base
  | Var i         → nth context i
  | Lam (a, body) → bind (infer (a :: context) body) (fun b → Arrow (a, b))
  | App (f, x)    →
    bind (infer context f) (fun tf →
    bind (infer context x) (fun tx →
    case tf of
    | Arrow (a, b) → if same a tx then Some b else None
    | Base         → None))
