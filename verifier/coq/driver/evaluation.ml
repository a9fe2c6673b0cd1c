(* Runs the claims with the interpreter that the theorem is about. *)

open Verified

let rec endless : nat = S endless
let max_shown_bytes : int = 8000

(* A value as [subcert run] writes it, but with its fields in the order of their labels. *)
let show (texts : string array) (value : value) : string =
  let shown = Buffer.create 64 and name label = texts.(Number.to_int label) in
  let add piece = if Buffer.length shown >= max_shown_bytes then raise Exit else Buffer.add_string shown piece in
  let rec elements before = function
    | VCon (l, VRec []) when name l = "Nil" -> Some (List.rev before)
    | VCon (l, VRec [ (hd, head); (tl, tail) ]) when (name l, name hd, name tl) = ("Cons", "hd", "tl") ->
        elements (head :: before) tail
    | _ -> None
  in
  let components items =
    let at index = List.find_map (fun (l, v) -> if name l = string_of_int (index + 1) then Some v else None) items in
    let found = List.filter_map at (List.init (List.length items) Fun.id) in
    if List.length items > 1 && List.compare_lengths found items = 0 then Some found else None
  in
  let series (opening, separator, closing) write items =
    add opening;
    List.iteri (fun index item -> if index > 0 then add separator; write item) items;
    add closing
  in
  let rec write ~is_payload value =
    match (elements [] value, value) with
    | Some items, _ -> series ("[", ", ", "]") (write ~is_payload:false) items
    | _, VCon (l, VRec []) -> add (name l)
    | _, VCon _ when is_payload -> series ("(", "", ")") (write ~is_payload:false) [ value ]
    | _, VCon (l, payload) -> add (name l ^ " "); write ~is_payload:true payload
    | _, VRec items -> (
        match components items with
        | Some found -> series ("(", ", ", ")") (write ~is_payload:false) found
        | None -> series ("{", "; ", "}") (fun (l, v) -> add (name l ^ " = "); write ~is_payload:false v) items)
    | _, VLam _ -> add "<fun>"
    | _, VFix _ -> add "<fix>"
    | _, VAbort -> add "abort"
  in
  (try write ~is_payload:false value with Exit -> Buffer.add_string shown "…");
  Buffer.contents shown

let rec holds_abort : value -> bool = function
  | VAbort -> true
  | VCon (_, payload) -> holds_abort payload
  | VRec items -> List.exists (fun (_, item) -> holds_abort item) items
  | VLam _ | VFix _ -> false

(* The order that a source most likely has: that of the labels, but a tuple's 2 comes before its 10. *)
let likely_order (texts : string array) : field_order =
  let is_number = String.for_all (fun c -> '0' <= c && c <= '9') in
  let keys = Array.mapi (fun label text -> ((if is_number text then String.length text else max_int), label)) texts in
  let key label = keys.(Number.to_int label) in
  let rec position least = function label :: others when key label <> least -> S (position least others) | _ -> O in
  fun _ labels -> position (List.fold_left (fun least label -> min least (key label)) (max_int, max_int) labels) labels

(* The interpreter builds every successor of a numeral. *)
let max_numeral : int = 1_000_000

let limit_numerals : node -> unit = function
  | NNumeral (_, _, digits) when N.ltb (Number.of_int max_numeral) (number_of digits) ->
      raise (Limits.Passed (Printf.sprintf "%d for a numeral that is run" max_numeral))
  | _ -> ()

(* The position of the claim that ended the run. *)
exception Stopped_on_abort of int

(* Runs each [val] and [eval] of an accepted certificate, and passes a line of JSON to [emit] for each
   that has something to show. As in [subcert run], a constant that has run stands for its value, and
   the run ends when [abort] is needed or is in the value of an [eval]. Raises [Stopped_on_abort]. *)
let run_claims (document : Document.t) (emit : string -> unit) : unit =
  List.iter limit_numerals document.proved.nodes;
  let term k = lazy (term_of document.proved (Number.of_int k)) in
  let terms = Array.init (List.length document.proved.theorems) term in
  let definitions = Array.copy terms and order = likely_order document.texts in
  let definition k = Lazy.force definitions.(Number.to_int k) in
  let run_claim index (claim : Document.claim) =
    let k = Number.to_int claim.theorem in
    let past, shown, is_stopped =
      match run definition order endless (Lazy.force terms.(k)) at_start with
      | Value (value, past) ->
          definitions.(k) <- lazy (Quote value);
          if claim.kind = Eval then (past, Some (show document.texts value), holds_abort value) else (past, None, false)
      | Aborted past -> (past, None, true)
      | Stuck | OutOfFuel -> failwith "an accepted term did not run to its end"
    in
    let text = String.concat "" (List.rev_map (fun text -> document.texts.(Number.to_int text)) past.printed) in
    let members =
      (if text = "" then [] else [ ("printed", `String text) ])
      @ Option.fold shown ~none:[] ~some:(fun shown -> [ ("value", `String shown) ])
      @ if is_stopped then [ ("aborted", `Bool true) ] else []
    in
    if members <> [] then emit (Yojson.Safe.to_string (`Assoc (("claim", `Int index) :: members)));
    if is_stopped then raise (Stopped_on_abort index)
  in
  List.iteri (fun index (claim : Document.claim) -> if claim.kind <> Check then run_claim index claim) document.claims
