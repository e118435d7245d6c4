//! Zoom and pan, as fractions of the whole chart, so that they outlast a change of instance.

const MAX_ZOOM: f64 = 4096.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub zoom: f64,
    /// The share of the time axis that lies to the left of the view.
    pub left: f64,
    /// The share of the rows that lies above it.
    pub top: f64,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { zoom: 1.0, left: 0.0, top: 0.0 }
    }
}

impl Viewport {
    /// Zooms by `factor` around the time at the fraction `anchor` of the view.
    pub fn zoomed(self, factor: f64, anchor: f64) -> Self {
        let zoom = (self.zoom * factor).clamp(1.0, MAX_ZOOM);
        let left = self.left + anchor.clamp(0.0, 1.0) * (1.0 / self.zoom - 1.0 / zoom);
        Self { zoom, left, ..self }.panned(0.0)
    }

    /// Moves right by a fraction of the view.
    pub fn panned(self, views: f64) -> Self {
        Self { left: (self.left + views / self.zoom).clamp(0.0, 1.0 - 1.0 / self.zoom), ..self }
    }

    /// Moves down by a fraction of the view, which shows the share `visible` of the rows.
    pub fn scrolled(self, views: f64, visible: f64) -> Self {
        let last = (1.0 - visible).max(0.0);
        Self { top: (self.top.min(last) + views * visible).clamp(0.0, last), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_time_under_the_pointer_and_panning_stops_at_the_ends() {
        let view = Viewport::default().zoomed(4.0, 0.5);
        assert_eq!(view, Viewport { zoom: 4.0, left: 0.375, top: 0.0 });
        assert_eq!(view.panned(100.0), Viewport { left: 0.75, ..view });
        assert_eq!(view.scrolled(100.0, 0.25), Viewport { top: 0.75, ..view });
        assert_eq!(view.zoomed(0.001, 0.9), Viewport::default());
    }
}
