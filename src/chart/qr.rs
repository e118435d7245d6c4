//! A link as a QR code.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};

use super::svg::Element;

/// The blank border that scanners need, in modules.
const QUIET: i32 = 4;

/// Black on white in every theme. `None` if no QR code holds that much.
pub fn draw(link: &str) -> Option<Element> {
    let code = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low).ok()?;
    let mut outline = String::new();
    for y in 0..code.size() {
        let row: Vec<i32> = (0..code.size()).filter(|&x| code.get_module(x, y)).collect();
        for run in row.chunk_by(|a, b| a + 1 == *b) {
            let _ = write!(outline, "M{} {}h{2}v1h-{2}z", run[0] + QUIET, y + QUIET, run.len());
        }
    }
    let side = code.size() + 2 * QUIET;
    let paper = Element::new("rect").set("width", side).set("height", side).set("fill", "#fff");
    let canvas = Element::new("svg")
        .set("class", "qr")
        .set("viewBox", format!("0 0 {side} {side}"))
        .set("shape-rendering", "crispEdges")
        .set("role", "img")
        .set("aria-label", "QR code of the link");
    Some(canvas.add([paper, Element::new("path").set("d", outline).set("fill", "#000")]))
}
