//! What `std` would provide, on top of a Unix C library: an allocator and a way to panic.

use alloc::format;
use core::alloc::{GlobalAlloc, Layout};
use core::ffi::{c_int, c_void};
use core::panic::PanicInfo;

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
    safe fn aligned_alloc(align: usize, size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
    fn write(file: c_int, bytes: *const c_void, count: usize) -> isize;
}

struct Heap;

// SAFETY: `aligned_alloc` returns null or a new block of at least the size and alignment asked for.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let align = layout.align().max(size_of::<usize>());
        aligned_alloc(align, layout.size().next_multiple_of(align)).cast()
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the caller got `block` from `alloc`.
        unsafe { free(block.cast()) }
    }
}

#[global_allocator]
static HEAP: Heap = Heap;

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    let message = format!("{info}\n");
    // SAFETY: the pointer and the count are those of a live string.
    unsafe { write(2, message.as_ptr().cast(), message.len()) };
    abort()
}

// The precompiled `alloc` names these two, though nothing unwinds here.

#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    abort()
}

#[unsafe(export_name = "_Unwind_Resume")]
extern "C" fn resume() -> ! {
    abort()
}
