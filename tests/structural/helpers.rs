//! Recursion that goes through earlier definitions.

use fastrand::Rng;

use super::{IMPORTS, joined, pick, signature};

/// Containers of `Tree`, each with ways to add up `total` over the trees in `kids`.
const CONTAINERS: [(&str, &[&str]); 5] = [
    (
        "List(Tree)",
        &[
            "fold_left (fun n k → add n (total k)) 0 kids",
            "fold_right (fun k → add (total k)) kids 0",
            "sum (map total kids)",
            "sum (map total (reverse kids))",
            "sum (mapi (fun i k → add i (total k)) kids)",
            "length (concat_map (fun k → [total k]) kids)",
            "count (fun k → is_zero (total k)) (filter (fun _ → Tru) kids)",
            "if for_all (fun k → is_zero (total k)) kids then 0 else 1",
            "let step n k = add n (total k) in fold_left step 0 kids",
            "let rec go l = case l of [] → 0 | k :: r → add (total k) (go r) in go kids",
            "let rec fold f n l = case l of [] → n | k :: r → fold f (f n k) r in fold (fun n k → n + total k) 0 kids",
            "let run = fold_left (fun n k → n + total k) 0 in run kids",
            "let again = total in kids |> map again |> sum",
            "Option.(value (let* k = head kids in Some (total k)) 0)",
            "sum_by total kids",
            "own_fold (fun n k → add n (total k)) 0 kids",
        ],
    ),
    (
        "List(Nat × Tree)",
        &[
            "fold_left (fun n (w, k) → add n (mul w (total k))) 0 kids",
            "sum (map total (map (fun (_, k) → k) kids))",
            "Option.fold 0 total (assoc equal 0 kids)",
        ],
    ),
    (
        "List(List(Tree))",
        &[
            "sum (concat (map (map total) kids))",
            "fold_left (fold_left (fun n k → add n (total k))) 0 kids",
            "sum (map total (concat kids))",
        ],
    ),
    (
        "Option(Tree)",
        &[
            "Option.fold 0 total kids",
            "Option.value (Option.map total kids) 0",
        ],
    ),
    (
        "Map.Map(Nat, Tree)",
        &[
            "Map.fold (fun _ k n → add (total k) n) kids 0",
            "sum (map total (Map.values kids))",
            "sum (Map.values (Map.map total kids))",
            "if Map.exists (fun _ k → is_zero (total k)) kids then 0 else 1",
            "Option.fold 0 total (Map.find 0 kids)",
            "Map.cardinal (Map.filter (fun _ k → total k > 0) kids)",
        ],
    ),
];

/// A tree that is a record or a pair, with its children in one container or in two.
pub fn fold_over_children(rng: &mut Rng) -> String {
    let labels = pick(rng, &[["1", "2"], ["left", "right"]]);
    let (has_pattern, only) = (rng.bool(), rng.usize(..3));
    let (mut fields, mut sums) = (Vec::new(), Vec::new());
    for (position, label) in labels.into_iter().enumerate() {
        let (ty, sum) = match pick(rng, &CONTAINERS) {
            _ if position == only => ("Nat", "kids"),
            (ty, sums) => (ty, pick(rng, sums)),
        };
        let kids = format!("{}{label}", if has_pattern { "at_" } else { "tree." });
        fields.push(format!("{label} : {ty}"));
        sums.push(format!("({})", sum.replace("kids", &kids)));
    }
    let [first, second] = labels;
    let parameter = match has_pattern {
        true => format!("{{{first} = at_{first}; {second} = at_{second}}}"),
        false => "tree".into(),
    };
    format!(
        "{IMPORTS}import \"std/map.typ\" as Map
val rec own_fold f n l = case l of [] → n | x :: r → own_fold f (f n x) r
val sum_by f l = let step n x = n + f x in let rec go n l = case l of [] → n | x :: r → go (step n x) r in go 0 l
type rec Tree = {{{}}}
val rec total{} = fun {parameter} → add {}
val user : Tree → Nat = total
",
        fields.join("; "),
        signature(rng.u8(..3) > 0, "Tree → Nat"),
        sums.join(" "),
    )
}

/// Types `Tree` and `Kids`, with the patterns of `Kids` for no tree and for `k` and the rest `r`.
const FORESTS: [(&str, &str, &str); 4] = [
    (
        "type rec Tree = [Leaf | Node of Nat × Kids] and Kids = [Last | Next of Tree × Kids]",
        "Last",
        "Next (k, r)",
    ),
    (
        "type rec Kids = [Last | Next of Tree × Kids] and Tree = [Leaf | Node of Nat × Kids]",
        "Last",
        "Next (k, r)",
    ),
    (
        "type rec Tree = [Leaf | Node of Nat × List(Tree)]\ntype Kids = List(Tree)",
        "[]",
        "k :: r",
    ),
    (
        "type rec Tree = [Leaf | Node of Nat × List(Nat × Tree)]\ntype Kids = List(Nat × Tree)",
        "[]",
        "(_, k) :: r",
    ),
];

const ON_A_TREE: [&str; 7] = [
    "(case tree of Leaf → 0 | Node (_, kids) → add_up count (gathered kids []))",
    "over_children count tree",
    "over_children (fun k → S (count k)) tree",
    "sum (map count (children tree))",
    "fold_left (fun n k → add n (count k)) 0 (reverse (children tree))",
    "(case children tree of [] → 0 | k :: _ → count k)",
    "add_up count (children tree)",
];

const ON_KIDS: [&str; 9] = [
    "add_up count (gathered kids [])",
    "let each : (Tree → Nat) → Kids → Nat = fun f k → over f k in each count kids",
    "let step = compose succ count in over step kids",
    "over count kids",
    "over (fun k → add n (count k)) kids",
    "onto (fun m k → add m (count k)) n kids",
    "sum (map count (listed kids))",
    "add_up count (listed kids)",
    "Option.fold 0 count (first kids)",
];

/// The function is passed to helpers that have no type variable, or goes through their results.
pub fn monomorphic_helper(rng: &mut Rng) -> String {
    let (types, none, some) = pick(rng, &FORESTS);
    let body = match rng.bool() {
        true => format!("S ({})", pick(rng, &ON_A_TREE)),
        false => {
            let [first, second] = [(); 2].map(|()| pick(rng, &ON_KIDS));
            format!("case tree of Leaf → 0 | Node (n, kids) → add ({first}) ({second})")
        }
    };
    format!(
        "{IMPORTS}import \"std/function.typ\"
{types}
val rec over : (Tree → Nat) → Kids → Nat = fun f kids →
  case kids of {none} → 0 | {some} → add (f k) (over f r)
val rec onto : (Nat → Tree → Nat) → Nat → Kids → Nat = fun f n kids →
  case kids of {none} → n | {some} → onto f (f n k) r
val rec listed : Kids → List(Tree) = fun kids → case kids of {none} → [] | {some} → k :: listed r
val rec gathered : Kids → List(Tree) → List(Tree) = fun kids found →
  case kids of {none} → found | {some} → gathered r (k :: found)
val first : Kids → Option(Tree) = fun kids → case kids of {none} → None | {some} → Some k
val add_up : (Tree → Nat) → List(Tree) → Nat = fun f trees → sum (map f trees)
val children : Tree → List(Tree) = fun tree → case tree of Leaf → [] | Node (_, kids) → listed kids
val over_children : (Tree → Nat) → Tree → Nat = fun f tree →
  case tree of Leaf → 0 | Node (_, kids) → over f kids
val rec count{} = fun tree → {body}
",
        signature(rng.u8(..3) > 0, "Tree → Nat"),
    )
}

/// A helper reads each of its streams some way ahead, and a stream is defined through it, after as
/// many elements as that takes.
pub fn stream_helper(rng: &mut Rng) -> String {
    let leads = Vec::from_iter((0..rng.usize(2..=3)).map(|_| rng.usize(..=2)));
    let (head, tail) = pick(rng, &[("head", "tail"), ("Stream.head", "Stream.tail")]);
    let ahead =
        |name: &str, lead: usize| (0..lead).fold(name.into(), |s, _| format!("({tail} {s})"));
    let streams = || (0..leads.len()).map(|at| (format!("s{at}"), leads[at]));
    let combine = |with: &str, parts: Vec<String>| {
        let combined = parts.into_iter().reduce(|a, b| format!("({with} {a} {b})"));
        combined.unwrap_or_default()
    };
    let parameters = joined(streams().map(|stream| stream.0), " ");
    let ty = "Numbers → ".repeat(leads.len()) + "Numbers";
    let shifted = streams().map(|(name, lead)| ahead(&name, lead));
    let helper = if rng.bool() {
        let zip = pick(rng, &["plus", "Stream.map2 add", "Stream.interleave"]);
        format!(
            "val mix : {ty} = fun {parameters} → {}",
            combine(zip, shifted.collect())
        )
    } else {
        let sum = combine("add", shifted.map(|s| format!("({head} {s})")).collect());
        let rests = joined(streams().map(|(name, _)| ahead(&name, 1)), " ");
        format!("val rec mix : {ty} = fun {parameters} _ → ({sum}, mix {rests})")
    };
    let given = rng.usize(1..=3);
    let argument = |&lead: &usize| match given.checked_sub(lead + 1) {
        Some(slack) => ahead("defined", rng.usize(..=slack)),
        None => "(Stream.from 0)".into(),
    };
    let call = format!("mix {}", joined(leads.iter().map(argument), " "));
    // `weave` reads its second stream one element later, so that one may be the tail of the result.
    let call = match rng.u8(..3) {
        0 => format!(
            "fun u → weave ({call}) (later {}) u",
            ahead("defined", given - 1)
        ),
        _ => call,
    };
    format!(
        "{IMPORTS}import \"std/stream.typ\" as Stream
type Numbers = Stream.Stream(Nat)
val head : Numbers → Nat = fun s → (s {{}}).1
val tail : Numbers → Numbers = fun s → (s {{}}).2
val rec plus : Numbers → Numbers → Numbers = fun s t _ →
  (add ({head} s) ({head} t), plus ({tail} s) ({tail} t))
val later : Numbers → Numbers = fun s u → (s {{}}).2 u
val rec weave : Numbers → Numbers → Numbers = fun s t _ → ({head} s, weave t ({tail} s))
{helper}
val rec defined : Numbers = {}
",
        (0..given).fold(call, |rest, n| format!("fun _ → ({n}, {rest})")),
    )
}
