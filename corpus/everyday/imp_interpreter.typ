(* An imperative language with bounded loops. The loop is a local function that calls the
   interpreter back. *)
include "basics.typ"

type Store = Nat → Nat
type Expr = μE.[Num of Nat | Get of Nat | Add of E × E | Mul of E × E]
type Stmt = μS.[Skip | Assign of Nat × Expr | Seq of S × S | Repeat of Expr × S
               | If of Expr × S × S]

val rec value : Store → Expr → Nat = fun store e →
  case e of
  | Num n      → n
  | Get x      → store x
  | Add (a, b) → add (value store a) (value store b)
  | Mul (a, b) → mul (value store a) (value store b)

val rec exec : Stmt → Store → Store = fun s store →
  case s of
  | Skip          → store
  | Assign (x, e) → (let v = value store e in fun y → if eq x y then v else store y)
  | Seq (a, b)    → exec b (exec a store)
  | If (c, a, b)  → (case value store c of Z → exec b store | _ → exec a store)
  | Repeat (count, body) →
    let rec loop = fun n current →
      case n of Z → current | S p → loop p (exec body current)
    in
    loop (value store count) store

(* x0 := 1; repeat 5 (x1 := x1 + 1; x0 := x0 * x1) *)
val factorial : Stmt =
  Seq (Assign (0, Num 1),
       Repeat (Num 5, Seq (Assign (1, Add (Get 1, Num 1)), Assign (0, Mul (Get 0, Get 1)))))

eval show_nat (exec factorial (fun _ → 0) 0)
