(* A certificate in full, and its two encodings. Only the part [proved] goes to the verified checker. *)

open Verified
open! Codec

type version = Format_1 | Format_2
type kind = Val of int | Check | Eval
type claim = { kind : kind; theorem : n }
type binder_name = { binder : n; name : int }
type abbreviation = { title : int; ordinals : int list; types : int list; body : n; claims_before : int }
type hints = { binders : binder_name list; abbreviations : abbreviation list }
type t = { texts : string array; proved : certificate; claims : claim list; hints : hints }

let id : n Codec.t = map Number.of_int u32
let ids : n list Codec.t = list id
let signed : z Codec.t = map Number.of_signed i32
let fields : (n * n) list Codec.t = list (pair id id)
let single (name : string) (build : n -> 'a) : 'a Codec.t = record (let+ i = part name id in build i)

let double (first : string) (second : string) (build : n -> n -> 'a) : 'a Codec.t =
  record (let+ a = part first id and+ b = part second id in build a b)

let triple (first : string) (second : string) (third : string) (build : n -> n -> n -> 'a) : 'a Codec.t =
  record (let+ a = part first id and+ b = part second id and+ c = part third id in build a b c)

let two (build : n -> n -> 'a) : 'a Codec.t = map (fun (a, b) -> build a b) (pair id id)

(* A choice to which format 2 adds variants. In format 1 they do not exist. *)
let choice_in (first : (string * 'a Codec.t) list) (added : (string * 'a Codec.t) list) : version -> 'a Codec.t = function
  | Format_1 -> choice first
  | Format_2 -> choice (first @ added)

let quantifier (build : binder -> n -> node) : node Codec.t =
  map (fun (b, body) -> build b body) (pair (choice [ ("type", bare OverTypes); ("ordinal", bare OverOrdinals) ]) id)

let statement : statement Codec.t =
  choice
    [ ("typing", double "term" "ty" (fun t a -> Typing (t, a)));
      ("subtyping", double "left" "right" (fun a b -> Subtyping (a, b))) ]

let sequent : node Codec.t =
  record
    (let+ bounds = part "bounds" (list (option id))
     and+ positives = part "positives" ids
     and+ carried = part "carried" ids
     and+ asserts = part "statement" statement in
     NSequent { bounds; positives; carried; asserts })

let nodes_of_format_1 : (string * node Codec.t) list =
  [ ("var", map (fun i -> NVar i) id);
    ("lambda", map (fun b -> NLambda b) id);
    ("apply", two (fun t u -> NApply (t, u)));
    ("record", map (fun items -> NRecord items) fields);
    ("project", two (fun t l -> NProject (t, l)));
    ("construct", two (fun l t -> NConstruct (l, t)));
    ( "case",
      record
        (let+ t = part "scrutinee" id and+ branches = part "branches" fields and+ d = part "default" (option id) in
         NCase (t, branches, d)) );
    ("fix", map (fun b -> NFix b) id);
    ("constant", map (fun k -> NConstant k) id);
    ("print", map (fun text -> NPrint text) id);
    ("abort", bare NAbort);
    ("term_witness", triple "function" "domain" "codomain" (fun f a b -> NTermWitness (f, a, b)));
    ("type_var", map (fun i -> NTypeVar i) id);
    ("arrow", two (fun a b -> NArrow (a, b)));
    ("product", record (let+ items = part "fields" fields and+ e = part "extensible" bool in NProduct (items, e)));
    ("sum", map (fun items -> NSum items) fields);
    ("forall", quantifier (fun b body -> NForall (b, body)));
    ("exists", quantifier (fun b body -> NExists (b, body)));
    ( "recursive",
      record
        (let+ kind = part "fixpoint" (choice [ ("mu", bare Mu); ("nu", bare Nu) ])
         and+ size = part "size" id
         and+ body = part "body" id in
         NRecursive (kind, size, body)) );
    ("and", two (fun a k -> NAnd (a, k)));
    ("or", two (fun a k -> NOr (a, k)));
    ("type_witness", double "subject" "of" (fun t a -> NTypeWitness (t, a)));
    ("ordinal_var", map (fun i -> NOrdinalVar i) id);
    ("infinity", bare NInfinity);
    ("successor", map (fun k -> NSuccessor k) id);
    ("ordinal_witness", double "subject" "of" (fun t a -> NOrdinalWitness (t, a)));
    ( "parameter",
      record
        (let+ owner = part "sequent" id and+ index = part "index" id and+ bound = part "bound" (option id) in
         NParameter (owner, index, bound)) );
    ("context", map (fun members -> NContext members) ids);
    ("sequent", sequent) ]

let nodes_of_format_2 : (string * node Codec.t) list =
  [ ( "linear",
      record
        (let+ constant = part "constant" signed
         and+ terms = part "terms" (list (pair signed id))
         and+ divisor = part "divisor" id in
         NLinear (constant, terms, divisor)) );
    ("family", map (fun body -> NFamily body) id);
    ("at", two (fun a k -> NAt (a, k)));
    ("conditional", map (fun (k, a, b) -> NConditional (k, a, b)) (tuple3 id id id));
    ("indexed", two (fun t k -> NIndexed (t, k)));
    ( "numeral",
      record
        (let+ zero = part "zero" id and+ successor = part "successor" id and+ digits = part "digits" ids in
         NNumeral (zero, successor, digits)) ) ]

let node : version -> node Codec.t = choice_in nodes_of_format_1 nodes_of_format_2

let entry : entry Codec.t =
  record
    (let+ row = part "row" (map Number.of_int u8)
     and+ column = part "column" (map Number.of_int u8)
     and+ is_strict = part "relation" (choice [ ("less", bare true); ("at_most", bare false) ]) in
     { row; column; is_strict })

let rules_of_format_1 : (string * rule Codec.t) list =
  [ ("arrow_intro", single "witness" (fun w -> ArrowIntro w));
    ("arrow_elim", bare ArrowElim);
    ("product_intro", bare ProductIntro);
    ("product_elim", bare ProductElim);
    ("sum_intro", bare SumIntro);
    ("sum_elim", bare SumElim);
    ("witness", bare Witness);
    ("fix", bare Unroll);
    ("subsume", bare Subsume);
    ("definition", bare Defined);
    ("print", bare Printing);
    ("abort", bare Aborting);
    ("reflexivity", bare Reflexive);
    ("transitivity", bare Transitive);
    ("monotonicity", bare Monotone);
    ("arrow", bare ArrowSub);
    ("product", bare ProductSub);
    ("sum", bare SumSub);
    ("forall_left", single "instance" (fun u -> ForallLeft u));
    ("forall_right", single "witness" (fun w -> ForallRight w));
    ("exists_left", single "witness" (fun w -> ExistsLeft w));
    ("exists_right", single "instance" (fun u -> ExistsRight u));
    ("mu_left", single "stage" (fun s -> MuLeft s));
    ("mu_right", single "stage" (fun s -> MuRight s));
    ("nu_left", single "stage" (fun s -> NuLeft s));
    ("nu_right", single "stage" (fun s -> NuRight s));
    ("and_left", bare AndLeft);
    ("and_right", bare AndRight);
    ("or_left", bare OrLeft);
    ("or_right", bare OrRight);
    ( "call",
      record
        (let+ callee = part "block" id and+ arguments = part "arguments" ids and+ entries = part "matrix" (list entry) in
         Call (callee, arguments, entries)) ) ]

let fact : fact Codec.t =
  let kind =
    choice [ ("positive", bare IsPositive); ("zero", bare IsZero); ("at_least", bare AtLeast); ("at_most", bare AtMost) ]
  in
  map (fun (weight, says, about) -> { weight; says; about }) (tuple3 id kind id)

let rules_of_format_2 : (string * rule Codec.t) list =
  [ ("arithmetic", map (fun facts -> Arithmetic facts) (list fact));
    ("reduce_left", bare ReduceLeft);
    ("reduce_right", bare ReduceRight);
    ("at", bare AtSub);
    ("constructors", bare Constructors);
    ("numeral", bare Numeral) ]

let rule : version -> rule Codec.t = choice_in rules_of_format_1 rules_of_format_2

let judgment : judgment Codec.t =
  choice
    [ ("typing", double "term" "ty" (fun t a -> HasType (t, a)));
      ("subtyping", triple "term" "left" "right" (fun t a b -> Included (t, a, b))) ]

let step (version : version) : step Codec.t =
  record
    (let+ context = part "context" id
     and+ concludes = part "judgment" judgment
     and+ by_rule = part "rule" (rule version)
     and+ premises = part "premises" ids in
     { context; concludes; by_rule; premises })

let block (version : version) : block Codec.t =
  record
    (let+ heading = part "sequent" (option id)
     and+ parameters = part "parameters" ids
     and+ steps = part "steps" (list (step version)) in
     { heading; parameters; steps })

let theorem (version : version) : theorem Codec.t =
  record
    (let+ states = part "statement" statement and+ blocks = part "blocks" (list (block version)) in
     { states; blocks })

let claim : claim Codec.t =
  let kind = choice [ ("val", map (fun name -> Val name) u32); ("check", bare Check); ("eval", bare Eval) ] in
  record (let+ kind = part "kind" kind and+ _ = part "optional" bool and+ theorem = part "theorem" id in { kind; theorem })

let hints : hints Codec.t =
  let binder_name = record (let+ binder = part "node" id and+ name = part "name" u32 in { binder; name }) in
  let abbreviation =
    record
      (let+ title = part "name" u32
       and+ ordinals = part "ordinals" (list u32)
       and+ types = part "types" (list u32)
       and+ body = part "body" id
       and+ claims_before = part "claims_before" u32 in
       { title; ordinals; types; body; claims_before })
  in
  record
    (let+ binders = part "binders" (list binder_name) and+ abbreviations = part "abbreviations" (list abbreviation) in
     { binders; abbreviations })

let magic : string = "\x89subcert"
let checksum_bytes : int = 32
let max_binary_bytes : int = 128 lsl 20
let max_json_bytes : int = 256 lsl 20

(* The file cites other certificates, which this command does not look for. *)
exception Linked

let version_of : int -> version = function
  | 1 -> Format_1
  | 2 -> Format_2
  | 1001 -> raise Linked
  | other -> damaged (Printf.sprintf "it is in format version %d, and only versions 1 and 2 are read" other)

let check_size (bytes : string) (limit : int) : unit =
  if String.length bytes > limit then damaged (Printf.sprintf "it is past the limit of %d bytes" limit)

let of_binary (bytes : string) : t =
  check_size bytes max_binary_bytes;
  let stop = String.length bytes - checksum_bytes in
  if stop < String.length magic + 4 then damaged "the file is cut short";
  let payload = { bytes; position = String.length magic; stop } in
  let version = version_of (little_endian payload 4) in
  if Blake3.digest bytes ~length:stop <> String.sub bytes stop checksum_bytes then
    damaged "its checksum does not match its contents";
  match whole (binary_list section) payload with
  | texts :: nodes :: claims :: hints_section :: theorems ->
      let read name codec = at_member name (whole codec.binary) in
      let theorem = theorem version in
      let read_theorems = List.mapi (fun index -> at_index index (whole theorem.binary)) in
      { texts = Array.of_list (read "texts" (list string) texts);
        proved =
          { nodes = read "nodes" (list (node version)) nodes; theorems = at_member "theorems" read_theorems theorems };
        claims = read "claims" (list claim) claims;
        hints = read "hints" hints hints_section }
  | _ -> damaged "a section is missing"

let json_document (version : version) : t Codec.t =
  record
    (let+ () = part "format" (map (fun name -> if name <> "subcert" then expected "\"subcert\"") string)
     and+ _ = part "version" u32
     and+ texts = part "texts" (list string)
     and+ nodes = part "nodes" (list (node version))
     and+ theorems = part "theorems" (list (theorem version))
     and+ claims = part "claims" (list claim)
     and+ hints = part "hints" hints in
     { texts = Array.of_list texts; proved = { nodes; theorems }; claims; hints })

(* The version is read first, since it says how to read the rest. *)
let of_json (json : json) : t =
  let members = match json with `Assoc members -> members | _ -> expected "an object" in
  (json_document ((part "version" (map version_of u32)).by_name members)).json json

(* Raises [Codec.Damaged] or [Linked]. *)
let decode (bytes : string) : t =
  check_size bytes max_json_bytes;
  if String.starts_with ~prefix:magic bytes then of_binary bytes
  else match Json.parse bytes with Some json -> of_json json | None -> damaged "not a subcert certificate"
