//! Memory that may be run. It is never writable at the same time.

use std::ffi::{c_int, c_void};

unsafe extern "C" {
    fn mmap(
        address: *mut c_void,
        length: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn mprotect(address: *mut c_void, length: usize, protection: c_int) -> c_int;
    fn munmap(address: *mut c_void, length: usize) -> c_int;
    #[cfg(target_arch = "aarch64")]
    fn __clear_cache(start: *mut c_void, end: *mut c_void);
}

const READ_WRITE: c_int = 1 | 2;
const READ_RUN: c_int = 1 | 4;
const PRIVATE_ANONYMOUS: c_int = 0x02 | 0x20;

/// A copy of the code that lasts as long as the program. `None` where the system forbids that.
pub fn executable(code: &[u8]) -> Option<*const u8> {
    // SAFETY: the mapping is new, and as long as the code.
    unsafe {
        let pages = mmap(std::ptr::null_mut(), code.len(), READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
        if pages.addr() == usize::MAX {
            return None;
        }
        pages.cast::<u8>().copy_from_nonoverlapping(code.as_ptr(), code.len());
        // Instructions have a cache of their own. No CPU can have fetched these, as they may not yet be run.
        #[cfg(target_arch = "aarch64")]
        __clear_cache(pages, pages.byte_add(code.len()));
        if mprotect(pages, code.len(), READ_RUN) != 0 {
            munmap(pages, code.len());
            return None;
        }
        Some(pages.cast_const().cast())
    }
}
