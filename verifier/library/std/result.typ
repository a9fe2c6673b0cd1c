(* A value, or the reason why there is none. Import it `as Result`. *)
import "bool.typ"
import "option.typ"

type Result(A, E) = [Ok of A | Error of E]

val ok : ∀A E.A → Result(A, E) = fun x → Ok x
val error : ∀A E.E → Result(A, E) = fun e → Error e

val is_ok : ∀A E.Result(A, E) → Bool = fun result → case result of Ok _ → Tru | Error _ → Fls
val is_error : ∀A E.Result(A, E) → Bool = fun result → case result of Ok _ → Fls | Error _ → Tru

val value : ∀A E.Result(A, E) → A → A = fun result default →
  case result of Ok x → x | Error _ → default

val fold : ∀A E B.(A → B) → (E → B) → Result(A, E) → B = fun on_ok on_error result →
  case result of Ok x → on_ok x | Error e → on_error e

val map : ∀A B E.(A → B) → Result(A, E) → Result(B, E) = fun f result →
  case result of Ok x → Ok (f x) | Error e → Error e

val map_error : ∀A E F.(E → F) → Result(A, E) → Result(A, F) = fun f result →
  case result of Ok x → Ok x | Error e → Error (f e)

val bind : ∀A B E.Result(A, E) → (A → Result(B, E)) → Result(B, E) = fun result f →
  case result of Ok x → f x | Error e → Error e

val join : ∀A E.Result(Result(A, E), E) → Result(A, E) = fun result →
  case result of Ok inner → inner | Error e → Error e

val iter : ∀A E.(A → {}) → Result(A, E) → {} = fun f result →
  case result of Ok x → f x | Error _ → {}

val to_option : ∀A E.Result(A, E) → Option(A) = fun result →
  case result of Ok x → Some x | Error _ → None

val of_option : ∀A E.E → Option(A) → Result(A, E) = fun e option →
  case option of Some x → Ok x | None → Error e
