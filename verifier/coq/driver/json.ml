(* From bytes to a JSON value. Yojson reads more than JSON, such as comments, so that is refused first. *)

let utf8_mark : string = "\xEF\xBB\xBF"

(* Deeper than any certificate. *)
let max_depth : int = 32

let after (prefix : string) (bytes : string) : string option =
  let skipped = String.length prefix in
  if String.starts_with ~prefix bytes then Some (String.sub bytes skipped (String.length bytes - skipped)) else None

let of_utf16 (fold : unit Uutf.String.folder -> unit -> string -> unit) (bytes : string) : string =
  let text = Buffer.create (String.length bytes) in
  let add () _ = function
    | `Uchar u -> Buffer.add_utf_8_uchar text u
    | `Malformed _ -> Codec.damaged "it is not valid UTF-16"
  in
  fold add () bytes;
  Buffer.contents text

let to_utf8 (bytes : string) : string =
  match (after "\xFF\xFE" bytes, after "\xFE\xFF" bytes) with
  | Some rest, _ -> of_utf16 (fun add -> Uutf.String.fold_utf_16le add) rest
  | _, Some rest -> of_utf16 (fun add -> Uutf.String.fold_utf_16be add) rest
  | None, None -> Option.value (after utf8_mark bytes) ~default:bytes

(* Outside strings, a certificate holds only punctuation, whole numbers and three words. *)
let refuse_extensions (text : string) : unit =
  let stop = String.length text in
  let refuse position cause =
    let line = String.fold_left (fun line c -> if c = '\n' then line + 1 else line) 1 (String.sub text 0 position) in
    Codec.damaged (Printf.sprintf "line %d: %s" line cause)
  in
  let word_at i word = i + String.length word <= stop && String.sub text i (String.length word) = word in
  let rec outside depth i =
    if i < stop then
      match text.[i] with
      | '"' -> inside depth (i + 1)
      | ('[' | '{') when depth = max_depth -> refuse i "arrays and objects are nested too deeply"
      | '[' | '{' -> outside (depth + 1) (i + 1)
      | ']' | '}' -> outside (depth - 1) (i + 1)
      | ' ' | '\t' | '\r' | '\n' | ',' | ':' | '0' .. '9' -> outside depth (i + 1)
      | '-' when i + 1 < stop && '1' <= text.[i + 1] && text.[i + 1] <= '9' -> outside depth (i + 1)
      | _ -> (
          match List.find_opt (word_at i) [ "null"; "true"; "false" ] with
          | Some word -> outside depth (i + String.length word)
          | None -> refuse i "unexpected character")
  and inside depth i =
    if i < stop then
      match text.[i] with
      | '"' -> outside depth (i + 1)
      | '\\' -> inside depth (i + 2)
      | '\000' .. '\031' -> refuse i "a string holds a control character"
      | _ -> inside depth (i + 1)
  in
  outside 0 0

(* The object that the bytes hold, or none if they do not start as one. *)
let parse (bytes : string) : Codec.json option =
  let text = to_utf8 bytes in
  if not (String.starts_with ~prefix:"{" (String.trim text)) then None
  else (
    refuse_extensions text;
    try Some (Yojson.Safe.from_string text)
    with Yojson.Json_error cause -> Codec.damaged (Text.excerpt (String.map (function '\n' -> ' ' | c -> c) cause)))
