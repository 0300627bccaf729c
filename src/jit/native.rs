//! Makes machine code with Cranelift, and calls it. This is the only module with `unsafe`.

#![allow(unsafe_code)]

use std::thread::{self, JoinHandle};

use cranelift_codegen::Context;
use cranelift_codegen::ir::AbiParam;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};
use rustc_hash::FxHashMap;

use super::frame::{Frame, MOST_NESTED};
use super::heat::Plan;
use super::outline::Outline;
use super::translate::{Callees, translate};

/// Takes the address of a frame's words, and the pointer. A routine that comes to its end returns
/// the pointer. Code that leaves returns 0.
type Entry = unsafe extern "C" fn(*mut u64, usize) -> usize;

/// A larger routine is left to the interpreter, since a routine is compiled whole.
const LARGEST_ROUTINE: usize = 2_000;

/// One of a compiler's loops.
#[derive(Clone, Copy)]
pub struct Function(usize);

#[derive(Default)]
pub struct Compiler {
    /// Made on first use.
    workshop: Option<Workshop>,
    background: Option<BackgroundJob>,
    /// Each such job has a workshop of its own, which holds its code afterwards.
    used_workshops: Vec<Workshop>,
    entries: Vec<Entry>,
    /// The address of each routine that has been compiled, by its number and the depth of its call.
    routines: FxHashMap<(usize, usize), Option<usize>>,
    has_failed: bool,
}

struct BackgroundJob {
    /// The first operation of the loop's body.
    start: usize,
    thread: JoinHandle<(Workshop, Option<Entry>)>,
}

struct Workshop {
    module: JITModule,
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl Compiler {
    /// Whether Cranelift has no back end for this processor, or the system has refused executable
    /// memory. The interpreter then does all the work.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub fn compile(&mut self, plan: &Plan) -> Option<Function> {
        let entry = self.compile_at(plan, 0)?;
        Some(self.keep(entry))
    }

    /// Starts on a loop, and returns at once. Only one can be under way.
    pub fn compile_in_background(&mut self, plan: &Plan) {
        let callees = self.callees(plan, 0);
        let thread = Workshop::new().and_then(|mut workshop| {
            workshop.draft(plan, &callees);
            let work = move || {
                let entry = workshop.finish();
                (workshop, entry)
            };
            thread::Builder::new().spawn(work).ok()
        });
        self.has_failed |= thread.is_none();
        self.background =
            thread.map(|thread| BackgroundJob { start: plan.operations.start, thread });
    }

    /// The first operation of the loop that is under way.
    pub fn loop_in_background(&self) -> Option<usize> {
        self.background.as_ref().map(|job| job.start)
    }

    /// That operation and its function, once this is ready.
    pub fn take_from_background(&mut self) -> Option<(usize, Function)> {
        let job = self.background.take_if(|job| job.thread.is_finished())?;
        let (workshop, entry) =
            job.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.used_workshops.push(workshop);
        self.has_failed |= entry.is_none();
        Some((job.start, self.keep(entry?)))
    }

    fn keep(&mut self, entry: Entry) -> Function {
        self.entries.push(entry);
        Function(self.entries.len() - 1)
    }

    /// Compiles the routines that are called by code which runs with `depth` routines open.
    fn callees(&mut self, plan: &Plan, depth: usize) -> Callees {
        let called = plan.routines_called().filter(|_| depth < MOST_NESTED);
        called
            .filter_map(|routine| Some((routine, self.routine(plan.outline, routine, depth + 1)?)))
            .collect()
    }

    fn compile_at(&mut self, plan: &Plan, depth: usize) -> Option<Entry> {
        let callees = self.callees(plan, depth);
        self.workshop = self.workshop.take().or_else(Workshop::new);
        let entry = self.workshop.as_mut().and_then(|workshop| {
            workshop.draft(plan, &callees);
            workshop.finish()
        });
        self.has_failed |= entry.is_none();
        entry
    }

    fn routine(&mut self, outline: &Outline, routine: usize, depth: usize) -> Option<usize> {
        if let Some(known) = self.routines.get(&(routine, depth)) {
            return *known;
        }
        let plan = Some(Plan::for_routine(outline, routine))
            .filter(|plan| plan.operations.len() <= LARGEST_ROUTINE);
        let address =
            plan.and_then(|plan| self.compile_at(&plan, depth)).map(|entry| entry as usize);
        self.routines.insert((routine, depth), address);
        address
    }

    /// The frame must be that of a machine for the same program, at the start of the loop's body.
    pub fn call(&self, function: Function, frame: &mut Frame) {
        // SAFETY: The code lives as long as `self`. It touches only the frame's words, and what the
        // frame borrows. It compares with the end of the input and of the output before each use. It
        // makes every check of the pointer that the IR has, and so keeps within the tape's margins,
        // for the reasons given at `Program::margin`.
        unsafe { self.entries[function.0](frame.address(), frame.pointer()) };
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        for workshop in self.used_workshops.drain(..).chain(self.workshop.take()) {
            // SAFETY: Only `call` runs the code, and that borrows the compiler which is ending here.
            unsafe { workshop.module.free_memory() }
        }
    }
}

impl Workshop {
    fn new() -> Option<Self> {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        let processor =
            cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        (processor.pointer_type() == I64).then_some(())?;
        let module = JITModule::new(JITBuilder::with_isa(processor, default_libcall_names()));
        Some(Self {
            context: module.make_context(),
            module,
            builder_context: FunctionBuilderContext::new(),
        })
    }

    /// Writes Cranelift's IR, which is quick.
    fn draft(&mut self, plan: &Plan, callees: &Callees) {
        let Self { module, context, builder_context } = self;
        module.clear_context(context);
        context.func.signature.params.extend([AbiParam::new(I64); 2]);
        context.func.signature.returns.push(AbiParam::new(I64));
        translate(plan, callees, FunctionBuilder::new(&mut context.func, builder_context));
    }

    /// Turns the draft into machine code.
    fn finish(&mut self) -> Option<Entry> {
        let Self { module, context, .. } = self;
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        let outcome = module.define_function(id, context);
        debug_assert!(
            !matches!(outcome, Err(cranelift_module::ModuleError::Compilation(_))),
            "{outcome:?}"
        );
        outcome.ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: The function is finished, and has the signature of an `Entry`. The module's default
        // calling convention is that of C on this system.
        Some(unsafe { std::mem::transmute::<*const u8, Entry>(module.get_finalized_function(id)) })
    }
}
