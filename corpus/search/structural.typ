(* A program for each mechanism of the structural attempts, beside wrong ones. *)
import "std/bool.typ"
import "std/nat.typ"
import "std/list.typ"

(* layers: the cycle through `Arms` and `Stmt` is below that through `Expr`. *)
type rec Decl = [Val of Expr | Proc of Stmt]
and Expr = [Num | Plus of Expr × Expr | Lambda of Stmt | Let of Decl × Expr | Match of Expr × Arms]
and Stmt = [Skip | Do of Expr | Seq of List(Stmt) | Local of Decl]
and Arms = [End | Arm of Stmt × Arms]

(* signatures: `Skip` and `Num` are only known from the definitions. *)
val rec expr e = case e of
  | Plus (a, b) → add (expr a) (expr b) | Lambda s → stmt s
  | Let (d, b) → add (decl d) (expr b) | Match (a, r) → add (expr a) (arms r) | _ → 1
and stmt s = case s of Do e → expr e | Seq l → sum (map stmt l) | Local d → decl d | _ → 0
and decl d = case d of Val e → expr e | Proc s → stmt s
and arms r = case r of End → 0 | Arm (s, r) → add (stmt s) (arms r)
val size : Expr → Nat = expr
!val rec on_expr : Expr → Nat = fun e → case e of Lambda s → on_stmt s | _ → 0
and on_stmt : Stmt → Nat = fun s → case s of Do e → on_expr e | _ → on_expr (Lambda s)

(* guards: neither field is matched where it is taken. *)
type rec Fork = {left : Branch; right : Branch}
and Branch = [Tip | Knot of Fork | Twig of Branch]
val rec fork : Fork → Nat = fun f → add (branch f.left) (branch f.right)
and branch : Branch → Nat = fun b → case b of Tip → 1 | Knot f → fork f | Twig b → branch b
type rec Endless = {next : Endless}
!val rec follow : Endless → Nat = fun e → follow e.next

(* lemmas with layers: `eager` has the type of `fold_left`, but calls its function first. *)
type rec Rose = Nat × List(Rose)
val rec total : Rose → Nat = fun t → fold_left (fun n k → add n (total k)) t.1 t.2
val eager : ∀A B.(B → A → B) → B → List(A) → B = fun f n l → fold_left f (f n abort) l
!val rec total : Rose → Nat = fun t → eager (fun n k → add n (total k)) t.1 t.2

type rec Tree = [Leaf | Node of List(Tree)]
val children : Tree → List(Tree) = fun t → case t of Leaf → [] | Node l → l
val family : Tree → List(Tree) = fun t → t :: children t
val rec nodes : Tree → Nat = fun t → S (sum (map nodes (children t)))
!val rec nodes : Tree → Nat = fun t → S (sum (map nodes (family t)))

type corec Stream = {} → Nat × Stream
val first : Stream → Nat = fun s → (s {}).1
val rest : Stream → Stream = fun s → (s {}).2
val rec skew : Stream → Stream → Stream = fun s t _ →
  (add (first (rest s)) (first t), skew (rest s) (rest t))
val rec fibonacci : Stream = fun _ → (0, fun _ → (1, skew fibonacci fibonacci))
!val rec fibonacci : Stream = fun _ → (0, skew fibonacci fibonacci)

(* lemmas by unification *)
val rec same : Tree → Tree → Bool = fun s t →
  case (s, t) of (Leaf, Leaf) → Tru | (Node k, Node l) → equal_by same k l | _ → Fls
type rec Even = [Zero | AfterOdd of Odd] and Odd = [One | AfterEven of Even]
val rec even e = case e of AfterOdd o → S (odd o) | _ → 0
and odd o = case o of AfterEven e → S (even e) | One → 1
val steps : Even → Nat = even

(* scrutinees: the last default is dead, but only the type of `b` shows it. *)
val choices : List(Nat × Bool) → List(Nat) =
  map (fun (n, b) → case (n, b) of (S _, Tru) → 0 | (2, _) → 1 | (_, Fls) → 2 | (_, Tru) → 3)

(* characters: nothing here names `Char`. *)
val is_keyword s = case s of "if" → Tru | _ → Fls
val is_plain : Bool = is_keyword "é\"\n"

(* closures: `again` and `run` are computed before anything is matched. *)
val rec depth : Rose → Nat = fun t →
  let again = depth in let run = fold_left (fun n k → max n (again k)) 0 in S (run t.2)
!val rec depth : Rose → Nat = fun t → let again = depth in again t

(* rotation: `Kids` is the outermost fixpoint as written, and `offspring` needs `Family` to be. *)
type rec Kids = [Last | Next of Family × Kids] and Family = [Alone | Parent of Kids]
val rec listed : Kids → List(Family) = fun k → case k of Last → [] | Next (f, r) → f :: listed r
val offspring : Family → List(Family) = fun f → case f of Alone → [] | Parent k → listed k
val rec members : Family → Nat = fun f → S (sum (map members (offspring f)))
!val rec members : Family → Nat = fun f → S (sum (map members (f :: offspring f)))

(* forced streams: the first element of `weave s t` needs nothing of `t`. *)
val rec weave : Stream → Stream → Stream = fun s t _ → (first s, weave t (rest s))
val rec ones : Stream = fun _ → (1, ones)
val rec ruler : Stream = fun u → weave ones ruler u
!val rec ruler : Stream = fun u → weave ruler ones u

(* windows: the counter is the 65th size. *)
type Four = Nat × Nat × Nat × Nat
type Sixteen = Four × Four × Four × Four
val rec spin : (Sixteen × Sixteen × Sixteen × Sixteen) × Nat → Nat = fun ((a, b, c, d), fuel) →
  case fuel of Z → a.1.1 | S less → spin ((b, c, d, a), less)
