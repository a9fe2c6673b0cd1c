val rec f x = case x of
  | (A | B, A | B, A | B, A | B, A | B, A | B, A | B, A | B, A | B, S y | y) → f (y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y, y)
  | (_, C z, _, _, _, _, _, _, _, 30) | (C z, _, _, _, _, _, _, _, C _, _) → [z, z, z, z, z, z, z, z, z, z, z, z]
  | _ → x
