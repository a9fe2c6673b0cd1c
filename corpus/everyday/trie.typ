(* Tries over binary words, counting how often each was added. *)
include "basics.typ"

type Bit = [O | I]
type Trie = μT.[Empty | Branch of {count : Nat; zero : T; one : T}]

val rec insert : List(Bit) → Trie → Trie = fun word t →
  let b = (case t of Empty → {count = Z; zero = Empty; one = Empty} | Branch b → b) in
  case word of
  | []        → Branch {count = S b.count; zero = b.zero; one = b.one}
  | bit::rest → (case bit of
                 | O → Branch {count = b.count; zero = insert rest b.zero; one = b.one}
                 | I → Branch {count = b.count; zero = b.zero; one = insert rest b.one})

val rec count : List(Bit) → Trie → Nat = fun word t →
  case t of
  | Empty    → Z
  | Branch b → (case word of
                | []        → b.count
                | bit::rest → count rest (case bit of O → b.zero | I → b.one))

val rec union : Trie → Trie → Trie = fun s t →
  case s of
  | Empty    → t
  | Branch a → (case t of
                | Empty    → s
                | Branch b → Branch {count = add a.count b.count;
                                     zero = union a.zero b.zero; one = union a.one b.one})

val sample : Trie = foldr insert Empty [[O, I], [I], [O, I], []]

eval show_nats (map (fun w → count w (union sample sample)) [[O, I], [O], [I], [I, I]])
