(* Finding and reading certificates. Both raise [Sys_error] or [Unix.Unix_error]. *)

let is_certificate (name : string) : bool = List.exists (Filename.check_suffix name) [ ".subcert"; ".subcert.json" ]

(* The certificates below a folder, in the order of their paths. Hidden names are left out, and a link
   to a folder is not followed. *)
let rec below (folder : string) : string list =
  let entry name =
    let path = Filename.concat folder name in
    if name.[0] = '.' then []
    else if (Unix.lstat path).st_kind = S_DIR then below path
    else if is_certificate name then [ path ]
    else []
  in
  List.concat_map entry (List.sort String.compare (Array.to_list (Sys.readdir folder)))

(* Opening a pipe could wait for ever, so it is refused like anything else that is not a regular file.
   Of a file past the limit, enough is read to show that it is. *)
let read (path : string) : string =
  let { Unix.st_kind; st_size; _ } = Unix.stat path in
  if st_kind <> S_REG then raise (Sys_error "it is not a regular file");
  let channel = open_in_bin path in
  Fun.protect
    ~finally:(fun () -> close_in_noerr channel)
    (fun () ->
      try really_input_string channel (min st_size (Document.max_json_bytes + 1))
      with End_of_file -> raise (Sys_error "it changed while it was read"))
