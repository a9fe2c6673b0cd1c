check [] ⊆ {}
check (νX.[S of X]) ⊆ μX.[S of X]
