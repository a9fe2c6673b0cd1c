(* Characters. Those of ASCII that can be written are constructors, and any other is `Unicode n`,
   for its code point. Import it `as Char`. *)
import "nat.typ" as Nat
import "bool.typ"
import "order.typ"
import "list.typ"
import "print.typ"

type Char = [
  | '\t' | '\n' | ' '  | '!'  | '"'  | '#'  | '$'  | '%'  | '&'  | '\'' | '('  | ')'  | '*'
  | '+'  | ','  | '-'  | '.'  | '/'  | '0'  | '1'  | '2'  | '3'  | '4'  | '5'  | '6'  | '7'
  | '8'  | '9'  | ':'  | ';'  | '<'  | '='  | '>'  | '?'  | '@'  | 'A'  | 'B'  | 'C'  | 'D'
  | 'E'  | 'F'  | 'G'  | 'H'  | 'I'  | 'J'  | 'K'  | 'L'  | 'M'  | 'N'  | 'O'  | 'P'  | 'Q'
  | 'R'  | 'S'  | 'T'  | 'U'  | 'V'  | 'W'  | 'X'  | 'Y'  | 'Z'  | '['  | '\\' | ']'  | '^'
  | '_'  | '`'  | 'a'  | 'b'  | 'c'  | 'd'  | 'e'  | 'f'  | 'g'  | 'h'  | 'i'  | 'j'  | 'k'
  | 'l'  | 'm'  | 'n'  | 'o'  | 'p'  | 'q'  | 'r'  | 's'  | 't'  | 'u'  | 'v'  | 'w'  | 'x'
  | 'y'  | 'z'  | '{'  | '|'  | '}'  | '~'
  | Unicode of Nat.Nat ]

(* The code point: `code 'a'` is 97. *)
val code : Char → Nat.Nat = fun c →
  case c of
  | '\t' → 9   | '\n' → 10  | ' ' → 32   | '!' → 33   | '"' → 34   | '#' → 35   | '$' → 36
  | '%' → 37   | '&' → 38   | '\'' → 39  | '(' → 40   | ')' → 41   | '*' → 42   | '+' → 43
  | ',' → 44   | '-' → 45   | '.' → 46   | '/' → 47   | '0' → 48   | '1' → 49   | '2' → 50
  | '3' → 51   | '4' → 52   | '5' → 53   | '6' → 54   | '7' → 55   | '8' → 56   | '9' → 57
  | ':' → 58   | ';' → 59   | '<' → 60   | '=' → 61   | '>' → 62   | '?' → 63   | '@' → 64
  | 'A' → 65   | 'B' → 66   | 'C' → 67   | 'D' → 68   | 'E' → 69   | 'F' → 70   | 'G' → 71
  | 'H' → 72   | 'I' → 73   | 'J' → 74   | 'K' → 75   | 'L' → 76   | 'M' → 77   | 'N' → 78
  | 'O' → 79   | 'P' → 80   | 'Q' → 81   | 'R' → 82   | 'S' → 83   | 'T' → 84   | 'U' → 85
  | 'V' → 86   | 'W' → 87   | 'X' → 88   | 'Y' → 89   | 'Z' → 90   | '[' → 91   | '\\' → 92
  | ']' → 93   | '^' → 94   | '_' → 95   | '`' → 96   | 'a' → 97   | 'b' → 98   | 'c' → 99
  | 'd' → 100  | 'e' → 101  | 'f' → 102  | 'g' → 103  | 'h' → 104  | 'i' → 105  | 'j' → 106
  | 'k' → 107  | 'l' → 108  | 'm' → 109  | 'n' → 110  | 'o' → 111  | 'p' → 112  | 'q' → 113
  | 'r' → 114  | 's' → 115  | 't' → 116  | 'u' → 117  | 'v' → 118  | 'w' → 119  | 'x' → 120
  | 'y' → 121  | 'z' → 122  | '{' → 123  | '|' → 124  | '}' → 125  | '~' → 126
  | Unicode n → n

(* The inverse of `code`. *)
val of_code : Nat.Nat → Char = fun n →
  let printable : List(Char) =
    " !\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~" in
  Nat.(if n == 9 then '\t'
       else if n == 10 then '\n'
       else if n < 32 then Unicode n
       else case nth printable (n - 32) of Some c → c | None → Unicode n)

(* By code point. *)
val compare : Char → Char → Order = fun c d → Nat.compare (code c) (code d)
val equal : Char → Char → Bool = fun c d → Nat.equal (code c) (code d)

val is_digit : Char → Bool = fun c → let n = code c in Nat.(48 <= n && n <= 57)

(* Of ASCII. *)
val is_letter : Char → Bool = fun c →
  let n = code c in Nat.(65 <= n && n <= 90 || 97 <= n && n <= 122)

(* A space, a tab, or one of the four controls that end a line or a page. *)
val is_space : Char → Bool = fun c → let n = code c in Nat.(n == 32 || 9 <= n && n <= 13)

(* No term can print every character. So this defines é as `&#233;`, and the evaluator, which knows
   this definition, prints the character itself. *)
val print_code_point : Nat.Nat → {} = fun n → print("&#"); print_nat n; print(";")

val print : Char → {} = fun c →
  case c of
  | '\t' → print("\t") | '\n' → print("\n") | ' ' → print(" ")   | '!' → print("!")
  | '"' → print("\"")  | '#' → print("#")   | '$' → print("$")   | '%' → print("%")
  | '&' → print("&")   | '\'' → print("'")  | '(' → print("(")   | ')' → print(")")
  | '*' → print("*")   | '+' → print("+")   | ',' → print(",")   | '-' → print("-")
  | '.' → print(".")   | '/' → print("/")   | '0' → print("0")   | '1' → print("1")
  | '2' → print("2")   | '3' → print("3")   | '4' → print("4")   | '5' → print("5")
  | '6' → print("6")   | '7' → print("7")   | '8' → print("8")   | '9' → print("9")
  | ':' → print(":")   | ';' → print(";")   | '<' → print("<")   | '=' → print("=")
  | '>' → print(">")   | '?' → print("?")   | '@' → print("@")   | 'A' → print("A")
  | 'B' → print("B")   | 'C' → print("C")   | 'D' → print("D")   | 'E' → print("E")
  | 'F' → print("F")   | 'G' → print("G")   | 'H' → print("H")   | 'I' → print("I")
  | 'J' → print("J")   | 'K' → print("K")   | 'L' → print("L")   | 'M' → print("M")
  | 'N' → print("N")   | 'O' → print("O")   | 'P' → print("P")   | 'Q' → print("Q")
  | 'R' → print("R")   | 'S' → print("S")   | 'T' → print("T")   | 'U' → print("U")
  | 'V' → print("V")   | 'W' → print("W")   | 'X' → print("X")   | 'Y' → print("Y")
  | 'Z' → print("Z")   | '[' → print("[")   | '\\' → print("\\") | ']' → print("]")
  | '^' → print("^")   | '_' → print("_")   | '`' → print("`")   | 'a' → print("a")
  | 'b' → print("b")   | 'c' → print("c")   | 'd' → print("d")   | 'e' → print("e")
  | 'f' → print("f")   | 'g' → print("g")   | 'h' → print("h")   | 'i' → print("i")
  | 'j' → print("j")   | 'k' → print("k")   | 'l' → print("l")   | 'm' → print("m")
  | 'n' → print("n")   | 'o' → print("o")   | 'p' → print("p")   | 'q' → print("q")
  | 'r' → print("r")   | 's' → print("s")   | 't' → print("t")   | 'u' → print("u")
  | 'v' → print("v")   | 'w' → print("w")   | 'x' → print("x")   | 'y' → print("y")
  | 'z' → print("z")   | '{' → print("{")   | '|' → print("|")   | '}' → print("}")
  | '~' → print("~")
  | Unicode n → print_code_point n
