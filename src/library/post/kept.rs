//! What the gradients of one run share. It is large, so only the run that was differentiated last keeps it.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use rans2d_input::InputError;
use rans2d_solver::{Adjoint, AdjointError, Linearised, Problem, Snapshot, Weights};

/// Enough for both sides of some thirty parameters, in less memory than the factors take.
const MOST_NEIGHBOURS: usize = 64;

static LAST: Mutex<Weak<Mutex<Store>>> = Mutex::new(Weak::new());

/// The same unknowns in a case with another value of one number, in whatever form the gradient has them.
type Neighbour = Arc<dyn Any + Send + Sync>;

#[derive(Default)]
struct Store {
    linearised: Option<Linearised>,
    /// With the key and the value of that number.
    neighbours: Vec<(String, f64, Neighbour)>,
}

#[derive(Default)]
pub struct Kept(Arc<Mutex<Store>>);

/// It does not keep the store alive.
pub struct Lent(Weak<Mutex<Store>>);

/// No work is done under a lock: a thread of the pool that waited for one could be the thread that holds it.
fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Kept {
    /// Empties the store of any other run, and returns whether this one has its factors already.
    pub fn claim(&self) -> bool {
        let before = std::mem::replace(&mut *locked(&LAST), Arc::downgrade(&self.0));
        if let Some(other) = before.upgrade().filter(|other| !Arc::ptr_eq(other, &self.0)) {
            *locked(&other) = Store::default();
        }
        locked(&self.0).linearised.is_some()
    }

    pub fn adjoint(&self, problem: &Problem, solved: &Snapshot, weights: Weights) -> Result<Adjoint, AdjointError> {
        let known = locked(&self.0).linearised.take();
        let mut linearised = known.map_or_else(|| Linearised::new(problem, solved), Ok)?;
        let adjoint = linearised.adjoint(problem, weights);
        self.claim();
        locked(&self.0).linearised = Some(linearised);
        adjoint
    }

    pub fn lent(&self) -> Lent {
        Lent(Arc::downgrade(&self.0))
    }
}

impl Lent {
    pub fn neighbour<T: Any + Send + Sync>(
        &self,
        key: &str,
        value: f64,
        make: impl FnOnce() -> Result<T, InputError>,
    ) -> Result<Arc<T>, InputError> {
        let Some(store) = self.0.upgrade() else { return make().map(Arc::new) };
        if let Some((.., known)) = locked(&store).neighbours.iter().find(|known| known.0 == key && known.1 == value)
            && let Ok(known) = Arc::clone(known).downcast()
        {
            return Ok(known);
        }
        let (neighbour, mut store) = (Arc::new(make()?), locked(&store));
        if store.linearised.is_some() && store.neighbours.len() < MOST_NEIGHBOURS {
            store.neighbours.push((key.into(), value, neighbour.clone()));
        }
        Ok(neighbour)
    }
}
