(* Values that may be missing. Import it `as Option`. *)
import "bool.typ"
import "order.typ"
import "list.typ"

type Option(A) = [None | Some of A]

val some : ∀A.A → Option(A) = fun x → Some x

val is_some : ∀A.Option(A) → Bool = fun option → case option of None → Fls | Some _ → Tru
val is_none : ∀A.Option(A) → Bool = fun option → case option of None → Tru | Some _ → Fls

val value : ∀A.Option(A) → A → A = fun option default →
  case option of None → default | Some x → x

val fold : ∀A B.B → (A → B) → Option(A) → B = fun default f option →
  case option of None → default | Some x → f x

val map : ∀A B.(A → B) → Option(A) → Option(B) = fun f option →
  case option of None → None | Some x → Some (f x)

val map2 : ∀A B C.(A → B → C) → Option(A) → Option(B) → Option(C) = fun f first second →
  case (first, second) of
  | (Some x, Some y)           → Some (f x y)
  | (None, _) | (Some _, None) → None

val bind : ∀A B.Option(A) → (A → Option(B)) → Option(B) = fun option f →
  case option of None → None | Some x → f x

val join : ∀A.Option(Option(A)) → Option(A) = fun option →
  case option of None → None | Some inner → inner

val filter : ∀A.(A → Bool) → Option(A) → Option(A) = fun keep option →
  case option of None → None | Some x → if keep x then option else None

(* The first that is not `None`. *)
val or_else : ∀A.Option(A) → Option(A) → Option(A) = fun first second →
  case first of None → second | Some _ → first

val iter : ∀A.(A → {}) → Option(A) → {} = fun f option → case option of None → {} | Some x → f x

val to_list : ∀A.Option(A) → List(A) = fun option → case option of None → [] | Some x → [x]

val equal_by : ∀A.(A → A → Bool) → Option(A) → Option(A) → Bool = fun equal first second →
  case (first, second) of
  | (None, None)                    → Tru
  | (None, Some _) | (Some _, None) → Fls
  | (Some x, Some y)                → equal x y

(* `None` comes first. *)
val compare_by : ∀A.Compare(A) → Compare(Option(A)) = fun compare first second →
  case (first, second) of
  | (None, None)     → Equal
  | (None, Some _)   → Less
  | (Some _, None)   → Greater
  | (Some x, Some y) → compare x y
