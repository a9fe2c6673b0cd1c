import "std/nat.typ" import "std/int.typ" as I import "std/option.typ" as O
val rec f n = decreasing n in if n > 0 && n != 300 || n ≤ 1 then f (n - 1) * 2 % 7 else 12345678901234567890
eval (I.(-3 / 2 |> abs), O.(let* x = Some 'é' in Some x), fun s → case s of "a\"\n" → '\'' | _ → '|')
