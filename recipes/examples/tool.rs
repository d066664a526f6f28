use std::error::Error;

use notations::toon::CompactOptions;
use rmcp::{ServiceExt, tool, tool_router};

const MAX_BYTES: usize = 4000;

#[derive(Clone)]
struct Tracker {
    url: String,
}

impl Tracker {
    async fn fetch_issues(&self) -> Result<String, Box<dyn Error>> {
        let response = reqwest::get(&self.url).await?.error_for_status()?;
        let issues: serde_json::Value = response.json().await?;
        let options = CompactOptions::new().omit(["**.*_url"]).drop_empty(true);
        // For a budget in tokens, pass your model's tokenizer in place of `str::len`.
        Ok(options.fit(&issues, MAX_BYTES, str::len)?.text)
    }
}

#[tool_router(server_handler)]
impl Tracker {
    #[tool(description = "Lists the open issues as a TOON table")]
    async fn list_issues(&self) -> Result<String, String> {
        self.fetch_issues().await.map_err(|error| error.to_string())
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let url = std::env::args().nth(1).ok_or("give the API's URL as an argument")?;
    Tracker { url }.serve(rmcp::transport::stdio()).await?.waiting().await?;
    Ok(())
}
