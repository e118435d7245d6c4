//! Text in and text out: the JSON forms, links and exports.

pub mod csv;
pub mod document;
pub mod instance;
mod json;
pub mod link;
pub mod options;
pub mod request;
pub mod result;
pub mod saved;

#[cfg(test)]
mod tests;
