// REQUIRES: rustc
// Ranges and closures are seen through, and rustc leaves nothing behind.
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: env TMPDIR=%t not %polyinv %s | FileCheck %s --implicit-check-not=library/core
// RUN: ls -A | count 0

pub fn checksum(bytes: &[u8]) -> u8 {
    // CHECK: rust.rs:[[@LINE+1]]:{{[0-9]+}}: proved:
    (0..bytes.len()).map(|i| bytes[i]).fold(0, |a, b| a ^ b)
}

// Only this crate can call a private function.
fn private(bytes: &[u8], at: usize) -> u8 {
    // CHECK: rust.rs:[[@LINE+1]]:{{[0-9]+}}: proved:
    bytes[at]
}

// Anyone can call these, however small they are.
pub fn public(bytes: &[u8], at: usize) -> u8 {
    // CHECK: rust.rs:[[@LINE+1]]:{{[0-9]+}}: {{unknown|refuted}}:
    bytes[at]
}

#[inline]
pub fn public_inline(bytes: &[u8], at: usize) -> u8 {
    // CHECK: rust.rs:[[@LINE+1]]:{{[0-9]+}}: {{unknown|refuted}}:
    bytes[at]
}

pub fn caller(bytes: &[u8]) -> u8 {
    if bytes.len() < 3 {
        return 0;
    }
    private(bytes, 0) ^ public(bytes, 1) ^ public_inline(bytes, 2)
}

// An assertion is a goal, with or without a message. A panic only ends the run.
pub fn odd_sum(n: u32) -> u64 {
    if n > 1000 {
        panic!("too large");
    }
    let (n, mut sum) = (n as u64, 0);
    for i in 0..n {
        sum += 2 * i + 1;
    }
    // CHECK: rust.rs:[[@LINE+1]]:5: proved: assertion
    assert_eq!(sum, n * n);
    // CHECK: rust.rs:[[@LINE+1]]:5: proved: assertion
    assert!(sum >= n, "{sum} is small");
    // CHECK: rust.rs:[[@LINE+1]]:5: {{unknown|refuted}}: assertion
    assert!(sum < 1000 * 1000);
    sum
}
// CHECK: 7 goals: 4 proved
