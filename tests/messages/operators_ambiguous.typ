import "std/nat.typ"
import "std/int.typ"

eval 1 + 2
