//! The flags, paths and exit statuses of `subcert-recheck`.

use super::{proved, recheck};
use crate::support::{NAT, Sandbox};

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_folder_is_searched_and_the_worst_status_counts() {
    let sandbox = proved(&[("a.typ", NAT), ("deep/b.typ", "check {} ⊆ {}\neval A")]);
    sandbox.write(".hidden/c.subcert", "damaged");
    let listed = "rechecked ./a.subcert: 1 claim\nrechecked ./deep/b.subcert: 2 claims\n";
    assert_eq!(recheck(&sandbox, ["."]).success().transcript(), listed);
    assert_eq!(recheck(&sandbox, [".", "-q"]).success().transcript(), "");

    sandbox.write("deep/a.subcert.json", "damaged");
    let run = recheck(&sandbox, ["."]).exits(1);
    assert_eq!(run.stdout, listed);
    run.says("./deep/a.subcert.json: damaged: not a subcert certificate");
    let run = recheck(&sandbox, ["absent", "."]).exits(2);
    run.says("absent: cannot read").says(listed);
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn a_claim_that_uses_abort_must_be_allowed() {
    let source = "val fine = A\nval any : ∀X.X = abort\nval later = fun x → any";
    let sandbox = proved(&[("a.typ", source)]);
    let run = recheck(&sandbox, ["a.subcert"]).exits(1);
    run.says("claim 1 (any): it uses `abort`")
        .never_says("rechecked");
    let run = recheck(&sandbox, ["a.subcert", "--allow", "abort"]);
    run.success().says("3 claims; 2 may abort");
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn wrong_usage_has_status_2() {
    let sandbox = Sandbox::with(&[("empty/notes.txt", "")]);
    let cases: [(&[&str], &str); 5] = [
        (&[], "no path is given"),
        (&["empty"], "holds no certificate"),
        (&["--source"], "unknown option"),
        (&["--allow", "loops", "empty"], "wrong argument"),
        (&["--time-limit", "0", "empty"], "at least 1"),
    ];
    for (arguments, message) in cases {
        recheck(&sandbox, arguments).exits(2).says(message);
    }
    recheck(&sandbox, ["--help"]).success().says("--allow");
}

#[test]
#[ignore = "needs Coq and OCaml"]
#[cfg(unix)]
fn a_pipe_is_not_waited_for() {
    let sandbox = Sandbox::with(&[]);
    sandbox.pipe("a.subcert");
    recheck(&sandbox, ["."]).exits(2).says("not a regular file");
}

#[test]
#[ignore = "needs Coq and OCaml"]
fn work_ends_at_the_time_limit() {
    // A tower of five twos.
    let source = "val two : ∀X.(X → X) → X → X = fun f x → f (f x)
                  eval two two two two two (fun x → x) A";
    let sandbox = proved(&[("a.typ", source), ("b.typ", NAT)]);
    let run = recheck(&sandbox, [".", "--run", "--time-limit", "1"]).exits(1);
    run.says("a.subcert: gave up at the limit of 1 s")
        .says("rechecked ./b.subcert");
}
