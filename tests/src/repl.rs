//! `subcert repl`, on a pipe and on a terminal.

use crate::support::{NAT, Run, Sandbox};

fn repl(input: &str) -> Run {
    Sandbox::with(&[]).subcert_reading("repl", input).success()
}

#[test]
fn commands_build_on_one_another() {
    let input = format!("{NAT}val one : Nat = S Z\neval add one one\nadd one Z\ncheck [Z] < Nat\n");
    let shown = "val add : Nat → Nat → Nat\nval one : Nat\n2 : Nat\n1 : Nat\ncheck [Z] ⊆ Nat\n";
    assert_eq!(repl(&input).transcript(), shown);
}

#[test]
fn browse_lists_what_is_in_scope_in_a_module_or_in_a_file() {
    let sandbox = Sandbox::with(&[(
        "m.typ",
        "type rec A = [A of B]\nand B = [B]\nval x : B = B\nval y = Y",
    )]);
    let browse = |input: &str| {
        sandbox
            .subcert_reading("repl", input)
            .success()
            .transcript()
    };
    let listing = "type rec A = [A of B] and B = [B]\nval x : B\nval y : [Y]\n";
    assert_eq!(
        browse(":browse m.typ\n:browse\n"),
        format!("{listing}nothing is defined\n")
    );
    assert_eq!(browse("import \"m.typ\" as M\n:browse M\n"), listing);
    assert!(browse(":load m.typ\n:browse\n").ends_with(listing));
    let own = browse("val x : {} = {}\nimport \"m.typ\"\nval lost : {} = A\n:browse\n");
    assert!(
        own.contains("val x : {}\ntype rec")
            && !own.contains("x : B")
            && !own.contains("\nval lost"),
        "{own}"
    );
    assert!(browse(":browse Set\n").contains("`:browse std/set.typ`"));
    assert!(browse(":browse none.typ\n").contains("cannot find"));
}

#[test]
fn an_entry_may_span_lines() {
    let input = "(* a comment\nval hidden = *)\nval f : [A | B] → {} =\n\nfun x → case x of\n\
                 | A → {}\n| B → {}\n\ntype T = {}\n  → {}\nval g : T = fun x → x";
    assert_eq!(
        repl(input).transcript(),
        "val f : [A | B] → {}\nval g : T\n"
    );
}

#[test]
fn a_negative_number_starts_an_entry() {
    let input = "import \"std/int.typ\"\n2 * 3\n-1\n5\n- 7";
    assert_eq!(repl(input).stdout, "6 : Int\n-1 : Int\n-2 : Int\n");
}

#[test]
fn unary_numbers_are_shown_as_numerals() {
    let shown = repl("(3, [0, 12], Some 1, S A, S (S {}))").stdout;
    assert!(
        shown.starts_with("(3, [0, 12], Some 1, S A, S S) : "),
        "{shown}"
    );
}

#[test]
fn inferred_types_have_the_imported_names() {
    let input = "import \"std/nat.typ\"\nimport \"std/list.typ\"\n\
                 reverse [1, 2, 3]\n(* a term may follow a comment *) 4\n";
    assert_eq!(repl(input).transcript(), "[3, 2, 1] : List(Nat)\n4 : Nat\n");
}

#[test]
fn a_group_is_one_entry() {
    let input = "type rec A = [A of B | E]\nand B = [B of A]\n\
                 val rec f : A → {} = fun a → case a of A b → g b | E → {}\n\n(* next *)\n\
                 and g : B → {} = fun (B a) → f a\n\
                 val rec h : A → {} = fun a → {} and\nk : A → {} = fun a → {}\n\
                 val and : A → A = fun a → a\nand E\n";
    assert_eq!(
        repl(input).transcript(),
        "val f : A → {}\nval g : B → {}\nval h : A → {}\nval k : A → {}\nval and : A → A\nE : A\n"
    );
}

#[test]
fn type_evaluates_nothing() {
    let run = repl("val id : ∀Y.Y → Y = fun x → x\n:type id\n:type print(\"no\")\nprint(\"yes\")");
    assert_eq!(
        run.stdout,
        "val id : ∀Y.Y → Y\nid : ∀Y.Y → Y\nprint(\"no\") : {}\nyes\n{} : {}\n"
    );
}

#[test]
fn a_failed_entry_defines_nothing_and_loses_nothing() {
    for failure in [
        "val x : [B] = A",
        "val x = (",
        "val x = B eval abort",
        "val x = y",
        ":what",
    ] {
        let run = repl(&format!("val x : [A] = A\n{failure}\neval x\n")).says("error");
        assert!(
            run.stdout.ends_with("A : [A]\n"),
            "{failure}: {}",
            run.transcript()
        );
    }
}

#[test]
fn the_place_of_a_forgotten_claim_is_used_again() {
    let run = repl("val x : {} = A\n:type B\nval y : [C] = C\neval y\n!check [A] < {}\n");
    assert!(
        run.stdout
            .ends_with("val y : [C]\nC : [C]\nnot proved, as expected\n"),
        "{run:?}"
    );
}

#[test]
fn files_are_loaded() {
    let sandbox = Sandbox::with(&[("a.typ", NAT), ("my file.typ", "val zero : Nat = Z")]);
    let run = sandbox.subcert_reading("repl a.typ", ":load my file.typ\nadd zero zero\n");
    let shown = "loaded a.typ: 1 claim\nloaded my file.typ: 1 claim\n0 : Nat\n";
    assert_eq!(run.success().transcript(), shown);
    assert_eq!(
        repl("include \"nat.typ\"\nval two : Nat = S (S Z)").transcript(),
        "val two : Nat\n"
    );
}

#[test]
fn quit_leaves() {
    for word in ["quit", "exit", ":quit"] {
        repl(&format!(":help\n{word}\neval Late"))
            .says(":type")
            .never_says("Late");
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_has_history_continuation_lines_and_ctrl_c() {
    let spin = "val rec spin : Nat → {} = fun n → case n of Z → {} | S p → (spin p; spin p)
                val start : {} → {} = fun _ → print(\"started\"); spin (power twenty)";
    let sandbox = Sandbox::with(&[("a.typ", &format!("{NAT}{}{spin}", crate::run::POWERS))]);
    let mut command = sandbox.command(crate::support::binary("subcert"));
    command
        .args(["repl", "a.typ"])
        .env("TERM", "xterm")
        .env("NO_COLOR", "1");
    command.env("XDG_STATE_HOME", sandbox.path("state"));
    command.stdin(std::process::Stdio::inherit());
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();

    let (up, ctrl_c, ctrl_d) = ("\x1b[A", "\x03", "\x04");
    for (awaited, keys) in [
        (">> ", "val pred : Nat -> Nat = fun n -> case n of\r"),
        (".. ", "| Z -> Z\r| S p -> p\r\r"),
        ("val pred : Nat", ""),
        (">> ", "val pred = (\r"),
        (".. ", ctrl_c),
        (">> ", "start {}\r"),
        ("started", ctrl_c),
        ("interrupted", ""),
        (">> ", "pred five\r"),
        ("4 : Nat", ""),
        (">> ", up),
        ("pred five", "\r"),
        ("4 : Nat", ""),
        (">> ", ctrl_d),
    ] {
        // The editor may draw a prompt again, but switches bracketed paste on once per line.
        if awaited.ends_with(' ') {
            terminal.exp_string("\x1b[?2004h").unwrap();
        }
        terminal.exp_string(awaited).unwrap();
        terminal.send(keys).unwrap();
        terminal.flush().unwrap();
    }
    terminal.exp_eof().unwrap();
    assert!(sandbox.text("state/subcert/history").contains("pred five"));
}
