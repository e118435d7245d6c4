//! The two departures from the content security policy that `index.html` states.

use base64::{Engine, engine::general_purpose::STANDARD};
use sha2::{Digest, Sha256};

/// What `trunk serve` leaves in the page, to be filled in for each request.
const RELOADER: &str = "__TRUNK_ADDRESS__";

/// The single file runs exactly the scripts and styles that it was built with, and fetches nothing.
pub fn for_single_file(page: &str) -> String {
    let mut page = page.replace("\r\n", "\n");
    for tag in ["script", "style"] {
        let closing = format!("</{tag}>");
        let hash = |part: &str| {
            let contents = part.strip_suffix(&closing)?.split_once(&format!("<{tag}"))?.1.split_once('>')?.1;
            Some(format!("'sha256-{}'", STANDARD.encode(Sha256::digest(contents))))
        };
        let hashes: Vec<_> = page.split_inclusive(&closing).filter_map(hash).collect();
        page = page.replacen(&format!("{tag}-src 'self'"), &format!("{tag}-src {}", hashes.join(" ")), 1);
    }
    page.replacen("connect-src 'self'", "connect-src 'none'", 1)
}

/// The development server reloads the page through an inline script and a socket.
pub fn for_server(page: &str) -> String {
    if !page.contains(RELOADER) {
        return page.to_owned();
    }
    page.replacen("script-src 'self'", "script-src 'self' 'unsafe-inline'", 1).replacen(
        "connect-src 'self'",
        "connect-src 'self' ws:",
        1,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_single_file_allows_its_own_script_and_a_built_site_no_inline_one() {
        let page = "script-src 'self'; <script id=a>abc</script>";
        let abc = "ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0=";
        assert!(for_single_file(page).starts_with(&format!("script-src 'sha256-{abc}';")));
        assert_eq!(for_server(page), page);
        assert!(for_server(&format!("{page}{RELOADER}")).contains("'unsafe-inline'"));
    }
}
