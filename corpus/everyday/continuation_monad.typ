(* The continuation monad, with an early exit from a product. *)
include "basics.typ"

type Cont(R,A) = (A → R) → R

val return : ∀R A.A → Cont(R,A) = fun x k → k x
val bind : ∀R A B.Cont(R,A) → (A → Cont(R,B)) → Cont(R,B) = fun m f k → m (fun x → f x k)

val callcc : ∀R A.((∀B.A → Cont(R,B)) → Cont(R,A)) → Cont(R,A) = fun body k →
  body (fun x _ → k x) k

val product : ∀R.List(Nat) → Cont(R,Nat) = fun numbers →
  callcc (fun leave →
    let rec loop = fun l →
      case l of
      | []   → return 1
      | n::r → if eq n 0 then leave 0
               else bind (loop r) (fun p → print("*"); return (mul n p))
    in
    loop numbers)

eval product [2, 3, 4] show_nat
eval product [2, 0, 4] show_nat
