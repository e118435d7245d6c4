//! How often each makespan came up, against the lower bound and the draw in hand.

use crate::{
    chart::{
        Frame,
        axis::Scale,
        svg::{Anchor, Element, text_width},
    },
    trace::picture::Histogram,
};

const TOP: f64 = 56.0;

pub fn draw(histogram: &Histogram, frame: Frame) -> Vec<Element> {
    let Histogram { bars, bar_width, bound, current } = histogram;
    let edges = || bars.iter().flat_map(|&(from, _)| [from, from + bar_width]).chain([bound.at, current.at]);
    let (low, high) = (edges().fold(f64::MAX, f64::min), edges().fold(f64::MIN, f64::max));
    // Floats cannot tell neighbouring makespans apart when these are huge.
    let margin = (0.06 * (high - low)).max(*bar_width).max(high * 1e-9);
    let scale = Scale {
        low: (low - margin).max(low.min(0.0)),
        high: high + margin,
        from: 12.0,
        to: frame.width - 12.0,
    };
    let floor = frame.height - 24.0;
    let counts = Scale::from_zero(bars.iter().map(|&(_, count)| count).max().unwrap_or(0) as f64, floor, TOP);

    let mut elements = vec![Element::line("known", (scale.from, floor), (scale.to, floor))];
    // Closer ticks than a time axis has, so that a bar's value can be read off.
    for (time, label) in (Scale { to: scale.to * 1.7, ..scale }).ticks() {
        elements.push(Element::line(
            "known",
            (scale.position(time), floor),
            (scale.position(time), floor + 4.0),
        ));
        elements.push(Element::label("quiet", (scale.position(time), floor + 14.0), Anchor::Middle, label));
    }
    let mut labels = Vec::new();
    for &(from, count) in bars {
        let (x, width) = (scale.position(from), scale.length(*bar_width).max(2.0));
        let top = counts.position(count as f64).min(floor - 1.5);
        let class = if (from..from + bar_width).contains(&current.at) { "tally current" } else { "tally" };
        elements.push(Element::rect(class, (x + width * 0.06, top), width * 0.88, floor - top));
        let words = count.to_string();
        if text_width(&words) * 0.6 <= width {
            labels.push(Element::label(
                "quiet small haloed",
                (x + width / 2.0, top - 8.0),
                Anchor::Middle,
                words,
            ));
        }
    }
    for (class, mark, y) in [("bound", bound, 8.0), ("guess", current, 26.0)] {
        let (x, half) = (scale.position(mark.at), text_width(&mark.label) / 2.0);
        let crosses_label = (x - scale.position(current.at)).abs() < text_width(&current.label);
        elements.push(Element::line(class, (x, if crosses_label { 35.0 } else { y + 9.0 }), (x, floor)));
        let at = (x.min(frame.width - half).max(half), y);
        labels.push(Element::label(&format!("{class} haloed"), at, Anchor::Middle, &mark.label));
    }
    elements.extend(labels);
    elements
}
