//! Starting, stopping, bad messages and cancellation.

use serde_json::{Value, json};

use super::editor::{Editor, position, range};

#[test]
fn it_starts_and_stops_as_specified() {
    let mut editor = Editor::silent(&[]);
    let mut code = |method: &str| editor.request(method, json!({}))["error"]["code"].as_i64();
    assert_eq!(code("shutdown"), Some(-32002));
    assert_eq!(code("initialize"), None);
    assert_eq!(code("initialize"), Some(-32600));
    assert_eq!(code("textDocument/formatting"), Some(-32601));
    assert_eq!(code("shutdown"), None);
    assert_eq!(code("textDocument/hover"), Some(-32600));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(false), Some(0));

    let mut editor = Editor::new();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(false), Some(1));
    assert_eq!(Editor::new().status(true), Some(1));
}

#[test]
fn malformed_messages_get_errors() {
    let mut editor = Editor::new();
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        (&b"{\"id\": 1,"[..], Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\"\xFF\"", Value::Null, -32700),
        (deep.as_bytes(), Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"["exit", null]"#, Value::Null, -32600),
        (br#"{"id": 70}"#, json!(70), -32600),
        (br#"{"id": "a", "method": 1}"#, json!("a"), -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (
            br#"{"id": 71, "method": "textDocument/hover", "params": 1}"#,
            json!(71),
            -32602,
        ),
    ] {
        editor.write_body(body);
        assert_eq!(editor.response(&id)["error"]["code"], code);
    }
    for header in [
        "Content-Length: x\r\n\r\n{}",
        "Hello\r\n\r\n",
        "Content-Length: 99999999999\r\n\r\n",
    ] {
        editor.write(header.as_bytes());
        assert_eq!(editor.response(&Value::Null)["error"]["code"], -32700);
    }
    editor.notify("textDocument/didOpen", json!({"textDocument": 1}));
    editor.change("closed.typ", 1, json!([{"text": ""}]));
    for cause in ["not valid", "not open"] {
        let logged = editor.receive(|message| message["method"] == "window/logMessage");
        assert!(
            logged["params"]["message"]
                .as_str()
                .unwrap()
                .contains(cause)
        );
    }

    editor.open("a.typ", "eval x");
    assert_eq!(editor.titles("a.typ"), ["unknown name `x`"]);
    assert_eq!(
        editor.query(
            "hover",
            "a.typ",
            json!({"position": position(u32::MAX, u32::MAX)})
        ),
        Value::Null
    );
    editor.change("a.typ", 1, json!([{"range": range(0, 99, 5), "text": "y"}]));
    assert_eq!(editor.titles("a.typ"), ["unknown name `y`"]);
}

#[test]
fn a_buffer_that_is_not_unicode_stays_in_step() {
    let mut editor = Editor::new();
    let document = json!({"uri": editor.uri("a.typ"), "languageId": "subml", "version": 0, "text": "(* LONE 😀 *) eval x"});
    let open = json!({"method": "textDocument/didOpen", "params": {"textDocument": document}});
    editor.write_body(open.to_string().replace("LONE", r"\ud83d").as_bytes());
    assert_eq!(
        editor.publication("a.typ")["diagnostics"][0]["range"],
        range(0, 16, 17)
    );

    let changes = json!([{"range": range(0, 3, 3), "text": "LONE"}]);
    let change = json!({"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": changes}}).to_string();
    let pieces: Vec<&[u8]> = change.split("LONE").map(str::as_bytes).collect();
    for (unit, column) in [(&br"\udc00"[..], 17), (b"\xED\xA0\xBD", 18), (b"\xE9", 19)] {
        editor.write_body(&pieces.join(unit));
        assert_eq!(
            editor.publication("a.typ")["diagnostics"][0]["range"],
            range(0, column, column + 1)
        );
    }

    // Half of the emoji.
    editor.change("a.typ", 1, json!([{"range": range(0, 9, 10), "text": ""}]));
    assert_eq!(
        editor.publication("a.typ")["diagnostics"][0]["range"],
        range(0, 18, 19)
    );
}

#[test]
fn the_editor_cancels_an_evaluation_and_an_edit_only_cuts_it_short() {
    let evals = format!(
        "import \"std/nat.typ\"\n{}",
        "eval iterate (pow 10 30) succ 0\n".repeat(3_000)
    );
    let mut editor = Editor::new();
    editor.open("a.typ", &evals);
    assert_eq!(editor.titles("a.typ"), [""; 0]);
    let whole = json!({"start": position(0, 0), "end": position(3_001, 0)});
    let hints = json!({"textDocument": {"uri": editor.uri("a.typ")}, "range": whole});

    let id = editor.ask("textDocument/inlayHint", hints.clone());
    editor.notify("$/cancelRequest", json!({"id": id}));
    assert_eq!(editor.response(&id)["error"]["code"], -32800);

    editor.open("b.typ", "");
    let id = editor.ask("textDocument/inlayHint", hints.clone());
    editor.change("b.typ", 1, json!([{"text": "eval {}"}]));
    assert!(editor.response(&id)["result"].is_array());

    let id = editor.ask("textDocument/inlayHint", hints);
    editor.change("a.typ", 1, json!([{"text": "eval x"}]));
    assert!(editor.response(&id)["result"].is_array());
    assert_eq!(editor.titles("a.typ"), ["unknown name `x`"]);
}

#[test]
fn a_request_is_answered_about_the_text_before_a_queued_edit() {
    let mut editor = Editor::new();
    editor.open("a.typ", "import \"std/list.typ\"\nval sorted = sort");
    let place = json!({"textDocument": {"uri": editor.uri("a.typ")}, "position": position(1, 5)});
    let id = editor.ask("textDocument/hover", place);
    editor.change("a.typ", 1, json!([{"text": ""}]));
    let hover = editor.response(&id)["result"]["contents"]["value"].take();
    assert!(hover.as_str().unwrap().starts_with("val sorted : "));
}

#[test]
fn an_edit_cancels_a_search() {
    // Every strategy is tried on each of these.
    let claim = |rank| {
        format!("?val rec[100] f{rank} : ∀X.X → X = fun x → f{rank} (f{rank} (f{rank} x))\n")
    };
    let mut editor = Editor::new();
    editor.open("a.typ", &(0..3_000).map(claim).collect::<String>());
    // The search starts as soon as this is answered.
    editor.request("nothing", Value::Null);
    std::thread::sleep(std::time::Duration::from_millis(200));
    editor.change("a.typ", 1, json!([{"text": "eval x"}]));
    assert_eq!(editor.publication("a.typ")["version"], 1);
}
