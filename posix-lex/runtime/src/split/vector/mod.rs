//! The few operations on 16 bytes at once that the fast paths need.
//!
//! wide has them for every target, but takes as long to build as all this crate. So where there is SSE2 they come
//! straight from safe_arch, which wide would call.

#[cfg(any(test, not(target_feature = "sse2")))]
mod portable;
#[cfg(target_feature = "sse2")]
mod sse2;

#[cfg(not(target_feature = "sse2"))]
pub(super) use self::portable::{Vector, add_words, bits_of_words};
#[cfg(target_feature = "sse2")]
pub(super) use self::sse2::{Vector, add_words, bits_of_words};

/// The bytes of a [`Vector`].
pub const VECTOR: usize = 16;

#[cfg(test)]
mod tests {
    use core::array::from_fn;

    macro_rules! agrees_with_loops {
        ($name:ident, $module:path) => {
            #[test]
            fn $name() {
                use $module::{Vector, add_words, bits_of_words};
                let mut rng = fastrand::Rng::with_seed(0);
                for _ in 0..2000 {
                    let a: [u8; 16] = from_fn(|_| rng.u8(..));
                    let b = a.map(|byte| if rng.bool() { byte } else { rng.u8(..) });
                    let check = |vectors: fn(Vector, Vector) -> Vector, bytes: fn(u8, u8) -> u8| {
                        let result = vectors(Vector::new(a), Vector::new(b));
                        assert_eq!(result.to_array(), from_fn(|at| bytes(a[at], b[at])));
                    };
                    check(Vector::and, |a, b| a & b);
                    check(Vector::or, |a, b| a | b);
                    check(Vector::xor, |a, b| a ^ b);
                    check(Vector::equals, |a, b| if a == b { u8::MAX } else { 0 });
                    check(Vector::wrapping_sub, u8::wrapping_sub);
                    check(Vector::saturating_add, u8::saturating_add);
                    check(Vector::saturating_sub, u8::saturating_sub);
                    assert_eq!(Vector::splat(a[0]).to_array(), [a[0]; 16]);
                    let signs = (0..16).map(|at| u32::from(a[at] >> 7) << at).sum();
                    assert_eq!(Vector::new(a).signs(), signs);

                    let words: [u16; 16] = from_fn(|_| rng.u16(..));
                    let bit = rng.u32(..u16::BITS);
                    let bits = (0..16).map(|at| (words[at] >> bit & 1) << at).sum();
                    assert_eq!(bits_of_words(&words, bit), bits);
                    let [low, high] = [0, 1].map(|half| words.as_chunks::<8>().0[half]);
                    let sums = from_fn(|at| low[at].wrapping_add(high[at]));
                    assert_eq!(add_words(low, high), sums);
                }
            }
        };
    }

    agrees_with_loops!(the_portable_vectors_agree_with_loops, super::portable);
    #[cfg(target_feature = "sse2")]
    agrees_with_loops!(the_vectors_of_sse2_agree_with_loops, super::sse2);
}
