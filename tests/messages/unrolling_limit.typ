type Lazy = μX.[Z | S of {} → X]
val rec[1] down : [Z | S of {} → Lazy] → {} = fun n → case n of Z → {} | S p → down (p {})
