//! Numerals of any size, from the source to the verdict.

use subcert::{Loader, current};

use crate::support::Sandbox;

const NAT: &str = "type rec Nat = [Z | S of Nat]\n";
const SIXTY_DIGITS: &str = "123456789012345678901234567890123456789012345678901234567890";

/// Proves and verifies claims about `Nat`. Gives the certificate's format and size.
#[track_caller]
fn certify(claims: &str) -> (u32, usize) {
    let folder = Sandbox::with(&[("a.typ", &format!("{NAT}{claims}"))]);
    folder.subcert("prove a.typ").success();
    folder.subcert("verify a.subcert --source a.typ").success();
    let bytes = folder.read("a.subcert");
    let certificate = subcert_certificate::current::decode(&bytes).unwrap();
    (certificate.format_version(), bytes.len())
}

#[test]
fn a_large_numeral_costs_its_digits() {
    let (_, bare) = certify("val n : Nat = Z");
    assert_eq!(certify("val n : Nat = 256").0, 1);
    for numeral in ["257", "99999", SIXTY_DIGITS] {
        let (format, size) = certify(&format!("val n : Nat = {numeral}"));
        assert!(format == 2 && size < bare + 1_000, "{numeral}: {size}");
    }
}

#[test]
fn a_large_numeral_has_the_types_of_a_number_that_is_not_small() {
    let claims = "
        val inferred = #
        val pair = (#, [1, #])
        val positive : [S of [S of Nat]] = #
        val integer : [Z | S of Nat | Neg of Nat] = #
        val conumber : νX.[Z | S of X] = #
        val hidden : ∃α.Nat[α] = #
        val below : Nat = case # of S p → p
        val through : Nat = (fun n → case n of S (S p) → p) #
        val named : Nat = #
        val by_lemma : [S of Nat] = named
        val rec down : Nat → Nat = fun n → case n of Z → # | S p → S (down p)
        !val unit : {} = #
        !val small : [Z | S of [Z]] = #
        !val bounded : ∀α.Nat[α+3] = #
        !val rec up : Nat → Nat = fun n → case n of Z → Z | S _ → up #";
    certify(&claims.replace('#', SIXTY_DIGITS));
}

#[test]
fn a_type_that_counts_every_successor_gets_the_chain() {
    let claims = "
        type Even = μX.[Z | S of [S of X]]
        val even : Even = 300
        val bounded : ∀α.Nat[α+301] = 300
        val by_lemma : [S of [S of Even]] = even
        !val odd : Even = 301";
    assert_eq!(certify(claims).0, 1);
    let by_measure = r#"
        import "std/nat.typ"
        type Even = μX.[Z | S of [S of X]]
        val rec up : Nat → Even = fun i → if i < 10 then up (i + 1) else 300"#;
    assert_eq!(certify(by_measure).0, 2);
}

#[test]
fn the_released_entry_points_spell_a_numeral_out() {
    let load = |numeral| Loader::new().load_text("a.typ", &format!("{NAT}val n : Nat = {numeral}"));
    let program = load("300").unwrap();
    let chain = subcert::prove(&program).unwrap();
    let digits = current::prove(&program).unwrap();
    assert_eq!(
        chain.certificate().identities(),
        digits.certificate().identities()
    );
    assert!(digits.certificate().nodes.len() < 300 && chain.certificate().nodes.len() > 300);

    let refusal = subcert::prove(&load("100001").unwrap()).unwrap_err();
    assert!(format!("{refusal:?}").contains("too large for format 1"));
}

#[test]
fn a_changed_numeral_makes_a_certificate_stale() {
    let folder = Sandbox::with(&[("a.typ", &format!("eval {SIXTY_DIGITS}"))]);
    folder.subcert("prove a.typ").success();
    folder
        .subcert("show a.subcert")
        .success()
        .says(SIXTY_DIGITS);
    folder.write("a.typ", "eval 200");
    let stale = folder.subcert("verify a.subcert --source a.typ").exits(1);
    stale.says(&format!("the certificate has `{SIXTY_DIGITS}` here"));
}

#[test]
fn a_stale_certificate_is_quoted_for_a_whole_literal() {
    let around = |literal| {
        format!(
            "eval fun b → let x = (case b of B → C 0 | A → D {{z = ({literal} : ?); a = 1}} | _ → E) in x"
        )
    };
    for (old, news) in [
        ("12", ["13", "11", "99999"]),
        (r#""hello""#, [r#""help""#, r#""hell""#, r#""hello!""#]),
        ("'é'", ["'è'", "'ê'", "'e'"]),
    ] {
        let folder = Sandbox::with(&[("a.typ", &around(old))]);
        folder.subcert("prove a.typ").success();
        for new in news {
            folder.write("a.typ", around(new));
            let stale = folder.subcert("verify a.subcert --source a.typ").exits(1);
            stale.says(&format!("the certificate has `{old}` here"));
        }
    }
}

#[test]
fn numbers_and_text_are_shown_as_literals_that_read_back() {
    let terms = [
        r#"(0, 12, [1, 300], (fun n → S (S n)), S A)"#,
        r#"("a\"b'\\\n é語", 'é', '\'', [], ['a', A], [Unicode 7], Unicode 97)"#,
    ];
    let source = format!("eval {}\neval {}", terms[0], terms[1]);
    let sandbox = Sandbox::with(&[("a.typ", &source)]);
    sandbox.subcert("prove a.typ").success();
    let shown = sandbox.subcert("show a.subcert").success();
    shown.says(terms[0]).says(terms[1]);
    sandbox
        .subcert("run a.typ")
        .says("(Z, S (S (S")
        .says("['a', '\"', 'b'");
    sandbox
        .subcert("run a.typ --literals")
        .says("(0, 12, [1, 300]")
        .says(terms[1]);

    sandbox.write(
        "a.typ",
        "val 2 = A val 300 = B eval (2, S 1, 3, 300, 0300, fun 3 → (3, S 02))",
    );
    sandbox.subcert("prove a.typ").success();
    let shown = sandbox.subcert("show a.subcert").success();
    shown.says("(2, S 1, 3, 300, 0300, (fun 3 → (3, S (S 1))))");
}

#[test]
fn a_string_needs_no_signature() {
    let source = r#"
        import "std/list.typ"
        import "std/string.typ" as String
        type Bit = ['0' | '1']
        val greet name = "héllo " ++ name
        val word = "abba"
        val bits = "01"
        val typed : List(Bit) = bits
        val first : ['a'] = case "ab" of c :: _ → c
        val words : List(String.String) = "a" :: ["é", word]
        eval greet "x"
        eval word"#;
    let run = Sandbox::with(&[("a.typ", source)]).subcert("run a.typ --literals");
    let shown = "\"héllo x\" : String\n\"abba\" : List(['a' | 'b'])\n";
    assert_eq!(run.success().stdout, shown);
}

#[test]
fn a_pattern_beyond_ascii_or_past_the_chains_costs_its_digits() {
    for pattern in ["'é'", "'€'", "'😀'", &format!("Unicode {SIXTY_DIGITS}")] {
        let (_, size) = certify(&format!(
            "val f : [Unicode of Nat] → Nat = fun c → case c of {pattern} → 1 | _ → 0"
        ));
        assert!(size < 4_000, "{pattern}: {size}");
    }
}

#[test]
fn the_first_row_that_matches_wins_where_numbers_are_compared() {
    let source = r#"
        import "std/nat.typ"
        import "std/list.typ"
        import "std/string.typ" as String
        val word : String.String → Nat = fun s →
          case s of "если" → 1 | "есть" → 2 | "для" | "😀" → 3 | _ → 0
        val pair : String.Char × Nat → Nat = fun p →
          case p of ('é', 0) → 1 | (Unicode 232, _) → 2 | (_, 1) → 3 | ('é' | 'è', n) → n | _ → 9
        val rec arrows s = case s of [] → 0 | '→' :: r → 1 + arrows r | _ :: r → arrows r
        val large : Nat → Nat = fun n → case n of 0 → 1 | 1000000000000 → 2 | S p → p
        eval map word ["если", "есть", "ес", "для", "😀", "😁", ""]
        eval map pair [('é', 0), ('é', 1), ('é', 5), ('è', 1), ('a', 1), ('ü', 7)]
        eval arrows "a→λ→"
        eval map large [0, 1000000000000, 1000000000001]"#;
    let run = Sandbox::with(&[("a.typ", source)]).subcert("run a.typ --literals");
    run.success()
        .says("[1, 2, 0, 3, 3, 0, 0]")
        .says("[1, 3, 5, 2, 3, 9]")
        .says("\n2 : ")
        .says("[1, 2, 1000000000000]");
}

#[test]
fn a_numeral_pattern_costs_in_proportion_to_its_value() {
    let size = |value| {
        certify(&format!(
            "val f : Nat → Nat = fun n → case n of {value} → 1 | _ → 0"
        ))
        .1
    };
    assert!(size(1_200) < 3 * size(600));
}
