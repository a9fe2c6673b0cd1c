(* Lemmas, specialisation and splitting. No signature here states a size. *)
type rec Nat = [Z | S of Nat]
type Bool = [Tru | Fls]
type rec List = [Nil | Cons of {hd : Nat; tl : List}]

val pred : Nat → Nat = fun n → case n of 0 → 0 | S p → p
val rec more : Nat → Nat → Bool = fun a b →
  case (a, b) of (0, _) → Fls | (_, 0) → Tru | (S p, S q) → more p q

(* lemmas: `minus` never gives more than it gets, because `pred` does not. *)
val rec minus : Nat → Nat → Nat = fun a b → case b of 0 → a | S q → pred (minus a q)
val rec quotient : Nat → Nat → Nat = fun a b → case a of 0 → 0 | S p → S (quotient (minus p b) b)
!val rec quotient : Nat → Nat → Nat = fun a b → case a of 0 → 0 | S p → S (quotient (minus b p) b)

(* successors: `drop` takes one away from whatever it gets. *)
val drop : Nat → Nat = fun n → case n of S p → p | 0 → abort
val rec drops : Nat → Nat → Nat = fun a b → case b of 0 → a | S q → drop (drops a q)
val rec euclid : Nat → Nat → Nat = fun a b →
  case (a, b) of
  | (S p, S q) → if more p q then euclid (drops (S p) (S q)) (S q) else euclid (S p) (drops (S q) (S p))
  | (0, n) | (n, 0) → n

(* shared sizes: `either` returns one of two arguments, and looks at the third. *)
val either : Nat → Nat → Nat → Nat = fun a b test → case test of 0 → a | _ → b
val rec wander : Nat → Nat → Nat = fun n seed →
  case n of 0 → seed | S p → wander (either p (pred p) seed) (S seed)
!val rec wander : Nat → Nat → Nat = fun n seed →
  case n of 0 → seed | S p → wander (either p seed (pred p)) (S seed)

(* members: `odd` calls its partner at an equal size. *)
val rec even : Nat → Bool = fun n → case n of 0 → Tru | S p → odd p
and odd : Nat → Bool = fun n → if even n then Fls else Tru
!val rec even : Nat → Bool = fun n → case n of 0 → Tru | S _ → odd n
and odd : Nat → Bool = fun n → if even n then Fls else Tru

(* mutual types, and numerals: both partners take any chain, and `three` is any number. *)
val rec first p = case p of End → Even | Next q → second q
and second p = case p of End → Odd | Next q → first q
val parity : (μX.[End | Next of X]) → [Even | Odd] = second
val local = fun k →
  let rec tick n = case n of 0 → Tru | S p → tock p and tock n = case n of 0 → Fls | S p → tick p in
  tick k
val is_even : Nat → Bool = local
val rec ping n = case n of 0 → Tru | S p → pong p
and pong n = case n of 0 → Fls | S p → ping p
val rec nodes t = case t of Node kids → S (all_nodes kids)
and all_nodes kids = case kids of [] → 0 | [t] → nodes t | t :: r → minus (nodes t) (all_nodes r)
val two : Nat = nodes (Node [Node []])
val three = 3
val odd_three : Bool = pong three

(* specialisation: with the flag down, the first branch is dead. *)
val rec flip : Bool → Nat → Nat = fun up n →
  if up then flip Fls n else (case n of 0 → 0 | S p → flip Tru p)
!val rec flip : Bool → Nat → Nat = fun up n →
  if up then flip Fls n else (case n of 0 → flip Tru n | S p → flip Tru p)

(* foresight and splitting: `more 0 0` is false, and the predecessor of `S p` is `p`. *)
val rec count : Nat → Nat = fun n → if more n 0 then S (count (pred n)) else 0
!val rec count : Nat → Nat = fun n → if more 1 n then S (count (pred n)) else 0

(* copies: the two arguments of the call cannot differ. *)
val rec differ : Bool → Bool → Bool → Bool = fun a b c →
  case (a, b) of (Tru, Fls) → differ c c c | _ → c
!val rec differ : Bool → Bool → Bool → Bool = fun a b c →
  case (a, b) of (Tru, Fls) → differ c b c | _ → c

(* unused functions: nothing matches on the tree, yet `sum_by` only calls `size` on a kid. *)
type rec Tree = {kids : Forest} and Forest = [Nil | Cons of {hd : Tree; tl : Forest}]
val rec add : Nat → Nat → Nat = fun a b → case a of 0 → b | S p → S (add p b)
val rec sum_by : ∀A.(A → Nat) → (μL.[Nil | Cons of {hd : A; tl : L}]) → Nat = fun f l →
  case l of [] → 0 | x :: r → add (f x) (sum_by f r)
val rec size : Tree → Nat = fun t → S (sum_by size t.kids)
val rec leaves : Tree → Nat = fun t → sum_by (fun kid → leaves kid) t.kids
!val rec size : Tree → Nat = fun t → S (sum_by size (t :: t.kids))

(* streams: `tail` needs one element more than it gives. *)
type corec Stream = {} → Nat × Stream
val tail : Stream → Stream = fun s → (s {}).2
val rec plus : Stream → Stream → Stream = fun s t _ →
  (add (s {}).1 (t {}).1, plus (tail s) (tail t))
val rec fibonacci : Stream = fun _ → (0, fun _ → (1, plus fibonacci (tail fibonacci)))
!val rec fibonacci : Stream = fun _ → (0, plus fibonacci (tail fibonacci))
