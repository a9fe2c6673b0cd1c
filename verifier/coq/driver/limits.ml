(* The extracted code counts no work, and recurses on the depth of its input. These limits turn what
   would be a hang or a crash into a message. *)

exception Passed of string

let stack_kibibytes : int = 1 lsl 20
let heap_gibibytes : int = 8
let ticks_per_second : int = 4

(* Only a new process can have a larger stack, so this starts the command again, once. If the system
   allows no more, the stack stays as it is. *)
let enlarge_stack () : unit =
  let marker = "SUBCERT_RECHECK_STACK" in
  if Sys.getenv_opt marker = None then (
    Unix.putenv marker "set";
    let script = Printf.sprintf "ulimit -s %d 2>/dev/null; exec \"$0\" \"$@\"" stack_kibibytes in
    let arguments = Array.sub Sys.argv 1 (Array.length Sys.argv - 1) in
    try Unix.execv "/bin/sh" (Array.append [| "sh"; "-c"; script; Sys.executable_name |] arguments)
    with Unix.Unix_error _ -> ())

let tick_every (seconds : float) : unit =
  ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = seconds; it_value = seconds })

(* Runs [work] for at most so many seconds of processor time. Raises [Passed]. *)
let within ~(seconds : int) (work : unit -> 'a) : 'a =
  let ticks = ref 0 and is_running = ref true in
  let pass limit = if !is_running then (is_running := false; raise (Passed limit)) in
  let tick _ =
    incr ticks;
    if !ticks / ticks_per_second >= seconds then pass (Printf.sprintf "%d s of processor time (see --time-limit)" seconds);
    if (Gc.quick_stat ()).heap_words * (Sys.word_size / 8) >= heap_gibibytes lsl 30 then
      pass (Printf.sprintf "%d GiB of memory" heap_gibibytes)
  in
  Sys.set_signal Sys.sigvtalrm (Signal_handle tick);
  tick_every (1. /. float_of_int ticks_per_second);
  let outcome = try Ok (work ()) with fault -> Error fault in
  is_running := false;
  (* The heap must shrink, or the next certificate would pay for this one. *)
  let give_up limit = Gc.compact (); raise (Passed limit) in
  match outcome with
  | Ok result -> result
  | Error (Passed limit) -> give_up limit
  | Error Stack_overflow -> give_up "the stack"
  | Error Out_of_memory -> give_up "the memory"
  | Error fault -> raise fault
