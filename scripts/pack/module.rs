//! The WebAssembly as it travels. LZMA makes it a quarter smaller than gzip does, and needs nothing of the server.

use std::io::{self, Write};

use lzma_rust2::{LzmaOptions, LzmaWriter};

const HEADER: usize = 8;
/// Such sections hold the names of functions, and nothing that runs.
const CUSTOM: u8 = 0;

/// In the `.lzma` format, with the parameters that `www/lzma.js` expects.
pub fn packed(module: &[u8]) -> io::Result<Vec<u8>> {
    let module = stripped(module).ok_or(io::Error::other("the module is cut short"))?;
    let options = LzmaOptions { lc: 4, lp: 0, pb: 0, nice_len: 273, ..LzmaOptions::with_preset(6) };
    let mut writer = LzmaWriter::new_use_header(Vec::new(), &options, Some(module.len() as u64))?;
    writer.write_all(&module)?;
    writer.finish()
}

fn stripped(module: &[u8]) -> Option<Vec<u8>> {
    let (header, mut rest) = module.split_at_checked(HEADER)?;
    let mut kept = header.to_vec();
    while let [kind, after @ ..] = rest {
        let digits = &after[..=after.iter().position(|digit| digit & 0x80 == 0)?];
        let length = digits.iter().rev().fold(0, |length, digit| length << 7 | usize::from(digit & 0x7f));
        let (section, later) = rest.split_at_checked(1 + digits.len() + length)?;
        kept.extend(section.iter().filter(|_| *kind != CUSTOM));
        rest = later;
    }
    Some(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_custom_sections_are_dropped() {
        let (header, code, names) =
            (b"\0asm\x01\0\0\0".to_vec(), vec![10, 1, 7], [vec![0, 0x80, 1], vec![5; 128]].concat());
        let module = [header.clone(), names, code.clone()].concat();
        assert_eq!(stripped(&module), Some([header, code].concat()));
        assert_eq!(stripped(&module[..100]), None);
    }
}
