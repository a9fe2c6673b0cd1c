(* A type checker for the simply typed λ-calculus, in the option monad. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/list.typ"
import "std/print.typ"
import "std/option.typ" as Option

type rec Ty = [Base | Arrow of Ty × Ty]
type rec Term = [Var of Nat | Lam of Ty × Term | App of Term × Term | Const]

val rec same : Ty → Ty → Bool = fun a b →
  case (a, b) of
  | (Base, Base)                     → Tru
  | (Arrow (a1, a2), Arrow (b1, b2)) → and (same a1 b1) (same a2 b2)
  | _                                → Fls

val rec infer : List(Ty) → Term → Option(Ty) = fun context t →
  case t of
  | Const         → Some Base
  | Var i         → nth context i
  | Lam (a, body) → Option.bind (infer (a :: context) body) (fun b → Some (Arrow (a, b)))
  | App (f, x)    →
    case (infer context f, infer context x) of
    | (Some (Arrow (a, b)), Some a') → if same a a' then Some b else None
    | _                              → None

val rec put_type : Ty → {} = fun t →
  case t of
  | Base         → print("o")
  | Arrow (a, b) → print("("); put_type a; print(" -> "); put_type b; print(")")

val report : Term → {} = fun t →
  case infer [] t of None → print("ill typed\n") | Some a → print_line put_type a

eval report (Lam (Arrow (Base, Base), App (Var 0, Const)))
eval report (Lam (Base, App (Var 0, Var 0)))
