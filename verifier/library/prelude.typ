(* Combinators, booleans, options, sums and the result of a comparison. *)

val id : ∀X.X → X = fun a → a

(* Selectors of two curried arguments. The parts of a pair p are p.1 and p.2. *)
val fst : ∀X.∀Y.X → Y → X = fun a _ → a
val snd : ∀X.∀Y.X → Y → Y = fun _ b → b

val compose : ∀X.∀Y.∀Z.(Y → Z) → (X → Y) → X → Z = fun outer inner a → outer (inner a)

(* The constructors that if-then-else tests. *)
type Bool = [Tru | Fls]

val tru : Bool = Tru
val fls : Bool = Fls

(* Being functions, cond, and and or evaluate all their arguments. *)
val cond : ∀X.Bool → X → X → X = fun test yes no → if test then yes else no
val neg : Bool → Bool = fun p → cond p fls tru
val or : Bool → Bool → Bool = fun p q → cond p tru q
val and : Bool → Bool → Bool = fun p q → cond p q fls

type Option(A) = [None | Some of A]

val unit_option : ∀X.X → Option(X) = fun a → Some a

val bind_option : ∀X.∀Y.(X → Option(Y)) → Option(X) → Option(Y) = fun next maybe →
  case maybe of Some a → next a | None → None

val map_option : ∀X.∀Y.(X → Y) → Option(X) → Option(Y) = fun change maybe →
  case maybe of Some a → Some (change a) | None → None

val from_option : ∀X.Option(X) → X → X = fun maybe fallback →
  case maybe of Some a → a | None → fallback

type Either(A,B) = [InL of A | InR of B]

val from_either : ∀X.∀Y.∀Z.(X → Z) → (Y → Z) → Either(X,Y) → Z = fun left right sum →
  case sum of InL a → left a | InR b → right b

(* Less, equal, greater. *)
type Cmp = [Ls | Eq | Gt]
