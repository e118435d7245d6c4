//! Solving off the main thread: the messages, the worker's end and the page's end.

mod client;
mod server;

use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

pub use self::{client::Client, server::serve};
use crate::{algorithms::Report, model::Solution, trace::search::Closing};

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
    Progress(Solution, Closing),
    Report(Report, Closing),
    Json(String),
    /// The input was bad.
    Refused(String),
    /// The worker is gone.
    Died(String),
}

const MISMATCH: &str = "the page and its solver do not match, so reload the page";

impl Request {
    fn encode(&self) -> Result<JsValue, String> {
        serde_wasm_bindgen::to_value(self).map_err(|error| error.to_string())
    }

    fn decode(message: JsValue) -> Result<Self, String> {
        serde_wasm_bindgen::from_value(message).map_err(|_| MISMATCH.to_owned())
    }
}

/// A reply travels as one text. As objects, each field of a trace would cross into wasm by itself.
impl Reply {
    fn encode(&self) -> Option<JsValue> {
        serde_json::to_string(self).ok().map(JsValue::from)
    }

    fn decode(message: &JsValue) -> Self {
        let reply = message.as_string().and_then(|text| serde_json::from_str(&text).ok());
        reply.unwrap_or_else(|| Self::Died(MISMATCH.to_owned()))
    }
}
