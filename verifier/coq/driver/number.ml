(* Between OCaml's integers and Coq's binary numbers. *)

open Verified

(* Numbers share their high bits through this table, which saves most of their memory. *)
let known : positive option array = Array.make (1 lsl 18) None

let rec positive (i : int) : positive =
  let build () = if i = 1 then XH else if i land 1 = 1 then XI (positive (i / 2)) else XO (positive (i / 2)) in
  if i >= Array.length known then build ()
  else
    match known.(i) with
    | Some p -> p
    | None ->
        let p = build () in
        known.(i) <- Some p;
        p

let of_int (i : int) : n = if i <= 0 then N0 else Npos (positive i)

let of_signed (i : int) : z = if i = 0 then Z0 else if i > 0 then Zpos (positive i) else Zneg (positive (-i))

let to_int (number : n) : int =
  let rec value = function XH -> 1 | XO p -> 2 * value p | XI p -> (2 * value p) + 1 in
  match number with N0 -> 0 | Npos p -> value p
