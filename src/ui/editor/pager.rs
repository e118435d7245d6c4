//! A long list, a page at a time.

use std::ops::Range;

use yew::prelude::*;

use crate::ui::widgets::{icon_button, icons, set};

pub struct Pager {
    page: UseStateHandle<usize>,
    length: usize,
    total: usize,
}

#[hook]
pub fn use_pager(total: usize, length: usize) -> Pager {
    Pager { page: use_state(|| 0), length, total }
}

impl Pager {
    fn page(&self) -> usize {
        (*self.page).min(self.total.saturating_sub(1) / self.length)
    }

    pub fn shown(&self) -> Range<usize> {
        self.page() * self.length..self.total.min((self.page() + 1) * self.length)
    }

    /// Nothing if one page holds all `things`.
    pub fn buttons(&self, things: &str) -> Html {
        let (page, shown) = (self.page(), self.shown());
        html! {
            if self.total > self.length {
                <div class="stepper">
                    { icon_button(&format!("Earlier {things}"), icons::BACK, page > 0, set(&self.page, page.saturating_sub(1))) }
                    <span class="hint">{ format!("{things} {}–{} of {}", shown.start + 1, shown.end, self.total) }</span>
                    { icon_button(&format!("Later {things}"), icons::FORWARD, shown.end < self.total, set(&self.page, page + 1)) }
                </div>
            }
        }
    }
}
