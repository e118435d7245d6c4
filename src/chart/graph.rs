//! A small line graph, for a sweep over ε and for the records of a hunt.

use std::fmt::Write;

use super::{
    Frame,
    axis::Scale,
    svg::{Anchor, Element, text_width},
};

const TOP: f64 = 42.0;
const FOOT: f64 = 54.0;
const SIDE: f64 = 20.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub description: String,
    /// From left to right. The first and the last are the ends of the axis.
    pub ticks: Vec<(f64, String)>,
    pub axis: String,
    pub lines: Vec<Line>,
    /// The values get at least this much room, so that noise does not look like a trend.
    pub least_span: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub name: String,
    pub role: Role,
    /// A point with words has a dot.
    pub points: Vec<(f64, f64, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Measured,
    /// Its words stand under it.
    Proved,
    /// Dashed.
    Limit,
}

impl Graph {
    /// A value that holds from one point to the next is written only once.
    pub fn without_repeats(mut self) -> Self {
        for line in &mut self.lines {
            for at in (1..line.points.len()).rev() {
                if line.points[at].2 == line.points[at - 1].2 {
                    " ".clone_into(&mut line.points[at].2);
                }
            }
        }
        self
    }
}

impl Role {
    fn class(self) -> &'static str {
        match self {
            Self::Measured => "trend",
            Self::Proved => "trend proved",
            Self::Limit => "trend limit",
        }
    }
}

pub fn draw(graph: &Graph, frame: Frame) -> Element {
    let values = || graph.lines.iter().flat_map(|line| &line.points).map(|point| point.1);
    let (low, high) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
    let slack =
        if high > low { (graph.least_span - (high - low)).max(0.0) / 2.0 } else { low.abs().max(1.0) };
    let y = Scale { low: low - slack, high: high + slack, from: frame.height - FOOT, to: TOP };
    let end = |tick: Option<&(f64, String)>| tick.map_or(0.0, |tick| tick.0);
    let x = Scale {
        low: end(graph.ticks.first()),
        high: end(graph.ticks.last()),
        from: SIDE,
        to: frame.width - SIDE,
    };
    let centred = |class: &str, (at, height): (f64, f64), words: &str| {
        let half = text_width(words) * 0.42;
        Element::label(class, (at.min(frame.width - half).max(half), height), Anchor::Middle, words)
    };

    let mut marks = vec![centred("quiet small", (frame.width / 2.0, frame.height - 7.0), &graph.axis)];
    for (at, words) in &graph.ticks {
        let at = x.position(*at);
        marks.push(Element::line("grid", (at, TOP - 8.0), (at, y.from + 20.0)));
        marks.push(centred("quiet small", (at, y.from + 30.0), words));
    }
    let mut legend = 0.0;
    for line in &graph.lines {
        marks.push(Element::path(line.role.class(), format!("M{legend:.0} 8h16")));
        marks.push(Element::label("quiet small", (legend + 21.0, 8.0), Anchor::Start, &line.name));
        legend += text_width(&line.name) * 0.82 + 32.0;
        let mut outline = String::new();
        for (index, (across, up, words)) in line.points.iter().enumerate() {
            let at = (x.position(*across), y.position(*up));
            let _ = write!(outline, "{}{:.1} {:.1}", if index == 0 { 'M' } else { 'L' }, at.0, at.1);
            if !words.is_empty() {
                let dot = Element::new("circle").number("cx", at.0).number("cy", at.1).number("r", 3.2);
                let (class, lift) = if line.role == Role::Proved { ("bound", -12.0) } else { ("name", 12.0) };
                marks.push(dot.set("class", format!("dot {}", line.role.class())));
                marks.push(centred(&format!("{class} small haloed"), (at.0, at.1 - lift), words));
            }
        }
        marks.insert(1 + 2 * graph.ticks.len(), Element::path(line.role.class(), outline));
    }
    Element::canvas(frame, "graph", &graph.description).set("role", "img").add(marks)
}
