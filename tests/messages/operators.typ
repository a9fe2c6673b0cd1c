import "std/nat.typ"
import "std/int.typ" as Int

val same : Bool = "a" == "b"
val next : Int.Int → Int.Int = fun i → i + 1
val both : Bool = 1 && Tru
val sign : ['+' | '-'] → Nat = fun c → case c of '+' → 1
