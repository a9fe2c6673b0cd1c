(* Text that comes from a user: checking it, and making it safe for a terminal. *)

let is_utf8 (text : string) : bool =
  Uutf.String.fold_utf_8 (fun ok _ -> function `Uchar _ -> ok | `Malformed _ -> false) true text

(* Control characters, and those that reorder or break a line. *)
let steers_terminal (code : int) : bool =
  code < 0x20
  || List.exists
       (fun (first, last) -> first <= code && code <= last)
       [ (0x7F, 0x9F); (0x61C, 0x61C); (0x200E, 0x200F); (0x2028, 0x202E); (0x2066, 0x2069) ]

(* The escapes are JSON's, so a line of JSON keeps its meaning. *)
let visible (text : string) : string =
  let shown = Buffer.create (String.length text) in
  let add () _ = function
    | `Uchar u when steers_terminal (Uchar.to_int u) -> Printf.bprintf shown "\\u%04x" (Uchar.to_int u)
    | `Uchar u -> Buffer.add_utf_8_uchar shown u
    | `Malformed _ -> Buffer.add_utf_8_uchar shown Uutf.u_rep
  in
  Uutf.String.fold_utf_8 add () text;
  Buffer.contents shown

let excerpt (text : string) : string = if String.length text <= 80 then text else String.sub text 0 80 ^ "…"
