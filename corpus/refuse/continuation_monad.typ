(* Wrong: the continuation is dropped, so a computation stands where an answer is due.
   *)
include "../everyday/continuation_monad.typ"

(* refused *)
val bind : ∀R A B.Cont(R,A) → (A → Cont(R,B)) → Cont(R,B) = fun m f k → m (fun x → f x)
