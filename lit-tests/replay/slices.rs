// REQUIRES: rustc
// RUN: %witnesses %s
// RUN: not %polyinv --infer=no --budget=1 %s | FileCheck %s

// CHECK: refuted: bounds check: fails in refuted_window(a = {0, 0, 0})
pub fn refuted_window(a: &[i32]) -> i32 {
    let mut last = 0;
    for i in 2..a.len() {
        last = a[i + 1];
    }
    last
}

pub fn spared_window(a: &[i32]) -> i32 {
    let mut last = 0;
    for i in 2..a.len() {
        last = a[i - 2];
    }
    last
}
