//! The whole site as one page.

use base64::{Engine, engine::general_purpose::STANDARD};

use crate::{Files, text};

/// The page with each file in place of the tag that names it.
pub fn inlined(page: &str, files: &Files) -> String {
    let inline = |part: &str| {
        let (before, tag) = part.split_at(part.rfind('<')?);
        let names =
            |name: &str| tag.contains(&format!("\"./{name}\"")) || tag.contains(&format!("\"{name}\""));
        let (name, bytes) = files.iter().find(|(name, _)| names(name))?;
        let id = if tag.contains(r#"id="bindings""#) { r#" id="bindings""# } else { "" };
        let whole = match name.rsplit('.').next()? {
            "css" => format!("<style>{}</style>", text(bytes)),
            "js" => format!("<script{id}>{}", text(bytes).replace("</script", "<\\/script")),
            "svg" => {
                format!(r#"<link rel="icon" href="data:image/svg+xml;base64,{}">"#, STANDARD.encode(bytes))
            }
            "lzma" => format!(r#"<script id="module" type="text/plain">{}</script>"#, STANDARD.encode(bytes)),
            _ => return None,
        };
        Some(format!("{before}{whole}"))
    };
    page.split_inclusive('>').map(|part| inline(part).unwrap_or_else(|| part.to_owned())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_replace_their_tags_and_cannot_end_them() {
        let files = Files::from([("a.js".into(), b"'</script>'".into()), ("b.css".into(), b"p{}".into())]);
        assert_eq!(
            inlined(r#"<p>b.css</p> <link href="./b.css"/><script src="./a.js"></script>"#, &files),
            r"<p>b.css</p> <style>p{}</style><script>'<\/script>'</script>"
        );
    }
}
