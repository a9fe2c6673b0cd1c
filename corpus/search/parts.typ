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
