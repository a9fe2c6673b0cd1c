//! What the server says of documents.

use serde_json::{Value, json};

use super::editor::{Editor, position, range};
use crate::support::NAT;

#[test]
fn diagnostics_have_their_labels_and_help() {
    let text = "val length = {}\neval lenght\neval {a = A; a = B}";
    let related = json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}});
    let mut editor = Editor::with(&[], related);
    editor.open("untitled:1", text);
    let diagnostics = editor.publication("untitled:1")["diagnostics"].take();
    let message = "unknown name `lenght`\nnot in scope\nhelp: did you mean `length`?";
    assert!(
        diagnostics[0]["message"]
            .as_str()
            .unwrap()
            .starts_with(message)
    );
    assert_eq!(
        (&diagnostics[0]["range"], &diagnostics[0]["severity"]),
        (&range(1, 5, 11), &json!(1))
    );
    let first = json!({"location": {"uri": "untitled:1", "range": range(2, 6, 7)}, "message": "first here"});
    assert_eq!(diagnostics[1]["relatedInformation"], json!([first]));

    let mut editor = Editor::new();
    editor.open("a.typ", text);
    let message = editor.publication("a.typ")["diagnostics"][1]["message"].take();
    assert_eq!(
        message,
        "the field `a` appears twice\nagain here\nline 3: first here"
    );
}

#[test]
fn edits_and_answers_count_in_the_agreed_units() {
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 15),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 18),
        (json!(["utf-32"]), "utf-32", 14),
    ] {
        let mut editor = Editor::silent(&[]);
        let greeting = editor.request(
            "initialize",
            json!({"capabilities": {"general": {"positionEncodings": offered}}}),
        );
        assert_eq!(
            greeting["result"]["capabilities"]["positionEncoding"],
            agreed
        );
        editor.open("a.typ", "val a = {}\r\n(* 😀é *) eval x\r\n");
        assert_eq!(
            editor.publication("a.typ")["diagnostics"][0]["range"],
            range(1, column, column + 1)
        );
        let edits = json!([{"range": range(1, column, column + 1), "text": "a"}, {"range": range(0, 0, 0), "text": "\r\n"}]);
        editor.change("a.typ", 1, edits);
        assert_eq!(editor.titles("a.typ"), [""; 0]);
        assert_eq!(
            editor.query(
                "definition",
                "a.typ",
                json!({"position": position(2, column)})
            )["range"],
            range(1, 4, 5)
        );
    }
}

#[test]
fn importers_follow_buffers_and_the_disk() {
    let (library, user) = ("dé jà/[a] #1%.typ", "dé jà/user.typ");
    let watches = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut editor = Editor::with(&[(library, "val a = {}")], watches);
    editor.receive(|message| message["method"] == "client/registerCapability");
    editor.open(user, "import \"../dé jà/[a] #1%.typ\"\neval a");
    assert_eq!(editor.titles(user), [""; 0]);
    assert_eq!(
        editor.query("definition", user, json!({"position": position(1, 5)}))["uri"],
        editor.uri(library)
    );

    editor.open(library, "val b = {}");
    assert_eq!(editor.titles(user), ["unknown name `a`"]);
    editor.change(library, 1, json!([{"text": "val a = A"}]));
    assert_eq!(editor.titles(user), [""; 0]);

    editor.sandbox.write(library, "val c = {}");
    editor.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": editor.uri(library)}}),
    );
    assert_eq!(editor.titles(user), ["unknown name `a`"]);
    editor.sandbox.write(library, "val a = B");
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": editor.uri(library), "type": 2}]}),
    );
    assert_eq!(editor.titles(user), [""; 0]);
}

#[test]
fn a_file_can_be_imported_before_it_is_saved() {
    let mut editor = Editor::new();
    editor.open("sub/user.typ", "import \"né w.typ\"\neval a");
    assert_eq!(
        editor.titles("sub/user.typ"),
        ["cannot find the file \"né w.typ\""]
    );
    // As some editors spell it.
    editor.open(&format!("{}/né w.typ", editor.uri("sub")), "val a = {}");
    assert_eq!(editor.titles("sub/user.typ"), [""; 0]);
}

#[test]
fn the_settings_give_include_folders() {
    let files = [
        ("p/subcert.toml", "include = [\"vendor\"]"),
        ("p/vendor/a.typ", "val a = {}"),
        ("p/src/b.typ", ""),
    ];
    let mut editor = Editor::with(&files, json!({}));
    editor.open("p/src/b.typ", "import \"a.typ\"\neval a");
    assert_eq!(editor.titles("p/src/b.typ"), [""; 0]);
    editor.sandbox.write("p/subcert.toml", "includes = []");
    editor.change("p/src/b.typ", 1, json!([{"text": ""}]));
    assert!(editor.titles("p/src/b.typ")[0].contains("subcert.toml:1: unknown field `includes`"));
}

#[cfg(unix)]
#[test]
fn a_definition_of_the_library_is_in_a_file_that_can_be_opened() {
    let mut editor = Editor::new();
    editor.open("a.typ", "import \"std/list.typ\"\neval length");
    let found = editor.query("definition", "a.typ", json!({"position": position(1, 6)}));
    let uri = found["uri"].as_str().unwrap();
    let name = uri.strip_prefix(&editor.uri("")).unwrap();
    let text = editor.sandbox.text(name);
    let line = text
        .lines()
        .nth(found["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(line.unwrap().contains(" length : "));
    assert!(
        editor
            .sandbox
            .path(name)
            .metadata()
            .unwrap()
            .permissions()
            .readonly()
    );
    let copy = editor.sandbox.path(name);
    assert!(
        copy.ancestors()
            .take(3)
            .any(|folder| folder.join("subcert.toml").is_file())
    );
    editor.open(uri, &text);
    assert_eq!(editor.titles(uri), [""; 0]);
}

#[test]
fn hover_hints_and_symbols() {
    let capabilities = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut editor = Editor::with(&[], capabilities);
    editor.open("a.typ", &format!("{NAT}eval print(\"hi\\n\"); add 1 2"));
    let mut hover = |line, column| {
        let hover = editor.query(
            "hover",
            "a.typ",
            json!({"position": position(line, column)}),
        );
        hover["contents"]["value"].as_str().unwrap().to_owned()
    };
    let add = hover(1, 9);
    assert!(
        add.starts_with("```subml\nval add : Nat → Nat → Nat\n```")
            && add.contains("recurses on `m`"),
        "{add}"
    );
    assert_eq!(hover(4, 6), "```subml\np : Nat\n```");
    assert!(hover(5, 0).contains("```text\nhi\n```\n\nIts value is:\n\n```subml\n3\n```"));

    let hints = editor.query(
        "inlayHint",
        "a.typ",
        json!({"range": {"start": position(0, 0), "end": position(9, 0)}}),
    );
    assert_eq!(
        hints,
        json!([{"position": position(5, 27), "label": "= 3, printing \"hi\\n\"", "paddingLeft": true}])
    );
    let symbols = editor.query("documentSymbol", "a.typ", json!({}));
    assert_eq!(
        (&symbols[1]["name"], &symbols[1]["selectionRange"]),
        (&json!("add"), &range(1, 8, 11))
    );
}

#[test]
fn completions_and_fixes_are_edits() {
    let actions = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    let mut editor = Editor::with(&[], json!({"textDocument": {"codeAction": actions}}));
    editor.open("a.typ", "eval mul 2 3\nval id : \\for");
    let items = editor.query("completion", "a.typ", json!({"position": position(1, 13)}));
    let forall = items
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["label"] == "\\forall");
    assert_eq!(
        forall.unwrap()["textEdit"],
        json!({"range": range(1, 9, 13), "newText": "∀"})
    );

    let mut actions = |only: Value| {
        editor.query(
            "codeAction",
            "a.typ",
            json!({"range": range(0, 6, 6), "context": {"diagnostics": [], "only": only}}),
        )
    };
    assert_eq!(actions(json!(["refactor"])), json!([]));
    let edits = actions(Value::Null)[0]["edit"]["changes"].take();
    assert_eq!(
        edits[editor.uri("a.typ")],
        json!([{"range": range(0, 0, 0), "newText": "import \"std/nat.typ\"\n"}])
    );
}
