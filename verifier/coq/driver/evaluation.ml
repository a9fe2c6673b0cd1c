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

(* Runs each [val] and [eval] of an accepted certificate, and passes a line of JSON to [emit] for each
   that has something to show. As in [subcert run], a constant that has run stands for its value. *)
let run_claims (document : Document.t) (emit : string -> unit) : unit =
  let term k = lazy (term_of document.proved (Number.of_int k)) in
  let terms = Array.init (List.length document.proved.theorems) term in
  let definitions = Array.copy terms in
  let definition k = Lazy.force definitions.(Number.to_int k) in
  let result (claim : Document.claim) =
    let k = Number.to_int claim.theorem in
    match run definition endless (Lazy.force terms.(k)) [] with
    | Value (value, printed) ->
        definitions.(k) <- lazy (Quote value);
        let text = String.concat "" (List.rev_map (fun text -> document.texts.(Number.to_int text)) printed) in
        (if text = "" then [] else [ ("printed", `String text) ])
        @ if claim.kind = Eval then [ ("value", `String (show document.texts value)) ] else []
    | Aborted -> [ ("aborted", `Bool true) ]
    | Stuck | OutOfFuel -> failwith "an accepted term did not run to its end"
  in
  let run_claim index (claim : Document.claim) =
    let members = if claim.kind = Check then [] else result claim in
    if members <> [] then emit (Yojson.Safe.to_string (`Assoc (("claim", `Int index) :: members)))
  in
  List.iteri run_claim document.claims
