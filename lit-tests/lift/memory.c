// RUN: %verdicts -- -O2
// RUN: %verdicts -- -O2 --target=powerpc-linux-gnu
#define assert(c) ((c) ? (void)0 : __builtin_trap())

int choice(void);
void elsewhere(void);

struct matrix {
    long rows, cols;
    float *cells;
};

void holds_fields_are_not_floats(struct matrix *m) {
    for (long i = 0; i < m->rows; i++)
        for (long j = 0; j < m->cols; j++) {
            assert(i * m->cols + j < m->rows * m->cols);
            m->cells[i * m->cols + j] = 0;
        }
}

void fails_store_may_hit_the_field(struct matrix *m, long *out) {
    for (long i = 0; i < m->rows; i++) {
        *out = 0;
        assert(i < m->rows);
    }
}

void fails_bytes_hit_anything(struct matrix *m, char *out) {
    for (long i = 0; i < m->rows; i++) {
        *out = 0;
        assert(i < m->rows);
    }
}

void fails_call_may_write(struct matrix *m) {
    if (m->rows > 0) {
        elsewhere();
        assert(m->rows > 0);
    }
}

struct outer {
    struct matrix *inner;
};

void holds_through_two_pointers(struct outer *o) {
    long count = 0;
    for (long i = 0; i < o->inner->rows; i++)
        count++;
    assert(count >= o->inner->rows);
}

void fails_pointer_moves_on(long *p) {
    if (*p != 1)
        return;
    while (choice())
        p++;
    assert(*p == 1);
}

long counter;

void holds_global_counter(long n) {
    counter = 0;
    for (long i = 0; i < n; i++)
        counter += 2;
    assert(counter >= 2 * n);
}

void fails_global_may_have_changed(void) {
    static long calls;
    assert(calls++ == 0);
}

void holds_structure_is_copied(long n) {
    struct matrix a = {n, 2 * n, 0}, b = a;
    assert(b.cols == 2 * b.rows);
}

void fails_partly_overwritten(void) {
    union {
        int whole;
        char part[4];
    } u;
    u.whole = 0;
    u.part[1] = 1;
    assert(u.whole == 0);
}

void fails_variable_index(int i) {
    int a[2];
    a[0] = 0;
    a[i] = 1;
    assert(a[0] == 0);
}

void fails_volatile(volatile int *p) {
    if (*p == 1)
        assert(*p == 1);
}

void fails_atomic(_Atomic int *p) {
    if (*p == 1)
        assert(*p == 1);
}

void fails_after_acquiring(int *p, _Atomic short *ready) {
    if (*p == 1 && *ready)
        assert(*p == 1);
}

void fails_assembly_clobbers(int *p) {
    *p = 1;
    __asm__ volatile("" : : : "memory");
    assert(*p == 1);
}

static const int limit = 12;

void holds_constant_global(int i) {
    const int *p = &limit;
    if (i < *p)
        assert(i <= 11);
}

void holds_pointer_walk(int *begin, long n) {
    long count = 0;
    if (n < 0 || n > 100000)
        return;
    for (int *p = begin; p != begin + n; p++) {
        assert(p - begin == count && p < begin + n);
        count++;
    }
    assert(count == n);
}

void fails_pointer_walk(int *begin, long n) {
    for (int *p = begin; p <= begin + n; p++)
        assert(p - begin < n);
}

typedef int lanes __attribute__((vector_size(16)));

void fails_vector(lanes v) {
    v[0] = 1;
    v += v;
    assert(v[0] == 1);
}

void holds_field_counts_up(struct matrix *m) {
    if (m->rows > m->cols)
        return;
    while (m->rows < m->cols)
        m->rows++;
    assert(m->rows == m->cols);
}

void fails_index_is_nonzero_only_on_the_other_branch(struct matrix *all, long i) {
    struct matrix *m = &all[i];
    if (i == 0) {
        long before = m->cols;
        all->cols = 7;
        assert(m->cols == before);
    } else {
        assert(m->cols <= __LONG_MAX__);
    }
}

void holds_index_is_nonzero_from_the_start(struct matrix *all, long i) {
    if (i == 0)
        return;
    struct matrix *m = &all[i];
    long before = m->cols;
    all->cols = 7;
    assert(m->cols == before);
}
