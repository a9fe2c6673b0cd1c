//! References and renaming.

use std::path::Path;

use subcert_analysis::{Input, Mention, Position, references, rename};

use crate::{Folder, NAT, bytes};

/// Runs on the first file, at its cursor, among the others.
fn across<T>(files: &[(&str, &str)], run: impl FnOnce(&[Input], Position) -> T) -> T {
    let before = files[0].1.split('‸').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    let cursor = Position::new(before.matches('\n').count() as u32, column as u32);
    let first = files[0].1.replace('‸', "");
    let mut files = files.to_vec();
    files[0].1 = &first;
    let folder = Folder(&files);
    let inputs = files.iter().map(|&(name, text)| {
        let mut input = Input::new(text);
        (input.path, input.files) = (Path::new(name), &folder);
        input
    });
    run(&Vec::from_iter(inputs), cursor)
}

fn written(inputs: &[Input], mentions: &[Mention], new: &str) -> Vec<String> {
    let mut texts = Vec::from_iter(inputs.iter().map(|it| it.text.to_owned()));
    for mention in mentions.iter().rev() {
        let place = bytes(inputs[mention.input].text, mention.range);
        texts[mention.input].replace_range(place, new);
    }
    texts
}

fn renamed(files: &[(&str, &str)], new: &str) -> Result<Vec<String>, String> {
    across(files, |inputs, cursor| {
        let mentions = rename(inputs, cursor, new).map_err(|error| error.to_string())?;
        Ok(written(inputs, &mentions, new))
    })
}

/// In `marked`, `@` stands for the name `old`, and each must be renamed.
#[track_caller]
fn renames(marked: &str, old: &str, new: &str) {
    let text = format!("{NAT}{}", marked.replace('@', old));
    let expected = format!("{NAT}{}", marked.replace('@', new).replace('‸', ""));
    assert_eq!(renamed(&[("a.typ", &text)], new), Ok(vec![expected]));
}

#[track_caller]
fn refuses(files: &[(&str, &str)], new: &str, reason: &str) {
    let refusal = renamed(files, new).unwrap_err();
    assert!(refusal.contains(reason), "{refusal}");
}

#[test]
fn only_the_uses_of_one_binding_are_renamed() {
    for marked in [
        "val ‸@ = Z val y = (@, fun x → x, {x = @}.x) val x = @ eval x (* x *)",
        "val rec @ : Nat → Nat = fun n → case n of Z → Z | S p → ‸@ p",
        "val f = fun ‸@ n → case (@, n) of (Z, _) → @ | (S x, _) → x",
        "val f = fun n → case n of A (S @, _) | B {x = S @} → ‸@ | C x → x",
        "val f = fun n → case n of A (S _ as ‸@) → case (@, n) of (Z, _) → Z | _ → Z",
        "val f = fun ‸@ → let (x, y) = (case (@, @) of (Z, _) → (Z, Z) | _ → (Z, Z)) in x",
        "val rec f : Nat → Nat = fun n → ‸@ n and @ : Nat → Nat = fun n → Z eval @ Z",
        "val f = let rec g = fun n → @ n and ‸@ = fun n → g n in @",
        "val x = Z val f = fun (‸@ : ∃T.{v : T}) → (@.v : @.T)",
    ] {
        renames(marked, "x", "longer_name");
    }
    renames("type rec ‸@ = [T of @ | U] val t : @ = T U", "T", "Tree");
    renames(
        "val id : ∀@.@ → ‸@ = fun x → x val a : ∀A.[A] = A",
        "A",
        "B",
    );
    renames("type Box(‸@) = [A of @]", "A", "Item");
    renames(
        "import \"std/nat.typ\" as @ val n : ‸@.Nat = @.add Z Z",
        "N",
        "Number",
    );
}

const LIBRARY: (&str, &str) = ("lib.typ", "val one = A val two = (one, one)");

#[test]
fn a_definition_is_renamed_in_every_file_that_reads_it() {
    let files = [
        ("a.typ", "import \"lib.typ\" as L\r\neval (* 😀 *) L.‸one"),
        LIBRARY,
        ("b.typ", "include \"lib.typ\" eval one val one = B eval one"),
        ("c.typ", "val one = A eval one"),
    ];
    let expected = [
        "import \"lib.typ\" as L\r\neval (* 😀 *) L.u",
        "val u = A val two = (u, u)",
        "include \"lib.typ\" eval u val one = B eval one",
        files[3].1,
    ];
    assert_eq!(renamed(&files, "u").unwrap(), expected);
    let found = across(&files, |inputs, cursor| references(inputs, cursor).unwrap());
    let found = Vec::from_iter(found.iter().map(|it| (it.input, it.is_definition)));
    assert_eq!(
        found,
        [(0, false), (1, true), (1, false), (1, false), (2, false)]
    );
}

#[test]
fn a_capture_is_refused() {
    let alone = |text, new, reason| refuses(&[("a.typ", text)], new, reason);
    alone(
        "val ‸x = A val f = fun y → x",
        "y",
        "a.typ:1: `y` would be captured",
    );
    alone(
        "val y = A\nval f = fun ‸x → y",
        "y",
        "a.typ:2: `y` would be captured",
    );
    alone("val y = A val ‸x = B eval y", "y", "captured");
    alone("val f = fun ‸x → 2", "2", "captured");
    alone(
        "type ‸T = [A] val f : ∀U.U → T = fun u → A",
        "U",
        "captured",
    );
    alone("val f : ∀‸A B.A → B → A = fun a b → a", "B", "already");

    let library = ("lib.typ", "val ‸one = A");
    let user = ("b.typ", "import \"lib.typ\" val f = fun x → one");
    refuses(&[library, user], "x", "b.typ:1:");
    let clash = (
        "b.typ",
        "import \"lib.typ\" import \"std/nat.typ\" eval add",
    );
    refuses(&[library, clash], "add", "b.typ would have an error");
}

#[test]
fn what_cannot_be_renamed_is_refused_with_a_reason() {
    let alone = |text, new, reason| refuses(&[("a.typ", text)], new, reason);
    alone("import \"std/nat.typ\" eval ‸add", "plus", "std/nat.typ");
    alone("eval ‸A", "B", "label");
    alone("eval {‸a = A}", "b", "label");
    alone("‸eval A", "b", "no name here");
    alone("val ‸a = A val b = (a", "c", "has an error");
    for (new, reason) in [
        ("B", "capital"),
        ("fun", "keyword"),
        ("a b", "not a name"),
        ("", "not a name"),
    ] {
        alone("val ‸a = A", new, reason);
    }
}

#[test]
fn an_operator_is_a_use_that_cannot_be_renamed() {
    let library = ("lib.typ", "val ‸add = fun a b → a");
    let user = (
        "a.typ",
        "import \"lib.typ\" as L val add = A eval (L.(add (A + B)), add)",
    );
    let marked = across(&[library, user], |inputs, cursor| {
        written(inputs, &references(inputs, cursor).unwrap(), "@")
    });
    assert!(
        marked[1].ends_with("val add = A eval (L.(@ (A @ B)), add)"),
        "{marked:?}"
    );
    refuses(&[library, user], "plus", "`+` needs the name `add`");
    for (marked, new, reason) in [
        ("val f = fun ‸mul → A * B", "times", "`*` needs the name"),
        (
            "val add a b = a val ‸f a b = b eval A + B",
            "add",
            "captured",
        ),
    ] {
        refuses(&[("a.typ", marked)], new, reason);
    }
}

#[test]
fn labels_that_are_spelt_alike_are_one() {
    let text = "type T = [A of {a : T2}] val a = fun v → case v of ‸A r → A {a = r.a}";
    let marked = across(&[("a.typ", text)], |inputs, cursor| {
        written(inputs, &references(inputs, cursor).unwrap(), "@")
    });
    assert_eq!(marked, [text.replace('‸', "").replace('A', "@")]);
}
