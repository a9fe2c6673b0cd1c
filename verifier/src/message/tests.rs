use subcert_syntax::{Diagnostic, Loader, Span};

use super::{Message, printable};

/// Renders a diagnostic with labels at byte ranges of a comment that holds `text`.
fn rendered(text: &str, ranges: &[(usize, usize)]) -> String {
    let source = format!("(*{text}*) eval {{}}");
    let program = Loader::new().load_text("a.typ", &source).unwrap();
    let file = program.claims()[0].span.file;
    let mut diagnostic = Diagnostic::new("title");
    for &(start, end) in ranges {
        let (start, end) = (start as u32 + 2, end as u32 + 2);
        diagnostic = diagnostic.label(Span { file, start, end }, "here");
    }
    Message::located(&diagnostic, program.sources()).to_string()
}

#[test]
fn marks_stay_under_their_text_after_replaced_characters() {
    let expected = "error: title\n --> a.typ:2:4\n  |\n2 | ␛λ word*) eval {}\n  |    ^^^^ here";
    assert_eq!(rendered("\n\x1bλ word", &[(5, 9)]), expected);
}

#[test]
fn a_huge_line_or_span_gives_a_small_message_with_the_true_place() {
    let line = rendered(&"x".repeat(1_000_000), &[(500_000, 900_000), (7, 8)]);
    assert!(
        line.contains("a.typ:1:500003") && line.len() < 2_000,
        "{line}"
    );
    let lines = rendered(&"x\n".repeat(500_000), &[(200_000, 900_000), (2, 3)]);
    assert!(
        lines.contains("a.typ:100001:1") && lines.contains("a.typ:2:1"),
        "{lines}"
    );
    assert!(lines.len() < 2_000);
    assert!(rendered("xy", &[(0, 1); 1_000]).contains("976 more places"));
    assert!(Message::error("é".repeat(1_000_000)).to_string().len() < 10_000);
}

#[test]
fn any_spans_can_be_rendered() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = [
        "x", " ", "\t", "λ", "漢", "\u{301}", "\u{202e}", "\x07", "🦀", "\u{200d}",
    ];
    for _ in 0..400 {
        let (mut text, mut boundaries) = (String::new(), vec![0]);
        let line_length = random.usize(2..400);
        for _ in 0..random.usize(..900) {
            let ends_line = random.usize(..line_length) == 0;
            text += if ends_line {
                "\n"
            } else {
                pieces[random.usize(..pieces.len())]
            };
            boundaries.push(text.len());
        }
        let range = |_| {
            let start = random.usize(..boundaries.len());
            let length = [0, 3, 300][random.usize(..3)];
            (
                boundaries[start],
                boundaries[(start + length).min(boundaries.len() - 1)],
            )
        };
        let ranges: Vec<_> = (0..3).map(range).collect();
        let message = rendered(&text, &ranges);
        assert!(message.contains("here") && !message.contains(['\x07', '\u{202e}']));
    }
}

#[test]
fn printable_text_is_one_line_without_controls() {
    assert_eq!(printable("é\n\x1b[0m\u{9b}\u{2066}"), "é␊␛[0m��");
}
