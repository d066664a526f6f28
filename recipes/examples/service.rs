use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header::CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use axum::{Router, routing::post};
use notations::toon;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// A body in TOON, as `axum::Json` is one in JSON.
struct Toon<T>(T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Toon<T> {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let header = request.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let media_type = header.and_then(|value| value.split(';').next()).unwrap_or_default();
        if !media_type.trim().eq_ignore_ascii_case("text/toon") {
            let message = "expected `Content-Type: text/toon`";
            return Err((StatusCode::UNSUPPORTED_MEDIA_TYPE, message).into_response());
        }
        let text = String::from_request(request, state).await.map_err(|e| e.into_response())?;
        toon::from_str(&text).map(Toon).map_err(|error| {
            let message = format!("{error}\n{}", error.snippet(&text));
            (StatusCode::BAD_REQUEST, message).into_response()
        })
    }
}

impl<T: Serialize> IntoResponse for Toon<T> {
    fn into_response(self) -> Response {
        match toon::to_string(&self.0) {
            Ok(text) => ([(CONTENT_TYPE, "text/toon; charset=utf-8")], text).into_response(),
            Err(error) => (StatusCode::INTERNAL_SERVER_ERROR, error.to_string()).into_response(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Stop {
    name: String,
    minutes: u32,
}

async fn sort(Toon(mut stops): Toon<Vec<Stop>>) -> Toon<Vec<Stop>> {
    stops.sort_by_key(|stop| stop.minutes);
    Toon(stops)
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or("127.0.0.1:3000".into());
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("http://{}/sort", listener.local_addr()?);
    axum::serve(listener, Router::new().route("/sort", post(sort))).await
}
