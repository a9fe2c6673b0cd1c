(* The BLAKE3 hash, for the checksum of the binary encoding. Debian packages none for OCaml. *)

let initial : int array =
  [| 0x6A09E667; 0xBB67AE85; 0x3C6EF372; 0xA54FF53A; 0x510E527F; 0x9B05688C; 0x1F83D9AB; 0x5BE0CD19 |]

let permutation : int array = [| 2; 6; 3; 10; 7; 0; 4; 13; 1; 11; 12; 5; 9; 14; 15; 8 |]
let block_bytes : int = 64
let chunk_bytes : int = 1024
let chunk_start : int = 1
let chunk_end : int = 2
let parent : int = 4
let root : int = 8
let word (x : int) : int = x land 0xFFFFFFFF

let mix (state : int array) (a : int) (b : int) (c : int) (d : int) (x : int) (y : int) : unit =
  let turn sum addend extra target bits =
    state.(sum) <- word (state.(sum) + state.(addend) + extra);
    let mixed = state.(target) lxor state.(sum) in
    state.(target) <- word ((mixed lsr bits) lor (mixed lsl (32 - bits)))
  in
  turn a b x d 16;
  turn c d 0 b 12;
  turn a b y d 8;
  turn c d 0 b 7

let compress (chain : int array) (block : int array) ~(counter : int) ~(length : int) ~(flags : int) : int array =
  let state = Array.concat [ chain; Array.sub initial 0 4; [| word counter; counter lsr 32; length; flags |] ] in
  let rec rounds left m =
    for i = 0 to 3 do
      mix state i (4 + i) (8 + i) (12 + i) m.(2 * i) m.((2 * i) + 1)
    done;
    for i = 0 to 3 do
      let diagonal row = (4 * row) + ((i + row) land 3) in
      mix state i (diagonal 1) (diagonal 2) (diagonal 3) m.(8 + (2 * i)) m.(9 + (2 * i))
    done;
    if left > 1 then rounds (left - 1) (Array.map (fun i -> m.(i)) permutation)
  in
  rounds 7 block;
  Array.init 8 (fun i -> state.(i) lxor state.(i + 8))

let chunk (input : string) ~(start : int) ~(length : int) ~(last_flags : int) : int array =
  let rec from offset chain =
    let size = min block_bytes (length - offset) in
    let padded = Bytes.make block_bytes '\000' in
    Bytes.blit_string input (start + offset) padded 0 size;
    let block = Array.init 16 (fun i -> word (Int32.to_int (Bytes.get_int32_le padded (4 * i)))) in
    let is_last = offset + size = length in
    let flags = (if offset = 0 then chunk_start else 0) lor if is_last then chunk_end lor last_flags else 0 in
    let chain = compress chain block ~counter:(start / chunk_bytes) ~length:size ~flags in
    if is_last then chain else from (offset + size) chain
  in
  from 0 initial

(* The left subtree takes the greatest power of two of chunks that leaves something to the right. *)
let rec subtree (input : string) ~(start : int) ~(length : int) ~(flags : int) : int array =
  if length <= chunk_bytes then chunk input ~start ~length ~last_flags:flags
  else
    let rec split size = if 2 * size < length then split (2 * size) else size in
    let size = split chunk_bytes in
    let left = subtree input ~start ~length:size ~flags:0 in
    let right = subtree input ~start:(start + size) ~length:(length - size) ~flags:0 in
    compress initial (Array.append left right) ~counter:0 ~length:block_bytes ~flags:(parent lor flags)

(* The 32-byte digest of the first [length] bytes. *)
let digest (input : string) ~(length : int) : string =
  let words = subtree input ~start:0 ~length ~flags:root in
  String.init 32 (fun i -> Char.chr ((words.(i / 4) lsr (8 * (i mod 4))) land 0xFF))
