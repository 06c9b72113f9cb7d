//! The private folders in which things are kept between commands.

use std::env;
use std::fs::{self, DirBuilder, Permissions};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use rustix::process::geteuid;

use super::files;

/// The places for the cache, best first.
pub fn roots() -> Vec<PathBuf> {
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user_cache = setting("XDG_CACHE_HOME").filter(|path| path.is_absolute());
    let user_cache = user_cache.or_else(|| Some(setting("HOME")?.join(".cache")));
    let preferred = setting("FORTIVAL_CACHE").or(user_cache).map(|folder| folder.join("fortival"));
    let fallback = env::temp_dir().join(format!("fortival-cache-{}", geteuid().as_raw()));
    preferred.into_iter().chain([fallback]).filter_map(|root| std::path::absolute(root).ok()).collect()
}

/// A short text that is made once and then kept under this name, if there is a place for it.
pub fn remembered(name: &str, make: impl FnOnce() -> Option<String>) -> Option<String> {
    let Some(root) = roots().into_iter().find(|root| make_private(root)) else { return make() };
    let path = root.join(name);
    fs::read_to_string(&path).ok().filter(|text| !text.is_empty()).or_else(|| {
        let text = make()?;
        files::write_atomically(&path, text.as_bytes()).ok();
        Some(text)
    })
}

/// What is in the cache gets linked into the user's programs, so nobody else may have had a hand in it.
pub fn make_private(root: &Path) -> bool {
    DirBuilder::new().recursive(true).mode(0o700).create(root).ok();
    let is_mine = |file: &fs::Metadata| file.uid() == geteuid().as_raw();
    let (Ok(name), Ok(folder)) = (fs::symlink_metadata(root), fs::metadata(root)) else { return false };
    if !(folder.is_dir() && is_mine(&name) && is_mine(&folder) && folder.mode() & 0o022 == 0) {
        return false;
    }
    if folder.mode() & 0o077 != 0 {
        fs::set_permissions(root, Permissions::from_mode(folder.mode() & 0o700)).ok();
    }
    true
}
