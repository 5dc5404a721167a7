//! A jar of one class: a zip archive whose two files are stored as they are.
//!
//! A zip has each file behind a header, then a directory that repeats the headers and says where
//! each lies, then a record that says where the directory lies. Numbers are little-endian.

/// Zip 1.0 is enough to extract it.
const VERSION: u16 = 10;
const NAMES_ARE_UTF8: u16 = 1 << 11;
const STORED: u16 = 0;
/// 1 January 1980, the first day that a zip can name. A fixed date makes builds repeatable.
const DATE: u16 = 1 << 5 | 1;

pub(super) fn jar(name: &str, class: &[u8]) -> Vec<u8> {
    let manifest = format!("Manifest-Version: 1.0\r\nMain-Class: {name}\r\n\r\n");
    let files = [("META-INF/MANIFEST.MF", manifest.as_bytes()), (&format!("{name}.class"), class)];
    let mut zip = Vec::new();
    let mut directory = Vec::new();
    for (path, contents) in files {
        let header = header(path, contents);
        directory.extend(b"PK\x01\x02");
        directory.extend(VERSION.to_le_bytes());
        directory.extend(&header);
        // No comment, the first disk, no attributes.
        directory.extend([0; 10]);
        directory.extend((zip.len() as u32).to_le_bytes());
        directory.extend(path.as_bytes());
        zip.extend([b"PK\x03\x04", &header[..], path.as_bytes(), contents].concat());
    }
    let directory_start = zip.len() as u32;
    zip.extend(&directory);
    zip.extend(b"PK\x05\x06");
    // This disk and the directory's; the files on this disk and in all.
    for number in [0, 0, files.len() as u16, files.len() as u16] {
        zip.extend(number.to_le_bytes());
    }
    zip.extend((directory.len() as u32).to_le_bytes());
    zip.extend(directory_start.to_le_bytes());
    // No comment.
    zip.extend([0; 2]);
    zip
}

/// The fields that a file's header and its entry in the directory share.
fn header(path: &str, contents: &[u8]) -> Vec<u8> {
    let mut header = Vec::new();
    let time = 0;
    for number in [VERSION, NAMES_ARE_UTF8, STORED, time, DATE] {
        header.extend(number.to_le_bytes());
    }
    let size = contents.len() as u32;
    for number in [crc32fast::hash(contents), size, size] {
        header.extend(number.to_le_bytes());
    }
    let extra_bytes = 0;
    for number in [path.len() as u16, extra_bytes] {
        header.extend(number.to_le_bytes());
    }
    header
}
