import "std/nat.typ" as N
import "std/nat.typ"
val big = 123456789012345678901234567890 + 2 * 3 - 1
val text = ("a\n", 'c', [1, 2])
val rec up (i : Nat) (n : Nat) : Nat = decreasing n - i in if i < n then up (i + 1) n else N.add i n
val sum xs = N.(let* x = xs in x |> succ)
