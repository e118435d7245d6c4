//! The window that the user slides along a machine, with the count of the jobs that it touches.

use super::{
    gantt::Gantt,
    plot::Plot,
    rows::Row,
    scene::{Bar, Emphasis, Scene},
    svg::{Anchor, Element, text_width},
    waits::Wait,
};
use crate::model::{Instance, words::count};

const HANDLE_HEIGHT: f64 = 20.0;
/// Times that differ by less than this share of themselves count as equal.
const NOISE: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Probe {
    pub row: usize,
    pub start: f64,
    pub length: f64,
}

impl Probe {
    /// Where it shows the most: on a full window that makes a job wait, best of all the job in focus.
    pub fn suggested(instance: &Instance, scene: &Scene) -> Option<Self> {
        let length = instance.timed_window()?.length.to_f64();
        let in_focus = |bar: &Bar| bar.emphasis == Emphasis::Focus && bar.item.job().is_some();
        let rank = |row: &Row| (row.bars.iter().any(in_focus), !row.waits.is_empty(), row.bars.len());
        let (index, row) = scene.rows.iter().enumerate().rev().max_by_key(|(_, row)| rank(row))?;
        let full = |wait: &Wait| {
            let (first, last) = (&row.bars[wait.earlier.start], &row.bars[wait.earlier.end - 1]);
            first.start.to_f64().max(last.start.to_f64() - length).midpoint(first.end.to_f64())
        };
        let wait = row.waits.iter().find(|wait| in_focus(&row.bars[wait.next])).or(row.waits.first());
        Some(Self { row: index, start: wait.map_or(0.0, full), length })
    }

    /// Kept on a machine, and where some of it can be seen.
    pub fn within(self, scene: &Scene) -> Self {
        Self { row: self.row.min(scene.rows.len() - 1), start: self.start.clamp(0.0, scene.extent), ..self }
    }

    /// The window and the jobs include their starts and not their ends. A job of size zero is a point.
    pub fn touches(&self, bar: &Bar) -> bool {
        let (start, end, noise) = (bar.start.to_f64(), bar.end.to_f64(), NOISE * (self.start + self.length));
        bar.item.job().is_some()
            && start < self.start + self.length - 2.0 * noise
            && (end > self.start + noise || start >= self.start - noise)
    }
}

impl Gantt<'_> {
    /// Its frame, and the handle that bears the count.
    pub(super) fn probe(&self, plot: &Plot) -> Option<Element> {
        let (probe, window) = self.probe.zip(self.instance.window)?;
        let (row, centre) = (&self.scene.rows[probe.row], plot.centre(probe.row));
        let (left, width) = plot.span(probe.start, probe.start + probe.length);
        let has_jobs = self.scene.rows.iter().flat_map(|row| &row.bars).any(|bar| bar.item.job().is_some());
        if width < 0.0 || !has_jobs || !(plot.top..=plot.bottom()).contains(&centre) {
            return None;
        }
        let (top, height) = plot.band(probe.row);
        let touched = row.bars.iter().filter(|bar| probe.touches(bar)).count();
        let words = format!("{touched} of {}", count(window.jobs, "job"));
        let handle_width = text_width(&words) + 30.0;
        let half = handle_width / 2.0;
        let middle = (left + width / 2.0).min(self.frame.width - half - 2.0).max(half + 2.0);
        let grips =
            format!("M{:.1} -3.5l-3.5 3.5 3.5 3.5M{:.1} -3.5l3.5 3.5-3.5 3.5", 11.0 - half, half - 11.0);
        let handle = Element::group([
            Element::rect("handle", (-half, -HANDLE_HEIGHT / 2.0), handle_width, HANDLE_HEIGHT)
                .number("rx", 10.0),
            Element::path("grips", grips),
            Element::label("name small", (0.0, 0.0), Anchor::Middle, &words),
        ]);
        let frame = Element::rect("pane", (left, top - 4.0), width.max(1.0), height + 8.0).number("rx", 4.0);
        let slider = Element::group([frame, handle.at((middle, top + height + 8.0))])
            .set("class", if touched as u64 >= window.jobs { "probe full" } else { "probe" })
            .set("role", "slider")
            .set("tabindex", 0)
            .set("aria-label", "Sliding window")
            .set("aria-valuemin", 0)
            .set("aria-valuemax", self.scene.extent)
            .set("aria-valuenow", probe.start)
            .set("aria-valuetext", format!("touches {words} on {}", row.name));
        Some(slider)
    }
}
