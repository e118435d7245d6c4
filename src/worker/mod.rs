//! Solving off the main thread: the messages, the worker's end and the page's end.

mod client;
mod server;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::JsValue;

pub use self::{client::Client, server::serve};
use crate::{algorithms::Report, model::Solution};

/// The instance and options travel as JSON text, which keeps their decimals exact.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub instance: String,
    pub options: String,
    pub wants: Wants,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Wants {
    /// Progress, then a [`Reply::Report`].
    Report,
    /// Only a [`Reply::Json`].
    Json,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Reply {
    /// The worker has loaded. A request sent before this would be lost.
    Ready,
    Progress(Solution),
    Report(Report),
    Json(String),
    /// The input was bad.
    Refused(String),
    /// The worker is gone.
    Died(String),
}

fn encode(message: &impl Serialize) -> Result<JsValue, String> {
    // Sizes in ticks go beyond 2^53.
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    message.serialize(&serializer).map_err(|error| error.to_string())
}

fn decode<T: DeserializeOwned>(message: JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(message)
        .map_err(|_| "the page and its solver do not match, so reload the page".to_owned())
}
