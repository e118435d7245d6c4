//! Where the main chart's rows and times lie, in pixels.

use std::ops::Range;

use super::{
    axis::Scale,
    svg::{Anchor, Element, whole},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plot {
    pub left: f64,
    pub width: f64,
    pub height: f64,
    /// The share of the rows that is in view.
    pub visible: f64,
    /// The times that are in view.
    pub(super) scale: Scale,
    pub(super) top: f64,
    pub(super) pitch: f64,
    pub(super) scroll: f64,
    pub(super) rows: usize,
}

impl Plot {
    pub fn centre(&self, row: usize) -> f64 {
        self.top + (row as f64 + 0.5) * self.pitch - self.scroll
    }

    pub(super) fn bottom(&self) -> f64 {
        self.top + self.height
    }

    pub fn rows_in_view(&self) -> Range<usize> {
        whole(self.scroll / self.pitch)
            ..whole(((self.scroll + self.height) / self.pitch).ceil()).min(self.rows)
    }

    /// The top and the height of a row's bars, as far as they are in view.
    pub fn band(&self, row: usize) -> (f64, f64) {
        let thickness = self.pitch - (self.pitch * 0.22).min(16.0);
        let top = (self.centre(row) - thickness / 2.0).max(self.top);
        (top, (self.centre(row) + thickness / 2.0).min(self.bottom()) - top)
    }

    /// The left edge and the width of a time, as far as it is in view. If it is not, the width is negative.
    pub fn span(&self, start: f64, end: f64) -> (f64, f64) {
        let left = self.scale.position(start.max(self.scale.low));
        (left, self.scale.position(end.min(self.scale.high)) - left)
    }

    pub fn time_at(&self, x: f64) -> f64 {
        self.scale.low + (x - self.left) / self.width * self.time_in_view()
    }

    pub fn time_in_view(&self) -> f64 {
        self.scale.high - self.scale.low
    }

    /// `None` above and below the rows.
    pub fn row_at(&self, y: f64) -> Option<usize> {
        (self.top..self.bottom()).contains(&y).then(|| whole((y - self.top + self.scroll) / self.pitch))
    }

    pub(super) fn time_axis(&self) -> Element {
        Element::group(self.scale.ticks().into_iter().flat_map(|(time, label)| {
            let x = self.scale.position(time);
            [
                Element::line("grid", (x, self.top - 4.0), (x, self.bottom() + 4.0)),
                Element::label("quiet", (x, self.bottom() + 16.0), Anchor::Middle, label),
            ]
        }))
    }
}
