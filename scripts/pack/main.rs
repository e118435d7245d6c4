//! Finishes the site after Trunk: packs the module, draws the first chart, stamps the release, and writes the single file.

mod module;
mod policy;
mod single_file;

use std::{
    collections::BTreeMap,
    env, fs,
    hash::{DefaultHasher, Hash, Hasher},
    io,
    path::PathBuf,
};

const PAGE: &str = "index.html";
const SERVICE_WORKER: &str = "offline.js";
const SINGLE_FILE: &str = "makespan-lab.html";
const UNSTAMPED: &str = r#"{ stamp: "", files: [""] }"#;
const PREVIEW: &str = r#"<template id="previews"></template>"#;

type Files = BTreeMap<String, Vec<u8>>;

fn main() -> io::Result<()> {
    let site =
        PathBuf::from(env::var_os("TRUNK_STAGING_DIR").ok_or(io::Error::other("Trunk must run this"))?);
    let mut files = Files::new();
    for entry in fs::read_dir(&site)? {
        let path = entry?.path();
        let (name, bytes) = (path.file_name().unwrap_or_default().to_string_lossy(), fs::read(&path)?);
        if path.extension().is_some_and(|extension| extension == "wasm") {
            let (name, packed) = (format!("{name}.lzma"), module::packed(&bytes)?);
            fs::remove_file(&path)?;
            fs::write(site.join(&name), &packed)?;
            files.insert(name, packed);
        } else {
            files.insert(name.into_owned(), bytes);
        }
    }
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let stamp = format!("release-{:016x}", hasher.finish());

    let [page, worker] = [PAGE, SERVICE_WORKER].map(|name| text(&files.remove(name).unwrap_or_default()));
    if !worker.contains(UNSTAMPED) {
        return Err(io::Error::other("the service worker has no place for the release"));
    }
    let release = format!("{{ stamp: {stamp:?}, files: {:?} }}", files.keys());
    fs::write(site.join(SERVICE_WORKER), worker.replace(UNSTAMPED, &release))?;
    let previewed = policy::for_server(&page)
        .replace(PREVIEW, &makespan_lab::programs::preview().map_err(io::Error::other)?);
    fs::write(site.join(PAGE), format!("{previewed}<!-- {stamp} -->\n"))?;
    fs::write(site.join(SINGLE_FILE), policy::for_single_file(&single_file::inlined(&page, &files)))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
