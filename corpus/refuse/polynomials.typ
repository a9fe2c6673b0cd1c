(* Wrong: the products are not summed, so each entry is a list. *)
include "../everyday/polynomials.typ"

(* refused *)
val multiply : Matrix → Matrix → Matrix = fun a b →
  map (fun row → map (fun column → zip_with mul row column) (transpose b)) a
