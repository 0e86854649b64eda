// Another crate may call a public function with anything, whatever this one passes.
// REQUIRES: rustc
// RUN: not %polyinv --infer=no --witnesses=0 %s | FileCheck %s

#[inline(always)]
pub fn always(a: &[u8; 8], i: usize) -> u8 {
    // CHECK-DAG: :[[@LINE+1]]:5: unknown: bounds check
    a[i]
}

#[inline(never)]
pub fn generic<T: Copy>(a: &[T; 8], i: usize) -> T {
    // CHECK-DAG: :[[@LINE+1]]:5: unknown: bounds check
    a[i]
}

fn private(a: &[u8; 8], i: usize) -> u8 {
    let (mut sum, mut k) = (0, 0);
    while k < i {
        // CHECK-DAG: :[[@LINE+1]]:16: proved: bounds check
        sum ^= a[k];
        k += 1;
    }
    sum
}

pub fn caller(a: &[u8; 8]) -> u8 {
    always(a, 3) ^ generic(a, 3) ^ private(a, 3)
}
// CHECK: 3 goals: 1 proved, 2 unknown
