//! The esox library as a WebAssembly module, which the playground's workers call.
//!
//! A worker sends one [`request`] at a time, and gets one or more [`answer`]s to it. Both are JSON,
//! and `web/protocol.ts` has their types on the other side. [`exports`] carries them across, and
//! [`jobs`] does the work.

mod answer;
#[allow(unsafe_code, reason = "a module's imports and exports cannot be declared without it")]
mod exports;
mod jobs;
mod request;
mod run;
