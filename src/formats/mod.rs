//! Text in and text out: the JSON forms, links, users' own files, and exports.

pub mod census;
pub mod csv;
pub mod document;
#[cfg(feature = "web")]
pub mod gif;
pub mod import;
pub mod instance;
mod json;
pub mod limits;
pub mod link;
pub mod options;
pub mod plan;
#[cfg(any(test, fuzzing))]
pub mod probe;
pub mod request;
pub mod result;
pub mod saved;
pub mod setting;

#[cfg(test)]
mod round_trips;
#[cfg(test)]
mod tests;
