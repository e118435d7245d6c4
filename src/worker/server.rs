//! The worker's end.

use gloo::events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::{Reply, Request, Wants};
use crate::{formats, model::Solution};

pub fn serve() {
    std::panic::set_hook(Box::new(|panic| send(&Reply::Died(panic.to_string()))));
    EventListener::new(&scope(), "message", |event| {
        send(
            &Request::decode(event.unchecked_ref::<MessageEvent>().data())
                .map_or_else(Reply::Died, |request| answer(&request)),
        );
    })
    .forget();
    send(&Reply::Ready);
}

fn answer(Request { instance, options, wants }: &Request) -> Reply {
    match wants {
        Wants::Json => crate::solve(instance, options).map(Reply::Json),
        Wants::Report => {
            let progress = |solution: &Solution| send(&Reply::Progress(solution.clone()));
            formats::request::answer(instance, options, &progress).map(|(_, _, report)| Reply::Report(report))
        }
    }
    .unwrap_or_else(|error| Reply::Refused(error.to_string()))
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply) {
    // If a reply cannot be sent, the page's watchdog reports the silence.
    if let Some(message) = reply.encode() {
        let _ = scope().post_message(&message);
    }
}
