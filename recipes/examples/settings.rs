use figment::Figment;
use figment::providers::{Env, Format};

struct Rod;

impl Format for Rod {
    type Error = notations::Error;
    const NAME: &'static str = "ROD";

    fn from_str<T: serde::de::DeserializeOwned>(text: &str) -> notations::Result<T> {
        notations::rod::from_str(text)
    }
}

#[derive(serde::Deserialize)]
struct Settings {
    name: String,
    server: Server,
}

#[derive(serde::Deserialize)]
struct Server {
    host: String,
    port: u16,
}

fn main() {
    let layers = Figment::from(Rod::file("app.rod")).merge(Env::prefixed("APP_").split("__"));
    match layers.extract() {
        Ok(Settings { name, server }) => println!("{name} at {}:{}", server.host, server.port),
        Err(error) => {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }
}
