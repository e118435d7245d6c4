//! Mounting a drawing, and measuring the room for it.

use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::ResizeObserver;
use yew::{prelude::*, virtual_dom::VTag};

use crate::chart::{Frame, svg::Element};

pub fn mount(element: Element) -> Html {
    let mut tag = VTag::new(element.tag);
    tag.key = element.key.map(Into::into);
    for (name, value) in element.attributes {
        tag.add_attribute(name, value);
    }
    tag.add_children(element.text.map(Html::from).into_iter().chain(element.children.into_iter().map(mount)));
    tag.into()
}

/// The size of an element, once it is known.
#[hook]
pub fn use_frame(node: &NodeRef) -> Option<Frame> {
    let frame = use_state_eq(|| None);
    let setter = frame.setter();
    use_effect_with(node.clone(), move |node| {
        let watched = node.cast::<web_sys::Element>().map(|element| {
            let measured = element.clone();
            let measure = move || {
                let (width, height) =
                    (f64::from(measured.client_width()), f64::from(measured.client_height()));
                setter.set(Some(Frame { width: width.max(200.0), height: height.max(160.0) }));
            };
            measure();
            let callback = Closure::<dyn Fn()>::new(measure);
            let observer = ResizeObserver::new(callback.as_ref().unchecked_ref()).ok();
            if let Some(observer) = &observer {
                observer.observe(&element);
            }
            (observer, callback)
        });
        move || {
            if let Some((Some(observer), _callback)) = watched {
                observer.disconnect();
            }
        }
    });
    *frame
}
