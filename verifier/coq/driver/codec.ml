(* Readers for the kinds of value in docs/format.md. Each reads both encodings, so that the shape of a
   certificate is written down once. *)

(* The way to a fault, from the outside in, and its cause. *)
exception Damaged of string list * string

let damaged (cause : string) : 'a = raise (Damaged ([], cause))

let within (place : unit -> string) (read : 'a -> 'b) (input : 'a) : 'b =
  try read input with Damaged (path, cause) -> raise (Damaged (place () :: path, cause))

let at_member (name : string) : ('a -> 'b) -> 'a -> 'b = within (fun () -> "." ^ name)
let at_index (index : int) : ('a -> 'b) -> 'a -> 'b = within (fun () -> Printf.sprintf "[%d]" index)

type cursor = { bytes : string; mutable position : int; stop : int }
type json = Yojson.Safe.t

(* [if_absent] is the value of a JSON member that is left out, if it may be. *)
type 'a t = { binary : cursor -> 'a; json : json -> 'a; if_absent : 'a option }

let make (binary : cursor -> 'a) (json : json -> 'a) : 'a t = { binary; json; if_absent = None }
let expected (what : string) : 'a = damaged ("expected " ^ what)
let map (f : 'a -> 'b) (t : 'a t) : 'b t = make (fun c -> f (t.binary c)) (fun j -> f (t.json j))

let byte (c : cursor) : int =
  if c.position >= c.stop then damaged "the data is cut short";
  c.position <- c.position + 1;
  Char.code c.bytes.[c.position - 1]

let rec little_endian (c : cursor) (count : int) : int =
  if count = 0 then 0
  else
    let low = byte c in
    let high = little_endian c (count - 1) in
    if high >= 1 lsl 48 then damaged "a number is out of range";
    low lor (high lsl 8)

let varint ~(is_length : bool) (c : cursor) : int =
  match byte c with
  | 0xFB -> little_endian c 2
  | 0xFC -> little_endian c 4
  | 0xFD when is_length -> little_endian c 8
  | small when small < 0xFB -> small
  | _ -> damaged "a number is out of range"

(* Every item takes a byte at least. *)
let length (c : cursor) : int =
  let count = varint ~is_length:true c in
  if count > c.stop - c.position then damaged "a length runs past the end";
  count

let section (c : cursor) : cursor =
  let count = length c in
  c.position <- c.position + count;
  { c with position = c.position - count; stop = c.position }

let whole (read : cursor -> 'a) (c : cursor) : 'a =
  let value = read c in
  if c.position <> c.stop then damaged "bytes are left over";
  value

let number_below (limit : int) : json -> int = function
  | `Int i when 0 <= i && i < limit -> i
  | _ -> expected (Printf.sprintf "a whole number below %d" limit)

let u8 : int t = make byte (number_below 256)
let u32 : int t = make (varint ~is_length:false) (number_below (1 lsl 32))

(* In binary, 0, -1, 1, -2, … are written as 0, 1, 2, 3, … *)
let i32 : int t =
  let of_zigzag code = if code land 1 = 0 then code / 2 else -(code / 2) - 1 in
  make
    (fun c -> of_zigzag (u32.binary c))
    (function `Int i when -(1 lsl 31) <= i && i < 1 lsl 31 -> i | _ -> expected "a signed number of 32 bits")

let bool : bool t =
  make
    (fun c -> match byte c with 0 -> false | 1 -> true | _ -> expected "the byte 0 or 1")
    (function `Bool b -> b | _ -> expected "true or false")

let string : string t =
  let binary c = match section c with { bytes; position; stop } -> String.sub bytes position (stop - position) in
  make binary (function `String s -> s | _ -> expected "a string")
  |> map (fun s -> if Text.is_utf8 s then s else damaged "a text is not UTF-8")

let binary_list (item : cursor -> 'a) (c : cursor) : 'a list =
  let count = length c in
  let rec from index read = if index = count then List.rev read else from (index + 1) (at_index index item c :: read) in
  from 0 []

let list (item : 'a t) : 'a list t =
  make (binary_list item.binary) (function
    | `List items -> List.mapi (fun index -> at_index index item.json) items
    | _ -> expected "an array")

let option (item : 'a t) : 'a option t =
  { binary = (fun c -> if bool.binary c then Some (item.binary c) else None);
    json = (function `Null -> None | j -> Some (item.json j));
    if_absent = Some None }

let pair (first : 'a t) (second : 'b t) : ('a * 'b) t =
  make
    (fun c ->
      let a = first.binary c in
      (a, second.binary c))
    (function
      | `List [ a; b ] -> (at_index 0 first.json a, at_index 1 second.json b)
      | _ -> expected "an array of two items")

let tuple3 (first : 'a t) (second : 'b t) (third : 'c t) : ('a * 'b * 'c) t =
  make
    (fun c ->
      let a, b = (pair first second).binary c in
      (a, b, third.binary c))
    (function
      | `List [ a; b; c ] -> (at_index 0 first.json a, at_index 1 second.json b, at_index 2 third.json c)
      | _ -> expected "an array of three items")

(* The named parts of a record, joined with [let+] and [and+]. *)
type 'a parts = { names : string list; in_order : cursor -> 'a; by_name : (string * json) list -> 'a }

let part (name : string) (t : 'a t) : 'a parts =
  let by_name members =
    match (List.assoc_opt name members, t.if_absent) with
    | Some j, _ -> at_member name t.json j
    | None, Some value -> value
    | None, None -> damaged ("the member " ^ name ^ " is missing")
  in
  { names = [ name ]; in_order = at_member name t.binary; by_name }

let ( let+ ) (parts : 'a parts) (f : 'a -> 'b) : 'b parts =
  { parts with in_order = (fun c -> f (parts.in_order c)); by_name = (fun m -> f (parts.by_name m)) }

let ( and+ ) (first : 'a parts) (second : 'b parts) : ('a * 'b) parts =
  let both read_first read_second input =
    let a = read_first input in
    (a, read_second input)
  in
  { names = first.names @ second.names;
    in_order = both first.in_order second.in_order;
    by_name = both first.by_name second.by_name }

let record (parts : 'a parts) : 'a t =
  let admit seen (name, _) =
    if List.mem name seen then damaged ("the member " ^ name ^ " is repeated");
    if not (List.mem name parts.names) then damaged ("the member " ^ Text.excerpt name ^ " is unknown");
    name :: seen
  in
  make parts.in_order (function
    | `Assoc members ->
        ignore (List.fold_left admit [] members);
        parts.by_name members
    | `List items when List.compare_lengths items parts.names = 0 -> parts.by_name (List.combine parts.names items)
    | _ -> expected "an object")

(* The contents of a variant that has none. *)
let bare (value : 'a) : 'a t =
  { binary = (fun _ -> value); json = (function `Null -> value | _ -> expected "null"); if_absent = Some value }

(* The variants are listed in the order of their tags. *)
let choice (variants : (string * 'a t) list) : 'a t =
  let by_tag = Array.of_list variants in
  let binary c =
    let tag = u32.binary c in
    if tag >= Array.length by_tag then damaged (Printf.sprintf "no variant has the tag %d" tag);
    (snd by_tag.(tag)).binary c
  in
  let named name =
    match List.assoc_opt name variants with
    | Some t -> t
    | None -> damaged ("no variant is named " ^ Text.excerpt name)
  in
  make binary (function
    | `String name -> ( match (named name).if_absent with Some value -> value | None -> expected ("contents for " ^ name))
    | `Assoc [ (name, contents) ] -> at_member name (named name).json contents
    | _ -> expected "a name, or an object with one member")
