//! `subcert show`, and the fixtures that its tests share.

mod formats;
mod growth;
mod names;
mod opening;
mod ranks;
mod reads_back;
mod termination;
mod text;
#[cfg(unix)]
pub mod with_tools;

use std::fmt::Write;

use crate::support::Sandbox;

const LISTS: &str = "type Nat = μN.[Z | S of N]
type List(A) = μL.[Nil | Cons of {hd : A; tl : L}]
val rec add : Nat → Nat → Nat = fun m n → case m of Z → n | S p → S (add p n)
val rec sum : List(Nat) → Nat = fun l → case l of [] → Z | x :: rest → add x (sum rest)
val first : List(Nat) → Nat = fun l → case l of [] → abort | x :: _ → x
check μX.νY.[A of X | B of Y] ⊆ νY.μX.[A of X | B of Y]
eval sum [Z, S Z]
";

/// Would end a script, a string or an element, or run a command, in one format or another.
const PAYLOAD: &str = "</script><!--<img src=x onerror=\"document.title='broken'\">]]>&amp;\\N\"];\
    \\input{absent}$^^5c%#_~\u{1b}[2J\u{202e}\u{ffff}\n😀";

/// A folder where `main.typ` is the source, proved in `main.subcert`.
pub fn proved(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(&[("main.typ", source)]);
    sandbox.subcert("prove main.typ").success();
    sandbox
}

/// A folder with `main.subcert.json`, a valid certificate whose every name, label and string
/// ends in [`PAYLOAD`].
fn hostile() -> Sandbox {
    let source = format!("{LISTS}val greeting : {{}} → {{}} = fun u → print(\"hello\")");
    let sandbox = Sandbox::with(&[("main.typ", &source)]);
    sandbox.subcert("prove main.typ --format json").success();
    let mut certificate: serde_json::Value =
        serde_json::from_str(&sandbox.text("main.subcert.json")).unwrap();
    for text in certificate["texts"].as_array_mut().unwrap() {
        // The separator keeps the texts sorted.
        *text = format!("{}\u{1}{PAYLOAD}", text.as_str().unwrap()).into();
    }
    sandbox.write("main.subcert.json", certificate.to_string());
    sandbox
}

/// Proofs that are deep, wide, and about types that are huge once written out.
fn oversized() -> Sandbox {
    let constructors: Vec<_> = (0..60).map(|n| format!("C{n}")).collect();
    let branches: Vec<_> = constructors
        .iter()
        .map(|name| format!("{name} → {name}"))
        .collect();
    let (variant, branches) = (constructors.join(" | "), branches.join(" | "));
    let mut source = format!(
        "{LISTS}val deep : List(Nat) = [{}]\n",
        ["Z"; 300].join(", ")
    );
    writeln!(
        source,
        "val wide : [{variant}] → [{variant}] = fun c → case c of {branches}"
    )
    .unwrap();
    source += "type D0(A) = {left : A; right : A}\n";
    for n in 1..14 {
        writeln!(source, "type D{n}(A) = D{}(A) × D{}(A)", n - 1, n - 1).unwrap();
    }
    // Redefining the names leaves the type with no abbreviation to fold into, and its parts are open.
    source += "val huge : ∀A.D13(A) → D13(A) = fun x → x\n";
    for n in 0..14 {
        writeln!(source, "type D{n} = Nat").unwrap();
    }
    proved(&(source + "val spelled = huge\n"))
}
