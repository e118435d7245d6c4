//! The page: one reducer in `state`, its links to the browser in `browser`, and small components.

mod app;
mod attempt;
mod browser;
mod compare;
mod drawing;
mod editor;
mod header;
mod hunt;
mod import;
mod learn;
mod scrolling;
mod showing;
mod state;
mod watch;
mod widgets;

use gloo::utils::document;

pub fn start() {
    std::panic::set_hook(Box::new(|panic| {
        gloo::console::error!(panic.to_string());
        if let Some(root) = document().get_element_by_id("app") {
            root.set_inner_html(r#"<p class="splash" role="alert">The page has hit a bug. Your work is saved: reload to go on.</p>"#);
        }
    }));
    browser::api::publish();
    let Some(root) = document().get_element_by_id("app") else { return };
    if browser::address::is_embedded() {
        yew::Renderer::<showing::Embed>::with_root(root).render();
    } else {
        browser::display::restore_theme();
        let first = std::rc::Rc::new(browser::address::initial_state());
        // Reading a large link and drawing the page each get a turn of their own.
        let render =
            || drop(yew::Renderer::<app::App>::with_root_and_props(root, app::Props { first }).render());
        gloo::timers::callback::Timeout::new(0, render).forget();
    }
}
