//! Runs each example as a process, and checks that `docs/recipes.md` shows exactly its code.
//!
//! A server on 127.0.0.1 stands in for the model and for the API.

use std::process::{Output, Stdio};
use std::sync::{Arc, Mutex};

use axum::routing::{get, post};
use axum::{Json, Router};
use rmcp::ServiceExt;
use rmcp::model::{CallToolRequestParams, CallToolResult};
use rmcp::transport::TokioChildProcess;
use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::Command;

const PAGE: &str = include_str!("../../docs/recipes.md");

/// The example `name`, which `cargo test` has built beside this test. It gets no variable of the
/// environment, so no proxy or API key can take it to another host.
fn example(name: &str) -> Command {
    let test = std::env::current_exe().unwrap();
    let mut command = Command::new(test.ancestors().nth(2).unwrap().join("examples").join(name));
    command.env_clear().kill_on_drop(true);
    command
}

/// Serves `router` on a free port, and returns its URL.
async fn serve(router: Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, router).into_future());
    url
}

/// What a process printed if it succeeded, and its error message otherwise.
fn outcome(output: Output) -> Result<String, String> {
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout).unwrap()),
        false => Err(String::from_utf8(output.stderr).unwrap()),
    }
}

#[test]
fn the_page_shows_the_code_that_runs() {
    let blocks = PAGE.split("```rust,ignore\n").skip(1);
    let shown: Vec<_> = blocks.map(|block| block.split_once("```\n").unwrap().0).collect();
    let examples = [
        include_str!("../examples/extract.rs"),
        include_str!("../examples/tool.rs"),
        include_str!("../examples/service.rs"),
        include_str!("../examples/settings.rs"),
    ];
    assert_eq!(shown, examples);
}

/// Runs `extract` against a model that gives `replies` in turn, each with its reason to stop. Returns the
/// outcome and the last message of each request.
async fn extract(replies: &'static [(&str, &str)]) -> (Result<String, String>, Vec<String>) {
    let messages = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&messages);
    let complete = async move |Json(request): Json<Value>| {
        let mut seen = seen.lock().unwrap();
        let (content, reason) = replies[seen.len()];
        let last = request["messages"].as_array().unwrap().last().unwrap();
        seen.push(last["content"].as_str().unwrap().to_owned());
        Json(json!({
            "id": "1", "object": "chat.completion", "created": 0, "model": request["model"],
            "choices": [{
                "index": 0,
                "message": {"role": "assistant", "content": content},
                "finish_reason": reason,
            }],
        }))
    };
    let url = serve(Router::new().route("/chat/completions", post(complete))).await;
    let output = example("extract").arg("small").env("OPENAI_BASE_URL", url).output().await;
    let messages = messages.lock().unwrap().clone();
    (outcome(output.unwrap()), messages)
}

#[tokio::test]
async fn extract_sends_back_faults_and_doubts() {
    let (printed, messages) = extract(&[
        ("items[2]{name,quantity}:\n  tea,2\n  scone,0", "stop"),
        ("```toon\nitems[1]{name,quantity}:\n  tea,2\n```\nitems: scone", "stop"),
        ("Sure!\n```toon\nitems[2]{name,quantity}:\n  tea,2\n  scone,1\n```", "stop"),
    ])
    .await;
    assert_eq!(printed.unwrap(), "2 x tea\n1 x scone\n");
    assert!(messages[0].contains("items[N]{name,quantity}:"), "{}", messages[0]);
    assert!(messages[1].contains("found 0 at `items[1].quantity`"), "{}", messages[1]);
    assert!(messages[2].contains("line 5"), "{}", messages[2]);
}

#[tokio::test]
async fn extract_refuses_a_reply_that_was_cut_off() {
    let (printed, _) = extract(&[("items[1]{name,quantity}:\n  tea,1", "length")]).await;
    assert!(printed.unwrap_err().contains("stopped early: Some(Length)"));
}

#[tokio::test]
async fn extract_gives_up_after_three_attempts() {
    let (printed, messages) = extract(&[("I cannot help with that.", "stop"); 3]).await;
    assert!(printed.unwrap_err().contains("three attempts"));
    assert_eq!(messages.len(), 3);
}

/// Calls the tool of the example `tool`, whose API gives 500 issues at `/issues`.
async fn list_issues(path: &str) -> CallToolResult {
    let issue = |id| {
        let user = json!({"login": format!("user{id}"), "avatar_url": format!("/avatars/{id}")});
        json!({"id": id, "title": format!("Issue {id}"), "user": user, "milestone": null})
    };
    let issues = Json((1..=500).map(issue).collect::<Value>());
    let url = serve(Router::new().route("/issues", get(issues))).await;
    let mut command = example("tool");
    command.arg(url + path);
    let client = ().serve(TokioChildProcess::new(command).unwrap()).await.unwrap();
    client.call_tool(CallToolRequestParams::new("list_issues")).await.unwrap()
}

#[tokio::test]
async fn the_tool_gives_a_table_within_its_budget() {
    let result = list_issues("/issues").await;
    let text = &result.content[0].as_text().unwrap().text;
    assert!((3800..=4000).contains(&text.len()), "{}", text.len());
    let table: Value = notations::toon::from_str(text).unwrap();
    let rows = table["rows"].as_array().unwrap();
    assert_eq!(rows[0], json!({"id": 1, "title": "Issue 1", "user": {"login": "user1"}}));
    assert_eq!(table["rows_left_out"], 500 - rows.len());
}

#[tokio::test]
async fn the_tool_reports_an_error_of_the_api() {
    let result = list_issues("/missing").await;
    assert_eq!(result.is_error, Some(true));
    assert!(result.content[0].as_text().unwrap().text.contains("404"));
}

#[tokio::test]
async fn the_service_takes_and_gives_toon() {
    let mut service = example("service").arg("127.0.0.1:0").stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(service.stdout.take().unwrap()).lines();
    let url = lines.next_line().await.unwrap().unwrap();
    let client = reqwest::Client::builder().no_proxy().build().unwrap();
    let send = async |media_type: &str, body: &'static str| {
        client.post(&url).header("content-type", media_type).body(body).send().await.unwrap()
    };

    let stops = "[2]{name,minutes}:\n  Mill,9\n  Harbour,4";
    let sorted = send("text/toon; charset=utf-8", stops).await;
    assert_eq!(sorted.headers()["content-type"], "text/toon; charset=utf-8");
    assert_eq!(sorted.text().await.unwrap(), "[2]{name,minutes}:\n  Harbour,4\n  Mill,9");

    let refused = send("text/toon", "[1]{name,minutes}:\n  Mill,soon").await;
    assert_eq!(refused.status(), 400);
    let message = refused.text().await.unwrap();
    assert!(PAGE.contains(&format!("```text\n{}\n```", message.trim_end())), "{message}");

    assert_eq!(send("application/json", stops).await.status(), 415);
}

#[tokio::test]
async fn variables_override_the_settings_file() {
    let folder = tempfile::tempdir().unwrap();
    let run = async |file: &str, variables: &[(&str, &str)]| {
        std::fs::write(folder.path().join("app.rod"), file).unwrap();
        let mut command = example("settings");
        outcome(command.current_dir(&folder).envs(variables.to_vec()).output().await.unwrap())
    };
    let file = PAGE.split_once("```rod\n").unwrap().1.split_once("```").unwrap().0;
    assert_eq!(run(file, &[]).await.unwrap(), "shop at localhost:80\n");
    let port = [("APP_SERVER__PORT", "8080")];
    assert_eq!(run(file, &port).await.unwrap(), "shop at localhost:8080\n");

    let error = run("{name: shop}", &[]).await.unwrap_err();
    assert!(error.contains("(line 1, column 8)") && error.contains("in app.rod"), "{error}");
    let error = run(&file.replace("80", "true"), &[]).await.unwrap_err();
    assert!(error.contains("server.port") && error.contains("in app.rod"), "{error}");
}
