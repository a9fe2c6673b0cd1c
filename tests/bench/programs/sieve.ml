let rec between low high = if low > high then [] else low :: between (low + 1) high

let rec strike p = function
  | [] -> []
  | n :: rest -> if n mod p = 0 then strike p rest else n :: strike p rest

let rec primes = function [] -> 0 | p :: rest -> 1 + primes (strike p rest)
let () = print_int (primes (between 2 20000))
