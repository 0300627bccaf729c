//! The boundary with JavaScript, whose other side is `web/library.ts`.

use std::cell::RefCell;

use crate::answer::Answer;
use crate::jobs;

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[link(wasm_import_module = "playground")]
unsafe extern "C" {
    /// This is safe to call because JavaScript only copies the bytes, and checks their bounds.
    safe fn receive_answer(start: *const u8, length: usize);
}

/// Makes room for a request of `length` bytes, and tells JavaScript where to write it.
// No other symbol has this name or the next, which is all that `no_mangle` asks.
#[unsafe(no_mangle)]
extern "C" fn reserve_request(length: usize) -> *mut u8 {
    REQUEST.with_borrow_mut(|request| {
        *request = vec![0; length];
        request.as_mut_ptr()
    })
}

#[unsafe(no_mangle)]
extern "C" fn answer_request() {
    // A panic ends in the same trap as a lack of memory, so it has to announce itself.
    std::panic::set_hook(Box::new(|panic| {
        send(Answer::Failure { message: format!("This is a fault in esox: {panic}") });
    }));
    let last_answer = match serde_json::from_slice(&REQUEST.take()) {
        Ok(request) => jobs::answer(request, &mut send),
        Err(cause) => Answer::Failure { message: format!("The request is malformed: {cause}") },
    };
    send(last_answer);
}

fn send(answer: Answer) {
    let json = serde_json::to_vec(&answer).expect("an answer has only text, numbers and lists");
    receive_answer(json.as_ptr(), json.len());
}
