type tree = Leaf | Node of tree * tree

let rec build depth = if depth = 0 then Leaf else Node (build (depth - 1), build (depth - 1))
let rec size = function Leaf -> 1 | Node (l, r) -> size l + size r
let rec rounds n = if n = 0 then 0 else size (build 14) + rounds (n - 1)
let () = print_int (rounds 60)
