//! The kernels for AVX2 and AVX-512. They pack the rows along with their places, which spares a load for each
//! piece. fearless_simd checks the processor, and so makes the instructions safe to call.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use fearless_simd::prelude::*;
use fearless_simd::{Level, kernel, u16x8, u16x16, u16x32};

use super::kernel::{Job, Kernel, List, PLACES, room};
use super::table::MARKED;

pub(super) fn has(kernel: Kernel) -> bool {
    match kernel {
        Kernel::Avx2 => Level::new().as_avx2().is_some(),
        Kernel::Avx512 => Level::new().as_avx512().is_some(),
        Kernel::Plain | Kernel::Vectors => false,
    }
}

/// As [`Kernel::run`], if `kernel` is one of these.
pub(super) fn run(kernel: Kernel, job: Job<'_>, list: &mut List) -> Option<usize> {
    let count = match kernel {
        Kernel::Avx2 => shuffle(Level::new().as_avx2()?, job, list),
        Kernel::Avx512 => compress(Level::new().as_avx512()?, job, list),
        Kernel::Plain | Kernel::Vectors => return None,
    };
    for row in &mut list.labels[..count] {
        *row = job.labels.of(*row);
    }
    Some(count)
}

kernel!(
    fn shuffle(avx2: Avx2, job: Job<'_>, list: &mut List) -> usize {
        let load = |words: &[u16; 8]| __m128i::from(u16x8::simd_from(avx2, *words));
        let store = |vector: __m128i| <[u16; 8]>::from(u16x8::simd_from(avx2, vector));
        let (mut count, mut at) = (0, _mm_set1_epi16(job.start().cast_signed()));
        for (befores, afters) in job.vectors::<16>() {
            let afters = __m256i::from(u16x16::simd_from(avx2, *afters));
            let signs = _mm256_slli_epi16::<{ MARKED.leading_zeros() as i32 }>(afters);
            let [low, _, high, _] =
                _mm256_movemask_epi8(_mm256_packs_epi16(signs, signs)).to_le_bytes();
            for (mask, befores) in [low, high].into_iter().zip(befores.as_chunks().0) {
                let places = load(&PLACES[usize::from(mask)]);
                // The word at place `n` is the bytes `2n` and `2n + 1`.
                let low_bytes = _mm_mullo_epi16(places, _mm_set1_epi16(0x0202));
                let bytes = _mm_or_si128(low_bytes, _mm_set1_epi16(0x0100));
                *room(&mut list.marks, count) = store(_mm_add_epi16(places, at));
                *room(&mut list.labels, count) = store(_mm_shuffle_epi8(load(befores), bytes));
                count += mask.count_ones() as usize;
                at = _mm_add_epi16(at, _mm_set1_epi16(8));
            }
        }
        count
    }
);

kernel!(
    fn compress(avx512: Avx512, job: Job<'_>, list: &mut List) -> usize {
        let load = |words: &[u16; 32]| __m512i::from(u16x32::simd_from(avx512, *words));
        let store = |vector: __m512i| <[u16; 32]>::from(u16x32::simd_from(avx512, vector));
        let mut places = load(&core::array::from_fn(|index| job.start() + index as u16));
        let mut count = 0;
        for (befores, afters) in job.vectors() {
            let marked =
                _mm512_test_epi16_mask(load(afters), _mm512_set1_epi16(MARKED.cast_signed()));
            // The forms that merge, since those that clear wait for their target on some processors.
            let pack = |words| store(_mm512_mask_compress_epi16(words, marked, words));
            *room(&mut list.marks, count) = pack(places);
            *room(&mut list.labels, count) = pack(load(befores));
            count += marked.count_ones() as usize;
            places = _mm512_add_epi16(places, _mm512_set1_epi16(32));
        }
        count
    }
);
