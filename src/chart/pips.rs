//! A machine's class slots, as pips that its classes fill.

use super::{
    block::colour_class,
    svg::{Anchor, Element, text_width},
};
use crate::trace::picture::Tint;

const PITCH: f64 = 11.0;
/// More slots are counted in figures.
const MOST_PIPS: u64 = 6;

pub fn width(slots: u64) -> f64 {
    if slots <= MOST_PIPS { PITCH * slots as f64 } else { text_width(&format!("00 of {slots}")) * 0.8 }
}

/// From the origin to the right, centred on it vertically.
pub fn draw(held: &[Option<Tint>], slots: u64) -> Element {
    let group = Element::new("g")
        .set("class", "pips")
        .set("role", "img")
        .set("aria-label", format!("{} of {slots} class slots taken", held.len()));
    if slots > MOST_PIPS {
        return group.add([Element::label(
            "quiet small",
            (0.0, 0.0),
            Anchor::Start,
            format!("{} of {slots}", held.len()),
        )]);
    }
    let classes = held.iter().map(|&tint| format!("pip {}", colour_class(tint)));
    let pip = |(slot, class): (u64, String)| {
        Element::new("circle").set("class", class).number("cx", PITCH * (slot as f64 + 0.45)).number("r", 4.2)
    };
    group.add((0..slots).zip(classes.chain(std::iter::repeat("pip free".to_owned()))).map(pip))
}
