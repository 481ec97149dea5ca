//! Parallel loops that allocate nothing, and give the same bits at any thread count.

use std::cell::{Cell, RefCell};
use std::ops::{Deref, DerefMut, Range};
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// Output arrays that can be divided between threads.
pub trait Part: Send {
    /// Keeps the elements before `at`, and returns the rest.
    fn split_off(&mut self, at: usize) -> Self;
}

impl Part for () {
    fn split_off(&mut self, _: usize) {}
}

impl<T: Send> Part for &mut [T] {
    #[inline(always)]
    fn split_off(&mut self, at: usize) -> Self {
        self.split_off_mut(at..).expect("the array has all the parts")
    }
}

impl<P: Part> Part for Option<P> {
    #[inline(always)]
    fn split_off(&mut self, at: usize) -> Self {
        Some(self.as_mut()?.split_off(at))
    }
}

impl<P: Part, const N: usize> Part for [P; N] {
    #[inline(always)]
    fn split_off(&mut self, at: usize) -> Self {
        std::array::from_fn(|array| self[array].split_off(at))
    }
}

impl<A: Part, B: Part> Part for (A, B) {
    #[inline(always)]
    fn split_off(&mut self, at: usize) -> Self {
        (self.0.split_off(at), self.1.split_off(at))
    }
}

/// Arrays that can be lent to a parallel loop.
pub trait Arrays {
    type Parts<'a>: Part
    where
        Self: 'a;

    fn parts(&mut self) -> Self::Parts<'_>;
}

impl<T: Send> Arrays for Vec<T> {
    type Parts<'a>
        = &'a mut [T]
    where
        T: 'a;

    fn parts(&mut self) -> Self::Parts<'_> {
        self
    }
}

impl<A: Arrays> Arrays for Option<A> {
    type Parts<'a>
        = Option<A::Parts<'a>>
    where
        A: 'a;

    fn parts(&mut self) -> Self::Parts<'_> {
        self.as_mut().map(A::parts)
    }
}

impl<A: Arrays, const N: usize> Arrays for [A; N] {
    type Parts<'a>
        = [A::Parts<'a>; N]
    where
        A: 'a;

    fn parts(&mut self) -> Self::Parts<'_> {
        self.each_mut().map(A::parts)
    }
}

/// A result that adds up over the parts of a loop. The order of two terms must not matter.
pub trait Total: Send {
    fn plus(self, other: Self) -> Self;
}

impl Total for () {
    fn plus(self, (): Self) {}
}

impl Total for f64 {
    fn plus(self, other: Self) -> Self {
        self + other
    }
}

impl<T: Total + Copy, const N: usize> Total for [T; N] {
    fn plus(self, other: Self) -> Self {
        std::array::from_fn(|at| self[at].plus(other[at]))
    }
}

/// How the elements of arrays are divided between the parts of a loop.
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub count: usize,
    /// Those that each part owns, in rising order.
    pub elements: &'a (dyn Fn(usize) -> Range<usize> + Sync),
    /// Fewer elements than this are left to one thread.
    pub fewest_shared: usize,
}

impl Parts<'_> {
    /// Calls `work(part, outputs)` for each part. The results are added pairwise, in an order that the parts fix.
    pub fn each<P: Part, T: Total>(self, mut outputs: P, work: &(dyn Fn(usize, P) -> T + Sync)) -> T {
        let all = self.span(&(0..self.count));
        // Every other loop goes backwards through each thread's parts, and so begins with what is still in the cache.
        let goes_back = self.count > 2 && WENT_BACK.replace(!WENT_BACK.get());
        let most_reversed = if goes_back { self.count.div_ceil(rayon::current_num_threads()) } else { 0 };
        self.bisect(0..self.count, most_reversed, &mut outputs.split_off(all.start), work)
    }

    fn span(self, parts: &Range<usize>) -> Range<usize> {
        (self.elements)(parts.start).start..(self.elements)(parts.end - 1).end
    }

    /// The first part of the second half, by their elements.
    fn middle(self, parts: &Range<usize>) -> usize {
        let Range { start, end } = self.span(parts);
        let is_beyond = |&part: &usize| {
            let own = (self.elements)(part);
            own.start + own.end >= start + end
        };
        (parts.start + 1..parts.end).find(is_beyond).unwrap_or(parts.end - 1)
    }

    /// It takes as many parts as `most_reversed`, or fewer, from the last to the first.
    fn bisect<P: Part, T: Total>(
        self,
        parts: Range<usize>,
        most_reversed: usize,
        outputs: &mut P,
        work: &(dyn Fn(usize, P) -> T + Sync),
    ) -> T {
        let elements = self.span(&parts);
        if parts.len() == 1 {
            outputs.split_off(elements.len());
            return work(parts.start, outputs.split_off(0));
        }
        let middle = self.middle(&parts);
        let second = &mut outputs.split_off((self.elements)(middle).start - elements.start);
        let mut halves = [(parts.start..middle, outputs), (middle..parts.end, second)];
        if parts.len() <= most_reversed {
            halves.reverse();
        }
        let [own, offered] = halves;
        let half = |(parts, outputs): (Range<usize>, &mut P)| self.bisect(parts, most_reversed, outputs, work);
        let joiner = if elements.len() < self.fewest_shared { in_turn } else { join_awake };
        let (own, offered) = by(joiner, || half(own), || half(offered));
        own.plus(offered)
    }
}

type Job<'a> = &'a mut (dyn FnMut() + Send);

/// Does two jobs side by side, as `rayon::join` does. That is compiled anew for each pair of jobs, and this is not.
pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    by(join_jobs, first, second)
}

/// What `work` makes of each item, in parallel and in their order.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let results: Vec<_> = items.iter().map(|_| Mutex::new(None)).collect();
    each(0..items.len(), &|item| *results[item].lock().expect("it has one user") = Some(work(&items[item])));
    results.into_iter().filter_map(|result| result.into_inner().ok()?).collect()
}

fn each(items: Range<usize>, work: &(dyn Fn(usize) + Sync)) {
    let middle = items.start + items.len() / 2;
    match items.len() {
        0 | 1 => items.for_each(work),
        _ => join_jobs(&mut || each(items.start..middle, work), &mut || each(middle..items.end, work)),
    }
}

#[inline(always)]
fn by<A: Send, B: Send>(
    joiner: fn(Job, Job),
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    joiner(&mut || a = first.take().map(|job| job()), &mut || b = second.take().map(|job| job()));
    a.zip(b).expect("both jobs have run")
}

fn in_turn(first: Job, second: Job) {
    first();
    second();
}

fn join_jobs(first: Job, second: Job) {
    rayon::join(first, second);
}

/// The thread that ends first waits for the other without going to sleep.
fn join_awake(own: Job, offered: Job) {
    let is_done = AtomicBool::new(false);
    rayon::join(
        || {
            own();
            help_until(&is_done);
        },
        || {
            let _done = SetOnDrop(&is_done);
            offered();
        },
    );
}

/// Sets a flag even if the thread panics.
struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Does the pool's work without going to sleep. Waking a thread takes as long as a pass over a small grid.
fn help_until(is_done: &AtomicBool) {
    // Most waits are over after these few microseconds. In a longer one, another process may need the core.
    const SPINS: usize = 100;
    let mut idle = 0;
    while !is_done.load(Ordering::Relaxed) {
        idle = if rayon::yield_now() == Some(rayon::Yield::Executed) { 0 } else { idle + 1 };
        if idle < SPINS { std::hint::spin_loop() } else { std::thread::yield_now() }
    }
}

/// Does `work` while a second thread of the pool stays awake for it. The pool must have no other job that does this.
pub fn with_partner_awake<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let [is_awake, is_done] = &[(); 2].map(|()| AtomicBool::new(false));
    rayon::scope(|scope| {
        let (partner, _done) = (usize::from(rayon::current_thread_index() == Some(0)), SetOnDrop(is_done));
        if partner < rayon::current_num_threads() {
            scope.spawn_broadcast(move |_, thread| {
                if thread.index() == partner {
                    is_awake.store(true, Ordering::Relaxed);
                    help_until(is_done);
                }
            });
            // Were it to begin in the middle of a part of the work, it would never finish that part.
            help_until(is_awake);
        }
        work()
    })
}

thread_local! {
    static WENT_BACK: Cell<bool> = const { Cell::new(false) };
    static SPARE: RefCell<Vec<Vec<f64>>> = const { RefCell::new(vec![]) };
    static ZEROS: RefCell<Rc<[f64]>> = RefCell::default();
}

/// At least `len` zeros, to read in place of an unused array.
pub fn zeros(len: usize) -> Rc<[f64]> {
    ZEROS.with_borrow_mut(|zeros| {
        if zeros.len() < len {
            *zeros = vec![0.0; len].into();
        }
        Rc::clone(zeros)
    })
}

/// A work array that goes back to its thread's stock when dropped, and so stays in the cache.
pub struct Scratch {
    values: Vec<f64>,
    /// Those in use. They start on a line of the cache, so that no vector is stored across two.
    used: Range<usize>,
}

impl Scratch {
    /// It holds what its last user left: write every element before reading it.
    pub fn new(len: usize) -> Self {
        const LINE: usize = 8;
        let mut values = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        if values.len() < len + LINE {
            values = vec![0.0; len + LINE];
        }
        let start = LINE - values.as_ptr().addr() / size_of::<f64>() % LINE;
        Self { values, used: start..start + len }
    }

    pub fn zeros(len: usize) -> Self {
        let mut scratch = Self::new(len);
        scratch.fill(0.0);
        scratch
    }

    pub fn copy_of(values: &[f64]) -> Self {
        let mut scratch = Self::new(values.len());
        scratch.copy_from_slice(values);
        scratch
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.values)));
    }
}

impl Deref for Scratch {
    type Target = [f64];
    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.values[self.used.clone()]
    }
}

impl DerefMut for Scratch {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values[self.used.clone()]
    }
}
