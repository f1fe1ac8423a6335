//! Caches that threads take turns with. The lock is held only to take one out or put it back.

use alloc::{boxed::Box, vec::Vec};
use core::ops::{Deref, DerefMut};

use spin::mutex::SpinMutex;

/// The caches that are not in use.
#[derive(Debug)]
pub struct Pool<T>(SpinMutex<Vec<Box<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(SpinMutex::new(Vec::new()))
    }
}

impl<T> Pool<T> {
    /// Takes a cache out of the pool, or makes one.
    #[inline]
    pub fn lease(&self, make: impl FnOnce() -> T) -> Lease<'_, T> {
        let idle = self.0.lock().pop();
        Lease {
            item: Some(idle.unwrap_or_else(|| Box::new(make()))),
            pool: self,
        }
    }
}

/// A cache in use, which goes back to its pool when dropped.
#[derive(Debug)]
pub struct Lease<'a, T> {
    item: Option<Box<T>>,
    pool: &'a Pool<T>,
}

impl<T> Deref for Lease<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.item.as_ref().expect("only `drop` empties a lease")
    }
}

impl<T> DerefMut for Lease<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.item.as_mut().expect("only `drop` empties a lease")
    }
}

impl<T> Drop for Lease<'_, T> {
    #[inline]
    fn drop(&mut self) {
        self.pool.0.lock().extend(self.item.take());
    }
}
