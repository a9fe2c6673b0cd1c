(* Parts that reach their recursive call by a detour, beside wrong programs of the same shape. *)
import "std/nat.typ"
import "std/list.typ"
import "std/pair.typ"
import "std/function.typ"

type rec Rose = Nat × List(Rose)

(* guarded guesses: `compose` and `uncurry` know the field only as a type variable. *)
val rec composed : Rose → Nat = fun t → compose sum (map composed) t.2
!val rec composed : Rose → Nat = fun t → compose sum (map composed) (t :: t.2)
val rec paired : Rose → Nat = fun t → uncurry (fun n kids → n + sum (map paired kids)) t
!val rec paired : Rose → Nat = fun t → uncurry (fun n kids → paired (n, kids)) t
val sum_by : ∀A.(A → Nat) → List(A) → Nat = fun f → compose sum (map f)
val rec summed : Rose → Nat = fun t → sum_by summed t.2

(* visitors: `rash` has the type of `visit`, but calls its function on no element. *)
type Visitor(A, B) = {step : B → A → B; start : B}
val rec visit : ∀A B.Visitor(A, B) → List(A) → B = fun v l →
  case l of [] → v.start | x :: r → v.step (visit v r) x
val rec visited : Rose → Nat = fun t → visit {step = fun n k → n + visited k; start = t.1} t.2
val rash : ∀A B.Visitor(A, B) → List(A) → B = fun v _ → v.step v.start abort
!val rec visited : Rose → Nat = fun t → rash {step = fun n k → n + visited k; start = t.1} t.2
val fold : ∀A B.(B → A → B) × B × List(A) → B = fun (f, start, l) → fold_left f start l
val rec folded : Rose → Nat = fun t → fold (fun n k → n + folded k, t.1, t.2)

(* results of callbacks: `f` may give a larger tree than any in `l`. *)
val rec change : Nat → (Rose → Rose) → List(Rose) → List(Rose) = fun n f l →
  case (n, l) of (_, []) → [] | (Z, k :: r) → f k :: r | (S m, k :: r) → k :: change m f r
val rec grow : Rose → Rose = fun t → (0, t :: change 1 grow t.2)
!val rec grow : Rose → Rose = fun t → (0, t :: change 0 grow (change 0 grow t.2))

(* forced streams: `after` reads at once what its own recursive call gives. *)
type corec Stream = {} → Nat × Stream
val rec after : Nat → Stream → Stream = fun n s u → case n of Z → (0, s) | S m → after m s u
val rec zeros : Stream = fun u → after 3 zeros u
val rec never : Nat → Stream → Stream = fun n s u → case n of Z → s u | S m → never m s u
!val rec zeros : Stream = fun u → never 3 zeros u

(* aliases: a `Table` or a `Row` is a fixpoint around a list, whose tail is a plain list. *)
type rec Table = List(Nat × Table)
val rec cells : Table → Nat = fun t → fold_left (fun n c → S (n + cells c.2)) 0 t
!val rec cells : Table → Nat = fun t → fold_left (fun n c → S (n + cells [c])) 0 t
type rec Row = List(Item) and Item = [Word | Box of List(Row)]
val in_item : (Row → Nat) → Item → Nat = fun f i → case i of Word → 1 | Box l → sum (map f l)
val rec words : Row → Nat = fun r → case r of [] → 0 | i :: rest → in_item words i + words rest
!val rec words : Row → Nat = fun r → case r of [] → 0 | i :: rest → words [Box [i :: rest]]

(* vocabulary: as written out, `Even` is a fixpoint that ignores its variable. *)
type rec Odd = [One | AfterEven of Even] and Even = [Zero | AfterOdd of Odd]
val on_odd f n e = case e of AfterOdd o → f n o | _ → n
val after_odd : (Nat → Odd → Nat) → Even → Nat = fun f → on_odd f 0

(* layers: two spellings of a heavy group are compared with a stand-in for the size of each layer. *)
type rec Top = [NoTop | Down of Middle | Both of Middle × Bottom]
and Middle = [NoMiddle | Lower of Bottom | Up of Top | Many of Middle × List(Top)]
and Bottom = Top × Middle
val in_middle : (Nat → Top → Nat) → (Middle → Nat) → (Bottom → Nat) → Middle → Nat = fun f g h m →
  case m of NoMiddle → 0 | Lower b → h b | Up t → f 0 t | Many (n, l) → fold_left f (g n) l
