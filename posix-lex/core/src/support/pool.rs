//! Caches that threads take turns with. The lock is held only to take one out or put it back.

use alloc::{boxed::Box, vec::Vec};
use core::ops::{Deref, DerefMut};

use crate::limits::POOL_BUDGET;
use crate::support::sync::Mutex;

/// The caches that are not in use, up to [`POOL_BUDGET`] of them.
#[derive(Debug)]
pub struct Pool<T>(Mutex<Vec<Box<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Pool<T> {
    /// An empty pool.
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// Takes a cache out of the pool, or makes one.
    #[inline]
    pub fn lease(&self, make: impl FnOnce() -> T) -> Lease<'_, T> {
        let mut lease = Lease::deferred(self);
        lease.get_or_take(make);
        lease
    }
}

/// A cache in use, which goes back to its pool when dropped, if there is room.
#[derive(Debug)]
pub struct Lease<'a, T> {
    item: Option<Box<T>>,
    pool: &'a Pool<T>,
}

impl<'a, T> Lease<'a, T> {
    /// A lease that takes its cache only when [`Self::get_or_take`] is first called. It must not be
    /// dereferenced before that.
    #[inline]
    pub const fn deferred(pool: &'a Pool<T>) -> Self {
        Self { item: None, pool }
    }

    /// The cache, if it has been taken.
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.item.as_deref()
    }

    /// The cache, which is taken out of the pool, or made, if it has not been.
    #[inline]
    pub fn get_or_take(&mut self, make: impl FnOnce() -> T) -> &mut T {
        self.item.get_or_insert_with(|| {
            let idle = self.pool.0.lock().pop();
            idle.unwrap_or_else(|| Box::new(make()))
        })
    }

    #[inline(never)]
    fn give_back(&mut self) {
        let mut idle = self.pool.0.lock();
        // One too many is dropped with the lease, when the lock is no longer held.
        if idle.len() < POOL_BUDGET {
            idle.extend(self.item.take());
        }
    }
}

impl<T> Deref for Lease<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.item.as_ref().expect("the cache has been taken")
    }
}

impl<T> DerefMut for Lease<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.item.as_mut().expect("the cache has been taken")
    }
}

impl<T> Drop for Lease<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.item.is_some() {
            self.give_back();
        }
    }
}
