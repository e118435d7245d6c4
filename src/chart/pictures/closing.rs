//! The best makespan coming down and the bound going up, with the optimum between them.

use std::fmt::Write;

use super::caption;
use crate::{
    chart::{
        Frame,
        axis::Scale,
        svg::{Anchor, Element, text_width},
    },
    trace::search::{Closing, Moment},
};

const MARGIN: f64 = 12.0;
const LINE_HEIGHT: f64 = 16.0;

pub fn draw(closing: &Closing, frame: Frame) -> Vec<Element> {
    let moments: Vec<(f64, [f64; 2])> = closing
        .moments
        .iter()
        .filter_map(|&Moment { at, makespan, bound }| Some((at, [makespan?, bound])))
        .collect();
    let (Some(&(start, [high, low])), Some(&(end, last))) = (moments.first(), moments.last()) else {
        return Vec::new();
    };
    let right = frame.width
        - closing.labels.iter().map(|label| text_width(label)).fold(0.0, f64::max).min(frame.width / 2.0)
        - 8.0;
    // The last state gets a stretch of its own.
    let span = if end > start { (end - start) * 1.15 } else { 1.0 };
    let time = Scale { low: start, high: start + span, from: 2.0, to: right };
    let (floor, margin) = (frame.height - MARGIN - 24.0, if high > low { 0.0 } else { 1.0 });
    let value = Scale { low: low - margin, high: high + margin, from: floor, to: MARGIN.max(floor - 300.0) };

    let stairs = |side: usize| {
        let mut outline = format!("M{:.1} {:.1}", time.from, value.position([high, low][side]));
        for (at, values) in &moments[1..] {
            let _ = write!(outline, "H{:.1}V{:.1}", time.position(*at), value.position(values[side]));
        }
        outline + &format!("H{right:.1}")
    };
    let mut elements = vec![
        Element::path("open", format!("{}V{floor:.1}H{:.1}z", stairs(0), time.from)),
        Element::path("ruled-out", format!("{}V{:.1}H{:.1}z", stairs(1), floor + 8.0, time.from)),
        Element::path("stairs", stairs(0)),
        Element::path("stairs proved", stairs(1)),
    ];
    let [top, bottom] = last.map(|last| value.position(last));
    let apart = (LINE_HEIGHT - (bottom - top)).max(0.0) / 2.0;
    for ((class, y), label) in
        [("guess", top - apart), ("bound", bottom + apart)].into_iter().zip(&closing.labels)
    {
        elements.push(Element::label(class, (right + 6.0, y.max(7.0)), Anchor::Start, label.clone()));
    }
    elements.extend(caption(frame, &closing.caption));
    elements
}
