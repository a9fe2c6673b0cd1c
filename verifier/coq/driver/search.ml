(* Finds the advice that the checker asks for. None of it is trusted. *)

open Verified

module Calls = Graph.Imperative.Digraph.Concrete (struct
  include Int

  let hash = Hashtbl.hash
end)

module Components = Graph.Components.Make (Calls)

type calls = (int * matrix) list array

(* The numbers of the strongly connected components, which no call raises. *)
let rank_of (calls : calls) : int -> int =
  let graph = Calls.create () in
  Array.iteri
    (fun caller out ->
      Calls.add_vertex graph caller;
      List.iter (fun (callee, _) -> Calls.add_edge graph caller callee) out)
    calls;
  Stdlib.snd (Components.scc graph)

(* The weakest paths from [source] through the blocks from it on. The search stops at a loop that does
   not decrease, which the checker then refuses. *)
let weakest_paths (calls : calls) (source : int) : paths =
  let kept : (int, matrix list) Hashtbl.t = Hashtbl.create 8 and pending = Queue.create () in
  let kept_to block = Option.value (Hashtbl.find_opt kept block) ~default:[] in
  let offer extend (callee, matrix) =
    if callee >= source then
      let path = extend matrix and others = kept_to callee in
      if not (List.exists (fun other -> weaker other path) others) then (
        Hashtbl.replace kept callee (path :: List.filter (fun other -> not (weaker path other)) others);
        Queue.add (callee, path) pending)
  in
  let rec continue () =
    match Queue.take_opt pending with
    | Some (block, path) when block <> source || decreases path ->
        if List.memq path (kept_to block) then List.iter (offer (compose path)) calls.(block);
        continue ()
    | _ -> ()
  in
  (* The checker knows a source by its having an entry, even if no path leaves it. *)
  Hashtbl.add kept source [];
  List.iter (offer Fun.id) calls.(source);
  continue ();
  Hashtbl.fold (fun block matrices paths -> (Number.of_int block, matrices) :: paths) kept []

let closure (graph : graph) : closure =
  let count = List.length graph in
  let to_block (callee, matrix) = if Number.to_int callee < count then Some (Number.to_int callee, matrix) else None in
  let calls = Array.of_list (List.map (List.filter_map to_block) graph) in
  let rank = rank_of calls in
  let on_cycles = Array.mapi (fun caller -> List.filter (fun (callee, _) -> rank callee = rank caller)) calls in
  let is_source = Array.make count false in
  Array.iteri (fun caller -> List.iter (fun (callee, _) -> if callee <= caller then is_source.(callee) <- true)) on_cycles;
  { ranks = List.init count (fun block -> Number.of_int (rank block));
    paths_from = List.init count (fun block -> if is_source.(block) then weakest_paths on_cycles block else []) }

(* The nodes that reach [abort], found by walking back from it. *)
let tainted (certificate : certificate) (table : table) : bool trie =
  let users = Array.make (List.length certificate.nodes) [] and pending = Queue.create () in
  let uses = function
    | NConstant k -> Option.fold ~none:[] ~some:parts (statement_at table k)
    | node -> children node
  in
  let record user node =
    if node = NAbort then Queue.add user pending;
    List.map Number.to_int (uses node)
    |> List.iter (fun used -> if used < Array.length users then users.(used) <- user :: users.(used))
  in
  let rec spread found =
    match Queue.take_opt pending with
    | None -> found
    | Some i ->
        List.iter (fun user -> Queue.add user pending) users.(i);
        users.(i) <- [];
        spread (store (Number.of_int i) true found)
  in
  List.iteri record certificate.nodes;
  spread empty_trie

let advice (certificate : certificate) (table : table) : advice =
  { closures = List.map (fun proof -> closure (call_graph table proof)) certificate.theorems;
    tainted = tainted certificate table }
