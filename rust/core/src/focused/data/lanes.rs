//! Eight numbers at a time, in AVX2 or in plain arrays. Both give the same bits.

use super::plane::Ruler;

pub const WIDTH: usize = 8;

/// The operations that pricing needs. A value of the type proves that the processor has them.
pub trait Lanes: Copy {
    type Int: Copy;
    type Float: Copy;

    /// Runs `work`, which must be inlined to gain from it, compiled for these lanes.
    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
    fn splat(self, value: i32) -> Self::Int;
    fn load(self, values: &[i32; WIDTH]) -> Self::Int;
    /// Looks each index up in `table`. An index beyond the table reads its last entry.
    fn gather(self, table: &[i32], indices: Self::Int) -> Self::Int;
    /// The length from `centre` to each of the points at `indices`; 0 for an index beyond them.
    fn measure(
        self,
        points: &[[f32; 2]],
        indices: &[i32; WIDTH],
        centre: [f32; 2],
        ruler: Ruler,
    ) -> Self::Int;
    /// Moves every lane down by one; the last is left unspecified.
    fn shift_down(self, a: Self::Int) -> Self::Int;
    fn add(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn sub(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn min(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn max(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn splat_float(self, value: f32) -> Self::Float;
    /// `sum + weight * a`, rounded after each operation.
    fn add_weighted(self, sum: Self::Float, weight: Self::Float, a: Self::Int) -> Self::Float;
    /// Where `id` is below `end`, is not `skip` and `cost` beats `best`, takes cost and id.
    fn keep_cheaper(
        self,
        best: (Self::Float, Self::Int),
        offer: (Self::Float, Self::Int),
        end: Self::Int,
        skip: Self::Int,
    ) -> (Self::Float, Self::Int);
    /// The least cost, and the id in the first lane that holds it.
    fn cheapest(self, best: (Self::Float, Self::Int)) -> (f32, i32);
    /// The costs, and a bit for each lane in which it is below `bound`.
    fn below(self, cost: Self::Float, bound: Self::Float) -> ([f32; WIDTH], u32);
}

#[derive(Clone, Copy)]
pub struct Portable;

#[inline(always)]
fn each<T>(lane: impl FnMut(usize) -> T) -> [T; WIDTH] {
    std::array::from_fn(lane)
}

macro_rules! lane_by_lane {
    ($($name:ident = $method:ident),*) => {$(
        #[inline(always)]
        fn $name(self, a: Self::Int, b: Self::Int) -> Self::Int {
            each(|i| a[i].$method(b[i]))
        }
    )*};
}

impl Lanes for Portable {
    type Int = [i32; WIDTH];
    type Float = [f32; WIDTH];

    #[inline(always)]
    fn splat(self, value: i32) -> Self::Int {
        [value; WIDTH]
    }
    #[inline(always)]
    fn load(self, values: &[i32; WIDTH]) -> Self::Int {
        *values
    }
    #[inline(always)]
    fn gather(self, table: &[i32], indices: Self::Int) -> Self::Int {
        each(|i| table[(indices[i] as usize).min(table.len() - 1)])
    }
    #[inline(always)]
    fn measure(
        self,
        points: &[[f32; 2]],
        indices: &[i32; WIDTH],
        centre: [f32; 2],
        ruler: Ruler,
    ) -> Self::Int {
        each(|i| {
            let point = points.get(indices[i] as usize).unwrap_or(&centre);
            let (x, y) = (point[0] - centre[0], point[1] - centre[1]);
            (((x * x + y * y).sqrt() * ruler.stretch + ruler.nudge) as i32)
                .wrapping_mul(ruler.ticks)
        })
    }
    #[inline(always)]
    fn shift_down(self, a: Self::Int) -> Self::Int {
        each(|i| a[(i + 1) % WIDTH])
    }
    lane_by_lane!(add = wrapping_add, sub = wrapping_sub, min = min, max = max);
    #[inline(always)]
    fn splat_float(self, value: f32) -> Self::Float {
        [value; WIDTH]
    }
    #[inline(always)]
    fn add_weighted(self, sum: Self::Float, weight: Self::Float, a: Self::Int) -> Self::Float {
        each(|i| sum[i] + weight[i] * a[i] as f32)
    }
    #[inline(always)]
    fn keep_cheaper(
        self,
        best: (Self::Float, Self::Int),
        (cost, id): (Self::Float, Self::Int),
        end: Self::Int,
        skip: Self::Int,
    ) -> (Self::Float, Self::Int) {
        let take = each(|i| (cost[i] < best.0[i]) & (id[i] < end[i]) & (id[i] != skip[i]));
        (
            each(|i| if take[i] { cost[i] } else { best.0[i] }),
            each(|i| if take[i] { id[i] } else { best.1[i] }),
        )
    }
    #[inline(always)]
    fn cheapest(self, (cost, id): (Self::Float, Self::Int)) -> (f32, i32) {
        let lane = (1..WIDTH).fold(0, |least, i| if cost[i] < cost[least] { i } else { least });
        (cost[lane], id[lane])
    }
    #[inline(always)]
    fn below(self, cost: Self::Float, bound: Self::Float) -> ([f32; WIDTH], u32) {
        (cost, (0..WIDTH).map(|i| u32::from(cost[i] < bound[i]) << i).sum())
    }
}

#[cfg(target_arch = "x86_64")]
pub use avx2::Avx2;

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Lanes, Ruler, WIDTH, each};

    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        pub fn detect() -> Option<Self> {
            (is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2"))
            .then_some(Self(()))
        }
    }

    /// Wraps intrinsics that touch registers only.
    macro_rules! in_registers {
        ($($body:tt)*) => {
            // SAFETY: the caller holds an `Avx2`, so the processor has these instructions.
            unsafe { $($body)* }
        };
    }

    macro_rules! by_instruction {
        ($($name:ident = $intrinsic:ident),*) => {$(
            #[inline(always)]
            fn $name(self, a: __m256i, b: __m256i) -> __m256i {
                in_registers!($intrinsic(a, b))
            }
        )*};
    }

    impl Lanes for Avx2 {
        type Int = __m256i;
        type Float = __m256;

        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = "avx2,bmi1,bmi2")]
            fn enabled<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` comes from `detect`, so the processor has these features.
            unsafe { enabled(work) }
        }
        #[inline(always)]
        fn splat(self, value: i32) -> __m256i {
            in_registers!(_mm256_set1_epi32(value))
        }
        #[inline(always)]
        fn load(self, values: &[i32; WIDTH]) -> __m256i {
            // SAFETY: AVX2 is present and the array holds the 32 bytes read.
            unsafe { _mm256_loadu_si256(values.as_ptr().cast()) }
        }
        #[inline(always)]
        fn gather(self, table: &[i32], indices: __m256i) -> __m256i {
            let last = self.splat(i32::try_from(table.len()).map_or(i32::MAX, |len| len - 1));
            assert!(!table.is_empty());
            // Eight loads beat the gather instruction, which is microcoded on many processors.
            // SAFETY: AVX2 is present and the unsigned minimum keeps every index in the table.
            unsafe {
                let pairs: [u64; 4] = std::mem::transmute(_mm256_min_epu32(indices, last));
                let entry = |lane: usize| {
                    let index = (pairs[lane / 2] >> (32 * (lane % 2))) as u32;
                    *table.get_unchecked(index as usize)
                };
                self.load(&each(entry))
            }
        }
        #[inline(always)]
        fn measure(
            self,
            points: &[[f32; 2]],
            indices: &[i32; WIDTH],
            centre: [f32; 2],
            ruler: Ruler,
        ) -> __m256i {
            let point = |lane: usize| *points.get(indices[lane] as usize).unwrap_or(&centre);
            // SAFETY: AVX2 is present, and four points are the eight floats of a vector.
            unsafe {
                let vector =
                    |points: [[f32; 2]; 4]| std::mem::transmute::<[[f32; 2]; 4], __m256>(points);
                let centre = vector([centre; 4]);
                let a = _mm256_sub_ps(vector([point(0), point(1), point(4), point(5)]), centre);
                let b = _mm256_sub_ps(vector([point(2), point(3), point(6), point(7)]), centre);
                let line = _mm256_sqrt_ps(_mm256_hadd_ps(_mm256_mul_ps(a, a), _mm256_mul_ps(b, b)));
                let marks = _mm256_add_ps(
                    _mm256_mul_ps(line, _mm256_set1_ps(ruler.stretch)),
                    _mm256_set1_ps(ruler.nudge),
                );
                _mm256_mullo_epi32(_mm256_cvttps_epi32(marks), self.splat(ruler.ticks))
            }
        }
        #[inline(always)]
        fn shift_down(self, a: __m256i) -> __m256i {
            in_registers!(_mm256_permutevar8x32_epi32(a, self.load(&[1, 2, 3, 4, 5, 6, 7, 0])))
        }
        by_instruction!(add = _mm256_add_epi32, sub = _mm256_sub_epi32);
        by_instruction!(min = _mm256_min_epi32, max = _mm256_max_epi32);
        #[inline(always)]
        fn splat_float(self, value: f32) -> __m256 {
            in_registers!(_mm256_set1_ps(value))
        }
        #[inline(always)]
        fn add_weighted(self, sum: __m256, weight: __m256, a: __m256i) -> __m256 {
            in_registers!(_mm256_add_ps(sum, _mm256_mul_ps(weight, _mm256_cvtepi32_ps(a))))
        }
        #[inline(always)]
        fn keep_cheaper(
            self,
            best: (__m256, __m256i),
            (cost, id): (__m256, __m256i),
            end: __m256i,
            skip: __m256i,
        ) -> (__m256, __m256i) {
            in_registers! {
                let (skipped, inside) = (_mm256_cmpeq_epi32(id, skip), _mm256_cmpgt_epi32(end, id));
                let open = _mm256_castsi256_ps(_mm256_andnot_si256(skipped, inside));
                let take = _mm256_and_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(cost, best.0), open);
                let id = _mm256_blendv_epi8(best.1, id, _mm256_castps_si256(take));
                (_mm256_blendv_ps(best.0, cost, take), id)
            }
        }
        #[inline(always)]
        fn cheapest(self, (cost, id): (__m256, __m256i)) -> (f32, i32) {
            in_registers! {
                let least = _mm256_min_ps(cost, _mm256_permute2f128_ps::<1>(cost, cost));
                let least = _mm256_min_ps(least, _mm256_permute_ps::<0b0100_1110>(least));
                let least = _mm256_min_ps(least, _mm256_permute_ps::<0b1011_0001>(least));
                let holders = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_EQ_OQ>(cost, least));
                let lane = self.splat(holders.trailing_zeros() as i32);
                let id = _mm256_cvtsi256_si32(_mm256_permutevar8x32_epi32(id, lane));
                (_mm256_cvtss_f32(least), id)
            }
        }
        #[inline(always)]
        fn below(self, cost: __m256, bound: __m256) -> ([f32; WIDTH], u32) {
            in_registers! {
                let lanes = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(cost, bound));
                (std::mem::transmute::<__m256, [f32; WIDTH]>(cost), lanes as u32)
            }
        }
    }
}
