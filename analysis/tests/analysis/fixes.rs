//! Each quick fix mends its text.

use crate::{among, bytes, titles};

#[test]
fn the_first_fix_mends_the_text() {
    let files = [
        ("outer.typ", "import \"inner.typ\""),
        ("inner.typ", "val deep = {}"),
    ];
    for (text, mended) in [
        (
            "val length = {}\neval lenght",
            "val length = {}\neval length",
        ),
        (
            "type Colour = {}\nval c : Color = {}",
            "type Colour = {}\nval c : Colour = {}",
        ),
        (
            "import \"std/nat.typ\" as N\neval N.doubel 1",
            "import \"std/nat.typ\" as N\neval N.double 1",
        ),
        (
            "import \"std/nat.typ\" as N\neval gcd",
            "import \"std/nat.typ\" as N\neval N.gcd",
        ),
        ("import \"std/nat\"", "import \"std/nat.typ\""),
        (
            "type T = [Yellow]\nval t : T = Yelow",
            "type T = [Yellow]\nval t : T = Yellow",
        ),
        (
            "type R = {width : {}}\nval f : R → {} = fun r → r.widht",
            "type R = {width : {}}\nval f : R → {} = fun r → r.width",
        ),
        (
            "\r\neval mul 2 3",
            "import \"std/nat.typ\"\r\n\r\neval mul 2 3",
        ),
        (
            "eval Nat.mul 2 3",
            "import \"std/nat.typ\" as Nat\neval Nat.mul 2 3",
        ),
        (
            "(* a *)\nimport \"outer.typ\"\neval deep",
            "(* a *)\nimport \"inner.typ\"\nimport \"outer.typ\"\neval deep",
        ),
    ] {
        let fix = among(&files, text, |analysis, _| {
            analysis.diagnostics()[0].fixes.first().cloned()
        });
        let fix = fix.unwrap_or_else(|| panic!("no fix for {text}"));
        let mut edited = text.to_owned();
        edited.replace_range(bytes(text, fix.range), &fix.text);
        assert_eq!(edited, mended);
        assert_eq!(
            among(&files, mended, |analysis, _| titles(analysis)),
            [""; 0],
            "{mended}"
        );
    }
}
