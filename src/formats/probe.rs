//! What every reader must do with any bytes at all. The tests and the fuzzer share it.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::deflate::compress_to_vec;

use super::{
    import::{self, Choices},
    instance::{self, Reading},
    limits::Limits,
    result, saved,
};
use crate::model::words::is_unprintable;

/// Small, so that short inputs reach them.
const LIMITS: Limits = Limits { bytes: 1 << 16, entries: 200, cells: 1000 };

/// Leads the bytes to one reader, also past its checksums and compression.
///
/// # Panics
///
/// If the reader does, or breaks one of its promises.
pub fn probe(reader: &str, bytes: &[u8]) {
    match reader {
        "link" => {
            check(&[b"#", bytes].concat());
            check(format!("#v1={}", URL_SAFE_NO_PAD.encode(compress_to_vec(bytes, 0))).as_bytes());
        }
        "table" => check(bytes),
        "json" => {
            check(bytes);
            let text = String::from_utf8_lossy(bytes);
            drop((result::read(&text), saved::read(&text, &reading())));
        }
        "benchmark" => check(&[b"p p_cmax ", bytes].concat()),
        "workbook" => {
            check(&[b"PK\x03\x04", bytes].concat());
            let mut parts = bytes.split(|&byte| byte == b'\n').map(String::from_utf8_lossy);
            let [sheet, strings, styles] = [(); 3].map(|()| parts.next().unwrap_or_default());
            check(&workbook(&[("Jobs", &sheet)], &strings, &styles));
        }
        _ => panic!("the readers are link, table, json, benchmark and workbook"),
    }
}

fn reading() -> Reading {
    Reading { usual_machines: Some(3), limits: LIMITS, ..Reading::default() }
}

fn check(bytes: &[u8]) {
    let mut choices = Choices::default();
    loop {
        let import = import::read(bytes, &reading(), &choices);
        let error = import.outcome.as_ref().err().map(|error| error.in_file(""));
        for message in import.notices.iter().chain(&error) {
            assert!(message.len() < 4000 && !message.contains(is_unprintable), "{message:?}");
        }
        if let Some(question) = import.question() {
            assert!(
                error.is_some() && choices.0.iter().all(|(topic, _)| *topic != question.topic),
                "{error:?}"
            );
            let Some(answer) = question.answers.get(bytes.len() % question.answers.len().max(1)) else {
                return;
            };
            choices = choices.with(question.topic, answer.value.clone());
            continue;
        }
        let Ok(imported) = import.outcome else { return };
        let draft = &imported.document.draft;
        assert!(draft.jobs.len() <= LIMITS.entries);
        if let Ok(checked) = imported.instance() {
            let draft = checked.to_draft();
            assert_eq!(instance::read(&instance::write(&draft), &Reading::default()).as_ref(), Ok(&draft));
        }
        return;
    }
}

/// An xlsx file. Each text is what stands inside the root element of its part.
pub fn workbook(sheets: &[(&str, &str)], strings: &str, styles: &str) -> Vec<u8> {
    let (mut listed, mut related, mut parts) = (Vec::new(), Vec::new(), Vec::new());
    let mut add = |kind: &str, name: &str, xml: &str| {
        related.push(format!(r#"<Relationship Id="{name}" Type="x/{kind}" Target="{name}.xml"/>"#));
        parts.push((format!("xl/{name}.xml"), format!("<{kind}>{xml}</{kind}>")));
    };
    for (at, (name, xml)) in sheets.iter().enumerate() {
        listed.push(format!(r#"<sheet name="{name}" r:id="sheet{at}"/>"#));
        add("worksheet", &format!("sheet{at}"), xml);
    }
    add("sharedStrings", "strings", strings);
    add("styles", "styles", styles);
    parts.push(("xl/workbook.xml".into(), format!("<workbook>{}</workbook>", listed.concat())));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<all>{}</all>", related.concat())));
    zip(&parts)
}

fn zip(parts: &[(String, String)]) -> Vec<u8> {
    let number = |value: usize, bytes: usize| value.to_le_bytes()[..bytes].to_vec();
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for (name, text) in parts {
        let packed = compress_to_vec(text.as_bytes(), 0);
        let sizes = [number(packed.len(), 4), number(text.len(), 4), number(name.len(), 4)].concat();
        let facts = [&b"\x14\0\0\0\x08\0\0\0\0\0"[..], &rawzip::crc32(text.as_bytes()).to_le_bytes(), &sizes]
            .concat();
        directory.extend(
            [&b"PK\x01\x02\x14\0"[..], &facts, &[0; 10], &number(file.len(), 4), name.as_bytes()].concat(),
        );
        file.extend([&b"PK\x03\x04"[..], &facts, name.as_bytes(), &packed].concat());
    }
    let (count, place) =
        (number(parts.len(), 2), [number(directory.len(), 4), number(file.len(), 4)].concat());
    [&file, &directory, &b"PK\x05\x06\0\0\0\0"[..], &count, &count, &place, &[0; 2]].concat()
}
