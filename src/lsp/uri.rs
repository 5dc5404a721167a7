//! The editor knows a text by its URI, and the project by that URI with its escapes decoded.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub(super) fn name(uri: &str) -> String {
    percent_decode_str(uri).decode_utf8_lossy().into_owned()
}

/// The URI of a file in a folder.
pub(super) fn join(folder: &str, file_name: &str) -> String {
    format!("{folder}/{}", utf8_percent_encode(file_name, ESCAPED))
}

/// The URI of `path`, which is the [`name`] of `uri` with its last parts changed. The editor's own
/// spelling of the rest is kept.
pub(super) fn beside(uri: &str, path: &Path) -> String {
    let own = PathBuf::from(name(uri));
    let shared = own.iter().zip(path).take_while(|(one, other)| one == other).count();
    let folder = uri.rsplitn(own.iter().count() - shared + 1, '/').last().unwrap_or_default();
    path.iter()
        .skip(shared)
        .fold(folder.to_owned(), |uri, part| join(&uri, &part.to_string_lossy()))
}

/// Where a folder is on the disk, unless it is only in the editor.
pub(super) fn folder_path(uri: &str) -> Option<PathBuf> {
    let decoded = name(uri.strip_prefix("file://")?);
    let path = match decoded.strip_prefix('/') {
        // `/C:/lab` is on a drive.
        Some(rest) if cfg!(windows) => rest.to_owned(),
        Some(_) => decoded,
        // `server/share` is on the network.
        None if cfg!(windows) => format!("//{decoded}"),
        None => return None,
    };
    Some(PathBuf::from(path + "/"))
}
