// The kernels of kernels.c on slices. `--cfg unchecked` swaps each index for get_unchecked.
#![crate_type = "lib"]

const LONGEST: usize = 1 << 20;

#[cfg(not(unchecked))]
macro_rules! at {
    (mut $slice:ident, $index:expr) => { &mut $slice[$index] };
    ($slice:ident, $index:expr) => { $slice[$index] };
}

#[cfg(unchecked)]
macro_rules! at {
    (mut $slice:ident, $index:expr) => { unsafe { $slice.get_unchecked_mut($index) } };
    ($slice:ident, $index:expr) => { unsafe { *$slice.get_unchecked($index) } };
}

// Each kernel is safe Rust, inside a wrapper that C can call.
macro_rules! kernel {
    (fn $name:ident($out:ident, $input:ident, $($side:ident),*) $body:block) => {
        #[no_mangle]
        pub unsafe extern "C" fn $name(
            out: *mut u32, out_size: usize, input: *const u32, in_size: usize, $($side: usize),*
        ) -> i32 {
            fn kernel($out: &mut [u32], $input: &[u32], $($side: usize),*) -> bool $body
            let out = std::slice::from_raw_parts_mut(out, out_size);
            let input = std::slice::from_raw_parts(input, in_size);
            kernel(out, input, $($side),*) as i32
        }
    };
}

kernel!(fn row_major(out, input, rows, cols) {
    if rows.checked_mul(cols).map_or(true, |size| size > input.len()) || rows > out.len() {
        return false;
    }
    for i in 0..rows {
        let mut sum = 0u32;
        for j in 0..cols {
            sum = sum.wrapping_add(at!(input, i * cols + j));
        }
        *at!(mut out, i) = sum;
    }
    true
});

kernel!(fn volume(out, input, depth, rows, cols) {
    if depth > LONGEST || rows > LONGEST || cols > LONGEST {
        return false;
    }
    if depth * rows * cols > input.len() || depth * rows * cols > out.len() {
        return false;
    }
    for z in 0..depth {
        for y in 0..rows {
            for x in 0..cols {
                let index = (z * rows + y) * cols + x;
                *at!(mut out, index) = at!(input, index).wrapping_mul(3).wrapping_add(1);
            }
        }
    }
    true
});

kernel!(fn convolution(out, input, height, width, k) {
    if height > LONGEST || width > LONGEST || k == 0 || k > height || k > width {
        return false;
    }
    if height * width > input.len() || height * width > out.len() {
        return false;
    }
    for y in 0..height - k + 1 {
        for x in 0..width - k + 1 {
            let mut sum = 0u32;
            for dy in 0..k {
                for dx in 0..k {
                    sum = sum.wrapping_add(at!(input, (y + dy) * width + x + dx));
                }
            }
            *at!(mut out, y * width + x) = sum;
        }
    }
    true
});

kernel!(fn matrix_product(out, input, n, m, p) {
    if n > LONGEST || m > LONGEST || p > LONGEST {
        return false;
    }
    if n * m > input.len() || m * p > input.len() || n * p > out.len() {
        return false;
    }
    for i in 0..n {
        for k in 0..m {
            for j in 0..p {
                let product = at!(input, i * m + k).wrapping_mul(at!(input, k * p + j));
                let cell = at!(mut out, i * p + j);
                *cell = cell.wrapping_add(product);
            }
        }
    }
    true
});

kernel!(fn packed_triangle(out, input, n) {
    if n > LONGEST || n * (n + 1) / 2 > input.len() || n > out.len() {
        return false;
    }
    let mut index = 0;
    for i in 0..n {
        let mut sum = 0u32;
        for _ in 0..i + 1 {
            sum = sum.wrapping_add(at!(input, index));
            index += 1;
        }
        *at!(mut out, i) = sum;
    }
    true
});
