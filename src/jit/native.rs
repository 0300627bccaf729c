//! Makes machine code with Cranelift, and calls it. This is the only module with `unsafe`.
//!
//! A function is made in two stages. To *draft* it is to write it in Cranelift's IR, which is
//! quick, but borrows the program. To *finish* it is to turn the draft into machine code, which is
//! slow, but borrows nothing, and so can be left to another thread.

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

use super::flat_program::FlatProgram;
use super::frame::{Frame, MOST_NESTED};
use super::heat::Plan;
use super::translate::{Callees, translate};

/// Takes the address of a frame's words, and the pointer. A routine that comes to its end returns
/// the pointer. Code that leaves returns 0.
type EntryPoint = unsafe extern "C" fn(*mut u64, usize) -> usize;

/// A larger routine is left to the interpreter, since a routine is compiled whole.
const LARGEST_ROUTINE: usize = 2_000;

/// A loop's machine code, as an index into the entry points of the compiler that made it. Unlike a
/// pointer, it cannot be called once that compiler has freed the code.
#[derive(Clone, Copy)]
pub struct CompiledLoop(usize);

/// Compiles loops and the routines that they call, and owns their code.
#[derive(Default)]
pub struct NativeCompiler {
    /// Made on first use.
    generator: Option<CodeGenerator>,
    background: Option<BackgroundJob>,
    /// Each background job has a generator of its own, which is kept because it holds the code.
    used_generators: Vec<CodeGenerator>,
    entries: Vec<EntryPoint>,
    /// The address of each routine's code, or `None` if it is left to the interpreter.
    routines: FxHashMap<RoutineAtDepth, Option<usize>>,
    has_failed: bool,
}

/// A routine is compiled once for each depth at which it is called. A frame can note only
/// [`MOST_NESTED`] open calls, so the code at that depth leaves where it would call another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RoutineAtDepth {
    routine: usize,
    /// How many routines are open while it runs, itself included.
    depth: usize,
}

struct BackgroundJob {
    /// The first operation of the loop's body.
    start: usize,
    thread: JoinHandle<(CodeGenerator, Option<EntryPoint>)>,
}

/// Cranelift's state for making functions, and the memory that holds those it has made.
struct CodeGenerator {
    module: JITModule,
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl NativeCompiler {
    /// Whether Cranelift has no back end for this processor, or the system has refused executable
    /// memory. The interpreter then does all the work.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    pub fn compile(&mut self, plan: &Plan) -> Option<CompiledLoop> {
        let entry = self.compile_at_depth(plan, 0)?;
        Some(self.keep(entry))
    }

    /// Starts on a loop, and returns at once. Only one can be under way.
    pub fn compile_in_background(&mut self, plan: &Plan) {
        let callees = self.callees(plan, 0);
        let thread = CodeGenerator::new().and_then(|mut generator| {
            generator.draft(plan, &callees);
            let work = move || {
                let entry = generator.finish();
                (generator, entry)
            };
            thread::Builder::new().spawn(work).ok()
        });
        self.has_failed |= thread.is_none();
        self.background =
            thread.map(|thread| BackgroundJob { start: plan.operations.start, thread });
    }

    /// The first operation of the loop that is being compiled in the background, if one is.
    pub fn loop_in_background(&self) -> Option<usize> {
        self.background.as_ref().map(|job| job.start)
    }

    /// Once the background job has finished, the first operation of its loop, and the code.
    pub fn take_from_background(&mut self) -> Option<(usize, CompiledLoop)> {
        let job = self.background.take_if(|job| job.thread.is_finished())?;
        let (generator, entry) =
            job.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.used_generators.push(generator);
        self.has_failed |= entry.is_none();
        Some((job.start, self.keep(entry?)))
    }

    fn keep(&mut self, entry: EntryPoint) -> CompiledLoop {
        self.entries.push(entry);
        CompiledLoop(self.entries.len() - 1)
    }

    /// Compiles the routines that are called by code which runs with `depth` routines open.
    fn callees(&mut self, plan: &Plan, depth: usize) -> Callees {
        let mut callees = Callees::default();
        if depth < MOST_NESTED {
            for routine in plan.routines_called() {
                if let Some(address) = self.routine_address(plan.flat_program, routine, depth + 1) {
                    callees.insert(routine, address);
                }
            }
        }
        callees
    }

    fn compile_at_depth(&mut self, plan: &Plan, depth: usize) -> Option<EntryPoint> {
        let callees = self.callees(plan, depth);
        self.generator = self.generator.take().or_else(CodeGenerator::new);
        let entry = self.generator.as_mut().and_then(|generator| {
            generator.draft(plan, &callees);
            generator.finish()
        });
        self.has_failed |= entry.is_none();
        entry
    }

    /// Compiles a routine, unless that has been tried before.
    fn routine_address(
        &mut self,
        flat_program: &FlatProgram,
        routine: usize,
        depth: usize,
    ) -> Option<usize> {
        let key = RoutineAtDepth { routine, depth };
        if let Some(known) = self.routines.get(&key) {
            return *known;
        }
        let plan = Plan::for_routine(flat_program, routine);
        let is_too_large = plan.operations.len() > LARGEST_ROUTINE;
        let entry = if is_too_large { None } else { self.compile_at_depth(&plan, depth) };
        let address = entry.map(|entry| entry as usize);
        self.routines.insert(key, address);
        address
    }

    /// The frame must be that of a machine for the same program, at the start of the loop's body.
    pub fn call(&self, function: CompiledLoop, frame: &mut Frame) {
        // SAFETY: The code lives as long as `self`. It touches only the frame's words, and what the
        // frame borrows. It compares with the end of the input and of the output before each use. It
        // makes every check of the pointer that the IR has, and so keeps within the tape's margins,
        // for the reasons given at `Program::margin`.
        unsafe { self.entries[function.0](frame.address(), frame.pointer()) };
    }
}

impl Drop for NativeCompiler {
    fn drop(&mut self) {
        for generator in self.used_generators.drain(..).chain(self.generator.take()) {
            // SAFETY: Only `call` runs the code, and that borrows the compiler which is ending here.
            unsafe { generator.module.free_memory() }
        }
    }
}

impl CodeGenerator {
    fn new() -> Option<Self> {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        flags.set("unwind_info", "false").ok()?;
        let processor =
            cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        // The code keeps addresses in 64-bit words.
        if processor.pointer_type() != I64 {
            return None;
        }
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
    fn finish(&mut self) -> Option<EntryPoint> {
        let Self { module, context, .. } = self;
        let id = module.declare_anonymous_function(&context.func.signature).ok()?;
        let outcome = module.define_function(id, context);
        debug_assert!(
            !matches!(outcome, Err(cranelift_module::ModuleError::Compilation(_))),
            "{outcome:?}"
        );
        outcome.ok()?;
        module.finalize_definitions().ok()?;
        // SAFETY: The function is finished, and has the signature of an `EntryPoint`. The module's
        // default calling convention is that of C on this system.
        Some(unsafe {
            std::mem::transmute::<*const u8, EntryPoint>(module.get_finalized_function(id))
        })
    }
}
