//! Writes workbooks for the tests, the fuzzer and the benchmarks.

use miniz_oxide::deflate::compress_to_vec;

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
    parts.push((
        "xl/workbook.xml".into(),
        format!("<workbook>{}<calcPr fullCalcOnLoad='1'/></workbook>", listed.concat()),
    ));
    parts.push(("xl/_rels/workbook.xml.rels".into(), format!("<all>{}</all>", related.concat())));
    zip(&parts)
}

fn zip(parts: &[(String, String)]) -> Vec<u8> {
    let number = |value: usize, bytes: usize| value.to_le_bytes()[..bytes].to_vec();
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for (name, text) in parts {
        let packed = compress_to_vec(text.as_bytes(), u8::from(text.len() > 1 << 20));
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
