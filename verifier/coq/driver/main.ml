(* The command subcert-recheck. A certificate is accepted only if [Verified.check] says so. *)

type options = { allow_abort : bool; quiet : bool; run : bool; seconds : int; paths : string list }

(* The exit statuses of [subcert verify]. With several files, the greatest counts. *)
let accepted : int = 0
let refused : int = 1
let unusable : int = 2
let internal_error : int = 3

(* A closed pipe does not change the verdict. *)
let write (channel : out_channel) (line : string) : unit =
  try
    output_string channel (Text.visible line ^ "\n");
    flush channel
  with Sys_error _ -> ()

let complain (status : int) (message : string) : int =
  write stderr ("error: " ^ message);
  status

let refuse_assumptions (document : Document.t) (aborts : Document.claim -> bool) : unit =
  let examine index (claim : Document.claim) =
    let name = match claim.kind with Val name -> " (" ^ Text.excerpt document.texts.(name) ^ ")" | Check | Eval -> "" in
    Conventions.require (not (aborts claim))
      (lazy (Printf.sprintf "claim %d%s" index name))
      "it uses `abort`; pass `--allow abort` to accept that"
  in
  List.iteri examine document.claims

let recheck (options : options) (path : string) : unit =
  let document = Document.decode (Files.read path) in
  let certificate = document.proved in
  let table = Verified.table_of certificate in
  Conventions.check document table;
  let advice = Search.advice certificate table in
  if not (Verified.check certificate advice) then (
    Diagnosis.examine certificate table advice;
    failwith "the checker refuses the advice that it was given");
  let aborts (claim : Document.claim) = Verified.may_abort table advice claim.theorem in
  if not options.allow_abort then refuse_assumptions document aborts;
  if options.run then Evaluation.run_claims document (write stdout);
  if not options.quiet then
    let count = List.length document.claims and aborting = List.length (List.filter aborts document.claims) in
    write stdout
      (Printf.sprintf "rechecked %s: %d claim%s%s" path count
         (if count = 1 then "" else "s")
         (if aborting = 0 then "" else Printf.sprintf "; %d may abort" aborting))

(* The status of [work], with a message about [path] if it fails. *)
let reporting (path : string) (work : unit -> int) : int =
  let fail status message = complain status (path ^ ": " ^ message) in
  try work () with
  | Codec.Damaged ([], cause) -> fail refused ("damaged: " ^ cause)
  | Codec.Damaged (way, cause) -> fail refused (Printf.sprintf "damaged: at %s: %s" (String.concat "" way) cause)
  | Document.Linked -> fail refused "it is linked, and cites others: `subcert link` makes a self-contained certificate of it"
  | Conventions.Refused (place, cause) -> fail refused (Printf.sprintf "refused: %s: %s" place cause)
  | Evaluation.Stopped_on_abort claim -> fail refused (Printf.sprintf "accepted, but claim %d stops on `abort`" claim)
  | Limits.Passed limit -> fail refused ("gave up at the limit of " ^ limit)
  | Sys_error cause -> fail unusable ("cannot read: " ^ cause)
  | Unix.Unix_error (code, _, _) -> fail unusable ("cannot read: " ^ Unix.error_message code)
  | fault -> fail internal_error ("internal error: " ^ Printexc.to_string fault)

let worst (status_of : 'a -> int) : 'a list -> int = List.fold_left (fun status item -> max status (status_of item)) accepted

let recheck_file (options : options) (path : string) : int =
  reporting path (fun () ->
      Limits.within ~seconds:options.seconds (fun () -> recheck options path);
      accepted)

let recheck_path (options : options) (path : string) : int =
  reporting path (fun () ->
      if (Unix.stat path).st_kind <> S_DIR then recheck_file options path
      else
        match Files.below path with
        | [] -> complain unusable (path ^ ": the folder holds no certificate")
        | files -> worst (recheck_file options) files)

(* Raises [Arg.Bad] or [Arg.Help]. *)
let parse_arguments () : options =
  let allow_abort = ref false and quiet = ref false and run = ref false and seconds = ref 60 and paths = ref [] in
  let add path = paths := path :: !paths in
  let set_seconds n = if n > 0 then seconds := n else raise (Arg.Bad "the time limit must be at least 1") in
  let flags =
    Arg.align
      [ ("--allow", Arg.Symbol ([ "abort" ], fun _ -> allow_abort := true), " Accept claims that use abort");
        ("--run", Arg.Set run, " Run each val and eval with the interpreter of the theorem");
        ("--time-limit", Arg.Int set_seconds, "SECONDS Processor time for each certificate (60)");
        ("--quiet", Arg.Set quiet, " Do not list the certificates that are accepted");
        ("-q", Arg.Set quiet, " The same as --quiet");
        ("--", Arg.Rest add, " Take what follows as paths") ]
  in
  let usage =
    "Usage: subcert-recheck [OPTIONS] PATH...\nChecks certificates, or folders of them, with the checker proved in Coq."
  in
  Arg.parse_argv (Array.mapi (fun i word -> if i = 0 then "subcert-recheck" else word) Sys.argv) flags add usage;
  if !paths = [] then raise (Arg.Bad (Arg.usage_string flags ("subcert-recheck: no path is given.\n" ^ usage)));
  { allow_abort = !allow_abort; quiet = !quiet; run = !run; seconds = !seconds; paths = List.rev !paths }

let main () : int =
  let write_lines channel text = List.iter (write channel) (String.split_on_char '\n' (String.trim text)) in
  Sys.set_signal Sys.sigpipe Signal_ignore;
  match parse_arguments () with
  | exception Arg.Help text -> write_lines stdout text; accepted
  | exception Arg.Bad text -> write_lines stderr text; unusable
  | options ->
      Limits.enlarge_stack ();
      (* Each minor collection scans the whole stack, so they had better be few. *)
      Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 200 };
      worst (recheck_path options) options.paths

(* Every line has been flushed, and [exit] would try again on a closed pipe. *)
let () : unit = Unix._exit (main ())
