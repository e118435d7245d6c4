//! Drawings of the kinds of picture that steps carry.

mod columns;
mod flow;
mod number_line;
mod shelves;

use super::{
    Frame,
    svg::{Anchor, Element},
};
use crate::trace::Picture;

pub fn draw(picture: &Picture, frame: Frame, description: &str) -> Element {
    let (class, elements) = match picture {
        Picture::NumberLine(line) => ("number-line", number_line::draw(line, frame)),
        Picture::Columns(columns) => ("columns", columns::draw(columns, frame)),
        Picture::Shelves(shelves) => ("shelves", shelves::draw(shelves, frame)),
        Picture::Flow(flow) => ("flow", flow::draw(flow, frame)),
    };
    Element::canvas(frame, class, description).add(elements)
}

/// A line at the foot about what the picture leaves out.
fn footnote(frame: Frame, omitted: usize, words: &str) -> Option<Element> {
    let at = (frame.width / 2.0, frame.height - 9.0);
    (omitted > 0).then(|| Element::label("quiet", at, Anchor::Middle, format!("{omitted} {words}")))
}
