//! What opens over the page: popovers and dialogs. Both give the focus back when they close.

use gloo::events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, HtmlElement};
use yew::prelude::*;

use super::{closest, icon_button, icons, set, slot};

/// Whether a popover is open. Escape closes it, and so does a press or the focus outside the element of the ref.
#[hook]
pub fn use_popover() -> (UseStateHandle<bool>, NodeRef) {
    let (is_open, node) = (use_state_eq(|| false), use_node_ref());
    use_effect_with((is_open.setter(), node.clone(), *is_open), |(setter, node, is_open)| {
        let listen = |kind| {
            let (is_open, node) = (setter.clone(), node.clone());
            EventListener::new(&gloo::utils::document(), kind, move |event| {
                let target = event.target().and_then(|target| target.dyn_into::<web_sys::Node>().ok());
                let is_outside = || !node.get().is_some_and(|node| node.contains(target.as_ref()));
                if event.dyn_ref::<KeyboardEvent>().map_or_else(is_outside, |key| key.key() == "Escape") {
                    is_open.set(false);
                }
            })
        };
        let listeners = is_open.then(|| ["pointerdown", "focusin", "keydown"].map(listen));
        let node = node.clone();
        move || {
            let opener = node.cast::<Element>().and_then(|anchor| anchor.first_element_child());
            if let Some(opener) = opener.filter(|_| listeners.is_some() && super::find(":focus").is_none()) {
                let _ = opener.unchecked_into::<HtmlElement>().focus();
            }
        }
    });
    (is_open, node)
}

/// A button with what it opens.
pub fn popover(
    label: &str,
    class: &'static str,
    is_open: &UseStateHandle<bool>,
    node: NodeRef,
    content: Option<Html>,
) -> Html {
    html! {
        <div class="anchor" ref={node}>
            <button class="opens" aria-expanded={is_open.to_string()} onclick={set(is_open, !**is_open)}>{ label }</button>
            { slot(content.map(|content| html!(<div class={classes!("popover", class)}>{ content }</div>))) }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct DialogProps {
    pub title: &'static str,
    pub class: &'static str,
    pub close: Callback<()>,
    /// Then a stray click beside it does not close it.
    #[prop_or_default]
    pub holds_work: bool,
    pub children: Html,
}

#[component]
pub fn Dialog(&DialogProps { title, class, ref close, holds_work, ref children }: &DialogProps) -> Html {
    let node = use_node_ref();
    let on_close = close.clone();
    use_effect_with(node.clone(), move |node| {
        let opener = super::find(":focus");
        let listener = node.cast::<HtmlDialogElement>().map(|dialog| {
            let _ = dialog.show_modal();
            (EventListener::new(&dialog, "close", move |_| on_close.emit(())), dialog)
        });
        move || {
            if let Some((_, dialog)) = listener {
                dialog.close();
            }
            if let Some(opener) = opener {
                let _ = opener.focus();
            }
        }
    });
    let on_backdrop = close.filter_reform(move |event: MouseEvent| {
        (!holds_work && closest(&event, "dialog > *").is_none()).then_some(())
    });
    html! {
        <dialog {class} ref={node} aria-label={title} onclick={move |event| _ = on_backdrop.emit(event)}>
            <div class="row"><h2>{ title }</h2>{ icon_button("Close", icons::CROSS, true, close.reform(|_| ())) }</div>
            <div class="dialog-body" tabindex="0" role="region" aria-label={format!("{title}: contents")}>{ children.clone() }</div>
        </dialog>
    }
}
