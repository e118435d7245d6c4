//! How the page is shown: its theme, full screen, and paper.

use gloo::{
    events::EventListener,
    utils::{document, document_element, window},
};
use yew::prelude::*;

use super::storage;
use crate::ui::state::{Action, Store};

const THEME: &str = "data-theme";

fn matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|media| media.matches())
}

pub fn restore_theme() {
    if let Some(theme) = storage::theme() {
        let _ = document_element().set_attribute(THEME, &theme);
    }
}

/// A switch back to the system's theme follows the system again.
pub fn switch_theme() {
    let (root, system_is_dark) = (document_element(), matches("(prefers-color-scheme: dark)"));
    let is_dark = root.get_attribute(THEME).map_or(system_is_dark, |theme| theme == "dark");
    let theme = (is_dark == system_is_dark).then_some(if is_dark { "light" } else { "dark" });
    let _ = theme.map_or_else(|| root.remove_attribute(THEME), |theme| root.set_attribute(THEME, theme));
    storage::set_theme(theme);
}

pub fn page_scrolls() -> bool {
    document_element().scroll_height() > document_element().client_height()
}

/// Calls a method that some browsers lack. A refusal leaves the presentation in its window.
fn ask(target: &wasm_bindgen::JsValue, method: &str) {
    use wasm_bindgen::JsCast;
    let function =
        js_sys::Reflect::get(target, &method.into()).and_then(JsCast::dyn_into::<js_sys::Function>);
    if let Ok(answer) = function.and_then(|function| function.call0(target)) {
        let answer = wasm_bindgen_futures::JsFuture::from(js_sys::Promise::resolve(&answer));
        wasm_bindgen_futures::spawn_local(async { drop(answer.await) });
    }
}

/// Full screen goes with presenting, and leaving either leaves both.
#[hook]
pub fn use_full_screen(state: &Store) {
    use_effect_with((state.is_presenting, state.dispatcher()), |(is_presenting, dispatch)| {
        let is_full = || document().fullscreen_element().is_some();
        match (is_presenting, is_full()) {
            (true, false) => ask(&document_element(), "requestFullscreen"),
            (false, true) => ask(&document(), "exitFullscreen"),
            _ => {}
        }
        let dispatch = dispatch.clone();
        let listener = is_presenting.then(|| {
            EventListener::new(&document(), "fullscreenchange", move |_| {
                if !is_full() {
                    dispatch.dispatch(Action::TogglePresent);
                }
            })
        });
        move || drop(listener)
    });
}

#[hook]
pub fn use_printing() -> bool {
    let is_printing = use_state_eq(|| matches("print"));
    use_effect_with(is_printing.setter(), |setter| {
        let listen = |target: &web_sys::EventTarget, event, now: fn() -> bool| {
            let setter = setter.clone();
            EventListener::new(target, event, move |_| setter.set(now()))
        };
        let media = window().match_media("print").ok().flatten();
        let listeners = (
            listen(&window(), "beforeprint", || true),
            listen(&window(), "afterprint", || matches("print")),
            media.map(|media| listen(&media, "change", || matches("print"))),
        );
        move || drop(listeners)
    });
    *is_printing
}
