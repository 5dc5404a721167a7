//! The promises of each release that has a folder in tests/released: what users stored with it
//! opens whole, and its commands, flags and routes keep working.
//!
//! If one of these tests fails, mend the product. A release's folder never changes.

mod commands;
mod files;
mod json;
mod routes;

use std::path::Path;

use crate::Suite;
use crate::support::sandbox::{Sandbox, entries, file_name};

pub(crate) fn add_tests(suite: &mut Suite) {
    for release in entries("tests/released").into_iter().filter(|path| path.is_dir()) {
        let prefix = format!("released::{}", file_name(&release));
        files::add_tests(suite, &prefix, &release);
        commands::add_tests(suite, &prefix, &release);
        routes::add_tests(suite, &prefix, &release);
    }
}

/// What a user of the release has: the sources, and beside them the files that it made of them.
fn users_folder(release: &Path) -> Sandbox {
    let sandbox = Sandbox::copy_of(release.join("sources"));
    sandbox.copy(&release.join("stored"), Path::new(""));
    sandbox
}
