(* The conditions of the format that no theorem needs: texts, distinct nodes, numerals, claims and hints.
   They only ever refuse, so that this command and the kernel accept the same files. *)

open Verified
open Document

(* The place of a fault, and its cause. *)
exception Refused of string * string

let require (holds : bool) (place : string Lazy.t) (cause : string) : unit =
  if not holds then raise (Refused (Lazy.force place, cause))

let numbered (name : string) (index : int) : string Lazy.t = lazy (Printf.sprintf "%s %d" name index)

let rec sorted (before : 'a -> 'a -> bool) : 'a list -> bool = function
  | a :: (b :: _ as rest) -> before a b && sorted before rest
  | _ -> true

let labels : node -> n list = function
  | NProject (_, l) | NConstruct (l, _) | NPrint l -> [ l ]
  | NNumeral (zero, successor, _) -> [ zero; successor ]
  | NRecord items | NCase (_, items, _) | NProduct (items, _) | NSum items -> List.map Stdlib.fst items
  | _ -> []

let has_trailing_zero : node -> bool = function
  | NNumeral (_, _, digits) -> List.nth_opt (List.rev digits) 0 = Some N0
  | _ -> false

let is_text (document : t) (index : int) : bool = index < Array.length document.texts

module Nodes = Set.Make (struct
  type t = node

  let compare = Stdlib.compare
end)

let check_nodes (document : t) : unit =
  let admit (index, seen) node =
    let place = numbered "node" index and known l = is_text document (Number.to_int l) in
    require (List.for_all known (labels node)) place "a label is not among the texts";
    require (not (has_trailing_zero node)) place "its last digit is 0";
    let more = Nodes.add node seen in
    require (more != seen) place "it repeats an earlier node";
    (index + 1, more)
  in
  ignore (List.fold_left admit (0, Nodes.empty) document.proved.nodes)

let max_spellings : int = 16

let check_spellings (document : t) : unit =
  let spelling = function NNumeral (zero, successor, _) -> Some (zero, successor) | _ -> None in
  let spellings = List.sort_uniq Stdlib.compare (List.filter_map spelling document.proved.nodes) in
  require
    (List.length spellings <= max_spellings)
    (lazy "nodes")
    (Printf.sprintf "the numerals use more than %d pairs of constructors" max_spellings)

let check_claim (document : t) (table : table) (index : int) (claim : claim) : unit =
  let fits =
    match (claim.kind, statement_at table claim.theorem) with
    | Val name, Some (Typing _) -> is_text document name
    | Eval, Some (Typing _) | Check, Some (Subtyping _) -> true
    | _ -> false
  in
  require fits (numbered "claim" index) "its name is not among the texts, or it names no theorem of its kind"

let check_hints (document : t) (table : table) : unit =
  let { binders; abbreviations } = document.hints and place = lazy "hints" in
  let names_binder { binder; name } =
    is_text document name && List.exists (fun s -> binds s (node_at table binder) <> N0) [ Terms; Types; Ordinals ]
  in
  let is_scoped { title; ordinals; types; body; claims_before = _ } =
    let count names = Number.of_int (List.length names) in
    List.for_all (is_text document) ((title :: ordinals) @ types)
    && has_sort table Types body
    && scoped table (count types) (count ordinals) body
  in
  let positions = List.map (fun a -> a.claims_before) abbreviations @ [ List.length document.claims ] in
  require (sorted ( < ) (List.map (fun b -> Number.to_int b.binder) binders)) place "the binders are not sorted";
  require (List.for_all names_binder binders) place "a name is not a text, or not that of a binder";
  require (sorted ( <= ) positions) place "the abbreviations are not in the order of the claims";
  require (List.for_all is_scoped abbreviations) place "an abbreviation is not a type over its parameters"

(* Raises [Refused]. *)
let check (document : t) (table : table) : unit =
  require (sorted ( < ) (Array.to_list document.texts)) (lazy "texts") "they are not strictly sorted";
  check_nodes document;
  check_spellings document;
  List.iteri (check_claim document table) document.claims;
  check_hints document table
