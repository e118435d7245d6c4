//! Text in and text out: the JSON forms, links and exports.

pub mod csv;
pub mod document;
#[cfg(feature = "web")]
pub mod gif;
pub mod instance;
mod json;
pub mod link;
pub mod options;
pub mod request;
pub mod result;
pub mod saved;
pub mod setting;

#[cfg(test)]
mod tests;
