(* A type checker for the simply typed λ-calculus, in the option monad. *)
include "basics.typ"

type Ty = μT.[Base | Arrow of T × T]
type Term = μT.[Var of Nat | Lam of Ty × T | App of T × T | Const]

val bind : ∀A B.Option(A) → (A → Option(B)) → Option(B) = fun o k →
  case o of None → None | Some x → k x

val rec nth : ∀A.List(A) → Nat → Option(A) = fun l i →
  case l of [] → None | x::r → (case i of Z → Some x | S j → nth r j)

val rec same : Ty → Ty → Bool = fun a b →
  case a of
  | Base           → (case b of Base → Tru | _ → Fls)
  | Arrow (a1, a2) → (case b of Arrow (b1, b2) → and (same a1 b1) (same a2 b2) | _ → Fls)

val rec infer : List(Ty) → Term → Option(Ty) = fun context t →
  case t of
  | Const         → Some Base
  | Var i         → nth context i
  | Lam (a, body) → bind (infer (a :: context) body) (fun b → Some (Arrow (a, b)))
  | App (f, x)    →
    bind (infer context f) (fun tf →
    bind (infer context x) (fun tx →
    case tf of
    | Arrow (a, b) → if same a tx then Some b else None
    | Base         → None))

val rec put_type : Ty → {} = fun t →
  case t of
  | Base         → print("o")
  | Arrow (a, b) → print("("); put_type a; print(" -> "); put_type b; print(")")

val report : Term → {} = fun t →
  case infer [] t of None → print("ill typed\n") | Some a → put_type a; print("\n")

eval report (Lam (Arrow (Base, Base), App (Var 0, Const)))
eval report (Lam (Base, App (Var 0, Var 0)))
