//! The standard allocator, made to grow wasm's memory in strides.
//!
//! Left alone it grows by 64 KiB at a time. The host takes each growth for a new buffer as large as the whole memory,
//! and may answer with a collection of its own heap, so a run's time would grow with the square of its memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;

/// A stride is a quarter of the memory, and at least this.
const LEAST_STRIDE: usize = 8 << 20;
const PAGE: usize = 1 << 16;

struct Striding;

#[global_allocator]
static HEAP: Striding = Striding;

#[inline(always)]
fn with_stride(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let pages = memory_size::<0>();
    let block = allocate();
    if memory_size::<0>() > pages {
        stride(pages);
    }
    block
}

/// Memory is never given back, so a block that is taken and freed is room for the next ones. It is not touched.
#[cold]
fn stride(pages: usize) {
    let Ok(layout) = Layout::array::<u8>(LEAST_STRIDE.max(pages / 4 * PAGE)) else { return };
    // SAFETY: the size is not zero, and the block is freed with the layout that it was taken with.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
    }
}

// SAFETY: each call is passed on to `System` as it came.
unsafe impl GlobalAlloc for Striding {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_stride(|| unsafe { System.alloc(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_stride(|| unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
