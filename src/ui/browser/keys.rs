//! The keys that work anywhere on the page.

use std::{cell::Cell, rc::Rc};

use gloo::{
    events::{EventListener, EventListenerOptions},
    utils::window,
};
use wasm_bindgen::JsCast;
use yew::prelude::*;

use crate::ui::widgets::closest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Undo,
    Redo,
    Play,
    Step(isize),
    /// What a clicker sends.
    Page(isize),
    First,
    Last,
    Speed(isize),
    Help,
    Present,
    Code,
    Leave,
}

/// For the list that `?` opens.
pub const LEGEND: [(&str, &[(&str, &str)]); 4] = [
    (
        "Watching and presenting",
        &[
            ("Space", "Play or pause"),
            ("← →", "Previous or next step"),
            ("PageUp PageDown", "The same from a clicker. In a lesson, turn the screens"),
            ("Home End", "First or last step"),
            ("− +", "Slower or faster"),
            ("P", "Present, or stop presenting"),
            ("Q", "Enlarge the QR code"),
            ("Esc", "Close, or stop presenting"),
        ],
    ),
    (
        "Drawing, on a job",
        &[
            ("← →", "Shorter or longer"),
            ("↑ ↓", "To the bag or class above or below"),
            ("Enter", "Type its name and size"),
            ("Delete", "Delete it"),
        ],
    ),
    (
        "Trying it yourself, on a job",
        &[
            ("1 … 9", "To that machine, and on to the next job"),
            ("↑ ↓", "To the machine above or below"),
            ("← →", "Earlier or later on its machine"),
            ("Delete", "Back to the tray"),
        ],
    ),
    ("Anywhere", &[("Ctrl+Z", "Undo, and with Shift redo"), ("?", "This list")]),
];

/// `handle` says whether it has used the key.
#[hook]
pub fn use_keys(handle: Callback<Key, bool>) {
    let latest = use_mut_ref(|| handle.clone());
    latest.replace(handle);
    use_effect_with((), |()| {
        let options = EventListenerOptions::enable_prevent_default();
        let was_clicked = Rc::new(Cell::new(false));
        let on_pointer = was_clicked.clone();
        let listeners = [
            EventListener::new(&window(), "pointerdown", move |_| on_pointer.set(true)),
            EventListener::new_with_options(&window(), "keydown", options, move |event| {
                let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
                was_clicked.set(was_clicked.get() && event.key() != "Tab");
                let handle = latest.borrow().clone();
                if key_of(event, was_clicked.get()).is_some_and(|key| handle.emit(key)) {
                    event.prevent_default();
                }
            }),
        ];
        move || drop(listeners)
    });
}

fn key_of(event: &KeyboardEvent, was_clicked: bool) -> Option<Key> {
    let within = |selector| closest(event, selector).is_some();
    if event.alt_key() || event.default_prevented() || within("dialog") {
        return None;
    }
    let key = event.key().to_lowercase();
    if event.ctrl_key() || event.meta_key() {
        return match key.as_str() {
            // Text that is typed but not yet taken has the browser's own undo.
            _ if within("input.pending") => None,
            "z" if !event.shift_key() => Some(Key::Undo),
            "z" | "y" => Some(Key::Redo),
            _ => None,
        };
    }
    Some(match key.as_str() {
        _ if within("input:not(.player [type=range]), select, textarea") => return None,
        "?" => Key::Help,
        "p" => Key::Present,
        "q" => Key::Code,
        "escape" => Key::Leave,
        _ if within(".scrolls") => return None,
        // Space presses a button that the keyboard has reached, but not one that was merely clicked.
        " " if was_clicked || !within("button, summary") => Key::Play,
        "arrowleft" => Key::Step(-1),
        "arrowright" => Key::Step(1),
        "pageup" => Key::Page(-1),
        "pagedown" => Key::Page(1),
        "home" => Key::First,
        "end" => Key::Last,
        "-" | "−" => Key::Speed(-1),
        "+" | "=" => Key::Speed(1),
        _ => return None,
    })
}
