//! Handing files and text to the user, and turning drawings into pixels for that.

use gloo::{
    timers::callback::Timeout,
    utils::{document, window},
};
use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement, HtmlImageElement, Url,
};

use crate::chart::svg::{Element, whole};

pub const SVG: &str = "image/svg+xml";
pub const JSON: &str = "application/json";
/// Browsers refuse a canvas with a longer side, or with more pixels.
const LONGEST_SIDE: f64 = 16_000.0;
const MOST_PIXELS: f64 = 16e6;
const DOWNLOAD_MS: u32 = 60_000;

/// The instance's name, as the start of a file's.
pub fn stem(name: Option<&str>) -> String {
    let name = name.unwrap_or_default().replace('\'', "").to_lowercase();
    let words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "makespan".to_owned() } else { words.join("-").chars().take(60).collect() }
}

fn blob(bytes: &[u8], kind: &str) -> Result<Blob, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(kind);
    Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(bytes)), &options)
}

pub fn save(name: &str, kind: &str, bytes: &[u8]) -> Result<(), JsValue> {
    save_blob(name, &blob(bytes, kind)?)
}

fn save_blob(name: &str, blob: &Blob) -> Result<(), JsValue> {
    let (link, address) = (document().create_element("a")?, Url::create_object_url_with_blob(blob)?);
    link.set_attribute("href", &address)?;
    link.set_attribute("download", name)?;
    link.unchecked_into::<HtmlElement>().click();
    Timeout::new(DOWNLOAD_MS, move || drop(Url::revoke_object_url(&address))).forget();
    Ok(())
}

/// At twice the size, for sharp type on slides.
pub async fn save_png(name: &str, drawing: Element) -> Result<(), JsValue> {
    let (canvas, _) = painted(drawing, 2.0).await?;
    let encoded = Promise::new(&mut |resolve, reject| {
        let _ = canvas.to_blob(&resolve).map_err(|error| reject.call1(&JsValue::NULL, &error));
    });
    save_blob(name, &JsFuture::from(encoded).await?.dyn_into()?)
}

/// Red, green, blue and alpha, row by row.
pub async fn pixels(drawing: Element) -> Result<Vec<u8>, JsValue> {
    let (canvas, context) = painted(drawing, 1.0).await?;
    Ok(context.get_image_data(0.0, 0.0, canvas.width().into(), canvas.height().into())?.data().0)
}

async fn painted(
    drawing: Element,
    scale: f64,
) -> Result<(HtmlCanvasElement, CanvasRenderingContext2d), JsValue> {
    let (image, frame) = (HtmlImageElement::new()?, drawing.frame());
    let address = Url::create_object_url_with_blob(&blob(drawing.into_file().as_bytes(), SVG)?)?;
    image.set_src(&address);
    let decoded = JsFuture::from(image.decode()).await;
    Url::revoke_object_url(&address)?;
    decoded?;
    let scale =
        scale.min(LONGEST_SIDE / frame.height).min((MOST_PIXELS / (frame.width * frame.height)).sqrt());
    let [width, height] =
        [frame.width, frame.height].map(|side| u32::try_from(whole(side * scale)).unwrap_or(1).max(1));
    let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    let context: CanvasRenderingContext2d = canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into();
    context.draw_image_with_html_image_element_and_dw_and_dh(
        &image,
        0.0,
        0.0,
        width.into(),
        height.into(),
    )?;
    Ok((canvas, context))
}

/// Says whether the clipboard has taken it. A page served over plain HTTP has none.
pub fn copy(text: &str) -> impl Future<Output = bool> + use<> {
    let clipboard = window().navigator().clipboard();
    let written = (!clipboard.is_undefined()).then(|| JsFuture::from(clipboard.write_text(text)));
    async move {
        match written {
            Some(written) => written.await.is_ok(),
            None => false,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_cannot_lead_a_file_elsewhere() {
        let stems = [Some("LPT's worst case"), Some("../../é\u{202e}.exe"), Some("?"), None].map(super::stem);
        assert_eq!(stems, ["lpts-worst-case", "é-exe", "makespan", "makespan"]);
    }
}
