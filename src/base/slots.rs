//! A fixed number of places, of which only some are in use.

use std::ops::{Index, IndexMut};

use crate::parallel::{Arrays, Part};

/// A value for each slot that is in use. To index any other is a fault of the program.
#[derive(Clone)]
pub struct Slots<T, const COUNT: usize>([Option<T>; COUNT]);

impl<T, const COUNT: usize> Slots<T, COUNT> {
    pub fn from_fn(value: impl FnMut(usize) -> Option<T>) -> Self {
        Self(std::array::from_fn(value))
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> Option<&T> {
        self.0[slot].as_ref()
    }

    pub fn get_mut(&mut self, slot: usize) -> Option<&mut T> {
        self.0[slot].as_mut()
    }

    pub fn take(&mut self, slot: usize) -> Option<T> {
        self.0[slot].take()
    }

    pub fn put(&mut self, slot: usize, value: T) {
        self.0[slot] = Some(value);
    }

    /// The values in several different slots.
    pub fn several<const N: usize>(&mut self, slots: [usize; N]) -> [&mut T; N] {
        let values = self.0.get_disjoint_mut(slots).expect("the slots differ");
        values.map(|value| value.as_mut().expect("the slot is in use"))
    }
}

impl<T, const COUNT: usize> Index<usize> for Slots<T, COUNT> {
    type Output = T;
    #[inline(always)]
    fn index(&self, slot: usize) -> &T {
        self.get(slot).expect("the slot is in use")
    }
}

impl<T, const COUNT: usize> IndexMut<usize> for Slots<T, COUNT> {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut T {
        self.0[slot].as_mut().expect("the slot is in use")
    }
}

impl<P: Part, const COUNT: usize> Part for Slots<P, COUNT> {
    fn split_off(&mut self, at: usize) -> Self {
        Self(self.0.split_off(at))
    }
}

impl<A: Arrays, const COUNT: usize> Arrays for Slots<A, COUNT> {
    type Parts<'a>
        = Slots<A::Parts<'a>, COUNT>
    where
        A: 'a;

    fn parts(&mut self) -> Self::Parts<'_> {
        Slots(self.0.parts())
    }
}
