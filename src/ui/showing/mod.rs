//! A run for an audience: on a projector, in someone else's page, and on paper.

mod embed;
mod handout;
mod presentation;

pub use self::{embed::Embed, handout::handout, presentation::Presentation};
