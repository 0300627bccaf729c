//! Room for recursion. Every stage recurses on nested statements, and so does dropping them.

use std::thread;

use crate::error::Error;

/// Only address space: a page costs memory once it is touched.
const STACK_BYTES: usize = if usize::BITS > 32 { 512 << 20 } else { 256 << 20 };

/// Runs `work` on a thread with a very large stack. The IR must be built and dropped inside it.
pub fn with_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, Error> {
    // WebAssembly has no threads. There the size of the stack is set when the module is linked.
    if cfg!(target_family = "wasm") {
        return Ok(work());
    }
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let worker = worker.map_err(|cause| {
            let megabytes = STACK_BYTES >> 20;
            Error::Internal(format!("cannot reserve {megabytes} MiB for the stack: {cause}"))
        })?;
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Starts `work` on such a thread, and does not wait for it.
#[cfg(feature = "jit")]
pub fn spawn_with_large_stack<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> std::io::Result<thread::JoinHandle<T>> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work)
}
