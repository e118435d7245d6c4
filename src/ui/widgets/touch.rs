//! Keeping a finger's drag from the browser. Safari ignores `touch-action` inside an SVG, and Chromium takes a
//! quick drag for a fling, which swallows the next tap.

use std::cell::Cell;

use gloo::events::{EventListener, EventListenerOptions};
use web_sys::EventTarget;
use yew::prelude::*;

#[hook]
pub fn use_held_touch(node: &NodeRef, is_dragging: Callback<(), bool>) {
    let latest = use_mut_ref(|| is_dragging.clone());
    latest.replace(is_dragging);
    use_effect_with(node.clone(), move |node| {
        let hold = move |target: &EventTarget| {
            let (latest, options) = (latest.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(target, "touchmove", options, move |event| {
                if event.cancelable() && latest.borrow().emit(()) {
                    event.prevent_default();
                }
            })
        };
        let listeners = node.get().map(|node| {
            let (within, touched) = (hold(&node), Cell::new(None));
            // A touch stays with the element that it began on, even once an edit has taken that out of the page.
            let follow = move |event: &Event| touched.set(event.target().as_ref().map(&hold));
            [within, EventListener::new(&node, "touchstart", follow)]
        });
        move || drop(listeners)
    });
}
