//! Locks that sleep where there is `std`, and spin where there is not.

use core::ops::DerefMut;

#[cfg(not(feature = "std"))]
use spin::{Once as Cell, mutex::SpinMutex as Lock};
#[cfg(feature = "std")]
use std::sync::{Mutex as Lock, OnceLock as Cell, PoisonError, TryLockError};

/// A lock that a panic does not poison. No user's code runs while one is held.
#[derive(Debug, Default)]
pub struct Mutex<T>(Lock<T>);

impl<T> Mutex<T> {
    /// An open lock.
    pub const fn new(value: T) -> Self {
        Self(Lock::new(value))
    }

    /// Waits for the lock.
    #[inline]
    pub fn lock(&self) -> impl DerefMut<Target = T> {
        let locked = self.0.lock();
        #[cfg(feature = "std")]
        let locked = locked.unwrap_or_else(PoisonError::into_inner);
        locked
    }

    /// Takes the lock, unless another thread has it.
    #[inline]
    pub fn try_lock(&self) -> Option<impl DerefMut<Target = T>> {
        let locked = self.0.try_lock();
        #[cfg(feature = "std")]
        let locked = match locked {
            Ok(guard) => Some(guard),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        };
        locked
    }
}

/// A value that is made when it is first needed.
#[derive(Debug)]
pub struct Once<T>(Cell<T>);

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Once<T> {
    /// Room for it.
    pub const fn new() -> Self {
        Self(Cell::new())
    }

    /// The value, if it has been made.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get()
    }

    /// The value, which one thread makes if need be while the others wait.
    #[inline]
    pub fn call_once(&self, make: impl FnOnce() -> T) -> &T {
        #[cfg(feature = "std")]
        return self.0.get_or_init(make);
        #[cfg(not(feature = "std"))]
        self.0.call_once(make)
    }
}
