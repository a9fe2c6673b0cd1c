val f (a, {l = [b, 2]}) (S c : [S of {}]) = case (a, b, c ()) of
  | (0 | 1, x :: (_ :: _ as y), ()) | (S (S x), y, _) → let P (u, [v]) = x in fun [] → (u, v, y)
  | (Z, as, (T {l = A | B; m = (z : {})} as t)) → case z of 3 → as | A as w | B as w → w | _ → t
  | all → all
