//! Bytes to and from the worker. `src/engine/worker.ts` is the other side.

#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Channel {
    Reply,
    Attachment,
    Panic,
    /// Passed on to the page at once, as JSON.
    Event,
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn host_read(address: *mut u8, length: usize);
    fn host_write(channel: Channel, address: *const u8, length: usize);
}

/// The worker's next input.
pub fn read(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the worker writes within this range, and keeps no reference to it.
    unsafe { host_read(bytes.as_mut_ptr(), length) };
    bytes
}

pub fn write(channel: Channel, bytes: &[u8]) {
    // SAFETY: the worker only copies this range.
    unsafe { host_write(channel, bytes.as_ptr(), bytes.len()) };
}
