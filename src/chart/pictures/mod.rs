//! Drawings of the kinds of picture that steps carry.

mod bins;
mod bricks;
mod closing;
mod columns;
mod configurations;
mod flow;
mod histogram;
mod matchings;
mod number_line;
mod shelves;
mod states;
mod timelines;
mod tree;

use super::{
    Frame,
    svg::{Anchor, Element, fitted},
};
use crate::trace::Picture;

pub fn draw(picture: &Picture, frame: Frame, description: &str) -> Element {
    let (class, elements) = match picture {
        Picture::NumberLine(line) => ("number-line", number_line::draw(line, frame)),
        Picture::Columns(columns) => ("columns", columns::draw(columns, frame)),
        Picture::Shelves(shelves) => ("shelves", shelves::draw(shelves, frame)),
        Picture::Flow(flow) => ("flow", flow::draw(flow, frame)),
        Picture::States(states) => ("states", states::draw(states, frame)),
        Picture::Matchings(matchings) => ("matchings", matchings::draw(matchings, frame)),
        Picture::Histogram(histogram) => ("histogram", histogram::draw(histogram, frame)),
        Picture::Bricks(bricks) => ("bricks", bricks::draw(bricks, frame)),
        Picture::Timelines(cards) => ("timelines", timelines::draw(cards, frame)),
        Picture::Tree(tree) => ("tree", tree::draw(tree, frame)),
        Picture::Closing(closing) => ("closing", closing::draw(closing, frame)),
        Picture::Bins(bins) => ("bins", bins::draw(bins, frame)),
        Picture::Configurations(rows) => ("configurations", configurations::draw(rows, frame)),
    };
    Element::canvas(frame, class, description).add(elements)
}

/// A line at the foot about what the picture leaves out.
fn footnote(frame: Frame, omitted: usize, words: &str) -> Option<Element> {
    caption(frame, &format!("{omitted} {words}")).filter(|_| omitted > 0)
}

fn caption(frame: Frame, words: &str) -> Option<Element> {
    let at = (frame.width / 2.0, frame.height - 9.0);
    Some(Element::label("quiet", at, Anchor::Middle, fitted(words, frame.width * 1.1)?))
}

/// A curve that leaves and arrives level.
fn link(class: &str, from: (f64, f64), to: (f64, f64)) -> Element {
    let bend = f64::midpoint(from.0, to.0);
    let outline = format!(
        "M{:.1} {:.1}C{bend:.1} {:.1} {bend:.1} {:.1} {:.1} {:.1}",
        from.0, from.1, from.1, to.1, to.0, to.1
    );
    Element::path(class, outline)
}
