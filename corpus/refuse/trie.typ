(* Wrong: the fresh branch lacks the field one. *)
include "../everyday/trie.typ"

(* refused *)
val rec insert : List(Bit) → Trie → Trie = fun word t →
  let b = (case t of Empty → {count = Z; zero = Empty} | Branch b → b) in
  case word of
  | []        → Branch {count = S b.count; zero = b.zero; one = b.one}
  | bit::rest → (case bit of
                 | O → Branch {count = b.count; zero = insert rest b.zero; one = b.one}
                 | I → Branch {count = b.count; zero = b.zero; one = insert rest b.one})
