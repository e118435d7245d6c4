//! A long list of which only the rows in view exist.

use std::ops::Range;

use yew::prelude::*;

use crate::chart::svg::whole;

/// So many rows exist at a time. That fills a tall screen, with some to spare for Tab to reach.
const WINDOW: usize = 48;
/// The window moves in strides, so that most scrolling draws nothing.
const STRIDE: usize = 6;

pub struct Scrolling {
    pub rows: Range<usize>,
    /// The heights of the rows before and after those, as styles.
    pub spacers: [String; 2],
    pub onscroll: Callback<Event>,
    /// Whether there are more rows than the window holds.
    pub is_long: bool,
}

/// Every row must be `pitch` pixels high.
#[hook]
pub fn use_scrolling(total: usize, pitch: f64) -> Scrolling {
    let first = use_state_eq(|| 0);
    let start = (*first).min(total.saturating_sub(WINDOW));
    let rows = start..total.min(start + WINDOW);
    Scrolling {
        spacers: [rows.start, total - rows.end].map(|count| format!("height:{}px", count as f64 * pitch)),
        rows,
        is_long: total > WINDOW,
        onscroll: Callback::from(move |event: Event| {
            let above = f64::from(event.target_unchecked_into::<web_sys::Element>().scroll_top()) / pitch;
            first.set((whole(above) / STRIDE).saturating_sub(1) * STRIDE);
        }),
    }
}
