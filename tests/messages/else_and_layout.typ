(* Only the last two `else`s hide what they take in. *)
type Bool = [Tru | Fls]
val a : Bool → {} = fun b → (if b then print("a") else print("b")); print("c")
val c : Bool → {} = fun b → if b then print("a") else (print("b"); print("c"))
val block : Bool → {} = fun b →
  if b then print("a") else
    print("b");
    print("c")
val d : Bool → {} = fun b → if b then print("a") else (print("b")); print("c")
val e : Bool → {} = fun b →
  if b then
    print("a")
  else
    print("b");
  print("c")
