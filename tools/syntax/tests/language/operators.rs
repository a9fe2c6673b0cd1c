//! Operators, `let*` and `M.(…)` mean what docs/language.md says.

use fastrand::Rng;
use subcert_syntax::Loader;

use crate::grammar::all;
use crate::{ends_with_a_repeat, load};

const CONTEXT: &str = r#"
    import "std/int.typ" as Int  import "std/nat.typ" as Nat
    val a = A  val b = B  val c = C  val f = F  val 2nd = Second  val bind = Bind
    val equal = Eq  val less = Lt  val less_equal = Le  val greater = Gt  val greater_equal = Ge
    val append = Append  val add = Add  val sub = Sub  val mul = Mul  val div = Div  val mod = Mod
    val negate = Negate  type Int = [Own]
"#;

fn same(left: &str, right: &str) -> bool {
    ends_with_a_repeat(&load(&format!("{CONTEXT} eval {left}\neval {right}")))
}

#[derive(Clone, Copy, PartialEq)]
enum Group {
    Left,
    Right,
    Never,
}

/// The table of docs/language.md, from the loosest row to the tightest.
const TABLE: &[(Group, &[(&str, &str)])] = &[
    (Group::Right, &[("::", "Cons {hd = T; tl = U}")]),
    (Group::Left, &[("|>", "U T")]),
    (Group::Right, &[("||", "if T then Tru else U")]),
    (Group::Right, &[("&&", "if T then U else Fls")]),
    (
        Group::Never,
        &[
            ("==", "equal T U"),
            ("!=", "if equal T U then Fls else Tru"),
            ("≠", "if equal T U then Fls else Tru"),
            ("<", "less T U"),
            ("<=", "less_equal T U"),
            ("≤", "less_equal T U"),
            (">", "greater T U"),
            (">=", "greater_equal T U"),
            ("≥", "greater_equal T U"),
        ],
    ),
    (Group::Right, &[("++", "append T U")]),
    (Group::Left, &[("+", "add T U"), ("-", "sub T U")]),
    (
        Group::Left,
        &[("*", "mul T U"), ("/", "div T U"), ("%", "mod T U")],
    ),
];

/// Each operand as it is written, and with no operator.
const OPERANDS: [(&str, &str); 7] = [
    ("a", "a"),
    ("f b c", "f b c"),
    ("c.l", "c.l"),
    ("2nd", "2nd"),
    ("(1 + 2)", "add 1 2"),
    ("-f a", "negate (f a)"),
    ("- -b", "negate (negate b)"),
];

/// Splits at the loosest sign. Each comes with its row and its meaning.
fn read(operands: &[&str], signs: &[(usize, &str)]) -> Option<String> {
    let Some(row) = signs.iter().map(|sign| sign.0).min() else {
        return Some(format!("({})", operands[0]));
    };
    let places = Vec::from_iter((0..signs.len()).filter(|&at| signs[at].0 == row));
    let at = match TABLE[row].0 {
        Group::Never if places.len() > 1 => return None,
        Group::Left => places[places.len() - 1],
        Group::Right | Group::Never => places[0],
    };
    let left = read(&operands[..=at], &signs[..at])?;
    let right = read(&operands[at + 1..], &signs[at + 1..])?;
    let word = |word: &str| match word {
        "T" => left.clone(),
        "T;" => left.clone() + ";",
        _ => word.replace('U', &right),
    };
    Some(format!(
        "({})",
        Vec::from_iter(signs[at].1.split(' ').map(word)).join(" ")
    ))
}

#[test]
fn operators_group_as_the_table_says() {
    let (mut rng, mut refused) = (Rng::with_seed(27), 0);
    let mut session = Loader::new().session();
    session.add_text("context", CONTEXT).unwrap();
    for _ in 0..1_500 {
        let (mut text, mut operands, mut signs) = (String::new(), Vec::new(), Vec::new());
        for position in 0..rng.usize(2..9) {
            if position > 0 {
                let row = rng.usize(..TABLE.len());
                let &(sign, meaning) = rng.choice(TABLE[row].1).unwrap();
                text += &format!(" {sign} ");
                signs.push((row, meaning));
            }
            let (written, plain) = rng.choice(OPERANDS).unwrap();
            text += written;
            operands.push(plain);
        }
        let plain = read(&operands, &signs);
        let both = format!("eval {text}\neval {}", plain.as_deref().unwrap_or("a"));
        match session.add_text("test", &both) {
            Ok(()) => assert!(
                plain.is_some() && ends_with_a_repeat(session.program()),
                "{both}"
            ),
            Err(error) => {
                assert!(
                    plain.is_none() && error.to_string().contains("do not chain"),
                    "{both}: {error}"
                );
                refused += 1;
            }
        }
    }
    assert!((10..500).contains(&refused), "{refused}");
}

#[test]
fn operators_among_the_other_forms() {
    all(
        same,
        &[
            ("a+1", "add a 1"),
            ("a+2nd*b", "add a (mul 2nd b)"),
            ("f -a", "sub f a"),
            ("a*-b", "mul a (negate b)"),
            ("a<b", "less a b"),
            ("a × b", "mul a b"),
            ("a + b; c", "(add a b); c"),
            ("a |> S |> f", "f (S a)"),
            ("a |> fun x → x + b", "(fun x → add x b) a"),
            (
                "a + if b then c else c * a",
                "add a (if b then c else mul c a)",
            ),
            (
                "a && case b of X → c || a",
                "if a then (case b of X → (if c then Tru else a)) else Fls",
            ),
            ("fun add → a + b", "fun x → x a b"),
            ("fun x : {} * {} → x * a", "fun (x : {} × {}) → mul x a"),
            ("{l = a == b; m = a}", "{l = equal a b; m = a}"),
            ("case a of || x → x", "case a of x → x"),
        ],
    );
}

#[test]
fn a_starred_let_is_a_call_of_bind() {
    all(
        same,
        &[
            ("let* x = a in f x", "bind a (fun x → f x)"),
            (
                "let* (x, y) = a in let* _ = x in y",
                "bind a (fun (x, y) → bind x (fun _ → y))",
            ),
            ("let* S x = a in x", "bind a (fun (S x) → x)"),
            ("let* x : {} = a in x", "bind a (fun (x : {}) → x)"),
        ],
    );
}

#[test]
fn an_opened_module_comes_first_for_the_free_names() {
    all(
        same,
        &[
            ("Int.(a * b - 1)", "Int.sub (Int.mul a b) 1"),
            ("Int.(a) + b", "add a b"),
            ("Int.(a ++ b)", "append a b"),
            ("Int.(abs a, f)", "(Int.abs a, f)"),
            ("Int.(a : Int)", "(a : Int.Int)"),
            ("fun abs → Int.(abs)", "fun _ → Int.abs"),
            ("Int.(fun abs → abs)", "fun x → x"),
            ("Int.(case a of S (S abs) → abs)", "case a of S (S x) → x"),
            (
                "Int.(Nat.(-a + b) + c)",
                "Int.add (Nat.add (Int.negate a) b) c",
            ),
            ("Int.(fun add → Nat.(a + b))", "fun _ → Nat.add a b"),
            ("λx : Int.(x)", "fun (x : Int) → x"),
        ],
    );
}
