type Nat = μN.[Z | S of N]
val area : {width : Nat; height : Nat} → Nat = fun r → r.heigth
