//! A library to preload, which makes `close` or `fsync` fail as some file systems do.
//!
//! `FAULT` names the call, and `FAULT_ERRNO` its error. Only temporary certificates and, for
//! `fsync`, folders are affected.

use std::ffi::{c_char, c_int, c_void};
use std::{env, fs};

unsafe extern "C" {
    fn __errno_location() -> *mut c_int;
    fn dlsym(handle: *mut c_void, name: *const c_char) -> unsafe extern "C" fn(c_int) -> c_int;
}

const RTLD_NEXT: *mut c_void = usize::MAX as *mut c_void;

fn intercept(name: &std::ffi::CStr, descriptor: c_int) -> c_int {
    let path = fs::read_link(format!("/proc/self/fd/{descriptor}")).unwrap_or_default();
    let is_affected = path.extension().is_some_and(|end| end == "tmp") || name == c"fsync";
    let result = unsafe { dlsym(RTLD_NEXT, name.as_ptr())(descriptor) };
    if !is_affected || env::var("FAULT").ok().as_deref() != name.to_str().ok() {
        return result;
    }
    unsafe { *__errno_location() = env::var("FAULT_ERRNO").unwrap().parse().unwrap() };
    -1
}

#[unsafe(no_mangle)]
extern "C" fn close(descriptor: c_int) -> c_int {
    intercept(c"close", descriptor)
}

#[unsafe(no_mangle)]
extern "C" fn fsync(descriptor: c_int) -> c_int {
    intercept(c"fsync", descriptor)
}
