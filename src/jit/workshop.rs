//! The part of compiling that needs no VM: optimising a graph and making machine code of it, on the script's thread or on
//! one of its own.
//!
//! Invariant: a job reads only those parts of the heap that never change, and its unit keeps them alive until the product
//! has been taken. It follows none of the addresses that it puts into the code.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::codegen::{Addresses, Backend, Compiled, Linkage};
use super::ir::Graph;
use super::{Options, passes};

/// Cranelift and the passes recurse.
const STACK_SIZE: usize = 8 << 20;

pub struct Job {
    pub graph: Graph,
    pub linkage: Linkage,
}

pub struct Product {
    pub graph: Graph,
    pub compiled: Result<Compiled, String>,
    pub time: Duration,
}

// SAFETY: see the invariant above. The one `Rc` among their parts, an exit's recipe, has all its copies in one product.
unsafe impl Send for Job {}
// SAFETY: as for `Job`.
unsafe impl Send for Product {}

/// What both threads use.
struct Tools {
    options: Options,
    addresses: Addresses,
    /// An error means that this machine cannot run compiled code.
    backend: OnceLock<Result<Mutex<Backend>, String>>,
}

struct Worker {
    jobs: Sender<Job>,
    products: Receiver<Product>,
    thread: JoinHandle<()>,
}

pub struct Workshop {
    tools: Arc<Tools>,
    /// Started for the first job. `None` if the system refused a thread.
    worker: RefCell<OnceCell<Option<Worker>>>,
    /// Under `early` stress, products are held back as a thread's would be, but repeatably.
    held_back: RefCell<VecDeque<Product>>,
}

impl Tools {
    fn work(&self, Job { mut graph, linkage }: Job) -> Product {
        let started = Instant::now();
        let backend = self.backend.get_or_init(|| Backend::for_units(&self.options, self.addresses).map(Mutex::new));
        let compiled = backend.as_ref().map_err(Clone::clone).and_then(|backend| {
            passes::optimize(&mut graph, |pass| self.options.skips(pass), self.options.verifies);
            backend.lock().map_err(|_| "the compiler has failed")?.compile(&graph, &linkage)
        });
        Product { graph, compiled, time: started.elapsed() }
    }

    fn start_worker(self: Arc<Self>) -> Option<Worker> {
        let ((jobs, inbox), (outbox, products)) = (channel(), channel());
        let serve = move || while inbox.recv().is_ok_and(|job| outbox.send(self.work(job)).is_ok()) {};
        let thread = thread::Builder::new().name("compiler".into()).stack_size(STACK_SIZE).spawn(serve).ok()?;
        Some(Worker { jobs, products, thread })
    }
}

impl Workshop {
    pub fn new(options: Options, addresses: Addresses) -> Self {
        let tools = Arc::new(Tools { options, addresses, backend: OnceLock::new() });
        Self { tools, worker: RefCell::default(), held_back: RefCell::default() }
    }

    /// Gives the product at once, or else leaves it for [`Self::finished`].
    pub fn submit(&self, job: Job) -> Option<Product> {
        let worker = self.worker.borrow();
        let start = || self.tools.options.in_background.then(|| self.tools.clone().start_worker())?;
        match worker.get_or_init(start) {
            Some(worker) => {
                keep_off_this_processor(&worker.thread);
                worker.jobs.send(job).err().map(|_| unreachable!("the compiler's thread has panicked"))
            }
            None if self.tools.options.early => {
                self.held_back.borrow_mut().push_back(self.tools.work(job));
                None
            }
            None => Some(self.tools.work(job)),
        }
    }

    pub fn finished(&self) -> Option<Product> {
        if let Some(product) = self.held_back.borrow_mut().pop_front() {
            return Some(product);
        }
        let received = self.worker.borrow().get()?.as_ref()?.products.try_recv();
        assert!(!matches!(received, Err(TryRecvError::Disconnected)), "the compiler's thread has panicked");
        received.ok()
    }

    /// Waits for the job in hand.
    pub fn close(&self) {
        if let Some(Some(Worker { jobs, products, thread })) = self.worker.take().into_inner() {
            drop((jobs, products));
            // Its panic has been reported already.
            let _ = thread.join();
        }
    }
}

/// Linux often wakes a thread on the processor of its waker, where the two then take turns for milliseconds while another
/// processor is idle. If this is the only one allowed, the request is refused and nothing changes.
#[cfg(target_os = "linux")]
fn keep_off_this_processor(thread: &JoinHandle<()>) {
    use std::os::unix::thread::JoinHandleExt;
    // SAFETY: all zeros is an empty set, the sizes and the processor's number fit it, and the thread has not been joined.
    unsafe {
        let (mut allowed, size) = (std::mem::zeroed(), size_of::<libc::cpu_set_t>());
        let current = libc::sched_getcpu() as usize;
        if current < 8 * size && libc::sched_getaffinity(0, size, &mut allowed) == 0 {
            libc::CPU_CLR(current, &mut allowed);
            libc::pthread_setaffinity_np(thread.as_pthread_t() as libc::pthread_t, size, &allowed);
        }
    }
}

#[cfg(not(target_os = "linux"))]
fn keep_off_this_processor(_: &JoinHandle<()>) {}
