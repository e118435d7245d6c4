//! The one way to draw a job, slot or filler.

use super::svg::{Anchor, Element, fitted, text_width};
use crate::{
    model::BagId,
    trace::picture::{Block, Look},
};

const COLOURS: usize = 12;

/// The style class that gives a bag its colour.
pub fn colour_class(bag: Option<BagId>) -> String {
    bag.map_or("colour-none".to_owned(), |bag| format!("colour-{}", bag.index() % COLOURS))
}

/// A block at the origin, with as much of its words as fits. `classes` are added to its own.
pub fn draw(block: &Block, width: f64, height: f64, classes: &str) -> Element {
    let look = match block.look {
        Look::Solid => "solid",
        Look::Outline => "outline",
        Look::Faded => "faded",
    };
    // Even the shortest block gets a sliver, so that it can be seen.
    let gap = if width > 8.0 { 2.0 } else { width / 5.0 };
    let drawn = (width - gap).max(1.0);
    let body = Element::rect("body", (gap / 2.0, 0.0), drawn, height)
        .number("rx", (drawn.min(height) / 5.0).min(6.0));

    let room = drawn - 3.0;
    let label = fitted(&block.label, room);
    let caption =
        Some(block.caption.clone()).filter(|caption| !caption.is_empty() && text_width(caption) <= room);
    let line = |class, offset: f64, text| {
        Element::label(class, (width / 2.0, height / 2.0 + offset), Anchor::Middle, text)
    };
    let words = match (label, caption) {
        _ if height < 13.0 => vec![],
        (Some(label), Some(caption)) if height >= 34.0 => {
            vec![line("name", -8.0, label), line("size", 9.0, caption)]
        }
        (Some(label), Some(caption)) if text_width(&label) + text_width(&caption) + 12.0 <= room => {
            vec![line("name", 0.0, format!("{label} · {caption}"))]
        }
        (Some(label), _) => vec![line("name", 0.0, label)],
        (None, caption) => caption.map(|caption| line("size", 0.0, caption)).into_iter().collect(),
    };
    Element::group([body])
        .add(words)
        .set("class", format!("block {look} {} {classes}", colour_class(block.bag)).trim_end())
}
