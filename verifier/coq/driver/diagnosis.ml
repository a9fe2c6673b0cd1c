(* Says where a certificate that the checker refused is at fault, by running its parts one at a time in
   the kernel's order. Each function raises [Conventions.Refused] at the first fault. *)

open Verified

let require : bool -> string Lazy.t -> string -> unit = Conventions.require

let examine_node (table : table) (index : int) (node : node) : unit =
  let place = Conventions.numbered "node" index in
  require (children_are_earlier (Number.of_int index) node) place "a child is missing, or does not come earlier";
  require (children_have_sorts table node) place "a child has the wrong sort or scope, or a sequent is too wide";
  require (closed_where_needed table node) place "a child of a witness, an indexed term or a context is not closed";
  require (particulars_ok table node) place
    (match node with
    | NConstant _ -> "it names no typing theorem"
    | NParameter _ -> "its index or its bound is not one that its sequent gives"
    | NLinear _ -> "its divisor is 0"
    | NAt _ -> "its index is not a linear node"
    | _ when is_witness node -> "it is not a witness for that function or type"
    | _ -> "its labels are not strictly sorted")

let examine_statement (table : table) (k : int) (proof : theorem) : unit =
  let place = Conventions.numbered "theorem" k in
  require (statement_ok table (Number.of_int k) proof.states) place
    "its statement is open or ill sorted, reaches a later constant, or has a witness or an index in its term";
  require (proof.blocks <> []) place "it has no block"

let examine_block (table : table) (k : int) (proof : theorem) (position : int) (block : block) : unit =
  let place = lazy (Printf.sprintf "theorem %d, block %d" k position) and theorem = Number.of_int k in
  let indexed = trie_of no_step block.steps in
  let examine_step index step =
    let place = lazy (Printf.sprintf "%s, step %d" (Lazy.force place) index) and index = Number.of_int index in
    require (mentions_ok table theorem step) place "it mentions a node that is open or ill sorted, or a later constant";
    require (premises_are_earlier index step) place "a premise does not come earlier";
    require (step_ok table theorem proof block indexed index step) place "it is not an instance of its rule"
  in
  require (heading_ok table theorem (Number.of_int position) block) place "its sequent or its parameters are wrong";
  List.iteri examine_step block.steps;
  require (conclusion_ok table proof block) place "it does not end with a step that concludes its sequent"

let examine_calls (table : table) (k : int) ((proof, found) : theorem * closure) : unit =
  require
    (well_founded_calls (call_graph table proof) found)
    (Conventions.numbered "theorem" k) "no ordinal decreases along a cycle of calls"

let examine (certificate : certificate) (table : table) (given : advice) : unit =
  List.iteri (examine_node table) certificate.nodes;
  List.iteri (examine_statement table) certificate.theorems;
  List.iteri (fun k proof -> List.iteri (examine_block table k proof) proof.blocks) certificate.theorems;
  List.iteri (examine_calls table) (List.combine certificate.theorems given.closures)
