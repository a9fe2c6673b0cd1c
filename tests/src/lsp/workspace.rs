//! The requests that reach across files, and what depends on the editor's capabilities.

use serde_json::{Value, json};

use super::editor::{Editor, position, range};

const FILES: [(&str, &str); 3] = [
    ("lib.typ", "(* The <first>. *)\nval one = A\ntype Unit = {}"),
    (
        "deep/er/user.typ",
        "import \"../../lib.typ\"\neval fun x → one",
    ),
    (".hidden/old.typ", "import \"../lib.typ\" val other = one"),
];

fn in_workspace(capabilities: Value) -> Editor {
    let mut editor = Editor::silent(&FILES);
    let root = editor.uri("");
    editor.request(
        "initialize",
        json!({"capabilities": capabilities, "rootUri": root}),
    );
    editor.open("a.typ", "import \"lib.typ\"\neval one");
    editor
}

#[test]
fn references_and_renaming_reach_files_that_are_not_open() {
    let mut editor = in_workspace(json!({}));
    let [a, lib, user] = ["a.typ", "lib.typ", "deep/er/user.typ"].map(|name| editor.uri(name));
    let mut uses = |declaration| {
        let context = json!({"includeDeclaration": declaration});
        editor.query(
            "references",
            "a.typ",
            json!({"position": position(1, 6), "context": context}),
        )
    };
    let [own, definition, far] = [(&a, 5), (&lib, 4), (&user, 13)]
        .map(|(uri, column)| json!({"uri": uri, "range": range(1, column, column + 3)}));
    assert_eq!(uses(true), json!([own, definition, far]));
    assert_eq!(uses(false), json!([own, far]));

    let to =
        |name| json!({"textDocument": {"uri": a}, "position": position(1, 6), "newName": name});
    let edit = |place: &Value| json!([{"range": place["range"], "newText": "first"}]);
    assert_eq!(
        editor.request("textDocument/rename", to("first"))["result"]["changes"],
        json!({&a: edit(&own), &lib: edit(&definition), &user: edit(&far)})
    );
    let refusal = editor.request("textDocument/rename", to("x"))["error"].take();
    assert_eq!(refusal["code"], -32803);
    assert!(
        refusal["message"]
            .as_str()
            .unwrap()
            .contains("user.typ:2: "),
        "{refusal}"
    );

    let mut editor =
        in_workspace(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    let place = json!({"position": position(1, 6), "newName": "first"});
    assert_eq!(
        editor.query("prepareRename", "a.typ", place.clone()),
        range(1, 5, 8)
    );
    let changes = editor.query("rename", "a.typ", place)["documentChanges"].take();
    let versions = [0, 1].map(|it| &changes[it]["textDocument"]["version"]);
    assert_eq!(versions, [&json!(0), &Value::Null]);
}

#[test]
fn later_kinds_go_only_to_an_editor_that_lists_them() {
    let all = json!({"valueSet": Vec::from_iter(1..=26)});
    let listing = json!({
        "workspace": {"symbol": {"symbolKind": all}},
        "textDocument": {"documentSymbol": {"symbolKind": all}, "completion": {"completionItemKind": all}},
    });
    for (capabilities, symbol, completion) in [(json!({}), 5, 7), (listing, 23, 22)] {
        let mut editor = in_workspace(capabilities);
        let found = editor.request("workspace/symbol", json!({"query": "UT"}))["result"].take();
        assert_eq!(found.as_array().unwrap().len(), 1);
        assert_eq!(
            (&found[0]["name"], &found[0]["kind"]),
            (&json!("Unit"), &json!(symbol))
        );
        assert_eq!(found[0]["location"]["uri"], editor.uri("lib.typ"));

        editor.open("b.typ", "type T = [C]\nval t : T");
        assert_eq!(
            editor.query("documentSymbol", "b.typ", json!({}))[0]["kind"],
            symbol
        );
        let items = editor.query("completion", "b.typ", json!({"position": position(1, 9)}));
        let kinds = Vec::from_iter(
            items
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["kind"].as_u64().unwrap()),
        );
        assert!(kinds.contains(&completion), "{items}");
        assert!(
            completion > 18 || kinds.iter().all(|&kind| kind <= 18),
            "{items}"
        );
    }
}

#[test]
fn a_hover_has_the_comment_in_the_preferred_format() {
    for (formats, comment) in [
        (["plaintext", "markdown"], "\n\nThe <first>.\n\n"),
        (["markdown", "plaintext"], "\n\nThe \\<first\\>.\n\n"),
    ] {
        let mut editor =
            in_workspace(json!({"textDocument": {"hover": {"contentFormat": formats}}}));
        let hover = editor.query("hover", "a.typ", json!({"position": position(1, 6)}));
        assert_eq!(hover["contents"]["kind"], formats[0]);
        assert!(
            hover["contents"]["value"]
                .as_str()
                .unwrap()
                .contains(comment),
            "{hover}"
        );
    }
}

#[test]
fn tokens_are_relative_and_within_lines() {
    let mut editor = Editor::new();
    editor.open("a.typ", "(* 😀\n*) val a = A");
    let data = editor.query("semanticTokens/full", "a.typ", json!({}))["data"].take();
    let expected = [
        [0, 0, 5, 2, 0],
        [1, 0, 2, 2, 0],
        [0, 3, 3, 0, 0],
        [0, 4, 1, 5, 0],
        [0, 2, 1, 1, 0],
        [0, 2, 1, 8, 0],
    ];
    assert_eq!(data, json!(expected.concat()));
}

#[test]
fn abort_is_a_warning_unless_the_settings_allow_it() {
    let text = "val todo : {} = abort\nval user = todo\nval unit = {}";
    let mut editor = Editor::with(&[("lax/subcert.toml", "allow = [\"abort\"]")], json!({}));
    editor.open("a.typ", text);
    let expected = ["todo", "user"].map(|name| format!("`abort` is assumed by `{name}`"));
    assert_eq!(editor.titles("a.typ"), expected);
    editor.open("lax/a.typ", text);
    assert_eq!(editor.titles("lax/a.typ"), [""; 0]);
}

#[test]
fn an_input_that_loops_follows_the_first_diagnostics() {
    let mut editor = Editor::new();
    let text = "type rec Nat = [Z | S of Nat]
        val rec f : Nat → Nat = fun n → case n of Z → Z | S _ → f (S n)";
    editor.open("a.typ", text);
    assert_eq!(editor.titles("a.typ"), ["`f` is not proved to terminate"]);
    let message = editor.publication("a.typ")["diagnostics"][0]["message"].take();
    let message = message.as_str().unwrap();
    assert!(
        message.starts_with("`f` does not terminate") && message.contains("f 1"),
        "{message}"
    );
}

#[test]
fn an_editor_without_literal_actions_gets_commands_or_nothing() {
    let at_name = json!({"range": range(0, 4, 4), "context": {"diagnostics": []}});
    let mut editor = Editor::new();
    editor.open("a.typ", "val unit = {}");
    assert_eq!(
        editor.query("codeAction", "a.typ", at_name.clone()),
        json!([])
    );

    let mut editor = Editor::with(&[], json!({"workspace": {"applyEdit": true}}));
    editor.open("a.typ", "val unit = {}");
    let command = editor.query("codeAction", "a.typ", at_name)[0].take();
    assert_eq!(
        editor.request("workspace/executeCommand", command.clone())["result"],
        Value::Null
    );
    let asked = editor.receive(|message| message["method"] == "workspace/applyEdit");
    let edits = &asked["params"]["edit"]["changes"][editor.uri("a.typ")];
    assert_eq!(
        edits,
        &json!([{"range": range(0, 8, 8), "newText": " : {}"}])
    );
    editor.change("a.typ", 1, json!([{"text": ""}]));
    assert_eq!(
        editor.request("workspace/executeCommand", command)["error"]["code"],
        -32803
    );
}
